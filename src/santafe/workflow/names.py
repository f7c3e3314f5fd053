"""File names for the names in a config."""

from collections import Counter
from collections.abc import Iterable


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Each name's file name: the name itself, unless another differs from it only in case.

    On macOS those two would share a file. So `knn` stays `knn`, and `KNN` becomes `KNN~2`.
    """
    files = dict.fromkeys(names, "")
    seen = Counter[str]()
    for name in sorted(files, reverse=True):  # Lower case first.
        seen[name.lower()] += 1
        count = seen[name.lower()]
        files[name] = name if count == 1 else f"{name}~{count}"
    return files
