"""What the MPCO recorder wrote, in OpenSees's own axes and signs."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

from ec8post.model.problems import InputError, Problem

from ..hdf5.guarded import Reader, reading

STAGE = re.compile(r"MODEL_STAGE\[(\d{1,9})\]")
STEP = re.compile(r"STEP_(\d{1,9})")
ELEMENT_CLASS = re.compile(r"\d+-(.+)\[[-\d:]+\]")
BEAM_CLASS = re.compile(r"(?!.*(Joint|Contact|Embedded)).*Beam.*")
PART = re.compile(r"(.*)\.part-(\d{1,5})\.mpco", re.IGNORECASE)
LOCAL_FORCE_NAMES = ("localForce", "localForces")
GLOBAL_FORCE_NAMES = ("force", "forces", "globalForce", "globalForces")

Instant = tuple[int, int]
"""A stage and a step."""


@dataclass(frozen=True)
class Mesh:
    """The model of one stage. Tables are indexed by tag."""

    nodes: pd.DataFrame
    beams: pd.DataFrame
    """i, j, kind"""
    springs: pd.DataFrame
    """i, j: zero-length elements"""
    quaternions: pd.DataFrame
    others: Counter[str]


@dataclass(frozen=True)
class RecordedStep:
    """The results of one step, indexed by tag. What was not recorded has no rows."""

    local_force: pd.DataFrame
    global_force: pd.DataFrame
    displacement: pd.DataFrame
    time: float | None = None


def has_stages(path: Path) -> bool:
    try:
        with reading(path) as reader:
            return bool(_numbered(reader.root, STAGE))
    except InputError:
        return False


def parts_of(paths: tuple[Path, ...], settings_file: str) -> list[Path]:
    """The files of one run: a single file, or all the parts of a parallel run if any of them is named."""
    matches = [PART.fullmatch(path.name) for path in paths]
    runs = {(path.parent, match[1] if match else path.name) for path, match in zip(paths, matches, strict=True)}
    if len(runs) != 1:
        mend = "Record gravity and each seismic action as stages of one run"
        raise InputError(Problem("These files are of different runs", settings_file, column="model.source", mend=mend))
    if not matches[0]:
        return [paths[0]]
    folder, stem = runs.pop()
    found = {int(m[2]): file for file in folder.iterdir() if (m := PART.fullmatch(file.name)) and m[1] == stem}
    for number in range(max([1, *found]) + 1):
        if number not in found:
            message = f"Part {number} of this parallel run is missing"
            raise InputError(Problem(message, str(paths[0]), mend="Keep all the parts in one folder"))
    return [found[number] for number in sorted(found)]


def was_never_closed(path: Path) -> bool:
    with reading(path) as reader:
        return reader.was_never_closed


def recorded_instants(path: Path) -> set[Instant]:
    """The steps that have member forces."""
    with reading(path) as reader:
        stages = _numbered(reader.root, STAGE)
        if not stages:
            raise reader.error("Unknown layout: this is not an STKO results file, since it has no MODEL_STAGE")
        return {
            (stage, step)
            for stage in stages
            for group in _beam_results(reader, stage, LOCAL_FORCE_NAMES)
            for step in _numbered(reader.group(group, "DATA"), STEP)
        }


def read_run(parts: list[Path], stage: int, instants: Iterable[Instant]) -> tuple[Mesh, dict[Instant, RecordedStep]]:
    """The model of one stage and the results of some steps, joined over the parts of a run."""
    meshes: list[Mesh] = []
    states: dict[Instant, list[RecordedStep]] = {instant: [] for instant in instants}
    spent = 0
    for path in parts:
        with reading(path) as reader:
            reader.spend(spent, "")
            meshes.append(_mesh(reader, reader.group(reader.root, f"MODEL_STAGE[{stage}]/MODEL")))
            for instant, found in states.items():
                found.append(_state(reader, instant, meshes[-1].nodes.shape[1]))
            spent = reader.spent
    if len({mesh.nodes.shape[1] for mesh in meshes}) > 1:
        raise InputError(Problem("Some parts of this run are 2D and some are 3D", str(parts[0])))
    tables = (_joined(getattr(mesh, name) for mesh in meshes) for name in ("nodes", "beams", "springs", "quaternions"))
    nodes, beams, springs, quaternions = tables
    mesh = Mesh(nodes, beams, springs, quaternions, sum((mesh.others for mesh in meshes), Counter()))
    return mesh, {instant: _joined_state(found) for instant, found in states.items()}


def _mesh(reader: Reader, model: h5py.Group) -> Mesh:
    nodes = _tagged(reader, reader.group(model, "NODES"), "COORDINATES", (2, 3))
    beams, springs = [], []
    others: Counter[str] = Counter()
    elements = reader.group(model, "ELEMENTS")
    for name in elements:
        kind = _kind(name)
        rows = reader.array(elements, name, "iu", ndim=2).astype(np.int64)
        if rows.shape[1] == 3 and BEAM_CLASS.fullmatch(kind):
            beams.append(pd.DataFrame({"i": rows[:, 1], "j": rows[:, 2], "kind": kind}, index=rows[:, 0]))
        elif rows.shape[1] == 3 and kind.startswith("ZeroLength"):
            springs.append(pd.DataFrame({"i": rows[:, 1], "j": rows[:, 2]}, index=rows[:, 0]))
        else:
            others[kind] += len(rows)
    axes = reader.find(model, "LOCAL_AXES")
    quaternions = pd.DataFrame() if axes is None else _tagged(reader, axes, "LOCAL_AXES", (4,))
    return Mesh(nodes, _joined(beams), _joined(springs), quaternions, others)


def _state(reader: Reader, instant: Instant, dimensions: int) -> RecordedStep:
    stage, step = instant
    route = f"DATA/STEP_{step}"

    def recorded(groups: list[h5py.Group], width: int) -> pd.DataFrame:
        present = [group for group in groups if reader.find(group, route) is not None]
        return _joined(_tagged(reader, group, route, (width,)) for group in present)

    end_forces = 6 if dimensions == 2 else 12
    return RecordedStep(
        recorded(_beam_results(reader, stage, LOCAL_FORCE_NAMES), end_forces),
        recorded(_beam_results(reader, stage, GLOBAL_FORCE_NAMES), end_forces),
        recorded([reader.find(reader.root, f"MODEL_STAGE[{stage}]/RESULTS/ON_NODES/DISPLACEMENT")], dimensions),
        _time(reader, stage, route),
    )


def _time(reader: Reader, stage: int, route: str) -> float | None:
    steps = (reader.find(group, route) for group in _beam_results(reader, stage, LOCAL_FORCE_NAMES))
    times = (reader.attribute(step, "TIME") for step in steps if step is not None)
    return next((float(time) for time in times if isinstance(time, int | float)), None)


def _beam_results(reader: Reader, stage: int, names: tuple[str, ...]) -> list[h5py.Group]:
    """A group per class of beam element, under whichever of its `names` a result was recorded."""
    results = [reader.find(reader.root, f"MODEL_STAGE[{stage}]/RESULTS/ON_ELEMENTS/{name}") for name in names]
    return [
        reader.group(result, name)
        for result in results
        if isinstance(result, h5py.Group)
        for name in result
        if BEAM_CLASS.fullmatch(_kind(name))
    ]


def _tagged(reader: Reader, group: h5py.Group, route: str, widths: tuple[int, ...]) -> pd.DataFrame:
    tags = reader.array(group, "ID", "iu").ravel().astype(np.int64)
    values = reader.array(group, route, ndim=2).astype(float)
    place = f"{group.name}/{route}"
    if len(values) != len(tags) or values.shape[1] not in widths:
        expected = " or ".join(map(str, widths))
        raise reader.error(f"Unknown layout: {len(tags)} rows of {expected} values should be here", place)
    if not np.isfinite(values).all():
        raise reader.error("Some values are NaN or infinite", place, "Check that the analysis converged")
    return pd.DataFrame(values, index=tags)


def _joined(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One table in order of tag. A node on the border of two parts is in both."""
    filled = [table for table in tables if len(table)]
    whole = pd.concat(filled) if filled else pd.DataFrame()
    return whole[~whole.index.duplicated()].sort_index()


def _joined_state(states: list[RecordedStep]) -> RecordedStep:
    return RecordedStep(
        _joined(state.local_force for state in states),
        _joined(state.global_force for state in states),
        _joined(state.displacement for state in states),
        next((state.time for state in states if state.time is not None), None),
    )


def _kind(name: str) -> str:
    match = ELEMENT_CLASS.fullmatch(name)
    return match[1] if match else name


def _numbered(group: h5py.Group, pattern: re.Pattern[str]) -> list[int]:
    return sorted(int(match[1]) for name in group if (match := pattern.fullmatch(name)))
