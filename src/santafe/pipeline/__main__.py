"""Run one job: python -m santafe.pipeline PLAN RULE NAME."""

import os
import sys

from santafe.pipeline import warm

if __name__ == "__main__":
    if address := os.environ.get(warm.ADDRESS_VARIABLE):
        sys.exit(warm.request(address, sys.argv[1:]))

    from santafe.pipeline.runner import run_job

    sys.exit(run_job(*sys.argv[1:]))
