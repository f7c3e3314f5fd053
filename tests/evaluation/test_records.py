import pytest

from santafe.evaluation.records import PublishedRecord, beside_ours
from santafe.report.summary_tables import records_reached

RECORD = PublishedRecord(task="t", metric="nSSE", steps=5, published=0.1, source="A 1990")


def held_against(**scores):
    summaries = [
        {"method": method, "metric": "nSSE", "horizon": 5, "value": value}
        for method, value in scores.items()
    ]
    (row,) = beside_ours([RECORD], {"t": {"summaries": summaries}})
    return row


@pytest.mark.parametrize(("auto", "reached"), [(0.2, False), (0.09, True), (None, None)])
def test_a_lucky_entry_reaches_no_record(auto, reached):
    row = held_against(parrot=0.01, **{"auto": auto} if auto else {})
    assert (row["method"], row["measured"], row["aim met"]) == ("auto", auto, reached)
    assert (row["best method in hindsight"], row["best in hindsight"]) == ("parrot", 0.01)


def test_a_record_that_has_been_beaten_since_is_not_counted():
    rows = [held_against(auto=0.09), held_against(auto=0.2)]
    assert records_reached(rows) == "auto reaches 0 of the 1 that still stand"
    assert records_reached([held_against(parrot=0.01)]) == "auto did not run"
