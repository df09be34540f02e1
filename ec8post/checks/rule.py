"""A rule is declared once. The results, the pages, `ec8post rules` and the manual all read that declaration."""

from dataclasses import dataclass
from functools import cached_property

from ec8post.clauses.formula import Formula
from ec8post.model.kinds import Subject

ALL = ("DCH", "DCM", "DCL")
DUCTILE = ("DCH", "DCM")
DCH = ("DCH",)
Plan = tuple[tuple[Formula, ...], tuple[str, ...]]


@dataclass(frozen=True, eq=False)
class Calculation:
    """Works out `results` from `formulas`. A symbol that no formula gives is an input, taken from the rows."""

    id: str
    title: str
    clause: str
    classes: tuple[str, ...]
    results: tuple[str, ...]
    formulas: tuple[Formula, ...] = ()
    context: tuple[str, ...] = ()
    """Values that are shown with it, though no formula reads them."""
    remark: str = ""
    """Where it applies and how its inputs are taken, as far as the formulas do not say."""

    @property
    def kind(self) -> Subject:
        return Subject(self.id.partition(".")[0])

    @cached_property
    def tags(self) -> list[str]:
        """Those on which the choice of formulas depends."""
        return sorted({tag for formula in self.formulas for _, tags in formula.conditions for tag in tags})

    def plan(self, tags: frozenset[str]) -> Plan:
        """The formulas to evaluate under these tags, in order, and the inputs that they read."""
        if tags not in self._plans:
            self._plans[tags] = self._plan(tags)
        return self._plans[tags]

    @cached_property
    def _plans(self) -> dict[frozenset[str], Plan]:
        return {}

    def _plan(self, tags: frozenset[str]) -> Plan:
        offered: dict[str, Formula] = {}
        for formula in self.formulas:
            if formula.applies(tags) and offered.setdefault(formula.symbol, formula) is not formula:
                raise ValueError(f"{self.id} has two formulas for {formula.symbol} under {sorted(tags)}")
        steps: dict[str, Formula] = {}
        inputs: dict[str, None] = {}

        def visit(symbol: str) -> None:
            if symbol not in offered:
                inputs[symbol] = None
            elif symbol not in steps:
                for name in offered[symbol].inputs:
                    visit(name)
                steps[symbol] = offered[symbol]

        for symbol in self.results:
            visit(symbol)
        return tuple(steps.values()), tuple(inputs)


@dataclass(frozen=True, eq=False)
class Rule(Calculation):
    """A check, demand <= capacity: `results` names the two."""

    detail: str = ""
    """The schedule column that may be left to the drawings."""

    def cell(self, note: str) -> str:
        """The column for a row with this note, where `detail` names one for each face."""
        return next((name for name in self.detail.split(" or ") if name.split("_")[0] in note), self.detail)

    @property
    def demand(self) -> str:
        return self.results[0]

    @property
    def capacity(self) -> str:
        return self.results[1]
