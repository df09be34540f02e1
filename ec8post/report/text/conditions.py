"""When a formula applies, in words."""

from collections.abc import Iterator

from ec8post.checks.rule import ALL, Calculation
from ec8post.clauses.formula import Formula
from ec8post.clauses.tags import Tag


def _setting(name: str, value: str) -> tuple[str, str]:
    return f"with {name} = {value}", f"without {name} = {value}"


def _limited(place: str, others: str) -> tuple[str, str]:
    return f"primary {others} meet {place}", f"no primary {others} meet {place}"


WORDS = {
    Tag.SLAB: ("with a slab", "without a slab"),
    Tag.SAGGING: ("in sagging", "in hogging"),
    Tag.UNDER_COLUMN: ("a column stands on the beam", "no column stands on the beam"),
    Tag.BESIDE_COLUMN: ("the end hoops must reach past it", "the end hoops need not reach past it"),
    Tag.DCH_BEAM_HINGE: ("in a critical region of a DCH beam", "outside the critical regions of DCH beams"),
    Tag.INCLINED_BARS: ("with inclined bars", "without inclined bars"),
    Tag.TOWARDS_J: ("in the sway towards end j", "in the sway towards end i"),
    Tag.LIMITED_AT_I: _limited("end i", "columns"),
    Tag.LIMITED_AT_J: _limited("end j", "columns"),
    Tag.CIRCULAR: ("round section", "rectangular section"),
    Tag.SPIRAL: ("with a spiral", "with separate hoops"),
    Tag.BASE: ("at the base", "above the base"),
    Tag.PROTECTED: ("a DCH column end above the base", "anywhere but a DCH column end above the base"),
    Tag.LOW_STOREY: ("in the two lowest storeys", "above the two lowest storeys"),
    Tag.DCH_CRITICAL: ("in a DCH critical region", "outside DCH critical regions"),
    Tag.LARGE_BARS: ("bars over 14 mm", "bars up to 14 mm"),
    Tag.DOUBLE_CURVATURE: ("in double curvature", "in single curvature"),
    Tag.LIMITED_AT_BOTTOM: _limited("the bottom", "beams"),
    Tag.LIMITED_AT_TOP: _limited("the top", "beams"),
    Tag.FOUR_FACES: ("beams confine all four faces", "beams do not confine all four faces"),
    Tag.EXTERIOR: ("exterior joint", "interior joint"),
    Tag.COLUMN_IN_TENSION: ("the column's tension counts", "the column has no tension that counts"),
    Tag.FRAME_SYSTEM: ("frame, dual or coupled wall system", "other systems"),
    Tag.WALL_SYSTEM: ("uncoupled wall system", "other systems"),
    Tag.TORSIONALLY_FLEXIBLE: ("torsionally flexible system", "other systems"),
    Tag.INVERTED_PENDULUM: ("inverted pendulum system", "other systems"),
    Tag.WALLS_PREVAIL: ("walls take most of the shear", "frames take most of the shear"),
    Tag.IRREGULAR: ("irregular in elevation", "regular in elevation"),
    Tag.LAP_SPACING_GIVEN: ("lap_spacing is given", "lap_spacing is blank"),
    Tag.SLENDER: ("slender wall", "squat wall"),
    Tag.CRITICAL: ("in the critical region", "outside the critical region"),
    Tag.DUAL_ENVELOPE: ("on the shear envelope of a dual system", "off the shear envelope of a dual system"),
    Tag.BASEMENT: ("below the base", "above the base"),
    Tag.LOW_SHEAR_SPAN: ("with a low shear ratio", "without a low shear ratio"),
    Tag.CRACKED_THROUGH: ("a critical region in tension", "anywhere but a critical region in tension"),
    Tag.NEXT_TO_CRITICAL: ("in the storey above the critical region", "in the critical region"),
    Tag.HEAVY_WEB: ("web steel of 0.5 % or more", "web steel under 0.5 %"),
    Tag.HORIZONTAL: ("horizontal bars", "vertical bars"),
    Tag.COMPRESSED: ("in compression", "without compression"),
    Tag.POOR_BOND: ("in poor bond", "in good bond"),
    Tag.BENT: ("bent bars", "straight bars"),
    Tag.TAIL_GIVEN: ("tail is given", "tail is blank"),
    Tag.CROSS_BARS: _setting("anchorage", "bend"),
    Tag.STATED: ("theta is stated", "theta is measured"),
    Tag.SECOND_ORDER: ("after a second-order analysis", "after a first-order analysis"),
    Tag.UNIAXIAL: ('with biaxial = "uniaxial"', 'with biaxial = "exact"'),
    Tag.LEVER_ARM_BARS: ('with lever_arm = "bars"', 'with lever_arm = "0.9d"'),
    Tag.AXIAL_SHEAR_TERM: ("a column with axial_shear_term = true", "without axial_shear_term"),
    Tag.ALPHA_N_LEGS: ('with alpha_n = "legs"', 'with alpha_n = "bars"'),
    Tag.CORE_CENTRELINE: ('with dch_core = "centreline"', 'with dch_core = "inside"'),
    **{Tag(name): (name, f"not {name}") for name in ALL},
}
"""For each tag: what is said where it holds, and where it does not."""


def condition_text(formula: Formula, calculation: Calculation) -> str:
    """Empty if the formula always applies."""
    return ", ".join(_conditions(formula, calculation))


def _conditions(formula: Formula, calculation: Calculation) -> Iterator[str]:
    # Only columns can be checked about each axis alone.
    has_choice = any((True, (Tag.UNIAXIAL,)) in other.conditions for other in calculation.formulas)
    for wanted, tags in formula.conditions:
        others = [name for name in calculation.classes if name not in tags]
        if not wanted and set(tags) <= set(ALL) and others:
            yield " or ".join(others)
        elif has_choice or tags != (Tag.UNIAXIAL,):
            yield (" or " if wanted else " and ").join(WORDS[Tag(tag)][0 if wanted else 1] for tag in tags)
