"""summary.json."""

import json
import math
from pathlib import Path
from typing import Any

from ec8post.checks.sheet import FAIL, NOT_CHECKED
from ec8post.checks.table import CheckTable
from ec8post.checks.verification import Verification
from ec8post.model.fingerprint import combined, fingerprints
from ec8post.model.model import Model
from ec8post.report.digest import causes, governing_per_rule
from ec8post.report.text.basis import design_basis
from ec8post.version import __version__


def project_name(model: Model) -> str:
    fallback = model.folder.resolve().name if model.folder else next((path.stem for path in model.source_paths), "")
    return model.settings.project.name or fallback or "Unnamed project"


def summarise(verification: Verification) -> dict[str, Any]:
    model, table, scope = verification.frame.model, verification.table, verification.scope
    governing = [_record(table, row) for row in governing_per_rule(table)]
    basis: dict[str, dict[str, Any]] = {}
    for setting in design_basis(model):
        basis.setdefault(setting.group, {})[setting.key] = {"value": setting.value, "origin": setting.origin}
    digests = fingerprints(model)
    return {
        "format": 1,
        "project": project_name(model),
        "version": __version__,
        "fingerprint": combined(digests),
        "fingerprints": digests,
        "verdict": verification.verdict,
        "counts": verification.counts,
        "governing": governing[0] if governing else None,
        "governing_by_check": {record["check"]: record for record in governing},
        "failures": _grouped(table, FAIL, "section"),
        "not_checked": _grouped(table, NOT_CHECKED, "note"),
        "alerts": scope.alerts,
        "warnings": scope.warnings,
        "assumptions": scope.assumptions,
        "left_out": scope.left_out,
        "quantities": verification.quantities.as_dict(),
        "design_basis": basis,
    }


def write_summary(summary: dict[str, Any], path: Path) -> None:
    text = json.dumps(summary, indent=2, allow_nan=False, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8", errors="backslashreplace", newline="\n")


def _grouped(table: CheckTable, status: int, by: str) -> list[dict[str, Any]]:
    columns = table.columns
    return [
        {
            "check": columns["check"][cause.rows[0]],
            by: columns[by][cause.rows[0]],
            "rows": len(cause.all_rows),
            "utilisation": _number(columns["utilisation"][cause.rows[0]]),
            "ids": columns["id"][cause.rows].tolist(),
        }
        for cause in causes(table, status, by)
    ]


def _record(table: CheckTable, row: int) -> dict[str, Any]:
    return {
        name: _number(cells[row]) if cells.dtype.kind == "f" else cells[row] for name, cells in table.columns.items()
    }


def _number(value: float) -> float | str | None:
    """JSON has neither NaN nor infinity: they are null and "inf"."""
    return None if math.isnan(value) else "inf" if math.isinf(value) else float(f"{value:.10g}")
