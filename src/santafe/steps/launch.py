"""Hand a step to the warm process or, if there is none, become `python -m santafe.steps`.

A run starts this over a thousand times. So it is run as a file, without Python's search for
installed packages, and imports next to nothing.
"""

import os
import socket
import sys

COMMAND = [sys.executable, "-I", "-S", __file__]
SERVER_VARIABLE = "_SANTAFE_WARM_SERVER"  # Holds the session that it serves, and its socket.


def _delegate(arguments: list[str]) -> int | None:
    """The step's exit code, or None if there is no warm process.

    A cluster job inherits the variable but runs in another session, and must stay in it.
    """
    session, _, address = os.environ.get(SERVER_VARIABLE, "").partition(" ")
    if not session or session != str(os.getsid(0)):
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(address)
        except OSError:
            return None
        request = os.fsencode("\0".join(arguments))
        connection.sendall(b"%d\n%s" % (len(request), request))
        return 0 if connection.recv(1) == b"0" else 1


if __name__ == "__main__":
    if (code := _delegate(sys.argv[1:])) is not None:
        os._exit(code)  # It has nothing to tidy up.
    os.execv(sys.executable, [sys.executable, "-P", "-m", "santafe.steps", *sys.argv[1:]])
