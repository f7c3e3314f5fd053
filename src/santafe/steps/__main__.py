import sys

from santafe.steps.command import main
from santafe.steps.orphans import end_with_run

if __name__ == "__main__":
    end_with_run()
    sys.exit(main(sys.argv[1:]))
