import os
import sys

from santafe.steps import warm

if __name__ == "__main__":
    if (code := warm.delegate(sys.argv[1:])) is not None:
        os._exit(code)  # It has nothing to tidy up, and a run has over a thousand like it.

    from santafe.steps.command import main

    sys.exit(main(sys.argv[1:]))
