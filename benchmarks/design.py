"""Measures `ec8post design` against `check --no-html`, and prints the table of docs/design.md.

    python -m benchmarks.design [--repeats 3] [--members 5000]

Each time is the least CPU time of the repeats, of a whole process.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.run import GIB, Bench, Run

OFFICE = Path(__file__).parent.parent / "example_models" / "office"


def run(*arguments: object) -> Run:
    command = [sys.executable, "-m", "ec8post", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0,) if arguments[0] == "design" else (0, 1, 3)):
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def compare(name: str, project: Path, scratch: Path, repeats: int) -> str:
    check = ("check", project, "--no-html", "--out", scratch / "report")
    design = ("design", project, "--redo", "--out", scratch / "designed")
    checked, designed = (min(own) for own in zip(*((run(*check), run(*design)) for _ in range(repeats)), strict=True))
    ratio = f"{designed.seconds / checked.seconds:.1f} × `check` ({checked.seconds:.1f} s)"
    return f"| {name} | {designed.seconds:.1f} s: {ratio}, {designed.peak_bytes / GIB:.2f} GiB |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--members", type=int, default=5000)
    options = parser.parse_args()
    print("| `design --redo` | measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        print(compare("the office: 255 members, 8 sections", OFFICE, scratch, options.repeats), flush=True)
        large = Bench(scratch, options.repeats).project(options.members)
        print(compare(f"{options.members:,} members, 60 sections", large, scratch, options.repeats))


if __name__ == "__main__":
    main()
