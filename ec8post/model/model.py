"""The validated project: N, mm and MPa throughout, compression positive."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ec8post.model.kinds import Kind
from ec8post.model.schedule import AnySection, BeamSection, ColumnSection, SectionSize, WallSection
from ec8post.model.settings import Settings
from ec8post.model.source import Source
from ec8post.util.arrays import Floats, Ints

COMPONENTS = ("N", "Vy", "Vz", "My", "Mz")


@dataclass(frozen=True)
class ForceRows:
    """Section forces, sorted by piece and then station. Two rows may share a station, in either order."""

    piece: Ints
    station: Floats
    values: Floats
    """(rows, 5), in the order of COMPONENTS."""


@dataclass(frozen=True)
class StoreyResults:
    """The analysis program's own magnitudes for the storey under each `level`, lowest first; NaN where not given."""

    level: Floats
    drift: Floats
    """(levels, 2): along x and y, over the storey's height."""
    shear: Floats
    """(levels, 2)"""
    weight: Floats


@dataclass(frozen=True)
class Case:
    """One load case. A signed case has `rows` alone; an unsigned one holds magnitudes; an envelope has `lower` too."""

    rows: ForceRows
    unsigned: bool = False
    lower: ForceRows | None = None
    displacements: Floats | None = None
    """(nodes, 2): ux and uy, NaN where not given."""
    shears: Floats | None = None
    """(pieces, 2): Hx and Hy of the `shears` table, NaN where not given."""
    storeys: StoreyResults | None = None

    @property
    def signed(self) -> bool:
        return not self.unsigned and self.lower is None


@dataclass(frozen=True)
class Mode:
    """One mode of a spectral case: the name of its own signed case, its period in s and its damping ratio."""

    case: str
    period: float
    damping: float = 0.05


@dataclass(frozen=True)
class Loading:
    """[loads], with patterns resolved to the names of cases. Either `combinations` or `x` and `y` is empty."""

    gravity: dict[str, float]
    x: tuple[str, ...]
    y: tuple[str, ...]
    combinations: tuple[str, ...]
    modes: dict[str, tuple[Mode, ...]]
    persistent: tuple[dict[str, float], ...] = ()
    """The combinations of the persistent situation, as factors on cases."""


@dataclass(frozen=True)
class Model:
    """A project that has been read and validated. Get one from `ec8post.load`."""

    settings: Settings
    nodes: pd.DataFrame
    """A row per node, in natural order of id: node, x, y, z, support."""
    pieces: pd.DataFrame
    """A row per analysis member, in natural order of id: member, node_i, node_j (positions in `nodes`), section, angle,
    role, shear_reversed (its shears have the sign opposite to its moments' slope), and, NaN where not given,
    clear_length, eccentricity, offset_i, offset_j, effective_length; and, "" where not given, infill, release_i,
    release_j, outline."""
    cases: dict[str, Case]
    """Those that `loading` names. Each has rows for every piece whose role is not `ignore`, but a mode may leave out
    the beams."""
    loading: Loading
    sizes: dict[Kind, dict[str, SectionSize]]
    """For each kind of member, its sections. The graph and the actions read these, and never the reinforcement."""
    beams: dict[str, BeamSection]
    columns: dict[str, ColumnSection]
    walls: dict[str, WallSection]
    """The sections whose reinforcement is given: all that are in use, unless the model was read without bars."""
    plane: tuple[float, float] | None
    """The horizontal unit vector of a plane frame; None for a space frame."""
    base_level: float | None
    floor_levels: tuple[float, ...] | None
    source: Source
    """The inputs, cleaned but whole and in their own units, with all settings: enough to build this model again."""
    source_paths: tuple[Path, ...] = ()
    folder: Path | None = None
    """The project's folder, if it was read from one."""
    project_file: Path | None = None
    """Its ec8post.toml; None for a source file that carries its own settings."""
    derived_settings: frozenset[str] = frozenset()
    """The settings, as "group.key", that came from the source and not from the project file."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    alerts: tuple[str, ...] = ()
    drafts: tuple[AnySection, ...] = ()
    """In a model that was read without bars, the unfinished sections, with None for each blank cell."""
