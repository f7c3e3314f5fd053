"""Run one step of the workflow: python -m santafe.steps STEP --help."""

import sys

from santafe.processes.orphans import end_with_run
from santafe.workflow.runner.command import main

if __name__ == "__main__":
    end_with_run()
    sys.exit(main(sys.argv[1:]))
