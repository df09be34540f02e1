"""Joins and groups on arrays of indices."""

import numpy as np

from ec8post.util.arrays import Floats, Ints


def matches(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """Positions (a, b) of every pair with left[a] == right[b], sorted by a."""
    order = np.argsort(right, kind="stable")
    first = np.searchsorted(right[order], left, "left")
    count = np.searchsorted(right[order], left, "right") - first
    a = np.repeat(np.arange(len(left)), count)
    return a, order[np.arange(len(a)) - np.repeat(np.cumsum(count) - count - first, count)]


def greatest_per(group: Ints, values: Floats, count: int, empty: float = 0.0) -> Floats:
    """The greatest value of each of `count` groups, passing over NaN; `empty` for a group with none."""
    greatest = np.full(count, np.nan)
    np.fmax.at(greatest, group, values)
    return np.where(np.isnan(greatest), empty, greatest)


def least_per(group: Ints, values: Floats, count: int, empty: float = 0.0) -> Floats:
    return -greatest_per(group, -values, count, -empty)


def best_per(group: Ints, values: Floats) -> Ints:
    """The position of the greatest value of each group that occurs, in the groups' order. The first wins a tie."""
    greatest = greatest_per(group, values, group.max(initial=0) + 1, empty=np.nan)[group]
    best = np.flatnonzero((values == greatest) | np.isnan(greatest))
    return best[np.unique(group[best], return_index=True)[1]]


def distinct_rows(*columns: Ints | Floats) -> tuple[Ints, Ints]:
    """The position of one row of each kind, and which of those each row equals."""
    order = np.lexsort(columns[::-1])
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = np.logical_or.reduce([column[order[1:]] != column[order[:-1]] for column in columns])
    alike = np.empty_like(order)
    alike[order] = np.cumsum(is_new) - 1
    return order[is_new], alike


def clusters(values: Floats, gap: float) -> Ints:
    """Numbers the runs of values that lie within `gap` of a neighbour, from the lowest up."""
    order = np.argsort(values)
    number = np.empty(len(values), dtype=np.intp)
    number[order] = np.cumsum(np.diff(values[order], prepend=values[order][:1]) > gap)
    return number


def components(count: int, links: Ints | list[tuple[int, int]]) -> Ints:
    """For each of `count` items, the lowest one that the pairs in `links` lead to.

    It works on arrays, since importing networkx for this would add a tenth to the time of a large check.
    """
    lowest, pairs = np.arange(count), np.asarray(links, dtype=np.intp).reshape(-1, 2)
    while (apart := lowest[pairs[:, 0]] != lowest[pairs[:, 1]]).any():
        pairs = lowest[pairs[apart]]
        np.minimum.at(lowest, pairs.max(axis=1), pairs.min(axis=1))
        while (lowest[lowest] != lowest).any():
            lowest = lowest[lowest]
    return lowest
