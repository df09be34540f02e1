import numpy as np
import pandas as pd
import pytest

from ec8post.model.source import Table
from ec8post.reading.cells.cleaning import clean_table
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import read_geometry


@pytest.mark.parametrize(("unit", "refused"), [("m", False), ("cm", True)])
def test_a_portal_of_sixty_short_elements_is_judged_by_its_extent(unit, refused):
    steps, faults = np.arange(61), Faults()
    x, z = (np.interp(steps, [0, 20, 40, 60], corners) for corners in ([0, 0, 5, 5], [0, 3, 3, 0]))
    rows = {
        "nodes": pd.DataFrame({"node": steps, "x": x, "z": z}),
        "members": pd.DataFrame({"member": steps[1:], "node_i": steps[:-1], "node_j": steps[1:]}),
    }
    nodes, members = (clean_table(name, Table(own, name), unit, "kN", faults) for name, own in rows.items())
    assert (read_geometry(nodes, members, {}, faults) is None) == refused
    assert ("Correct length_unit" in " ".join(map(str, faults.problems))) == refused
