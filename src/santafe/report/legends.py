"""What a method is called in a figure."""

FORECAST = "the forecast"  # Stands for the line that a figure is about. No method has this name.


def labelled(method: str, kind: str) -> str:
    """Its name and, if that is known, what kind of forecast it makes."""
    return method if kind in ("", "not stated") else f"{method} ({kind})"
