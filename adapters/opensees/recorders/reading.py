"""Recorder files of `localForce`, beside a `printModel -JSON` file."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import numpy as np

from ec8post.model.axes import is_upright
from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import STATE_THETA, UNREAD_SUPPORTS, Request, Source
from ec8post.util.arrays import Floats, Ints

from ..model.domain import Domain, is_beam_column, is_truss, named
from ..model.frame import ElementFrame, element_frame
from ..model.printout import Printout, parse_printout
from ..model.recording import Record, Recording
from ..model.signs import section_forces, z_up
from ..model.spans import NO_LOADS, uniform_loads
from ..model.state import State, in_equilibrium
from ..settings import gravity_factors, lateral_cases, options_of, scale_of, up_of
from .choosing import FileChoice, case_of
from .files import Ending, Recorded, is_xml, read_text, read_xml
from .printed_domain import ASSUMED, printed_domain

LAGGING = ("dispbeam", "modelastic")
"""Elements whose recorded localForce is a step behind under `algorithm Linear`."""


def read_recorders(request: Request) -> Source:
    choice = FileChoice.of(request)
    model_file = choice.model
    scale, options = scale_of(request), options_of(request)
    if "spectrum" in request.settings:
        message, mend = "Recorder files cannot be analysed", "Remove it, or give the script itself as the source"
        raise InputError(Problem(message, request.settings_file, column="spectrum", mend=mend))
    printout = parse_printout(model_file.read_text(errors="replace"))
    try:
        cases = _read_cases(choice, printout, _element_order(options.elements, printout, request.settings_file))
        choice.warnings(list(cases))
        most = max(len(case.forces) for case in cases.values())
        everywhere = set.intersection(*(set(case.forces) for case in cases.values() if 2 * len(case.forces) >= most))
        domain = printed_domain(printout, up_of(request), everywhere)
    except (KeyError, TypeError, ValueError, IndexError):
        mend = "Give the whole file that printModel -JSON -file wrote"
        raise InputError(Problem("The model cannot be read", str(model_file), mend=mend)) from None

    frame = element_frame(domain, scale)
    recording = Recording(scale, domain, gravity=gravity_factors(request))
    for name in _frozen_first(list(cases), options.minus, request.settings_file):
        try:
            state = _state(name, cases[name], frame, printout)
            own = [path for path in choice.files if case_of(path) in (name, name.rpartition("-")[0])]
            alerts = _doubts(name, state, frame, unlabelled=not all(map(is_xml, own)))
            alerts += _load_factor_doubts(cases[name].endings, state)
            recording.add(name, Record(state, options.minus.get(name), alerts))
        except InputError as error:
            choice.pass_over(name, error)
            choice.warnings([other for other in cases if other != name])
    recording.findings.warnings += choice.warnings(list(recording.records))
    if printout.has_silent_elements:
        text = f"{UNREAD_SUPPORTS} (some that printModel does not describe, such as MVLEM). {STATE_THETA}"
        recording.findings.alerts.append(Doubt.ELEMENTS.alert(text))
    recording.refuse_gravity_in(lateral_cases(request, recording), 'Give minus = { EX = "G" } under [opensees]')
    recording.findings.notes += [ASSUMED, f"Read from recorder files. {recording.describe_totals()}"]
    lagging = domain.tags[[kind.lower().startswith(LAGGING) for kind in domain.kinds]]
    if len(lagging):
        recording.findings.warnings.append(
            f"Under algorithm Linear, OpenSees records the forces of {named(lagging)} a step late. Use Newton."
        )
    return recording.source(model_file.name)


def _frozen_first(cases: list[str], minus: dict[str, str], file: str) -> list[str]:
    if unknown := sorted({*minus, *minus.values()} - set(cases)):
        message, mend = f"No file holds case {', '.join(unknown)}", f"The cases are {', '.join(cases)}"
        raise InputError(Problem(message, file, column="opensees.minus", mend=mend))
    try:
        return list(TopologicalSorter({name: [minus[name]] if name in minus else [] for name in cases}).static_order())
    except CycleError:
        raise InputError(Problem("A case cannot be taken from itself", file, column="opensees.minus")) from None


def _element_order(given: tuple[str, ...], printout: Printout, file: str) -> list[list[int]]:
    """The lists of elements that a text file may hold. A recorder skips tags that the model does not have."""
    kinds = dict(sorted((int(tag), entry["type"]) for tag, entry in printout.lists["elements"].items()))
    if not given:
        beams = [tag for tag, kind in kinds.items() if is_beam_column(kind)]
        return [beams, [tag for tag, kind in kinds.items() if is_beam_column(kind) or is_truss(kind)]]
    order = []
    for part in re.split(r"[,\s]+", " ".join(given).strip()):
        if not (match := re.fullmatch(r"(\d+)(?:-(\d+))?", part)):
            raise InputError(Problem(f"Cannot use {part!r}", file, column="opensees.elements", mend='Give "1-9, 21"'))
        order += [tag for tag in kinds if int(match[1]) <= tag <= int(match[2] or match[1])]
    return [order]


def _read_cases(choice: FileChoice, printout: Printout, orders: list[list[int]]) -> dict[str, Recorded]:
    """A case takes its name from its files, up to the first dot. Stages within a file are numbered after it."""
    width = 6 * len(next(iter(printout.lists["nodes"].values()), {})["crd"]) - 6
    parts: dict[str, list[Recorded]] = defaultdict(list)
    for path in choice.files:
        try:
            whole = read_xml(path) if is_xml(path) else read_text(path, orders, width)
        except InputError as error:
            choice.pass_over(path.name, error)
            continue
        for stage, ending in enumerate(whole.endings):
            name = case_of(path) + (f"-{stage + 1}" if len(whole.endings) > 1 else "")
            forces = {tag: values[stage] for tag, values in whole.forces.items()}
            if any(forces.keys() & earlier.forces.keys() for earlier in parts[name]):
                message = f"Another file of case {name} holds the same elements"
                raise InputError(Problem(message, str(path), mend="List one of them, or name them apart"))
            moved = {key: u[stage] for key, u in whole.displacements.items()}
            parts[name].append(Recorded(forces, moved, (ending,) if forces else ()))
    return {
        name: Recorded(
            {tag: force for part in own for tag, force in part.forces.items() if len(force) == width},
            {key: u for part in own for key, u in part.displacements.items()},
            tuple(ending for part in own for ending in part.endings),
        )
        for name, own in parts.items()
    }


def _state(name: str, case: Recorded, frame: ElementFrame, printout: Printout) -> State:
    domain = frame.domain
    if strangers := [tag for tag in case.forces if not printout.element(tag)]:
        mend = "Give the whole printModel file of the model that was recorded"
        raise InputError(Problem(f"Case {name} has forces for {named(strangers)}, which the model lacks", mend=mend))
    if missing := [tag for tag in domain.tags[frame.members].tolist() if tag not in case.forces]:
        mend = "Record localForce of every beam-column element, in files whose names begin with that of the case"
        raise InputError(Problem(f"Case {name} has no forces for {named(missing)}", mend=mend))
    nothing = np.zeros(6 * domain.ndm - 6)
    ends = section_forces(np.array([case.forces.get(tag, nothing) for tag in domain.tags.tolist()]))
    moved = [
        [case.displacements.get((tag, k + 1), np.nan) for k in range(domain.ndm)] for tag in domain.node_tags.tolist()
    ]
    displacements = z_up(np.array(moved), domain.up)
    if case.displacements:
        displacements[domain.fixed & np.isnan(displacements)] = 0.0

    # Under P-Delta the axial force leans with the element, which localForce does not show.
    leans = np.array([printout.is_second_order(tag) for tag in domain.tags.tolist()])
    sway = np.diff(displacements[domain.ends], axis=1)
    sway[..., 2] = 0.0
    leaning = np.where(leans[:, None, None], ends[..., :1] * sway / domain.lengths[:, None, None], 0.0)
    straight, _ = _end_actions(ends, domain)
    pushes = straight + leaning * np.array([[1.0], [-1.0]])
    known = np.where(np.isnan(pushes), straight, pushes)[frame.members]
    reaction = known[frame.joints.supported[frame.ends[frame.members]]].sum(axis=0)
    return State(ends, pushes, displacements, NO_LOADS, -reaction)


def _end_actions(ends: Floats, domain: Domain) -> tuple[Floats, Floats]:
    """(elements, 2, 3) each: the global forces and moments that the nodes apply."""
    outward = np.array([[1.0], [-1.0]])
    forces = np.einsum("nek,nkd->ned", ends[..., :3] * outward, domain.axes)
    moments = np.einsum("nek,nkd->ned", ends[..., 3:] * (-1, 1, -1) * outward, domain.axes)
    return forces, moments + np.cross(domain.offsets, forces)


def _doubts(name: str, state: State, frame: ElementFrame, unlabelled: bool) -> tuple[str, ...]:
    domain, doubts = frame.domain, []
    unbalanced, tested = _unbalanced_joints(state, frame)
    uneven = ~in_equilibrium(state, uniform_loads(state.ends, domain.lengths), domain)[frame.members]
    upright = is_upright(frame.span[frame.members])
    if unlabelled and (len(unbalanced) > tested / 4 or uneven[upright].sum() > upright.sum() / 4):
        message = f"The recorded forces of case {name} do not balance"
        mend = "Record localForce with algorithm Newton, and give the recorder's order as elements under [opensees]"
        raise InputError(Problem(message, mend=mend))
    if len(unbalanced):
        doubts.append(
            Doubt.EQUILIBRIUM.alert(
                f"has moments that do not balance at {named(unbalanced, 'node')}. Unless a moment or a restraint acts "
                "there, the recorded forces are stale or belong to another model."
            )
        )
    if uneven.any():
        doubts.append(
            Doubt.MEMBER_LOADS.alert(
                f"has loads that are not uniform on {named(domain.tags[frame.members[uneven]])}. Recorder files do not "
                "show them, so their span moments are estimates. Split those members where the load changes."
            )
        )
    return tuple(doubts)


def _load_factor_doubts(endings: tuple[Ending, ...], state: State) -> tuple[str, ...]:
    """The time of a static analysis is its load factor, unless the loads were constant."""
    pushover = "A pushover or a time history ends at no design action: give the script as the source, with [spectrum]."
    for time, changing in endings:
        if np.isnan(time) and changing and np.hypot(*state.nodal_load[:2]) > 0.01 * abs(state.nodal_load[2]):
            return (Doubt.LOAD_FACTOR.alert(f"has many steps, and no -time to show its load factor. {pushover}"),)
        if abs(time - 1) > 1e-4 and changing:
            return (Doubt.LOAD_FACTOR.alert(f"was recorded at a load factor of {time:.4g}, not 1. {pushover}"),)
    return ()


def _unbalanced_joints(state: State, frame: ElementFrame) -> tuple[Ints, int]:
    """The joints whose members' moments do not add up to zero, and how many could be tested."""
    domain, joints, members = frame.domain, frame.joints, frame.members
    forces, moments = (actions[members] for actions in _end_actions(state.ends, domain))
    at = frame.ends[members]
    moments = moments + np.cross(domain.points[domain.ends[members]] - joints.points[at], forces)
    # A diaphragm takes moments about the vertical, and other elements any.
    sums, sizes = np.zeros((len(domain.points), 2)), np.zeros(len(domain.points))
    np.add.at(sums, at, moments[..., :2])
    np.add.at(sizes, at, np.linalg.norm(moments, axis=2))
    outside = [node for other in set(domain.others) - set(joints.connectors) for node in other.nodes]
    tested = np.setdiff1d(frame.nodes[~joints.supported[frame.nodes]], joints.of_node[outside])
    wrong = np.linalg.norm(sums[tested], axis=1) > 0.03 * sizes[tested] + 0.002 * sizes.max()
    return domain.node_tags[tested[wrong]], len(tested)
