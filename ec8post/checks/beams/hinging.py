"""Beams: the places that can yield, which are critical regions. 5.4.3.1.2(1,2)."""

import numpy as np

from ec8post.actions.demands import BeamDemands
from ec8post.checks.pairs import Pairs
from ec8post.graph.frame import Frame
from ec8post.model.kinds import Place
from ec8post.model.schedule import BeamSection
from ec8post.util.arrays import Bools, Floats, Ints
from ec8post.util.grouping import matches


def resistance_at(frame: Frame, pairs: Pairs[BeamSection], M_Rb: Floats, candidate: Ints, arm: Ints) -> Floats:
    """(arms, 2): hogging and sagging, of whichever member of the span each arm belongs to."""
    pair = pairs.overlay.find(candidate, frame.rank[frame.arms.beam[arm]])
    return np.where(frame.ends.pinned[arm, None], 0.0, M_Rb[pair, frame.arms.location[arm]])


def critical_places(frame: Frame, demands: BeamDemands, pairs: Pairs[BeamSection], M_Rb: Floats) -> Bools:
    """(pairs, 3). Besides the hinges, a change of section is critical if it lies near one, or would yield first."""
    arms, hinges, mechanisms = frame.arms, frame.hinges, frame.hinges.mechanisms
    critical = np.zeros((len(pairs.member), 3), dtype=bool)
    pair, arm = matches(pairs.member, arms.beam)
    forms = hinges.can_form[arm]
    critical[pair[forms], arms.location[arm[forms]]] = True

    inner = ~forms & ~frame.ends.pinned[arm] & (arms.location[arm] != Place.MID)
    position, mechanism = matches(arms.beam[arm[inner]], mechanisms.beam)
    pair, arm = pair[inner][position], arm[inner][position]
    ends, distance = mechanisms.arm[mechanism], np.abs(mechanisms.x[mechanism] - hinges.x[arm, None])
    share = distance[:, ::-1] / distance.sum(axis=1, keepdims=True)
    candidate = pairs.overlay.candidate[pair]
    (hog_i, sag_i), (hog_j, sag_j) = (resistance_at(frame, pairs, M_Rb, candidate, ends[:, k]).T for k in (0, 1))
    M_0 = demands.M_G_face[arm] - np.sum(share * demands.M_G_face[ends], axis=1)
    M = M_0 + np.stack([share[:, 0] * sag_i - share[:, 1] * hog_j, share[:, 1] * sag_j - share[:, 0] * hog_i])
    hogging, sagging = M_Rb[pair, arms.location[arm]].T
    near = (hinges.can_form[ends] & (distance < demands.l_cr[pairs.overlay.item[pair], None])).any(axis=1)
    yields = near | (M.max(axis=0) > sagging) | (-M.min(axis=0) > hogging)
    critical[pair[yields], arms.location[arm[yields]]] = True
    return critical
