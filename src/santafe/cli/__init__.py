"""The `santafe` command. Each subcommand has a module, which loads only when it is called."""

import argparse
import math
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from santafe import __version__
from santafe.errors import InputError


def main(argv: Sequence[str] | None = None) -> None:
    parser = _parser()
    arguments, arguments_left = parser.parse_known_args(_with_codes_attached(argv))
    if arguments.command == "run":
        arguments.snakemake_flags = arguments_left
    elif arguments_left:
        parser.error(f"unrecognized arguments: {' '.join(arguments_left)}")
    try:
        import_module(f"santafe.cli.{arguments.command}").main(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        sys.exit(f"santafe: {error.filename or 'a file'}: {error.strerror or error}.")
    except (InputError, ArithmeticError) as error:
        sys.exit(f"santafe: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="santafe",
        description="The Santa Fe time series competition, rerun, for its data or for yours.",
        epilog="Start with: santafe forecast my.csv --horizon 20",
    )
    parser.add_argument("--version", action="version", version=f"santafe {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, text: str, more: str = "", config: bool = True, aliases: Sequence[str] = ()
    ) -> argparse.ArgumentParser:
        description = f"{text[0].upper()}{text[1:]}. {more}"
        added = commands.add_parser(
            name, aliases=aliases, help=text, description=description, allow_abbrev=False
        )
        added.set_defaults(command=name)
        if config:
            about = "your config, or quick, chaos, large-budget or rivals"
            added.add_argument("--configfile", type=Path, metavar="F", help=about)
        return added

    forecast = command(
        "forecast",
        "forecast a series, with prediction intervals",
        "Prints a table on a terminal, and else CSV: step,mean,sd.",
    )
    _add_series(forecast)
    _add_horizon_and_inputs(forecast)
    forecast.add_argument(
        "--method",
        metavar="NAME",
        help="a name, or a class's import path. Default: auto",
    )
    forecast.add_argument("--timestamps", action="store_true", help="add a time column")
    forecast.add_argument(
        "--level",
        type=_levels,
        metavar="L,L",
        help="add the median and these intervals, in percent",
    )
    forecast.add_argument("--output", type=Path, metavar="CSV", help="write to a new file instead")
    forecast.add_argument("--plot", type=Path, metavar="PNG", help="also draw to a new PNG or PDF")
    forecast.add_argument(
        "--cores", "-c", type=_cores, metavar="N", help="for --id all. Default: all"
    )

    compare = command(
        "compare",
        "backtest the methods on a series, and write a report",
        "The config that it writes can be edited and rerun with `santafe run`.",
        config=False,
    )
    _add_series(compare)
    _add_horizon_and_inputs(compare)
    compare.add_argument(
        "--directory",
        type=Path,
        metavar="D",
        help="for config and results (default: FILE-comparison)",
    )
    compare.add_argument("--cores", "-c", type=_cores, metavar="N", help="default: all")

    analyse = command(
        "analyse",
        "say what kind of system made a series: linear, nonlinear, chaotic or periodic",
        "It has no settings, and says so where it cannot tell.",
        config=False,
        aliases=["analyze"],
    )
    _add_series(analyse)
    analyse.add_argument("--dt", type=_positive, metavar="X", help="the time between two values")
    analyse.add_argument(
        "--json", action="store_true", help="print JSON, in steps or units of --dt"
    )
    analyse.add_argument(
        "--plot", type=Path, metavar="PNG", help="draw the evidence to a new PNG or PDF"
    )

    score = command("score", "score a forecast that was made elsewhere")
    score.add_argument(
        "file", type=Path, metavar="FILE", help="means; or mean,sd; or with origin and step columns"
    )
    score.add_argument("--task", required=True, metavar="NAME")
    score.add_argument("--csv", action="store_true", help="print CSV: metric,horizon,value")
    score.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")

    export = command("export", "write a task's training data and a forecast template")
    export.add_argument("--task", required=True, metavar="NAME")
    export.add_argument("--directory", type=Path, default=Path(), metavar="D", help="default: here")

    run = command("run", "run the benchmark, from any folder", "Other flags go to Snakemake.")
    run.add_argument("--directory", type=Path, default=Path(), metavar="D", help="where to work")
    run.add_argument("--retry-failed", action="store_true", help="try failures and downloads again")

    command("list", "list the data sets, tasks, methods and studies")

    verify = command("verify", "compare results with the reference run", config=False)
    verify.add_argument("--results", type=Path, default=Path("results"), metavar="D")
    verify.add_argument("--reference", type=Path, metavar="D", help="default: the built-in one")
    return parser


def _add_horizon_and_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--horizon", type=int, required=True, metavar="H", help="steps ahead")
    parser.add_argument(
        "--inputs",
        type=_listed,
        action="extend",
        default=[],
        metavar="C,C",
        help="further columns that may help, by name or number",
    )


def _add_series(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="text, xlsx, npy, npz, Parquet, MATLAB or WAV, perhaps zipped; - for standard input",
    )
    unclear = parser.add_argument_group("if the file is ambiguous")
    unclear.add_argument("--column", metavar="C", help="the values, by name or by number from 1")
    unclear.add_argument("--time", metavar="C", help="the time column, or none")
    unclear.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")
    unclear.add_argument(
        "--dates", metavar="HOW", help="day-first, month-first or a strptime format"
    )
    unclear.add_argument(
        "--duplicates",
        choices=["mean", "first", "last"],
        help="which value counts at a repeated time",
    )
    unclear.add_argument(
        "--missing",
        type=_listed,
        action="extend",
        metavar="X,X",
        help="codes that mark a gap; none reads every number as a value",
    )
    unclear.add_argument(
        "--id",
        metavar="ID",
        help="one series of several; none joins them. To forecast or compare: all",
    )
    unclear.add_argument(
        "--lines", metavar="A:B", help="read only these lines of the file, such as 4:73 or 16:"
    )


def _listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]


def _cores(text: str) -> str:
    if text != "all" and not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"give a number from 1, or all, not {text!r}")
    return text


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"give a number above 0, such as 0.01, not {text!r}")


def _levels(text: str) -> list[float]:
    try:
        levels = [float(part.removesuffix("%")) for part in _listed(text)]
    except ValueError:
        levels = []
    if not levels or not all(1 <= level < 100 for level in levels):
        raise argparse.ArgumentTypeError(
            f"give percentages from 1 to under 100, such as 80,95, not {text!r}"
        )
    return levels


def _with_codes_attached(argv: Sequence[str] | None) -> list[str]:
    """Join `--missing -9,-99` into one word, or argparse would take the codes for a flag."""
    words: list[str] = []
    for word in sys.argv[1:] if argv is None else argv:
        if words[-1:] == ["--missing"] and not word.startswith("--"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
