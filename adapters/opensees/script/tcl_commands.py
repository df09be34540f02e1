"""OpenSees's Tcl commands, put into the forms that openseespy takes. Those that are not named here are the same."""

import re
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from ..live.queries import OpenSees
from ..model.cases import Findings
from ..model.scale import Scale
from ..spectrum.solver import penalty
from .patterns import CONSTANT_PART, Call
from .tcl_words import Argument, Untranslatable, arguments, leading_numbers, split, take_option, without_comment

OUTPUT_ONLY = (
    *("vrp", "vup", "vpn", "prp", "viewWindow", "plane", "port", "projection", "fill", "display", "video", "playback"),
    *("print", "printModel", "printGID", "logFile"),
)
"""Commands that draw or print, and change nothing in the model."""
FIBRE_SECTIONS = ("Fiber", "fiberSec", "FiberThermal", "fiberSecThermal", "NDFiber", "FiberAsym", "NDFiberWarping")
INTEGRATED = {
    **dict.fromkeys(("forceBeamColumn", "elasticForceBeamColumn", "forceBeamColumnCBDI"), "Lobatto"),
    **dict.fromkeys(("forceBeamColumnCSBDI", "mixedBeamColumn"), "Lobatto"),
    **dict.fromkeys(("dispBeamColumn", "dispBeamColumnNL", "timoshenkoBeamColumn"), "Legendre"),
}
"""Elements that take a beamIntegration in openseespy, and the rule that each has by default in Tcl."""
RENAMED = {
    "element": {
        "nonlinearBeamColumn": "forceBeamColumn",
        "elasticBeam": "elasticBeamColumn",
        "modElasticBeam2d": "ModElasticBeam2d",
    },
    "geomTransf": {"LinearWithPDelta": "PDelta"},
    "numberer": {"ParallelRCM": "RCM", "ParallelPlain": "Plain"},
    "rigidLink": {"-beam": "beam", "-bar": "bar"},
    "groundMotion": {"Series": "Plain"},
}
SOUND_SYSTEMS = ("BandGeneral", "BandSPD", "ProfileSPD", "FullGeneral", "UmfPack", "Diagonal")
"""openseespy lacks some other solvers, and crashes on some. They all solve the same equations."""
RIGID_TORSION = 1e13
"""N m²: some 100,000 times the GJ of a beam."""
FIRST_OWN_TAG = 1_900_000_000


class Translator:
    def __init__(self, ops: OpenSees, scale: Scale, remarks: Findings) -> None:
        self._ops, self._scale, self._remarks = ops, scale, remarks
        self._tags = count(FIRST_OWN_TAG)
        self._ndm = 0
        self._in_pattern: int | None = None
        self._constant: list[list[Argument]] = []
        self._pattern_closed = False
        self._untwisted: dict[Argument, list[Call]] = {}
        """The commands of each 3D fibre section that states no torsion."""
        self._fibres: list[Call] = []
        self._by_values: dict[str, Callable[[list[Argument]], Any]] = {
            "model": self._model,
            "element": self._element,
            "section": self._section,
            "load": self._load,
            "system": self._system,
            "constraints": self._constraints,
            "recorder": self._recorder,
            "eigen": lambda values: ops.eigen(*(v for v in values if v not in ("frequency", "generalized"))),
            "loadConst": lambda values: ops.loadConst(*(values if "-time" in values else ())),
            "imposedSupportMotion": lambda values: ops.imposedMotion(*values),
        }

    def names(self) -> list[str]:
        own = (name for name, value in vars(self._ops).items() if callable(value) and not isinstance(value, type))
        return sorted({*(name for name in own if not name.startswith("_")), *OUTPUT_ONLY, *self._by_values})

    def has_body(self, name: str, words: Sequence[str]) -> bool:
        """Whether the last word is a script: the fibres of a section, or the loads of a pattern."""
        if len(words) < 3 or re.fullmatch(r"[-+0-9.]\S*", words[-1]):
            return False
        if name == "pattern":
            return words[0].startswith("Multi") or (words[0] == "Plain" and len(words) > 3)
        return name == "section" and words[0] in FIBRE_SECTIONS

    def run(self, name: str, words: Sequence[str], *, body: bool = False) -> Any:
        if name in OUTPUT_ONLY:
            return self._skip(name)
        words = without_comment(words)
        if name == "pattern":
            return self._pattern(words, body=body)
        if name == "groundMotion":
            words = self._with_series(words)
        values = arguments(words)
        if name in RENAMED:
            values[:2] = [RENAMED[name].get(str(value), value) for value in values[:2]]
        if name in self._by_values:
            return self._by_values[name](values)
        if not callable(command := getattr(self._ops, name, None)):
            raise Untranslatable("It is no command of Tcl or openseespy, and no proc. Is a source line missing?")
        if name in ("fix", "mass", "fixX", "fixY", "fixZ") and values:
            values = self._per_freedom(values, of_node=name in ("fix", "mass"))
        elif name in ("patch", "layer", "fiber"):
            self._fibres.append((name, tuple(values)))
        elif name in ("eleLoad", "sp"):
            self._need_open_pattern()
        elif name == "wipe":
            self._untwisted.clear()
        return command(*values)

    def end_body(self) -> None:
        """openseespy has no `load -const`, so such loads get a pattern of their own with a Constant series."""
        if self._constant and self._in_pattern is not None:
            self._ops.pattern("Plain", self._in_pattern + CONSTANT_PART, self._series("Constant"))
            for values in self._constant:
                self._ops.load(*values)
            self._pattern_closed = True
        self._in_pattern, self._constant = None, []

    def _skip(self, what: str) -> None:
        start = "Tcl commands that only draw or print were passed over: "
        notes = self._remarks.notes
        earlier = next((note for note in notes if note.startswith(start)), None)
        names = {*(earlier[len(start) : -1].split(", ") if earlier else ()), what}
        notes[:] = [*(note for note in notes if note != earlier), f"{start}{', '.join(sorted(names))}."]

    def _warn(self, text: str) -> None:
        if text not in self._remarks.warnings:
            self._remarks.warnings.append(text)

    def _model(self, values: list[Argument]) -> None:
        ndm, ndf = take_option(values, "-ndm"), take_option(values, "-ndf")
        if ndm is None and len(values) > 1:  # model basic 2 3
            ndm, ndf = (*values[1:3], None)[:2]
        if ndm not in (1, 2, 3):
            raise Untranslatable("Write it as: model basic -ndm 2 -ndf 3")
        self._ndm = int(ndm)
        self._ops.model("basic", "-ndm", ndm, "-ndf", ndf or self._ndm * (self._ndm + 1) // 2)

    def _per_freedom(self, values: list[Argument], *, of_node: bool) -> list[Argument]:
        """Tcl reads one value for each freedom and ignores the rest, where openseespy would take them all."""
        numbers = leading_numbers(values[1:])
        freedoms = self._ops.getNDF(*values[:1] if of_node else ())[0]
        return [values[0], *numbers[:freedoms], *values[1 + len(numbers) :]]

    def _system(self, values: list[Argument]) -> None:
        if values[0] not in SOUND_SYSTEMS:
            self._remarks.notes.append(f"The script's solver {values[0]} was replaced by UmfPack.")
        self._ops.system(*(values if values[0] in SOUND_SYSTEMS else ["UmfPack"]))

    def _constraints(self, values: list[Argument]) -> None:
        """openseespy's Lagrange handler ends the process on a rigid diaphragm. The others enforce the same ties."""
        ops = self._ops
        retained = {node: set(ops.getRetainedNodes(node)) for node in ops.getConstrainedNodes()}
        if values[0] == "Lagrange":
            chained = any(len(masters) > 1 or masters & retained.keys() for masters in retained.values())
            values = ["Penalty", penalty(self._scale), penalty(self._scale)] if chained else ["Transformation"]
            self._remarks.notes.append(f"The script's constraints Lagrange were replaced by {values[0]}.")
        ops.constraints(*values)

    def _recorder(self, values: list[Argument]) -> Any:
        if values[0] in ("display", "plot"):
            return self._skip(f"recorder {values[0]}")
        try:
            return self._ops.recorder(*values)
        except self._ops.OpenSeesError:
            return self._skip(f"a recorder {values[0]} that openseespy refuses")

    def _element(self, values: list[Argument]) -> None:
        kind, head, rest = str(values[0]), values[:4], values[4:]
        numbers = leading_numbers(rest)
        if kind not in INTEGRATED or len(numbers) == 2:
            self._ops.element(*values)
            return
        rule = take_option(rest, "-integration") or INTEGRATED[kind]
        if len(numbers) >= 3:  # points, section, transformation
            points, section, transformation, *options = rest
            details = [section, points]
            if options and options[0] in ("Lobatto", "Legendre", "Radau", "NewtonCotes", "Trapezoidal"):
                rule, *options = options
        elif rest[1] == "-sections":  # points, -sections, a section for each, transformation
            *sections, transformation = leading_numbers(rest[2:])
            details, options = [rest[0], *sections], rest[3 + len(sections) :]
        else:  # transformation, the name of a rule, its own arguments
            transformation, rule, *following = rest
            details = leading_numbers(following)
            options = following[len(details) :]
        self._ops.beamIntegration(rule, tag := next(self._tags), *details)
        self._ops.element(*head, transformation, tag, *options)

    def _section(self, values: list[Argument]) -> None:
        kind, tag, *options = values
        self._fibres = []
        if kind in ("Fiber", "fiberSec") and self._ndm == 3 and not {"-GJ", "-torsion"} & set(options):
            self._untwisted[tag] = self._fibres
            options += ["-GJ", RIGID_TORSION / (self._scale.newtons * self._scale.metres**2)]
            self._warn(
                "The script has 3D fibre sections without -GJ, as older versions of OpenSees allowed. They are rigid "
                "in torsion, unless an Aggregator gives them a material for T."
            )
        elif kind == "Aggregator" and "T" in options and options[-1] in self._untwisted:
            # A second response in torsion would act beside the rigid one, so the fibres take the material instead.
            place = options.index("T") - 1
            torsion, others = options[place], [*options[:place], *options[place + 2 : -2]]
            inner = next(self._tags) if others else tag
            self._ops.section("Fiber", inner, "-torsion", torsion)
            for command, given in self._untwisted[options[-1]]:
                getattr(self._ops, command)(*given)
            if not others:
                return
            options = [*others, "-section", inner]
        self._ops.section(kind, tag, *options)

    def _series(self, word: str) -> Argument:
        """The tag of a time series, which is made first if it is written in place."""
        kind, *values = arguments(split(word))
        if not isinstance(kind, str):
            return kind
        self._ops.timeSeries(kind.removesuffix("Series") or "Path", tag := next(self._tags), *values)
        return tag

    def _with_series(self, words: Sequence[str]) -> list[str]:
        flags = ("-accel", "-vel", "-disp")
        return [str(self._series(word)) if words[k - 1] in flags else word for k, word in enumerate(words)]

    def _pattern(self, words: Sequence[str], *, body: bool) -> None:
        kind, tag = words[0], arguments(words[1:2])[0]
        self._in_pattern, self._pattern_closed = int(tag) if body else None, False
        if kind == "Plain":
            options = ["-fact" if word == "-factor" else word for word in words[3:]]
            self._ops.pattern(kind, tag, self._series(words[2]), *arguments(options))
        elif kind != "UniformExcitation":
            self._ops.pattern(*arguments(words))
        else:
            try:
                self._ops.pattern(*arguments(self._with_series(words)))
            except self._ops.OpenSeesError:
                self._warn(f"The ground motion of pattern {tag} cannot be read, and was left out. Is its file missing?")

    def _need_open_pattern(self) -> None:
        if self._pattern_closed:
            raise Untranslatable("After a pattern that has load -const, write each load inside the braces of a pattern")

    def _load(self, values: list[Argument]) -> None:
        self._need_open_pattern()
        given = self._per_freedom(values, of_node=True)
        node, *loads = leading_numbers(given)
        flags = given[1 + len(loads) :]
        if len(loads) != self._ops.getNDF(node)[0]:
            raise Untranslatable(f"Give a number for each of the {self._ops.getNDF(node)[0]} freedoms of the node")
        if take_option(flags, "-pattern") not in (None, self._in_pattern) or (flags and self._in_pattern is None):
            raise Untranslatable("Write it inside the braces of its pattern")
        if "-const" in flags:
            self._constant.append([node, *loads])
        else:
            self._ops.load(node, *loads)
