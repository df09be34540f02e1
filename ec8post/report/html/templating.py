"""The jinja2 environment."""

from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from ec8post.checks.sheet import STATUSES
from ec8post.report.text import notation, numbers


def template_text(name: str) -> str:
    return files("ec8post.templates").joinpath(name).read_text(encoding="utf-8")


def environment() -> Environment:
    jinja = Environment(
        loader=FunctionLoader(template_text),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.filters |= {
        "prose": notation.prose,
        "clause": notation.clause_text,
        "number": numbers.number_text,
        "fixed": numbers.fixed_text,
        "utilisation": numbers.utilisation_text,
        "count": "{:,}".format,
        "css": _css_string,
    }
    jinja.globals |= {
        "badge": lambda *arguments: Markup(notation.badge(*arguments)),
        "gauge": lambda *arguments: Markup(notation.gauge(*arguments)),
        "STATUSES": STATUSES,
    }
    return jinja


@cache
def macros(name: str) -> Any:
    """Those of a template whose records hold HTML. They run for every line of a report, and escape nothing again."""
    return environment().overlay(autoescape=False).get_template(name).module


@lru_cache(maxsize=16)
def _css_string(text: str) -> Markup:
    """A quoted string that can end neither itself nor its style element."""
    return Markup('"' + "".join(c if c.isalnum() or c in " .,-·" else f"\\{ord(c):06x} " for c in text) + '"')
