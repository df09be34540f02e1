"""From a project to its design, proved by the same checks as any other."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from ec8post.actions.analysis import analyse
from ec8post.checks.quantities import Quantities, extent_of, weigh
from ec8post.checks.verification import Verification, run_checks
from ec8post.designer.board import Progress
from ec8post.designer.entries import Mode, read_entries
from ec8post.designer.judge import Judge
from ec8post.designer.lengths import with_lengths
from ec8post.designer.shortfalls import Shortfall, find_shortfalls
from ec8post.designer.solving import chosen_on, set_up, solve
from ec8post.designer.splitting import design_split
from ec8post.designer.tables import Change, changed_tables
from ec8post.designer.writing import InPlace, check_folder, write_folder
from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.reading.build import build_model
from ec8post.reading.cells.schema import SCHEDULE_TABLES
from ec8post.report.exports.summary import project_name
from ec8post.results import Results


@dataclass(frozen=True, repr=False)
class Design:
    """What `ec8post.design` returns."""

    results: Results
    """The checks of the designed project."""
    changes: pd.DataFrame
    """A row per cell: `table`, `section`, `column`, `old` and `new`."""
    shortfalls: tuple[Shortfall, ...]
    steel_kg_before: float | None
    """None where the schedule had no bars to weigh."""
    kept: tuple[Path, ...]
    """The copies of the tables that `write` has replaced."""
    _verification: Verification = field(compare=False)

    @property
    def verdict(self) -> str:
        return self.results.verdict

    @property
    def quantities(self) -> Quantities:
        return self.results.quantities

    @property
    def schedule(self) -> dict[str, pd.DataFrame]:
        """The tables `beams`, `columns` and `walls`, as far as the project has them, with a row per section."""
        tables = self.results.model.source.tables
        return {name: tables[name].rows.set_index("section") for name in SCHEDULE_TABLES if name in tables}

    def __repr__(self) -> str:
        return f"<Design {self.verdict}: {self.quantities.steel_kg:,.0f} kg, {len(self.changes)} cells changed>"


def design_model(model: Model, mode: Mode, *, split: bool, out: Path | None, write: bool, progress: Progress) -> Design:
    in_place = InPlace(model, split=split) if write else None
    if out:
        check_folder(out, model)
    analysis = analyse(model)
    if not (entries := read_entries(model, analysis.frame, mode)):
        mend = "Give each section a row with its size in beams.csv, columns.csv or walls.csv"
        raise InputError(Problem("No member has a section to design", mend=mend))
    unfinished = {(type(draft), draft.name) for draft in model.drafts}
    is_whole = unfinished.isdisjoint((type(entry.draft), entry.name) for entry in entries)
    before = sum(weigh(entry.draft, extent_of(analysis, entry.members)) for entry in entries) if is_whole else None

    if split:
        analysis, chosen = design_split(analysis, entries, progress)
        judge = Judge(analysis, list(chosen))
    else:
        solve(board := set_up(analysis, entries, progress))
        judge, chosen = board.judge, chosen_on(board)
    progress("Checking")
    tables, changes = changed_tables(analysis.frame.model, with_lengths(judge, chosen))
    source, kept = replace(model.source, tables=model.source.tables | tables), list[Path]()
    if in_place:
        designed, kept = in_place.write(tables)
    else:
        designed = write_folder(source, out, project_name(model)) if out else build_model(source)
    verification = run_checks(designed)
    shortfalls = find_shortfalls(judge, chosen, progress) if verification.counts["fail"] else []
    table = pd.DataFrame(changes, columns=list(Change._fields))
    return Design(Results(verification), table, tuple(shortfalls), before, tuple(kept), verification)
