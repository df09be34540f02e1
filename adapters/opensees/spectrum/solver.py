"""Linear analyses of a live model about its present state, which is put back afterwards.

OpenSees's own `responseSpectrumAnalysis` overwrites and commits the displacements, and adds the fixed-end forces of
gravity to every mode. So each load, a mode's inertia forces too, is applied statically instead: a small share of it,
once each way. Half the difference is free of gravity and of anything else that is acting, and yields nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Floats

from ..live.queries import OpenSees, read_response
from ..model.domain import Domain
from ..model.scale import Scale
from ..model.signs import z_up
from ..model.state import State

OWN_TAG = 2_000_000_011
"""Of the load pattern and the time series that are added for a while."""
PROBE = 1e-3
"""The share of a load that is really applied."""
TRACE = 1e-10
"""The share of the mass that every freedom is lent during `eigen`, which fails if few freedoms have any."""
CONVERGED = 1e-11
"""J for each node."""
PENALTY = 1e16
"""N/m, and N m/rad, in a model in metres. In other units one number must serve for both, so it is a compromise."""


def penalty(scale: Scale) -> float:
    return float(PENALTY * np.sqrt(scale.metres) / scale.newtons)


@dataclass(frozen=True)
class Modes:
    periods: Floats
    inertia: Floats
    """(modes, nodes, freedoms): M φ, where φᵀ M φ = 1."""
    exhausted: bool
    """Whether the model has no more."""


class Solver:
    """Fields are (nodes, freedoms) arrays, in OpenSees's own axes."""

    def __init__(self, ops: OpenSees, domain: Domain, scale: Scale) -> None:
        self._ops, self._domain, self._scale = ops, domain, scale
        self._freedoms = {tag: ops.getNDF(tag)[0] for tag in domain.node_tags.tolist()}
        self._width = max(self._freedoms.values())
        self._axes = z_up(np.eye(domain.ndm), domain.up)
        # Where constraints follow one another, Transformation is silently wrong, and Lagrange can end the process.
        self._chained = len(domain.chained_nodes) > 0
        elastic = all(section.elastic and np.isfinite(section.E) for section in domain.sections)
        self.is_linear = elastic and not (domain.others or domain.second_order or self._chained)
        self._unloaded: State | None = None
        self._afresh = False

    def field(self, along: Floats, about_z: Floats | None = None) -> Floats:
        """A field from its (nodes, 3) translations or forces with Z up, and its turns or torques about Z."""
        field = np.zeros((len(self._freedoms), self._width))
        field[:, : self._domain.ndm] = along @ self._axes.T
        if about_z is not None:
            field[:, 3:6] = about_z[:, None] * self._axes[:, 2]
        return field

    def set_up(self, step: float) -> None:
        """Replace the model's analysis by a static one, whose time goes on by `step`."""
        ops, scale = self._ops, self._scale
        ops.wipeAnalysis()
        ops.constraints(*(("Penalty", penalty(scale), penalty(scale)) if self._chained else ("Transformation",)))
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("EnergyIncr", CONVERGED * len(self._freedoms) / (scale.newtons * scale.metres), 50)
        ops.algorithm("Linear" if self.is_linear else "KrylovNewton")
        ops.integrator("LoadControl", step)
        ops.analysis("Static")

    @contextmanager
    def ready(self) -> Iterator[None]:
        """Set up a static analysis at constant time. Afterwards the model is as it was, but has no analysis."""
        ops = self._ops
        time, at_rest = ops.getTime(), not self._read("nodeDisp").any()
        self.set_up(0.0)
        ops.timeSeries("Constant", OWN_TAG)
        try:
            self._solve()
            yield
            self._solve()
        finally:
            ops.remove("timeSeries", OWN_TAG)
            if at_rest:
                ops.reset()
            ops.setTime(time)
            ops.wipeAnalysis()

    def forget_history(self) -> None:
        """From now on, apply all loads together to the unloaded model, so that every material stays on its envelope.

        Otherwise each trial load meets the unloading and reloading branches that those before it have left.
        """
        self._afresh = True
        self._solve()

    def _solve(self) -> None:
        if self._afresh:
            time = self._ops.getTime()
            self._ops.reset()
            self._ops.setTime(time)
        if self._ops.analyze(1) != 0:
            mend = "Look for a mechanism, a node that nothing holds, or a model that has yielded"
            raise InputError(Problem("The seismic analysis did not converge", mend=mend))

    def respond(self, loads: Floats) -> State:
        """The linear response to nodal loads of about the size of an earthquake's."""
        if self.is_linear:  # one solution is enough
            self._unloaded = self._unloaded or self._under(0 * loads)[0]
            return self._under(loads)[0].plus(self._unloaded, -1.0)
        return self.probe(loads)[0]

    def probe(self, loads: Floats) -> tuple[State, Floats]:
        """The response of a nonlinear model to such loads, and its field of displacements and rotations."""
        (forth, moved_forth), (back, moved_back) = self._under(PROBE * loads), self._under(-PROBE * loads)
        return forth.plus(back, -1.0).times(0.5 / PROBE), (moved_forth - moved_back) * (0.5 / PROBE)

    def _under(self, loads: Floats) -> tuple[State, Floats]:
        ops = self._ops
        ops.pattern("Plain", OWN_TAG, OWN_TAG)
        try:
            for (tag, count), load in zip(self._freedoms.items(), loads.tolist(), strict=True):
                if any(load):
                    ops.load(tag, *load[:count])
            self._solve()
            return read_response(ops, self._domain), self._read("nodeDisp")
        finally:
            ops.remove("loadPattern", OWN_TAG)

    def inertia(self, fields: Floats) -> Floats:
        """M times each field. Dynamic reactions give it, with the masses of elements of every kind."""
        found = self._read("nodeAccel")
        try:
            at_rest = self._dynamic_reactions(found, found)
            # Large, so that the difference keeps its digits beside the static forces.
            sizes = 1e6 * self._scale.g / np.abs(fields).max(axis=(1, 2))
            shaken = [
                self._dynamic_reactions(found + size * field, found) for size, field in zip(sizes, fields, strict=True)
            ]
        finally:
            self._ops.reactions()
        forces: Floats = (np.array(shaken) - at_rest) / sizes[:, None, None]
        return np.where(np.abs(forces) > 1e-13 * np.abs(forces).max(axis=(1, 2), keepdims=True), forces, 0.0)

    def _dynamic_reactions(self, accelerations: Floats, found: Floats) -> Floats:
        tags, differing = list(self._freedoms), np.argwhere(accelerations != found).tolist()
        changed = [(node, dof) for node, dof in differing if dof < self._freedoms[tags[node]]]
        try:
            for node, dof in changed:
                self._ops.setNodeAccel(tags[node], dof + 1, float(accelerations[node, dof]), "-commit")
            self._ops.reactions("-dynamic")
            return self._read("nodeReaction")
        finally:
            for node, dof in changed:
                self._ops.setNodeAccel(tags[node], dof + 1, float(found[node, dof]), "-commit")

    def modes(self, count: int, mass: float) -> Modes:
        """The `count` longest modes, or as many as there are. `mass` is roughly that of the model."""
        size = self._ops.systemSize()
        values: Floats = np.zeros(0)
        if size > 1:
            with self._trace_of_mass(mass):
                values = self._eigenvalues("-genBandArpack", min(count, size - 1))
        # Arpack cannot find the very last mode. The dense solver can, and is sound when every freedom has mass.
        if not self._chained and len(values) == size - 1 < count:
            values = self._eigenvalues("-fullGenLapack", size)
        shapes = np.array([self._read("nodeEigenvector", mode + 1) for mode in range(len(values))])
        inertia = self.inertia(shapes)
        # Modes of equal period need not come out orthogonal.
        modal_mass = np.einsum("and,bnd->ab", shapes, inertia)
        inertia = np.tensordot(np.linalg.inv(np.linalg.cholesky(modal_mass)), inertia, axes=1)
        return Modes(2 * np.pi / np.sqrt(values), inertia, exhausted=len(values) < count)

    def _eigenvalues(self, solver: str, count: int) -> Floats:
        """Those of the model's own masses, and not of the trace."""
        try:
            values = np.array(self._ops.eigen(solver, count), ndmin=1)
        except self._ops.OpenSeesError:
            mend = "Look for a mechanism, or ask for fewer modes under [spectrum]"
            raise InputError(Problem(f"OpenSees could not find {count} modes", mend=mend)) from None
        if not values[0] > 0:
            mend = "Look for a mechanism, or for columns that buckle under gravity"
            raise InputError(Problem("The model is unstable: its first eigenvalue is not positive", mend=mend))
        real: Floats = values[(values > 0) & (values < values[0] * 0.01 / TRACE)]
        return real

    @contextmanager
    def _trace_of_mass(self, mass: float) -> Iterator[None]:
        # `mass` takes only nodes that are like those of the last `model` command, which the centre of a panel is not.
        usual = self._ops.getNDF()[0]
        masses = {tag: self._ops.nodeMass(tag) for tag, count in self._freedoms.items() if count == usual}
        trace = np.full(usual, TRACE * mass / len(self._freedoms))
        trace[self._domain.ndm :] /= self._scale.metres**2
        try:
            for tag, own in masses.items():
                self._ops.mass(tag, *(own + trace).tolist())
            yield
        finally:
            for tag, own in masses.items():
                self._ops.mass(tag, *own)

    def _read(self, command: str, *arguments: int) -> Floats:
        read = getattr(self._ops, command)
        return np.array([read(tag, *arguments) + [0.0] * (self._width - n) for tag, n in self._freedoms.items()])
