"""Advice in words."""

from collections.abc import Mapping
from typing import assert_never

import numpy as np

from ec8post.checks.advice import changes
from ec8post.checks.advice.changes import Advice, Amount, Bound, Change, Remedy
from ec8post.model.schedule import Hoops
from ec8post.util.arrays import Texts

_BOUNDS = {Bound.LEAST: " or more", Bound.MOST: " or less", None: ""}
_REMEDIES = {
    Remedy.DESIGN_AS_COLUMN: "design this member as a column, or enlarge it; a rigid floor can overstate its N",
    Remedy.WIDER_BEAM: "widen the beam or use stronger concrete",
    Remedy.INCLINED_BARS: "give the inclined bars of beam.inclined_bars, or enlarge the beam",
    Remedy.LARGER_SECTION: "enlarge the section or use stronger concrete",
    Remedy.MORE_BARS: "add bars",
    Remedy.THICKER_WEB_BARS: "closer bars alone will not do, so use thicker ones or enlarge the wall",
    Remedy.MORE_BARS_OR_LARGER: "add bars or enlarge the section",
    Remedy.STRONGER_COLUMNS: "strengthen the columns",
    Remedy.LARGER_JOINT: "enlarge the column, use stronger concrete, or use less beam steel",
    Remedy.SIDE_BARS: "add column bars on the faces along this plane",
    Remedy.DEEPER_COLUMN: "no usual bar is thin enough: the column must be deeper along the beam",
    Remedy.ANCHORAGE: "name a stub, plate or bend as anchorage",
    Remedy.MID_HOOPS_AS_ENDS: "give hoops_mid the spacing of hoops_end",
    Remedy.SECOND_ORDER_ANALYSIS: "analyse with second-order effects",
    Remedy.LARGER_WALL: "thicken or lengthen the wall, or use stronger concrete",
    Remedy.BOUNDARY_BARS: "add bars to the boundary elements, or lengthen the wall",
    Remedy.AGAINST_SLIDING: "add vertical web bars, or give inclined bars",
    Remedy.VERTICAL_STEEL: "add vertical bars to the web or the boundary elements",
    Remedy.CARRY_DOWN: "carry the wall down to a foundation; if it stands on one, mark its foot as a support",
    Remedy.FEWER_SECONDARY: "make some of the secondary columns primary, or stiffen the primary ones",
}


def worded(advice: Mapping[int, Advice], count: int) -> Texts:
    """The text of each of `count` rows, of which some have advice."""
    texts = np.full(count, "", dtype=object)
    # Rows of one case share one object, which is quicker to know by its id than to hash.
    distinct = {id(own): own for own in advice.values()}
    words = {key: "; ".join(map(in_words, own)) for key, own in distinct.items()}
    texts[list(advice)] = [words[id(own)] for own in advice.values()]
    return texts


def in_words(change: Change) -> str:
    match change:
        case Remedy():
            return _REMEDIES[change]
        case changes.Limit(column, present, value, bound):
            cell = "blank" if present is None else present if isinstance(present, Hoops) else f"{present:g}"
            return f"{column} {cell}: use {value:g}{_BOUNDS[bound]}"
        case changes.Area(column, bars, value, bound, example):
            such_as = f", such as {example}" if example else ""
            return f"{column} {bars or 'none'}: use {value:g} mm2{_BOUNDS[bound]}{such_as}"
        case changes.TotalArea(value, bound):
            if bound is Bound.LEAST:
                return f"add bars, to {value:g} mm2 in all"
            return f"keep the bars to {value:g} mm2 in all, or enlarge the section"
        case changes.IncludeBars(column, bars, wanted):
            return f"{column} {bars}: include {wanted} or larger"
        case changes.ThinnerBars(cells, diameter):
            each = "; ".join(f"{column} {bars}: use bars of {diameter:g} or less" for column, bars in cells)
            return f"{each}, for the same area"
        case changes.ThickerHoops(column, hoops, diameter):
            return f"{column} {hoops}: use d{diameter:g} or thicker"
        case changes.ThinnerWebBars(column, hoops, diameter):
            return f"{column} {hoops}: use d{diameter:g} or thinner"
        case changes.MoreRoom(column, gap):
            layer = ", or a second layer" if column.startswith(("top", "bottom")) else ""
            return f"{column}: the bars need {gap:g} mm between them; take fewer and larger ones{layer}"
        case changes.MoreLegs(column, hoops, legs):
            return f"{column} {hoops}: use {legs} legs or more"
        case changes.NoSpacingServes(column, hoops, shortfall):
            if shortfall is None:
                return f"{column} {hoops}: no spacing will do; use larger bars or a larger section"
            mend = "closer hoops alone will not do, so add legs or use thicker hoops"
            return f"{column} {hoops}: {_amount(shortfall)} short; {mend}"
        case changes.AddSteel(column, bars):
            return f"add steel to {column} {bars}"
        case changes.StrongerConcrete(grade, least):
            return f"concrete{f' {grade}' if grade else ''}: use {least} or stronger"
        case changes.SteelClass(allowed):
            return f"steel: use class {' or '.join(allowed)}"
        case changes.Enlarge(percent):
            return f"enlarge the section by {percent:g} %"
        case changes.LessEccentricity(most):
            return f"eccentricity: keep to {most:g} mm or less"
        case changes.LessDrift(percent):
            return f"stiffen the storey, to drift {percent:g} % less"
        case changes.WeakerBeams(by):
            return f"take {_amount(by)} off the beams"
        case changes.Shortfall(quantity, amount, remedy, where):
            return f"{quantity} is {_amount(amount)} short{f' {where}' if where else ''}: {in_words(remedy)}"
        case changes.Overloaded(remedy):
            return f"the axial force alone is too much: {in_words(remedy)}"
        case changes.Either(first, second):
            return f"{in_words(first)}, or {in_words(second)}"
        case _:
            assert_never(change)


def _amount(amount: Amount) -> str:
    return f"{amount.value:.6g} {amount.unit}".rstrip()
