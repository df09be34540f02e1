"""From an STKO run to a Source."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ec8post.model.axes import is_upright
from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import STATE_THETA, UNREAD_SUPPORTS, Request, Source, Table
from ec8post.reading.limits import MAX_ROWS
from ec8post.reading.settings.raw import raw_group
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.text import first_few

from ..opensees.model.signs import FORCES, in_space, section_forces, to_member_axes, z_up
from . import spans, spectra
from .cases import Recipe, cases_under, choose_cases, stage_ends
from .cdata import read_cdata
from .frame import RecordedMembers, recorded_members, recorded_sizes, recorded_supports
from .recorder import Instant, Mesh, RecordedStep, parts_of, read_run, recorded_instants, was_never_closed

MAY_BE_STALE = ("DispBeamColumn", "ModElasticBeam")


@dataclass(frozen=True)
class ElementResponse:
    """A case in ec8post's axes, NaN where nothing was recorded."""

    ends: Floats
    """(members, 2, 6)"""
    shears: Floats
    """(members, 2)"""
    displacements: Floats
    """(nodes, 3)"""

    def __sub__(self, other: "ElementResponse") -> "ElementResponse":
        return ElementResponse(
            self.ends - other.ends, self.shears - other.shears, self.displacements - other.displacements
        )


def read_recording(request: Request) -> Source:
    parts = parts_of(request.paths, request.settings_file)
    file = request.paths[0].name
    instants = set().union(*map(recorded_instants, parts))
    if not instants:
        mend = "Add localForce to the element results of the MPCO recorder, and run the analysis again"
        raise InputError(Problem("No forces of beams or columns were recorded", file, mend=mend))
    recipes = choose_cases(instants, request)
    used = {instant for recipe in recipes.values() for instant in recipe}
    beside = spectra.neighbours(instants, used) if request.edition > 1 else set()
    mesh, around = read_run(parts, max(instants)[0], used | beside)
    states = {instant: around[instant] for instant in used}
    modal_alerts = spectra.review_modes(request, recipes, around)
    if len(recipes) * len(mesh.beams) * 2 > MAX_ROWS:
        message = f"{len(recipes):,} cases of {len(mesh.beams):,} members pass the limit of {MAX_ROWS:,} rows of forces"
        raise InputError(Problem(message, file, mend="Name fewer steps under [loads]"))

    cdata, up, plane = read_cdata(parts), _up(request), mesh.nodes.shape[1] == 2
    frame = recorded_members(mesh, cdata, up, file)
    at = {instant: _response(state, frame, up, plane) for instant, state in states.items()}
    cases = {name: at[first] - at[less[0]] if less else at[first] for name, (first, *less) in recipes.items()}
    _refuse_gravity_twice(request, frame, cases, recipes)

    stages = [at[instant] for instant in stage_ends(instants).values()]
    at_ends = np.stack([stage.ends for stage in stages])
    length = np.linalg.norm(frame.span, axis=1)
    flexible = spans.flexible_length(np.concatenate([at_ends, np.diff(at_ends, axis=0)]), length)
    offset = (length - flexible) / 2
    loaded = np.any([spans.is_loaded(case.ends) for case in cases.values()], axis=0)
    uneven = np.any([spans.is_uneven(case.ends, flexible) for case in cases.values()], axis=0)

    columns = np.flatnonzero(is_upright(frame.span))
    moved = {name: case.displacements for name, case in cases.items()}
    shears = {name: case.shears[columns] for name, case in cases.items()}
    tables = {
        "nodes": _nodes(frame, recorded_supports(frame, [stage.displacements for stage in stages])),
        "members": _members(frame, cdata.sections, offset),
        "forces": _forces(frame, cases, offset, flexible),
        "displacements": _by_case("node", frame.nodes, ("ux", "uy", "uz"), moved),
        "shears": _by_case("member", frame.members[columns], ("Hx", "Hy"), shears),
        "properties": recorded_sizes(frame, cdata, plane),
    }
    return Source(
        {name: Table(rows.set_axis(range(1, len(rows) + 1)), file) for name, rows in tables.items() if len(rows)},
        notes=tuple(_notes(frame, stage_ends(instants), recipes, len(parts), "Y" if plane else up.upper())),
        warnings=tuple(_warnings(frame, mesh, states, loaded & ~uneven, offset > 0)),
        alerts=(*_alerts(frame, mesh, uneven), *modal_alerts, *_alerts_if_stopped(parts, max(instants))),
    )


def _up(request: Request) -> str:
    return "y" if str(raw_group(request.settings, "model").get("up")).strip().lower() == "y" else "z"


def _response(state: RecordedStep, frame: RecordedMembers, up: str, plane: bool) -> ElementResponse:
    def rows(table: pd.DataFrame, tags: Ints, width: int) -> Floats:
        return table.reindex(index=tags, columns=range(width)).to_numpy(dtype=float)

    local, applied = (
        rows(table, frame.members, 6 if plane else 12) for table in (state.local_force, state.global_force)
    )
    applied = in_space(applied) if plane else applied
    on_top = np.where(frame.span[:, 2:] > 0, applied[:, 6:9], applied[:, :3])
    return ElementResponse(
        to_member_axes(section_forces(local), frame.axes, frame.span, frame.angle),
        z_up(on_top, "y" if plane else up)[:, :2],
        z_up(rows(state.displacement, frame.nodes, 2 if plane else 3), up),
    )


def _refuse_gravity_twice(
    request: Request, frame: RecordedMembers, cases: dict[str, ElementResponse], recipes: dict[str, Recipe]
) -> None:
    """A sideways load leaves the sum of the columns' axial forces alone, so that sum shows gravity in a case."""
    heights = np.abs(frame.span[:, 2]) * is_upright(frame.span)
    weight = {name: np.nansum(case.ends[:, :, 0].mean(axis=1) * heights) for name, case in cases.items()}
    gravity = max(cases_under(request, "gravity", cases), key=weight.__getitem__, default=None)
    if gravity is None or weight[gravity] <= 0:
        return
    problems = [
        Problem(
            f"{name} still holds the gravity load, which would be counted twice",
            request.settings_file,
            column=f"loads.{key}",
            mend=f'Give the seismic action alone, as in {key} = "{name}-{gravity}", or list {name} under combinations',
        )
        for key in "xy"
        for name in cases_under(request, key, cases)
        if len(recipes[name]) == 1 and weight[name] > weight[gravity] / 2
    ]
    if problems:
        raise InputError(problems)


def _nodes(frame: RecordedMembers, supports: Bools) -> pd.DataFrame:
    x, y, z = frame.points.T
    return pd.DataFrame({"node": frame.nodes.astype(str), "x": x, "y": y, "z": z, "support": supports.astype(int)})


def _members(frame: RecordedMembers, sections: dict[int, str], offset: Floats) -> pd.DataFrame:
    node_i, node_j = frame.nodes[frame.ends].astype(str).T
    rows = pd.DataFrame({"member": frame.members.astype(str), "node_i": node_i, "node_j": node_j, "angle": frame.angle})
    if sections:
        rows["section"] = [sections.get(tag, "") for tag in frame.members.tolist()]
    if offset.any():
        rows["offset_i"] = rows["offset_j"] = np.where(offset > 0, offset, np.nan)
    return rows


def _forces(
    frame: RecordedMembers, cases: dict[str, ElementResponse], offset: Floats, flexible: Floats
) -> pd.DataFrame:
    """Two stations are enough: between them the checks fit a cubic to the moments and shears."""
    station = np.column_stack([offset, offset + flexible]).ravel()
    values = {name: np.column_stack([station, case.ends.reshape(-1, len(FORCES))]) for name, case in cases.items()}
    return _by_case("member", np.repeat(frame.members, 2), ("station", *FORCES), values)


def _by_case(key: str, tags: Ints, headers: tuple[str, ...], values: dict[str, Floats]) -> pd.DataFrame:
    """A table of all cases, without the rows that were not recorded."""
    rows = pd.DataFrame(np.concatenate(list(values.values())), columns=headers)
    rows.insert(0, key, np.tile(tags.astype(str).astype(object), len(values)))
    rows.insert(1, "case", np.repeat(np.array(list(values), dtype=object), len(tags)))
    return rows.dropna()


def _notes(
    frame: RecordedMembers, ends: dict[str, Instant], recipes: dict[str, Recipe], parts: int, up: str
) -> Iterator[str]:
    last_steps = ", ".join(f"{name} is step {step}" for name, (_, step) in ends.items())
    yield f"An STKO stage is taken at its last recorded step: {last_steps}."
    if differences := [name for name, recipe in recipes.items() if len(recipe) == 2]:
        yield f"Found by subtracting one state from another, which assumes a linear model: {', '.join(differences)}."
    yield f"{up} is taken as up. A column's depth h lies along its axis nearest to global X, unless it has an angle."
    yield "The STKO file lists no supports: they are taken as the lowest nodes, and those that never move."
    if frame.merged_nodes:
        yield f"Nodes that zero-length elements join are taken as one: {frame.merged_nodes} were merged."
    if parts > 1:
        yield f"The {parts} parts of a parallel run were read together."


def _warnings(
    frame: RecordedMembers, mesh: Mesh, states: dict[Instant, RecordedStep], loaded: Bools, offset: Bools
) -> Iterator[str]:
    if loaded.any():
        yield (
            f"The STKO file holds no member loads, so the load on {_some(frame, loaded)} is taken as uniform. "
            "A point load gives a larger span moment: put a node under it."
        )
    if offset.any():
        yield (
            f"The forces of {_some(frame, offset)} act on less than the length between nodes. "
            "The rest is taken as rigid joint offsets, equal at both ends."
        )
    doubtful = mesh.beams["kind"].str.startswith(MAY_BE_STALE).to_numpy(dtype=bool)
    if doubtful.any() and any(state.global_force.empty for state in states.values()):
        yield (
            f"Under algorithm Linear, OpenSees records the localForce of {_some(frame, doubtful)} one step late. "
            "Use an iterating algorithm, such as Newton."
        )


def _alerts(frame: RecordedMembers, mesh: Mesh, uneven: Bools) -> Iterator[str]:
    if mesh.others:
        listed = ", ".join(f"{count} {kind}" for kind, count in sorted(mesh.others.items()))
        yield Doubt.ELEMENTS.alert(f"{UNREAD_SUPPORTS} ({listed}). {STATE_THETA}")
    if uneven.any():
        yield Doubt.MEMBER_LOADS.alert(
            f"The load on {_some(frame, uneven)} is not uniform, and the STKO file does not hold it. "
            "Span moments assume that it varies linearly, and may be too low: put a node under each point load."
        )


def _alerts_if_stopped(parts: list[Path], last: Instant) -> Iterator[str]:
    if any(map(was_never_closed, parts)):
        yield Doubt.LOAD_FACTOR.alert(
            f"The STKO file was never closed, so its run was stopped or is still going. It ends at step {last[1]} of "
            f"stage {last[0]}, which may not yet carry its whole load."
        )


def _some(frame: RecordedMembers, chosen: Bools) -> str:
    tags = frame.members[chosen].astype(str).tolist()
    return f"member{'s' * (len(tags) > 1)} {first_few(tags, shown=8)}"
