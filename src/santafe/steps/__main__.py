import sys

from santafe.steps import warm

if __name__ == "__main__":
    code = warm.delegate(sys.argv[1:])
    if code is None:
        from santafe.steps.command import main

        code = main(sys.argv[1:])
    sys.exit(code)
