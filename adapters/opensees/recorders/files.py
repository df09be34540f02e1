"""The files that OpenSees's Element and Node recorders write, as XML or as bare columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, NoReturn
from xml.etree import ElementTree

import numpy as np

from ec8post.model.problems import InputError, Problem
from ec8post.util.arrays import Bools, Floats


class Ending(NamedTuple):
    """How a stage ends."""

    time: float
    """NaN if the file has none."""
    changing: bool
    """Whether the loads may grow with the time: its last row differs from the one before, or is the only one."""


@dataclass(frozen=True)
class Recorded:
    """One file, cut to the last row of each stage. A new stage begins wherever the time does not go on."""

    forces: dict[int, Floats]
    """By element: (stages, 6 or 12)."""
    displacements: dict[tuple[int, int], Floats]
    """By node and freedom, counted from 1: (stages,)."""
    endings: tuple[Ending, ...]


def is_xml(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(200).lstrip().startswith(b"<")


def read_xml(path: Path) -> Recorded:
    try:
        root = ElementTree.parse(path).getroot()
    except ElementTree.ParseError as error:
        _refuse(path, f"The XML is unfinished or broken ({error})", "End the script with wipe, which closes its files")
    labels = [(output, [label.text or "" for label in output.iter("ResponseType")]) for output in root]
    rows = _numbers(path, root.findtext("Data", ""))
    if rows.shape[1] != sum(len(names) for _, names in labels):
        _refuse(path, "The rows do not have the columns that the file names", "Record localForce, or disp of nodes")
    rows, endings = _stage_ends(path, rows, timed=root.find("TimeOutput") is not None)
    forces: dict[int, Floats] = {}
    displacements: dict[tuple[int, int], Floats] = {}
    start = 0
    for output, names in labels:
        values = rows[:, start : start + len(names)]
        start += len(names)
        if output.tag == "ElementOutput" and len(names) in (6, 12) and names[0].startswith("N"):
            forces[_tag(path, output, "eleTag")] = values
        elif output.tag == "NodeOutput" and all(re.fullmatch(r"D\d", name) for name in names):
            node = _tag(path, output, "nodeTag")
            displacements |= {(node, int(name[1])): values[:, k] for k, name in enumerate(names)}
    if not forces and not displacements:
        _refuse(
            path, "The file holds neither localForce nor disp", "Record localForce: force and globalForce are global"
        )
    return Recorded(forces, displacements, endings)


def read_text(path: Path, orders: Sequence[Sequence[int]], width: int) -> Recorded:
    """`orders` are the lists of elements that the file may hold, each with `width` columns after an optional time."""
    rows = _numbers(path, path.read_text(errors="replace"))
    elements = next((order for order in orders if rows.shape[1] - width * len(order) in (0, 1)), None)
    if elements is None:
        count = len(orders[0])
        _refuse(
            path,
            f"There are {rows.shape[1]} columns, but {count} elements need {width * count}, and one more for the time",
            "Give the recorder's elements as elements under [opensees], or record with -xml, which names them",
        )
    timed = rows.shape[1] > width * len(elements)
    rows, endings = _stage_ends(path, rows, timed)
    rows = rows[:, timed:]
    return Recorded({tag: rows[:, k * width : (k + 1) * width] for k, tag in enumerate(elements)}, {}, endings)


def _numbers(path: Path, text: str) -> Floats:
    lines = [line.replace(",", " ") for line in text.splitlines() if line.strip()]
    if not lines:
        _refuse(path, "Nothing was recorded", "Define the recorder before analyze, and end the script with wipe")
    try:
        return np.loadtxt(lines, ndmin=2)
    except ValueError:
        _refuse(path, "This is not a table of numbers with rows of one length", "End the script with wipe")


def _stage_ends(path: Path, rows: Floats, timed: bool) -> tuple[Floats, tuple[Ending, ...]]:
    if len(rows) == 3 and np.all(rows[0] <= rows[1]) and np.array_equal(rows[2], np.abs(rows[:2]).max(axis=0)):
        _refuse(path, "This is an envelope, whose forces do not act together", "Use recorder Element")
    ends: Bools = np.append(np.diff(rows[:, 0]) <= 0, True) if timed else np.arange(len(rows)) == len(rows) - 1
    values = rows[:, timed:]
    changing = np.append(
        False, np.abs(np.diff(values, axis=0)).max(axis=1, initial=0) > 1e-5 * np.abs(values).max(initial=0)
    )
    changing[0] = timed and rows[0, 0] != 0
    times = rows[:, 0] if timed else np.full(len(rows), np.nan)
    return rows[ends], tuple(map(Ending, times[ends].tolist(), changing[ends].tolist()))


def _tag(path: Path, output: ElementTree.Element, key: str) -> int:
    if not re.fullmatch(r"-?\d+", tag := output.get(key, "")):
        _refuse(path, f"An {output.tag} has no {key}", "Give the file as OpenSees wrote it")
    return int(tag)


def _refuse(path: Path, message: str, mend: str) -> NoReturn:
    raise InputError(Problem(message, str(path), mend=mend)) from None
