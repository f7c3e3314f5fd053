"""What each data set of a run measures, and where it comes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from santafe.report.words import read


@dataclass(frozen=True)
class About:
    """Nothing is known of a user's own file."""

    text: str = ""
    cites: list[str] = field(default_factory=list)
    links: dict[str, str] = field(default_factory=dict)  # By what they lead to.


def about_built_in(name: str, addresses: Mapping[str, str]) -> About:
    """`addresses` are those of its files, if it has any."""
    words = read("data").get(name, {})
    links = {link.split("/")[2]: link} if (link := words.get("link")) else dict(addresses)
    return About(words.get("text", ""), words.get("cites", []), links)
