"""What an adapter is asked, and what it hands back.

An adapter converts axes and signs to those of `ec8post.model.axes`, and leaves units and validation to `reading`.
"""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ec8post.model.problems import Problem

UNREAD_SUPPORTS = "The model has elements other than members, which may carry weight or storey shear"
"""Opens an adapter's alert about shell walls and the like. Stored files hold it, so the wording must stay."""
STATE_THETA = "They are not checked, and θ needs their share: state theta and wall_shear_fraction under [design]."
EDITION = 2
"""Rises when an adapter comes to read more of the same file. An attached report records it, and 1 is not recorded."""


@dataclass(frozen=True)
class Table:
    """Rows under ec8post's column names. Cells are text or numbers; the index is the row number in `file`."""

    rows: pd.DataFrame
    file: str
    units: dict[str, str] = field(default_factory=dict)
    """Units of single columns, which win over the source's."""


@dataclass(frozen=True)
class Source:
    """Everything that one source holds. Columns in brackets are optional.

    nodes          node, x, [y], z, [support]
    members        member, node_i, node_j, [section, angle, role, clear_length, eccentricity, offset_i, offset_j]
                   [infill, release_i, release_j]
                   and [object], the member as drawn, if it was cut up: assigning to it reaches every piece
    forces         member, case, station, N, [Vy], Vz, [T], My, [Mz], [step]
    displacements  node, case, ux, [uy, uz, step]
    shears         member, case, Hx, Hy: the global horizontal force that the top of a member passes down to its foot,
                   where second-order effects make it differ from the section forces
    modes          case, mode, period, [damping]: `mode` names the signed case of one mode of the spectral `case`
    properties     member, [b, h, diameter, area, Iy, Iz]: what the analysis model reveals, about ec8post's local axes
                   and [flange, f_c, other_material]: a beam's flange thickness, the concrete's strength, and the name
                   of a material that is not concrete; and [areas]: the number of area objects that it stands for
    storeys        case, level, [drift_x, drift_y, Vx, Vy, weight]: the program's own results for the storey under
                   `level`, as magnitudes. A drift is over the storey's height
    fibres         member, y, z, area, [position, f_y, f_c]: a row for each bar of the analysis model's own sections
    beams, columns the reinforcement schedule
    assignments    member, and the optional columns of members: laid over those by id, range or pattern

    `offset_i` and `offset_j` run from a node to the face of its joint. `station` is always measured from node_i.
    """

    tables: dict[str, Table]
    length_unit: str | None = None
    force_unit: str | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    """Settings that the source carries or has worked out, nested as in ec8post.toml. The project's own win."""
    notes: tuple[str, ...] = ()
    """What was assumed or done in reading; printed among the report's assumptions."""
    warnings: tuple[str, ...] = ()
    alerts: tuple[str, ...] = ()
    """Gaps in the analysis that the reader of the report must see on its first screen."""
    problems: tuple[Problem, ...] = ()
    """Faults met in reading, for an adapter that lists them with the model's own instead of raising at once.
    A table that could not be read stands in `tables` with no columns."""


@dataclass(frozen=True)
class Request:
    """The files or folder named by `[model] source`, and the project's settings as written (maybe incomplete)."""

    paths: tuple[Path, ...]
    settings: dict[str, Any] = field(default_factory=dict)
    settings_file: str = "ec8post.toml"
    edition: int = EDITION
    """An earlier one asks for the tables as they were read then, to compare them with a report of that time."""


def laid_over(analysis: Source, own: Source) -> Source:
    """An analysis with a project's own tables and settings, which win over its."""
    return replace(
        analysis,
        tables=analysis.tables | own.tables,
        settings=analysis.settings | {key: _group(key, analysis.settings, own.settings) for key in own.settings},
        notes=(*analysis.notes, *own.notes),
        warnings=(*analysis.warnings, *own.warnings),
        alerts=(*analysis.alerts, *own.alerts),
        problems=(*analysis.problems, *own.problems),
    )


def _group(name: str, carried: dict[str, Any], given: dict[str, Any]) -> Any:
    below, above = carried.get(name), given[name]
    if not (isinstance(below, dict) and isinstance(above, dict)):
        return above
    # There are two ways to name the seismic action, and the project's choice replaces the source's.
    if name == "loads" and {"x", "y", "combinations"} & set(above):
        rivals = ("x", "y", "spectral") if "combinations" in above else ("combinations",)
        below = {key: value for key, value in below.items() if key not in rivals}
    return below | above
