"""The draft of ec8post.toml. Whatever decides a verdict is left for the engineer, as a comment without a value."""

import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from ec8post.model.source import Source
from ec8post.model.source_settings import SCRIPT_SUFFIXES
from ec8post.scaffold.bars import Grades
from ec8post.scaffold.cases import CaseSurvey, Persistent

_MOST_CASES = 200
_HINTS = {
    "design": {
        "ductility_class": '"DCL", "DCM" or "DCH"',
        "q0": "basic behaviour factor: a number, or { x = .., y = .. }",
        "T1": "fundamental period in s: a number, or { x = .., y = .. }",
        "TC": "corner period of the spectrum in s",
        "q": "optional: the behaviour factor of the analysis, if it is not q0",
        "wall_shear_fraction": "optional: the share of the base shear that walls take",
        "second_order_included": "optional: true if the analysis includes P-Δ effects",
    },
    "materials": {"concrete": 'a class, written like "C30/37"', "steel": 'a grade, written like "B500C"'},
    "loads": {
        "gravity": 'G + ψ2 Q: a case, as in "G", or a sum, as in { G = 1.0, Q = 0.3 }',
        "x": "the case of the design seismic action along x, without gravity; or a list of them",
        "y": "the same along y; not for a plane frame along x",
        "spectral": "optional: true if x and y have no signs",
        "combinations": "in place of x and y: a list of cases that include gravity",
        "persistent": 'optional: gravity combinations, as in [{ G = 1.35, Q = 1.5 }]; or ready-made ones, as in "ULS*"',
    },
    "model": {"length_unit": '"m", "cm", "mm", "in" or "ft"', "force_unit": '"kN", "N", "tonf" or "kip"'},
    "opensees": {
        "names": 'optional: names for the stages, in order, as in ["G", "EX", "EY"]',
        "patterns": "optional: cases to solve from load patterns alone, by tag, as in { G = 1, Q = 2 }",
        "masses": 'optional: "gravity" makes them from the gravity load, if the script has none',
    },
    "recorders": {"minus": 'optional: the frozen case to take from another, as in { EX = "G" }'},
    "spectrum": {
        "a_g": "reference peak ground acceleration, in g",
        "importance": "the importance class or factor",
        "ground": '"A" to "E"',
        "type": "1 or 2",
        "torsion_factor": "for a plane frame: δ = 1 + 1.2 x/L_e, for accidental torsion",
    },
}
_WHY = {
    "stop": '"gravity" ends the script where its pushover or time history begins; "end" runs it all',
    "gravity": "the script has no gravity load, so the weight of its masses stands in for it",
    "concrete": "from the fibres: confirm it",
    "steel": "from the fibres, which show no ductility class: confirm it",
}


class Known(NamedTuple):
    """The settings that are drafted with a value."""

    model: dict[str, str]
    opensees: dict[str, str]
    grades: Grades
    persistent: Persistent | None


def settings_text(
    paths: Sequence[Path],
    sources: list[str],
    source: Source,
    known: Known,
    lacks_units: bool,
    cases: list[str],
    remarks: list[str],
) -> str:
    """`sources` are the `paths` as seen from the project's folder."""

    def to_fill(group: str, **values: str) -> list[str]:
        carried = source.settings.get(group, {})
        return [f"{_setting(key, value):27} # {_WHY[key]}" for key, value in values.items() if value] + [
            f"# {_setting(key, carried[key])}  # from the source; it holds unless you give another"
            if key in carried
            else f"# {key} =".ljust(28) + f"# {hint}"
            for key, hint in _HINTS[group].items()
            if not values.get(key)
        ]

    is_script, options = paths[0].suffix.lower() in SCRIPT_SUFFIXES, known.model
    caution = "  # check runs this script" if is_script else ""
    model = [_setting("source", sources[0] if len(sources) == 1 else sources) + caution]
    model += [_setting(key, value) for key, value in options.items()]
    if lacks_units:
        model += to_fill("model")
    elif source.length_unit and "length_unit" not in options:
        model += _comments(
            [f"The source carries its units. Levels here and lengths in members.csv are in {source.length_unit}."]
        )
    listing = (
        ["# The cases in the source:", *(f"#   {line}" for line in cases)] if cases else ["# No cases were found."]
    )
    loads = to_fill("loads")
    if known.persistent and "persistent" not in source.settings.get("loads", {}):
        value, why, sure = known.persistent
        loads = [line for line in loads if not line.startswith("# persistent")]
        loads += [*_comments([why]), ("" if sure else "# ") + _setting("persistent", value)]
    introduction = (
        "Give each setting below that is not optional its value, and remove the # in front. Fill in the reinforcement "
        "in beams.csv, columns.csv and any walls.csv, in mm. `ec8post check` lists what is still missing."
    )
    blocks = [
        _comments([introduction, *remarks]),
        ["format = 1"],
        ["[project]", _setting("name", paths[0].resolve().stem)],
        ["[design]", *to_fill("design")],
        ["[materials]", *to_fill("materials", **known.grades._asdict())],
        ["[model]", *model],
        ["[loads]", *listing, *loads],
    ]
    if any(path.suffix.lower() == ".json" for path in paths):
        blocks.append(["[opensees]", *to_fill("recorders")])
    if is_script:
        blocks.append(["[opensees]", *to_fill("opensees", **known.opensees)])
        offer = "# If the script has no seismic case, ec8post can work out x, y, T1 and TC:"
        blocks.append([offer, "# [spectrum]", *to_fill("spectrum")])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def case_lines(survey: CaseSurvey) -> list[str]:
    cases = list(survey.descriptions)
    labels = {case: _inline(case) for case in cases[:_MOST_CASES]}
    width = max(map(len, labels.values()), default=0)
    lines = [f"{label:{width}}  {survey.descriptions[case]}".rstrip() for case, label in labels.items()]
    return lines + [f"and {len(cases) - len(labels):,} more"] * (len(cases) > len(labels))


def _setting(key: str, value: Any) -> str:
    return f"{key} = {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_inline(key)} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    return "" if value is None else tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")


def _comments(paragraphs: Iterable[str]) -> list[str]:
    """A name from the source may hold a line break, which must not end the comment."""
    printable = ("".join(c if c.isprintable() else " " for c in paragraph) for paragraph in paragraphs)
    wrapped = ("\n".join(textwrap.wrap(text, 116, initial_indent="# ", subsequent_indent="# ")) for text in printable)
    return "\n#\n".join(wrapped).split("\n")
