"""From what an adapter read to a validated Model.

Each step goes as far as the faults found so far allow, so that the user gets them all in one list.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ec8post.model.axes import local_axes
from ec8post.model.kinds import Kind
from ec8post.model.model import Case, Loading, Model
from ec8post.model.problems import InputError, Problem
from ec8post.model.settings import Design, Loads, Materials, ModelSettings, National, Settings
from ec8post.model.source import Source, Table
from ec8post.reading import limits
from ec8post.reading.cells.cleaning import clean_table, converted, factor, texts
from ec8post.reading.cells.encoding import NOT_UTF8
from ec8post.reading.cells.schema import SCHEDULE_TABLES, SOURCE_TABLES
from ec8post.reading.cells.spelling import respell
from ec8post.reading.cells.units import length_factor
from ec8post.reading.faults import Faults
from ec8post.reading.geometry import agreement
from ec8post.reading.geometry.area_members import doubt_area_columns, with_area_roles
from ec8post.reading.geometry.assignments import assign
from ec8post.reading.geometry.geometry import Geometry, read_geometry, vertical_plane, without_repeats
from ec8post.reading.loads.cases import build_cases, split_step_suffixes
from ec8post.reading.loads.equilibrium import reconcile_shears, without_lost_signs
from ec8post.reading.loads.loading import resolve_loading
from ec8post.reading.loads.plausibility import LoadReview
from ec8post.reading.loads.turning import as_magnitudes, is_turned, turn_columns
from ec8post.reading.schedule.fibres import compare_fibres
from ec8post.reading.schedule.model_sections import without_other_materials
from ec8post.reading.schedule.sections import read_schedule, with_blank_columns
from ec8post.reading.settings import consistency
from ec8post.reading.settings.parsing import GroupT, validate_group
from ec8post.reading.storey_results import with_storey_results
from ec8post.util.arrays import Floats
from ec8post.util.text import names, natural_sorted

Plane = tuple[float, float] | None


def build_model(source: Source, settings_file: str = "ec8post.toml", *, need_bars: bool = True) -> Model:
    """Validates a source with all its settings. Raises InputError with every problem found.

    Without `need_bars`, a section needs only its size.
    """
    return _Builder(source, settings_file).build(need_bars)


class _Builder:
    def __init__(self, source: Source, file: str) -> None:
        self.source, self.file = source, file
        self.faults = Faults(list(source.problems))
        self.settings: Settings | None = None
        with self.faults.caught(file):
            self.settings = validate_group(Settings, _with_units(source), file)
        self.options = self._group(ModelSettings, "model")
        self.design, self.loads = self._group(Design, "design"), self._group(Loads, "loads")
        self.tables: dict[str, Table] = {}

    def _group(self, cls: type[GroupT], key: str) -> GroupT | None:
        """One group of settings, which may be sound although another is not."""
        try:
            return validate_group(cls, _with_units(self.source).get(key, {}))
        except InputError:
            return None

    def build(self, need_bars: bool) -> Model:
        faults, tables, file = self.faults, self.tables, self.file
        grades = consistency.read_grades(self._group(Materials, "materials"), file, faults)
        self._check_settings()
        self._clean_tables(need_bars)
        frame, turned_from = self._frame()

        beams, columns, walls = read_schedule(self.source, tables, frame, grades, faults, need_bars=need_bars)
        loading, cases, plane = self._loading(), {}, None
        if frame:
            agreement.check_section_names(frame, tables, set(self.source.tables) - set(tables), faults)
            agreement.check_overlaps(frame, faults)
            doubt_area_columns(frame, tables, faults)
            plane = vertical_plane(frame, _directions_named(self.loads))
            self._check_components(frame, turned_from, plane)
            self._turn(frame, turned_from, loading)
            sizes = agreement.section_sizes(frame, beams.sizes, walls.sizes | columns.sizes)
            if "properties" in tables:
                agreement.compare_properties(frame, tables["properties"], sizes, faults)
            if "fibres" in tables:
                compare_fibres(frame, tables["fibres"], beams.sections, columns.sections, faults)
            if loading:
                cases = self._cases(frame, loading)
                force_unit = factor("forces", tables["forces"], "N")
                LoadReview(cases, loading, frame, file, faults, sizes[2], force_unit).run(plane)
        directions = self._directions(plane) if frame and np.isfinite(frame.length[frame.used]).all() else ""
        if self.design:
            consistency.check_design(self.design, directions, file, faults)
        base_level, floor_levels = self._levels(frame)
        if not all(problem.message.isascii() and problem.mend.isascii() for problem in faults.problems):
            # A name that is not found may have been read in the wrong code page.
            faults.problems += [Problem(warning) for warning in self.source.warnings if NOT_UTF8 in warning]
        faults.raise_if_any()

        assert self.settings and frame and loading, "whatever is missing has been reported"
        return Model(
            settings=self.settings,
            nodes=frame.nodes,
            pieces=frame.pieces,
            cases=cases,
            loading=loading,
            sizes={Kind.BEAM: beams.sizes, Kind.COLUMN: columns.sizes, Kind.WALL: walls.sizes},
            beams=beams.sections,
            columns=columns.sections,
            walls=walls.sections,
            plane=plane,
            base_level=base_level,
            floor_levels=floor_levels,
            source=replace(self.source, tables=tables),
            drafts=(*beams.drafts.values(), *columns.drafts.values(), *walls.drafts.values()),
            notes=(*self.source.notes, *faults.notes),
            warnings=tuple(dict.fromkeys([*self.source.warnings, *faults.warnings])),
            alerts=tuple(dict.fromkeys([*self.source.alerts, *faults.alerts])),
        )

    def _check_settings(self) -> None:
        if self.design:
            consistency.check_ranges(self.design, self.file, self.faults)
        if self.loads:
            consistency.check_loads(self.loads, self.file, self.faults)
        if national := self._group(National, "national"):
            consistency.check_national(national, self.file, self.faults)
        if self.options and not consistency.check_model_settings(self.options, self.file, self.faults):
            self.options = None

    def _clean(self, name: str, table: Table, units_from: ModelSettings | Source) -> Table | None:
        if self.source.problems and table.rows.columns.empty:
            return None
        if not (self.options or name in SCHEDULE_TABLES):
            clean_table(name, table, "m", "kN", self.faults)  # Without its units, a table can still show its bad cells.
            return None
        options = self.options or ModelSettings()
        length_unit, force_unit = (
            units_from.length_unit or options.length_unit,
            units_from.force_unit or options.force_unit,
        )
        return clean_table(name, table, length_unit, force_unit, self.faults, self.file)

    def _clean_tables(self, need_bars: bool) -> None:
        for name in SOURCE_TABLES:
            if name in self.source.tables:
                given = self.source.tables[name]
                given = with_blank_columns(name, given) if name in SCHEDULE_TABLES and not need_bars else given
                if table := self._clean(name, given, self.source):
                    self.tables[name] = table
            elif name in ("nodes", "members", "forces"):
                mend = f"Add the {name} to the source, or correct source under [model]"
                self.faults.add("The table is missing", f"{name}.csv", mend=mend)
        if "forces" in self.tables:
            self.tables["forces"] = split_step_suffixes(self.tables["forces"])
        assignments = self.source.tables.get("assignments")
        if assignments and (table := self._clean("assignments", assignments, self.options or self.source)):
            self.tables["assignments"] = table
        self.tables |= respell(self.tables)

    def _frame(self) -> tuple[Geometry | None, Floats]:
        """The frame, and the angles that its pieces had before the assignments."""
        assignments = self.tables.pop("assignments", None)
        if (
            "members" not in self.tables
            or "nodes" not in self.tables
            or ("assignments" in self.source.tables and not assignments)
        ):
            return None, np.empty(0)
        members = without_repeats(self.tables["members"], "member", self.faults)
        angles = np.nan_to_num(converted("members", members, "angle"))
        origins: dict[str, Table] = {}
        if assignments:
            members, origins = assign(members, assignments, self.faults)
        members = without_other_materials(members, self.tables, self.faults)
        self.tables["members"] = members = with_area_roles(members, self.tables, self.faults)
        return read_geometry(self.tables["nodes"], members, origins, self.faults), angles

    def _loading(self) -> Loading | None:
        forces = self.tables.get("forces")
        if not forces:
            return None
        cases = [name for name in forces.rows["case"].cat.categories if name]
        if not self.loads:
            modes = set(texts(self.tables["modes"], "mode")) if "modes" in self.tables else set()
            listing = f". The cases are {names(natural_sorted(set(cases) - modes))}" * bool(cases)
            self.faults.problems = [
                replace(problem, mend=problem.mend + listing) if problem.column == "loads.gravity" else problem
                for problem in self.faults.problems
            ]
            return None
        if not cases:
            self.faults.add("The table has no rows", forces.file, mend="Export the forces again")
            return None
        if len(cases) > limits.MAX_CASES:
            message = f"There are {len(cases):,} cases, past the limit of {limits.MAX_CASES:,}"
            self.faults.add(message, forces.file, column="case", mend="Leave out unused ones, or give an envelope")
            return None
        return resolve_loading(self.loads, cases, self.tables.get("modes"), self.file, self.faults)

    def _check_components(self, frame: Geometry, angles: Floats, plane: Plane) -> None:
        """Only a plane frame whose columns bend about their y axes can do without Vy and Mz."""
        forces = self.tables.get("forces")
        if forces and (absent := [name for name in ("Vy", "Mz") if name not in forces.rows]):
            columns = frame.upright & frame.used
            y = local_axes(frame.span[columns], angles[columns])[1]
            if plane is None or (np.abs(y[:, :2] @ plane) > 0.02).any():
                why = (
                    "A space frame needs them" if plane is None else "A column is turned so that they lie in the plane"
                )
                self.faults.add(f"Missing columns: {', '.join(absent)}", forces.file, mend=why)

    def _turn(self, frame: Geometry, angles: Floats, loading: Loading | None) -> None:
        """Turns the forces of the columns that the assignments have given another angle."""
        if not is_turned(frame, angles).any():
            return
        modes = self.tables.get("modes")
        unsigned, undeclared = set(texts(modes, "case")) if modes else set(), set[str]()
        if loading and self.loads and self.loads.spectral:
            unsigned |= {*loading.x, *loading.y}
        elif loading:
            undeclared = self._undeclared_magnitudes(frame, loading, unsigned)
        self.tables |= turn_columns(self.tables, frame, angles, unsigned | undeclared, self.faults)
        if undeclared:
            self.tables["forces"] = as_magnitudes(self.tables["forces"], undeclared)

    def _undeclared_magnitudes(self, frame: Geometry, loading: Loading, declared: set[str]) -> set[str]:
        """The actions that show by their lack of negative values alone that they have no signs. Turning hides that."""
        rows = self.tables["forces"].rows
        telling = (rows["My"] < 0) | (rows["step"] != "") if "step" in rows else rows["My"] < 0
        doubtful = {*loading.x, *loading.y} - declared - set(rows["case"][telling].unique())
        if not doubtful:
            return set()
        cases = build_cases(self.tables, frame, loading, spectral=False, tension_positive=False, faults=Faults())
        cases = without_lost_signs(cases, doubtful, len(frame.pieces), Faults())
        return {name for name, case in cases.items() if name in doubtful and case.unsigned}

    def _cases(self, frame: Geometry, loading: Loading) -> dict[str, Case]:
        assert self.loads and self.options, "the forces were read with them"
        flipped = self.options.axial == "tension-positive"
        cases = build_cases(self.tables, frame, loading, self.loads.spectral, flipped, self.faults)
        cases = without_lost_signs(cases, (*loading.x, *loading.y), len(frame.pieces), self.faults)
        cases, still_reversed = reconcile_shears(cases, loading.gravity, frame, self.tables["forces"].file, self.faults)
        frame.pieces["shear_reversed"] = still_reversed
        return with_storey_results(cases, self.tables["storeys"], self.faults) if "storeys" in self.tables else cases

    def _directions(self, plane: Plane) -> str:
        """The directions that the checks will use, each of which must have its seismic action."""
        needed = "xy" if plane is None else "x" if abs(plane[0]) >= abs(plane[1]) else "y"
        named = _directions_named(self.loads)
        if named and plane is None and named != "xy":
            mend = "A space frame needs the seismic action along both x and y"
            self.faults.add("Not given", self.file, column=f"loads.{'xy'.replace(named, '')}", mend=mend)
        elif named and plane and named != "xy" and abs(plane["xy".index(named)]) < 0.1:
            mend = f"Name the action in its plane as {needed}"
            self.faults.add(f"The frame lies in a plane along {needed}", self.file, column=f"loads.{named}", mend=mend)
            return needed
        return "".join(direction for direction in "xy" if direction in needed + named)

    def _levels(self, frame: Geometry | None) -> tuple[float | None, tuple[float, ...] | None]:
        if not (frame and self.design and self.options):
            return None, None
        unit = self.options.length_unit or self.tables["nodes"].units["z"]
        mm, heights = length_factor(unit), frame.points[np.unique(frame.ends[frame.used]), 2]
        base, floors = self.design.base_level, self.design.floor_levels
        for key, levels in (("base_level", [] if base is None else [base]), ("floor_levels", floors or ())):
            # A level may lie a beam's depth from the nodes, and the base below them.
            if outside := [z for z in levels if not heights.min() - 3000 <= z * mm <= heights.max() + 1000]:
                mend = f"The frame stands between {heights.min() / mm:g} and {heights.max() / mm:g} {unit}"
                self.faults.add(
                    f"The level {outside[0]:g} is outside the frame", self.file, None, f"design.{key}", mend
                )
        return None if base is None else base * mm, tuple(sorted({z * mm for z in floors})) if floors else None


def _with_units(source: Source) -> dict[str, Any]:
    """The settings, with the source's own units where they name none."""
    given = source.settings.get("model", {})
    units = {"length_unit": source.length_unit, "force_unit": source.force_unit}
    if not isinstance(given, dict):
        return source.settings
    return source.settings | {"model": {key: unit for key, unit in units.items() if unit} | given}


def _directions_named(loads: Loads | None) -> str:
    return "x" * bool(loads and loads.x) + "y" * bool(loads and loads.y)
