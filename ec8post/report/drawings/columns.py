"""A column's elevation."""

from ec8post.model.schedule import ColumnSection
from ec8post.report.drawings import svg
from ec8post.report.drawings.beam_elevation import hoop_runs
from ec8post.report.text.numbers import number_text


def column_elevation(section: ColumnSection, clear: float, l_cr: float, is_short: float, *beams: float) -> str:
    """`beams` are the lengths that the joints take at the bottom and the top, or 0."""
    top, bottom, x = 20.0, 202.0, 125.0
    scale = (bottom - top) / clear
    half = min(max(section.h * scale, 22.0), 70.0) / 2
    zone = (clear / 2 if is_short else min(l_cr, clear / 2)) * scale
    reach = min(section.end_length or l_cr, clear / 2)
    ends = "".join(
        svg.box(x - half - 22 * bool(depth), face, 2 * half + 44 * bool(depth), way * 16)
        for face, way, depth in zip((bottom, top), (1, -1), beams, strict=True)
    )
    runs = hoop_runs(clear, reach, section.hoops_end.spacing, section.hoops_mid.spacing)
    critical = svg.box(x - half, top, 2 * half, zone) + svg.box(x - half, bottom, 2 * half, -zone)
    label = "all critical" if is_short else f"{svg.symbol('l', 'cr')} = {number_text(l_cr)}"
    parts = [
        svg.path("beyond", ends),
        svg.path("concrete", svg.box(x - half, top, 2 * half, bottom - top)),
        svg.path("critical", critical),
        *(svg.hoops((x, bottom - start * scale), "v", -run * scale, 2 * half - 4, s * scale) for start, run, s in runs),
        svg.path("rebar", "".join(f"M{x + side * (half - 3):.0f} {top:g}V{bottom:g}" for side in (-1, 1))),
        svg.height_mark(x - half - 34, top, bottom, f"{number_text(clear)} between the faces"),
        svg.text(x + half + 8, (top + bottom) / 2 + 4, str(section.hoops_mid), "l"),
    ]
    for y in (top + 14, bottom - 18):
        parts += [svg.text(x + half + 8, y, str(section.hoops_end), "l"), svg.text(x + half + 8, y + 12, label, "l")]
    return svg.drawing(250, 222, "Elevation", "".join(parts))
