"""The figures that belong to a whole run: the contest of 1991, and accuracy against cost."""

from collections.abc import Sequence

from santafe.evaluation.overall import BASELINE, common_field, mean_cpu_seconds
from santafe.evaluation.records import CHALLENGER
from santafe.evaluation.stored import Board
from santafe.specs import TRUTH, Figure, Mark, Panel, Row

CONTEST, COST = "contest", "cost"  # The figures' names.
_METHODS = 40  # Of a sweep, only the best are shown.


def _is_the_contest(board: Board) -> bool:
    """Whether a task poses the problem of 1991: one forecast from the laser's 1,000 values."""
    task = board["task"]
    return (board["dataset"]["name"], task["train"], task["origins"]) == ("laser", 1000, 1)


def contest_figures(boards: Sequence[Board]) -> list[Figure]:
    """The picture with which the report opens, if the laser's contest was scored."""
    board = next(filter(_is_the_contest, boards), None)
    if not board:
        return []
    view = board["views"][0]
    # Prefer the method that was named beforehand: the best on one window may just be lucky.
    is_named = CHALLENGER in view["methods"]
    shown = CHALLENGER if is_named else next(iter(view["methods"]))
    label = "our default method" if is_named else "the best forecast here"
    history = view["history"]
    x, truth = [*history["x"], *view["x"]], [*history["truth"], *view["truth"]]
    marks = [
        Mark("joined", x, truth, "the laser", like=TRUTH),
        Mark("line", view["x"], view["methods"][shown][0], f"{label} ({shown})"),
    ]
    if shown != BASELINE and BASELINE in view["methods"]:
        linear = view["methods"][BASELINE][0]
        marks.append(Mark("line", view["x"], linear, f"a linear model ({BASELINE})"))
    caption = (
        f"The end of the laser's {view['origin']:,} given readings, and their continuation. The "
        "pulses grow until they collapse, and the art is to foresee when."
    )
    return [Figure(CONTEST, caption, [Panel("", "reading", "intensity", marks)])]


def cost_figures(overall: Sequence[Row], boards: Sequence[Board]) -> list[Figure]:
    """Mean rank against CPU time on the same tasks, if any method has both."""
    seconds = mean_cpu_seconds(boards)
    tasks = common_field([board["leaderboard"] for board in boards]).tasks
    marks = [
        Mark("named", [seconds[row["method"]]], [row["mean rank"]], row["method"])
        for row in overall[:_METHODS]
        if row["mean rank"] and row["method"] in seconds
    ]
    axes = "CPU seconds to fit and forecast a task, all seeds", "mean rank (1 is best)"
    caption = "Accuracy against cost. The methods worth their time lie along the lower left edge."
    if not all(row["mean rank"] for row in overall) or len(tasks) < len(boards):
        caption += " It shows the methods with an overall rank, on the tasks that they all entered."
    return [Figure(COST, caption, [Panel("", *axes, marks, "x")])] if marks else []
