# Needs only Python 3.11 or newer. `make PYTHON=python3.12` chooses one.
PYTHON ?= python3
CORES ?= 8
INSTALL = -m pip install --quiet --constraint requirements.lock
PROJECT = pyproject.toml requirements.lock
PLATFORMS = x86_64-manylinux_2_28 aarch64-manylinux_2_28 x86_64-apple-darwin aarch64-apple-darwin

.PHONY: all quick chaos large-budget rivals lint bench bench-pretrained
.PHONY: check test test-lowest test-rivals test-statsforecast
.PHONY: reference reference-chaos reference-large-budget reference-rivals schema words lock check-lock

all: .venv/installed
	.venv/bin/snakemake --cores $(CORES)

quick: .venv/installed
	.venv/bin/snakemake --cores $(CORES) --configfile config/quick.yaml

chaos: .venv/installed
	.venv/bin/snakemake --cores $(CORES) --configfile config/chaos.yaml

large-budget: .venv/installed
	.venv/bin/snakemake --cores $(CORES) --configfile config/large-budget.yaml

# One pretrained model at a time, and no more jobs than cores: that keeps it under 4 GB on two.
rivals: CORES = all
rivals: .venv-rivals/installed
	.venv-rivals/bin/snakemake --cores $(CORES) --resources pretrained=1 --configfile config/rivals.yaml

check: lint
	.venv/bin/pytest --numprocesses auto --maxprocesses 4 --dist loadfile -m 'not slow'

test: .venv/installed-test
	.venv/bin/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# The tests with the oldest release of each dependency that pyproject.toml allows. It needs uv.
test-lowest:
	uv venv --quiet --allow-existing --python $(PYTHON) .venv-lowest
	uv pip install --quiet --python .venv-lowest --resolution lowest-direct --editable '.[parquet]'
	uv pip install --quiet --python .venv-lowest --editable '.[test]' pip
	.venv-lowest/bin/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# The adapters to all three libraries, and the two large pretrained models.
test-rivals: .venv-rivals/installed test-statsforecast
	.venv-rivals/bin/python $(INSTALL) --editable '.[rivals,test]'
	SANTAFE_TEST_LARGE_MODELS=1 .venv-rivals/bin/pytest tests/methods/test_libraries.py \
		tests/methods/test_pretrained.py tests/workflow/test_entrants.py tests/test_examples.py

# The newest statsforecast clashes with the lock file, so it tests a method's own `python`.
test-statsforecast: .venv/installed-test
	$(PYTHON) -m venv .venv-statsforecast
	.venv-statsforecast/bin/python -m pip install --quiet --editable . 'statsforecast>=2.1'
	.venv/bin/pytest tests/test_examples.py -k statsforecast

lint: .venv/installed-test
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

bench: .venv-bench/installed
	.venv-bench/bin/python benchmarks/kernels.py
	.venv-bench/bin/python benchmarks/characterisation.py

bench-pretrained: .venv-rivals/installed
	.venv-rivals/bin/python benchmarks/pretrained.py

# After a full run: make it the reference, and put its figures into the docs.
reference: .venv/installed
	.venv/bin/python scripts/update_reference.py
	.venv/bin/python scripts/update_docs.py

# The same after `make chaos`.
reference-chaos: .venv/installed
	.venv/bin/python scripts/update_reference.py --chaos
	.venv/bin/python scripts/update_docs.py

# The same after `make large-budget`.
reference-large-budget: .venv/installed
	.venv/bin/python scripts/update_reference.py --large-budget
	.venv/bin/python scripts/update_docs.py

# The same after `make rivals`.
reference-rivals: .venv/installed
	.venv/bin/python scripts/update_reference.py --rivals
	.venv/bin/python scripts/update_docs.py

schema: .venv/installed
	.venv/bin/python -c 'import json, santafe.config.model as m; \
		print(json.dumps(m.Config.model_json_schema(), indent=1))' > config/schema.json

words: .venv/installed
	.venv/bin/python scripts/update_words.py

lock:
	uv pip compile pyproject.toml --extra test --extra slurm --extra rivals --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate --quiet --output-file requirements.lock

# Whether the lock installs on each platform without a compiler. Two pure packages have no wheel.
check-lock:
	for platform in $(PLATFORMS); do for python in 3.11 3.12 3.13; do \
		MACOSX_DEPLOYMENT_TARGET=14 uv pip compile pyproject.toml --constraint requirements.lock \
			--python-platform $$platform --python-version $$python --quiet \
			--only-binary :all: --no-binary connection-pool --no-binary stopit > /dev/null || exit; \
	done; done

.venv/installed: $(PROJECT)
	$(PYTHON) -m venv .venv
	.venv/bin/python $(INSTALL) --editable .
	touch $@

.venv/installed-test: .venv/installed
	.venv/bin/python $(INSTALL) --editable '.[test]'
	touch $@

# With it, `make test` also runs the smallest real pretrained model.
.venv/installed-pretrained: .venv/installed
	.venv/bin/python $(INSTALL) --editable '.[pretrained]'
	touch $@

.venv-rivals/installed: $(PROJECT)
	$(PYTHON) -m venv .venv-rivals
	.venv-rivals/bin/python $(INSTALL) --editable '.[rivals]'
	touch $@

.venv-bench/installed: $(PROJECT)
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python $(INSTALL) --editable '.[bench]'
	touch $@
