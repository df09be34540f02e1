"""ec8post.toml, as validated. A field's description is what the report prints beside its value."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from ec8post.model.doubts import Doubt
from ec8post.model.source_settings import OpenSeesOptions, Spectrum
from ec8post.util.text import did_you_mean, quoted

System = Literal["frame", "dual", "walls", "coupled_walls", "torsionally_flexible", "inverted_pendulum"]


class Group(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class PerDirection(Group):
    """A value for global x and y. One number in the file stands for both; a plane frame needs only its own."""

    x: float | None = None
    y: float | None = None


class ProjectDetails(Group):
    name: str = Field(default="", description="project name")
    number: str = Field(default="", description="job number")
    client: str = Field(default="", description="client")
    engineer: str = Field(default="", description="who prepared the calculations")
    checker: str = Field(default="", description="who checks them")
    revision: str = Field(default="", description="revision")
    date: str = Field(default="", description="date of issue")
    logo: str = Field(default="", description="image for the title block, relative to the project file")

    @field_validator("date", mode="before")
    @classmethod
    def _date_as_text(cls, given: object) -> object:
        """TOML reads a date without quotes as a date. An HDF5 file stores it as this same text."""
        return str(given) if isinstance(given, datetime.date) else given


class Design(Group):
    ductility_class: Literal["DCL", "DCM", "DCH"] = Field(description="ductility class")
    q0: PerDirection | None = Field(
        default=None, description="basic behaviour factor, before any reduction for irregularity"
    )
    q: PerDirection | None = Field(default=None, description="behaviour factor of the analysis; q0 if not given")
    T1: PerDirection | None = Field(default=None, description="fundamental period, s")
    TC: float | None = Field(default=None, gt=0, description="corner period of the spectrum, s")
    TD: float | None = Field(default=None, gt=0, le=10, description="last corner period, s; the spectrum's, or else 2")
    theta: PerDirection | None = Field(default=None, description="stated interstorey drift sensitivity")
    wall_shear_fraction: PerDirection | None = Field(
        default=None, description="share of the base shear that walls take"
    )
    second_order_included: bool = Field(default=False, description="the analysis includes P-Δ effects")
    drift_limit: float = Field(default=0.005, gt=0, le=0.02, description="damage limitation: drift over storey height")
    drift_reduction: float = Field(default=0.5, gt=0, le=1, description="damage limitation: reduction factor ν")
    biaxial: Literal["exact", "uniaxial"] = Field(default="exact", description="how columns are checked in bending")
    infilled: bool = Field(default=False, description="the frame has masonry infills")
    system: System | None = Field(default=None, description="structural system; from the walls' share if not given")
    regular_in_elevation: bool = Field(default=True, description="regular in elevation; otherwise q is reduced by 20 %")
    overstrength: PerDirection | None = Field(default=None, description="α_u/α_1; its ceiling of 1.5 if not given")
    secondary_drift_factor: float = Field(
        default=1.15, ge=1, le=2, description="on the seismic forces of secondary members, besides q"
    )
    lapped_share: float = Field(default=100.0, gt=0, le=100, description="share of the bars lapped at one section, %")
    base_level: float | None = Field(default=None, description="level of the base; the lowest support if not given")
    floor_levels: tuple[float, ...] | None = Field(
        default=None, description="floor levels; from the beams if not given"
    )


class PersistentFactors(Group):
    """[materials.persistent]: each is that of [materials] unless it is given."""

    gamma_c: float | None = Field(default=None, ge=1, le=2)
    gamma_s: float | None = Field(default=None, ge=1, le=2)
    alpha_cc: float | None = Field(default=None, ge=0.5, le=1)
    alpha_ct: float | None = Field(default=None, ge=0.5, le=1)
    alpha_cc_shear: float | None = Field(default=None, ge=0.5, le=1)


class Materials(Group):
    concrete: str = Field(description="concrete class")
    steel: str = Field(description="grade of the longitudinal bars")
    hoop_steel: str | None = Field(default=None, description="grade of the hoops; that of the bars if not given")
    gamma_c: float = Field(default=1.5, ge=1, le=2, description="partial factor for concrete")
    gamma_s: float = Field(default=1.15, ge=1, le=2, description="partial factor for steel")
    alpha_cc: float = Field(default=1.0, ge=0.5, le=1, description="long-term factor on the compressive strength")
    alpha_ct: float = Field(default=1.0, ge=0.5, le=1, description="long-term factor on the tensile strength")
    alpha_cc_shear: float | None = Field(
        default=None, ge=0.5, le=1, description="α_cc for struts in shear; alpha_cc if not given"
    )
    aggregate: float = Field(default=20.0, ge=4, le=63, description="largest aggregate, mm")
    creep: float = Field(default=2.0, ge=0, le=6, description="effective creep ratio, for slender columns")
    persistent: PersistentFactors | None = Field(default=None, description="factors of the persistent situation")


class ModelSettings(Group):
    source: tuple[str, ...] = Field(default=(".",), description="where the analysis was read from")
    length_unit: str | None = Field(default=None, description="length unit of the analysis")
    force_unit: str | None = Field(default=None, description="force unit of the analysis")
    axial: Literal["compression-positive", "tension-positive"] = Field(
        default="compression-positive", description="sign of N"
    )
    up: Literal["y", "z"] | None = Field(default=None, description="vertical axis of an OpenSees or STKO model")
    encoding: str | None = Field(default=None, description="code page of tables that are not Unicode")
    spacing_unit: Literal["mm", "cm", "m"] | None = Field(
        default=None, description="unit of hoop spacings that name none"
    )
    columns: dict[str, Any] = Field(default_factory=dict, description="other programs' headers and signs")


class Loads(Group):
    gravity: dict[str, float] = Field(description="gravity load in the seismic situation, G + ψ2 Q")
    x: tuple[str, ...] = Field(default=(), description="design seismic action along x")
    y: tuple[str, ...] = Field(default=(), description="design seismic action along y")
    spectral: bool = Field(default=False, description="x and y have no signs")
    combinations: tuple[str, ...] = Field(default=(), description="ready-made combinations, gravity included")
    persistent: tuple[dict[str, float], ...] = Field(default=(), description="combinations of the persistent situation")


class Readings(Group):
    """[rules]: points on which published sources differ."""

    critical_length_divisor: Literal[5, 6] = Field(
        default=6, description="a column's critical length is at least l_cl over this"
    )
    alpha_n: Literal["bars", "legs"] = Field(
        default="bars", description="α_n from the engaged bars, or from the hoop legs"
    )
    axial_shear_term: bool = Field(default=False, description="a column's V_Rd,s gains N (h − x)/l_cl")
    dcl_column_spacing: Literal["ends", "all"] = Field(
        default="ends", description="where the closer DCL hoop spacing holds"
    )
    dch_core: Literal["inside", "centreline"] = Field(
        default="inside", description="the core, for the DCH spacing limit"
    )
    lever_arm: Literal["0.9d", "bars"] = Field(default="0.9d", description="lever arm z in shear")
    low_q_waiver: Literal["base", "all"] = Field(default="base", description="critical regions that q ≤ 2 may waive")
    dcm_confinement: Literal["base", "all"] = Field(default="base", description="DCM column ends that need confinement")
    inclined_bar_factor: Literal[1, 2] = Field(default=1, description="divides the area of inclined bars required")
    wall_tension_shift: float = Field(default=1.0, ge=0.5, le=1, description="a wall's tension shift a_l over z cot θ")
    beam_geometry: Literal["DCH", "all"] = Field(
        default="DCH", description="classes that the limits on a beam's proportions bind"
    )


class National(Group):
    """[national]: nationally determined values of EN 1992-1-1, by default the recommended ones."""

    cot_theta_min: float = Field(default=1.0, ge=0.4, le=3, description="steepest strut, EC2 6.2.3(2)")
    cot_theta_max: float = Field(default=2.5, ge=1, le=3, description="flattest strut, EC2 6.2.3(2)")
    strut_factor: float = Field(default=0.6, gt=0, le=1, description="ν = this × (1 − f_ck/250), EC2 6.2.2(6)")
    beam_rho_min_factor: float = Field(default=0.26, gt=0, le=1, description="ρ_min over f_ctm/f_yk, EC2 9.2.1.1(1)")
    beam_rho_min: float = Field(
        default=0.0013, gt=0, le=0.01, description="lower bound of a beam's ρ_min, EC2 9.2.1.1(1)"
    )
    beam_steel_max: float = Field(
        default=0.04, gt=0, le=0.1, description="steel on one face over b_w h, EC2 9.2.1.1(3)"
    )
    beam_bottom_support: float = Field(
        default=0.25, gt=0, le=1, description="span steel kept at a support, EC2 9.2.1.4(1)"
    )
    beam_rho_w_factor: float = Field(default=0.08, gt=0, le=0.5, description="ρ_w,min over √f_ck/f_yk, EC2 9.2.2(5)")
    beam_hoop_spacing: float = Field(default=0.75, gt=0, le=1, description="hoop spacing over d, EC2 9.2.2(6)")
    beam_leg_spacing: float = Field(default=0.75, gt=0, le=1.5, description="spacing of legs over d, EC2 9.2.2(8)")
    beam_leg_spacing_max: float = Field(
        default=600.0, gt=0, le=1000, description="greatest spacing of legs in mm, EC2 9.2.2(8)"
    )
    column_bar_min: float = Field(default=8.0, gt=0, le=40, description="smallest column bar in mm, EC2 9.5.2(1)")
    column_rho_min_axial: float = Field(default=0.1, gt=0, le=1, description="A_s,min f_yd over N_Ed, EC2 9.5.2(2)")
    column_rho_min: float = Field(
        default=0.002, gt=0, le=0.04, description="lower bound of a column's ρ_min, EC2 9.5.2(2)"
    )
    column_rho_max: float = Field(default=0.04, gt=0, le=0.1, description="greatest ρ of a column, EC2 9.5.2(3)")
    column_spacing_bars: float = Field(
        default=20.0, gt=0, le=30, description="hoop spacing in bar diameters, EC2 9.5.3(3)"
    )
    column_spacing_max: float = Field(
        default=400.0, gt=0, le=600, description="greatest hoop spacing in mm, EC2 9.5.3(3)"
    )


class Detailing(Group):
    """[detailing]: what `ec8post design` may choose from, in mm. No check reads it."""

    bars: tuple[Annotated[float, Field(ge=6, le=50)], ...] = Field(
        default=(12, 14, 16, 18, 20, 22, 25, 28, 32), max_length=20
    )
    hoops: tuple[Annotated[float, Field(ge=5, le=25)], ...] = Field(default=(8, 10, 12), max_length=10)
    spacings: tuple[Annotated[float, Field(ge=45, le=600)], ...] = Field(
        default=(50, 75, 100, 125, 150, 175, 200, 225, 250, 275, 300), max_length=60
    )
    cover: float = Field(default=30.0, ge=10, le=150)
    max_layers: int = Field(default=2, ge=1, le=4)
    max_sections: int = Field(default=40, ge=1, le=1000)

    @field_validator("bars", "hoops", "spacings")
    @classmethod
    def _offers_something(cls, sizes: tuple[float, ...]) -> tuple[float, ...]:
        if not sizes:
            raise ValueError("List at least one, in mm")
        return sizes


class Settings(Group):
    format: Literal[1] = 1
    project: ProjectDetails = ProjectDetails()
    design: Design
    materials: Materials
    model: ModelSettings = ModelSettings()
    loads: Loads
    rules: Readings = Readings()
    national: National = National()
    detailing: Detailing = Detailing()
    spectrum: Spectrum | None = None
    opensees: OpenSeesOptions | None = None
    accept: dict[str, str] = Field(default_factory=dict)
    """For each doubt about the analysis that the engineer accepts, the reason."""

    @field_validator("accept")
    @classmethod
    def _names_doubts(cls, accept: dict[str, str]) -> dict[str, str]:
        reasons = {name.removeprefix("analysis."): reason.strip() for name, reason in accept.items()}
        for name, reason in reasons.items():
            if name not in tuple(Doubt):
                known = did_you_mean(name, [doubt.value for doubt in Doubt], f"The doubts are {', '.join(Doubt)}")
                raise ValueError(f"No doubt is called {quoted(name)}. {known}")
            if not reason:
                raise ValueError(f"No reason is given for {name}. Write one: the report prints it")
        return reasons
