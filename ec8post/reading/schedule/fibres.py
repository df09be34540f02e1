"""Whether the schedule has the steel of the analysis model's own sections."""

from collections.abc import Mapping

import pandas as pd

from ec8post.model.schedule import BeamSection, ColumnSection, bar_area
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import converted, texts
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.sections.layouts import column_bars


def compare_fibres(
    frame: Geometry,
    fibres: Table,
    beams: Mapping[str, BeamSection],
    columns: Mapping[str, ColumnSection],
    faults: Faults,
) -> None:
    areas = pd.Series(converted("fibres", fibres, "area"))
    per_section = areas.groupby([texts(fibres, "member"), converted("fibres", fibres, "position", absent=0.0)]).sum()
    modelled = per_section.groupby(level=0).max().reindex(frame.member_ids).to_numpy(dtype=float)
    steel = {name: sum(bar_area(bar.diameter) for bar in column_bars(own)) for name, own in columns.items()}
    faces = {name: zip(own.top, own.bottom, strict=True) for name, own in beams.items()}
    of_beams = {name: max(top.area + bottom.area for top, bottom in own) for name, own in faces.items()}
    for own, areas_of in ((frame.level, of_beams), (frame.upright, steel)):
        for name, found in pd.Series(modelled[own]).groupby(frame.pieces["section"][own].to_numpy()).max().items():
            if (area := areas_of.get(str(name))) and abs(found - area) > 0.05 * area:
                faults.warnings.append(f"Section {name} has {area:.0f} mm2 of bars, and its fibres {found:.0f} mm2.")
