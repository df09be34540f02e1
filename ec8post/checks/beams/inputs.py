"""Beams as rows: sizes, steel, flange and bending resistance at i, mid and j."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ec8post.actions.demands import BeamDemands
from ec8post.actions.shears import ZoneShears
from ec8post.actions.situations import Situation
from ec8post.checks.beams import rules
from ec8post.checks.beams.hinging import critical_places
from ec8post.checks.members import end_zones, given, member_rows, place_row, with_ductility_demand, with_strengths
from ec8post.checks.pairs import Pairs
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import compute
from ec8post.clauses import thresholds
from ec8post.clauses.flexure import stress_block
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.model.axes import unit
from ec8post.model.kinds import MEMBER_KINDS, Kind, Place
from ec8post.model.schedule import Bars, BeamSection, bar_area
from ec8post.sections import ConcreteLaw, Sections, SectionSet, Ultimate
from ec8post.sections.layouts import bar_depths, beam_hoops, centroid_depth
from ec8post.util.arrays import Floats, Ints

LOCATIONS = MEMBER_KINDS[Kind.BEAM].locations
SENSES = ("hogging", "sagging")
BENDING_ANGLES = np.array([-np.pi / 2, np.pi / 2])
REVERSED_SIGNS = "The moments contradict the shears. Give My as positive when sagging, and Vz as dMy/dx."


@dataclass(frozen=True)
class Beams:
    """The beams' pairs in one design situation."""

    pairs: Pairs[BeamSection]
    situation: Situation
    demands: BeamDemands
    whole: Rows
    """One for each pair."""
    places: Rows
    """Three for each pair. Those that are `critical` can yield."""
    shears: ZoneShears
    """Over the pairs."""
    layers: Floats
    sections: SectionSet
    section_index: Ints
    """(pairs, 3): each place's section in `sections`, with its flange and slab steel."""
    ultimate: Ultimate
    """Flat, over places and then SENSES."""
    scheduled: "Beams | None" = None
    """Where these pairs are candidates': the beams around them."""

    @property
    def M_Rb(self) -> Floats:
        """(pairs, 3, 2): hogging, then sagging."""
        return self.ultimate.M_Rd.reshape(-1, 3, 2)

    @cached_property
    def all_M_Rb(self) -> Floats:
        """Of every pair that the overlay finds, as is `all_places`."""
        return np.concatenate([self.M_Rb, self.scheduled.M_Rb]) if self.scheduled else self.M_Rb

    @cached_property
    def all_places(self) -> Rows:
        return self.places.followed_by(self.scheduled.places if self.scheduled else None)


def beam_inputs(
    frame: Frame, situation: Situation, demands: BeamDemands, pairs: Pairs[BeamSection], scheduled: Beams | None = None
) -> Beams:
    schedule, national = pairs.sections, frame.model.settings.national
    contradicted = frame.members.of_piece[frame.model.pieces["shear_reversed"].to_numpy(dtype=bool)]
    whole = member_rows(frame, situation, pairs, _describe).tag({Tag.CIRCULAR: False, Tag.PROTECTED: False})
    whole = with_ductility_demand(frame, whole, unit(frame.members.axes[pairs.member, 0, :2])).add(
        signs_contradict=np.isin(pairs.member, contradicted),
        k_rho=national.beam_rho_min_factor,
        rho_0=national.beam_rho_min,
        k_max=national.beam_steel_max,
        beta_2=national.beam_bottom_support,
        k_w=national.beam_rho_w_factor,
        k_s=national.beam_hoop_spacing,
        k_t=national.beam_leg_spacing,
        s_t_0=national.beam_leg_spacing_max,
        k_inc=frame.model.settings.rules.inclined_bar_factor,
    )
    places = whole.each("place", range(3))
    records = [_describe_place(section, place) for section in schedule for place in Place]
    of_sections = Rows.of_records(records).take(place_row(places.section, places.place))
    places = _with_flange(frame, places.add({name: of_sections[name] for name in records[0]}))

    layers = _layers(schedule)
    sections, index, ultimate = _resistances(places, layers)
    shears = demands.shear.in_zones(whole.rank, end_zones(whole, demands.l_cr))
    beams = Beams(pairs, situation, demands, whole, places, shears, layers, sections, index, ultimate, scheduled)
    return replace(beams, places=places.add(critical=critical_places(frame, demands, pairs, beams.all_M_Rb)))


def beams_in(situation: Situation, demands: BeamDemands, beams: Beams) -> Beams:
    """The same pairs in another situation, whose rules read no other member."""
    whole, places = (with_strengths(rows, situation) for rows in (beams.whole, beams.places))
    shears = demands.shear.in_zones(whole.rank, end_zones(whole, demands.l_cr))
    resistances = _resistances(places, beams.layers)
    return Beams(beams.pairs, situation, demands, whole, places, shears, beams.layers, *resistances)


def _describe(section: BeamSection) -> dict[str, Any]:
    law = ConcreteLaw.of(section.concrete.f_ck, 1.0)
    alpha_R, k_a = stress_block(law.eps_c2, law.eps_cu2, law.n)
    return {
        "b_w": section.b,
        "A_c": section.b * section.h,
        "l_w": given(section.end_length),
        "s_lap": given(section.lap_spacing),
        Tag.SLAB: section.slab_h > 0 and section.slab_sides > 0,
        "h_f": section.slab_h,
        "a_s_slab": section.slab_steel,
        "n_sides": section.slab_sides,
        "s_1": given(section.first_hoop),
        "anchorage": section.anchorage or "",
        "A_s_inc": section.inclined.area if section.inclined else 0.0,
        "alpha_inc": section.inclined_angle,
        "epsilon_c2": law.eps_c2,
        "epsilon_cu2": law.eps_cu2,
        "n_c": law.n,
        "alpha_R": alpha_R,
        "k_a": k_a,
    }


def _describe_place(section: BeamSection, place: int) -> dict[str, Any]:
    top, bottom, hoops = section.top[place], section.bottom[place], beam_hoops(section, place)
    to_top, to_bottom = (centroid_depth(bars, section.cover + hoops.diameter) for bars in (top, bottom))
    diameters = top.diameters + bottom.diameters
    return {
        "location": LOCATIONS[place],
        "end": place != Place.MID,
        "A_s_top": top.area,
        "A_s_bot": bottom.area,
        "d_top": section.h - to_top,
        "d_bot": section.h - to_bottom,
        "d": section.h - max(to_top, to_bottom),
        "d_2": min(to_top, to_bottom),
        "d_bL_min": min(diameters, default=0.0),
        "d_bL_max": max(diameters, default=0.0),
        "n_14_top": sum(diameter >= thresholds.CONTINUOUS_BAR - 1e-9 for diameter in top.diameters),
        "n_14_bot": sum(diameter >= thresholds.CONTINUOUS_BAR - 1e-9 for diameter in bottom.diameters),
        "d_bw": hoops.diameter,
        "s": hoops.spacing,
        "n_w": hoops.legs,
    }


def _with_flange(frame: Frame, places: Rows) -> Rows:
    """Adds each end's joint, and the flange that follows from it."""
    arms = frame.arms
    arm = np.zeros((len(frame.beams), 3), dtype=np.intp)
    ends = np.flatnonzero(arms.location != Place.MID)
    arm[frame.rank[arms.beam[ends]], arms.location[ends]] = ends
    arm = arm[places.rank[places.place == Place.MID]]

    def at_arms() -> Rows:
        own = arm.ravel()
        column = frame.joints.column[arms.node[own]]
        at_column = (column != NONE) & frame.members.kind.among(Kind.COLUMN)[column]
        return places.add(
            arm=own,
            node=arms.node[own],
            at_column=at_column & places["end"],
            at_wall=((column != NONE) | (frame.ends.held | frame.joints.has_wall)[arms.node[own]])
            & ~at_column
            & places["end"],
            interior=arms.interior[own],
            h_c=np.where(at_column, arms.h_c[own], np.nan),
            b_c=np.where(at_column, arms.b_c[own], places["b_w"]),
            n_strips=(column != NONE) * (arms.interior[own].astype(int) + arms.transverse[own]),
        )

    b_eff_i, _, b_eff_j = compute(rules.FLANGE, at_arms())[0].reshape(-1, 3).T
    arm[:, Place.MID] = np.where(b_eff_i <= b_eff_j, arm[:, Place.START], arm[:, Place.END])
    rows = at_arms()
    b_eff, A_s_slab = compute(rules.FLANGE, rows)
    return rows.add(b_eff=b_eff, A_s_slab=A_s_slab)


def _layers(schedule: list[BeamSection]) -> Floats:
    """The depth below the top and the area of the beams' own bars: (2, layers, 3 for each section)."""
    records = [
        _place_layers(one.top[place], one.bottom[place], one.cover + beam_hoops(one, place).diameter, one.h)
        for one in schedule
        for place in Place
    ]
    most = max(map(len, records))
    return np.reshape([own + ((0.0, 0.0),) * (most - len(own)) for own in records], (len(records), most, 2)).T


@lru_cache(maxsize=4096)
def _place_layers(top: Bars, bottom: Bars, inset: float, h: float) -> tuple[tuple[float, float], ...]:
    layers: dict[float, float] = {}
    for depth, diameter in bar_depths(top, inset) + [(h - depth, d) for depth, d in bar_depths(bottom, inset)]:
        layers[depth] = layers.get(depth, 0.0) + bar_area(diameter)
    return tuple(layers.items())


def _resistances(places: Rows, layers: Floats) -> tuple[SectionSet, Ints, Ultimate]:
    """The distinct cross-sections, each place's position among them, and its ultimate state in both senses."""
    width = np.unique(np.round(places["b_eff"], 6), return_inverse=True)[1]
    keys = place_row(places.section, places.place) * len(places) + width
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    own = places.take(first)
    slab = np.stack([own["h_f"] / 2, own["A_s_slab"]])
    depth, A_s = np.concatenate([layers[..., place_row(own.section, own.place)], slab[:, None]], axis=1)
    sides = np.array([own[name] for name in ("b_eff", "h_f", "b_w", "h")], dtype=float)
    law = np.array([own[name] for name in ("f_cd", "epsilon_c2", "epsilon_cu2", "n_c")])
    sections = SectionSet(Sections.of_tees(sides, depth, A_s, law, own["f_yd"]))
    solved = sections.ultimate(np.arange(len(first))[:, None], 0.0, BENDING_ANGLES)
    ultimate = Ultimate(**{name: found[index].ravel() for name, found in vars(solved).items()})
    return sections, index.reshape(-1, 3), ultimate
