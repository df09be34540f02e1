"""Member ends that take no moment: by an element's own release, or by a constraint that leaves the rotation free."""

import numpy as np

from ec8post.model.axes import local_axes
from ec8post.util.arrays import Bools

from .domain import Domain


def released_ends(domain: Domain) -> Bools:
    """(elements, 2 ends, 2): whether the element itself frees an end to turn about its y, and about its z."""
    codes = np.array([section.releases for section in domain.sections], dtype=np.int64).reshape(-1, 2)
    return np.stack([codes & 1, codes & 2], axis=1) > 0


def pinned_vertically(domain: Domain) -> Bools:
    """(elements, 2): the ends of beams that are free to turn in their vertical plane."""
    _, across, _ = local_axes(domain.axes[:, 0], np.zeros(len(domain.tags)))
    about_z = np.abs(np.sum(domain.axes[:, 2] * across, axis=1)) > np.sqrt(0.5)
    released = (released_ends(domain) | _tied_loosely(domain)) & ~domain.is_truss[:, None, None]
    return np.where(about_z[:, None], released[..., 1], released[..., 0])


def _tied_loosely(domain: Domain) -> Bools:
    """Ends that have a node to themselves, which is tied to another in translation but not in rotation."""
    count = len(domain.points)
    attached = [*domain.ends[~domain.is_truss].ravel(), *(node for other in domain.others for node in other.nodes)]
    alone = np.bincount(attached, minlength=count) == 1
    carried, held = np.zeros(count, dtype=bool), np.zeros((count, 3), dtype=bool)
    for tie in domain.ties:
        nodes = [tie.retained, tie.constrained]
        carried[nodes] |= tie.moves[2] and np.allclose(*domain.points[nodes])
        held[nodes] |= tie.moves[3:]
    # A support may hold the rotation too, which the domain does not show.
    loose = (alone & carried & ~domain.fixed[:, 2])[domain.ends]
    restraint = np.einsum("ned,nad->nea", held[domain.ends], domain.axes[:, 1:] ** 2)
    free: Bools = loose[..., None] & (restraint < 0.01)
    return free
