"""Why a section still fails, and the least size at which it would pass under the present forces."""

from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ec8post.actions.analysis import Analysis, analyse
from ec8post.checks.sheet import FAIL
from ec8post.designer.boards import Chosen, set_up
from ec8post.designer.entries import Entry
from ec8post.designer.judge import Judge
from ec8post.designer.search import Progress
from ec8post.model.kinds import Kind
from ec8post.model.model import Model
from ec8post.model.problems import InputError
from ec8post.model.schedule import SectionSize

Growth = tuple[int, int]
"""Steps on b and on h."""
STEP = 50.0
_REACH = (1, 2, 4, 8, 16)
_HELPS = 0.99
"""Growth is given up once it no longer brings the worst utilisation below this share of what it was."""
_MORE = {"bars": (10.0, 40.0), "hoops": (14.0, 16.0)}


@dataclass(frozen=True)
class Shortfall:
    """A section that the designer could not make pass."""

    section: str
    kind: str
    checks: tuple[str, ...]
    """The ids of the rules that fail, the most utilised first."""
    cause: Literal["size", "locked", "catalogue", "search"]
    """`size`: it passes only if larger. `locked`: other cells than those typed pass. `catalogue`: no size helps, but
    bars or hoops that [detailing] does not list do. `search`: nothing was found, though something may exist."""
    size: tuple[float, float]
    """b and h, in mm. Both are the diameter of a round column."""
    least_size: tuple[float, float] | None = None
    """A size that passes under the present forces, and fails if either side is 50 mm less."""
    is_round: bool = False

    def __str__(self) -> str:
        name, checks = f"{self.kind} section {self.section}", ", ".join(self.checks)
        if self.cause == "locked":
            return f"Locked: {name} fails {checks} with the cells that are typed. Blank them, or use --mend."
        if self.cause == "catalogue":
            more = " and ".join(f"{key} of {low:g} and {high:g}" for key, (low, high) in _MORE.items())
            return f"Catalogue: {name} fails {checks}, and would pass with {more} mm added to [detailing]."
        if self.least_size is None:
            return (
                f"Not found: {name} still fails {checks}. The search ended with no reinforcement or size that passes."
            )
        now, least = (f"{b:g}" if self.is_round else f"{b:g} x {h:g}" for b, h in (self.size, self.least_size))
        return f"Too small: {name}, {now} mm, for {checks}. Under the present forces, {least} mm would pass."


def find_shortfalls(analysis: Analysis, chosen: Chosen, progress: Progress) -> list[Shortfall]:
    """Beams are enlarged before columns, since the steel of a beam that is too small can fail its joints."""
    failing, hosts = _failures(analysis, chosen)
    trials = _Trials(analysis, chosen, progress)
    growths = trials.least({entry: [entry] for entry in failing if entry.kind is not Kind.COLUMN})
    after_beams = any(any(growth) for growth in trials.settled.values())
    must_pass = {entry: [entry] for entry in failing if entry.kind is Kind.COLUMN}
    if after_beams and must_pass:
        trials.lighten_settled()
    own_growths = trials.least(must_pass)
    growths |= {
        entry: growth for entry, growth in own_growths.items() if growth != (0, 0) or entry.locks or not after_beams
    }
    # No size of its own saves a beam whose bars cannot pass through a joint, or that is too wide for it.
    unsaved: dict[Entry, list[Entry]] = {}
    for beam in (entry for entry, growth in growths.items() if growth is None and entry.kind is Kind.BEAM):
        for host in hosts[beam]:
            unsaved.setdefault(host, [host]).append(beam)
    for host, growth in trials.least(unsaved).items():
        if growth is not None:
            growths = {entry: own for entry, own in growths.items() if entry not in unsaved[host][1:]}
            growths |= {host: growth} if any(growth) else {}
    with_more = trials.passing_with_more([entry for entry, growth in growths.items() if growth is None])

    def described(entry: Entry, growth: Growth | None) -> Shortfall:
        size = entry.draft.size
        checks = trials.binding[entry] if growth and any(growth) else failing[entry]
        plain = Shortfall(entry.name, entry.kind.value, tuple(checks), "search", (size.b, size.h), None, size.is_round)
        if growth is None:
            return replace(plain, cause="catalogue") if entry in with_more else plain
        if not any(growth):
            return replace(plain, cause="locked") if entry.locks else plain
        least = _grown(entry, growth).draft
        return plain if entry in trials.ran_out else replace(plain, cause="size", least_size=(least.b, least.h))

    return [described(entry, growths[entry]) for entry in chosen if entry in growths]


def _failures(analysis: Analysis, chosen: Chosen) -> tuple[dict[Entry, list[str]], dict[Entry, list[Entry]]]:
    """The rules that each entry fails, a joint's being its column's; and the columns beside its failing members."""
    entries = list(chosen)
    judge = Judge(analysis, entries)
    rulings = judge.whole({entry: entry.section(cells) for entry, cells in chosen.items()})
    rulings = rulings.where(rulings.status == FAIL)
    owner, failing, hosts = judge.entry_of[judge.member_of(rulings.element)], {}, {}
    for number in np.unique(owner).tolist():
        own = rulings.where(owner == number)
        checks = (judge.topics[topic][0].id for topic in own.topic[np.argsort(-own.used, kind="stable")])
        near = (entries[k] for k in np.unique(judge.entry_of[judge.around(own.element)]))
        failing[entries[number]] = list(dict.fromkeys(checks))
        hosts[entries[number]] = [entry for entry in near if entry.kind is not Kind.BEAM]
    return failing, hosts


class _Trials:
    """Designs some sections again at other sizes, with the rest as they were chosen."""

    def __init__(self, analysis: Analysis, chosen: Chosen, progress: Progress) -> None:
        self._model, self._chosen, self._progress = analysis.frame.model, dict(chosen), progress
        self.settled: dict[Entry, Growth] = {}
        self.binding: dict[Entry, list[str]] = defaultdict(list)
        """The rules that fail at an entry's own size, with nothing locked."""
        self.ran_out: set[Entry] = set()
        """Those for which a search ended on its budget, so that its failure shows nothing."""

    def least(self, must_pass: Mapping[Entry, Sequence[Entry]]) -> dict[Entry, Growth | None]:
        """For each entry, the least growth at which all of its list pass. All entries grow side by side."""
        searches = {entry: _least_growth(entry) for entry in must_pass}
        asked = {entry: next(search) for entry, search in searches.items()}
        found: dict[Entry, Growth | None] = {}
        passed: dict[tuple[Entry, Growth], Chosen] = {}
        while asked:
            also = {other: self.settled.get(other, (0, 0)) for entry in asked for other in must_pass[entry]}
            cells, left = self._designed(self._model, also | asked)
            for entry, growth in list(asked.items()):
                own = must_pass[entry]
                passed[entry, growth] = {other: cells[other] for other in own if other in cells}
                worst = {check: used for other in own for check, used in left[other].items()}
                if growth == (0, 0) and worst:
                    self.binding[entry] = sorted(worst, key=lambda check: -worst[check])
                first = [used for check, used in worst.items() if check in self.binding[entry]]
                try:
                    asked[entry] = searches[entry].send(max(first, default=1.0 if worst else 0.0))
                except StopIteration as stop:
                    found[entry] = stop.value
                    del asked[entry]
                    if stop.value is not None:
                        self.settled[entry] = stop.value
                        self._chosen |= passed[entry, stop.value]
        return found

    def lighten_settled(self) -> None:
        """A trial stops at the first bars that pass, and a beam's spare steel would ask too much of its columns."""
        cells, left = self._designed(self._model, self.settled, until_passing=False)
        self._chosen |= {entry: own for entry, own in cells.items() if not left[entry]}

    def passing_with_more(self, entries: Sequence[Entry]) -> set[Entry]:
        """Those that pass at their own size, given more diameters to choose from."""
        if not entries:
            return set()
        settings = self._model.settings
        more = settings.detailing.model_copy(
            update={key: (*getattr(settings.detailing, key), *own) for key, own in _MORE.items()}
        )
        model = replace(self._model, settings=settings.model_copy(update={"detailing": more}))
        return {entry for entry, left in self._designed(model, dict.fromkeys(entries, (0, 0)))[1].items() if not left}

    def _designed(
        self, model: Model, growth: Mapping[Entry, Growth], *, until_passing: bool = True
    ) -> tuple[Chosen, dict[Entry, dict[str, float]]]:
        """The cells of these entries, and the utilisation of each rule that they still fail."""
        every = self.settled | dict(growth)
        tried = {entry: _grown(entry, every[entry]) if entry in every else entry for entry in self._chosen}
        sizes: dict[Kind, dict[str, SectionSize]] = {kind: dict(own) for kind, own in model.sizes.items()}
        for entry in tried.values():
            sizes[entry.kind][entry.name] = entry.draft.size
        known = {tried[entry]: cells for entry, cells in self._chosen.items() if entry not in growth}
        try:
            analysis = analyse(replace(model, sizes=sizes))
            board = set_up(analysis, list(tried.values()), lambda _: self._progress("Trying other sizes"), known=known)
        except InputError:  # Members this large leave no room between their joints.
            return {}, {entry: {"": np.inf} for entry in growth}
        groups = {entry: group for entry, group in zip(tried, board.groups, strict=True) if entry in growth}
        board.design(list(groups.values()), until_passing=until_passing)
        board.mend(list(groups.values()), only_own=True)
        left: dict[Entry, dict[str, float]] = {}
        for entry, group in groups.items():
            own = board.failures(group)
            order = np.argsort(own.used)
            self.ran_out |= {entry} if board.ran_out and len(order) else set()
            left[entry] = {
                board.judge.topics[k][0].id: used
                for k, used in zip(own.topic[order], own.used[order].tolist(), strict=True)
            }
        return {entry: board.cells[group] for entry, group in groups.items()}, left


def _grown(entry: Entry, growth: Growth) -> Entry:
    draft = replace(entry.draft, b=entry.draft.b + STEP * growth[0], h=entry.draft.h + STEP * growth[1])
    return replace(entry, draft=draft, mode="redo")


def _least_growth(entry: Entry) -> Generator[Growth, float, Growth | None]:
    """Grows until it passes, and then takes back from each side what it can. A wall only thickens.

    It is sent the greatest utilisation of the rules that failed at first: 1 if only others fail, and 0 if none does.
    """
    known: dict[Growth, float] = {}

    def used(growth: Growth) -> Generator[Growth, float, float]:
        if growth not in known:
            keeps_its_kind = (
                entry.kind is Kind.BEAM or _grown(entry, growth).draft.size.is_wall == entry.draft.size.is_wall
            )
            known[growth] = (yield growth) if keeps_its_kind else np.inf
        return known[growth]

    def least(path: Sequence[Growth]) -> Generator[Growth, float, Growth]:
        """The last of the path passes."""
        low, high = -1, len(path) - 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if (yield from used(path[middle])) else (low, middle)
        return path[high]

    if not (yield from used((0, 0))):
        return (0, 0)
    ways = {Kind.BEAM: ((1, 1), (0, 1)), Kind.COLUMN: ((1, 1),), Kind.WALL: ((1, 0),)}[entry.kind]
    for on_b, on_h in ways:
        for below, steps in zip((0, *_REACH), _REACH, strict=False):
            now = yield from used((on_b * steps, on_h * steps))
            if not now:
                b, h = yield from least([(on_b * k, on_h * k) for k in range(below + 1, steps + 1)])
                if on_b and on_h and not entry.draft.size.is_round:
                    b, h = yield from least([(k, h) for k in range(b + 1)])
                    b, h = yield from least([(b, k) for k in range(h + 1)])
                return b, h
            if steps > 1 and now > _HELPS * known[on_b * below, on_h * below]:
                break
    return None
