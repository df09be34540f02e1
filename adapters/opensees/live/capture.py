"""Recording load cases from inside an OpenSeesPy script."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Source
from ec8post.model.source_settings import Spectrum
from ec8post.reading.settings.parsing import validate_group

from ..model.domain import Domain, named
from ..model.frame import element_frame
from ..model.recording import Record, Recording
from ..model.scale import Scale
from ..model.state import with_applied_loads
from ..settings import by_direction
from ..spectrum.seismic import Action, SeismicAnalysis
from .balance import GROSS, NOTICEABLE, joint_misfit, likely_mend
from .queries import OpenSees, load_factors, read_domain, read_state
from .removed_loads import refuse_removed_loads
from .saving import save_source


class Capture:
    """Reads the frame and its forces from a live model. Call `record` after each analysis, then `save`.

    `ops` is the module `openseespy.opensees`. `up` is "y" or "z"; if it is not given, the supports show it.
    """

    def __init__(self, ops: OpenSees, *, length_unit: str, force_unit: str, up: str | None = None) -> None:
        self._ops = ops
        self._scale = Scale.of(length_unit, force_unit)
        self._up = checked_up(up)
        self._recording: Recording | None = None

    def record(self, name: str, *, minus: str | None = None) -> None:
        """Keep the present state as the case `name`. With `minus`, keep only the change since that earlier record."""
        recording = self._current()
        record = read_record(self._ops, recording.domain, name, minus)
        for earlier, kept in recording.records.items():
            same = np.allclose(kept.state.forces, record.state.forces, rtol=1e-12, atol=0)
            if same and earlier != name and kept.minus == minus:
                message = f'Case "{name}" has the very forces of case "{earlier}"'
                raise InputError(Problem(message, mend="Record after an analysis that converged: analyze() returns 0"))
        recording.add(name, record)

    def seismic(self, *, q: float | Mapping[str, float], **spectrum: Any) -> None:
        """Analyse the model for the design seismic action, and keep the cases EX and EY.

        `q` is the behaviour factor, or {"x": .., "y": ..}. The other arguments are the keys of [spectrum], such as
        `a_g=0.25, ground="B", type=1`, and `method="lateral-force"` in place of the modal analysis. The model keeps its
        loads, time and displacements, but its analysis is wiped.
        """
        action = Action(validate_group(Spectrum, spectrum, "", "spectrum"), by_direction(q, "q"))
        recording = self._current()
        recording.add_seismic(SeismicAnalysis(self._ops, element_frame(recording.domain, self._scale), action).run())

    def source(self) -> Source:
        """The frame and the cases recorded so far, as ec8post's tables."""
        if self._recording is None or self._recording.is_empty:
            raise InputError(Problem("Nothing has been recorded", mend='Call record("G") after an analysis'))
        return self._recording.source("OpenSees model")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an HDF5 model file, or a folder of CSV tables if the path has no suffix."""
        save_source(self.source(), Path(path))

    def _current(self) -> Recording:
        refuse_removed_loads(self._ops)
        domain = read_domain(self._ops, self._up)
        if self._recording is None or self._recording.is_empty:
            self._recording = Recording(self._scale, domain)
        else:
            self._recording.move_to(domain)
        return self._recording


def checked_up(up: Any) -> str | None:
    if up is not None and str(up).lower() not in ("y", "z"):
        raise InputError(Problem(f"The vertical axis cannot be {up!r}", column="up", mend='Give "y" or "z"'))
    return None if up is None else str(up).lower()


def read_record(ops: OpenSees, domain: Domain, name: str, minus: str | None = None, *, static: bool = False) -> Record:
    """`static` says that the state is known to come from a static analysis, and not from a mode or a time history."""
    state = read_state(ops, domain)
    if not np.isfinite(state.forces).all():
        return Record(state, minus)
    state, misapplied = with_applied_loads(state, domain)
    alerts = []
    if misapplied.any():
        alerts.append(
            Doubt.MEMBER_LOADS.alert(
                f"lists loads on {named(domain.tags[misapplied])} that OpenSees did not apply as written. The forces "
                "are those of what it did apply. Use forceBeamColumn there, or split the member and load it uniformly."
            )
        )
    if (misfit := joint_misfit(ops, domain, state)).share > NOTICEABLE:
        shaking = not static and any(any(ops.nodeAccel(tag)) for tag in domain.node_tags.tolist())
        if (len(domain.chained_nodes) and not shaking) or (static and misfit.share > GROSS):
            raise InputError(Problem(f"Case {name} {misfit}", mend=likely_mend(domain)))
        unless = "" if static else " Unless that is inertia, its forces are wrong."
        alerts.append(Doubt.EQUILIBRIUM.alert(f"{misfit}.{unless} {likely_mend(domain)}."))
    time = ops.getTime()
    if abs(time - 1) > 1e-6 and any(abs(factor - time) < 1e-9 for factor in load_factors(ops).values()):
        cause = "A second case needs reset(), or loadConst('-time', 0.0)." if time > 1 else "Did every step converge?"
        pushover = "If it is a pushover, it ends at no design action: use [spectrum]."
        alerts.append(
            Doubt.LOAD_FACTOR.alert(f"was recorded at a load factor of {time:.4g}, not 1. {cause} {pushover}")
        )
    return Record(state, minus, tuple(alerts))
