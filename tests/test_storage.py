import json

import pytest

from santafe import InputError
from santafe.storage import FORMAT_VERSION, atomic, read_json


def test_a_write_that_breaks_off_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "table.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(target) as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("table.csv", "old")]


def test_a_newer_format_is_refused_with_the_fix(tmp_path):
    (path := tmp_path / "manifest.json").write_text(
        json.dumps({"format_version": FORMAT_VERSION + 1})
    )
    with pytest.raises(InputError, match="Upgrade santafe-bench"):
        read_json(path)
