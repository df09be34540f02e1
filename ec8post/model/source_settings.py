"""Settings that only the OpenSees adapter reads."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from ec8post.clauses.spectrum import GROUND, IMPORTANCE, Ground

SCRIPT_SUFFIXES = (".py", ".ipynb", ".tcl")
"""Those of the sources that are run, and not read."""


class Spectrum(BaseModel):
    """[spectrum]: the seismic action, for a model that has none."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    a_g: float = Field(gt=0, description="reference peak ground acceleration on rock, in g")
    importance: float = Field(1.0, gt=0, le=3, description="importance factor γ_I, which multiplies a_g")
    ground: Literal["A", "B", "C", "D", "E"] | None = Field(None, description="ground type")
    type: Literal[1, 2] | None = Field(None, description="spectrum type")
    S: float | None = Field(None, gt=0, le=5, description="soil factor, in place of the ground type's")
    TB: float | None = Field(None, gt=0, description="start of the plateau in s, in place of the ground type's")
    TC: float | None = Field(None, gt=0, description="end of the plateau in s, in place of the ground type's")
    TD: float | None = Field(
        None, gt=0, description="start of constant displacement in s, in place of the ground type's"
    )
    beta: float = Field(0.2, ge=0, le=1, description="lower bound of the design spectrum, over a_g")
    method: Literal["modal", "lateral-force"] = Field("modal", description="method of analysis")
    modes: int | None = Field(None, ge=1, description="number of modes; enough for 90 % of the mass if not given")
    damping: float = Field(0.05, gt=0, lt=1, description="damping ratio, for the correlation of modes only")
    eccentricity: float = Field(0.05, ge=0, le=0.5, description="accidental eccentricity, over the floor's width")
    torsion_factor: float | None = Field(
        None, ge=1, le=3, description="factor δ for accidental torsion, in place of storey torques, 4.3.3.2.4"
    )

    @field_validator("a_g")
    @classmethod
    def _in_g(cls, a_g: float) -> float:
        if a_g > 1:
            raise ValueError(f"a_g is a fraction of g. For {a_g:g} m/s², give {a_g / 9.81:.3f}")
        return a_g

    @field_validator("importance", mode="before")
    @classmethod
    def _class_or_factor(cls, importance: object) -> object:
        return IMPORTANCE.get(importance.strip().upper(), importance) if isinstance(importance, str) else importance

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if None in (self.ground, self.type) and None in (self.S, self.TB, self.TC, self.TD):
            raise ValueError("The spectrum's shape is not given. Give ground and type, or all of S, TB, TC and TD")
        if not self.shape.TB < self.shape.TC < self.shape.TD:
            raise ValueError("The corner periods are out of order. TB must be below TC, and TC below TD")
        return self

    @property
    def shape(self) -> Ground:
        """The recommended values for the ground type, under any that are given."""
        given = {name: value for name in Ground._fields if (value := getattr(self, name)) is not None}
        if self.ground is None or self.type is None:
            return Ground(**given)
        return GROUND[self.type, self.ground]._replace(**given)


class OpenSeesOptions(BaseModel):
    """[opensees]: how to run a script or read recorder files."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    names: tuple[str, ...] = Field((), description="names for a script's analysis stages, in order")
    timeout: float = Field(600.0, gt=0, le=1e6, description="time allowed for the script, s")
    elements: tuple[str, ...] = Field((), description="the elements of text recorder files, in the recorder's order")
    minus: dict[str, str] = Field(default_factory=dict, description="the frozen case to take from each recorded one")
    stop: Literal["end", "gravity"] = Field(
        "end", description='"gravity" ends a script where its pushover or time history begins'
    )
    masses: Literal["model", "gravity"] = Field(
        "model", description='"gravity" makes the masses for [spectrum] from the gravity load'
    )
    gravity: Literal["loads", "masses"] = Field(
        "loads", description='"masses" takes the weight of the masses, where a script has no gravity load'
    )
    patterns: dict[str, tuple[int, ...]] = Field(
        default_factory=dict, description="cases that ec8post solves, each from a script's load patterns alone"
    )

    @field_validator("patterns", mode="before")
    @classmethod
    def _one_or_several(cls, patterns: object) -> object:
        if not isinstance(patterns, dict):
            return patterns
        cases = {name: tags if isinstance(tags, list | tuple) else [tags] for name, tags in patterns.items()}
        if not all(name.strip() and tags and len(set(map(str, tags))) == len(tags) for name, tags in cases.items()):
            raise ValueError("Give each case a name, and each of its patterns once, as in { G = 1, Q = [2, 3] }")
        return cases
