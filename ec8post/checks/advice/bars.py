"""Advice on longitudinal bars."""

import math
from collections.abc import Callable

import numpy as np

from ec8post.checks.advice.failures import BAR_SIZES, Failures, bar_size_from, down_to, joined, up_to
from ec8post.checks.beams.inputs import LOCATIONS
from ec8post.checks.rows import text_where
from ec8post.model.schedule import Bars, BeamSection, ColumnSection, bar_area
from ec8post.sections.layouts import LAYER_GAP, beam_hoops, centroid_depth
from ec8post.util.arrays import Texts

FACES = ("top", "bottom")


def _bars(section: BeamSection, face: str, location: str) -> Bars:
    bars: Bars = getattr(section, face)[LOCATIONS.index(location)]
    return bars


def _cell(section: BeamSection, face: str, location: str) -> str:
    return f"{face}_{location} {_bars(section, face, location)}"


def _inset(section: BeamSection, location: str) -> float:
    return section.cover + beam_hoops(section, LOCATIONS.index(location)).diameter


def _more_area(section: BeamSection, location: str, face: str, area: float) -> str:
    """Names the least area, and one layer of bars that has it, if one fits."""
    present, inset = _bars(section, face, location), _inset(section, location)
    fitting = []
    for size in BAR_SIZES[BAR_SIZES.index(12) :]:
        # Other bars lie at another depth, which moves the requirement by no more than this.
        margin = 1 + abs(inset + size / 2 - centroid_depth(present, inset)) / (section.h / 2)
        count = max(2, math.ceil(area * margin / bar_area(size)))
        if count * size + (count - 1) * max(LAYER_GAP, size) <= section.b - 2 * inset:
            # A larger bar may fail in the joint and a smaller one needs closer hoops, so like sizes come first.
            unlike = 0.03 * min((abs(size - own) for own in present.diameters), default=0)
            fitting.append((count * bar_area(size) * (1 + unlike), f", such as {count}d{size}"))
    return f"{_cell(section, face, location)}: use {area:g} mm2 or more{min(fitting)[1] if fitting else ''}"


def more_steel(face: str) -> Callable[[Failures], Texts]:
    """For a rule whose demand is the area on that face."""
    return lambda failures: failures.phrase(
        lambda section, location, area: _more_area(section, location, face, area), up_to(failures.demand, 5)
    )


def more_tension_steel(failures: Failures) -> Texts:
    """A row shows its worse face, and the other may fall short too."""
    frame, beams = failures.analysis.frame, failures.analysis.beams
    assert beams is not None
    place = np.array([LOCATIONS.index(location) for location in failures.location])
    own = (frame.rank[failures.element], place)
    always = (place != 1) & ~beams.table.beams["DCL"][own[0]]
    shown = failures.block.note[failures.rows]
    in_tension = [
        always | (sense.value[own] > 0) | (shown == f"{face} bars")
        for face, sense in zip(FACES, (beams.demands.hogging, beams.demands.sagging), strict=True)
    ]

    def write(section: BeamSection, location: str, rho_min: float, *counts: bool) -> str:
        changes = []
        for face, counted in zip(FACES, counts, strict=True):
            bars = _bars(section, face, location)
            area = rho_min * section.b * (section.h - centroid_depth(bars, _inset(section, location)))
            if counted and bars.area < area:
                changes.append(_more_area(section, location, face, 5 * math.ceil(area / 5)))
        return "; ".join(changes)

    return failures.phrase(write, failures.demand, *in_tension)


def more_compression_steel(failures: Failures) -> Texts:
    sagging = "sagging" in failures.block.tags
    face, symbol, width = ("top", "A_s_top", "b_eff") if sagging else ("bottom", "A_s_bot", "b_w")
    area = failures[symbol] + (failures.demand - failures.capacity) * failures[width] * failures["d"]
    return failures.phrase(lambda section, location, area: _more_area(section, location, face, area), up_to(area, 5))


def less_steel(failures: Failures) -> Texts:
    def write(section: BeamSection, location: str, area: float) -> str:
        faces = [face for face in FACES if _bars(section, face, location).area > area]
        return "; ".join(f"{_cell(section, face, location)}: use {area:g} mm2 or less" for face in faces)

    return failures.phrase(write, down_to(failures.capacity, 5))


def two_large_bars(failures: Failures) -> Texts:
    def write(section: BeamSection, location: str) -> str:
        faces = [face for face in FACES if sum(d >= 14 for d in _bars(section, face, location).diameters) < 2]
        return "; ".join(f"{_cell(section, face, location)}: include 2d14 or larger" for face in faces)

    return failures.phrase(write)


def thinner_bars(failures: Failures) -> Texts:
    # The same area in other bars comes out somewhat larger and deeper, which lowers the limit of an interior joint.
    interior = "A_s_bot" in failures.block.inputs
    limit = failures.with_inputs(A_s_bot=1.3 * failures["A_s_bot"])[1] if interior else failures.capacity
    size = np.array((0, *BAR_SIZES))[np.searchsorted(BAR_SIZES, limit * (1 + 1e-9), "right")]
    otherwise = "" if interior else ", or name a stub, plate or bend as anchorage"

    def write(section: BeamSection, location: str, size: int) -> str:
        if size < 10:
            return f"no usual bar is thin enough: the column must be deeper along the beam{otherwise}"
        faces = [face for face in FACES if max(_bars(section, face, location).diameters, default=0) > size]
        changes = "; ".join(f"{_cell(section, face, location)}: use bars of {size} or less" for face in faces)
        return f"{changes}, for the same area{otherwise}"

    return failures.phrase(write, size)


def inclined_bars(failures: Failures) -> Texts:
    def write(section: BeamSection, _: str, area: float) -> str:
        size = bar_size_from(min(math.sqrt(2 * area / math.pi), 25))
        count = math.ceil(area / bar_area(size))
        return f"inclined {section.inclined or 'none'}: use {area:g} mm2 or more, such as {count}d{size:g}"

    return failures.phrase(write, up_to(failures.demand, 5))


def stronger_beam(failures: Failures) -> Texts:
    sense = failures.block.note[failures.rows]
    cells = failures.phrase(_cell_in_tension, sense)
    return joined("M_Rd is ", failures.shortfall(), " short in ", sense, ": add steel to ", cells)


def _cell_in_tension(section: BeamSection, location: str, sense: str) -> str:
    return _cell(section, "top" if sense == "hogging" else "bottom", location)


def stronger_column(failures: Failures) -> Texts:
    crushed = text_where(failures["N_Ed"] > 0, "enlarge the section or use stronger concrete", "add bars")
    bent = "M_Rd is " + failures.shortfall() + " short at this N: add bars or enlarge the section"
    return text_where(failures.capacity > 0, bent, "the axial force alone is too much: " + crushed)


def more_column_steel(failures: Failures) -> Texts:
    def write(section: ColumnSection, _: str, area: float) -> str:
        between = section.bars if section.is_round else 2 * (section.bars_b + section.bars_h) - 8
        corners = 0.0 if section.is_round else 4 * bar_area(section.corner_bar)
        column, each = ("bar", (area - corners) / between) if between else ("corner_bar", area / 4)
        size = bar_size_from(math.sqrt(4 * each / math.pi))
        if size > BAR_SIZES[-1]:
            return f"add bars, to {math.ceil(area)} mm2 in all"
        return f"{column} {getattr(section, column):g}: use {size:g} or more"

    return failures.phrase(write, failures.demand * failures["A_c"])


def less_column_steel(failures: Failures) -> Texts:
    area = down_to(failures.capacity * failures["A_c"], 5)
    return failures.phrase(
        lambda _section, _, area: f"keep the bars to {area:g} mm2 in all, or enlarge the section", area
    )
