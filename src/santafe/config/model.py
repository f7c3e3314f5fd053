"""What a config file may hold. config/schema.json is generated from these classes."""

from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from santafe.config.yaml_file import YamlFile
from santafe.errors import nearest
from santafe.model.parameters import MAX_HORIZON, NonNegative, Positive
from santafe.report.style import LINES

# Names become file names, so they are kept plain.
NAME_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,119}$"
Name = Annotated[str, Field(pattern=NAME_PATTERN, coerce_numbers_to_str=True)]
Count = Annotated[int, Field(ge=1, strict=True)]
Position = Count | Annotated[int, Field(le=-1, strict=True)]
Seeds = Annotated[Count, Field(le=10_000)]
FEWEST_STEPS = 50  # Of a free run, and of the held-out values that it is compared with.
Model = TypeVar("Model", bound=BaseModel)


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class DatasetEntry(_Strict):
    path: str | None = None
    """A text, xlsx, npy, npz, Parquet, MATLAB or WAV file, relative to the config file."""
    like: Name | None = None
    """In place of a file, a built-in data set, to have it again with `noise`."""
    noise: NonNegative = 0
    """Gaussian noise on all that methods see, as a share of the sd. The truth stays clean."""
    column: str | int | None = None
    """The values, by name or by number from 1. Needed if several columns could be."""
    time: str | int | None = None
    """The time column, or `none` to take the rows as they stand."""
    decimal: Literal[".", ","] | None = None
    dates: str | None = None
    """`day-first`, `month-first` or a strptime format."""
    duplicates: Literal["mean", "first", "last"] | None = None
    """Which value counts where rows share a time."""
    missing: float | str | list[float | str] | None = None
    """Codes that mark a gap, or `none` to read every number as a value."""
    id: str | int | float | None = None
    """One series of a file that holds several, `all` for a collection, or `none` to join them."""
    lines: str | None = None
    """Only these lines of the file, such as "4:73" or "16:"."""
    step: Positive | None = None
    """The quantisation step, for nalL."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if bool(self.path) == bool(self.like):
            raise ValueError("give either a file's `path` or, under `like`, a built-in data set")
        if self.like and (others := self.model_fields_set - {"like", "noise"}):
            raise ValueError(f"`{min(others)}` applies to a file only. Leave it out")
        return self


class MethodEntry(_Strict):
    class_: str | None = Field(None, alias="class")
    """The import path of a class. A file beside the config needs no packaging."""
    regressor: str | None = None
    """The import path of a scikit-learn regressor."""
    forecast: str | None = None
    """A file of forecasts made elsewhere, for the one task named in `task`."""
    like: Name | None = None
    """A built-in method to start from."""
    params: dict[str, Any] = {}
    """The constructor's arguments. A list of values makes a sweep."""
    tune: dict[str, Annotated[list[Any], Field(min_length=1)]] = {}
    """Values to choose among by cross-validation on the training part, starting from the first."""
    lags: Count | list[Count] | None = None
    """For a regressor: how many past values it sees."""
    strategy: Literal["iterated", "direct"] | None = None
    """For a regressor: how it goes beyond one step."""
    task: Name | None = None
    tasks: list[Name] | None = None
    """The only tasks that it enters, unless another one lists it. By default all."""
    files: list[str] = []
    """Files and folders, relative to the config, whose content its results depend on."""
    max_train: Count | None = None
    """Learn from no more than the last so many training values."""
    seeds: Seeds | None = None
    python: Annotated[str, Field(min_length=1)] | None = None
    """The interpreter of another environment, relative to the config, in which it runs."""
    threads: Count | None = None
    """The cores that each of its jobs takes. By default one."""
    time_limit: Positive | None = None
    """Its own, in place of the top-level one."""
    note: str = ""
    """A line about it for the leaderboards."""
    trained_on: list[Name] = []
    """Data sets that it may have seen in pretraining. The leaderboards mark them."""
    line: Literal[tuple(LINES)] | None = None  # type: ignore[valid-type]
    """Its colour and dashes in figures. By default they follow from its name."""
    compare_from: Count | None = None
    """For a built-in: the unbroken training values from which `santafe compare` enters it."""


class MetricEntry(_Strict):
    function: str | None = None
    """The import path of a function of the truth and the mean, with a loss for each origin."""
    class_: str | None = Field(None, alias="class")
    """The import path of a santafe.Metric, which sees the distribution."""
    like: Name | None = None
    """A built-in metric, to have it again with other params."""
    params: dict[str, Any] = {}
    """The class's arguments, or the function's further ones."""
    better: Literal["lower", "higher"] | None = None
    """For a function: which scores are better. By default lower ones."""


class TaskEntry(_Strict):
    like: Name | None = None
    """A built-in task to start from."""
    dataset: Name | None = None
    train: Position | None = None
    """How many values, from the first, may be learned from. -12 means all but the last 12."""
    horizons: (
        Annotated[list[Annotated[Count, Field(le=MAX_HORIZON)]], Field(min_length=1)] | None
    ) = None
    """Horizon h scores steps 1 to h."""
    stride: Count | None = None
    """Steps between origins. By default the longest horizon."""
    start: Position | None = None
    """The first origin. By default `train`."""
    end: Count | None = None
    """The last value that may be scored. By default the series' last."""
    min_history: Count = 1
    """How many values must stand between a gap and an origin."""
    variance: Literal["all", "window"] | tuple[Count, Count] = "all"
    """What nSSE divides by: all scored values, each window's own, or those from first to last."""
    inputs: list[str | Count] = []
    """Further channels, or a file's columns, by name or number; known up to each origin."""
    ids: list[Annotated[str, Field(coerce_numbers_to_str=True)]] = []
    """On a collection, the only series that it takes. By default all."""
    methods: Annotated[list[Name], Field(min_length=1)] | None = None
    """By default all, built-in and your own."""
    ranked_by: Name | None = None
    """The metric that ranks the methods. By default nSSE, and MASE on a collection."""
    free_run: Annotated[Count, Field(ge=FEWEST_STEPS, le=MAX_HORIZON)] | None = None
    """The steps for which each method also runs free, to be compared with the held-out values."""
    published: bool = False
    """Whether the forecasts that were published with the data set enter too."""
    outlook: bool = False
    """On your own data: whether the report opens with the best method's forecast beyond them."""


def by_name(entries: Any) -> Any:
    """Let a list of names stand for a mapping of empty entries."""
    listed = isinstance(entries, list) and all(isinstance(name, str) for name in entries)
    return dict.fromkeys(entries) if listed else {} if entries is None else entries


_Tasks = dict[Name, TaskEntry | None]
_Studies = dict[Name, dict[str, Any] | Literal[False] | None]


_ENTRIES = {
    "datasets": DatasetEntry,
    "methods": MethodEntry,
    "metrics": MetricEntry,
    "tasks": TaskEntry,
}


class Config(_Strict):
    results: Annotated[str, Field(min_length=1)] = "results"
    """The folder for all output, relative to where the run starts."""
    cache: str = "results/downloads"
    """The folder for downloads."""
    mirrors: list[str] = ["../shared/data"]
    """Folders to look in before downloading."""
    seeds: Seeds = 4
    """How many seeds a random method runs with."""
    budget: Positive = 1.0
    """The CPU seconds, by its own estimate, in which a tuned method is fitted to one task."""
    time_limit: Positive = 3600
    """Seconds after which a fit, a forecast or a study counts as failed."""
    claims: str | Literal[False] | None = None
    """A file of claims, or false for no verdicts. By default the built-in ledger."""
    datasets: Annotated[dict[Name, DatasetEntry], BeforeValidator(by_name)] = {}
    methods: Annotated[dict[Name, MethodEntry], BeforeValidator(by_name)] = {}
    metrics: Annotated[dict[Name, MetricEntry], BeforeValidator(by_name)] = {}
    """Further metrics for every task, or a built-in's name with its params."""
    tasks: Annotated[
        _Tasks, BeforeValidator(by_name, json_schema_input_type=_Tasks | list[Name])
    ] = {}
    """The tasks to run. A built-in's name alone is enough."""
    studies: Annotated[
        _Studies, BeforeValidator(by_name, json_schema_input_type=_Studies | list[Name])
    ] = {}
    """The studies to run, with their settings and, for yours, `class`. False switches one off."""


def validated(model: type[Model], content: Any, file: YamlFile, *keys: str) -> Model:
    """Check content against a model, and turn the first fault into one clear message."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    fault, place = faults[0], [*keys, *_keys_in(content, faults[0]["loc"])]
    if fault["type"] == "extra_forbidden":
        owner: Any = _ENTRIES[str(fault["loc"][0])] if len(fault["loc"]) > 1 else model
        valid = [field.alias or name for name, field in owner.model_fields.items()]
        raise file.error(place, f"unknown key. {nearest(fault['loc'][-1], valid)}")
    if fault["type"] == "missing":
        raise file.error(place, f"add the key {fault['loc'][-1]!r}.")
    if fault["type"] == "string_pattern_mismatch":
        raise file.error(
            place,
            f"{fault['input']!r} cannot be a name. Start with a letter or a digit, and go on "
            "with letters, digits, '.', '_' or '-'.",
        )
    if fault["type"] == "model_type":
        raise file.error(place, "this must hold `key: value` entries.")
    if fault["type"] == "value_error":
        raise file.error(place, fault["msg"].removeprefix("Value error, ") + ".")
    raise file.error(place, f"{fault['msg']}, not {str(fault['input'])[:60]!r}.")


def _keys_in(content: Any, location: tuple[Any, ...]) -> list[Any]:
    """The part of pydantic's location that are keys of the file, and not names of types."""
    keys = []
    for key in location:
        if isinstance(content, dict) and key in content:
            keys.append(key)
            content = content[key]
    return keys
