"""The report's words and links, and what it offers for a paper."""

import re
import runpy
import shutil
import subprocess
from itertools import combinations

import numpy as np
import pytest
from support.projects import small_project, write
from support.running import run

import santafe.methods
from santafe.config.settings import Settings
from santafe.data.catalogue import CATALOGUE
from santafe.paths import ROOT
from santafe.report import drawing
from santafe.report.advice import advice_on
from santafe.report.annotation import Annotator
from santafe.report.boards import odd_tie
from santafe.report.words import citations, read
from santafe.report.words.terms import Term
from santafe.specs import Figure, Mark, Panel
from santafe.tables import read_csv

CONFIG = """
claims: false
datasets: {mine: {path: mine.csv}, many: {path: many.csv, id: all}}
methods: {my_ar: {like: ar, params: {order: 1}}}
tasks:
  my_task: {dataset: mine, train: 40, horizons: [2], methods: [mean, persistence, my_ar]}
  short: {dataset: mine, train: 78, horizons: [2], methods: [mean, my_ar], ranked_by: CRPS}
  many: {dataset: many, train: -2, horizons: [2], methods: [mean, persistence]}
"""


def test_every_built_in_method_class_and_data_set_has_its_words():
    methods = read("methods")
    assert set(Settings().method_entries) <= set(methods) and set(CATALOGUE) == set(read("data"))
    wrappers = {"Regressor", "Tuned"}
    assert set(santafe.methods.__all__) - wrappers <= {
        each.get("class") for each in methods.values()
    }
    for words in [*methods.values(), *read("data").values()]:
        assert set(words.get("cites", [])) <= set(read("bibliography"))
    assert all(len(re.findall(r"\.( |$)", words["text"])) == 2 for words in methods.values())


def test_built_in_methods_on_one_board_have_different_lines():
    settings = Settings()
    for task in settings.config.tasks:
        lines = [settings.lines[name] for name in settings.entries_of(task)]
        assert len(set(lines)) == len(lines)


def test_the_docs_have_the_same_glossary_and_bibliography():
    for name, text in runpy.run_path(str(ROOT / "scripts/update_words.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text() == text


@pytest.mark.parametrize(
    ("html", "linked"),
    [
        ("<p>the mean of ar and local-svd, not of ar25 or parts.</p>", ["ar", "local-svd"]),
        ("<td>mean</td><th>origin</th><th>ar error</th>", ["mean", "origin"]),
        ("<p>Origins, origins</p><details><p>origins</p></details>", ["Origins", "origins"]),
        ('<pre>ar</pre><p title="ar origins">&amp; see wan-size.</p>', ["wan-size"]),
        ("<summary><b>ar</b></summary>", []),
    ],
)
def test_names_are_linked_but_no_common_words_and_a_term_once_in_each_part(html, linked):
    methods = dict.fromkeys(["mean", "ar", "local-svd", "amp"], "method")
    terms = [Term("origin", "", ["origins"], ["origin"])]
    done = str(Annotator(methods, {"wan-size": "study"}, ["ar", "amp"], terms)(html))
    assert re.findall(r"<a [^>]*>(.*?)</a>", done) == linked
    assert re.sub(r"</?a\b[^>]*>", "", done) == html


def board_of(*rows):
    columns = "method", "mean rank", "median MASE", "tied with best"
    leaderboard = [dict(zip(columns, row, strict=True), status="ok", coverage=0.9) for row in rows]
    metrics = {"MASE": {"better": "lower"}}
    return {"series": 20, "ranked_by": "MASE", "metrics": metrics, "leaderboard": leaderboard}


def test_a_tie_behind_a_beaten_method_is_explained():
    best, steady, erratic = ("a", 1, 1, True), ("steady", 2, 4, False), ("erratic", 3, 17, True)
    assert odd_tie(board_of(best, steady, erratic)).startswith(
        "erratic is tied with the best, though steady"
    )
    assert not odd_tie(board_of(best, erratic, steady))


def test_the_advice_names_the_rank_that_decides_and_a_better_median():
    board = board_of(("seasonal-naive", 1.4, 0.9, True), ("theta", 1.6, 0.8, True))
    why = advice_on(board, board["leaderboard"][0])["Why this one?"]
    assert "average place is 1.4" in why and "theta has a better median MASE, 0.8" in why


def test_no_two_names_collide_in_a_crowded_plot(rng, tmp_path, monkeypatch):
    points = np.vstack([rng.normal([0, 12], [0.3, 2.5], (22, 2)), [[-3, 23], [-3, 23], [2, 2]]])
    marks = [Mark("named", [x], [y], f"method-number-{i}") for i, (x, y) in enumerate(points)]
    drawn, separate = [], drawing._separate_names
    monkeypatch.setattr(
        drawing, "_separate_names", lambda axes: drawn.append(axes) or separate(axes)
    )
    drawing.draw(Figure("", "", [Panel("", "x", "y", marks)]), [tmp_path / "plot.png"], {})
    boxes = [text.get_window_extent() for text in drawn[0].texts if text.get_text()]
    assert len(boxes) == 25 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = small_project(tmp_path_factory.mktemp("paper"), CONFIG)
    values = np.random.default_rng(0).normal(size=(12, 20)).cumsum(axis=1)
    lines = [f"s{row},{value}" for (row, _), value in np.ndenumerate(values)]
    run(write(folder, {"many.csv": "\n".join(["id,value", *lines])}))
    return folder / "results"


@pytest.mark.slow
def test_a_papers_table_is_narrow_and_has_the_boards_scores_and_ties(results):
    text = (results / "tables/paper/my_task.tex").read_text()
    head, *rows = (line.split(" & ") for line in text.splitlines() if line.endswith(r"\\"))
    assert len(head) <= 7 and "from 20 origins" in text and "model confidence set" in text
    stored = read_csv(results / "tables/tasks/my_task.csv")
    for place, (row, scores) in enumerate(zip(rows, stored, strict=True)):
        assert row[0].strip() == scores["method"].replace("_", r"\_")
        numbers = list(map(float, re.findall(r"\$([\d.]+)\$", row[2] + row[3])))
        expected = [float(scores[column]) for column in ("nSSE", "95% from", "95% to")]
        assert numbers == pytest.approx(expected, rel=0.006)
        assert ("$^*$" in row[2]) == (place > 0 and scores["tied with best"] == "yes")
    assert "too few for a test" in (results / "tables/paper/short.tex").read_text()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_tables_a_figure_and_all_references_compile_and_fit_the_page(results):
    (results / "all.bib").write_text(citations.as_bibtex(read("bibliography")))
    tables = "".join(rf"\input{{tables/paper/{task}}}" for task in ("my_task", "short", "many"))
    (results / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        + tables
        + r"\includegraphics[width=9cm]{figures/tasks/my_task/horizon.pdf}"
        + r"\nocite{*}\bibliographystyle{plain}\bibliography{all}\end{document}"
    )
    latex = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "paper"]
    logs = [
        subprocess.run(command, cwd=results, capture_output=True, text=True, check=True).stdout
        for command in (latex, ["bibtex", "paper"], latex)
    ]
    assert "Overfull" not in logs[0] and "Warning" not in logs[1]
