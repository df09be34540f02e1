"""The summary that Jupyter shows for `Results`."""

from ec8post.checks.sheet import FAIL, NOT_CHECKED
from ec8post.checks.verification import Verification
from ec8post.report.digest import causes, governing_per_rule
from ec8post.report.exports.summary import project_name
from ec8post.report.html.templating import environment

_MOST_ROWS = 10


def notebook_summary(verification: Verification) -> str:
    table = verification.table
    groups = [cause.rows for cause in (*causes(table, FAIL, "section"), *causes(table, NOT_CHECKED, "note"))]
    shown = groups[:_MOST_ROWS] or governing_per_rule(table)[:5, None]
    rows = [{name: cells[own[0]] for name, cells in table.columns.items()} | {"others": len(own) - 1} for own in shown]
    return (
        environment()
        .get_template("notebook.html")
        .render(
            project=project_name(verification.frame.model),
            verification=verification,
            rows=rows,
            more=max(len(groups) - _MOST_ROWS, 0),
        )
    )
