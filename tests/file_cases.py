"""Small projects whose files were once misread. Their expected values are model-computed."""

import shutil

import pandas as pd

from tests.conftest import DATA


def copy_of(name, tmp_path):
    return shutil.copytree(DATA / "cases" / "files" / name, tmp_path / name)


def worst(checks: pd.DataFrame, check, member=None):
    rows = checks[(checks["check"] == check) & ((checks["id"] == member) | (member is None))]
    return rows.loc[rows["utilisation"].idxmax()]


def doubts(model):
    return {alert.rpartition("[analysis.")[2].rstrip("]") for alert in model.alerts}
