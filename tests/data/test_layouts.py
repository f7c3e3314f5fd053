"""Headers, footers and shapes, as publishers and instruments write them."""

import numpy as np
import pandas as pd
import pytest
from support.files import lines, next_times, said, wave

from santafe import InputError

V = wave(30)
DAYS = pd.date_range("2021-01-01", periods=30)
DATED = lines("{:%Y-%m-%d},{}", DAYS, V)
MONTHS = pd.date_range("2001-01", periods=30, freq="MS")
NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
MILLISECONDS = np.arange(30) / 1000


@pytest.mark.parametrize(
    "footer",
    [
        "Total,3061.85\n",
        ",3061.85\n",
        "\nVisitors: daily counts. Jan 01 to Dec 03\n\n",
        "Count,30\nMean,50.1\n",
        '"Source: a gauge, read at noon",\n1) provisional\n',
        "--------\n(30 rows)\n",
        "Each of these notes runs to several words\n" * 60,
    ],
)
def test_a_footer_is_skipped_with_a_notice(read, footer):
    reading = read(f"date,level\n{DATED}{footer}")
    assert reading.series.tolist() == V.tolist()
    assert f"below the data, on line {32 + footer.startswith(chr(10))}" in said(reading)


@pytest.mark.parametrize(
    "text",
    [
        "year;v\n" + lines("{};{}", range(1990, 2020), V) + "Summe;1500\n",
        "shop,v\n" + lines("a,{}", V) + "Total,1500\n",
        lines("{} {}", range(1990, 2020), V) + "end of record\n",
        "v\n" + lines("{}", V) + "\nmeasured\n",
    ],
)
def test_a_footer_is_found_without_dates(read, text):
    assert read(text).series.tolist() == V.tolist()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"d,v\n{DATED}2021-01-31,abc\n", "line 32: 'abc' is not a number.*--missing abc"),
        (f"d,v\n{DATED}2021-O1-31,5\n", "line 32: cannot read"),
        ("v\n1\n2\n3\nabc\n", "line 5: 'abc'"),
        ("v,note\n1,ok\n#REF!,ok\n3,ok\n4,ok\n", "line 3: '#REF!'"),
        ("v,note\n#NAME?,ok\n2,ok\n3,ok\n4,ok\n", "line 2: '#NAME"),
        ("v\n1\n2\n3\n#BEZUG!\n", "line 5: '#BEZUG!'"),
        (f"d,v\n{DATED}#REF!,5\n", "line 32: cannot read '#REF!'"),
    ],
)
def test_a_faulty_row_never_passes_for_a_note(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


HEADERS = {
    "units": (f"date,level\n,cm\n{DATED}", "level"),
    "units in brackets": (f"date,level\n(local),(furlongs)\n{DATED}", "level"),
    "units that nobody knows": (f"date,level\n,furlongs\n{DATED}", "level"),
    "widths": (
        "# a gauge\nagency\tsite_no\tdatetime\tq\tq_cd\n5s\t15s\t20d\t14n\t10s\n"
        + lines("XX\t007\t{:%Y-%m-%d}\t{}\tA", DAYS, V),
        "q",
    ),
    "single quotes": (
        "'Elapsed time','lead'\n'seconds','mV'\n" + lines("{:.3f},{}", np.arange(30) / 360, V),
        "lead",
    ),
    "a ticker": (
        "Price,Close,High\nTicker,XYZ,XYZ\nDate,,\n" + lines("{:%Y-%m-%d},{},7", DAYS, V),
        "Close",
    ),
    "two tickers": (
        "Price,Close,Close,High,High\nTicker,A,B,A,B\nDate,,,,\n"
        + lines("{:%Y-%m-%d},1,{},2,3", DAYS, V),
        "Close B",
    ),
    "a logger": (
        '"TOA5","hut","CR1000","1","OS","prog","9","Table1"\n"TIMESTAMP","RECORD","AirT"\n'
        '"TS","RN","Deg C"\n"","","Avg"\n' + lines('"{}",{},{}', DAYS, range(30), V),
        "AirT",
    ),
    "a preamble with numbers": (
        "LabVIEW Measurement\t\n***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t30\t30\t\n"
        "X0\t0.0E+0\t0.0E+0\t\n***End_of_Header***\t\t\t\nX_Value\tforce\taccel\tComment\n"
        f"\t{V[0]}\t1\tfirst try\n" + lines("\t{}\t2", V[1:]),
        "force",
    ),
    "a small table above": (f"latitude,longitude\n52.5,13.4\n\ntime,level\n{DATED}", "level"),
    "a rule": ("year  level\n----  -----\n" + lines("{} {}", range(1990, 2020), V), "level"),
    "names and units in comments": (
        "#YY  MM DD hh mm WSPD  PRES\n#yr  mo dy hr mn m/s    hPa\n"
        + lines("{:%Y %m %d} 00 50 {} 1013", DAYS, V),
        "WSPD",
    ),
    "flags": (
        "Somewhere\n   yyyy  mm   tmax  rain\n              degC    mm\n"
        + lines("   {:%Y  %m}  {}*  ---", MONTHS[:27], V)
        + lines("   {:%Y  %m}  {}  4.5  Provisional", MONTHS[27:], V[27:]),
        "tmax",
    ),
    "a header again": (f"date,level\n{DATED}".replace("2021-01-20", "date,level\n2021-01-20"), 2),
    "an empty column": (
        lines(
            "{},,{:.3f},{},", ["Points,30", "Step,1e-3", "Units,V"] + [","] * 27, MILLISECONDS, V
        ),
        5,
    ),
    "a quoted line break": (
        'date,"level",note\n'
        + lines("{:%Y-%m-%d},{},{}", DAYS, V, ["ok", '"gauge\n\nreplaced, 2"'] * 15),
        "level",
    ),
    "text, and then a comment": (
        "TG = mean temperature\n# STN,YYYYMMDD,   TG\n" + lines("  260,{:%Y%m%d}, {}", DAYS, V),
        "TG",
    ),
    "a dash for a unit": (f"date,level\n,-\n{DATED}", "level"),
    "amounts": ("date,price,volume\n" + lines("{:%m/%d/%Y},${},7", DAYS, V), "price"),
    "a second table": (
        ",a,b\n" + lines("{:%Y%m},{},1", MONTHS, V) + "\n Annual\n,a,b\n2001,5,1\n2002,6,1\n",
        "a",
    ),
    "a date of making": ("updated,period,v\n" + lines("30/01/24,{:%Y-%m},{}", MONTHS, V), "v"),
    "stray quotes": ("d,v,note\n" + lines('{:%Y-%m-%d},{},"', DAYS, V), "v"),
}


@pytest.mark.parametrize(("text", "column"), HEADERS.values(), ids=HEADERS)
def test_a_column_is_found_under_any_header(read, text, column):
    reading = read(text, column=column)
    assert reading.series.tolist() == V.tolist()
    assert reading.summary.endswith("no gaps")


def test_a_row_of_units_gives_no_names(read):
    assert read(HEADERS["units"][0]).column == "level"
    assert read(HEADERS["single quotes"][0]).summary.startswith("30 values of lead, 0 to 0.081")
    assert "uneven" not in said(read(HEADERS["single quotes"][0]))


def test_an_empty_column_counts_and_says_so(read):
    with pytest.raises(InputError, match=r"column 3 is empty.*numbers are 4, 5"):
        read(HEADERS["an empty column"][0], column=3)


GAS = lines(
    " {0:%Y}   {0:%m}   {1:.4f}      {2:6.2f}      20", MONTHS, 2001.04 + np.arange(30) / 12, V
)


@pytest.mark.parametrize(
    "comment",
    [
        "#            decimal     monthly     number\n"
        "#             date       average     of days\n",
        "# year month date average days\n",
    ],
)
def test_a_comment_names_the_columns_under_its_words(read, comment):
    reading = read(comment + GAS, column="average")
    assert reading.series.tolist() == V.tolist()
    assert next_times(reading) == ["2003-07"]


@pytest.mark.parametrize(
    "comment", ["# the monthly average of gas\n", "# Gas monthly average per station\n"]
)
def test_a_sentence_names_no_column(read, comment):
    with pytest.raises(InputError, match=r"no column 'average'|word of a comment"):
        read(comment + GAS, column="average")


def by_month(delimiter, missing, more=""):
    cells = np.append(V.astype(str), [missing] * 6).reshape(3, 12)
    return "".join(
        f"{2010 + i}{delimiter}{delimiter.join(row)}{more}\n" for i, row in enumerate(cells)
    )


@pytest.mark.parametrize(
    "text",
    [
        f"Global means\nYear,{','.join(NAMES)},J-D,DJF\n" + by_month(",", "***", ",1.5,2.5"),
        f"Jahr;{';'.join(map(str, range(1, 13)))}\n" + by_month(";", ""),
        " 2010 2012\n" + by_month("  ", "-99.99") + "  -99.99\n An index, made up\n units=degC\n",
        f"     {' '.join(NAMES)}\n" + by_month(" ", ""),
        by_month(" ", "-999.9").replace(" -999", "-999") + "  -9999\nAn index\n",
    ],
)
def test_years_by_months(read, text):
    reading = read(text)
    assert reading.series.tolist() == V.tolist()
    assert reading.summary == "30 monthly values, 2010-01 to 2012-06, no gaps"
    assert next_times(reading) == ["2012-07"]


def test_one_month_of_such_a_table(read):
    text = f"Year,{','.join(NAMES)}\n" + by_month(",", "***")
    assert read(text, column="Dec").series.tolist() == [V[11], V[23]]


def test_aligned_columns_show_which_months_are_blank(read):
    cells = np.array([""] * 3 + list(map(str, wave(54))) + [""] * 3).reshape(5, 12)
    rows = [f"{2010 + i}{''.join(c.rjust(7) for c in row)}    1.5" for i, row in enumerate(cells)]
    reading = read(f"year {' '.join(NAMES)} ann\n" + lines("{}", rows))
    assert reading.series.tolist() == wave(54).tolist() and "2010-04 to 2014-09" in reading.summary


def test_years_by_quarters_and_series_by_years(read):
    by_quarter = "     Qtr1 Qtr2 Qtr3 Qtr4\n2000 1 2 3 4\n2001 5 6 7 8\n"
    assert read(by_quarter).summary == "8 quarterly values, 2000-01 to 2001-10, no gaps"
    by_year = "Country Name,1960,1961,1962,1963,1964\nAruba,5,1,4,2,3\nChad,9,7,8,6,9\n"
    assert read(by_year, id="Chad").series.tolist() == [9, 7, 8, 6, 9]


def test_days_across_the_columns_are_no_months(read):
    text = f"year,month,{','.join(map(str, range(1, 32)))}\n" + lines("2000,{}" + ",5" * 31, [1, 2])
    with pytest.raises(InputError, match="columns of values"):
        read(text)


@pytest.mark.parametrize("form", ["{},M{:02},{}", "x,{}{:02},{}"])
def test_a_thirteenth_month_is_a_total(read, form):
    years, months = np.divmod(np.arange(26), 13)
    reading = read("year,period,v\n" + lines(form, 2000 + years, 1 + months, V))
    assert reading.series.tolist() == V[:26][months < 12].tolist() and "Month 13" in said(reading)


def test_dated_rows_with_words_for_values_are_no_preamble(read):
    text = "agency,date,q\n" + lines("XX,{:%Y-%m-%d},{}", DAYS, ["Ice"] * 5 + list(V[5:]))
    with pytest.raises(InputError, match=r"line 2: 'Ice'.*--missing Ice"):
        read(text)
    assert read(text, missing="Ice").series.tolist() == V[5:].tolist()


def test_a_count_of_days_is_no_day(read):
    weeks = pd.date_range("2020", periods=30, freq="W")
    text = "# yr mon day ppm #days\n".replace("yr mon day", "a b c") + lines(
        "{:%Y %m %d} {} {}", weeks, V, np.arange(30) % 7 + 1
    )
    assert read(text, column=4).series.tolist() == V.tolist()


def test_rows_of_alternating_widths_are_refused(read):
    with pytest.raises(InputError, match="line 231 has 2 cells, and most lines have 3"):
        read("1 2 3 4\n1 2 3\n" * 115 + "1 2\n1 2 3\n")
