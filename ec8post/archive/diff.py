"""What changed between two reports."""

from dataclasses import dataclass
from io import BytesIO

import numpy as np
import pandas as pd

from ec8post.model.problems import InputError, Problem

IDENTITY = ["kind", "id", "check", "location", "plane"]
ABSENT = "absent"
SETTLED = ("pass", "exempt")
ROUNDING = 5e-5
"""Changes in utilisation smaller than this are not changes."""


@dataclass(frozen=True)
class Difference:
    """Tables of IDENTITY, status_old, status_new, utilisation_old and utilisation_new. A status may be ABSENT."""

    newly_failing: pd.DataFrame
    mended: pd.DataFrame
    """Failed, and now passes or is exempt."""
    undecided: pd.DataFrame
    """Newly not checked, or failed and now has no verdict: which is not the same as mended."""
    moved: pd.DataFrame
    """Rows whose utilisation changed, the largest change first."""
    other: pd.DataFrame
    """Every other row that was added, was dropped or has a new status."""
    still_failing: int


def read_checks(content: bytes, file: str) -> pd.DataFrame:
    """The columns of a checks.csv that are compared. Ids stay text."""
    wanted = [*IDENTITY, "status", "utilisation"]
    try:
        rows = pd.read_csv(BytesIO(content), usecols=wanted, dtype=str, na_filter=False, encoding="utf-8-sig")
        rows["utilisation"] = rows["utilisation"].replace("", "nan").astype(float)
    except ValueError as error:
        message = f"This is not a checks.csv as ec8post writes it, with the columns {', '.join(wanted)}"
        raise InputError(
            Problem(message, file, mend="Give a report's folder, or an HDF5 file with a report")
        ) from error
    return rows


def compare(old: pd.DataFrame, new: pd.DataFrame) -> Difference:
    """Compares two tables of checks, row by row."""
    rows = _keyed(old).merge(_keyed(new), how="outer", on=[*IDENTITY, "repeat"], suffixes=("_old", "_new"))
    rows = rows.drop(columns="repeat").fillna({"status_old": ABSENT, "status_new": ABSENT})
    rows = rows.sort_values(["utilisation_new", "utilisation_old"], ascending=False, kind="stable")
    before, after = rows["status_old"], rows["status_new"]
    changed = before != after
    newly_failing = changed & (after == "fail")
    mended = (before == "fail") & after.isin(SETTLED)
    undecided = changed & ~mended & ((before == "fail") | (after == "not_checked"))
    change = (rows["utilisation_new"] - rows["utilisation_old"]).abs()
    moved = rows[change > ROUNDING]
    return Difference(
        rows[newly_failing],
        rows[mended],
        rows[undecided],
        moved.iloc[np.argsort(-change[change > ROUNDING].to_numpy(), kind="stable")],
        rows[changed & ~(newly_failing | mended | undecided)],
        int((~changed & (after == "fail")).sum()),
    )


def describe(difference: Difference, top: int) -> list[str]:
    """Lines of text. Failures are listed in full; the rest up to `top` rows each."""
    sections = [
        ("Newly failing", difference.newly_failing, None),
        ("No longer decided", difference.undecided, None),
        ("Mended", difference.mended, None),
        ("Largest changes in utilisation", difference.moved, top),
        ("Other checks added, dropped or with a new status", difference.other, top),
    ]
    lines = []
    for title, rows, limit in sections:
        if len(rows):
            shown = rows.iloc[:limit]
            count = f"{len(shown)} of {len(rows)}" if len(shown) < len(rows) else len(rows)
            lines += [f"{title}: {count}", *_aligned(shown), ""]
    if not lines:
        lines.append("No differences.")
    counts = f"{len(difference.newly_failing)} newly failing, {len(difference.mended)} mended"
    return [*lines, f"{counts}, {difference.still_failing} still failing."]


def _keyed(checks: pd.DataFrame) -> pd.DataFrame:
    """Numbers the rows that share an identity, so that they pair off instead of multiplying."""
    rows = checks[[*IDENTITY, "status", "utilisation"]].sort_values("utilisation", ascending=False, kind="stable")
    rows[IDENTITY] = rows[IDENTITY].fillna("")
    return rows.assign(repeat=rows.groupby(IDENTITY).cumcount())


def _aligned(rows: pd.DataFrame) -> list[str]:
    cells = [
        (
            f"{row['kind']} {row['id']}",
            row["check"],
            f"{row['location']} {row['plane']}".strip(),
            _outcome(row["status_old"], row["utilisation_old"]),
            f"-> {_outcome(row['status_new'], row['utilisation_new'])}",
        )
        for row in rows.to_dict("records")
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def _outcome(status: str, utilisation: float) -> str:
    return status if np.isnan(utilisation) else f"{status} {utilisation:.3f}"
