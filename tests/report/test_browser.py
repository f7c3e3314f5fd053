"""The report of a small real run, in headless Chromium."""

import os
import shutil
import time

import numpy as np
import pandas as pd
import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import Select
from support.projects import SMALL, write
from support.running import run

from santafe.tables import read_csv

CONFIG = """
methods: {fir: {like: fir, params: {epochs: 5}}}
tasks: {laser-rolling: {like: laser-rolling, methods: [mean, ar, fir]}}
studies: [wan-size]
"""
CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)
pytestmark = pytest.mark.skipif(
    not (CHROMIUM and shutil.which("chromedriver")), reason="needs Chromium"
)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "my.yaml").write_text(CONFIG)
    run(folder)
    return folder / "results"


@pytest.fixture(scope="module")
def browser(results):
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    flags = "headless disable-gpu disable-quic no-first-run disable-sync"
    flags += " disable-background-networking disable-component-update"
    for flag in flags.split() + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    options.add_experimental_option("prefs", {"download.default_directory": str(results.parent)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


@pytest.fixture
def page(browser, results):
    browser.get((results / "report.html").as_uri())
    yield browser
    assert browser.get_log("browser") == []


def find(page, selector):
    return page.find_elements("css selector", selector)


def table(page, name):
    head, *rows = page.execute_script(
        "return [...arguments[0].rows]"
        ".map(row => [...row.cells].map(c => c.dataset.v ?? c.textContent))",
        find(page, f"[data-name={name}] table")[0],
    )
    return [dict(zip(head, row, strict=True)) for row in rows]


def assert_equal(shown, stored, columns):
    assert [row["method"] for row in shown] == [row["method"] for row in stored]
    for ours, theirs in columns.items():
        assert [float(r[ours]) for r in shown] == pytest.approx(
            [float(r[theirs]) for r in stored], rel=1e-6
        )


def test_the_numbers_equal_the_csv_files(page, results):
    columns = ["nSSE", "95% from", "95% to", "RMSE", "nalL", "coverage"]
    stored = read_csv(results / "tables/tasks/laser-rolling.csv")
    assert_equal(table(page, "laser-rolling"), stored, {column: column for column in columns})
    assert_equal(
        table(page, "overall"), read_csv(results / "tables/overall.csv"), {"skill": "skill"}
    )
    verdicts = [row["verdict"] for row in read_csv(results / "tables/claims.csv")]
    assert [row["verdict"] for row in table(page, "wan-size-claims")] == verdicts
    # Table 1 is arithmetic, so none of its claims counts as a result that holds.
    assert f"{len(verdicts)} checks, and no published result" in find(page, ".answers")[0].text
    assert float(table(page, "verdicts")[0]["checks"]) == len(verdicts)


def test_choosing_a_metric_and_a_horizon(page, results):
    Select(find(page, "[name=metric]")[0]).select_by_visible_text("CRPS")
    Select(find(page, "[name=horizon]")[0]).select_by_visible_text("25")
    stored = [
        r
        for r in read_csv(results / "tables/summaries.csv")
        if (r["metric"], r["horizon"]) == ("CRPS", "25")
    ]
    stored.sort(key=lambda row: float(row["value"]))
    assert_equal(table(page, "laser-rolling"), stored, {"CRPS": "value", "95% to": "ci_high"})


def test_sorting_and_downloading(page, results):
    for expected in (["ar", "fir", "mean"], ["mean", "fir", "ar"]):
        find(page, "[data-name=overall] th button")[0].click()
        assert [row["method"] for row in table(page, "overall")] == expected
    find(page, "[data-name=overall] .download")[0].click()
    file, deadline = results.parent / "overall.csv", time.monotonic() + 60
    while not (file.exists() and file.stat().st_size) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert read_csv(file) == table(page, "overall")


def test_the_explorer_follows_its_controls(page):
    truth = find(page, "#explorer .truth")[0].get_attribute("d")
    find(page, "#explorer fieldset input")[2].click()
    assert len(find(page, "#explorer .forecast")) == len(find(page, "#explorer .band")) == 3
    find(page, "[name=bands]")[0].click()
    Select(find(page, "[name=origin]")[0]).select_by_visible_text("9900")
    assert not find(page, "#explorer .band")
    assert find(page, "#explorer .truth")[0].get_attribute("d") != truth


def test_the_explorer_shows_times_where_there_are_any(browser, tmp_path):
    months = pd.Series(np.sin(np.arange(60)), pd.date_range("2001", periods=60, freq="MS"))
    write(
        tmp_path, {"my.yaml": SMALL.replace("train: 60", "train: 48"), "mine.csv": months.to_csv()}
    )
    run(tmp_path)
    browser.get((tmp_path / "results" / "report.html").as_uri())
    assert "2005-01-01" in [text.text for text in find(browser, "#explorer svg text")]
    assert browser.get_log("browser") == []


def test_it_asks_for_nothing_and_fits_a_phone(page):
    assert page.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert page.execute_script("return [...document.images].every(image => image.naturalWidth)")
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    page.execute_script(
        "document.querySelectorAll('details').forEach(details => details.open = true)"
    )
    width = page.execute_script("return document.documentElement.scrollWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width <= 360


def test_tables_show_without_javascript(page):
    page.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    page.refresh()
    shown, buttons = find(page, "[data-name=laser-rolling] table")[0].text, find(page, "button")
    page.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    assert "ar" in shown and not buttons
