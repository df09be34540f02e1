"""A search is a generator: it yields the cells that it wants tried and is sent their trials, so that many searches
share each batch of checks."""

from collections.abc import Generator, Sequence
from typing import Any, TypeVar

from ec8post.designer.choices import Family
from ec8post.designer.entries import Cells
from ec8post.designer.responses import Trial

T = TypeVar("T")
Asked = TypeVar("Asked")
Search = Generator[list[Cells], list[Trial], T]
Found = tuple[Family, Trial]


def side_by_side(
    searches: Sequence[Generator[list[Asked], list[Trial], T]],
) -> Generator[list[Asked], list[Trial], list[T]]:
    results: dict[int, T] = {}
    answers: dict[int, Any] = dict.fromkeys(range(len(searches)))
    while answers:
        asked = {}
        for number, answer in answers.items():
            try:
                asked[number] = searches[number].send(answer)
            except StopIteration as stop:
                results[number] = stop.value
        trials = iter((yield [one for own in asked.values() for one in own]) if asked else ())
        answers = {number: [next(trials) for _ in own] for number, own in asked.items()}
    return [results[number] for number in range(len(searches))]


def best_of(found: dict[Family, Trial]) -> Found:
    return min(found.items(), key=lambda item: item[1].rank)
