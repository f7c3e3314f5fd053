import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext

from santafe.cli import forecast_output as output
from santafe.cli.common import config_path, notify, require_new
from santafe.cli.waiting import showing_time
from santafe.config.methods import Method
from santafe.config.settings import Settings
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import Reading, read_series
from santafe.data.reader.wording import counted
from santafe.errors import InputError, require
from santafe.methods.core.bridging import bridgeable_gaps, since_last_break
from santafe.methods.core.fitting import fit_together
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.parameters import checked_horizon
from santafe.methods.core.spikes import find_spike
from santafe.methods.core.threads import one_blas_thread
from santafe.methods.core.tuned import cap_of
from santafe.methods.core.variants import traits_of
from santafe.series import Array, as_inputs
from santafe.storage import write_text

_SETTLED = 64  # Values after a gap that fill most methods' windows.
_USUAL_LEVEL = 95.0
_WORTH_THREADS = 3000  # Values.


def main(arguments: Namespace) -> None:
    horizon, plot = checked_horizon(arguments.horizon), arguments.plot
    require_new(arguments.output, plot)
    require(not plot or plot.suffix in (".png", ".pdf"), f"End the name {plot} in .png or .pdf.")
    require(not plot or plot != arguments.output, "Give --output and --plot different names.")
    settings = Settings(config_path(arguments.configfile))
    name = arguments.method or ("ar" if arguments.inputs else "auto")
    method = settings.method(name)
    require(
        method.traits.takes_inputs or not arguments.inputs,
        f"{name} cannot use inputs. Leave out --inputs, or choose a --method that can, such as ar.",
    )
    reading = read_series(arguments.file, ReadOptions.of(arguments), arguments.inputs)
    notify(f"Read {reading.summary}.", *reading.notices)
    require(
        reading.timeline or not arguments.timestamps,
        f"{arguments.file} has no times. Name their column with --time, or leave out --timestamps.",
    )
    on_terminal = sys.stdout.isatty() and not arguments.output
    levels = arguments.level or ([_USUAL_LEVEL] if on_terminal else [])
    try:
        with showing_time(f"Fitting {name}"), _threads_for(reading.series):
            model = _fitted(name, method, reading, horizon)
        forecast = model.forecast(horizon)
        intervals = output.interval_columns(model, horizon, levels) if levels else {}
    except InputError as error:
        raise InputError(f"{arguments.file}: {error}") from None
    except Exception as error:  # It may be a user's own class.
        raise InputError(
            f"{name} failed on {arguments.file} ({type(error).__name__}: {error}) "
            "Try another --method."
        ) from None
    _report(name, model)

    columns: output.Columns = {"step": range(1, horizon + 1)}
    columns |= {"mean": forecast.mean.tolist(), "sd": forecast.sd.tolist()}
    if reading.timeline and (arguments.timestamps or on_terminal):
        columns |= output.time_column(reading.timeline, horizon)
    if not arguments.level:
        intervals.pop("median", None)
    columns |= intervals
    if arguments.output:
        write_text(arguments.output, output.as_csv(columns))
    else:
        print(
            output.as_table(columns, forecast.sd) if on_terminal else output.as_csv(columns), end=""
        )
    if plot:
        from santafe.report.drawing import draw

        strategy = traits_of(model).strategy if horizon > 1 else "one-step"
        draw(output.as_figure(reading, forecast, name, strategy), [plot], settings.lines)


def _threads_for(series: Array) -> AbstractContextManager[None]:
    return one_blas_thread() if len(series) < _WORTH_THREADS else nullcontext()


def _fitted(name: str, method: Method, reading: Reading, horizon: int) -> Forecaster:
    learned = slice(-(method.max_train or len(reading.series)), None)
    series = reading.series[learned]
    inputs = as_inputs(reading.inputs[learned], len(series)) if reading.input_names else None
    if len(series) < len(reading.series):
        notify(f"{name} learns from the last {len(series):,} values only.")
    model = method.recipe.build()
    fit_together([model], series, horizon, inputs, reading.seasons)
    return model


def _report(name: str, model: Forecaster) -> None:
    """Say what the forecast rests on."""
    series = model.series_
    if (spike := find_spike(series)) is not None:
        notify(_on_spike(name, series, spike, traits_of(model).ignores_spikes))
    if gaps := bridgeable_gaps(series, model.min_history):
        missing = counted(sum(gap.stop - gap.start for gap in gaps), "missing value")
        notify(
            f"{name} bridged {missing} with its own forecasts, and its error bars "
            "allow for that. It learned from none of them."
        )
    if (known := len(since_last_break(series, model.min_history))) < min(len(series), _SETTLED):
        notify(
            f"Only {known} values follow the last gap that cannot be bridged, and the forecast "
            "starts from them alone. A model with a longer window cannot be used in full."
        )
    if cap := cap_of(model):
        notify(f"{name} learns from {cap:,} of the values only. A larger `budget` allows more.")
    if chosen := model.describe():
        notify(f"{name} chose: {chosen}.")


def _on_spike(name: str, series: Array, position: int, is_ignored: bool) -> str:
    following = len(series) - 1 - position
    place = f"{counted(following, 'step')} before the end" if following else "at the very end"
    text = f"The value {series[position]:g}, {place}, is a lone spike, far from all the rest."
    if not is_ignored:
        return f"{text} {name} takes it as it stands. If it is an error, empty its cell."
    text += f" {name} treats it as missing."
    return text if following else f"{text} If it starts a real change, this forecast misses that."
