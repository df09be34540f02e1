"""`ec8post check`, `audit` and `rules`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ec8post.cli.printing import kept_lines, print_lines
from ec8post.cli.progress import progress_bar
from ec8post.model.problems import InputError, Problem

if TYPE_CHECKING:
    from ec8post.batch import Output

EXIT_STATUS = {"error": 2, "fail": 1, "incomplete": 3, "pass": 0}
"""From worst to best."""
_PROJECT = "A project's folder or ec8post.toml, or an HDF5 file that carries its inputs."


def check(
    projects: Annotated[list[Path], typer.Argument(metavar="PROJECT...", help=_PROJECT)],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write; PROJECT/report if not given.")
    ] = None,
    no_html: Annotated[bool, typer.Option("--no-html", help="Write no pages.")] = False,
    single_file: Annotated[bool, typer.Option("--single-file", help="Write all pages as one HTML file.")] = False,
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Write a workbook of the results too.")] = False,
    package: Annotated[bool, typer.Option("--package", help="Write one document to print and sign too.")] = False,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="failing|ID,...", help="Limit the pages to failing or named members and joints."),
    ] = None,
    attach: Annotated[bool, typer.Option("--attach", help="Store the report in the model's HDF5 file.")] = False,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes to use; all cores if not given.")
    ] = None,
) -> None:
    """Check every member and joint, and write the report."""
    from dataclasses import replace

    from ec8post.batch import Output, default_folder

    if no_html and (single_file or only):
        raise InputError(Problem("--single-file and --only choose pages, and --no-html writes none", mend="Drop one"))
    names = tuple(name.strip() for given in only or () for name in given.split(",") if name.strip())
    chosen = "failing" if names == ("failing",) else names or None
    output = Output(out or Path(), not no_html, single_file, xlsx, chosen, attach, package)
    if len(projects) == 1:
        verdict = _check_one(projects[0], replace(output, folder=out or default_folder(projects[0])), jobs)
    else:
        verdict = _check_many(projects, output, out, jobs)
    raise typer.Exit(EXIT_STATUS[verdict])


def audit(project: Annotated[Path, typer.Argument(help=_PROJECT)]) -> None:
    """Print the strong-column audit of every joint.

    Exit status: 0 no joint fails; 1 one does; 2 bad input or an error.
    """
    from ec8post.checks.verification import run_checks
    from ec8post.project import load
    from ec8post.report.text.terminal import audit_lines

    verification = run_checks(load(project))
    print_lines(audit_lines(verification))
    raise typer.Exit(int(verification.audit is not None and "fail" in verification.audit.status))


def rules(
    check_id: Annotated[str | None, typer.Argument(metavar="[ID]", help="A rule's id, or a kind such as beam.")] = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the manual's page of all rules.")] = False,
) -> None:
    """List the rules, or show the formulas of one."""
    from ec8post.checks.rulebook import RULES
    from ec8post.report.text.plain import rule_list, rule_text, rules_page
    from ec8post.util.text import did_you_mean, quoted

    wanted = check_id.lower() if check_id else None
    if markdown:
        typer.echo(rules_page().encode(), nl=False)
    elif wanted in RULES:
        typer.echo(rule_text(RULES[wanted]))
    elif listed := [rule for rule in RULES.values() if wanted in (None, rule.kind)]:
        typer.echo(rule_list(listed))
    else:
        mend = did_you_mean(wanted or "", RULES, "`ec8post rules` lists them")
        raise InputError(Problem(f"There is no rule {quoted(check_id)}", mend=mend))


def _check_one(project: Path, output: "Output", jobs: int | None) -> str:
    from ec8post.checks.verification import run_checks
    from ec8post.project import load
    from ec8post.report.publish import folder_in_turn
    from ec8post.report.text.terminal import summary_lines
    from ec8post.report.writer import PACKAGE_FILE
    from ec8post.results import Results

    def say_waiting() -> None:
        print_lines([f"Waiting for another run that writes to {output.folder}"], to_stderr=True)

    with folder_in_turn(output.folder, say_waiting), progress_bar() as show:
        with output.replacing_report():
            show("Reading", 0, None)
            model = load(project)
            show("Checking", 0, None)
            verification = run_checks(model)
            show("Writing", 0, None)
            results = Results(verification)
            entry = output.write(results, jobs, lambda done, total: show("Pages", done, total))
        archive = output.attach_if_wanted(results)
    lines = [*summary_lines(verification), *kept_lines(output.folder), f"Report: {entry}"]
    if output.package and output.html:
        lines.append(f"Package: {output.folder / PACKAGE_FILE}")
    print_lines([*lines, f"Attached to: {archive}"] if archive else lines)
    return verification.verdict


def _check_many(projects: list[Path], output: "Output", out: Path | None, jobs: int | None) -> str:
    from dataclasses import replace

    from ec8post.batch import report_folders, summaries, summary_table, write_summary_table
    from ec8post.cli.workers import worker_pool
    from ec8post.report.text.terminal import batch_lines

    outputs = [replace(output, folder=folder) for folder in report_folders(projects, out)]
    rows = []
    with worker_pool(jobs, len(projects)) as pool, progress_bar() as show:
        show("Projects", 0, len(projects))
        for row in summaries(projects, outputs, pool, jobs):
            rows.append(row)
            show("Projects", len(rows), len(projects))
    summary = summary_table(rows)
    written = [own.folder for own, error in zip(outputs, summary["error"], strict=True) if not error]
    print_lines([*batch_lines(summary), *(line for folder in written for line in kept_lines(folder))])
    for project, error in summary.loc[summary["error"] != "", ["project", "error"]].itertuples(index=False):
        print_lines([f"{project}:", *(f"  {line}" for line in error.splitlines())], to_stderr=True)
    if out:
        print_lines([f"Summary: {write_summary_table(summary, out)}"])
    return next(verdict for verdict in EXIT_STATUS if verdict in set(summary["verdict"]))


COMMANDS = (check, audit, rules)
