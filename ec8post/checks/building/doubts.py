"""Doubts about the analysis: what may make the demands too low. Each is a row that is not checked until accepted."""

from collections.abc import Iterator, Mapping

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.actions.combinations import for_both_directions
from ec8post.checks.building import rules
from ec8post.checks.sheet import TOLERANCE, Sheet
from ec8post.clauses.spectrum import estimated_period
from ec8post.clauses.thresholds import WALLS_EXEMPT
from ec8post.graph.frame import Frame
from ec8post.model.doubts import Doubt, read_alert
from ec8post.util.text import names, quoted

_PERIOD_RATIO = 3.0
_ESTIMATE_RATIO = 10.0
"""How far the period may lie from T1, or from the estimate for a frame of its height, before it is doubted."""
_PLAUSIBLE_RATIO = 1.5
"""Within this of the estimate, the displacements are believed, and it is T1 that looks wrong."""
_ACROSS = np.cos(np.arctan(2.0))
_TOGETHER = np.cos(np.radians(45.0))


def find_doubts(analysis: Analysis) -> list[tuple[Doubt, str]]:
    found = [read_alert(alert) for alert in analysis.frame.model.alerts]
    found += [(Doubt.WALL_SHARE, text) for text in _overstated_walls(analysis)]
    found += [(Doubt.DIRECTION, text) for text in _wrong_directions(analysis)]
    found += [(Doubt.PERIOD, text) for text, is_doubt in odd_periods(analysis) if is_doubt]
    return found + [(Doubt.RELEASES, text) for text in _false_releases(analysis.frame)]


def list_doubts(sheet: Sheet, doubts: list[tuple[Doubt, str]], accept: Mapping[str, str]) -> None:
    for element, doubt in enumerate(Doubt):
        if text := " ".join(own for kind, own in doubts if kind is doubt):
            reason = accept.get(doubt)
            then = f"Accepted: {reason}" if reason else f'To accept it, write {doubt} = "your reason" under [accept].'
            sheet.doubt(rules.DOUBTS[doubt], element, f"{text} {then}", accepted=bool(reason))


def _overstated_walls(analysis: Analysis) -> Iterator[str]:
    is_dcl = analysis.frame.model.settings.design.ductility_class == "DCL"
    for name, actions in analysis.storeys.items():
        if actions.wall_fraction >= WALLS_EXEMPT - TOLERANCE > actions.wall_fraction_measured:
            # Rounded down, so that 0.497 never reads as a half.
            measured = np.floor(100 * actions.wall_fraction_measured + 1e-6) / 100
            yield (
                f"wall_shear_fraction along {name} is given as {actions.wall_fraction:g}, and is used, but the model's "
                f"walls take {measured:.2f} of the base shear."
            ) + ("" if is_dcl else " Exemption c from the strong-column rule rests on the given value alone.")


def _wrong_directions(analysis: Analysis) -> Iterator[str]:
    """A building may be turned with its loads. That is wrong only if x and y differ, or a direction goes without."""
    frame, design = analysis.frame, analysis.frame.model.settings.design
    values = (design.q0, design.q, design.T1, design.theta, design.wall_shear_fraction, design.overstrength)
    differ = any(value and value.x != value.y for value in values)
    for name, actions in analysis.storeys.items():
        others = [other.direction for key, other in analysis.storeys.items() if key != name]
        for case, line in actions.lines.items():
            along = abs(line @ frame.directions[name])
            if differ and along < _ACROSS:
                yield f"Case {quoted(case)} is named as the action along {name}, but pushes across it."
            elif along < 1 - TOLERANCE and any(abs(line @ other) > _TOGETHER for other in others):
                yield f"Case {quoted(case)} is named as the action along {name}, but pushes much as the other one does."


def odd_periods(analysis: Analysis) -> Iterator[tuple[str, bool]]:
    """Where the displacements contradict the period, and whether that puts them in doubt."""
    frame, design = analysis.frame, analysis.frame.model.settings.design
    usual = estimated_period(float(np.ptp(frame.storeys.levels)))
    mend = "Check the unit of the displacements, and that they are elastic ones under the design action."
    for name, actions in analysis.storeys.items():
        T1, period = for_both_directions(design.T1)["xy".index(name)], actions.period
        found = f"The displacements along {name} give a period of {period:.3g} s by Rayleigh's method"
        if np.isnan(T1) and period * _ESTIMATE_RATIO < usual:
            yield f"{found}, where a frame of this height has about {usual:.2g} s. {mend}", True
        elif period * _PERIOD_RATIO < T1 and period * _PLAUSIBLE_RATIO >= usual:
            yield (
                f"{found}, as its height suggests too. Check T1 = {T1:g} s: a shorter one needs more ductility.",
                False,
            )
        # Shear that is not seen makes the period come out too long.
        elif period * _PERIOD_RATIO < T1 or (period > _PERIOD_RATIO * T1 and not actions.walls_unseen):
            yield f"{found}, against T1 = {T1:g} s. {mend} Check T1 too.", True


def _false_releases(frame: Frame) -> Iterator[str]:
    if len(beams := np.unique(frame.arms.beam[frame.ends.false_release])):
        yield (
            f"Beams {names(frame.members.id[beams])} are given a release at an end that the earthquake bends in the "
            "analysis. Those ends are checked as fixed."
        )
