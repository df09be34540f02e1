"""Whether all the tables are of one version of a model. ETABS hands out unique names afresh when a model is edited."""

import numpy as np
import pandas as pd

from ec8post.util.text import names

from .export import Export
from .geometry import ends_of

_OF_FRAMES = ("frames", "assignments", "summary", "forces", "angles", "offsets", "insertion", "releases")
_OF_JOINTS = ("restraints", "displacements")
_MEND = "The tables are of different versions of the model. Export them all again, from one run"
_ROUNDED = 25.0
"""mm between a length and the distance of its two ends, all rounded to the centimetre."""


def refuse_mixed_versions(export: Export, frames: pd.DataFrame, points: pd.DataFrame) -> None:
    joints = _OF_JOINTS if (export.rows("points")["label"] != "").any() else ()
    for key, kinds in (("member", _OF_FRAMES), ("node", ("points", *joints))):
        columns = [key, "storey", "label", "place"]
        rows = pd.concat([export.rows(kind).drop_duplicates(columns)[[*columns, "row"]] for kind in kinds])
        _refuse_other_labels(export, rows[(rows[columns] != "").all(axis=1)], key)
    start, end = ends_of(frames, points)
    length = pd.Series(np.linalg.norm(end - start, axis=1), frames.index)
    curved = export.rows("frames").query("curved != ''")
    straight = length.drop(curved["member"][~curved["curved"].str.lower().isin(["no", "straight"])], errors="ignore")
    shifted = export.rows("insertion")["member"]  # A joint offset may change the length that is listed.
    for rows in (export.rows("frames"), export.rows("summary")):
        wrong = (rows["length"] - rows["member"].map(straight).astype(float)).abs() > _ROUNDED
        message = "The length is not the distance between the joints of frame"
        export.refuse(rows, wrong & ~rows["member"].isin(shifted), "member", message, _MEND)


def _refuse_other_labels(export: Export, rows: pd.DataFrame, key: str) -> None:
    """A frame that is drawn over several storeys may be listed under each, so one label in common is enough."""
    rows = rows.assign(called=rows["storey"] + " " + rows["label"])
    first = rows[rows["place"] == rows.groupby(key)["place"].transform("first")]
    agrees = pd.MultiIndex.from_frame(rows[[key, "called"]]).isin(pd.MultiIndex.from_frame(first[[key, "called"]]))
    wrong = rows[~rows.assign(agrees=agrees).groupby([key, "place"])["agrees"].transform("any").to_numpy(dtype=bool)]
    for _, part in wrong.groupby("place", sort=False):
        name, called, place, row = part.iloc[0][[key, "called", "place", "row"]]
        before = first[first[key] == name].iloc[0]
        message = f"Unique name {name} is {called} here, but {before['called']} in {before['place']}"
        if len(others := part[key].unique()[1:]):
            message += f"; likewise {names(others)}"
        export.faults.add(message, place, int(row), mend=_MEND)
