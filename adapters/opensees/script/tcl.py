"""Running a Tcl script in the standard library's interpreter, with its OpenSees commands passed on to openseespy."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from ec8post.model.doubts import Doubt
from ec8post.model.problems import InputError, Problem

from ..live.queries import OpenSees
from ..model.cases import Findings
from ..model.scale import Scale
from .job import CHANGES_THE_FRAME, Failure
from .tcl_commands import Translator
from .tcl_words import Untranslatable

INSTALL_TK = (
    "Install it: python3-tk on Debian and Ubuntu, python3-tkinter on Fedora, python-tk with Homebrew, tk with conda, "
    'or "tcl/tk and IDLE" in the Windows installer'
)

# A Python command cannot give Tcl an error message, or run a body in its caller's scope. So `call` does both for it.
_PRELUDE = r"""
namespace eval ::ec8post {}
proc ::ec8post::call {name args} {
    lassign [::ec8post::python $name {*}$args] outcome value
    if {$outcome eq "body"} {
        set code [catch {uplevel 1 [lindex $args end]} value options]
        if {$code == 1} {return -options $options $value}
        lassign [::ec8post::python ::end] outcome value
    }
    if {$outcome eq "error"} {return -code error -errorcode EC8POST $value}
    return $value
}
proc ::ec8post::place {} {
    # Inside a body Tcl knows only the line of the pattern or section, so look for the command in its text.
    set inner ""
    for {set level [info frame]} {$level > 0} {incr level -1} {
        set frame [info frame $level]
        set text [dict get $frame cmd]
        if {[dict exists $frame file]} {
            set before [string range $text 0 [string first $inner $text]]
            return [list [dict get $frame file] [expr {[dict get $frame line] + [regexp -all {\n} $before]}]]
        }
        if {$inner eq "" && ![regexp {::ec8post::|^info frame} $text]} {set inner $text}
    }
}
rename source ::ec8post::source
proc source {args} {
    tailcall ::ec8post::source {*}[lreplace $args end end [::ec8post::find [lindex $args end]]]
}
rename unknown ::ec8post::unknown
proc unknown {name args} {
    if {[auto_load $name]} {tailcall $name {*}$args}
    tailcall ::ec8post::call $name {*}$args
}
proc pset {name value} {uplevel 1 [list set $name $value]}
fconfigure stdout -buffering line
set argv {}
set argc 0
"""


def run_tcl(
    script: Path, ops: OpenSees, scale: Scale, remarks: Findings, leave: Callable[[Failure | None], NoReturn]
) -> Failure | None:
    """`leave` is called on the script's `exit`, which no `catch` may stop."""
    try:
        import tkinter

        interpreter = tkinter.Tcl()
    except Exception as error:  # TclError cannot be named where the import fails.
        raise InputError(Problem(f"A Tcl script needs Python's tkinter: {error}", mend=INSTALL_TK)) from None
    return _Session(interpreter.tk, script, Translator(ops, scale, remarks), remarks, leave).run()


class _Session:
    def __init__(
        self,
        tcl: Any,
        script: Path,
        translator: Translator,
        remarks: Findings,
        leave: Callable[[Failure | None], NoReturn],
    ) -> None:
        self._tcl, self._script, self._translator, self._remarks, self._leave = tcl, script, translator, remarks, leave
        self._refused: tuple[Failure, str] | None = None
        """The last command that failed, and what the report is to say of it if the script catches that."""

    def run(self) -> Failure | None:
        tcl = self._tcl
        tcl.eval(_PRELUDE)
        tcl.createcommand("::ec8post::python", self._command)
        tcl.createcommand("::ec8post::find", _find)
        for name in (*self._translator.names(), "exit", "quit"):
            tcl.call("interp", "alias", "", name, "", "::ec8post::call", name)
        tcl.setvar("argv0", self._script.as_posix())
        if int(tcl.eval("catch {::ec8post::source $argv0} ::ec8post::message")) != 1:
            return None
        trace, message = tcl.eval("set ::errorInfo"), tcl.eval("set ::ec8post::message")
        places = re.findall(r'^\s*\(file "(.*)" line (\d+)\)', trace, flags=re.MULTILINE)
        more_to_do = not places or self._may_analyse(int(places[-1][1]))
        if self._refused and tcl.eval("set ::errorCode") == "EC8POST":
            failure, remark = self._refused
            for remarks in (self._remarks.alerts, self._remarks.warnings):
                remarks[:] = [text for text in remarks if text != remark]
            return Failure(failure.problem, more_to_do, failure.untranslated)
        inside = re.search(r'\(procedure "([^:"]+)" line (\d+)\)', trace)
        within = f", at line {inside[2]} of proc {inside[1]}" if inside else ""
        problem = self._problem(f"The script failed{within}: {message}", *(places[0] if places else ()))
        return Failure(problem, more_to_do)

    def _command(self, name: str, *words: str) -> tuple[str, Any]:
        """Runs a command, and tells `call` what to do next."""
        if name in ("exit", "quit"):
            failed = words and words[0] != "0"
            self._leave(Failure(self._here(f"The script exited with {words[0]}")) if failed else None)
        try:
            if name == "::end":
                self._translator.end_body()
                return "value", ""
            if self._translator.has_body(name, words):
                self._translator.run(name, words[:-1], body=True)
                return "body", ""
            value = self._translator.run(name, words)
        except Exception as error:  # Nothing may escape into Tcl, which would lose it.
            return "error", self._refuse(name, words, error)
        return "value", "" if value is None else value

    def _refuse(self, name: str, words: tuple[str, ...], error: Exception) -> str:
        text = " ".join(" ".join([name, *words]).split())
        shown = text if len(text) <= 80 else f"{text[:77]}..."
        untranslated = isinstance(error, Untranslatable)
        if untranslated:
            problem = self._here(f"Cannot run `{shown}`", str(error))
        else:
            mend = "Check its arguments. If only your own build has it, give ec8post recorder files instead"
            problem = self._here(f"openseespy does not take `{shown}`", mend)
        remark = f"{Problem(problem.message, problem.file, problem.row)} The script went on without it."
        if name in CHANGES_THE_FRAME:
            self._remarks.alerts.append(remark := Doubt.SOURCE.alert(remark))
        else:
            self._remarks.warnings.append(remark)
        self._refused = Failure(problem, untranslated=untranslated), remark
        return problem.message

    def _here(self, message: str, mend: str = "") -> Problem:
        file, line = self._tcl.splitlist(self._tcl.eval("::ec8post::place")) or ("", "")
        return self._problem(message, file, line, mend)

    def _problem(self, message: str, file: str = "", line: str = "", mend: str = "") -> Problem:
        path, folder = Path(file or self._script).resolve(), self._script.parent.resolve()
        name = path.relative_to(folder) if path.is_relative_to(folder) else path
        return Problem(message, name.as_posix(), int(line) if line else None, mend=mend)

    def _may_analyse(self, line: int) -> bool:
        """Whether, from this line on, the main file changes the frame or calls something that might."""
        lines = self._script.read_text(errors="replace").splitlines()[line - 1 :]
        code = "\n".join(text for text in lines if not text.lstrip().startswith("#"))
        commands = set(re.findall(r"(?:^|[;\[{])\s*(\w+)", code, flags=re.MULTILINE))
        return bool(commands & {*CHANGES_THE_FRAME, "eval", *self._tcl.splitlist(self._tcl.eval("info procs"))})


def _find(name: str) -> str:
    """A file that a script from Windows names with backslashes, or in another case."""
    if Path(name).exists():
        return name
    path = Path()
    for part in Path(name.replace("\\", "/")).parts:
        alike = [entry for entry in path.glob("*") if entry.name.lower() == part.lower()]
        path = alike[0] if len(alike) == 1 else path / part
    return path.as_posix() if path.exists() else name
