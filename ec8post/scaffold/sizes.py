"""The size of a section, from the area and second moments that an analysis model was given.

Seismic models use cracked stiffnesses, so sqrt(12 I/A) need not be the depth. Unless all three values are those of one
gross shape, a size is accepted only if just one of the usual ways of cracking it leads to round dimensions; or,
failing those, one factor on both second moments does.
"""

import math
from typing import NamedTuple

_SLACK = 0.001
_LEAST_SIDE, _GREATEST_SIDE, _GREATEST_ASPECT = 200.0, 10_000.0, 4.0
_LEAST_SHARE = 0.2
"""No section is cracked to less of its gross second moment."""
_FACTORS = (0.01, 100.0)
"""The range of a factor that both second moments share. Beyond it, a member is meant to be rigid or a mere tie."""
_PLANE_SHARES = (1.0, 0.7, 0.5, 0.35)
"""Those of the codes, which are all that is tried where there is only one second moment."""


class Size(NamedTuple):
    """In mm: b and h, or the diameter."""

    b: float | None = None
    h: float | None = None
    diameter: float | None = None


def size_from_stiffness(
    area: float, Iy: float, Iz: float, step: float = 25.0, *, upright: bool = False
) -> tuple[Size, float] | None:
    """The size, and the least share of a gross second moment that the model has. NaN stands for what is not known.

    A round dimension is a multiple of `step`. An `upright` member that fits no column may be a wall.
    """
    found = _fitting_size(area, Iy, Iz, step, _GREATEST_ASPECT)
    return _fitting_size(area, Iy, Iz, step, math.inf) if upright and not found else found


def _fitting_size(area: float, Iy: float, Iz: float, step: float, aspect: float) -> tuple[Size, float] | None:
    if not (area > 0 and (Iy > 0 or Iz > 0)):
        return None
    fitting = {}
    for size in _round_sizes(area, Iy, Iz, step, aspect):
        shares = _shares(size, Iy, Iz)
        usual = len(shares) == 2 or any(math.isclose(shares[0], share, rel_tol=0.01) for share in _PLANE_SHARES)
        alike = size.diameter is None or math.isclose(min(shares), max(shares), rel_tol=0.01)
        if usual and alike and min(shares) >= _LEAST_SHARE and max(shares) <= 1.01:
            fitting[size] = min(shares)
    if not fitting and Iy > 0 and Iz > 0:
        h = math.sqrt(12 * Iy / area)
        for size in (Size(_rounded(area / h, 1), _rounded(h, 1)), Size(diameter=_diameter(area, 1))):
            if is_whole(size) and all(abs(share - 1) < 0.01 for share in _shares(size, Iy, Iz)):
                return size, 1.0
        for size in _round_sizes(area, Iy, Iz, step, aspect):
            least, most = sorted(_shares(size, Iy, Iz))
            if math.isclose(least, most, rel_tol=0.01) and _FACTORS[0] <= least <= _FACTORS[1]:
                fitting[size] = least
    if not fitting and Iy > 0 and not Iz > 0 and (meshed := _finely_meshed(area, Iy, step)):
        return meshed, 1.0
    return next(iter(fitting.items())) if len(fitting) == 1 else None


def _finely_meshed(area: float, Iy: float, step: float) -> Size | None:
    """Fibres give the exact area of their rectangle, and a second moment that falls a little short."""
    h = _rounded(round(math.sqrt(12 * Iy / area) / step) * step, step)
    b = _rounded(area / h, step) if h else None
    return Size(b, h) if b and h and 0.99 < 12 * Iy / (b * h**3) <= 1 else None


def _round_sizes(area: float, Iy: float, Iz: float, step: float, aspect: float) -> list[Size]:
    """Those of this area with one axis uncracked, or both cracked alike."""
    both = Iy > 0 and Iz > 0
    shares = (1.0,) if both else _PLANE_SHARES
    depths = [math.sqrt(12 * Iy / (share * area)) for share in shares if Iy > 0]
    depths += [area / math.sqrt(12 * Iz / (share * area)) for share in shares if Iz > 0]
    depths += [math.sqrt(area * math.sqrt(Iy / Iz))] if both else []
    likely = [h for h in depths if max(h * h / area, area / (h * h)) < aspect * (1 + _SLACK)]
    sizes = [*(Size(_rounded(area / h, step), _rounded(h, step)) for h in likely), Size(diameter=_diameter(area, step))]
    return [size for size in sizes if is_whole(size)]


def is_whole(size: Size) -> bool:
    return bool(size.diameter or (size.b and size.h))


def _diameter(area: float, step: float) -> float | None:
    return _rounded(math.sqrt(4 * area / math.pi), step)


def _rounded(length: float, step: float) -> float | None:
    if not _LEAST_SIDE * (1 - _SLACK) <= length <= _GREATEST_SIDE:
        return None
    nearest = round(round(length / step) * step, 1)
    return nearest if abs(nearest - length) <= max(_SLACK * length, 0.5) else None


def _shares(size: Size, Iy: float, Iz: float) -> list[float]:
    """The second moments that are known, over the gross ones of the size."""
    if size.b and size.h:
        gross = (size.b * size.h**3 / 12, size.h * size.b**3 / 12)
    else:
        gross = (math.pi * (size.diameter or 0) ** 4 / 64,) * 2
    return [given / whole for given, whole in zip((Iy, Iz), gross, strict=True) if given > 0]
