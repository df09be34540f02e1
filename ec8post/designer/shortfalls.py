"""Why a section still fails, and the least size at which it would pass under the present forces."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from ec8post.designer.attempts import AS_GIVEN, Attempt, Sizes, attempt, failures_in, grown
from ec8post.designer.board import Progress
from ec8post.designer.entries import Entry
from ec8post.designer.judge import Judge
from ec8post.designer.sizing import least_sizes
from ec8post.designer.solving import Chosen
from ec8post.model.model import Model

_MORE = {"bars": (10.0, 40.0), "hoops": (14.0, 16.0)}
_WITHIN_REACH = 2.0
"""The thickest of those have less than twice the area of the thickest that are usual."""


@dataclass(frozen=True)
class Shortfall:
    """A section that the designer could not make pass."""

    section: str
    kind: str
    checks: tuple[str, ...]
    """The ids of the rules that fail. Those that set `least_size` come first, and may be a neighbour's."""
    cause: Literal["size", "locked", "catalogue", "search"]
    """`size`: it passes only if larger. `locked`: other cells than those typed pass. `catalogue`: no size helps, but
    bars or hoops that [detailing] does not list do. `search`: nothing was found, though something may exist."""
    size: tuple[float, float]
    """b and h, in mm. Both are the diameter of a round column."""
    least_size: tuple[float, float] | None = None
    """The least size found, in steps of 50 mm, that passes under the present forces with the others named."""
    is_round: bool = False
    or_catalogue: bool = False
    """The present sizes would pass too, with bars or hoops that [detailing] does not list."""

    def __str__(self) -> str:
        name, checks = f"{self.kind} section {self.section}", ", ".join(self.checks)
        more = " and ".join(f"{key} of {low:g} and {high:g}" for key, (low, high) in _MORE.items())
        more = f"with {more} mm added to [detailing]"
        if self.cause == "locked":
            return f"Locked: {name} fails {checks} with the cells typed in it or beside it. Blank them, or use --mend."
        if self.cause == "catalogue":
            return f"Catalogue: {name} fails {checks}, and would pass {more}."
        if self.least_size is None:
            return f"Not found: {name} still fails {checks}. The search found no reinforcement or size that passes."
        now, least = (f"{b:g}" if self.is_round else f"{b:g} x {h:g}" for b, h in (self.size, self.least_size))
        passes = f"Under the present forces, {least} mm would pass."
        if self.cause == "search":
            return f"Not found: the search ran out on {name}, {now} mm, for {checks}. {passes}"
        also = f" So would the present sizes, {more}." if self.or_catalogue else ""
        return f"Too small: {name}, {now} mm, for {checks}. {passes}{also}"


def find_shortfalls(judge: Judge, chosen: Chosen, progress: Progress) -> list[Shortfall]:
    model, entries = judge.analysis.frame.model, list(judge.entries)
    rulings = judge.whole({entry: entry.section(cells) for entry, cells in chosen.items()})
    written = Attempt({}, chosen, failures_in(judge, rulings, entries))
    if not written.failures:
        return []

    def design(
        start: Attempt, sizes: Sizes, again: Collection[Entry] = (), vital: Collection[Entry] = (), model: Model = model
    ) -> Attempt | None:
        return attempt(model, start, sizes, again, vital, lambda _: progress("Trying other sizes"))

    near = {
        entry: {other for one in written.failures if one.owner is entry for other in one.near}
        for entry in written.worst
    }
    locked = {other for own in near.values() for other in own if other.locks}
    unlocked = (design(written, {}, {*written.worst, *locked}) if locked else None) or written
    sizing = least_sizes(design, unlocked)
    is_near_miss = bool(unlocked.failures) and unlocked.failures[0].used < _WITHIN_REACH
    richer = _with_more_diameters(model)
    vital = () if sizing.hopeless else entries
    with_more = design(unlocked, {}, unlocked.worst, vital, richer) if sizing.hopeless or is_near_miss else None

    def described(entry: Entry) -> Shortfall | None:
        size, growth = entry.draft.size, sizing.passing.sizes.get(entry, AS_GIVEN)
        plain = Shortfall(
            entry.name,
            entry.kind.value,
            tuple(written.checks_of(entry)),
            "search",
            (size.b, size.h),
            None,
            size.is_round,
        )
        if growth != AS_GIVEN:
            refusal, least = sizing.refusals.get(entry, unlocked), grown(entry, growth).draft
            checks = tuple(dict.fromkeys([*(one.check for one in refusal.failures), *unlocked.checks_of(entry)]))
            is_cured = bool(with_more and not with_more.failures)
            sized = replace(plain, checks=checks, least_size=(least.b, least.h), or_catalogue=is_cured)
            return sized if refusal.ran_out else replace(sized, cause="size")
        if entry not in written.worst:
            return None
        if entry in sizing.hopeless:
            return replace(plain, cause="catalogue") if with_more and entry not in with_more.worst else plain
        if entry not in unlocked.worst and not locked.isdisjoint(near[entry]):
            return replace(plain, cause="locked")
        is_saved = any(sizing.passing.sizes.get(other, AS_GIVEN) != AS_GIVEN for other in near[entry])
        return None if is_saved else plain

    return list(filter(None, map(described, entries)))


def _with_more_diameters(model: Model) -> Model:
    settings = model.settings
    more = {key: (*getattr(settings.detailing, key), *own) for key, own in _MORE.items()}
    return replace(
        model, settings=settings.model_copy(update={"detailing": settings.detailing.model_copy(update=more)})
    )
