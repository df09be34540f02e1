"""Projects with each kind of source, and ways to change them."""

import shutil
from dataclasses import replace

import h5py
import pandas as pd

import ec8post
from ec8post.adapters import hdf5
from ec8post.archive import storing
from ec8post.model.source import Source
from tests.adapters.mpco.stko_files import as_stko_project
from tests.conftest import DATA

ANALYSIS = ("nodes", "members", "forces", "displacements")


def attach(project, folder, **options):
    results = ec8post.check(project)
    results.write_report(folder, **{"html": False} | options)
    return storing.attach(results, folder)


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def change(path, route, index, how):
    with h5py.File(path, "r+") as file:
        file[route][index] = how(file[route][index])


def analysis_of(folder):
    """As Capture saves it: with no sections, schedule or design settings."""
    tables = {name: table for name, table in ec8post.load(folder).source.tables.items() if name in ANALYSIS}
    tables["members"] = replace(tables["members"], rows=tables["members"].rows.drop(columns="section"))
    return Source(tables, "m", "kN", {"design": {"T1": 0.6}})


def as_captured_project(folder):
    hdf5.write_source(analysis_of(folder), folder / "frame.h5")
    pd.read_csv(folder / "members.csv")[["member", "section"]].to_csv(folder / "members.csv", index=False)
    for name in ("nodes", "forces", "displacements"):
        (folder / f"{name}.csv").unlink()
    edit(folder / "ec8post.toml", 'source = "."', 'source = "frame.h5"')
    edit(folder / "ec8post.toml", "T1 = 0.6\n", "")


def make_project(kind, place):
    """What to check: the plane reference frame as tables, packed, captured or from STKO."""
    folder = shutil.copytree(DATA / "frames" / "plane_dcm", place / "project")
    if kind == "packed":
        storing.convert(folder, place / "packed" / "model.h5")
        return place / "packed" / "model.h5"
    {"tables": lambda _: None, "captured": as_captured_project, "stko": as_stko_project}[kind](folder)
    return folder


def contents(path):
    """Every attribute and value outside /ec8post."""
    found = {}

    def note(name, member):
        if not name.startswith("ec8post"):
            values = member[()].tobytes() if isinstance(member, h5py.Dataset) else None
            found[name] = repr(dict(member.attrs)), values

    with h5py.File(path) as file:
        note("/", file)
        file.visititems(note)
    return found
