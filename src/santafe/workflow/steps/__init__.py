"""The steps of the workflow. Each is a command: python -m santafe.steps STEP --help."""
