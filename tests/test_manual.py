"""The manual's commands and snippets run, page by page and in order, and its links lead somewhere."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from ec8post.adapters.opensees import load_opensees

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def expected_status(line):
    """0, unless the line's comment says `exits with N`."""
    stated = re.search(r"#.*\bexits? (?:with )?(\d)", line)
    return int(stated[1]) if stated else 0


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_blocks_run(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for number, (language, block) in enumerate(BLOCK.findall(page.read_text("utf-8"))):
        if language == "python":
            if "openseespy" in block:
                load_opensees()
            script = tmp_path / f"snippet_{number}.py"
            script.write_text(block, encoding="utf-8")
            names = runpy.run_path(str(script), names, "__main__")
            continue
        for line in filter(None, block.replace("\\\n", " ").splitlines()):
            words = shlex.split(line, comments=True)
            if not words:
                continue
            if words[0] == "ec8post":
                status, printed = run(*words[1:])
            elif words[0] == "cd":
                monkeypatch.chdir(words[1])
                continue
            else:
                command = re.sub(r"^python\b", shlex.quote(sys.executable), line)
                done = subprocess.run(command, shell=True, capture_output=True, text=True)
                status, printed = done.returncode, done.stderr
            assert status == expected_status(line), f"{line}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
