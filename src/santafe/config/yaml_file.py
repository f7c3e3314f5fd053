"""YAML as people write it, read strictly, with errors that point at a line."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from santafe.data.reader.cells import decode
from santafe.data.reader.files import read_bytes
from santafe.errors import InputError, require

MAX_BYTES = 2_000_000
MAX_DEPTH = 20
MAX_VALUES = 500_000
_LEADING_ZERO = re.compile(r"[-+]?0[0-9_]+$")
# Without quotes, YAML 1.1 reads the range 4:13 as a number in base 60, and 16: as a key.
_BARE_RANGE = re.compile(r"((?:^|[{,]) *lines: +)(\d*:\d*)(?=[\s,}]|$)", re.MULTILINE)


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """YAML 1.1 reads 1e-3 as text, 0100 as 64, 2024-01-01 as a date, and `no` as false."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [
            (tag, pattern)
            for tag, pattern in resolvers
            if not tag.endswith("timestamp") and not (tag.endswith("bool") and first in "yYnNoO")
        ]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


def _whole_number(loader: Any, node: yaml.Node) -> int:
    if _LEADING_ZERO.match(node.value):
        return int(node.value.replace("_", ""))
    return loader.construct_yaml_int(node)


_Loader.add_constructor("tag:yaml.org,2002:int", _whole_number)
_Loader.add_implicit_resolver("tag:yaml.org,2002:int", _LEADING_ZERO, "-+0")
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), "-+.0123456789"
)


def scalar(text: str) -> Any:
    """The number, truth value or null that a file would make of this text; else the text."""
    loader = _Loader("")
    tag = loader.resolve(yaml.ScalarNode, text, (True, False))
    if tag.endswith(("int", "float", "bool", "null")):
        return loader.construct_object(yaml.ScalarNode(tag, text))
    return text


class YamlFile:
    """The file at `path`. Given `content`, nothing is read, and `path` only names it in errors."""

    def __init__(self, path: Path, content: bytes | None = None) -> None:
        self.path = path
        content = read_bytes(path) if content is None else content
        require(len(content) <= MAX_BYTES, f"{path} is over the limit of 2 MB for a config.")
        text = _BARE_RANGE.sub(r'\1"\2"', decode(content))
        try:
            self._check_size(text)
            self._root = yaml.compose(text, _Loader)
            self._check_keys(self._root, set())
            self.content = yaml.load(text, _Loader) or {}
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise InputError(
                f"{path}, line {line}: {error.problem}. Check its indents, colons and brackets."
            ) from None
        except InputError:
            raise
        except (yaml.YAMLError, ValueError) as error:
            raise InputError(f"{path} is not YAML text: {str(error).splitlines()[0]}.") from None
        require(isinstance(self.content, dict), f"{path} must hold `key: value` lines at its top.")

    def error(self, keys: Sequence[Any], message: str) -> InputError:
        """An error at the entry that the keys lead to, or as near to it as the file goes."""
        node, line = self._root, ""
        for key in keys:
            pairs = node.value if isinstance(node, yaml.MappingNode) else []
            for name, value in pairs:
                if name.value == str(key):
                    node, line = value, f", line {name.start_mark.line + 1}"
        return InputError(f"{self.path}{line}: {'.'.join(map(str, keys))}: {message}")

    def _check_size(self, text: str) -> None:
        """Count on the stream of events, before nesting or aliases can blow anything up."""
        opened: list[tuple[str | None, int]] = []
        sizes: dict[str | None, float] = {}
        total: Any = 0
        for event in yaml.parse(text, _Loader):
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append((event.anchor, total))
                sizes[event.anchor] = float("inf")  # Until it closes: it must not hold itself.
            elif isinstance(event, yaml.CollectionEndEvent):
                anchor, before = opened.pop()
                sizes[anchor] = total - before
            total += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
            require(
                len(opened) <= MAX_DEPTH and total <= MAX_VALUES,
                f"{self.path}, line {getattr(event.start_mark, 'line', 0) + 1}: "
                f"over the limit of {MAX_DEPTH} "
                f"levels of nesting or {MAX_VALUES:,} values, aliases included. Simplify it.",
            )

    def _check_keys(self, node: Any, visited: set[int]) -> None:
        if not isinstance(node, yaml.CollectionNode) or id(node) in visited:
            return
        visited.add(id(node))
        lines: dict[str, int] = {}
        for item in node.value:
            if isinstance(node, yaml.MappingNode):
                key, item = item
                name, line = str(key.value), key.start_mark.line + 1
                require(
                    name not in lines,
                    f"{self.path}, line {line}: the key {name!r} already stands on line "
                    f"{lines.get(name)}. Remove or rename one.",
                )
                lines[name] = line
            self._check_keys(item, visited)
