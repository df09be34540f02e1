"""One line for each member, for the tables of the index and the package."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import FAIL, NOT_CHECKED
from ec8post.checks.verification import Verification
from ec8post.model.kinds import Kind, Subject
from ec8post.report.html.site import MEMBER, NO_ROW, Site
from ec8post.util.arrays import Floats

_BENDING = tuple(name for name in RULES if name.endswith("flexure"))
_SHEAR = tuple(name for name in RULES if name.endswith(("shear_hoops", "shear_strut", "shear_web")))


class MemberLine(NamedTuple):
    member: int
    kind: Kind
    section: str
    storey: int
    bending: float
    shear: float
    check: str
    """The most utilised. The next two are its own."""
    used: float
    check_status: int
    status: int


def member_lines(verification: Verification, site: Site) -> Iterator[MemberLine]:
    """Worst first. Those that do not fail go by bending and shear, since many meet a detailing rule exactly."""
    frame, table, standing = verification.frame, verification.table, site.standing[MEMBER]
    members = np.flatnonzero(standing.row != NO_ROW)
    governing, status = standing.most_used[members], standing.status[members]
    bending, shear = (_greatest(verification, checks)[members] for checks in (_BENDING, _SHEAR))
    used = table.columns["utilisation"][governing]
    rank = np.nan_to_num(np.where(status == FAIL, used, np.fmax(bending, shear)))
    order = np.lexsort((-rank, -np.where(status >= NOT_CHECKED, status, 0)))
    cells = (
        members,
        np.array(frame.members.kind.take(members).tolist(), dtype=object),
        frame.members.section[members],
        frame.storey[members],
        bending,
        shear,
        table.columns["check"][governing],
        used,
        table.status[governing],
        status,
    )
    return map(MemberLine._make, zip(*(column[order].tolist() for column in cells), strict=True))


def _greatest(verification: Verification, checks: tuple[str, ...]) -> Floats:
    """Over members: the greatest utilisation under these rules; NaN if one of them could not be checked."""
    greatest = np.full(len(verification.frame.members), -np.inf)
    for block in verification.checks:
        if block.calculation.id in checks and block.calculation.kind != Subject.JOINT:
            with np.errstate(invalid="ignore"):
                np.maximum.at(greatest, block.element, block.utilisation)
    return np.where(greatest < 0, np.nan, greatest)
