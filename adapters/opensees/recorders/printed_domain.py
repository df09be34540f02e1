"""A model from its `printModel -JSON` file, which lists neither supports nor constraints."""

from collections.abc import Collection

import numpy as np

from ec8post.model.axes import is_upright
from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Bools, Floats, Ints

from ..model.domain import (
    Domain,
    Other,
    Tie,
    is_beam_column,
    is_truss,
    refuse_timoshenko_offsets,
    vertical_axis,
)
from ..model.printout import Printout
from ..model.signs import element_axes, z_up

ASSUMED = (
    "printModel lists no supports or constraints. Supports were taken at the lowest nodes and at the free feet of "
    "columns, and nodes in one place were taken as one joint."
)


def printed_domain(printout: Printout, up: str | None, trusses: Collection[int]) -> Domain:
    """Only the trusses listed are members. A file that is not whole raises KeyError, TypeError or ValueError."""
    node_tags = np.array(sorted(map(int, printout.lists["nodes"])), dtype=np.int64)
    position = {tag: index for index, tag in enumerate(node_tags.tolist())}
    coordinates = np.array([printout.lists["nodes"][str(tag)]["crd"] for tag in position], dtype=float)
    lines: list[Other] = []
    others: list[Other] = []
    for tag in sorted(map(int, printout.lists["elements"])):
        entry = printout.element(tag)
        element = Other(tag, entry["type"], tuple(position[int(node)] for node in entry["nodes"]))
        is_line = is_beam_column(element.kind) or (is_truss(element.kind) and tag in trusses)
        (lines if is_line and len(element.nodes) == 2 else others).append(element)
    if not lines:
        raise InputError(Problem("The model has no beam-column elements", mend="Call printModel once it is built"))

    ndm = coordinates.shape[1]
    ends = np.array([line.nodes for line in lines], dtype=np.int64)
    _, first, place = np.unique(coordinates, axis=0, return_index=True, return_inverse=True)
    twin = first[place.ravel()]
    free_ends = np.bincount(twin[ends].ravel(), minlength=len(twin))[twin] == 1
    up = vertical_axis(coordinates, free_ends, up)
    points = z_up(coordinates, up)
    transformations = [printout.transformation(line.tag) for line in lines]
    if any(not found and not is_truss(line.kind) for found, line in zip(transformations, lines, strict=True)):
        raise KeyError("crdTransformations")
    offsets = z_up(np.array([[t.get(end, [0.0] * ndm) for end in ("iOffset", "jOffset")] for t in transformations]), up)
    faces = points[ends] + offsets
    vecxz = z_up(np.array([t.get("vecInLocXZPlane", [0.0] * 3) for t in transformations]), up) if ndm == 3 else None
    domain = Domain(
        ndm=ndm,
        up=up,
        node_tags=node_tags,
        points=points,
        fixed=np.tile(_supports(points, ends, free_ends)[:, None], 3),
        ties=tuple(Tie(int(twin[k]), k, (True,) * 6) for k in np.flatnonzero(twin != np.arange(len(twin))).tolist()),
        others=tuple(others),
        tags=np.array([line.tag for line in lines], dtype=np.int64),
        kinds=np.array([line.kind for line in lines], dtype=np.object_),
        ends=ends,
        axes=element_axes(faces[:, 1] - faces[:, 0], vecxz),
        offsets=offsets,
        sections=tuple(printout.section(line.tag) for line in lines),
        second_order=any(printout.is_second_order(line.tag) for line in lines),
    )
    refuse_timoshenko_offsets(domain)
    return domain


def _supports(points: Floats, ends: Ints, free_ends: Bools) -> Bools:
    span = points[ends[:, 1]] - points[ends[:, 0]]
    feet = np.where(span[:, 2] > 0, ends[:, 0], ends[:, 1])[is_upright(span)]
    z = points[:, 2]
    lowest = z <= z[ends].min() + 1e-5 * np.ptp(z)
    supports: Bools = lowest | (free_ends & np.isin(np.arange(len(z)), feet))
    return supports
