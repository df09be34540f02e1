"""Data flows one way: a layer imports only from the base and from the layers before it."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BASE = {"version", "model", "clauses", "sections"}
ABOVE_THE_BASE = ["graph", "actions", "checks", "report"]


def imported_layers(file):
    """Also what is imported inside functions, or for type checking."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name.split(".")[1] for name in names if name.startswith("ec8post."))
        yield from ("adapters" for name in names if name.startswith("adapters."))


def breaches(folder, allowed):
    files = sorted((ROOT / folder).rglob("*.py"))
    assert files
    return [
        f"{file.relative_to(ROOT)}: {layer}"
        for file in files
        for layer in imported_layers(file)
        if layer not in allowed
    ]


@pytest.mark.parametrize("layer", ["model", "clauses"])
def test_the_base_stands_alone(layer):
    assert breaches(f"ec8post/{layer}", BASE) == []


def test_sections_know_nothing_of_eurocode_8():
    assert breaches("ec8post/sections", BASE - {"clauses"}) == []


@pytest.mark.parametrize("layer", ABOVE_THE_BASE)
def test_a_layer_imports_only_earlier_ones(layer):
    assert breaches(f"ec8post/{layer}", BASE | set(ABOVE_THE_BASE[: ABOVE_THE_BASE.index(layer) + 1])) == []


def test_adapters_import_only_the_base():
    assert breaches("adapters", BASE) == []


def test_the_core_imports_no_adapter():
    assert [file.name for file in (ROOT / "ec8post").rglob("*.py") if "adapters" in imported_layers(file)] == []
