"""The design seismic action of EN 1998-1 on a live model: modal response spectrum analysis, or lateral forces."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from ec8post.clauses import spectrum as clauses
from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.source_settings import Spectrum
from ec8post.util.arrays import Floats

from ..live.queries import OpenSees
from ..model.cases import (
    Findings,
    add_signed_case,
    displacement_rows,
    force_rows,
    member_forces,
    node_displacements,
    risers,
)
from ..model.frame import ElementFrame
from ..model.scale import figure
from ..model.spans import even_stations
from ..model.state import State
from ..model.wall_tables import wall_force_rows
from .floors import Floors, find_floors, plane_of, storey_torques
from .responses import steady_modes
from .solver import Modes, Solver

ENOUGH_MASS = 0.9
FIRST_MODES = 12
MOST_MODES = 192
UNSIGNED_STATIONS = 11


@dataclass(frozen=True)
class Action:
    """What is asked for. `q` and any stated `T1` are by direction, "x" and "y"."""

    spectrum: Spectrum
    q: Mapping[str, float]
    T1: Mapping[str, float] = field(default_factory=dict)
    base_level: float | None = None


@dataclass(frozen=True)
class Direction:
    name: str
    vector: Floats
    motion: Floats
    """The field in which every node moves by one along it."""
    masses: Floats
    """Of each node above the base."""

    @property
    def mass(self) -> float:
        return float(self.masses.sum())

    @property
    def case(self) -> str:
        return f"E{self.name.upper()}"

    def participation(self, modes: Modes) -> Floats:
        factors: Floats = np.einsum("mnd,nd->m", modes.inertia, self.motion)
        return factors

    def mass_shares(self, modes: Modes) -> Floats:
        return self.participation(modes) ** 2 / self.mass


class SeismicAnalysis:
    """One run. `findings` then holds the cases, the settings that follow from them, and what the report must say."""

    def __init__(self, ops: OpenSees, frame: ElementFrame, action: Action) -> None:
        self.frame, self.action, self.spectrum = frame, action, action.spectrum
        self.findings = Findings(settings={"design": {"q": {}, "T1": {}, "TC": action.spectrum.shape.TC}, "loads": {}})
        self.solver = Solver(ops, frame.domain, frame.scale)
        self.plane = plane_of(frame)
        z, supported = frame.domain.points[:, 2], frame.joints.supported[frame.joints.of_node]
        self.base = action.base_level if action.base_level is not None else float(z[supported].min(initial=z.max()))
        self.heights = np.where(supported | (z < self.base + frame.tolerance), 0.0, z - self.base)
        self.mass = 0.0

    def run(self, *, may_reset: bool = False) -> Findings:
        """`may_reset` says that nobody needs the history of the model's materials afterwards."""
        with self.solver.ready():
            directions = self._directions()
            self.mass = min(direction.mass for direction in directions)
            modal = self.spectrum.method == "modal"
            modes, responses = self._responses(directions, may_reset)
            self._describe()
            for direction in directions:
                T1 = float(modes.periods[np.argmax(np.round(direction.mass_shares(modes), 6))])
                T1 = self.action.T1.get(direction.name, T1)
                self.findings.settings["design"]["T1"][direction.name] = T1
                self.findings.settings["design"]["q"][direction.name] = self.action.q[direction.name]
                if modal:
                    self._modal_cases(direction, T1, modes, responses)
                else:
                    self._lateral_cases(direction, T1)
        self.findings.mass = self.mass
        self.findings.settings["loads"]["spectral"] = modal
        self.findings.settings["spectrum"] = self.spectrum.model_dump(exclude_unset=True, exclude_none=True)
        self.findings.alerts = list(dict.fromkeys(self.findings.alerts))
        self.findings.notes = list(dict.fromkeys(self.findings.notes))
        return self.findings

    def _directions(self) -> list[Direction]:
        vectors = np.eye(3)[:2] if self.plane is None else self.plane[None]
        motions = np.array([self.solver.field(np.tile(vector, (len(self.heights), 1))) for vector in vectors])
        directions = []
        for vector, motion, inertia in zip(vectors, motions, self.solver.inertia(motions), strict=True):
            name = "x" if abs(vector[0]) >= abs(vector[1]) else "y"
            masses = np.sum(inertia * motion, axis=1) * (self.heights > 0)
            if not masses.sum() > 0:
                mend = (
                    "Give the nodes or elements their masses, and the frame its supports. For a script, "
                    'masses = "gravity" under [opensees] makes them from the gravity load'
                )
                raise InputError(Problem(f"The model has no mass along {name} above its base", mend=mend))
            if name not in self.action.q:
                raise InputError(Problem(f"No behaviour factor is given along {name}", mend="Give q0 under [design]"))
            directions.append(Direction(name, vector, motion, masses))
        return directions

    def _modes(self, directions: list[Direction]) -> Modes:
        count = self.spectrum.modes or FIRST_MODES
        while True:
            modes = self.solver.modes(count, self.mass)
            shares = [direction.mass_shares(modes) for direction in directions]
            if self.spectrum.method == "modal":
                enough = all(share.sum() >= ENOUGH_MASS for share in shares)
            else:  # Only T1 is wanted, and no later mode can now hold more mass.
                enough = all(share.max() >= 1 - share.sum() for share in shares)
            if enough or modes.exhausted or self.spectrum.modes or count >= MOST_MODES:
                return modes
            count *= 2

    def _responses(self, directions: list[Direction], may_reset: bool) -> tuple[Modes, list[State]]:
        if self.solver.is_linear and self.spectrum.method != "modal":
            return self._modes(directions), []
        size = np.sqrt(self.mass) * self.frame.scale.g
        modes, responses, said = steady_modes(self.solver, lambda: self._modes(directions), size, may_reset=may_reset)
        self.findings.warnings += said
        return modes, responses

    def _acceleration(self, T: Floats | float, direction: Direction) -> Floats:
        a_g = self.spectrum.a_g * self.spectrum.importance * self.frame.scale.g
        return clauses.design_spectrum(T, a_g, self.spectrum.shape, self.action.q[direction.name], self.spectrum.beta)

    def _lateral_forces(self, direction: Direction, T1: float, floors: Floors) -> tuple[Floats, float]:
        """The force on each node by the lateral force method, and lambda."""
        correction = clauses.mass_correction(T1, self.spectrum.shape.TC, len(floors.levels))
        F_b = clauses.base_shear(float(self._acceleration(T1, direction)), direction.mass, correction)
        return clauses.lateral_forces(F_b, direction.masses, self.heights), correction

    def _torsion(self, direction: Direction, T1: float) -> State | None:
        """The response to accidental torsion of one sign, where that can be applied as torques."""
        notes, alerts = self.findings.notes, self.findings.alerts
        if factor := self.spectrum.torsion_factor:
            notes.append(f"Accidental torsion: the seismic action was multiplied by δ = {factor:g} (4.3.3.2.4).")
            return None
        if self.plane is not None or self.spectrum.eccentricity == 0:
            why = "this is a plane frame" if self.plane is not None else "the eccentricity is set to 0"
            alerts.append(
                Doubt.TORSION.alert(
                    f"Accidental torsion was not applied, because {why}. To allow for it, give torsion_factor under "
                    "[spectrum]: δ = 1 + 1.2 x/L_e for a plane frame (4.3.3.2.4)."
                )
            )
            return None
        floors = find_floors(self.frame, direction.masses, self.base)
        lateral, _ = self._lateral_forces(direction, T1, floors)
        share = self.spectrum.eccentricity
        torsion = storey_torques(self.frame, floors, lateral, direction.masses, direction.vector, share)
        if torsion.missed:
            levels = ", ".join(f"{level:g}" for level in torsion.missed)
            alerts.append(
                Doubt.TORSION.alert(
                    f"Accidental torsion was not applied at level {levels} {self.frame.scale.length_unit}, which has "
                    "neither a rigid diaphragm nor masses spread over its plan."
                )
            )
        if len(torsion.missed) == len(floors.levels):
            return None
        how = " Floors with no rigid diaphragm took them as couples on their masses." * torsion.without_diaphragm
        notes.append(
            f"Accidental torsion: static storey torques of either sign, {share:g} × the floor's width × its force "
            f"by the lateral force method (4.3.3.3.3).{how}"
        )
        return self.solver.respond(self.solver.field(torsion.forces, torsion.torques))

    def _modal_cases(self, direction: Direction, T1: float, modes: Modes, responses: list[State]) -> None:
        frame, findings, case = self.frame, self.findings, direction.case
        shares = direction.mass_shares(modes)
        excited = np.flatnonzero(shares >= min(1e-10, shares.max()))
        periods, participation = modes.periods[excited], direction.participation(modes)[excited]
        amplitudes = participation * self._acceleration(periods, direction) * (self.spectrum.torsion_factor or 1.0)
        states = [responses[k].times(amplitude) for k, amplitude in zip(excited, amplitudes, strict=True)]
        names = [f"mode {k + 1} of {case}" for k in excited]
        for name, state in zip(names, states, strict=True):
            add_signed_case(findings, frame, name, state, risers(frame))
        damping = self.spectrum.damping
        findings.add("modes", pd.DataFrame({"case": case, "mode": names, "period": periods, "damping": damping}))

        correlation = clauses.cqc_correlation(periods, damping)
        stations = even_stations(frame.members, UNSIGNED_STATIONS)
        torsion = self._torsion(direction, T1)

        def combined(effect: Callable[[State], Floats]) -> Floats:
            peak = clauses.cqc(np.array([effect(state) for state in states]), correlation)
            return peak if torsion is None else peak + np.abs(effect(torsion))

        forces = combined(lambda state: member_forces(frame, state, stations))
        findings.add("forces", force_rows(frame, case, stations, forces).assign(step="Max"))
        if frame.walls.each:
            walls = frame.wall_pieces
            findings.add("forces", wall_force_rows(walls, case, combined(walls.forces)).assign(step="Max"))
        findings.add("displacements", displacement_rows(frame, case, combined(partial(node_displacements, frame))))
        findings.settings["loads"][direction.name] = [case]

        share = min(float(shares.sum()), 1.0)
        shear = float(clauses.cqc(participation * amplitudes, correlation))
        findings.notes.append(
            f"Along {direction.name}: {self._basis(direction, T1)}; modes combined by CQC: {len(shares)}, "
            f"with {100 * share:.1f} % of the mass; base shear {figure(shear)} {frame.scale.force_unit}."
        )
        if share < ENOUGH_MASS:
            findings.alerts.append(
                Doubt.MODAL_MASS.alert(
                    f"The modes analysed hold only {100 * share:.1f} % of the mass along {direction.name}; "
                    "4.3.3.3.1(3) asks for 90 %. The seismic forces are too small: raise modes under [spectrum]."
                )
            )

    def _lateral_cases(self, direction: Direction, T1: float) -> None:
        frame, findings, case = self.frame, self.findings, direction.case
        lateral, correction = self._lateral_forces(direction, T1, find_floors(frame, direction.masses, self.base))
        state = self.solver.respond(self.solver.field(lateral[:, None] * direction.vector))
        if (torsion := self._torsion(direction, T1)) is None:
            states = {case: state.times(self.spectrum.torsion_factor or 1.0)}
        else:
            states = {f"{case}+e": state.plus(torsion, 1.0), f"{case}-e": state.plus(torsion, -1.0)}
        for name, state in states.items():
            add_signed_case(findings, frame, name, state)
        findings.settings["loads"][direction.name] = list(states)
        findings.notes.append(
            f"Along {direction.name}: {self._basis(direction, T1)}; λ = {correction:g}; base shear "
            f"{figure(lateral.sum())} {frame.scale.force_unit}, shared by mass times height."
        )
        limit = clauses.lateral_force_period_limit(self.spectrum.shape.TC)
        if limit < T1:
            findings.alerts.append(
                Doubt.METHOD.alert(
                    f"The lateral force method is not allowed along {direction.name}: T1 = {T1:.3g} s is above "
                    f'{limit:g} s (4.3.3.2.1). Use method = "modal".'
                )
            )

    def _basis(self, direction: Direction, T1: float) -> str:
        S_d = self._acceleration(T1, direction) / self.frame.scale.g
        origin = "as given" if direction.name in self.action.T1 else "of the mode with the most mass"
        return (
            f"mass {direction.mass * self.frame.scale.tonnes:.5g} t; T1 = {T1:.3f} s, {origin}; "
            f"q = {self.action.q[direction.name]:g}; S_d(T1) = {S_d:.4f} g"
        )

    def _describe(self) -> None:
        spectrum, domain = self.spectrum, self.frame.domain
        S, TB, TC, TD = spectrum.shape
        method = (
            "modal response spectrum analysis (4.3.3.3)"
            if spectrum.method == "modal"
            else "lateral force method (4.3.3.2), which needs a building that is regular in elevation"
        )
        self.findings.notes.append(
            f"ec8post worked out the seismic action by the {method}. Design spectrum: a_g = {spectrum.importance:g} × "
            f"{spectrum.a_g:g} g, S = {S:g}, TB = {TB:g} s, TC = {TC:g} s, TD = {TD:g} s, β = {spectrum.beta:g}. "
            "Masses and stiffnesses are the model's own: cracking (4.3.1(6)) counts only if the model allows for it."
        )
        if not all(section.elastic for section in domain.sections):
            self.findings.warnings.append(
                "The model has fibre or other nonlinear sections. The seismic analysis is linear, with their tangent "
                "stiffness under the loads that were acting; 4.3.1(6) asks for the stiffness at first yield."
            )
