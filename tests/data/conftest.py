import pytest

from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, ReadOptions(**options))

    return read
