"""The data of the index's 3D view, which templates/view.js draws."""

import base64
from collections.abc import Iterator
from typing import Any

import numpy as np

from ec8post.checks.rulebook import RULES
from ec8post.checks.sheet import NOT_CHECKED
from ec8post.checks.verification import Verification
from ec8post.model.kinds import MEMBER_KINDS, Subject
from ec8post.report.drawings.building import Shapes
from ec8post.report.html.site import FAMILY_OF_KIND, JOINT, MEMBER, Site, family_of
from ec8post.util.arrays import Floats, Ints

_STEPS = 8191
"""A result is one number of 16 bits: (status + 1) * 8192 + its step, and 0 where a check does not apply. The step is
the utilisation in hundredths, plus 1; or 0 where there is none."""


def view_data(verification: Verification, shapes: Shapes, site: Site) -> dict[str, Any]:
    """Lists run over the elements: the members of `shapes`, and then the joints."""
    frame, table = verification.frame, verification.table
    members, joints = shapes.members, np.flatnonzero(site.is_joint)
    elements = {MEMBER: members, JOINT: joints}
    ends = np.concatenate([shapes.ends, frame.xyz[joints, None].repeat(2, axis=1)])
    origin = ends.min(axis=(0, 1))
    most_used = np.concatenate([site.standing[family].most_used[own] for family, own in elements.items()])
    drawn = np.concatenate([site.standing[family].drawn_status[own] for family, own in elements.items()])
    return {
        "turn": shapes.turn,
        "tilt": shapes.tilt,
        "single": site.single_file,
        "ends": _whole(ends - origin),
        "reach": {place: _whole(shapes.reach[place]) for place in np.flatnonzero(shapes.is_panel).tolist()},
        "arms": _whole(shapes.arms - origin),
        "firstJoint": len(members),
        "kinds": [*frame.members.kind.take(members).tolist(), *[Subject.JOINT] * len(joints)],
        "names": [*frame.members.id[members].tolist(), *frame.node_id[joints].tolist()],
        "pages": [site.address(family, one) for family, own in elements.items() for one in own.tolist()],
        "storeys": [*frame.storey[members].tolist(), *frame.storeys.under(frame.xyz[joints, 2]).tolist()],
        "worst": _packed(_results(drawn, table.columns["utilisation"][most_used])),
        "checks": list(_per_rule(verification, members, joints)),
    }


def _per_rule(verification: Verification, members: Ints, joints: Ints) -> Iterator[dict[str, Any]]:
    """Each element's worst result under each rule, from the first element that has one to the last."""
    frame, table = verification.frame, verification.table
    count, family = len(members) + len(joints), FAMILY_OF_KIND[table.kind]
    position = np.zeros(len(frame.members) + len(frame.xyz), dtype=np.intp)
    position[np.concatenate([members, len(frame.members) + joints])] = np.arange(count)
    rows = np.flatnonzero((family == MEMBER) | (family == JOINT))
    element = position[table.element[rows] + np.where(family[rows] == JOINT, len(frame.members), 0)]

    rules = list(dict.fromkeys(block.calculation.id for block in verification.checks))
    rule = np.array([rules.index(block.calculation.id) for block in verification.checks])[table.block[rows]]
    worst = np.zeros(len(rules) * count, dtype=np.intp)
    np.maximum.at(worst, rule * count + element, _results(table.status[rows], table.columns["utilisation"][rows]))
    listed_as = np.array([MEMBER_KINDS[kind].listed_as.value for kind in frame.members.kind.take(members).tolist()])
    for name, declared in RULES.items():
        if name not in rules or family_of(declared.kind) not in (MEMBER, JOINT):
            continue
        own = worst.reshape(-1, count)[rules.index(name)]
        # A member that no rule covers has one row only, and must not look as if the other rules did not apply.
        own[: len(members)][~frame.checked[members] & (listed_as == declared.kind.value)] = (NOT_CHECKED + 1) << 13
        if len(found := np.flatnonzero(own)):
            results = _packed(own[found[0] : found[-1] + 1])
            yield {"id": name, "title": declared.title, "first": found.item(0), "results": results}


def _results(status: Ints, utilisation: Floats) -> Ints:
    """They sort from best to worst."""
    step = np.where(np.isnan(utilisation), 0, np.minimum(np.rint(100 * utilisation) + 1, _STEPS))
    return np.asarray(((status + 1) << 13) + step.astype(np.intp))


def _packed(results: Ints) -> str:
    return base64.b64encode(results.astype("<u2").tobytes()).decode()


def _whole(lengths: Floats) -> list[int]:
    whole: list[int] = np.rint(lengths).astype(np.int64).ravel().tolist()
    return whole
