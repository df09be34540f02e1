"""Small files in the layout of OpenSees's MPCO recorder."""

from pathlib import Path

import h5py
import numpy as np
import pandas as pd

SETTINGS = """
[design]
ductility_class = "DCM"
q0 = 3.9
T1 = 0.6
TC = 0.5
[materials]
concrete = "C30/37"
steel = "B500B"
[model]
source = "{source}"
length_unit = "{length}"
force_unit = "{force}"
[loads]
gravity = "stage1"
x = "stage2-stage1"
"""


def write_mpco(path, nodes, beams, stages, kind="5-ElasticBeam3d", others=None, quaternions=None):
    """`nodes` is {tag: coordinates}, `beams` {tag: (i, j)} and `stages` {stage: {step: {result: {tag: values}}}}."""
    with h5py.File(path, "w", libver=("v110", "v110")) as file:
        file["INFO/SOLVER_NAME"] = np.array([b"OpenSees"])
        for number, steps in stages.items():
            stage = file.create_group(f"MODEL_STAGE[{number}]")
            stage.attrs["STEP"] = [min(steps, default=0)]
            stage["MODEL/NODES/ID"] = np.array(list(nodes), np.int32)
            stage["MODEL/NODES/COORDINATES"] = np.array(list(nodes.values()), float)
            for name, elements in {kind: beams, **(others or {})}.items():
                stage[f"MODEL/ELEMENTS/{name}[1:0]"] = np.array([(tag, *at) for tag, at in elements.items()], np.int32)
            if quaternions:
                stage["MODEL/LOCAL_AXES/ID"] = list(quaternions)
                stage["MODEL/LOCAL_AXES/LOCAL_AXES"] = np.array(list(quaternions.values()), float)
            for step, results in steps.items():
                for name, values in results.items():
                    route = "ON_NODES/DISPLACEMENT" if name == "disp" else f"ON_ELEMENTS/{name}/{kind}[1:0:0]"
                    group = stage.require_group(f"RESULTS/{route}")
                    if "ID" not in group:
                        group["ID"] = np.array(list(values), np.int32)[:, None]
                    group[f"DATA/STEP_{step}"] = np.array(list(values.values()), float)
    return Path(path)


def as_stko_project(folder):
    """Turns the reference frame plane_dcm into a 2D run of two stages, the second on top of frozen gravity.

    A case ULS becomes a third stage.
    """
    nodes, members, forces, moved = (
        pd.read_csv(folder / f"{name}.csv") for name in ("nodes", "members", "forces", "displacements")
    )
    at = {row.node: (row.x, row.z) for row in nodes.itertuples()}
    beams = {row.member: (row.node_i, row.node_j) for row in members.itertuples()}

    def local_force(member, cases):
        (xi, zi), (xj, zj) = (at[node] for node in beams[member])
        # Local y is local x turned anticlockwise, while ec8post's z is up for a beam and +X for a column.
        sense = np.sign(xj - xi) if zi == zj else -np.sign(zj - zi)
        own = forces[(forces.member == member) & forces.case.isin(cases)].groupby("station")[["N", "Vz", "My"]].sum()
        i, j = own.iloc[0], own.iloc[-1]
        return [i.N, sense * i.Vz, -sense * i.My, -j.N, -sense * j.Vz, sense * j.My]

    def state(*cases):
        sway = moved[moved.case.isin(cases)].groupby("node")[["ux", "uz"]].sum()
        local = {member: local_force(member, cases) for member in beams}
        return {"localForce": local, "disp": {node: sway.loc[node].tolist() for node in at}}

    stages = {1: {9: state("G")}, 2: {10: state("G", "EX")}}
    if "ULS" in set(forces.case):
        stages[3] = {11: state("ULS")}
    path = write_mpco(folder / "run.mpco", at, beams, stages, kind="3-ElasticBeam2d")
    for name in ("nodes", "forces", "displacements"):
        (folder / f"{name}.csv").unlink()
    members[["member", "section"]].to_csv(folder / "members.csv", index=False)
    (folder / "ec8post.toml").write_text(SETTINGS.format(source=path.name, length="m", force="kN"))
    return path
