"""What the index shows. The long tables' rows are written here, and the rest in the template."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from markupsafe import Markup, escape

from ec8post.checks.joints.rules import REQUIRED_RATIO
from ec8post.checks.rule import Rule
from ec8post.checks.rulebook import ROW_RULES, RULES
from ec8post.checks.sheet import FAIL, NOT_CHECKED, STATUSES, TO_DETAIL
from ec8post.checks.table import KINDS
from ec8post.checks.verification import AUDIT_COLUMNS, Verification
from ec8post.model.kinds import MEMBER_KINDS, Subject
from ec8post.report.digest import Cause, causes, governing_per_rule
from ec8post.report.drawings.building import Shapes, still_view
from ec8post.report.drawings.frames import FrameDrawings, legend_marks
from ec8post.report.html.member_lines import member_lines
from ec8post.report.html.member_pages import Surroundings
from ec8post.report.html.site import DOUBT, FAMILY_OF_KIND, JOINT, MEMBER, Site
from ec8post.report.html.view import view_data
from ec8post.report.lengths import HEADINGS, Length, is_length_rule, required_lengths
from ec8post.report.text.basis import GROUP_TITLES, combination_names, design_basis
from ec8post.report.text.notation import badge, gauge, place_text, prose, symbol_html, unit_text
from ec8post.report.text.numbers import limit_text, ratio_text, utilisation_text
from ec8post.report.text.schedule import schedule_tables
from ec8post.util.arrays import Ints

_KEY_CHECKS = (
    "joint.strong_column",
    "joint.shear_strut",
    "column.flexure",
    "column.shear_hoops",
    "column.axial_ratio",
    "beam.flexure",
    "beam.shear_hoops",
    "wall.flexure",
    "wall.shear_web",
    "wall.shear_strut",
    "beam.persistent_flexure",
    "column.persistent_flexure",
    "storey.theta",
    "storey.drift",
)
_MOST_ON_TOP = 7


class Check(NamedTuple):
    """One row of the check table."""

    rule: Rule
    kind: str
    link: Markup
    place: str
    section: str
    demand: float
    capacity: float
    unit: str
    used: float
    status: int
    note: str
    advice: str
    is_uncovered: bool
    """It stands for every rule, on a member that none covers."""


class CheckGroup(NamedTuple):
    """The rows of one cause."""

    worst: Check
    size: int
    """Of members, joints or storeys."""
    links: Markup
    advice: list[tuple[str, str]]
    """Each with its places, where it is not the same for all."""
    limit: Markup


class Tally(NamedTuple):
    rule: Rule
    counts: list[int]
    """In the order of STATUSES."""
    governing: Check | None


class IndexPage:
    def __init__(self, verification: Verification, site: Site, surroundings: Surroundings) -> None:
        self._verification, self._table, self._site = verification, verification.table, site
        self._surroundings = surroundings

    def describe(self) -> dict[str, Any]:
        drawings = FrameDrawings(self._verification, self._site)
        return self.overview() | {
            "view": view_data(self._verification, self._shapes, self._site),
            "elevations": list(drawings.elevations()),
            "plans": list(drawings.plans()),
            "members": Markup("".join(self._member_rows())),
        }

    @cached_property
    def _shapes(self) -> Shapes:
        return Shapes.of(self._verification.frame)

    def overview(self) -> dict[str, Any]:
        """What the package shows too."""
        verification, frame = self._verification, self._verification.frame
        governing = {check.rule.id: check for check in map(self.check, governing_per_rule(self._table).tolist())}
        failures: dict[str, list[CheckGroup]] = {}
        for group in self._groups(FAIL, "section"):
            failures.setdefault(group.worst.rule.id, []).append(group)
        key_checks = [governing[name] for name in _KEY_CHECKS if name in governing and name not in failures]
        on_top = [groups[0].worst for groups in failures.values()] + sorted(key_checks, key=lambda check: -check.used)
        basis, lengths = design_basis(frame.model), required_lengths(verification)
        not_checked = self._groups(NOT_CHECKED, "note")
        kinds = frame.members.kind.tolist()
        inventory: dict[str, int] = {kind: kinds.count(kind) for kind in MEMBER_KINDS}
        inventory |= {Subject.JOINT: int(self._site.is_joint.sum()), Subject.STOREY: len(frame.storeys)}
        return {
            "verdict": verification.verdict,
            "counts": verification.counts,
            "scope": verification.scope,
            "design": frame.model.settings.design,
            # Secondary members are checked as DCL, so a building that has some needs the clauses of two classes.
            "cited_class": "" if frame.secondary.any() else frame.model.settings.design.ductility_class,
            "inventory": {kind: count for kind, count in inventory.items() if count},
            "failing": [int(np.count_nonzero(standing.status == FAIL)) for standing in self._site.standing],
            "on_top": on_top[:_MOST_ON_TOP],
            "more_failing": max(len(failures) - _MOST_ON_TOP, 0),
            "still": still_view(frame, self._shapes, self._site),
            "legend": legend_marks(),
            "audit": Markup("".join(self._audit_rows())),
            "doubts": [self.check(row) for row in np.flatnonzero(FAMILY_OF_KIND[self._table.kind] == DOUBT).tolist()],
            "failures": failures,
            "to_detail": [one for one in self._groups(TO_DETAIL, "section") if not is_length_rule(one.worst.rule)],
            "lengths": self._lengths(lengths),
            "length_headings": {
                name: text for name, text in HEADINGS.items() if any(one.name == name for one in lengths)
            },
            "schedule": schedule_tables(verification),
            "quantities": verification.quantities,
            "not_checked": not_checked,
            # One cause often stops several rules, and the first screen gives it once.
            "unchecked_causes": list(
                {
                    (one.worst.link, one.size, one.worst.note): one
                    for one in not_checked
                    if one.worst.kind != Subject.ANALYSIS
                }.values()
            ),
            "storeys": self._storeys(),
            "directions": verification.analysis.storeys,
            "tallies": self._tallies(governing),
            "basis": {
                title: own for name, title in GROUP_TITLES.items() if (own := [s for s in basis if s.group == name])
            },
            "changed": [setting for setting in basis if setting.changed],
            "combinations": combination_names(verification.analysis),
        }

    def _lengths(self, lengths: list[Length]) -> dict[tuple[str, str], dict[str, tuple[Length, Markup]]]:
        """Under each kind and section, its lengths, with a link to the member whose working sets each."""
        found: dict[tuple[str, str], dict[str, tuple[Length, Markup]]] = {}
        for one in lengths:
            link = Markup(self._site.link(MEMBER, one.member, check=one.calculation.id))
            found.setdefault((one.calculation.kind, one.section), {})[one.name] = one, link
        return found

    def _link(self, row: int) -> str:
        table, site = self._table, self._site
        family, element, check = FAMILY_OF_KIND[table.kind[row]], table.element.item(row), table.columns["check"][row]
        if family in (MEMBER, JOINT):
            return site.link(family, element, check=check)
        if family == DOUBT:
            return f'<a href="#doubts">{table.columns["id"][row]}</a>'
        address, name = site.building(f"{KINDS[table.kind[row]]}{element}-{check}"), escape(table.columns["id"][row])
        return f'<a href="{address}">{name}</a>' if address else name

    def check(self, row: int) -> Check:
        table, cells = self._table, {name: column[row] for name, column in self._table.columns.items()}
        is_member = FAMILY_OF_KIND[table.kind[row]] == MEMBER
        kind = self._verification.frame.members.kind.of(table.element[row]) if is_member else cells["kind"]
        return Check(
            ROW_RULES[cells["check"]],
            kind,
            Markup(f"{kind}&nbsp;{self._link(row)}"),
            f"along {cells['plane']}"
            if kind in (Subject.STOREY, Subject.BUILDING)
            else place_text(cells["location"], cells["plane"]),
            cells["section"],
            cells["demand"],
            cells["capacity"],
            unit_text(cells["unit"]),
            cells["utilisation"],
            table.status.item(row),
            cells["note"],
            cells["advice"],
            is_member and not self._verification.frame.checked[table.element[row]],
        )

    def _groups(self, status: int, by: str) -> list[CheckGroup]:
        return [
            CheckGroup(self.check(cause.rows.item(0)), len(cause.rows), self._links(cause.rows), *self._mends(cause))
            for cause in causes(self._table, status, by)
        ]

    def _mends(self, cause: Cause) -> tuple[list[tuple[str, str]], Markup]:
        """The advice of the worst row at each place, and the strictest limit of a value left to the drawings."""
        columns, rows = self._table.columns, cause.all_rows
        if self._table.status[rows[0]] != TO_DETAIL:
            places = pd.factorize(columns["location"][rows] + columns["plane"][rows])[0]
            advice: dict[str, list[str]] = {}
            for row in rows[np.unique(places, return_index=True)[1]].tolist():
                place = place_text(columns["location"][row], columns["plane"][row])
                advice.setdefault(columns["advice"][row], []).append(place)
            return [(", ".join(own) * (len(advice) > 1), text) for text, own in advice.items()], Markup()
        rule, unit = RULES[columns["check"][rows[0]]], unit_text(columns["unit"][rows[0]])
        demand, capacity = np.fmax.reduce(columns["demand"][rows]), np.fmin.reduce(columns["capacity"][rows])
        if np.isnan(demand):
            return [], Markup(f"{symbol_html(rule.demand)} ≤ {limit_text(capacity, -1)}{unit}")
        return [], Markup(f"{symbol_html(rule.capacity)} ≥ {limit_text(demand, 1)}{unit}")

    def _links(self, rows: Ints) -> Markup:
        links, most = list(map(self._link, rows.tolist())), self._site.most_links_in_sight
        if most is None or len(links) <= most + 2:
            return Markup(", ".join(links))
        rest = links[most:]
        more = f"<details><summary>and {len(rest):,} more</summary>{', '.join(rest)}</details>"
        return Markup(f"{', '.join(links[:most])}, {more}")

    def _audit_rows(self) -> Iterator[str]:
        """Worst first."""
        audit, planes = self._verification.audit, self._verification.analysis.planes
        if not audit:
            return
        table = self._verification.audit_frame()
        table["joint"], table["status"] = planes.node[audit.plane], table["status"].map(STATUSES.index)
        table = table.sort_values(["status", "utilisation"], ascending=False, kind="stable")
        rows = zip(*(table[name].tolist() for name in AUDIT_COLUMNS), strict=True)
        for node, plane, storey, sum_M_Rb, sum_M_Rc, ratio, used, status, letter, why in rows:
            yield (
                f"<tr><td>{self._site.link(JOINT, node)}<td>{plane}<td>{storey}<td>{sum_M_Rb:.1f}<td>{sum_M_Rc:.1f}"
                f"<td>{ratio_text(ratio, REQUIRED_RATIO)}<td>{gauge(used, status)}<td>{badge(status, letter)}"
                f"<td>{why and prose(why)}\n"
            )

    def _member_rows(self) -> Iterator[str]:
        site = self._site
        for member, kind, section, storey, bending, shear, check, used, own, status in member_lines(
            self._verification, site
        ):
            frames = " ".join(self._surroundings.frames_of(member))
            yield (
                f"<tr><td>{site.link(MEMBER, member)}<td>{kind}<td>{escape(section)}<td>{storey}<td>{frames}"
                f"<td>{utilisation_text(bending)}<td>{utilisation_text(shear)}"
                f"<td>{'' if math.isnan(used) else check}<td>{gauge(used, own)}<td>{badge(status)}\n"
            )

    def _storeys(self) -> list[dict[str, Any]]:
        """From the top down, with a row for each direction."""
        table, storeys = self._table, self._verification.frame.storeys
        found = {
            (table.element[row], table.columns["plane"][row], table.columns["check"][row]): self.check(row)
            for row in np.flatnonzero(table.kind == KINDS.index(Subject.STOREY)).tolist()
        }
        return [
            {
                "number": storey + 1,
                "address": self._site.building(f"storey{storey}"),
                "direction": name,
                "height": storeys.heights[storey] / 1000,
                "P_tot": actions.P_tot[storey] / 1000,
                "V_tot": actions.V_tot[storey] / 1000,
                "theta": found.get((storey, name, "storey.theta")),
                "drift": found.get((storey, name, "storey.drift")),
            }
            for name, actions in self._verification.analysis.storeys.items()
            for storey in reversed(range(len(storeys)))
        ]

    def _tallies(self, governing: dict[str, Check]) -> list[Tally]:
        number, names = pd.factorize(self._table.columns["check"])
        counts = np.bincount(number * len(STATUSES) + self._table.status, minlength=len(names) * len(STATUSES))
        per_rule = dict(zip(names.tolist(), counts.reshape(len(names), -1).tolist(), strict=True))
        return [Tally(rule, per_rule[name], governing.get(name)) for name, rule in RULES.items() if name in per_rule]
