"""What each method of a run is, in words."""

from dataclasses import dataclass, field

from santafe.report.words import citations, read


@dataclass(frozen=True)
class Entry:
    """A config's method, as the report needs to know it."""

    name: str
    labels: list[str]  # On the boards. A sweep has several.
    built_in: str = ""  # The built-in method that it is, or is like.
    path: str = ""  # Of its class or regressor. Empty for forecasts from a file.
    is_users: bool = False
    note: str = ""
    members: list[str] = field(default_factory=list)  # The built-in methods within it.


@dataclass(frozen=True)
class Description:
    entry: Entry
    title: str
    credit: str  # Authors and year.
    text: str
    cites: list[str]

    @property
    def anchor(self) -> str:
        return f"method-{self.entry.name}"


def described(entry: Entry) -> Description:
    words = read("methods").get(entry.built_in) or _of_class(entry.path)
    if not words:
        text = "Its forecasts were made elsewhere, and read from a file."
        if entry.path:
            text = f"It is {entry.path}, run under the same rules as the others."
        return Description(entry, "Added in this run's config", "", f"{text} {entry.note}", [])
    cites, text = words.get("cites", []), words["text"]
    credit = "; ".join(citations.short(key) for key in cites if key != citations.SOFTWARE)
    if words.get("ours"):
        credit = f"Ours, after {credit}" if credit else "Ours"
    if entry.is_users:
        text += f" This run's config gives it settings of its own. {entry.note}"
    within = [
        key for name in entry.members for key in read("methods").get(name, {}).get("cites", [])
    ]
    return Description(entry, words["name"], credit, text.strip(), [*cites, *within])


def _of_class(path: str) -> dict | None:
    package, _, name = path.rpartition(".")
    alike = (words for words in read("methods").values() if words.get("class") == name)
    return next(alike, None) if package.startswith("santafe.") else None
