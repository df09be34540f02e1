"""Settings that are each well formed: are they complete, and do they make sense together?"""

import codecs
from collections.abc import Callable
from typing import Any

from ec8post.model.grades import parse_concrete, parse_steel
from ec8post.model.settings import Design, Loads, Materials, ModelSettings, National, PerDirection
from ec8post.reading.cells.units import force_factor, length_factor
from ec8post.reading.faults import Faults
from ec8post.reading.schedule.parsing import Grades
from ec8post.util.text import quoted

# EN 1998-1, Table 5.1, with the greatest overstrength ratio of 5.2.2.2(8), 1.5.
_Q0_CEILING = {"DCM": 3.0 * 1.5, "DCH": 4.5 * 1.5}
_DCL_Q = 1.5
_RANGES: dict[str, tuple[Callable[[float], bool], str]] = {
    "q0": (lambda q: 1 <= q <= 20, "A behaviour factor lies between 1 and 20"),
    "q": (lambda q: 1 <= q <= 20, "A behaviour factor lies between 1 and 20"),
    "T1": (lambda T: 0 < T <= 20, "A period is in seconds, above 0 and up to 20"),
    "overstrength": (lambda ratio: 1 <= ratio <= 1.5, "α_u/α_1 lies between 1 and 1.5 (5.2.2.2)"),
    "theta": (lambda theta: theta >= 0, "It cannot be negative"),
    "wall_shear_fraction": (lambda share: 0 <= share <= 1, "It is a fraction from 0 to 1"),
}


def _along(values: PerDirection | None, direction: str) -> float | None:
    return None if values is None else values.x if direction == "x" else values.y


def check_ranges(design: Design, file: str, faults: Faults) -> None:
    for key, (is_sound, mend) in _RANGES.items():
        for value in (_along(getattr(design, key), direction) for direction in "xy"):
            if value is not None and not is_sound(value):
                faults.add(f"Cannot use {value:g}", file, column=f"design.{key}", mend=mend)
    if design.TC is not None and design.TC > 4:
        faults.add(f"Cannot use {design.TC:g}", file, column="design.TC", mend="It is a period in seconds, up to 4")


def check_design(design: Design, directions: str, file: str, faults: Faults) -> None:
    """`directions` are those in use: "x", "y" or "xy"; or none, while the frame is not known."""
    ductility = design.ductility_class
    needed = {"q": design.q or design.q0} if ductility == "DCL" else {"q0": design.q0, "T1": design.T1}
    for key, values in (needed | ({"q": design.q} if design.q else {})).items():
        lacking = [direction for direction in directions if _along(values, direction) is None]
        if values is None or lacking:
            message = "Not given" if values is None else f"Not given for {' and '.join(lacking)}"
            mend = f"{ductility} needs it: add {key} under [design], as a number or as {{ x = .., y = .. }}"
            faults.add(message, file, column=f"design.{key}", mend=mend)
    if ductility != "DCL" and design.TC is None:
        faults.add("Not given", file, column="design.TC", mend=f"{ductility} needs it: add TC under [design], in s")
    for direction in directions:
        q0, q = _along(design.q0, direction), _along(design.q or design.q0, direction)
        if ductility == "DCL" and q and q > _DCL_Q:
            faults.warnings.append(f"q = {q:g} is above {_DCL_Q}, the most that DCL allows (5.3.3).")
        if ductility != "DCL" and q0 and q0 > _Q0_CEILING[ductility]:
            ceiling = _Q0_CEILING[ductility]
            faults.warnings.append(f"q0 = {q0:g} is above {ceiling:g}, the most that {ductility} allows (5.2.2.2).")
        if q and q0 and q > max(q0, _DCL_Q):
            faults.warnings.append(f"q = {q:g} is above q0 = {q0:g}, from which the ductility demand is worked out.")


def check_loads(loads: Loads, file: str, faults: Faults) -> None:
    if not loads.gravity:
        faults.add("No case is named", file, column="loads.gravity", mend="Name the case that holds G + ψ2 Q")
    for case, share in loads.gravity.items():
        if not 0 <= share <= 10 or not any(loads.gravity.values()):
            message = f"Cannot use the factor {share:g} for {quoted(case)}"
            faults.add(message, file, column="loads.gravity", mend="Write it like { G = 1.0, Q = 0.3 }")
    for factors in loads.persistent:
        if not any(factors.values()) or max(map(abs, factors.values())) > 10:
            mend = 'Write it like [{ G = 1.35, Q = 1.5 }], or name ready-made cases, as in "ULS*"'
            faults.add("Cannot use these factors", file, column="loads.persistent", mend=mend)
    if loads.combinations and (loads.x or loads.y):
        faults.add("Given as well as x or y", file, column="loads.combinations", mend="Keep one or the other")
    elif loads.combinations and loads.spectral:
        mend = "It applies to x and y. Give a spectral combination as Max and Min rows"
        faults.add("Given as well as combinations", file, column="loads.spectral", mend=mend)
    elif not (loads.x or loads.y or loads.combinations):
        faults.add("No seismic action is named", file, column="loads", mend="Add x and y, or combinations")


def check_national(national: National, file: str, faults: Faults) -> None:
    if national.cot_theta_min > national.cot_theta_max:
        faults.add("It is above cot_theta_max", file, column="national.cot_theta_min", mend="Swap them")


def check_model_settings(model: ModelSettings, file: str, faults: Faults) -> bool:
    """Whether the units can be used."""
    before = len(faults.problems)
    for key, parse in (("length_unit", length_factor), ("force_unit", force_factor)):
        if (name := getattr(model, key)) is not None:
            with faults.caught(file, column=f"model.{key}"):
                parse(name)
    sound = len(faults.problems) == before
    if model.encoding is not None and not is_code_page(model.encoding):
        mend = "Name a code page, such as cp1250, cp1252 or cp1253"
        faults.add(f"Unknown encoding {quoted(model.encoding)}", file, column="model.encoding", mend=mend)
    return sound


def is_code_page(name: object) -> bool:
    try:
        return "a,1".encode(codecs.lookup(str(name)).name).endswith(b"a,1")
    except (LookupError, ValueError):
        return False


def read_grades(materials: Materials | None, file: str, faults: Faults) -> Grades:
    """Where a grade is at fault, a common one stands in, so that the schedule can still be looked through."""
    grades: dict[str, Any] = {"concrete": parse_concrete("C30"), "steel": parse_steel("B500C"), "hoop_steel": None}
    for key in grades:
        if (name := getattr(materials, key, None)) is not None:
            with faults.caught(file, column=f"materials.{key}"):
                grades[key] = parse_concrete(name) if key == "concrete" else parse_steel(name)
    return Grades(**grades)
