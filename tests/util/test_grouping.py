import networkx as nx
import numpy as np
import pytest

from ec8post.util.grouping import components


@pytest.mark.parametrize("links", [0, 50, 200, 600])
def test_components_are_those_of_networkx(links):
    pairs = np.random.default_rng(links).integers(300, size=(links, 2))
    graph = nx.Graph(pairs.tolist())
    graph.add_nodes_from(range(300))
    assert components(300, pairs).tolist() == [min(nx.node_connected_component(graph, k)) for k in range(300)]
