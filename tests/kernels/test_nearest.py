import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from santafe.kernels.nearest import Tree
from santafe.series import lag_windows


def by_sorting(points, queries, count):
    """Every distance, summed in the kernel's order. Of equally near points, later ones win."""
    distances = ((points[None] - queries[:, None]) ** 2).cumsum(axis=-1)[..., -1]
    order = len(points) - 1 - np.argsort(distances[:, ::-1], axis=1, kind="stable")
    return np.sort(order[:, :count])


@given(
    seed=st.integers(0, 10**6),
    size=st.integers(1, 9000),
    dimensions=st.integers(1, 20),
    count=st.integers(1, 70),
    kind=st.sampled_from(["noise", "few values", "clusters", "constant"]),
    scale=st.sampled_from([1, 1e-100, 1e100]),
)
def test_it_finds_what_sorting_finds(seed, size, dimensions, count, kind, scale):
    rng = np.random.default_rng(seed)
    shape = size + 10, dimensions
    both = (
        scale
        * {
            "noise": rng.normal(size=shape),
            "few values": rng.integers(3, size=shape) * 0.1,
            "clusters": rng.integers(2, size=(size + 10, 1)) + 1e-8 * rng.normal(size=shape),
            "constant": np.full(shape, 3.0),
        }[kind]
    )
    points, queries = both[10:], both[:10] * np.append(np.ones(8), [1e4, 1e45])[:, None]
    found = Tree(points).nearest(queries, count)
    np.testing.assert_array_equal(found, by_sorting(points, queries, count))


def test_a_deep_tree_matches_scipys_and_survives_pickling(rng):
    windows, _ = lag_windows(rng.normal(size=40_000).cumsum(), 8)
    points, queries = windows[:-300], windows[-300:]
    tree = pickle.loads(pickle.dumps(Tree(points)))
    expected = np.sort(KDTree(points).query(queries, 9)[1])
    np.testing.assert_array_equal(tree.nearest(queries, 9), expected)
    with pytest.raises(ValueError, match="NaN"):
        tree.nearest(np.full((1, 8), np.nan), 1)
