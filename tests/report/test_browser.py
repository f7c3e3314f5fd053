"""The report of a small real run, in headless Chromium."""

import os
import shutil
import time

import numpy as np
import pandas as pd
import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait
from support.projects import SMALL, write
from support.running import run

from santafe.tables import read_csv

CONFIG = """
methods: {fir: {like: fir, params: {epochs: 5}}}
tasks:
  laser-rolling: {like: laser-rolling, methods: [mean, ar, fir]}
  laser-contest: {like: laser-contest, methods: [mean, ar, fir]}
claims: claims.yaml
studies: [wan-size]
"""
CLAIMS = """
size: {source: Wan 1994, claim: Size, measured: laser-contest/mean/nSSE/100, reported: exact,
  why: Sums, kind: check, above: 1}
near: {source: Wan 1994, claim: Near, measured: laser-contest/ar/nSSE/100, reported: one run,
  why: Luck, published: 1, factor: 2}
far: {source: Wan 1994, claim: Far, measured: laser-contest/ar/nSSE/50, reported: one run,
  why: Luck, published: 0.01, factor: 2}
"""
OTHER_METRICS = """
claims: false
metrics: {gain: {function: scoring.gain, better: higher}}
datasets: {wave: {path: wave.csv}, many: {path: many.csv, id: all}}
tasks:
  valid: {dataset: wave, train: 100, horizons: [2, 5], methods: [mean, ar], ranked_by: VPT}
  gainful: {dataset: wave, train: 100, horizons: [5], methods: [mean, ar], ranked_by: gain}
  many: {dataset: many, train: -5, horizons: [5], methods: [mean, ar], ranked_by: CRPS}
"""
MEANING = "Minus the error. </noscript><b id='injected'>&amp;"
SCORING = f"""
def gain(truth, mean):
    {MEANING!r}
    return -abs(truth - mean).mean(axis=1)
"""
# Chrome comes first: on GitHub's runners, Chromium has no sandbox that Ubuntu lets it use.
CHROMIUM = next(
    filter(None, map(shutil.which, ["google-chrome", "chromium", "chromium-browser"])), ""
)
pytestmark = pytest.mark.skipif(
    not (CHROMIUM and shutil.which("chromedriver")), reason="needs Chromium"
)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    write(folder, {"my.yaml": CONFIG, "claims.yaml": CLAIMS})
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
def closed_page(browser, results):
    browser.get((results / "report.html").as_uri())
    yield browser
    assert browser.get_log("browser") == []


@pytest.fixture
def page(closed_page):
    """With every section open, as for printing."""
    closed_page.execute_script("dispatchEvent(new Event('beforeprint'))")
    return closed_page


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
    assert [row["verdict"] for row in table(page, "tasks-claims")] == verdicts
    assert float(table(page, "verdicts")[0]["checks"]) == 1
    records = read_csv(results / "tables/targets.csv")
    assert [row["published"] for row in table(page, "records")] == [row["aim"] for row in records]


def test_the_first_screen_tells_the_story(closed_page):
    opening = find(closed_page, ".opening")[0]
    assert "In 1991" in opening.text and "Of 2 that can be compared, 1 match" in opening.text
    assert find(closed_page, ".contest img")[0].location["y"] < 300


def test_a_cell_or_a_key_opens_its_board_which_loads_only_then(closed_page, results):
    page = closed_page
    stored = read_csv(results / "tables/tasks/laser-rolling.csv")
    assert not find(page, ".board")
    cell = find(page, ".heat a[title^='mean on laser-rolling']")[0]
    ratio = 1 / float(stored[0]["nSSE"])
    assert float(cell.text) == pytest.approx(ratio, abs=0.05)
    cell.click()
    rows = WebDriverWait(page, 30).until(
        lambda _: find(page, "#task-laser-rolling .row:not(.axis)")
    )
    assert [row.text.split()[0] for row in rows] == [row["method"] for row in stored]
    points = [point.rect["x"] for point in find(page, "#task-laser-rolling .point")]
    assert points == sorted(points) and len(find(page, "#task-laser-rolling .interval")) == 3

    find(page, ".heat thead a")[1].send_keys(Keys.ENTER)
    WebDriverWait(page, 30).until(lambda _: find(page, "#task-laser-contest .point"))
    WebDriverWait(page, 30).until(lambda _: "laser-contest" in page.switch_to.active_element.text)


def test_a_claims_point_lies_in_its_band_only_if_it_is_reproduced(page):
    inside = {}
    for row in find(page, ".claims .row"):
        band, point = (row.find_element("css selector", part).rect for part in (".band", ".point"))
        inside[row.text.split()[0]] = band["x"] <= point["x"] <= band["x"] + band["width"]
    assert inside == {"Near": True, "Far": False}


def test_choosing_a_metric_and_a_horizon(page, results):
    Select(find(page, "[name=metric]")[0]).select_by_visible_text("CRPS")
    Select(find(page, "[name=horizon]")[0]).select_by_visible_text("25")
    stored = [
        r
        for r in read_csv(results / "tables/summaries.csv")
        if (r["task"], r["metric"], r["horizon"]) == ("laser-rolling", "CRPS", "25")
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
    history, drawn = find(page, "#explorer .history")[0], find(page, "#explorer .truth")[0]
    assert history.rect["x"] < drawn.rect["x"] - 100
    truth = drawn.get_attribute("d")
    find(page, "#explorer fieldset input")[2].click()
    assert len(find(page, "#explorer .forecast")) == len(find(page, "#explorer .band")) == 3
    find(page, "[name=bands]")[0].click()
    Select(find(page, "[name=origin]")[0]).select_by_visible_text("9900")
    assert not find(page, "#explorer .band")
    assert find(page, "#explorer .truth")[0].get_attribute("d") != truth


def test_a_users_report_leads_with_the_answer_and_shows_times(browser, tmp_path):
    months = pd.Series(np.sin(np.arange(60)), pd.date_range("2001", periods=60, freq="MS"))
    config = SMALL.replace("train: 60", "train: 48, outlook: true").replace("[ar]", "[mean, ar]")
    write(tmp_path, {"my.yaml": config, "mine.csv": months.to_csv()})
    run(tmp_path)
    browser.get((tmp_path / "results" / "report.html").as_uri())
    assert "2001-09-01" in [text.text for text in find(browser, "#explorer svg text")]
    assert find(browser, "h2")[0].text == "For mine, use ar" and find(browser, ".answer img")
    assert "No test and no interval" in find(browser, ".answer")[0].text
    ahead = read_csv(tmp_path / "results/tables/outlook/mine.csv")
    assert [row["time"] for row in ahead] == ["2006-01", "2006-02"]
    assert [float(row["mean"]) for row in ahead] == pytest.approx(np.sin([60, 61]), abs=1e-4)
    assert browser.get_log("browser") == []


def test_each_task_is_shown_by_the_metric_that_ranks_it(browser, tmp_path, rng):
    wave = np.sin(np.arange(400)) + rng.normal(0, 0.2, 400)
    np.savetxt(tmp_path / "wave.csv", wave)
    many = pd.DataFrame({"id": np.repeat(list("abcdefghij"), 40), "value": wave})
    files = {"my.yaml": OTHER_METRICS, "scoring.py": SCORING, "many.csv": many.to_csv(index=False)}
    run(write(tmp_path, files))
    browser.get((tmp_path / "results" / "report.html").as_uri())
    browser.execute_script("dispatchEvent(new Event('beforeprint'))")

    assert "ar leads with VPT" in find(browser, "#task-valid summary")[0].text
    best, worst = (
        float(row["VPT"]) for row in read_csv(tmp_path / "results/tables/tasks/valid.csv")
    )
    ratio, place = find(browser, ".heat a[title^='mean on']")
    assert float(ratio.text) == pytest.approx(best / worst, rel=0.05) and place.text == "#2"
    assert MEANING in find(browser, "#metrics")[0].text and not find(browser, "#injected")
    for task, first, other in [("valid", "VPT", "gain"), ("many", "median CRPS", "median gain")]:
        assert find(browser, f"#task-{task} .axis .name")[0].text == first
        Select(find(browser, f"#task-{task} [name=metric]")[0]).select_by_visible_text(other)
        assert [row["method"] for row in table(browser, task)] == ["ar", "mean"]
    assert browser.get_log("browser") == []


def test_it_asks_for_nothing_and_fits_a_phone(page):
    assert page.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert page.execute_script("return [...document.images].every(image => image.naturalWidth)")
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    width = page.execute_script("return document.documentElement.scrollWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width <= 360


def test_tables_show_without_javascript(page):
    page.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    page.refresh()
    for part in ("summary", ".behind summary"):
        find(page, f"#task-laser-rolling {part}")[0].click()
    shown, buttons = find(page, "[data-name=laser-rolling] table")[0].text, find(page, "button")
    page.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    assert "ar" in shown and not buttons
