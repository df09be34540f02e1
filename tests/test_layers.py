"""Data flows one way: a layer imports only those before it."""

import ast
import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BASE = ["version", "util", "clauses", "model", "sections"]
LAYERS = [*BASE, "reading", "graph", "actions", "checks", "report"]
OPEN_TO_ADAPTERS = ["adapters", *BASE, "reading.cells", "reading.settings", "reading.faults", "reading.limits"]
OPEN_TO_ADAPTERS += ["reading.loads.loading"]


def imports(source, package):
    """Full names below `ec8post`, of relative imports too, and of those inside functions or for type checking."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = package.split(".")[: package.count(".") + 2 - node.level] if node.level else []
            names = [".".join([*start, *filter(None, [node.module]), alias.name]) for alias in node.names]
        else:
            continue
        yield from (name.removeprefix("ec8post.") for name in names if name.startswith(("ec8post.", "adapters.")))


def imports_under(folder):
    files = sorted((ROOT / folder).rglob("*.py"))
    assert files
    for file in files:
        package = ".".join(file.parent.relative_to(ROOT).parts).replace("adapters", "ec8post.adapters")
        yield from ((file.relative_to(ROOT).as_posix(), name) for name in imports(file.read_text("utf-8"), package))


def within(name, packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def breaches(folder, allowed):
    return [f"{file}: {name}" for file, name in imports_under(folder) if not within(name, allowed)]


def test_relative_imports_are_seen():
    source = "from ...checks import rule\nfrom . import cells\ndef later():\n    from ..csi.files import x"
    assert set(imports(source, "ec8post.adapters.tables")) == {
        "checks.rule",
        "adapters.tables.cells",
        "adapters.csi.files.x",
    }


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_a_layer_imports_only_earlier_ones(layer):
    assert breaches(f"ec8post/{layer}", LAYERS[: LAYERS.index(layer) + 1]) == []


def test_sections_know_nothing_of_eurocode_8():
    assert breaches("ec8post/sections", ["util", "model", "sections"]) == []


def test_adapters_import_what_the_manual_says():
    assert breaches("adapters", OPEN_TO_ADAPTERS) == []
    manual = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    assert [name for name in OPEN_TO_ADAPTERS if "." in name and f"`{name}`" not in manual] == []


def test_the_core_imports_no_adapter():
    assert [file for file, name in imports_under("ec8post") if within(name, ["adapters"])] == []


@pytest.mark.parametrize("layer", ["graph", "actions"])
def test_nothing_left_of_the_seam_reads_the_reinforcement(layer):
    read = [
        f"{file.name}: {ast.unparse(node)}"
        for file in (ROOT / "ec8post" / layer).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and ast.unparse(node).endswith(("model.beams", "model.columns"))
    ]
    assert read == []


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("ec8post", "check check_many load InputError Model Results __version__"),
        ("ec8post.adapters.opensees", "Capture load_opensees"),
        ("ec8post.model.source", "Source Table Request"),
        ("ec8post.model.problems", "Problem InputError"),
        ("ec8post.checks.rows", "Rows"),
        ("ec8post.checks.rule", "Rule Calculation ALL DUCTILE DCH"),
        ("ec8post.checks.sheet", "Sheet compute STATUSES"),
        ("ec8post.clauses.formula", "formula constant least greatest"),
    ],
)
def test_released_import_paths_stay(module, names):
    assert [name for name in names.split() if not hasattr(importlib.import_module(module), name)] == []
