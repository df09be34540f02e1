"""What `ec8post.check` returns."""

from collections.abc import Callable, Iterable
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ec8post.checks.quantities import Quantities
from ec8post.checks.verification import Verification
from ec8post.model.model import Model

if TYPE_CHECKING:
    import networkx as nx


class Results:
    """The verdicts on one project."""

    def __init__(self, verification: Verification) -> None:
        self._verification = verification

    @property
    def model(self) -> Model:
        return self._verification.frame.model

    @property
    def verdict(self) -> str:
        """`fail` if any check fails; else `incomplete` if any could not be made; else `pass`."""
        return self._verification.verdict

    @property
    def counts(self) -> dict[str, int]:
        """The number of checks of each status."""
        return dict(self._verification.counts)

    @cached_property
    def checks(self) -> pd.DataFrame:
        """A row per check, location and plane, as in checks.csv."""
        return self._verification.table.to_frame()

    @cached_property
    def joints(self) -> pd.DataFrame:
        """The strong-column audit: a row per joint and plane, with the sums in kNm."""
        return self._verification.audit_frame()

    @cached_property
    def graph(self) -> "nx.Graph[str]":
        """Joints as nodes and members as edges, with lengths in mm."""
        return self._verification.frame.to_networkx()

    @property
    def quantities(self) -> Quantities:
        """`steel_kg`, `concrete_m3` and `kg_per_m3`: in all, `by_kind` and `by_storey`."""
        return self._verification.quantities

    @property
    def warnings(self) -> tuple[str, ...]:
        scope = self._verification.scope
        return scope.alerts + scope.warnings

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self._verification.scope.assumptions

    def write_report(
        self,
        folder: str | PathLike[str],
        *,
        html: bool = True,
        single_file: bool = False,
        xlsx: bool = False,
        package: bool = False,
        only: str | Iterable[str] | None = None,
        progress: Callable[[int, int], None] | None = None,
        jobs: int | None = None,
    ) -> Path:
        """Writes checks.csv, summary.json and the pages into `folder`, and returns the file to open.

        An earlier report there is replaced, and no other file is touched. `single_file` puts every page into
        index.html, `xlsx` adds checks.xlsx, and `package` adds package.html, one document to print and sign.

        `only` limits the pages to "failing" members and joints, or to those with these ids. `progress` is called with
        the numbers of pages done and in all. Large frames are rendered in `jobs` processes, by default one per core.
        """
        from ec8post.report.writer import write_report

        return write_report(
            self._verification,
            Path(folder),
            html=html,
            single_file=single_file,
            xlsx=xlsx,
            package=package,
            only=only,
            progress=progress,
            jobs=jobs,
        )

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in self.counts.items() if count)
        return f"<Results {self.verdict}: {counts}>"

    def _repr_html_(self) -> str:
        from ec8post.report.html.notebook import notebook_summary

        return notebook_summary(self._verification)
