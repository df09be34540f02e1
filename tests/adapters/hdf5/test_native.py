import json
import subprocess
import sys
import zlib

import h5py
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ec8post import InputError
from ec8post.adapters import hdf5
from ec8post.model.source import Request, Source, Table

ROWS = pd.DataFrame(
    {
        "node": pd.Categorical(["007", "Στύλος 1", "7"]),
        "x": [0.1, np.nan, -1e-300],
        "support": [1, 0, 1],
        "mixed": ["3d20", 12.0, None],
        "../odd": np.array([1, 2.5, None], dtype=object),
    }
)
SOURCE = Source(
    {"nodes": Table(ROWS, "nodes.csv", {"x": "cm"}), "modes": Table(pd.DataFrame({"period": []}), "")},
    "m",
    "kN",
    {"design": {"T1": {"x": np.float64(0.62)}}, "loads": {"x": ("EX",)}, "model": {"source": "run.py", "up": "y"}},
    notes=("ψ2 = 0.3",),
    alerts=("one", "two"),
)
FORCES = "model/tables/forces"


def read(path):
    return hdf5.read(Request((path,)))


@pytest.fixture
def saved(tmp_path):
    hdf5.write_source(SOURCE, tmp_path / "model.h5")
    return tmp_path / "model.h5"


def test_everything_comes_back(saved):
    back = read(saved)
    rows = back.tables["nodes"].rows
    assert list(rows) == list(ROWS)
    assert rows["node"].tolist() == ["007", "Στύλος 1", "7"]
    assert rows["mixed"].tolist() == ["3d20", "12", ""]
    np.testing.assert_array_equal(rows[["x", "support", "../odd"]], ROWS[["x", "support", "../odd"]].astype(float))
    assert (back.tables["nodes"].units, back.length_unit, back.force_unit) == ({"x": "cm"}, "m", "kN")
    assert (back.notes, back.warnings, back.alerts) == (SOURCE.notes, (), SOURCE.alerts)
    assert back.tables["modes"].rows.shape == (0, 1)
    assert back.settings == {"design": {"T1": {"x": 0.62}}, "loads": {"x": ["EX"]}, "model": {"up": "y"}}


def test_plain_h5py_reads_it(saved):
    with h5py.File(saved) as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == (b"ec8post", 1)
        nodes = file["model/tables/nodes"]
        assert nodes["node"].asstr()[1] == "Στύλος 1"
        assert (nodes["x"][0], nodes["x"].attrs["unit"]) == (0.1, b"cm")
        assert {(column.compression, column.dtype.kind in "fiS") for column in nodes.values()} == {("gzip", True)}
        assert json.loads(file["model/settings"][()])["loads"] == {"x": ["EX"]}


def test_plain_h5py_writes_it(tmp_path):
    with h5py.File(tmp_path / "own.dat", "w", userblock_size=1024) as file:
        file.attrs.update(format="ec8post", format_version=1)
        file["model/tables/nodes/x"] = np.array([1.5, 2], ">f4")
        file["model"].attrs["length_unit"] = "mm"
    assert hdf5.recognises(tmp_path / "own.dat")
    source = read(tmp_path / "own.dat")
    assert (source.tables["nodes"].rows["x"].tolist(), source.length_unit) == ([1.5, 2], "mm")


def test_a_file_names_no_source_of_its_own(saved):
    with h5py.File(saved, "r+") as file:
        del file["model/settings"]
        file["model/settings"] = np.bytes_('{"model": {"source": "run.py"}}')
    assert read(saved).settings == {"model": {}}


def test_saving_again_keeps_what_the_owner_added(saved):
    with h5py.File(saved, "r+") as file:
        file["mine/loads"] = [1, 2]
        file["shortcut"] = h5py.ExternalLink("elsewhere.h5", "/")
        file.attrs["author"] = "me"
    hdf5.write_source(Source({}, "mm"), saved)
    assert (read(saved).length_unit, read(saved).tables) == ("mm", {})
    with h5py.File(saved) as file:
        assert (file["mine/loads"][1], file.attrs["author"]) == (2, "me")
        assert file.get("shortcut", getlink=True).filename == "elsewhere.h5"


def truncated(path):
    path.write_bytes(path.read_bytes()[:3000])


def edited(change):
    def edit(path):
        with h5py.File(path, "r+") as file:
            change(file)

    return edit


BROKEN_FILES = [
    (truncated, "truncated"),
    (lambda path: path.write_text("node,x,z"), "not an HDF5 file"),
    (edited(lambda file: file.attrs.pop("format")), "Unknown layout|another program's file"),
    (edited(lambda file: file.attrs.modify("format_version", 2)), "newer format version 2.*Upgrade"),
    (edited(lambda file: file.attrs.create("format_version", "one")), "format_version should be"),
]


@pytest.mark.parametrize(("damage", "message"), BROKEN_FILES)
def test_a_broken_file_is_neither_read_nor_overwritten(saved, damage, message):
    damage(saved)
    before = saved.read_bytes()
    assert hdf5.recognises(saved)
    with pytest.raises(InputError, match=f"model.h5.*({message})"):
        read(saved)
    with pytest.raises(InputError, match=message):
        hdf5.write_source(SOURCE, saved)
    assert saved.read_bytes() == before


def virtual(file):
    layout = h5py.VirtualLayout((3,), float)
    layout[:] = h5py.VirtualSource("other.h5", "N", (3,))
    file.create_virtual_dataset(f"{FORCES}/N", layout)


def unknown_filter(file):
    file.create_dataset(f"{FORCES}/N", (3,), float, compression=32001, allow_unknown_filter=True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda file: file.update({FORCES: h5py.ExternalLink("other.h5", "/")}), "follows none"),
        (
            lambda file: file.update({"out": h5py.ExternalLink("other.h5", "/"), FORCES: h5py.SoftLink("/out")}),
            "follows",
        ),
        (lambda file: file.update({"ec8post": h5py.ExternalLink("other.h5", "/")}), "follows none"),
        (lambda file: file.create_dataset(f"{FORCES}/N", (3,), float, external=[("other.h5", 0, 24)]), "follows none"),
        (virtual, "follows none"),
        (unknown_filter, "unusual filter"),
        (lambda file: file.update({f"{FORCES}/N": np.array([np.void(b"cos\nsystem\n")])}), "wrong type"),
        (lambda file: file.update({f"{FORCES}/case": ["G", "EX"]}), "fixed length"),
        (lambda file: file.update({f"{FORCES}/N": np.zeros((2, 2))}), "wrong type or shape"),
        (lambda file: file.update({f"{FORCES}/N": [1.0], f"{FORCES}/My": [1.0, 2.0]}), "differ in length"),
        (lambda file: file.update({FORCES: [1.0]}), "a group should be here"),
    ],
)
def test_only_plain_data_in_the_file_itself_is_read(saved, monkeypatch, change, message):
    monkeypatch.chdir(saved.parent)
    with h5py.File("other.h5", "w") as other:
        other["N"] = [1.0, 2.0, 3.0]
    edited(change)(saved)
    with pytest.raises(InputError, match=message):
        read(saved)


def overfull_chunk(file):
    packer = zlib.compressobj(1)
    packed = b"".join([*(packer.compress(bytes(1 << 20)) for _ in range(64)), packer.flush()])
    dataset = file.create_dataset(f"{FORCES}/N", (1 << 17,), float, chunks=(1 << 17,), compression="gzip")
    dataset.id.write_direct_chunk((0,), packed)


def many_columns(file):
    file[f"{FORCES}/N"] = [1.0]
    for number in range(5000):
        file[f"{FORCES}/{number}"] = file[f"{FORCES}/N"]


BOMBS = [
    lambda file: file.create_dataset(f"{FORCES}/N", (10**12,), float, compression="gzip"),
    lambda file: file.create_dataset(f"{FORCES}/N", (10**9,), np.int8, compression="gzip"),
    lambda file: file.create_dataset(f"{FORCES}/case", (10**5,), "S1000000", chunks=(1,)),
    lambda file: file.create_dataset(f"{FORCES}/N", (10**7,), float, chunks=(1,)),
    lambda file: file.create_dataset(f"{FORCES}/N", (1,), float, maxshape=(None,), chunks=(4 * 10**8,)),
    lambda file: file.update({f"{FORCES}/{name}": file.create_dataset(None, (10**7,), float) for name in "abcdef"}),
    lambda file: file.create_dataset("model/tables/members/member", (10**8,), "S2", compression="gzip"),
    overfull_chunk,
    many_columns,
]
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
import ec8post
for path in sys.argv[1:]:
    try:
        ec8post.load(path)
    except ec8post.InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_files_that_inflate_hugely_are_refused_under_a_memory_cap(tmp_path):
    paths = [tmp_path / f"{number}.h5" for number in range(len(BOMBS))]
    for path, bomb in zip(paths, BOMBS, strict=True):
        hdf5.write_source(SOURCE, path)
        edited(bomb)(path)
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True, check=True)
    assert ["the limit" in line for line in run.stdout.splitlines()] == [True] * len(BOMBS), run.stdout


@pytest.fixture(scope="module")
def sound_bytes(tmp_path_factory):
    path = tmp_path_factory.mktemp("damage") / "model.h5"
    hdf5.write_source(SOURCE, path)
    return path, path.read_bytes(), read(path)


@settings(derandomize=True, deadline=None, database=None, max_examples=100)
@given(place=st.floats(0, 0.999), flip=st.integers(1, 255))
def test_a_damaged_byte_never_changes_what_is_read(sound_bytes, place, flip):
    path, content, sound = sound_bytes
    damaged = bytearray(content)
    damaged[int(place * len(content))] ^= flip
    path.write_bytes(damaged)
    try:
        back = read(path)
    except InputError:
        return
    assert back.tables["nodes"].rows.equals(sound.tables["nodes"].rows)
    assert (back.settings, back.length_unit, back.notes) == (sound.settings, sound.length_unit, sound.notes)
