"""checks.xlsx. Text is always written as text, so that no id becomes a formula, a number or a date."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from ec8post.checks.quantities import Amount
from ec8post.checks.sheet import STATUSES, TOLERANCE
from ec8post.checks.verification import Verification
from ec8post.report.lengths import HEADINGS, required_lengths
from ec8post.report.text.basis import combination_names, design_basis

MOST_ROWS = 1_048_575
"""What a sheet holds under its header."""
_WIDTHS = {"check": 28, "combination": 26, "clause": 24, "description": 60, "item": 16, "setting": 30, "value": 40}
_WIDTHS |= {"limit": 26}
_WIDTHS |= dict.fromkeys(("note", "advice", "why"), 50)
_TINTS = {"fail": "#F9D9D6", "not_checked": "#E6DFF5", "exempt": "#FBEBC8", "to_detail": "#DCE9F7"}
_AUDIT_UNITS = {"sum_M_Rb": "sum_M_Rb [kNm]", "sum_M_Rc": "sum_M_Rc [kNm]"}

_LENGTH_COLUMNS = ("section", "item", "description", "limit", "provided [mm]", "status", "check", "id")
_QUANTITY_COLUMNS = ("item", "steel [kg]", "concrete [m3]", "steel [kg/m3]", "note")


def write_workbook(verification: Verification, summary: Mapping[str, Any], path: Path) -> None:
    book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent})
    # With a fixed date, equal inputs give equal files.
    book.set_properties({"title": summary["project"], "created": datetime(2000, 1, 1)})
    sheets = _Sheets(book)

    facts = [(key, summary[key]) for key in ("project", "version", "fingerprint", "verdict")]
    notes = [(key, text) for key in ("alerts", "warnings", "assumptions", "left_out") for text in summary[key]]
    sheets.add("Summary", ("item", "value"), [*facts, *summary["counts"].items(), *notes])
    columns = verification.table.columns
    for number, start in enumerate(range(0, len(verification.table), MOST_ROWS)):
        rows = zip(*(column[start : start + MOST_ROWS].tolist() for column in columns.values()), strict=True)
        sheets.add(f"Checks {number + 1}" if number else "Checks", list(columns), rows)
    audit = verification.audit_frame().rename(columns=_AUDIT_UNITS)
    sheets.add("Strong columns", list(audit.columns), audit.itertuples(index=False))
    basis = [(f"{s.group}.{s.key}", s.text, s.origin, s.description) for s in design_basis(verification.frame.model)]
    for situation, names in combination_names(verification.analysis).items():
        basis += [(f"{situation} combination", name, "", "") for name in names]
    sheets.add("Design basis", ("setting", "value", "origin", "description"), basis)
    sheets.add("Lengths", _LENGTH_COLUMNS, _length_rows(verification))
    sheets.add("Quantities", _QUANTITY_COLUMNS, _quantity_rows(verification))
    try:
        book.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error


def _length_rows(verification: Verification) -> Iterator[tuple[Any, ...]]:
    ids = verification.frame.members.id
    for one in required_lengths(verification):
        description = "Anchorage in an exterior joint, with the tail" if one.is_whole_anchorage else HEADINGS[one.name]
        outcome = one.limit_text, one.provided, STATUSES[one.status]
        yield one.section, one.name, description, *outcome, one.calculation.id, ids[one.member]


def _quantity_rows(verification: Verification) -> Iterator[tuple[Any, ...]]:
    whole = verification.quantities
    parts = {f"{kind}s": amount for kind, amount in whole.by_kind.items()}
    parts |= {f"storey {number}": amount for number, amount in whole.by_storey.items()}
    yield "all", *Amount.as_dict(whole).values(), whole.basis
    for name, amount in parts.items():
        yield name, *amount.as_dict().values(), ""


class _Sheets:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bottom": 1})
        self._tints = {status: book.add_format({"bg_color": tint}) for status, tint in _TINTS.items()}
        self._figure, self._in_full = (book.add_format({"num_format": form}) for form in ("0.000", "0.0000000000"))
        self._left = book.add_format({"align": "left"})

    def add(self, name: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        sheet = self._book.add_worksheet(name)
        for column, title in enumerate(header):
            sheet.set_column(column, column, _WIDTHS.get(title, max(len(title) + 4, 11)))
            sheet.write_string(0, column, title, self._heading)
        count = 0
        for count, cells in enumerate(rows, start=1):
            for column, (title, cell) in enumerate(zip(header, cells, strict=True)):
                if isinstance(cell, str):
                    if cell:
                        self._write_text(
                            sheet, count, column, cell, self._tints.get(cell) if title == "status" else None
                        )
                elif math.isfinite(cell):
                    sheet.write_number(count, column, cell, self._format(title, cell))
                elif math.isinf(cell):
                    sheet.write_string(count, column, "inf")
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, count, len(header) - 1)

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # xlsxwriter would take it for markup of its own.
            sheet.write_rich_string(row, column, text[:1], self._left, text[1:])
        else:
            sheet.write_string(row, column, text, style)

    def _format(self, title: str, value: float) -> Any:
        if title == "utilisation":
            return self._in_full if 1 + TOLERANCE < value < 1.001 else self._figure
        return self._left if title == "value" else None
