"""`--help` without the names of Python's types, which typer would print."""

import re
from typing import Any

from typer.core import TyperCommand

_TYPE_NAME = re.compile(r" <.*>(\.\.\.)?$")
_RANGE = re.compile(r" +\[x>=\d+\]$|; x>=\d+(?=\]$)")


class PlainCommand(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(_usage(own) for own in self.params if own.param_type_name == "argument")]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for kind in ("argument", "option"):
            own = [one for one in self.get_params(ctx) if one.param_type_name == kind]
            rows = [_row(one, *record) for one in own if (record := one.get_help_record(ctx))]
            if rows:
                with formatter.section(f"{kind.title()}s"):
                    formatter.write_dl(rows)


def _name(argument: Any) -> str:
    return str(argument.metavar or argument.name).strip("[].").upper()


def _usage(argument: Any) -> str:
    name = _name(argument) + ("" if argument.nargs == 1 else "...")
    return name if argument.required else f"[{name}]"


def _row(parameter: Any, shown: str, text: str) -> tuple[str, str]:
    if parameter.param_type_name == "argument":
        return _name(parameter), text.removesuffix("  [required]")
    return _TYPE_NAME.sub(f" {parameter.name.upper()}", shown), _RANGE.sub("", text)
