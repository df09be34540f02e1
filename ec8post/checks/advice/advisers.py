"""What would mend a failing check: in the schedule's terms where one value does, otherwise what is missing.

Advice is for its own check. Following it may move others, so the project has to be checked again.
"""

from collections.abc import Callable

import numpy as np

from ec8post.checks.advice import bars, hoops, walls
from ec8post.checks.advice.changes import (
    Advice,
    Amount,
    Bound,
    Either,
    Enlarge,
    LessDrift,
    LessEccentricity,
    Limit,
    Remedy,
    Shortfall,
    SteelClass,
    StrongerConcrete,
    WeakerBeams,
)
from ec8post.checks.advice.failures import Adviser, Failures, bar_size_from, down_to, up_to
from ec8post.checks.joints.rules import REQUIRED_RATIO
from ec8post.checks.reinforced import Reinforced
from ec8post.checks.sheet import FAIL, CheckBlock
from ec8post.clauses import storeys
from ec8post.graph.plane_frames import plane_names
from ec8post.model.schedule import BeamSection, ColumnSection
from ec8post.util.arrays import Floats

_CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60}


def advise(reinforced: Reinforced, block: CheckBlock) -> dict[int, Advice]:
    """For each of the block's rows that fails."""
    if not (block.status == FAIL).any():
        return {}
    failures = Failures(reinforced, block)
    return dict(zip(failures.rows.tolist(), ADVISERS[block.calculation.id](failures), strict=True))


def _at_least(
    columns: tuple[str, ...], least: Callable[[Failures], Floats] = lambda failures: failures.demand, circular: str = ""
) -> Adviser:
    """Raises each of these columns of the schedule that is too small. A round column has the one named `circular`."""

    def advise(section: BeamSection | ColumnSection, _: str, value: float) -> Advice:
        present = {name: getattr(section, name) for name in columns}
        if circular and isinstance(section, ColumnSection) and section.is_round:
            present = {circular: section.h if circular == "diameter" else getattr(section, circular)}
        return tuple(Limit(name, size, value, Bound.LEAST) for name, size in present.items() if size < value)

    return lambda failures: failures.per_section(advise, least(failures))


def _missing(quantity: str, mend: Remedy) -> Adviser:
    return lambda failures: failures.each(lambda amount: (Shortfall(quantity, amount, mend),), failures.shortfall())


def _concrete_class(f_ck: float) -> str:
    return next((f"C{own}/{cube}" for own, cube in _CUBE_STRENGTHS.items() if own >= f_ck * (1 - 1e-9)), "")


def _less_axial_stress(failures: Failures) -> list[Advice]:
    def advise(section: ColumnSection, _: str, percent: float) -> Advice:
        stronger, larger = _concrete_class(section.concrete.f_ck * (1 + percent / 100)), Enlarge(percent)
        return (Either(StrongerConcrete(section.concrete.name, stronger), larger) if stronger else larger,)

    return failures.per_section(advise, up_to(100 * (failures.demand / failures.capacity - 1), 1))


def _larger_side(failures: Failures) -> list[Advice]:
    along_h = plane_names(failures.frame.members.axes[failures.element, 2, :2]) == failures.block.plane[failures.rows]

    def advise(section: ColumnSection, _: str, along_h: bool, present: float, size: float) -> Advice:
        return (Limit("diameter" if section.is_round else "h" if along_h else "b", present, size, Bound.LEAST),)

    return failures.per_section(advise, along_h, failures.capacity, up_to(failures.demand, 10))


def _narrower_beam(failures: Failures) -> list[Advice]:
    return failures.per_section(
        lambda section, _, b: (Limit("b", section.b, b, Bound.MOST),), down_to(failures.capacity, 10)
    )


def _less_eccentricity(failures: Failures) -> list[Advice]:
    return failures.each(lambda e: (LessEccentricity(e),), down_to(failures.capacity, 1))


def _stronger_columns(failures: Failures) -> list[Advice]:
    def advise(short: Amount, spare: Amount) -> Advice:
        return (Shortfall("ΣM_Rc", short, Either(Remedy.STRONGER_COLUMNS, WeakerBeams(spare))),)

    return failures.each(advise, failures.shortfall(), failures.shortfall(1 / REQUIRED_RATIO))


def _stiffer_storey(failures: Failures) -> list[Advice]:
    def advise(percent: float, analysed: bool) -> Advice:
        return (Either(LessDrift(percent), Remedy.SECOND_ORDER_ANALYSIS) if analysed else LessDrift(percent),)

    most = storeys.THETA_ANALYSED()
    analysed = (failures.rule.demand == "theta") & (failures.capacity < most) & (failures.demand <= most)
    return failures.each(advise, up_to(100 * (1 - failures.capacity / failures.demand), 1), analysed)


def _lower_q(failures: Failures) -> list[Advice]:
    return failures.each(
        lambda q, most: (Limit("q", q, most, Bound.MOST),), failures.demand, down_to(failures.capacity, 0.01)
    )


ADVISERS: dict[str, Adviser] = {
    "beam.flexure": bars.stronger_beam,
    "beam.flexure_tension": bars.stronger_tie,
    "beam.axial_ratio": lambda failures: failures.for_all(Remedy.DESIGN_AS_COLUMN),
    "beam.critical_length": hoops.longer_ends,
    "beam.rho_min": bars.more_tension_steel,
    "beam.rho_max": bars.more_compression_steel,
    "beam.steel_max": bars.less_steel,
    "beam.continuous_bars": bars.two_large_bars,
    "beam.top_span": bars.more_steel("top"),
    "beam.bottom_half": bars.more_steel("bottom"),
    "beam.top_half": bars.more_top_steel,
    "beam.bottom_support": bars.more_steel("bottom"),
    "beam.bar_through_joint": bars.thinner_bars,
    "beam.bar_anchored": bars.thinner_bars,
    "beam.hoop_diameter": hoops.thicker_hoops,
    "beam.hoop_spacing_critical": hoops.closer_hoops,
    "beam.first_hoop": hoops.closer_detail,
    "beam.hoop_spacing": hoops.closer_hoops,
    "beam.leg_spacing": hoops.more_legs,
    "beam.rho_w_min": hoops.closer_hoops,
    "beam.lap_spacing": hoops.closer_detail,
    "beam.width_min": _at_least(("b",)),
    "beam.aspect": _at_least(("b",), lambda failures: up_to(failures["h"] / failures.capacity, 10)),
    # Demand over capacity falls as b to the power 4/3.
    "beam.slenderness": _at_least(("b",), lambda f: up_to(f["b_w"] * (f.demand / f.capacity) ** 0.75, 10)),
    "beam.width_max": _narrower_beam,
    "beam.eccentricity": _less_eccentricity,
    "beam.shear_hoops": hoops.closer_hoops,
    "beam.shear_strut": _missing("V_Rd,max", Remedy.WIDER_BEAM),
    "beam.shear_reversal": _missing("the limit", Remedy.INCLINED_BARS),
    "beam.inclined_bars": bars.inclined_bars,
    "beam.coupling": walls.diagonal_bars,
    "beam.bar_spacing": bars.more_room,
    "beam.bar_extension": bars.longer_bars,
    "beam.anchorage_length": bars.longer_bars,
    "beam.persistent_flexure": bars.stronger_beam,
    "beam.persistent_flexure_tension": bars.stronger_tie,
    "beam.persistent_shear_hoops": hoops.closer_hoops,
    "beam.persistent_shear_strut": _missing("V_Rd,max", Remedy.WIDER_BEAM),
    "beam.persistent_bar_extension": bars.longer_bars,
    "column.flexure": bars.stronger_column,
    "column.axial_ratio": _less_axial_stress,
    "column.size_min": _at_least(("b", "h"), circular="diameter"),
    "column.size_theta": _larger_side,
    "column.critical_length": hoops.longer_ends,
    "column.rho_min": bars.more_column_steel,
    "column.rho_max": bars.less_column_steel,
    "column.bar_diameter": _at_least(
        ("bar", "corner_bar"), lambda f: np.full(len(f.rows), bar_size_from(f.demand.max())), circular="bar"
    ),
    "column.bars_per_side": _at_least(("bars_b", "bars_h"), circular="bars"),
    "column.restrained_spacing": hoops.more_ties,
    "column.unrestrained_distance": hoops.more_ties,
    "column.hoop_diameter": hoops.thicker_hoops,
    "column.hoop_diameter_critical": hoops.thicker_hoops,
    "column.hoop_spacing": hoops.closer_hoops,
    "column.hoop_spacing_critical": hoops.closer_hoops,
    "column.lap_spacing": hoops.closer_detail,
    "column.lap_hoops": hoops.closer_at_laps,
    "column.omega_min": hoops.closer_hoops,
    "column.confinement": hoops.closer_hoops,
    "column.shear_hoops": hoops.closer_hoops,
    "column.shear_strut": _missing("V_Rd,max", Remedy.LARGER_SECTION),
    "column.bar_spacing": bars.more_room,
    "column.lap_length": bars.longer_bars,
    "column.persistent_flexure": bars.stronger_column,
    "column.persistent_shear_hoops": hoops.closer_hoops,
    "column.persistent_shear_strut": _missing("V_Rd,max", Remedy.LARGER_SECTION),
    "wall.flexure": walls.stronger_wall,
    "wall.axial_ratio": _less_axial_stress,
    "wall.thickness": _at_least(("b",), lambda failures: up_to(failures.demand, 10)),
    "wall.support": lambda failures: failures.for_all(Remedy.CARRY_DOWN),
    "wall.shear_strut": _missing("V_Rd,max", Remedy.LARGER_WALL),
    "wall.shear_web": walls.closer_web_bars("web_horizontal", "rho_h"),
    "wall.web_balance": walls.closer_web_bars("web_vertical", "rho_v"),
    "wall.sliding": _missing("the resistance", Remedy.AGAINST_SLIDING),
    "wall.inclined_bars": walls.diagonal_bars,
    "wall.construction_joint": _missing("the steel ratio", Remedy.VERTICAL_STEEL),
    "wall.web_vertical": walls.closer_web_bars("web_vertical", "rho_v"),
    "wall.web_horizontal": walls.closer_web_bars("web_horizontal", "rho_h"),
    "wall.web_spacing": walls.web_spacing,
    "wall.web_bar_min": walls.web_bar_size,
    "wall.web_bar_max": walls.web_bar_size,
    "wall.rho_max": walls.boundary_bar,
    "wall.rho_min": _missing("the steel ratio", Remedy.VERTICAL_STEEL),
    "wall.boundary_spacing": walls.more_boundary_bars,
    "wall.boundary_rho": walls.boundary_bar,
    "wall.boundary_length": _at_least(("boundary",), lambda failures: up_to(failures.demand, 10)),
    "wall.boundary_thickness": _at_least(("b",), lambda failures: up_to(failures.demand, 10)),
    "wall.omega_min": hoops.closer_hoops,
    "wall.confinement": hoops.closer_hoops,
    "wall.hoop_spacing_critical": hoops.closer_hoops,
    "wall.restrained_spacing": hoops.more_ties,
    "wall.hoop_diameter": hoops.thicker_hoops,
    "wall.hoop_spacing": hoops.closer_hoops,
    "wall.bar_spacing": bars.more_room,
    "wall.lap_length": bars.longer_bars,
    "wall.persistent_flexure": walls.stronger_wall,
    "joint.strong_column": _stronger_columns,
    "joint.hoop_spacing": hoops.closer_hoops,
    "joint.hoop_diameter": hoops.thicker_hoops,
    "joint.omega_min": hoops.closer_hoops,
    "joint.confinement": hoops.closer_hoops,
    "joint.shear_strut": _missing("the strut", Remedy.LARGER_JOINT),
    "joint.shear_hoops": hoops.closer_hoops,
    "joint.vertical_bars": _missing("the steel between the corners", Remedy.SIDE_BARS),
    "storey.theta": _stiffer_storey,
    "storey.drift": _stiffer_storey,
    "storey.secondary_share": lambda failures: failures.for_all(Remedy.FEWER_SECONDARY),
    "material.concrete": lambda f: f.for_all(StrongerConcrete(None, _concrete_class(f.demand.max()))),
    "material.steel": lambda f: f.for_all(SteelClass(tuple("ABC"[int(f.demand.max()) - 1 :]))),
    "building.behaviour_factor": _lower_q,
}
