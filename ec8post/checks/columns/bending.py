"""Columns: bending with axial force, and shear."""

import numpy as np

from ec8post.checks.analysis import Analysis, Columns
from ec8post.checks.columns import rules
from ec8post.checks.columns.inputs import AXIS_ANGLES, at_places, in_planes
from ec8post.checks.members import section_state
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sheet, compute, utilisation
from ec8post.clauses.shear import axial_shear
from ec8post.util.arrays import Floats, Ints
from ec8post.util.grouping import best_per

OVERLOADED = "The section cannot carry this axial force."


def check_column_bending(sheet: Sheet, analysis: Analysis, columns: Columns) -> None:
    table, demands = columns.table, columns.demands
    rows = at_places(table.columns)
    rows = rows.where(rows["end"] | demands.bent_between[:, rows["rank"]].any(axis=0))
    uniaxial = analysis.frame.model.settings.design.biaxial == "uniaxial"
    if uniaxial:
        rows = in_planes(analysis.frame, table, rows)
    rank, place = rows["rank"], rows["place"]
    M_y, M_z = demands.M_y[:, rank, place], demands.M_z[:, rank, place]
    if uniaxial:
        M_Ed = np.abs(np.where(rows["axis"] == 0, M_y, M_z))
        angle = np.broadcast_to(AXIS_ANGLES[rows["axis"]], M_Ed.shape)
    else:
        M_Ed, angle = np.hypot(M_y, M_z), np.arctan2(M_y, M_z)

    combination, N, angle = _governing(columns, rows, M_Ed, angle)
    ultimate = table.resistance.sections.ultimate(rows["section"], N, angle)
    chosen = (combination, np.arange(len(rows)))
    rows = rows.add(
        {"biaxial=uniaxial": uniaxial},
        M_Ed=M_Ed[chosen],
        M_y=M_y[chosen],
        M_z=M_z[chosen],
        N_Ed=N,
        **section_state(ultimate),
        failed=~ultimate.carried,
        note=text_where(~ultimate.carried, OVERLOADED),
        combination=analysis.combination_names(combination),
    )
    sheet.check(rules.FLEXURE, rows)


def _governing(columns: Columns, rows: Rows, M_Ed: Floats, angle: Floats) -> tuple[Ints, Floats, Floats]:
    """Of (combinations, rows), each row's most utilised combination, with its N and the angle to solve at.

    The resistance is convex and doubly symmetric, so the largest moments at either end of the range of N govern.
    """
    resistance, demands = columns.table.resistance, columns.demands
    N_min, N_max = (N[:, rows["rank"], rows["place"]] for N in (demands.N_min, demands.N_max))
    combination, row, bound = np.nonzero(np.stack([np.ones_like(N_min, dtype=bool), N_max > N_min], axis=2))
    N = np.where(bound == 0, N_min[combination, row], N_max[combination, row])
    M_Rd, solved = resistance.weakest(rows["section"][row], N, angle[combination, row])
    worst = best_per(row, np.where(M_Rd > 0, utilisation(M_Ed[combination, row], M_Rd), np.inf))
    return combination[worst], N[worst], solved[worst]


def check_column_shear(sheet: Sheet, analysis: Analysis, columns: Columns) -> None:
    frame, table, demands = analysis.frame, columns.table, columns.demands
    V_cd = np.full((len(frame.columns), 2), np.nan)
    ductile = in_planes(frame, table, table.columns.where(~table.columns["DCL"]))
    if len(ductile):
        sways = _sways(columns, ductile)
        shears = compute(rules.CAPACITY_SHEAR, sways)[0]
        worse = best_per(sways["group"], shears)
        V_cd[ductile["rank"], ductile["axis"]] = shears[worse]
        sheet.work(rules.CAPACITY_SHEAR, sways.take(worse))

    rows = in_planes(frame, table, at_places(table.columns))
    own = (rows["axis"], rows["rank"], rows["place"])
    V_an, V_cd = np.array([axis.value for axis in demands.shear])[own], V_cd[rows["rank"], rows["axis"]]
    names = analysis.combination_names(np.array([axis.combination for axis in demands.shear])[own])
    rows = rows.add(V_an=V_an, V_cd=V_cd, combination=text_where(V_cd > V_an, "capacity design", names))
    axial = frame.model.settings.rules.axial_shear_term
    sheet.check(rules.SHEAR_HOOPS, _with_axial_term(columns, rows) if axial else rows)
    sheet.check(rules.SHEAR_STRUT, rows)


def _sways(columns: Columns, in_plane: Rows) -> Rows:
    planes = columns.planes
    rows = in_plane.each("sway", range(2))
    rank, axis = rows["rank"], rows["axis"]
    for end, (suffix, name) in enumerate((("bot", "bottom"), ("top", "top"))):
        plane = planes.of_column[rank, end, axis]
        sum_M_Rc = planes.sum_M_Rc_high[plane]
        # The two joints may name the same plane by opposite directions.
        opposed = np.sum(planes.direction[plane] * columns.table.directions[rank, axis], axis=1) < 0
        limited = planes.capped_by_beams[plane] & (sum_M_Rc > 0)
        rows = rows.add(
            {
                f"limited at the {name}": limited,
                f"M_Rc_{suffix}": planes.M_Rc_high[rank, end, axis],
                f"sum_M_Rb_{suffix}": planes.sum_M_Rb[plane, rows["sway"] ^ opposed],
                f"sum_M_Rc_{suffix}": sum_M_Rc,
            }
        )
    return rows


def _with_axial_term(columns: Columns, rows: Rows) -> Rows:
    """The term rises and then falls with N, so the least favourable N is at one end of the column's range."""
    demands, resistance = columns.demands, columns.table.resistance
    N = np.stack([demands.N_min.min(axis=(0, 2)), demands.N_max.max(axis=(0, 2))])[:, rows["rank"]]
    section, angle = rows["section"], AXIS_ANGLES[rows["axis"]]
    states = [resistance.sections.ultimate(section, N_Ed, resistance.weakest(section, N_Ed, angle)[1]) for N_Ed in N]
    x = np.stack(
        [np.where(state.carried | (N_Ed < 0), state.x, rows["h_c"]) for state, N_Ed in zip(states, N, strict=True)]
    )
    chosen = (axial_shear(N, rows["h_c"], x, rows["l_cl"]).argmin(axis=0), np.arange(len(rows)))
    return rows.add(axial_shear_term=True, N_Ed=N[chosen], x=x[chosen])
