# conda env create --file environment.yml && conda activate santafe-bench
name: santafe-bench
channels: [conda-forge]
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --constraint requirements.lock
      - --editable .
