"""Run one step of the workflow: python -m santafe.steps STEP --help."""

import sys

from santafe.workflow.runner.command import main
from santafe.workflow.runner.orphans import end_with_run

if __name__ == "__main__":
    end_with_run()
    sys.exit(main(sys.argv[1:]))
