import numpy as np
import pytest
from scipy.integrate import quad

from santafe.config.settings import Settings
from santafe.data import parsers
from santafe.data.catalogue import CATALOGUE
from santafe.data.dataset import Dataset
from santafe.data.systems import mackey_glass, mackey_glass_by_euler
from santafe.series import segments


@pytest.mark.parametrize("name", [name for name in CATALOGUE if not CATALOGUE[name].ids])
def test_each_set_has_its_stated_shape_and_survives_storage(name, tmp_path):
    if skipped := CATALOGUE[name].fetch(tmp_path, Settings().places.mirrors):
        pytest.skip(skipped)
    dataset = CATALOGUE[name].prepare(tmp_path).about
    dataset.save(tmp_path / "stored.npz")
    stored = Dataset.open(tmp_path / "stored.npz")
    assert stored.values.shape == (CATALOGUE[name].length, len(stored.channels))
    assert repr(stored) == repr(dataset) and stored.checksums
    assert stored.stand_in == ("stand-in" in stored.title) == ("stand-in" in stored.source)


def test_the_laser_and_the_sunspots_are_the_literatures(laser):
    assert [laser[:1000].mean(), laser[1000:1100].var()] == pytest.approx(
        [59.894, 3078.35], abs=0.01
    )
    assert [parsers.sunspots().max(), parsers.sunspots().var()] == pytest.approx(
        [190.2, 1495.6], abs=0.05
    )


def test_mackey_glass_solves_its_equation():
    from scipy.interpolate import make_interp_spline

    x = make_interp_spline(np.arange(200), mackey_glass(17, 200), 7)
    change = quad(
        lambda t: 0.2 * x(t - 17) / (1 + x(t - 17) ** 10) - 0.1 * x(t), 50, 80, limit=200
    )[0]
    assert change == pytest.approx(x(80) - x(50), abs=1e-5)


def test_the_euler_series_changes_by_the_equations_slope_at_each_step():
    x = mackey_glass_by_euler(17, 200)
    now, then = x[17:-1], x[:-18]
    np.testing.assert_allclose(x[18:] - now, 0.2 * then / (1 + then**10) - 0.1 * now, atol=1e-12)


def test_exchange_returns_stay_within_a_day_and_a_part(tmp_path):
    lines = [
        "== set X part 1 >",
        "1 9.00 1.0",
        "1 9.01 2.0",
        "2 9.00 8.0",
        "2 9.30 4.0",
        "==  set X part 2>",
        "2 9.45 1.0",
        "2 9.50 1.0",
    ]
    (file := tmp_path / "ticks").write_bytes("\r\n".join(lines).encode())
    days = segments(parsers.exchange(file)[:, 0])
    np.testing.assert_allclose(days, np.log([[2], [0.5], [1]]) * 1e4)


def test_star_keeps_only_long_even_runs(tmp_path):
    seconds = np.r_[10 * np.arange(300), 5000 + 10 * np.arange(299), 9000 + 5 * np.arange(400)]
    np.savetxt(file := tmp_path / "curve", np.column_stack([seconds, np.arange(len(seconds))]))
    assert parsers.star(file)[:, 0].tolist() == list(range(300))


def test_video_frames_are_put_in_display_order(tmp_path):
    (file := tmp_path / "trace").write_text("1\tI\t0\t10\n2\tP\t80\t30\n3\tB\t40\t20\n")
    assert parsers.video(file)[:, 0].tolist() == [10, 20, 30]
