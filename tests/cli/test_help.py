"""`--help`, and the manual's page of commands."""

import re
from pathlib import Path

import pytest
from typer.main import get_command

from ec8post.cli import app

COMMANDS = get_command(app).commands
PAGE = (Path(__file__).parents[2] / "docs" / "commands.md").read_text("utf-8").partition("## Exit statuses")[0]
ROWS = {row[1]: row[2:] for row in re.findall(r"(?m)^(\| `(\w+) ?([^`]*)` \|.*\|(.*)\|)$", PAGE)}


def test_the_manual_lists_every_command():
    assert set(ROWS) == set(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_help_names_no_types_and_agrees_with_the_manual(name, run):
    status, printed = run(name, "--help")
    assert status == 0 and not re.search(r"<\w+.*>|[{}]| / --|x>=", printed)
    arguments, options = ROWS[name]
    assert printed.splitlines()[0] == f"Usage: ec8post {name} [OPTIONS] {arguments}"
    assert {*re.findall(r"`(--[\w-]+)`", options), "--help"} == set(re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", printed))


def test_no_summary_of_a_command_is_cut_short(run):
    assert "..." not in run("--help")[1].partition("Commands:")[2]
