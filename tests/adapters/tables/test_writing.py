from dataclasses import replace

import ec8post
from ec8post.adapters.tables import write_project
from ec8post.model.fingerprint import fingerprints
from tests.reading.editing import append, configure, edit, read, refusal, scale


def test_a_written_project_reads_back_to_the_same_model(frame_copy, tmp_path):
    folder = frame_copy("space_dch")
    odd = {"10": "=1+1", "20": "007", "30": 'Δ "a", b', "40": "-x", "50": "'q"}
    edit(folder, "members", lambda members: members.replace({"member": odd}))
    edit(
        folder, "forces", lambda f: scale(f.replace({"member": odd}), ["N", "Vy"], -1 / 3).rename(columns={"Vy": "V3"})
    )
    edit(folder, "forces", lambda f: scale(f, ["V3"], 3))
    configure(folder, "[model]", '[model]\naxial = "tension-positive"')
    append(folder / "ec8post.toml", '[model.columns]\nVy = "-V3"\n')
    model = ec8post.load(folder)
    said = {"notes": ("=A note, with φ", "Two\nlines"), "warnings": ("A warning",), "alerts": ("An alert",)}
    write_project(replace(model.source, **said), tmp_path / "out")

    again = ec8post.load(tmp_path / "out")
    assert fingerprints(again) == fingerprints(model)
    assert (again.notes, again.warnings, again.alerts) == tuple(said.values())
    assert set(odd.values()) <= set(again.pieces.member)
    assert {"'=1+1", "'-x"} <= set(read(tmp_path / "out", "members").member)
    assert "My [kN-m]" in read(tmp_path / "out", "forces")


def test_units_that_the_source_carried_go_into_the_project_file(frame_copy, tmp_path):
    source = ec8post.load(frame_copy()).source
    write_project(replace(source, settings=source.settings | {"model": {}}, length_unit="m"), tmp_path / "out")
    assert ec8post.load(tmp_path / "out").settings.model.length_unit == "m"


def test_written_tables_remember_the_spectrum_and_q_that_made_them(frame_copy, tmp_path):
    source, out = ec8post.load(frame_copy()).source, tmp_path / "out"
    made = {"spectrum": {"a_g": 0.2, "ground": "B", "type": 1}, "design": source.settings["design"] | {"q": 3.5}}
    for old, new, said in [
        ("a_g = 0.2", "a_g = 0.3", "spectrum: The source was analysed with another spectrum"),
        ("q = 3.5", "q = 3", "design.q: The source was analysed with q = 3.5"),
    ]:
        write_project(replace(source, settings=source.settings | made), out)
        assert ec8post.load(out).alerts == ()
        configure(out, old, new)
        assert said in refusal(out)
    (out / "remarks.csv").unlink()
    assert "[spectrum] was not used" in ec8post.load(out).alerts[0]
