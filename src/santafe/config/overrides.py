"""What `--config` changes in a config."""

from collections.abc import Mapping
from typing import Any

from santafe.config.model import Config, by_name
from santafe.config.yaml_file import scalar

# An entry with one of these keys stands by itself. Any other changes the built-in of its name.
_SOURCES = {"methods": {"class", "regressor", "forecast", "like"}, "tasks": {"dataset", "like"}}


def overridden(
    content: Mapping[str, Any], overrides: Mapping[str, Any], built_in: Config
) -> dict[str, Any]:
    """The content with the overrides merged in, key by key at every depth.

    Anything but a mapping with entries replaces what stood there, so a list of names, or `{}`,
    is the way to leave tasks or studies out.
    """
    merged = dict(content)
    for key, value in overrides.items():
        if not (value and isinstance(value, Mapping)):
            merged[key] = value
            continue
        entries = by_name(content.get(key))
        if key in _SOURCES and isinstance(entries, dict):
            entries = entries | {
                name: {"like": name}
                for name, change in value.items()
                if name in getattr(built_in, key)
                and not entries.get(name)
                and isinstance(change, Mapping)
                and _SOURCES[key].isdisjoint(change)
            }
        merged[key] = _merged(entries, _typed(value))
    return merged


def _merged(base: Any, change: Any) -> Any:
    if not (change and isinstance(base, Mapping) and isinstance(change, Mapping)):
        return change
    return {**base, **{key: _merged(base.get(key), value) for key, value in change.items()}}


def _typed(value: Any) -> Any:
    """Snakemake leaves every nested value as text."""
    if isinstance(value, Mapping):
        return {key: _typed(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [_typed(inner) for inner in value]
    return scalar(value) if isinstance(value, str) else value
