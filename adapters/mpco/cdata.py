"""The text file that STKO writes beside an .mpco: local axes, outlines of sections and names of properties."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ec8post.model.problems import InputError, Problem

from ..hdf5.guarded import reading
from ..hdf5.revisions import attached_companion, read_companion
from .recorder import PART

Lines = list[tuple[int, str]]
"""Lines with their numbers in the file."""


@dataclass
class Cdata:
    """What is known of each element, by tag."""

    quaternions: dict[int, tuple[float, ...]] = field(default_factory=dict)
    rectangles: dict[int, tuple[float, float]] = field(default_factory=dict)
    """The sides of a rectangular section, along local y and z."""
    sections: dict[int, str] = field(default_factory=dict)


def read_cdata(parts: list[Path]) -> Cdata:
    cdata = Cdata()
    whole_run = [parts[0].with_name(f"{match[1]}.mpco")] if (match := PART.fullmatch(parts[0].name)) else []
    for path in [*whole_run, *parts]:
        text = read_companion(path)
        if text is None and path in parts:
            with reading(path) as reader:
                text = attached_companion(reader)
        _parse(_blocks((text or b"").decode(errors="replace")), f"{path}.cdata", cdata)
    return cdata


def _blocks(text: str) -> dict[str, Lines]:
    blocks: dict[str, Lines] = {}
    block: Lines = []
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        if line.startswith("*"):
            block = blocks.setdefault(line, [])
        elif line and not line.startswith("#"):
            block.append((number, line))
    return blocks


def _parse(blocks: dict[str, Lines], file: str, cdata: Cdata) -> None:
    row = None

    def lines(name: str) -> Iterator[str]:
        nonlocal row
        for number, line in blocks.get(name, []):
            row = number
            yield line

    try:
        for line in lines("*LOCAL_AXES"):
            tag, w, x, y, z = line.split()
            cdata.quaternions[int(tag)] = tuple(map(float, (w, x, y, z)))
        rectangles = _rectangles(lines("*BEAM_PROFILE"))
        for line in lines("*BEAM_PROFILE_ASSIGNMENT"):
            tag, _, *shares = line.split()
            if len(profiles := set(shares[::2])) == 1 and (sides := rectangles.get(profiles.pop())):
                cdata.rectangles[int(tag)] = sides
        for line in lines("*ELEMENT_INFO"):
            tag, _, rest = line.split(" ", 2)
            _, _, _, rest = _counted(rest)[1].split(" ", 3)
            cdata.sections[int(tag)] = _counted(rest)[0]
    except (ValueError, StopIteration) as error:
        mend = "Write the input files again in STKO"
        raise InputError(Problem("This line is cut short or cannot be read", file, row, mend=mend)) from error


def _rectangles(lines: Iterator[str]) -> dict[str, tuple[float, float]]:
    """The profiles that are plain rectangles. Each has its id, its counts, its points, and then lines for drawing."""
    found = {}
    for profile in lines:
        count, *drawing = map(int, next(lines).split())
        points = np.array([next(lines).split() for _ in range(count)], dtype=float).reshape(count, 2)
        for _ in range(sum(drawing)):
            next(lines)
        if len(np.unique(points, axis=0)) == 4 and all(len(set(along)) == 2 for along in points.T):
            along_y, along_z = np.ptp(points, axis=0)
            found[profile] = (float(along_y), float(along_z))
    return found


def _counted(text: str) -> tuple[str, str]:
    """A name that follows its own length, as in `9 Beam 1 up`, and the rest of the line."""
    count, _, rest = text.partition(" ")
    return rest[: int(count)], rest[int(count) :].lstrip()
