"""A child in a fresh interpreter, which may be that of another environment."""

import os
import subprocess
from multiprocessing.connection import Connection

from santafe.paths import PACKAGE

# It imports this very santafe, whichever is installed there, but none of our other libraries.
_PROGRAM = """
import sys
if sys.version_info < (3, 11):
    sys.exit("santafe needs Python 3.11 or newer.")
if not sys.path[0]:
    del sys.path[0]
from importlib import util
from multiprocessing.connection import Connection
spec = util.spec_from_file_location("santafe", sys.argv[1])
sys.modules["santafe"] = util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["santafe"])
from santafe.processes.isolation import serve
serve(Connection(int(sys.argv[2])))
"""


class Guest(subprocess.Popen[bytes]):
    """It answers to the same calls as a process of `multiprocessing`."""

    def __init__(self, python: str, threads: int, connection: Connection) -> None:
        super().__init__(
            [python, "-c", _PROGRAM, PACKAGE / "__init__.py", str(connection.fileno())],
            stdin=subprocess.DEVNULL,
            pass_fds=[connection.fileno()],
            env=os.environ | thread_variables(threads),
        )

    @property
    def exitcode(self) -> int | None:
        return self.poll()

    def is_alive(self) -> bool:
        return self.poll() is None

    def join(self) -> None:
        self.wait()


def thread_variables(threads: int) -> dict[str, str]:
    """As Snakemake sets them. Libraries read them once, so they need a fresh process."""
    libraries = "OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR"
    return {f"{name}_NUM_THREADS": str(threads) for name in libraries}
