from argparse import Namespace
from contextlib import AbstractContextManager, chdir, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple, TextIO

from santafe.cli.common import config_path, notify, require_new, reserved_stdout
from santafe.cli.forecast_notices import notices_on, summarised
from santafe.cli.waiting import showing_time
from santafe.config.settings import Settings
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import Reading, read_series
from santafe.data.reader.several import Readings, read_every_series
from santafe.distributions.interface import Distribution
from santafe.errors import InputError, require
from santafe.evaluation.method import Method
from santafe.methods.core.threads import one_blas_thread
from santafe.model.parameters import checked_horizon
from santafe.model.variants import traits_of
from santafe.processes.isolation import LONGEST_WAIT, Interpreter, called_in
from santafe.processes.parallel import in_parallel, usable_cores
from santafe.processes.tally import Tally
from santafe.protocol.fitted import Prediction
from santafe.report import forecast_output as output
from santafe.series import Array
from santafe.storage import write_text

_USUAL_LEVEL = 95.0
_WORTH_THREADS = 3000  # Values.


def main(arguments: Namespace) -> None:
    with reserved_stdout() as stdout:
        _forecast(arguments, stdout)


def _forecast(arguments: Namespace, stdout: TextIO) -> None:
    horizon, plot = checked_horizon(arguments.horizon), arguments.plot
    require_new(arguments.output, plot)
    require(not plot or plot.suffix in (".png", ".pdf"), f"End the name {plot} in .png or .pdf.")
    require(not plot or plot != arguments.output, "Give --output and --plot different names.")
    settings = Settings(config_path(arguments.configfile))
    name = arguments.method or "auto"
    method = settings.method_or_class(name)
    require(
        method.traits.takes_inputs or not arguments.inputs,
        f"{name} cannot use inputs. Leave out --inputs, or take a --method that can, like auto.",
    )
    options = ReadOptions.of(arguments)
    job = _Job(name, method, horizon, arguments, stdout.isatty() and not arguments.output)
    if options.takes_all:
        require(not plot, "--plot draws one series. Choose it with --id, or leave out --plot.")
        _forecast_each(job, read_every_series(arguments.file, options, arguments.inputs), stdout)
        return

    reading = read_series(arguments.file, options, arguments.inputs)
    notify(f"Read {reading.summary}.", *reading.notices)
    with showing_time(f"Fitting {name}"):
        columns, notices, strategy, distribution = job.run(reading, str(arguments.file))
    notify(*notices)
    job.write(columns, stdout)
    if plot:
        from santafe.report.drawing import draw

        columns |= output.interval_columns(distribution, [_USUAL_LEVEL])
        strategy = strategy if horizon > 1 else "one-step"
        draw(output.as_figure(reading, columns, name, strategy), [plot], settings.lines)


class _Result(NamedTuple):
    columns: output.Columns
    notices: list[str]
    strategy: str
    distribution: Distribution


@dataclass(frozen=True)
class _Job:
    name: str
    method: Method
    horizon: int
    arguments: Namespace
    on_terminal: bool

    def run(self, reading: Reading, place: str) -> _Result:
        arguments, horizon = self.arguments, self.horizon
        require(
            reading.timeline or not arguments.timestamps,
            f"{place} has no times. Name their column with --time, or leave out --timestamps.",
        )
        levels = arguments.level or ([_USUAL_LEVEL] if self.on_terminal else [])
        recipe = self.method.recipe
        work = partial(_fit_and_continue, self.name, self.method, reading, horizon)
        try:
            if recipe.python or recipe.threads or recipe.time_limit:
                where = Interpreter(recipe.python, recipe.threads or 1)
                made = called_in(where, work, recipe.time_limit or LONGEST_WAIT)
            else:
                made = work()
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        except Exception as error:  # It may be a user's own class.
            raise InputError(
                f"{self.name} failed on {place} ({type(error).__name__}: {error}) "
                "Try another --method."
            ) from None

        prediction, notices, strategy = made
        if self.method.first_learned(len(reading.series)):
            last = f"the last {self.method.max_train:,} values"
            notices.insert(0, f"{self.name} learns from {last} only.")
        columns: output.Columns = {"step": range(1, horizon + 1)}
        (mean,), (sd,) = prediction.forecast
        columns |= {"mean": mean.tolist(), "sd": sd.tolist()}
        intervals = output.interval_columns(prediction.distribution, levels) if levels else {}
        if reading.timeline and (arguments.timestamps or self.on_terminal):
            columns |= output.time_column(reading.timeline, horizon)
        if not arguments.level:
            intervals.pop("median", None)
        return _Result(columns | intervals, notices, strategy, prediction.distribution)

    def write(self, columns: output.Columns, stdout: TextIO) -> None:
        if self.arguments.output:
            write_text(self.arguments.output, output.as_csv(columns))
        else:
            stdout.write((output.as_table if self.on_terminal else output.as_csv)(columns))


def _fit_and_continue(
    name: str, method: Method, reading: Reading, horizon: int
) -> tuple[Prediction, list[str], str]:
    """The forecast, what a user should know of it, and its strategy."""
    inputs = range(1, len(reading.input_names) + 1)
    with chdir(Path.cwd()):  # A user's class may change the folder.
        with nullcontext() if method.recipe.threads else _threads_for(reading.series):
            model = method.fitted_to_all(reading.values, inputs, reading.seasons, horizon)
        prediction = model.protocol_.continuation(horizon)
    notices = [*notices_on(name, model), *filter(None, [prediction.divergence()])]
    return prediction, notices, traits_of(model).strategy


def _forecast_each(job: _Job, readings: Readings, stdout: TextIO) -> None:
    """A series that fails stops no other, but the command then ends with an error."""
    notify(f"Read {readings.summary}.", *readings.notices)
    works = [partial(_attempt, job, label, reading) for label, reading in readings.by_id.items()]
    workers = _workers(job)
    by_id, notices, failures, tally = {}, {}, [], Tally(len(works))
    with (
        one_blas_thread() if workers > 1 else nullcontext(),
        showing_time(f"Fitting {job.name} to each series", tally),
    ):
        for label, made in zip(readings.by_id, in_parallel(works, workers), strict=True):
            tally.done += 1
            if isinstance(made, str):
                failures.append(made)
            else:
                by_id[label], notices[label] = made
    notify(*summarised(notices), *failures)
    if by_id:
        job.write(output.stacked(by_id), stdout)
    require(not failures, f"{len(failures):,} of {len(readings.by_id):,} series have no forecast.")


def _attempt(job: _Job, label: str, reading: Reading) -> tuple[output.Columns, list[str]] | str:
    """One series' columns and notices, or why it has none."""
    try:
        return job.run(reading, f"{job.arguments.file}, series {label!r}")[:2]
    except InputError as error:
        return str(error)


def _workers(job: _Job) -> int:
    """Each would load a pretrained model anew, so that gets one unless more are asked for."""
    asked = job.arguments.cores or ("1" if job.method.traits.pretrained else "all")
    cores = usable_cores() if asked == "all" else int(asked)
    return max(cores // (job.method.recipe.threads or 1), 1)


def _threads_for(series: Array) -> AbstractContextManager[None]:
    return one_blas_thread() if len(series) < _WORTH_THREADS else nullcontext()
