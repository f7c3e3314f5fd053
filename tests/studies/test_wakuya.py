"""Wakuya and Zurada's studies, each against something independent."""

from types import SimpleNamespace

import numpy as np
import pytest
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.ar_model import AutoReg
from support.studies import dataset, marks, miniature, row, unexplained

from santafe.methods.networks.bidirectional import FUTURE, PAST, BidirectionalNet
from santafe.studies.wakuya.protocol import systems_of, training_results


def years(first, last):
    """The sunspots of these years, on the nets' scale."""
    return dataset("sunspots").series[first - 1700 : last - 1699] / 191.2


def mean_arv(nets, mode, inputs, teacher):
    outputs = [net.respond(mode, inputs[None]).outputs[mode, 0, :, -1] for net in nets]
    return np.mean([unexplained(teacher, output) for output in outputs])


@pytest.mark.parametrize(
    ("name", "neurons", "weights"),
    [("coupled", 32, 280), ("both", 64, 560), ("lone", 32, 199), ("wide", 59, 721)],
)
def test_the_sizes_are_those_of_the_papers_table_1(name, neurons, weights):
    measured = miniature("wakuya-one-year").findings.measured
    assert measured[f"{name} neurons"].value == neurons
    assert measured[f"{name} weights"].value == weights


def test_table_3_scores_each_system_on_the_period_that_it_names():
    run = miniature("wakuya-one-year")
    period = row(run.findings, "table-3", {"period": "1825-1924"})
    now, later = years(1825, 1924), years(1826, 1925)
    coupled = mean_arv(run.models["coupled net"], FUTURE, now, later)
    lone = mean_arv(run.models["lone net"], FUTURE, now, later)
    assert period["coupled future"] == pytest.approx(coupled)
    assert period["IIQ"] == pytest.approx(coupled / lone)
    assert period["lone past"] == pytest.approx(mean_arv(run.models["lone net"], PAST, later, now))


def test_the_linear_rival_learns_the_same_century_and_is_scored_from_1801():
    run = miniature("wakuya-one-year")
    learned = AutoReg(years(1700, 1800), run.models["ar"][0].lags_).fit()
    forecasts = learned.apply(years(1700, 1979)).predict(start=101)
    expected = unexplained(years(1801, 1979), forecasts)
    assert row(run.findings, "unseen", {"method": "ar"})["ARV"] == pytest.approx(expected)


def test_a_coupled_trial_succeeds_only_if_both_subnetworks_reach_the_goal():
    def trials(*final_errors):
        return [SimpleNamespace(errors_=np.array([[9, 9], last]), lead=1) for last in final_errors]

    # Each pair holds the errors on the future and on the past. The goal is 0.2.
    coupled = trials([0.1, 0.1], [0.1, 0.3], [0.3, 0.1], [0.3, 0.3])
    lone = trials([0.4, 0.1], [0.4, 0.1], [0.4, 0.1], [0.4, 0.3])
    systems = systems_of({"coupled net": coupled, "lone net": lone}, "net")
    results = training_results(systems, np.arange(101.0))
    assert results["coupled rate"].value == 0.25
    assert results["lone future rate"].value == 0
    assert results["lone past rate"].value == 0.75
    iiq = results["IIQ"]
    assert (iiq.value, iiq.low, iiq.high) == pytest.approx((0.5, 0.25, 0.75))


@pytest.mark.parametrize(
    ("table", "where", "lead", "time_constant"),
    [("table-4", {"years ahead": 5}, 5, 10), ("table-5", {"time constant": 50}, 3, 50)],
)
def test_a_row_holds_the_errors_of_the_nets_with_its_settings(table, where, lead, time_constant):
    run = miniature("wakuya-multi-year")
    cells = row(run.findings, table, where)
    for name, coupled, mode in [("coupled future", True, FUTURE), ("lone past", False, PAST)]:
        errors = [
            net.errors_[-1, mode]
            for nets in run.models.values()
            for net in nets
            if (net.coupled, net.lead, net.time_constant) == (coupled, lead, time_constant)
        ]
        assert cells[name] == pytest.approx(np.mean(errors))


def test_fig_10_takes_its_teacher_from_as_many_years_ahead_as_the_lead():
    run = miniature("wakuya-multi-year")
    curve = marks(run.findings, "fig-10")["coupled future"]
    expected = mean_arv(run.models["coupled lead 5"], FUTURE, years(1700, 1799), years(1705, 1804))
    assert curve.y[curve.x.index(5)] == pytest.approx(expected)


@pytest.mark.parametrize("lead", [3, 10])
def test_the_null_is_the_error_of_a_straight_line_from_input_to_teacher(lead):
    measured = miniature("wakuya-multi-year").findings.measured
    now, later = years(1700, 1799), years(1700 + lead, 1799 + lead)
    for system, inputs, teacher in [("future", now, later), ("past", later, now)]:
        expected = OLS(teacher, add_constant(inputs)).fit().ssr
        assert measured[f"lead {lead} lone {system}"].null_values == pytest.approx([expected])


@pytest.mark.parametrize("label", ["coupled lead 2", "lone lead 10", "coupled lead 3, tau 50"])
def test_a_net_that_is_trained_beside_others_learns_as_it_would_alone(label):
    run = miniature("wakuya-multi-year")
    (beside,) = run.models[label]
    alone = BidirectionalNet(**beside.get_params())
    alone.fit(run.data["sunspots"].series[: 100 + beside.lead])
    np.testing.assert_array_equal(beside.weights_, alone.weights_)
