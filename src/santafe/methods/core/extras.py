"""Built-in methods whose libraries the default install leaves out."""

from importlib.util import find_spec
from typing import ClassVar

from santafe.errors import require


class NeedsExtra:
    """Such a class imports its libraries late, so that it can be named and listed without them."""

    extra: ClassVar[str]  # As pyproject.toml names it.
    libraries: ClassVar[tuple[str, ...]]  # By the names under which they are imported.

    @classmethod
    def require_libraries(cls) -> None:
        missing = [name for name in cls.libraries if not find_spec(name)]
        require(
            not missing,
            f"{cls.__name__} needs {' and '.join(missing)}, from the extra `{cls.extra}` of "
            f"santafe-bench. In the project's folder, run: pip install '.[{cls.extra}]'",
        )
