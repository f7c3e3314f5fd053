import pytest

from santafe.evaluation.records import PublishedRecord, beside_ours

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
