"""`santafe run`: start Snakemake on the built-in workflow, from any folder."""

import os
import sys
from argparse import Namespace
from importlib import import_module
from pathlib import Path

from santafe.cli.common import config_path
from santafe.errors import InputError
from santafe.paths import ROOT
from santafe.workflow.hooks import CONFIG_VARIABLE, READ_ALREADY_VARIABLE, RETRY_VARIABLE


def main(arguments: Namespace) -> None:
    require_unix("run")
    config = config_path(arguments.configfile)
    launch(config, arguments.directory, arguments.snakemake_flags, arguments.retry_failed)


def require_unix(command: str) -> None:
    try:
        for module in ("resource", "fcntl"):
            import_module(module)
    except ImportError:
        raise InputError(
            f"{command} needs Linux or macOS: this Python has no module {module}. On Windows, run "
            "it in WSL. `santafe forecast` works without that."
        ) from None


def launch(
    config: Path | None,
    directory: Path,
    flags: list[str],
    retry: bool = False,
    read_already: bool = False,
) -> None:
    """Replace this process with Snakemake, which then gets the signals and sets the exit code."""
    if "--profile" in flags[:-1] and flags[at := flags.index("--profile") + 1] == "slurm":
        flags[at] = str(ROOT / "profiles" / "slurm")
    directory.mkdir(parents=True, exist_ok=True)
    os.chdir(directory)
    # Not by --configfile: Snakemake would parse the file first, with worse messages.
    os.environ[CONFIG_VARIABLE] = str(config or "")
    os.environ[RETRY_VARIABLE] = "1" if retry else ""
    os.environ[READ_ALREADY_VARIABLE] = "1" if read_already else ""
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
    if not any(flag.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for flag in flags):
        command += ["--cores", "all"]
    if not any(flag.startswith("--workflow-profile") for flag in flags):
        command += ["--workflow-profile", str(ROOT / "profiles" / "default")]
    # The user's flags come first, so that a target among them is not taken for a value of ours.
    os.execv(sys.executable, [*command[:4], *flags, *command[4:]])
