from collections import Counter

from santafe.config.settings import Settings
from santafe.paths import DEFAULT_CONFIG, PACKAGE
from santafe.pipeline.fingerprints import source_files
from santafe.pipeline.planner import Planner
from santafe.studies import STUDIES


def test_tasks_and_studies_share_their_fits():
    jobs = Planner(Settings()).plan()
    fit = next(job.needs[1] for job in jobs if job.name == "laser-contest/fir")
    users = {job.name for job in jobs if fit in job.needs}
    assert users == {
        "laser-contest/fir",
        "laser-rolling/fir",
        "laser-one-step/fir",
        "wan-laser",
        "wan-candidates",
        "weigend-continuation",
    }
    assert Counter(job.rule for job in jobs)["prepare"] == 12


def test_the_default_and_the_quick_config_run_every_study():
    for name in ("config.yaml", "quick.yaml"):
        assert list(Settings(DEFAULT_CONFIG.with_name(name)).studies()) == list(STUDIES)


def test_a_jobs_code_is_what_it_imports_even_late():
    files = {
        str(path.relative_to(PACKAGE)) for path in source_files(["santafe.methods.networks.fir"])
    }
    assert {"kernels/fir.py", "kernels/lanes.py", "series.py"} <= files
    assert not {"kernels/dense.py", "methods/local.py", "report/drawing.py"} & files


def test_a_users_code_is_their_package_and_the_methods_that_it_uses(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "__init__.py").touch()
    (tmp_path / "mine" / "helper.py").touch()
    (tmp_path / "mine" / "model.py").write_text(
        "from . import helper\nfrom santafe.methods import TAR"
    )
    names = {path.name for path in source_files(["mine.model"], str(tmp_path))}
    assert {"model.py", "helper.py", "threshold.py"} <= names and "fir.py" not in names
