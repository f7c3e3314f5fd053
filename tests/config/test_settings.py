import json
from pathlib import Path

import pytest

from santafe import InputError
from santafe.config.model import Config
from santafe.config.settings import Settings
from santafe.config.yaml_file import YamlFile
from santafe.paths import DEFAULT_CONFIG
from santafe.workflow.planner import Planner

TASK = "tasks:\n  t: {dataset: laser, train: 500, horizons: [5], methods: [m]}\n"


@pytest.fixture
def settings(tmp_path):
    def settings(text, encoding="utf-8"):
        (path := tmp_path / "my.yaml").write_text(text, encoding)
        return Settings(path)

    return settings


def method(entry):
    return f"methods:\n  m: {entry}\n{TASK}"


def task(entry):
    return f"tasks:\n  t: {{dataset: laser, {entry}}}\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("taks: []", r"line 1: taks: unknown key\. Did you mean 'tasks'"),
        ("tasks: [laser-contests]", "Did you mean 'laser-contest'"),
        ("studies: [wan-sise]", "Did you mean 'wan-size'"),
        ("studies:\n  wan-laser: {sedes: 2}", "line 2: .*Did you mean 'seeds'"),
        ("seeds: 4", "asks for nothing"),
        ("tasks: [a]\ntasks: [b]", "line 2: the key 'tasks' already stands on line 1"),
        ("tasks: [a\nseeds: 2", "line 2"),
        ("- a", "key: value"),
        ("seeds: " + "[" * 30 + "]" * 30, "levels of nesting"),
        (
            "a: &a [1, 1]\n"
            + "".join(
                f"{'a' * (i + 1)}: &{'a' * (i + 1)} [*{'a' * i}, *{'a' * i}]\n"
                for i in range(1, 40)
            ),
            "aliases included",
        ),
        ("a: &a [*a]", "aliases included"),
        ("seeds: !!python/object/apply:os.getcwd []", "line 1"),
        (task("train: 500, horizon: [5]"), r"line 2: tasks\.t\.horizon: .*Did you mean 'horizons'"),
        (task("train: 500"), "give dataset, train and horizons"),
        (task("train: 10090, horizons: [5]"), "need 10,095 values, but there are 10,093"),
        (task("train: 500, horizons: [0]"), "greater than or equal to 1"),
        (task("train: 500, horizons: [999999999]"), "less than or equal to 100000"),
        (task("train: 500, start: 400, horizons: [5]"), "inside the training part"),
        (task("train: 500, horizons: [5], methods: [kn]"), "Did you mean 'knn'"),
        ("tasks:\n  t: {dataset: lazer, train: 5, horizons: [1]}", "Did you mean 'laser'"),
        (method("{class: santafe.methods.Ar}"), "Did you mean 'AR'"),
        (method("{class: nowhere.Thing}"), "cannot import nowhere"),
        (method("{class: os.getcwd}"), "fit and predict"),
        (method("{class: santafe.methods.AR, params: {ordr: 2}}"), "Did you mean 'order'"),
        (method("{class: santafe.methods.AR, params: {order: -1}}"), "order cannot be -1"),
        (method("{class: santafe.methods.KNN, tune: {lags: [2, x]}}"), "lags cannot be 'x'"),
        (method("{class: santafe.methods.KNN, lags: 3}"), "under params"),
        (
            method("{regressor: sklearn.linear_model.Ridge, params: {alfa: 1}}"),
            "Did you mean 'alpha'",
        ),
        (method("{params: {}}"), "exactly one of"),
        (method("{forecast: none.csv, task: t}"), "no file"),
        (
            "datasets:\n  d: {path: none.csv}\ntasks:\n  t: {dataset: d, train: 5, horizons: [1]}",
            "line 2: .*Cannot read",
        ),
        *[
            (f"methods:\n  {json.dumps(name)}: {{like: ar}}", "cannot be a name")
            for name in ["a b", "../x", "<script>", "$x$", "=1", "a'b", "-x", "x\n"]
        ],
    ],
    ids=lambda value: repr(value[:40]),
)
def test_a_faulty_config_gets_one_clear_message(settings, text, words):
    with pytest.raises(InputError, match=words) as error:
        Planner(settings(text)).plan()
    assert "my.yaml" in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_and_1e_3_are_understood(settings, encoding):
    text = method("{regressor: sklearn.linear_model.Ridge, params: {alpha: 1e-3}}")
    assert settings(text, encoding).method("m").recipe.params["params"] == {"alpha": 0.001}


def test_an_entry_replaces_a_built_in_whole_and_like_builds_on_one(settings):
    own = settings(
        "methods:\n  knn: {class: santafe.methods.KNN}\n  m: {like: knn, params: {lags: 3}}"
    )
    assert (own.method("knn").recipe.tune, own.method("knn").recipe.budget) == ({}, None)
    built_in = Settings().method("knn").recipe
    assert set(own.method("m").recipe.tune) == set(built_in.tune) - {"lags"}
    assert own.method("m").recipe.budget == built_in.budget


def test_a_list_is_a_sweep_unless_the_parameter_takes_one(settings):
    def names(params):
        return list(settings(method(f"{{like: feedforward, params: {params}}}")).methods("m"))

    assert names("{hidden: [4, 4]}") == ["m"]
    assert names("{hidden: [[4], [4, 2]], lags: [1, 2]}") == [
        f"m.hidden-{h}.lags-{n}" for h in ("4", "4x2") for n in (1, 2)
    ]


def test_a_task_without_a_list_runs_every_method_and_only_random_ones_get_seeds(settings):
    methods = settings("methods:\n  m: {like: ar}\ntasks: [laser-contest]").methods_of(
        "laser-contest"
    )
    assert [len(methods[name].seeds) for name in ("m", "kernel-ridge", "fir", "esn")] == [
        1,
        1,
        4,
        4,
    ]


def test_every_tuned_method_has_the_same_budget_and_no_cap_of_its_own(settings):
    own = settings("budget: 7\nmethods:\n  m: {class: santafe.methods.AR, tune: {order: [1, 2]}}")
    tuned = [own.method(name) for name, entry in own.method_entries.items() if entry.tune]
    assert len(tuned) > 15
    assert {(method.recipe.build().budget, method.max_train) for method in tuned} == {(7, None)}


def test_the_schema_is_that_of_the_model():
    assert (
        json.loads(DEFAULT_CONFIG.with_name("schema.json").read_text())
        == Config.model_json_schema()
    )


def test_a_leading_zero_is_no_octal_number(tmp_path):
    (path := tmp_path / "my.yaml").write_text("tasks: {t: {train: 0100, horizons: [010, 089]}}")
    task = Settings(path).config.tasks["t"]
    assert (task.train, task.horizons) == (100, [10, 89])


def test_overrides_merge_and_a_list_or_an_empty_mapping_replaces():
    change = {"laser-contest": {"horizons": ["010"]}}  # As Snakemake parses it.
    settings = Settings(None, {"tasks": change, "studies": {}})
    assert settings.task("laser-contest").horizons == [10]
    assert settings.task("laser-contest").end == 1100
    assert len(settings.config.tasks) > 1 and not settings.studies()
    assert list(Settings(None, {"tasks": ["laser-contest"]}).config.tasks) == ["laser-contest"]


def test_a_constant_series_cannot_be_scored(tmp_path):
    (tmp_path / "flat.csv").write_text("7\n" * 30)
    task = "tasks: {t: {dataset: flat, train: 20, horizons: [2]}}"
    (path := tmp_path / "my.yaml").write_text(f"datasets: {{flat: {{path: flat.csv}}}}\n{task}")
    with pytest.raises(InputError, match=r"line 2: tasks\.t: nSSE divides by a variance"):
        Settings(path).task("t")


def test_a_record_holds_only_for_its_task_as_it_is_built_in():
    def tasks_with_records(change):
        content = f"tasks: {{sunspots-1921: {{like: sunspots-1921, {change}}}}}".encode()
        return {record.task for record in Settings(YamlFile(Path("my.yaml"), content)).records()}

    assert "sunspots-1921" in tasks_with_records("methods: [ar]")
    assert "sunspots-1921" not in tasks_with_records("train: 200")
