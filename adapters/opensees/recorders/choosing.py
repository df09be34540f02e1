"""Which of a folder's files hold load cases. A script writes much else beside them."""

from dataclasses import dataclass, field
from pathlib import Path

from ec8post.model.problems import InputError, Problem
from ec8post.model.source import Request
from ec8post.reading.loads.loading import cases_meant
from ec8post.reading.settings.raw import CASE_KEYS, named_cases
from ec8post.util.text import names

from ..settings import options_of


def case_of(path: Path) -> str:
    return path.name.partition(".")[0]


@dataclass
class FileChoice:
    """A file that the project lists must be sound. One that was only found beside the model may be passed over."""

    model: Path
    files: list[Path]
    listed: bool
    wanted: list[str]
    """The names and patterns of the cases that the project uses."""
    _passed: dict[str, InputError] = field(default_factory=dict)

    @staticmethod
    def of(request: Request) -> "FileChoice":
        models = [path for path in request.paths if path.suffix.lower() == ".json"]
        if len(models) != 1:
            mend = 'Call printModel -JSON -file model.json, and give source = ["model.json", "G.xml", "EX.xml"]'
            message = "OpenSees recorder files need one model file with them"
            raise InputError(Problem(message, str(request.paths[0]), mend=mend))
        listed = [path for path in request.paths if path != models[0]]
        files = listed or sorted(path for path in models[0].parent.iterdir() if path.suffix.lower() in (".xml", ".out"))
        if not files:
            mend = "Record localForce into a file for each case, such as G.xml, and list them after it in source"
            raise InputError(Problem("There are no recorder files beside the model", str(models[0]), mend=mend))
        minus = options_of(request).minus
        wanted = [*named_cases(request.settings, *CASE_KEYS), *minus, *minus.values()]
        return FileChoice(models[0], files, bool(listed), wanted)

    def pass_over(self, name: str, error: InputError) -> None:
        """`name` is that of a file or a case."""
        if self.listed:
            raise error
        self._passed[name] = error

    def warnings(self, cases: list[str]) -> list[str]:
        """Raises what is wrong with the files of a case that is needed, or with all if there is no case."""
        read = {*cases, *(case.rpartition("-")[0] for case in cases)}
        for name, error in self._passed.items():
            case = case_of(Path(name))
            used = any(cases_meant(wanted, [case]) or wanted.startswith(f"{case}-") for wanted in self.wanted)
            if not cases or (used and case not in read):
                raise error
        listed = names(list(self._passed))
        return [f"Passed over, since they do not hold every member's localForce: {listed}."] if self._passed else []
