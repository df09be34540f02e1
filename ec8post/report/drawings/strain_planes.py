"""A bending resistance laid open: the strain plane, and the force and moment of the concrete and of each bar."""

import math
from typing import NamedTuple

from ec8post.model.schedule import ColumnSection, WallSection
from ec8post.report.drawings import svg
from ec8post.report.drawings.sections import column_dots, column_outline, column_scale, wall_dots
from ec8post.report.text.numbers import number_text
from ec8post.sections import Circle, Rectangle, Section, Tee, Ultimate

_HEAD = (
    "<table class='figures forces'><thead><tr><th><th>area<br>mm²<th>depth<br>mm<th><i>ε</i><br>‰<th><i>σ</i><br>MPa"
    "<th><i>F</i><br>kN<th>arm<br>mm<th><i>M</i><br>kNm<tbody>"
)
_CIRCLE = [(math.cos(k * math.pi / 24), math.sin(k * math.pi / 24)) for k in range(48)]


class StrainState(NamedTuple):
    """One row of an Ultimate, with the direction that it was solved in."""

    angle: float
    na_angle: float
    x: float
    eps_top: float
    F_c: float
    M_c: float
    F_s: float
    M_s: float

    @classmethod
    def at(cls, ultimate: Ultimate, row: int, angle: float) -> "StrainState":
        return cls(angle, *(getattr(ultimate, name).item(row) for name in cls._fields[1:]))


def forces_table(section: Section, state: StrainState) -> str:
    """Compression is positive. Depths run from the most compressed fibre, and arms from the centroid."""
    along, normal = _direction(state.angle), _direction(state.na_angle)
    top = _farthest(section, normal)
    layers: dict[tuple[float, float], list[float]] = {}
    for y, z, area in section.bars:
        depth, arm = top - y * normal[0] - z * normal[1], y * along[0] + z * along[1]
        layers.setdefault((round(depth, 3), round(arm, 3)), []).append(area)

    area, arm = _compressed_area(section, state), state.M_c / state.F_c if state.F_c > 1 else 0.0
    rows = [
        f"<tr><th>concrete<td>{area:.0f}<td>0<td>{1e3 * state.eps_top:z.3f}<td>{state.F_c / max(area, 1):z.2f}"
        f"<td>{state.F_c / 1e3:z.1f}<td>{arm:z.1f}<td>{state.M_c / 1e6:z.2f}"
    ]
    f_yd, fall = section.f_yd, state.eps_top / state.x if state.x else math.inf
    for (depth, arm), areas in sorted(layers.items()):
        strain, area = state.eps_top - fall * depth, sum(areas)
        stress = max(-f_yd, min(f_yd, section.E_s * strain))
        rows.append(
            f"<tr><th>steel<td>{area:.0f}<td>{depth:.1f}<td>{1e3 * strain:z.3f}<td>{stress:z.1f}"
            f"<td>{area * stress / 1e3:z.1f}<td>{arm:z.1f}<td>{area * stress * arm / 1e6:z.2f}"
        )
    rows.append(
        f"<tfoot><tr><th colspan=5>sum, with <i>x</i> = {number_text(state.x)} mm"
        f"<td>{(state.F_c + state.F_s) / 1e3:z.1f}<td><td>{(state.M_c + state.M_s) / 1e6:z.2f}</table>"
    )
    return _HEAD + "".join(rows).replace("-", "−")


def _direction(angle: float) -> tuple[float, float]:
    return math.cos(angle), math.sin(angle)


def _farthest(section: Section, normal: tuple[float, float]) -> float:
    """How far the most compressed fibre lies from the centroid. A tee is only ever bent in its web's plane."""
    match section.outline:
        case Rectangle(b=b, h=h):
            return (b * abs(normal[0]) + h * abs(normal[1])) / 2
        case Circle(D=D):
            return D / 2
        case Tee() as tee:
            return tee.z_top if normal[1] > 0 else tee.h - tee.z_top


def _compressed_area(section: Section, state: StrainState) -> float:
    outline, x = section.outline, state.x
    if isinstance(outline, Circle):
        half_angle = math.acos(max(1 - 2 * x / outline.D, -1))
        return outline.D**2 / 4 * (half_angle - math.sin(2 * half_angle) / 2)
    if isinstance(outline, Tee):
        x = min(x, outline.h)
        in_flange = min(x, outline.h_f) if math.sin(state.na_angle) > 0 else max(x - outline.h + outline.h_f, 0)
        return outline.b_w * x + (outline.b_f - outline.b_w) * in_flange
    zone = _compressed_zone(section, state)
    return abs(sum(y * zone[k - 1][1] - z * zone[k - 1][0] for k, (y, z) in enumerate(zone))) / 2


def _compressed_zone(section: Section, state: StrainState) -> list[tuple[float, float]]:
    """The corners of the compressed part of a column."""
    outline, normal = section.outline, _direction(state.na_angle)
    if isinstance(outline, Rectangle):
        corners = [(y * outline.b, z * outline.h) for y, z in ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))]
    else:
        corners = [(y * outline.z_top, z * outline.z_top) for y, z in _CIRCLE]
    level = _farthest(section, normal) - state.x
    heights = [y * normal[0] + z * normal[1] - level for y, z in corners]
    zone = []
    for k, (y, z) in enumerate(corners):
        before, here = heights[k - 1], heights[k]
        if (before < 0) != (here < 0):
            share = here / (here - before)
            zone.append((y + share * (corners[k - 1][0] - y), z + share * (corners[k - 1][1] - z)))
        if here >= 0:
            zone.append((y, z))
    return zone


def column_backdrop(schedule: ColumnSection) -> tuple[str, str]:
    """What `compression_zone` draws under the zone, and over it."""
    opening = f'<g transform="translate(100 98)scale({column_scale(schedule):.4f})">'
    return opening + column_outline(schedule), f"{column_dots(schedule)}</g>"


def wall_backdrop(schedule: WallSection) -> tuple[str, str]:
    """As `column_backdrop`, with the wall's length up the page."""
    outline = svg.path("concrete", svg.box(-schedule.b / 2, -schedule.h / 2, schedule.b, schedule.h))
    return f'<g transform="translate(100 98)scale({150 / schedule.h:.4f})">{outline}', f"{wall_dots(schedule)}</g>"


def compression_zone(section: Section, state: StrainState, backdrop: tuple[str, str]) -> str:
    """The section, with the compressed part shaded and the direction of the moment."""
    corners = " ".join([f"{y:.0f} {-z:.0f}" for y, z in _compressed_zone(section, state)])
    shaded = svg.path("compressed", f"M{corners}z") if corners else ""
    turn = f"translate(100 98)rotate({-math.degrees(state.angle):.1f})"
    arrow = f'<path class="axis" transform="{turn}" d="M0 0h92m-6-3l6 3l-6 3"/>'
    return svg.drawing(200, 182, "Compression zone", f"{backdrop[0]}{shaded}{backdrop[1]}{arrow}")
