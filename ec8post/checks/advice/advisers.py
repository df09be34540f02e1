"""What would mend a failing check: in the schedule's terms where one value does, otherwise what is missing.

Advice is for its own check. Following it may move others, so the project has to be checked again.
"""

from collections.abc import Callable

import numpy as np

from ec8post.checks.advice import bars, hoops
from ec8post.checks.advice.failures import Failures, bar_size_from, down_to, joined, up_to
from ec8post.checks.analysis import Analysis
from ec8post.checks.joints.rules import REQUIRED_RATIO
from ec8post.checks.rows import text_where
from ec8post.checks.sheet import FAIL, CheckBlock
from ec8post.graph.plane_frames import plane_names
from ec8post.model.schedule import BeamSection, ColumnSection
from ec8post.util.arrays import Floats, Texts

Adviser = Callable[[Failures], Texts | str]

_CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60}


def advise(analysis: Analysis, block: CheckBlock) -> Texts:
    advice = np.full(len(block.element), "", dtype=object)
    if (block.status == FAIL).any():
        failures = Failures(analysis, block)
        advice[failures.rows] = ADVISERS[block.calculation.id](failures)
    return advice


def _at_least(
    columns: tuple[str, ...], least: Callable[[Failures], Floats] = lambda failures: failures.demand, circular: str = ""
) -> Adviser:
    """Raises each of these columns of the schedule that is too small. A round column has the one named `circular`."""

    def write(section: BeamSection | ColumnSection, _: str, value: float) -> str:
        present = {name: getattr(section, name) for name in columns}
        if circular and isinstance(section, ColumnSection) and section.is_round:
            present = {circular: section.h if circular == "diameter" else getattr(section, circular)}
        return "; ".join(f"{name} {size:g}: use {value:g} or more" for name, size in present.items() if size < value)

    return lambda failures: failures.phrase(write, least(failures))


def _missing(what: str, mend: str) -> Adviser:
    return lambda failures: f"{what} is " + failures.shortfall() + f" short: {mend}"


def _concrete_class(f_ck: float) -> str:
    return next((f"C{own}/{cube}" for own, cube in _CUBE_STRENGTHS.items() if own >= f_ck * (1 - 1e-9)), "")


def _less_axial_stress(failures: Failures) -> Texts:
    def write(section: ColumnSection, _: str, percent: float) -> str:
        stronger = _concrete_class(section.concrete.f_ck * (1 + percent / 100))
        larger = f"enlarge the section by {percent:g} %"
        return f"concrete {section.concrete.name}: use {stronger} or stronger, or {larger}" if stronger else larger

    return failures.phrase(write, up_to(100 * (failures.demand / failures.capacity - 1), 1))


def _larger_side(failures: Failures) -> Texts:
    depth = failures.analysis.frame.members.axes[failures.element, 2, :2]
    along_h = plane_names(depth) == failures.block.plane[failures.rows]

    def write(section: ColumnSection, _: str, along_h: bool, present: float, size: float) -> str:
        return f"{'diameter' if section.is_round else 'h' if along_h else 'b'} {present:g}: use {size:g} or more"

    return failures.phrase(write, along_h, failures.capacity, up_to(failures.demand, 10))


def _narrower_beam(failures: Failures) -> Texts:
    return failures.phrase(lambda section, _, b: f"b {section.b:g}: use {b:g} or less", down_to(failures.capacity, 10))


def _less_eccentricity(failures: Failures) -> Texts:
    return failures.phrase(
        lambda _section, _, e: f"eccentricity: keep to {e:g} mm or less", down_to(failures.capacity, 1)
    )


def _stronger_columns(failures: Failures) -> Texts:
    weaker = ", or take " + failures.shortfall(1 / REQUIRED_RATIO) + " off the beams"
    return joined("ΣM_Rc is ", failures.shortfall(), " short: strengthen the columns", weaker)


def _stiffer_storey(failures: Failures) -> Texts:
    percent = up_to(100 * (1 - failures.capacity / failures.demand), 1)
    advice = np.array([f"stiffen the storey, to drift {share:g} % less" for share in percent.tolist()], dtype=object)
    analysed = (failures.rule.demand == "theta") & (failures.capacity < 0.3) & (failures.demand <= 0.3)
    return joined(advice, text_where(analysed, ", or analyse with second-order effects"))


ADVISERS: dict[str, Adviser] = {
    "beam.flexure": bars.stronger_beam,
    "beam.axial_ratio": lambda _: "design this member as a column, or enlarge it; a rigid floor can overstate its N",
    "beam.critical_length": hoops.longer_ends,
    "beam.rho_min": bars.more_tension_steel,
    "beam.rho_max": bars.more_compression_steel,
    "beam.steel_max": bars.less_steel,
    "beam.continuous_bars": bars.two_large_bars,
    "beam.top_span": bars.more_steel("top"),
    "beam.bottom_half": bars.more_steel("bottom"),
    "beam.bottom_support": bars.more_steel("bottom"),
    "beam.bar_through_joint": bars.thinner_bars,
    "beam.bar_anchored": bars.thinner_bars,
    "beam.hoop_diameter": hoops.thicker_hoops,
    "beam.hoop_spacing_critical": hoops.closer_hoops,
    "beam.first_hoop": hoops.closer_detail,
    "beam.hoop_spacing": hoops.closer_hoops,
    "beam.rho_w_min": hoops.closer_hoops,
    "beam.lap_spacing": hoops.closer_detail,
    "beam.width_min": _at_least(("b",)),
    "beam.aspect": _at_least(("b",), lambda failures: up_to(failures["h"] / failures.capacity, 10)),
    # Demand over capacity falls as b to the power 4/3.
    "beam.slenderness": _at_least(("b",), lambda f: up_to(f["b_w"] * (f.demand / f.capacity) ** 0.75, 10)),
    "beam.width_max": _narrower_beam,
    "beam.eccentricity": _less_eccentricity,
    "beam.shear_hoops": hoops.closer_hoops,
    "beam.shear_strut": _missing("V_Rd,max", "widen the beam or use stronger concrete"),
    "beam.shear_reversal": _missing("the limit", "give the inclined bars of beam.inclined_bars, or enlarge the beam"),
    "beam.inclined_bars": bars.inclined_bars,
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
    "column.omega_min": hoops.closer_hoops,
    "column.confinement": hoops.closer_hoops,
    "column.shear_hoops": hoops.closer_hoops,
    "column.shear_strut": _missing("V_Rd,max", "enlarge the section or use stronger concrete"),
    "joint.strong_column": _stronger_columns,
    "joint.hoop_spacing": hoops.closer_hoops,
    "joint.hoop_diameter": hoops.thicker_hoops,
    "joint.omega_min": hoops.closer_hoops,
    "joint.confinement": hoops.closer_hoops,
    "joint.shear_strut": _missing("the strut", "enlarge the column, use stronger concrete, or use less beam steel"),
    "joint.shear_hoops": hoops.closer_hoops,
    "joint.vertical_bars": _missing("the steel between the corners", "add column bars on the faces along this plane"),
    "storey.theta": _stiffer_storey,
    "storey.drift": _stiffer_storey,
    "material.concrete": lambda failures: f"concrete: use {_concrete_class(failures.demand.max())} or stronger",
    "material.steel": lambda failures: f"steel: use class {'C' if failures.demand.max() > 2 else 'B or C'}",
}
