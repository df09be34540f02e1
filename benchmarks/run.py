"""Measures speed and memory, and prints the table of docs/performance.md.

    python -m benchmarks.run [--repeats 3] [--only pages]

Each time is the best of the repeats, of a whole process. Peak memory needs Linux or macOS.
"""

import argparse
import compileall
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

FLOOR = "import sys, pathlib, pandas; [pandas.read_csv(file) for file in pathlib.Path(sys.argv[1]).glob('*.csv')]"
GIB = 2**30


class Run(NamedTuple):
    seconds: float
    peak_bytes: int


class Line(NamedTuple):
    work: str
    measured: str


class Bench:
    def __init__(self, scratch: Path, repeats: int) -> None:
        self._scratch, self._repeats = scratch, repeats

    def project(self, members: int, combinations: int = 0) -> Path:
        folder = self._scratch / f"{members}-{combinations}"
        if not folder.exists():
            # In a process of its own: a child's peak memory starts from its parent's.
            call = f"write_building(Path({str(folder)!r}), {members}, {combinations})"
            code = f"from benchmarks.buildings import Path, write_building; {call}"
            subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parent.parent)
        return folder

    def floor(self) -> list[str]:
        return [sys.executable, "-c", FLOOR, str(self.project(5000))]

    def check(self, members: int, *options: str, combinations: int = 0) -> list[str]:
        project, out = self.project(members, combinations), self._scratch / "report"
        return [sys.executable, "-m", "ec8post", "check", str(project), "--out", str(out), *options]

    def side_by_side(self, *commands: list[str]) -> list[Run]:
        """Takes turns, so that a busy spell hits all alike."""
        rounds = [[self._run(command) for command in commands] for _ in range(self._repeats)]
        return [min(runs) for runs in zip(*rounds, strict=True)]

    def _run(self, command: list[str]) -> Run:
        shutil.rmtree(self._scratch / "report", ignore_errors=True)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=self._scratch)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1, 3):
            raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
        return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def _ratio(work: str, run: Run, against: Run, name: str, memory: bool = False) -> Line:
    measured = f"{run.seconds:.2f} s: {run.seconds / against.seconds:.2f} × {name} ({against.seconds:.2f} s)"
    return Line(work, f"{measured}, {run.peak_bytes / GIB:.2f} GiB" if memory else measured)


def tables(bench: Bench) -> Iterator[Line]:
    floor, run = bench.side_by_side(bench.floor(), bench.check(5000, "--no-html"))
    yield _ratio("5,000 members, `--no-html`", run, floor, "the floor")


def pages(bench: Bench) -> Iterator[Line]:
    floor, run = bench.side_by_side(bench.floor(), bench.check(5000))
    yield _ratio("5,000 members, every page", run, floor, "the floor")


def size(bench: Bench) -> Iterator[Line]:
    small, large = bench.side_by_side(bench.check(5000, "--no-html"), bench.check(50_000, "--no-html"))
    yield _ratio("50,000 members, `--no-html`", large, small, "5,000", memory=True)


def combinations(bench: Bench) -> Iterator[Line]:
    few, many = bench.side_by_side(*(bench.check(5000, "--no-html", combinations=count) for count in (20, 200)))
    yield _ratio("5,000 members, 200 combinations", many, few, "20", memory=True)


def start(bench: Bench) -> Iterator[Line]:
    floor, run = bench.side_by_side(bench.floor(), [sys.executable, "-m", "ec8post", "--help"])
    yield _ratio("`ec8post --help`", run, floor, "the floor")


def solver(_: Bench) -> Iterator[Line]:
    from benchmarks.solver import measure

    for row in measure():
        measured = f"{row.ec8post_us:.1f} µs a solve: {row.ratio:,.0f} × as fast as structuralcodes"
        yield Line(f"M_Rd, {row.work}", measured)


def main() -> None:
    parts = {part.__name__: part for part in (tables, pages, size, combinations, start, solver)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    options = parser.parse_args()
    # As pip does on installing; pandas, in the floor, has been compiled too.
    for folder in ("ec8post", "adapters"):
        compileall.compile_dir(Path(__file__).parent.parent / folder, quiet=1)
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.repeats)
        for line in (line for name in options.only for line in parts[name](bench)):
            print(f"| {line.work} | {line.measured} |", flush=True)


if __name__ == "__main__":
    main()
