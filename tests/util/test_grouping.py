import networkx as nx
import numpy as np
import pytest

from ec8post.util.grouping import components, distinct_rows


@pytest.mark.parametrize("links", [0, 50, 200, 600])
def test_components_are_those_of_networkx(links):
    pairs = np.random.default_rng(links).integers(300, size=(links, 2))
    graph = nx.Graph(pairs.tolist())
    graph.add_nodes_from(range(300))
    assert components(300, pairs).tolist() == [min(nx.node_connected_component(graph, k)) for k in range(300)]


@pytest.mark.parametrize("count", [0, 1, 300])
def test_each_row_points_to_one_equal_row(count):
    rows = np.random.default_rng(count).integers(4, size=(count, 3))
    first, alike = distinct_rows(*rows.T)
    assert (rows[first][alike] == rows).all()
    assert len(first) == len(set(map(tuple, rows.tolist())))
