"""Join the sections, style and scripts into one page that needs no other file."""

import base64
from importlib import import_module
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from santafe.report import boards, sections
from santafe.report.content import ROWS_SHOWN, Results
from santafe.specs import Row
from santafe.tables import columns_of, readable

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = "common.js", "tables.js", "boards.js", "explorer.js", "page.js"


def render(results: Results) -> str:
    environment = _environment()
    shown = []
    for name in sections.SECTIONS:
        if section := import_module(f"{sections.__name__}.{name}").section(results):
            template = environment.get_template(f"{name}.html")
            body = template.render(results._asdict() | section.values)
            shown.append((name, section, Markup(body)))
    return environment.get_template("report.html").render(
        sections=shown,
        # Our own files, so they need no escaping.
        style=Markup((_PAGE / "report.css").read_text(encoding="utf-8")),
        script=Markup("\n".join((_PAGE / name).read_text(encoding="utf-8") for name in _SCRIPTS)),
    )


def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader([_PAGE, *sections.__path__]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters |= {
        "readable": readable,
        "embedded": lambda path: base64.b64encode(path.read_bytes()).decode(),
        "columns": _filled_columns,
        "outcome": boards.outcome,
        "directions": boards.directions,
        "scores": boards.scores,
    }
    environment.globals["rows_shown"] = ROWS_SHOWN
    environment.globals["show"] = environment.get_template("parts.html").module
    return environment


def _filled_columns(rows: list[Row]) -> list[str]:
    return [column for column in columns_of(rows) if any(readable(row.get(column)) for row in rows)]
