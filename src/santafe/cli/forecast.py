from argparse import Namespace

import numpy as np

from santafe.cli.common import config_path, notify, require_new
from santafe.config.settings import Settings
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import Reading, read_series
from santafe.errors import InputError, require
from santafe.exhibits import TRUTH, Figure, Mark, Panel
from santafe.methods.core.parameters import checked_horizon
from santafe.methods.core.protocol import Forecast
from santafe.methods.core.tuned import cap_of
from santafe.methods.core.variants import traits_of
from santafe.series import segments
from santafe.storage import write_text

_SETTLED = 64  # Values after a gap that fill most methods' windows.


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
    notify(*reading.notices)
    learned = slice(-(method.max_train or len(reading.series)), None)
    series = reading.series[learned]
    inputs = reading.inputs[learned] if arguments.inputs else None
    if len(series) < len(reading.series):
        notify(f"{name} learns from the last {len(series):,} values only.")
    if (since_gap := len(segments(series)[-1])) < min(len(series), _SETTLED):
        notify(
            f"Only {since_gap} values follow the last gap, and the forecast starts from them alone."
        )
    try:
        model = method.recipe.build().fit(series, horizon, inputs)
        forecast = model.forecast(horizon)
    except InputError as error:
        raise InputError(f"{arguments.file}: {error}") from None
    except Exception as error:  # It may be a user's own class.
        raise InputError(
            f"{name} failed on {arguments.file} ({type(error).__name__}: {error}) "
            "Try another --method."
        ) from None
    if cap := cap_of(model):
        notify(f"{name} learns from {cap:,} of the values only. A larger `budget` allows more.")
    if chosen := model.describe():
        notify(f"{name} chose: {chosen}.")

    rows = enumerate(zip(forecast.mean.tolist(), forecast.sd.tolist(), strict=True), 1)
    text = "step,mean,sd\n" + "".join(f"{step},{mean!r},{sd!r}\n" for step, (mean, sd) in rows)
    if arguments.output:
        write_text(arguments.output, text)
    else:
        print(text, end="")
    if plot:
        from santafe.report.drawing import draw

        strategy = traits_of(model).strategy if horizon > 1 else "one-step"
        draw(_figure(reading, forecast, name, strategy), [plot], settings.lines)


def _figure(reading: Reading, forecast: Forecast, method: str, strategy: str) -> Figure:
    from santafe.evaluation.metrics import Z95

    past = reading.series[-max(100, 3 * len(forecast.mean)) :]
    steps = np.arange(-len(past), len(forecast.mean)) + 1
    marks = [
        Mark("line", steps[: len(past)], past, "observed", like=TRUTH),
        Mark("line", steps[len(past) :], forecast.mean, method, Z95 * forecast.sd, method),
    ]
    title = f"{method} ({strategy}), with 95% bands"
    panel = Panel(title, "steps from the last value", reading.column or "value", marks)
    return Figure("forecast", "", [panel])
