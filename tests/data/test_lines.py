"""The option `lines`, the refusals that name it, and files of several tables."""

import io

import numpy as np
import pandas as pd
import pytest
from support.files import lines, next_times, said, wave

import santafe
from santafe import InputError
from santafe.config.settings import Settings
from santafe.data.reader.forecast import read_forecast

V = wave(30)
DAYS = pd.date_range("2021-01-01", periods=30)
DATED = lines("{:%Y-%m-%d},{}", DAYS, V)
OTHER = lines("{:%Y-%m-%d},{}", DAYS, V + 100)
SECTIONS = "[Zones]\n180\n160\n[Beats]\n" + lines("{}", V)
BLOCKS = (
    "KIND index\nBEGIN SEEN\n"
    + lines("{:%Y %m %d} {} 0", DAYS, V)
    + "END SEEN\nBEGIN GUESSED\n"
    + lines("2021 02 {:02} 7", range(1, 6))
    + "2021 02 06 7 0\n"
)


@pytest.mark.parametrize(("text", "span", "column"), [(SECTIONS, "5:", 1), (BLOCKS, "3:32", 4)])
def test_a_refusal_names_the_lines_that_can_be_read(read, text, span, column):
    with pytest.raises(InputError, match=f"--lines {span} "):
        read(text, column=column)
    assert read(text, column=column, lines=span).series.tolist() == V.tolist()


@pytest.mark.parametrize(
    ("span", "rows"),
    [("3:7", slice(2, 7)), (":4", slice(4)), ("28:", slice(27, 30)), ("28:99", slice(27, 30))],
)
@pytest.mark.parametrize(
    "save",
    [
        lambda file: np.savetxt(file, V),
        lambda file: np.save(file, V),
        lambda file: pd.Series(V).to_excel(file, header=False, index=False),
    ],
)
def test_both_ends_are_read_in_any_format(read, save, span, rows):
    save(file := io.BytesIO())
    assert read(file.getvalue(), lines=span).series.tolist() == V[rows].tolist()


def test_messages_keep_the_lines_of_the_file(read):
    assert "missing on line 5" in said(read("x\ny\nv\n1\nNA\n3\n", lines="3:"))
    with pytest.raises(InputError, match="line 5: 'abc'"):
        read("x\ny\nv\n1\nabc\n3\n", lines="3:")


@pytest.mark.parametrize("span", ["7", "0:5", "9:3", "a:b", "1:2:3", "-3:", 253, ""])
def test_a_bad_range_is_refused(read, span):
    with pytest.raises(InputError, match="no range of lines"):
        read(DATED, lines=span)


def test_a_range_beyond_the_file_is_refused(read):
    with pytest.raises(InputError, match="ends on line 30"):
        read(DATED, lines="31:")


@pytest.mark.parametrize(
    ("entry", "count"),
    [
        ("\n    path: v.txt\n    lines: 4:13\n", 10),
        ("\r\n    lines: 16:\r\n    path: v.txt\r\n", 15),
        (" {path: v.txt, lines: 4:13}", 10),
        (" {path: v.txt, lines: '16:'}", 15),
    ],
)
def test_a_config_needs_no_quotes_around_a_range(tmp_path, entry, count):
    np.savetxt(tmp_path / "v.txt", V)
    (tmp_path / "config.yaml").write_text(f"datasets:\n  mine:{entry}")
    assert len(Settings(tmp_path / "config.yaml").dataset("mine").series) == count


def test_load_takes_lines_and_names_keywords(tmp_path, read):
    (path := tmp_path / "beats.txt").write_text(SECTIONS)
    with pytest.raises(InputError, match="lines='5:'") as refusal:
        santafe.load(path)
    assert "--" not in str(refusal.value)
    assert santafe.load(path, lines="5:").series.tolist() == V.tolist()
    assert santafe.load(pd.Series(V), lines="2:4").series.tolist() == V[1:4].tolist()
    with pytest.raises(InputError, match="column='NAME'"):
        santafe.load(pd.DataFrame({"a": V, "b": V}))
    assert "missing='none'" in santafe.load(pd.Series([*V, -999, 50])).notices[0]
    with pytest.raises(InputError, match="--lines 5:"):
        read(SECTIONS)


@pytest.mark.parametrize(
    "between",
    [
        "date,level\n",
        "\n# scaled\ndate,level\n",
        "Gauge\ndate,level\n",
        "\nThe same, but scaled\nin per cent\ndate,level\n",
        "\ndate,rain\n",
    ],
)
def test_a_second_table_is_skipped_and_can_be_read(read, between):
    text = f"Gauge\ndate,level\n{DATED}{between}{OTHER}"
    reading = read(text)
    assert reading.series.tolist() == V.tolist() and next_times(reading) == ["2021-01-31"]
    span = said(reading).partition("second table")[2].partition("--lines ")[2].split()[0]
    assert read(text, lines=span).series.tolist() == (V + 100).tolist()


def test_pages_with_a_title_are_one_table(read):
    rows = DATED.splitlines(keepends=True)
    pages = [f"Page {n + 1}\ndate,level\n{''.join(rows[10 * n :][:10])}" for n in range(3)]
    assert read("".join(pages)).series.tolist() == V.tolist()


def test_tables_of_other_ids_or_with_a_rule_for_duplicates_are_all_read(read):
    tables = ["date,v,site\n" + lines(f"{{:%F}},{{}},{n}", DAYS, V + n) for n in (1, 2)]
    assert read("".join(tables), id=2).series.tolist() == (V + 2).tolist()
    twice = f"date,v\n{DATED}date,v\n{OTHER}"
    assert read(twice, duplicates="last").series.tolist() == (V + 100).tolist()


@pytest.mark.parametrize("fault", ["x,1", "1,2,3"])
def test_a_file_of_forecasts_gets_no_advice_that_it_cannot_follow(tmp_path, fault):
    (tmp_path / "f.csv").write_text("mean,sd\n" + "1,1\n" * 5 + f"{fault}\n" + "1,1\n" * 5)
    with pytest.raises(InputError, match="line 7") as refusal:
        read_forecast(tmp_path / "f.csv", np.array([50]), 11)
    assert "Correct it" in str(refusal.value) and " --" not in str(refusal.value)
