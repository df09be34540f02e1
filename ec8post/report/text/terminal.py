"""What the command line prints."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ec8post.checks.joints.rules import REQUIRED_RATIO
from ec8post.checks.sheet import FAIL, NOT_CHECKED
from ec8post.checks.table import CheckTable
from ec8post.checks.verification import Verification
from ec8post.model.kinds import Subject
from ec8post.report.digest import causes, governing_per_rule
from ec8post.report.exports.summary import project_name
from ec8post.report.text.numbers import ratio_text, utilisation_text
from ec8post.util.text import first_few, printable

_MOST_LINES = 8
_VERDICTS = {"pass": "PASS", "fail": "FAIL", "incomplete": "INCOMPLETE: nothing fails, but something is not checked"}


def summary_lines(verification: Verification) -> Iterator[str]:
    frame, table, scope = verification.frame, verification.table, verification.scope
    cells = table.columns
    sizes = {"storey": len(frame.storeys), "beam": len(frame.beams), "column": len(frame.columns)}
    if len(frame.walls):
        sizes["wall member"] = len(frame.walls)
    design_class = frame.model.settings.design.ductility_class
    yield f"{project_name(frame.model)}: {design_class}, {', '.join(_count(n, name) for name, n in sizes.items())}"
    counts = ", ".join(f"{count:,} {status}" for status, count in verification.counts.items() if count)
    yield f"{_VERDICTS[verification.verdict]} ({counts})"

    failures = causes(table, FAIL, "section")
    for cause in failures[:_MOST_LINES]:
        row = cause.rows[0]
        section = f", section {cells['section'][row]}" if cells["section"][row] else ""
        where = f"{cells['kind'][row]} {first_few(list(cells['id'][cause.rows]), shown=4)}{section}"
        yield f"  fail {utilisation_text(cells['utilisation'][row]):>6}  {cells['check'][row]} at {where}"
        yield f"{'':15}{cells['advice'][row]}"
    if len(failures) > _MOST_LINES:
        yield f"  and {_count(len(failures) - _MOST_LINES, 'more cause')} of failure"
    unchecked = _unchecked_lines(table)
    yield from unchecked[:_MOST_LINES]
    if len(unchecked) > _MOST_LINES:
        yield f"  and {_count(len(unchecked) - _MOST_LINES, 'more cause')} of checks not made"
    if not failures:
        # A detailing minimum that is met exactly says less about the design than its strength does.
        rows = [row for row in governing_per_rule(table) if cells["unit"][row] in ("kN", "kNm")]
        for row in rows[:3]:
            used = utilisation_text(cells["utilisation"][row])
            yield f"  pass {used:>6}  {cells['check'][row]} at {cells['kind'][row]} {cells['id'][row]}"
    yield from (f"  WARNING: {alert}" for alert in scope.alerts)
    accepted = cells["exemption"] == "accepted"
    for check, name in zip(cells["check"][accepted], cells["id"][accepted], strict=True):
        yield f"  accepted: {check}. {frame.model.settings.accept[name]}"
    yield from (f"  warning: {warning}" for warning in scope.warnings[:_MOST_LINES])
    if len(scope.warnings) > _MOST_LINES:
        yield f"  and {_count(len(scope.warnings) - _MOST_LINES, 'more warning')} in the report"


def _unchecked_lines(table: CheckTable) -> list[str]:
    """One cause often stops several rules, and is given once."""
    cells, lines = table.columns, []
    for cause in causes(table, NOT_CHECKED, "note"):
        row = cause.rows[0]
        if cells["kind"][row] == Subject.ANALYSIS:
            accept = f'Mend it, or write {cells["id"][row]} = "your reason" under [accept].'
            lines.append(f"  not checked: {cells['check'][row]}, the WARNING below. {accept}")
            continue
        ids = first_few(list(cells["id"][cause.rows]))
        lines.append(f"  not checked: {cells['kind'][row]} {ids}. {cells['note'][row]}")
    return list(dict.fromkeys(lines))


def audit_lines(verification: Verification) -> Iterator[str]:
    joints, model = verification.audit_frame(), verification.frame.model
    yield f"{project_name(model)}: strong columns, weak beams (EN 1998-1, 4.4.2.3(4)): sum M_Rc >= 1.3 sum M_Rb"
    if joints.empty:
        is_dcl = model.settings.design.ductility_class == "DCL"
        yield "The rule does not bind DCL." if is_dcl else "No beam bends a primary column."
        return
    shown = {
        "joint": joints["joint"],
        "plane": joints["plane"],
        "storey": joints["storey"].map(str),
        "sum M_Rb [kNm]": joints["sum_M_Rb"].map("{:.1f}".format),
        "sum M_Rc [kNm]": joints["sum_M_Rc"].map("{:.1f}".format),
        "ratio": [ratio_text(ratio, REQUIRED_RATIO) for ratio in joints["ratio"]],
        "verdict": joints["status"],
        "exemption": joints["exemption"],
        "why": joints["why"],
    }
    yield from aligned(pd.DataFrame(shown), right=list(shown)[2:6])
    yield ", ".join(f"{count} {status}" for status, count in joints["status"].value_counts().items())
    yield from (f"WARNING: {alert}" for alert in verification.scope.alerts)


def batch_lines(summary: pd.DataFrame) -> Iterator[str]:
    checked = summary["verdict"] != "error"
    counts = ["fail", "not_checked", "to_detail", "exempt", "pass", "warnings"]
    shown = summary[["project", "verdict", *counts]].astype(object).where(checked, "", axis=0).astype(str)
    shown[["project", "verdict"]] = summary[["project", "verdict"]]
    shown["utilisation"] = ["" if pd.isna(used) else utilisation_text(used) for used in summary["utilisation"]]
    shown["governing"] = summary["governing_check"] + " " + summary["governing_id"]
    yield from aligned(shown, right=[*counts, "utilisation"])


def aligned(table: pd.DataFrame, right: Sequence[str]) -> Iterator[str]:
    columns = []
    for name in table.columns:
        texts = [name, *map(printable, table[name])]
        width = max(map(len, texts))
        columns.append([text.rjust(width) if name in right else text.ljust(width) for text in texts])
    return ("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def _count(number: int, name: str) -> str:
    return f"{number:,} {name}{'s' * (number != 1)}"
