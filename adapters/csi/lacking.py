"""Which tables an export lacks, all told at once."""

from ec8post.model.problems import Problem
from ec8post.model.source import Request

from .export import Export
from .layouts import LAYOUTS

_GEOMETRY = {"joint coordinates": ("points", "mesh_points"), "frames": ("frames", "elements")}
_OPTIONAL = {
    "sections": ("assignments", "summary"),
    "sizes": ("shapes", "rectangles", "circles", "tees"),
    "concrete": ("concretes",),
    "rotations": ("angles",),
    "end releases": ("releases",),
    "insertion points": ("insertion",),
    "supports": ("restraints", "springs"),
    "displacements or storey drifts": ("displacements", "drifts", "mean_drifts"),
}


def require_geometry(export: Export, request: Request) -> None:
    """Without joints or frames nothing can be read, so whatever else is lacking is listed with them."""
    lacking = [
        _problem(request, what, kinds) for what, kinds in _GEOMETRY.items() if not any(map(export.has_rows, kinds))
    ]
    if export.has_rows("piers") and any(map(export.has_rows, _GEOMETRY["joint coordinates"])):
        return
    if lacking and not export.has_rows("forces"):
        lacking.append(no_forces(request))
    if lacking and (optional := _optional(export)):
        mend = "These can be done without, but export those that the model has"
        lacking.append(Problem(f"It also lacks these tables: {optional}", _files(request), mend=mend))
    export.faults.problems += lacking


def no_forces(request: Request) -> Problem:
    return _problem(request, "frame forces of a load case", ("forces",))


def remark_on_lacking(export: Export, request: Request, has_spectra: bool) -> None:
    if optional := _optional(export):
        text = f"The export lacks these tables, so the checks know nothing of them: {optional}."
        # The report lists its assumptions, but `init` prints only warnings. A text file holds the whole model.
        is_draft = "model" in request.settings and "loads" not in request.settings
        is_whole = any(sheet.is_text for sheet in export.sheets)
        (export.faults.warnings if is_draft and not is_whole else export.faults.notes).append(text)
    groups = (("drifts", "mean_drifts"), ("storey_forces",))
    absent = [LAYOUTS[kinds[0]].titles[0] for kinds in groups if not any(map(export.has_rows, kinds))]
    if has_spectra and absent and not _is_sap2000(export):
        export.faults.warnings.append(f"θ cannot be measured for spectrum cases: export {' and '.join(absent)} too.")


def _optional(export: Export) -> str:
    lacking = {what: kinds[0] for what, kinds in _OPTIONAL.items() if not any(map(export.has, kinds))}
    return "; ".join(f"{what} ({_title(export, kind)})" for what, kind in lacking.items())


def _title(export: Export, kind: str) -> str:
    """A layout lists SAP2000's title first, and ETABS's next."""
    titles = LAYOUTS[kind].titles
    return titles[0] if _is_sap2000(export) or len(titles) == 1 else titles[1]


def _is_sap2000(export: Export) -> bool:
    return any({"Frame", "Joint"} & set(sheet.cells.columns) for sheet in export.sheets)


def _files(request: Request) -> str:
    return ", ".join(path.name or str(path) for path in request.paths)


def _problem(request: Request, what: str, kinds: tuple[str, ...]) -> Problem:
    titles = "; ".join(title for kind in kinds for title in LAYOUTS[kind].titles)
    mend = f"Export them, and list every file under [model] source. These tables serve: {titles}"
    return Problem(f"The export has no {what}", _files(request), mend=mend)
