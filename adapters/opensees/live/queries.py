"""Reading the model that openseespy holds. Nothing here changes it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Floats, Ints

from ..model.domain import (
    Domain,
    Other,
    Tie,
    is_beam_column,
    is_truss,
    refuse_timoshenko_offsets,
    vertical_axis,
)
from ..model.panels import Panel, PanelSize, is_mvlem, is_shell, stands_upright
from ..model.printout import Printout, parse_printout
from ..model.signs import element_axes, in_space, section_forces, z_up
from ..model.spans import NO_LOADS, MemberLoads
from ..model.state import State, member_total

OpenSees = Any
"""The module `openseespy.opensees`."""

LOAD_LAYOUTS = {
    3: ("wy", "wx"),
    5: ("wy", "wz", "wx"),
    4: ("wy", "wx", "at"),
    6: ("wy", "wz", "wx", "at"),
    12: ("wy", "wy_b", "wx", "wx_b", "a", "b"),
    121: ("wy", "wz", "wx", "a", "b", "wy_b", "wz_b", "wx_b"),
}
"""What `getEleLoadData` lists for each class of load: uniform, point and partial, in 2D and 3D."""
_NO_FRAME = Problem("The model has no beam-column elements", mend="Record before wipe() is called")


def dof_numbers(ndm: int, up: str) -> tuple[int, ...]:
    """OpenSees's numbers for ux, uy, uz, rx, ry and rz with Z up; 0 where a 2D model has none."""
    if ndm == 2:
        return (1, 0, 2, 0, 3, 0)
    return (1, 3, 2, 4, 6, 5) if up == "y" else (1, 2, 3, 4, 5, 6)


def read_domain(
    ops: OpenSees, up: str | None, drawn: Mapping[object, PanelSize] | None = None, *, walls: bool = True
) -> Domain:
    """`drawn` holds the sizes of MVLEM elements by tag, where their commands were seen."""
    node_tags = np.array(sorted(ops.getNodeTags()), dtype=np.int64)
    position = {tag: index for index, tag in enumerate(node_tags.tolist())}
    places = [ops.nodeCoord(tag) for tag in position]
    lines: list[Other] = []
    others: list[Other] = []
    for tag in sorted(ops.getEleTags()):
        element = Other(tag, ops.eleType(tag), tuple(position[node] for node in ops.eleNodes(tag)))
        (lines if _is_line(ops, element, places) else others).append(element)
    has_frame = not all(is_truss(line.kind) for line in lines)
    sheets = [other for other in others if walls and (is_mvlem(other.kind) or is_shell(other.kind))]
    if not has_frame and not sheets:
        raise NoFrame(_NO_FRAME)

    coordinates = np.array(places, dtype=float)
    ndm = coordinates.shape[1]
    held = np.zeros((len(places), 7), dtype=bool)
    for tag in ops.getFixedNodes():
        held[position[tag], [dof for dof in ops.getFixedDOFs(tag) if dof <= 6]] = True
    up = vertical_axis(coordinates, np.all(held[:, 1 : ndm + 1], axis=1), up)
    dofs = dof_numbers(ndm, up)
    points = z_up(coordinates, up)

    printout = _printout(ops)
    panels = [_panel(ops, sheet, node_tags, points, printout, drawn or {}) for sheet in sheets]
    upright = tuple(panel for panel in panels if panel)
    if not has_frame and not upright:
        raise NoFrame(_NO_FRAME)
    wall_nodes = sorted({node for panel in upright for node in panel.nodes})
    ends = np.array([line.nodes for line in lines], dtype=np.int64).reshape(-1, 2)
    offsets = z_up(np.reshape([_offsets(ops, line, printout, ndm) for line in lines], (-1, 2, ndm)), up)
    faces = points[ends] + offsets
    vecxz = (
        [ops.eleResponse(line.tag, "zlocal") or _printed_vecxz(printout, line) for line in lines] if ndm == 3 else None
    )
    domain = Domain(
        ndm=ndm,
        up=up,
        node_tags=node_tags,
        points=points,
        fixed=held[:, dofs[:3]],
        ties=tuple(_ties(ops, position, dofs)),
        others=tuple(others),
        tags=np.array([line.tag for line in lines], dtype=np.int64),
        kinds=np.array([line.kind for line in lines], dtype=np.object_),
        ends=ends,
        axes=element_axes(faces[:, 1] - faces[:, 0], None if vecxz is None else z_up(np.reshape(vecxz, (-1, 3)), up)),
        offsets=offsets,
        sections=tuple(printout.section(line.tag) for line in lines),
        second_order=any(printout.is_second_order(line.tag) for line in lines),
        panels=upright,
        with_mass=tuple(node for node in wall_nodes if any(ops.nodeMass(int(node_tags[node])))),
    )
    refuse_timoshenko_offsets(domain)
    return domain


class NoFrame(InputError):
    """The model is empty, or holds something other than a frame."""


def _panel(
    ops: OpenSees,
    element: Other,
    node_tags: Ints,
    points: Floats,
    printout: Printout,
    drawn: Mapping[object, PanelSize],
) -> Panel | None:
    """None for a slab or a ramp, and for an element whose nodes do not have a frame's freedoms."""
    nodes = tuple(node for node in element.nodes if node_tags[node] >= 0)
    if not stands_upright(points[list(nodes)]):
        return None
    freedoms = 3 if len(nodes) == 2 else 6
    if any(ops.getNDF(int(node_tags[node]))[0] != freedoms for node in nodes):
        return None
    if is_shell(element.kind):
        return Panel(element.tag, nodes, PanelSize(printout.shell_thickness(element.tag)))
    return Panel(element.tag, nodes, drawn.get(element.tag, PanelSize()))


def _is_line(ops: OpenSees, element: Other, places: list[list[float]]) -> bool:
    if len(element.nodes) != 2 or places[element.nodes[0]] == places[element.nodes[1]]:
        return False
    ndm = len(places[element.nodes[0]])
    if is_truss(element.kind):
        return ndm > 1
    return is_beam_column(element.kind) and len(ops.eleResponse(element.tag, "localForce")) == 6 * (ndm - 1)


def _printout(ops: OpenSees) -> Printout:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "model.json")
        ops.printModel("-JSON", "-file", str(path))
        return parse_printout(path.read_text(errors="replace") if path.exists() else "")


def _offsets(ops: OpenSees, line: Other, printout: Printout, ndm: int) -> list[list[float]]:
    if found := ops.eleResponse(line.tag, "offsets"):
        return [found[:ndm], found[3 : 3 + ndm]]
    transformation = printout.transformation(line.tag)
    return [transformation.get(key, [0.0] * ndm) for key in ("iOffset", "jOffset")]


def _printed_vecxz(printout: Printout, line: Other) -> list[float]:
    vecxz: list[float] = printout.transformation(line.tag).get("vecInLocXZPlane", [0.0] * 3)
    if not any(vecxz) and not is_truss(line.kind):
        message = f"OpenSees does not give the axes of {line.kind} element {line.tag}"
        raise InputError(Problem(message, mend="Use elasticBeamColumn, forceBeamColumn or dispBeamColumn"))
    return vecxz


def _ties(ops: OpenSees, position: dict[int, int], dofs: tuple[int, ...]) -> list[Tie]:
    ties = []
    # Node by node: the lists of all constrained and all retained nodes do not pair up.
    for constrained in sorted(set(ops.getConstrainedNodes())):
        for retained in sorted(set(ops.getRetainedNodes(constrained))):
            held = ops.getConstrainedDOFs(constrained, retained)
            ties.append(Tie(position[retained], position[constrained], tuple(dof in held for dof in dofs)))
    return ties


def read_response(ops: OpenSees, domain: Domain) -> State:
    """Forces and displacements, without the loads."""
    ndm = domain.ndm
    pushes, local = [], []
    for tag, truss in zip(domain.tags.tolist(), domain.is_truss.tolist(), strict=True):
        # This comes first: it also refreshes localForce, which some elements leave at the previous state.
        force = ops.eleForce(tag)
        pushes.append([force[:ndm], force[len(force) // 2 :][:ndm]])
        local.append([0.0] * (6 * ndm - 6) if truss else ops.eleResponse(tag, "localForce"))
    global_force = z_up(np.reshape(pushes, (-1, 2, ndm)), domain.up)
    local_force = in_space(np.reshape(local, (-1, 6))) if ndm == 2 else np.reshape(local, (-1, 12))
    axial = np.sum(global_force[:, 0] * domain.axes[:, 0], axis=1)[domain.is_truss]
    local_force[domain.is_truss, 0], local_force[domain.is_truss, 6] = axial, -axial
    moved = np.array([[*ops.nodeDisp(tag), 0.0, 0.0][:ndm] for tag in domain.node_tags.tolist()])
    ends = section_forces(local_force)
    return State(ends, global_force, z_up(moved, domain.up), NO_LOADS, np.zeros(3), _panel_forces(ops, domain))


def _panel_forces(ops: OpenSees, domain: Domain) -> Floats:
    freedoms = 3 * domain.ndm - 3
    # Those of an SFI_MVLEM's inner nodes come last.
    listed = [value for own in domain.panels for value in ops.eleForce(own.tag)[: freedoms * len(own.nodes)]]
    forces = np.zeros((len(domain.panel_nodes), 6))
    forces[:, [0, 1, 5] if domain.ndm == 2 else range(6)] = np.reshape(listed, (-1, freedoms))
    return z_up(forces.reshape(-1, 2, 3), domain.up).reshape(-1, 6)


def pattern_total(ops: OpenSees, domain: Domain, pattern: int) -> Floats:
    """The global sum of the loads that a pattern lists for nodes and members, unfactored."""
    data = ops.getNodeLoadData(pattern)
    starts = np.cumsum([0, *(ops.getNDF(node)[0] for node in ops.getNodeLoadTags(pattern))]).tolist()
    if starts[-1] != len(data):
        message = f"Load pattern {pattern} has nodal loads of the wrong length, which OpenSees does not apply"
        raise InputError(Problem(message, mend="Give each load a value for each freedom of its node"))
    total = np.zeros(domain.ndm)
    for start in starts[:-1]:
        total += [*data[start : start + domain.ndm], 0.0, 0.0][: domain.ndm]
    return z_up(total, domain.up) + member_total(member_loads(ops, domain.tags.tolist(), pattern), domain)


def member_loads(ops: OpenSees, tags: list[int], pattern: int) -> MemberLoads:
    """The unfactored loads that a pattern lists for these elements."""
    classes, data = ops.getEleLoadClassTags(pattern), ops.getEleLoadData(pattern)
    # Other loads (thermal, on shells) put nothing on a span, but their data must be stepped over.
    unknown = [kind for kind in classes if kind not in LOAD_LAYOUTS]
    if len(unknown) == len(classes):
        return NO_LOADS
    if len(set(unknown)) > 1:
        message = f"Load pattern {pattern} mixes beam loads with several other kinds of element load"
        raise InputError(Problem(message, mend="Put the beam loads in a pattern of their own"))
    spare = (len(data) - sum(len(LOAD_LAYOUTS.get(kind, ())) for kind in classes)) // max(len(unknown), 1)
    row_of = {tag: row for row, tag in enumerate(tags)}
    rows, start = [], 0
    for tag, kind in zip(ops.getEleLoadTags(pattern), classes, strict=True):
        layout = LOAD_LAYOUTS.get(kind, ())
        load = dict(zip(layout, data[start : start + len(layout)], strict=True))
        start += len(layout) or spare
        if layout and tag in row_of:
            at_a = [load.get(name, 0.0) for name in ("wx", "wy", "wz")]
            at_b = [load.get(f"{name}_b", load.get(name, 0.0)) for name in ("wx", "wy", "wz")]
            a, b = load.get("at", load.get("a", 0.0)), load.get("at", load.get("b", 1.0))
            if a < b or "at" in load:
                rows.append([row_of[tag], a, b, *at_a, *at_b])
    return MemberLoads.from_rows(np.array(rows))


def acting_loads(ops: OpenSees, tags: list[int]) -> MemberLoads:
    """The loads that all patterns list for these elements, at their present factors."""
    rows = [member_loads(ops, tags, pattern).rows(factor) for pattern, factor in load_factors(ops).items()]
    return MemberLoads.from_rows(np.concatenate([NO_LOADS.rows(), *rows]))


def read_state(ops: OpenSees, domain: Domain) -> State:
    """Forces and displacements, with the loads that the patterns list at their present factors."""
    response = read_response(ops, domain)
    loads = acting_loads(ops, domain.tags.tolist())
    return replace(response, loads=loads, nodal_load=nodal_loads(ops, domain).sum(axis=0))


def nodal_loads(ops: OpenSees, domain: Domain) -> Floats:
    """(nodes, 3): the loads of the last analysis step, among them masses times a uniform excitation."""
    loads = [[*ops.nodeUnbalance(tag), 0.0, 0.0][: domain.ndm] for tag in domain.node_tags.tolist()]
    return z_up(np.array(loads), domain.up)


def load_factors(ops: OpenSees) -> dict[int, float]:
    """The factor of every pattern that is acting."""
    return {pattern: factor for pattern in ops.getPatterns() if (factor := ops.getLoadFactor(pattern))}
