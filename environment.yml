# micromamba create --file environment.yml && micromamba activate santafe-bench
# This works under micromamba. Conda itself is untried.
name: santafe-bench
channels: [conda-forge]
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --constraint requirements.lock
      - --editable .
