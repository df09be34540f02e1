"""Which items a set of links joins together."""

import networkx as nx
import numpy as np

from ec8post.model.arrays import Ints


def components(count: int, links: Ints | list[tuple[int, int]]) -> Ints:
    """For each of `count` items, the lowest one that the pairs in `links` lead to."""
    lowest = np.arange(count)
    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from(np.asarray(links).tolist())
    for group in nx.connected_components(graph):
        lowest[list(group)] = min(group)
    return lowest
