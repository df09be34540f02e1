"""The unit of a table's hoop spacings, and spacings that may have been meant in another."""

from collections.abc import Mapping

from ec8post.model.doubts import Doubt
from ec8post.model.schedule import AnySection, BeamSection, WallSection
from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import texts
from ec8post.reading.faults import Faults
from ec8post.reading.schedule.notation import written_hoops
from ec8post.util.text import names

HOOP_COLUMNS = ("hoops_end", "hoops_mid", "hoops_joint", "hoops", "web_vertical", "web_horizontal")
_MOST_IN_CM = 45.0
"""No hoops are further apart than this many cm, and hardly any are closer than this many mm."""
_WIDEST_IN_CM = 60.0
"""A spacing above this is not believed in cm, even between the ends of a deep beam."""
_LEAST_FIRST_HOOP = 20.0
_FAR_CLOSER = 0.6
_STATE_UNIT = "Give the unit in the cell, as in d8/40cm, or spacing_unit under [model]"


class Spacings:
    """A cell's own unit comes first, then its header's, then `spacing_unit`, and then what the whole table proves."""

    def __init__(self, table: Table, stated: str | None) -> None:
        self.table, self.stated = table, stated
        free = [column for column in HOOP_COLUMNS if column not in table.units]
        written = (written_hoops(cell) for cell in {cell for column in free for cell in texts(table, column)})
        bare = [hoops.spacing for hoops in written if hoops and not hoops.unit]
        self.some_in_m = any(spacing < 1 for spacing in bare)
        self.proved = "cm" if 1 <= max(bare, default=0) < _MOST_IN_CM and not self.some_in_m else None

    def unit(self, column: str) -> str | None:
        return self.table.units.get(column) or self.stated or self.proved

    def review(self, sections: Mapping[str, AnySection], faults: Faults) -> None:
        """Says how the spacings of these sections were read, and questions those that are in doubt."""
        file = self.table.file
        if self.stated:
            faults.notes.append(f"{file}: hoop spacings that name no unit are in {self.stated}, as spacing_unit says.")
        elif self.proved:
            faults.notes.append(f"{file}: hoop spacings were read in cm, since every one is under {_MOST_IN_CM:g}.")
        elif self.some_in_m:
            faults.notes.append(f"{file}: hoop spacings below 1 were read in m.")

        guessed = self._taken_as_mm()
        zoned = {key: own for key, own in sections.items() if not isinstance(own, WallSection)}
        closer = [key for key, own in zoned.items() if own.hoops_mid.spacing < _FAR_CLOSER * own.hoops_end.spacing]
        may_be_cm = [key for key in closer if zoned[key].hoops_mid.spacing <= _WIDEST_IN_CM]
        unsure = [
            key
            for key, own in sections.items()
            if (key in may_be_cm and (key, "hoops_mid") in guessed)
            or any((key, column) in guessed and getattr(own, column).spacing < _MOST_IN_CM for column in _given(own))
        ]
        if unsure:
            text = f"{file}: hoops of {names(unsure)} were read in mm, and are so close that cm may be meant."
            faults.alerts.append(Doubt.SCHEDULE.alert(f"{text} {_STATE_UNIT}."))
        if closer := [key for key in closer if key not in unsure]:
            text = f"{file}: hoops_mid is far closer than hoops_end in {names(closer)}. Check their units and order."
            faults.warnings.append(text)
        in_mm = all(self.unit(column) in (None, "mm") for column in HOOP_COLUMNS)
        if not in_mm and (small := [key for key, own in sections.items() if _has_small_lengths(own)]):
            text = f"{file}: lap_spacing and first_hoop were read in mm, unlike the hoops, in {names(small)}."
            faults.alerts.append(Doubt.SCHEDULE.alert(f"{text} Give their unit in the header, as in lap_spacing [cm]."))

    def _taken_as_mm(self) -> set[tuple[str, str]]:
        """The sections and columns of the cells whose unit nothing states."""
        return {
            (section, column)
            for column in HOOP_COLUMNS
            if self.unit(column) is None
            for section, cell in zip(texts(self.table, "section"), texts(self.table, column), strict=True)
            if (hoops := written_hoops(cell)) and not hoops.unit and hoops.spacing >= 1
        }


def _given(section: AnySection) -> list[str]:
    return [column for column in HOOP_COLUMNS if getattr(section, column, None)]


def _has_small_lengths(section: AnySection) -> bool:
    if isinstance(section, WallSection):
        return False
    first_hoop = section.first_hoop if isinstance(section, BeamSection) else None
    return 0 < (section.lap_spacing or 0) < _MOST_IN_CM or 0 < (first_hoop or 0) < _LEAST_FIRST_HOOP
