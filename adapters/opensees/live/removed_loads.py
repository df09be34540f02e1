"""A forceBeamColumn points to its loads even after their pattern is removed, and reading its end forces then crashes.

Its sections can still be read, and they still show the loads.
"""

from statistics import mode

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Floats

from ..model.domain import named
from ..model.spans import Stations, load_effects
from .queries import OpenSees, acting_loads

SLACK = 0.005
"""Of each section force, which the element's own iterations leave a little out of balance."""


def refuse_removed_loads(ops: OpenSees) -> None:
    force_based = (tag for tag in ops.getEleTags() if ops.eleType(tag) in ("ForceBeamColumn2d", "ForceBeamColumn3d"))
    sections = {tag: alike for tag in force_based if len(alike := _like_sections(ops, tag)) > 2}
    if not (tags := list(sections)):
        return
    loads = acting_loads(ops, tags)
    lengths = np.array([_length(ops, tag) for tag in tags])
    counts = [len(sections[tag]) for tag in tags]
    element = np.repeat(np.arange(len(tags)), counts)
    xi = np.concatenate([list(sections[tag]) for tag in tags]) / lengths[element]
    listed = np.split(load_effects(loads, lengths, Stations(element, xi, xi < 1)), np.cumsum(counts)[:-1])

    stale = []
    for tag, expected in zip(tags, listed, strict=True):
        places, found = np.array(list(sections[tag])), np.array(list(sections[tag].values()))
        sizes = np.abs(found).max(axis=0)
        allowed = _bulge(places, expected).max() + SLACK * (sizes + SLACK * sizes.max()) + 1e-6
        if np.any(_bulge(places, found) > allowed):
            stale.append(tag)
    if stale:
        message = f"The model still shows a load pattern that was removed, on {named(stale)}"
        raise InputError(Problem(message, mend="Record before removing it, and call reset() afterwards"))


def _like_sections(ops: OpenSees, tag: int) -> dict[float, list[float]]:
    """Forces by distance from end i, of the commonest section: a hinge may list others, or in another order."""
    kinds, places = ops.eleResponse(tag, "sectionTags"), ops.eleResponse(tag, "integrationPoints")
    usual = mode(kinds) if kinds else None
    found = {places[k]: ops.sectionForce(tag, k + 1) for k, kind in enumerate(kinds) if kind == usual}
    return dict(sorted(found.items()))


def _length(ops: OpenSees, tag: int) -> float:
    ends = np.array([ops.nodeCoord(node) for node in ops.eleNodes(tag)])
    i, j = ends + np.reshape(ops.eleResponse(tag, "offsets") or np.zeros(6), (2, 3))[:, : ends.shape[1]]
    return float(np.linalg.norm(j - i))


def _bulge(places: Floats, forces: Floats) -> Floats:
    """How far forces depart from a straight line along the element, as only loads on its span make them do."""
    along = (places - places[0])[:, None] / (places[-1] - places[0])
    bulge: Floats = np.abs(forces - forces[0] - along * (forces[-1] - forces[0]))
    return bulge
