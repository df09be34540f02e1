"""What the page of a beam, a column, a wall or a brace shows."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks.beams.inputs import BENDING_ANGLES, LOCATIONS, SENSES, Beams
from ec8post.checks.columns.inputs import Columns
from ec8post.checks.verification import Verification
from ec8post.checks.walls.inputs import Walls
from ec8post.clauses.tags import Tag
from ec8post.graph.frame import Frame
from ec8post.graph.plane_frames import plane_names
from ec8post.model.axes import ALIGNED
from ec8post.model.kinds import MEMBER_KINDS
from ec8post.model.schedule import AnySection, ColumnSection, WallSection
from ec8post.report.drawings.beam_elevation import beam_elevation
from ec8post.report.drawings.beams import BeamDiagrams
from ec8post.report.drawings.column_states import ColumnStates, states_per_situation
from ec8post.report.drawings.columns import column_elevation
from ec8post.report.drawings.interaction import InteractionCharts
from ec8post.report.drawings.sections import BeamSections, column_section, wall_section
from ec8post.report.drawings.strain_planes import (
    StrainState,
    column_backdrop,
    compression_zone,
    forces_table,
    wall_backdrop,
)
from ec8post.report.drawings.walls import WallElevations
from ec8post.report.html.member_lengths import MemberLength
from ec8post.report.html.site import JOINT, MEMBER, Site
from ec8post.report.text.notation import place_text
from ec8post.report.text.numbers import number_text


class Meeting(NamedTuple):
    """A node of a member, and the others that meet it there, as HTML."""

    label: str
    node: str
    members: str


class Surroundings:
    """Where each member stands."""

    def __init__(self, frame: Frame, site: Site) -> None:
        self._frame, self._site = frame, site
        members = frame.members
        self.at_node: dict[int, dict[int, None]] = {}
        self._nodes_of: dict[int, dict[int, None]] = {}
        kinds = members.kind.tolist()
        of_piece, nodes = members.of_piece.tolist(), frame.pieces.nodes.tolist()
        for piece in members.pieces_in_order.tolist():
            if kinds[member := of_piece[piece]] in MEMBER_KINDS:
                for node in nodes[piece]:
                    self.at_node.setdefault(node, {})[member] = None
                    self._nodes_of.setdefault(member, {})[node] = None
        self._links = [f"{kind}&nbsp;{site.link(MEMBER, member, site.up)}" for member, kind in enumerate(kinds)]
        self._metres = np.rint(frame.xyz) / 1000 + 0.0
        self._frames: dict[int, list[str]] = {}
        for plane_frame in frame.plane_frames:
            for member in plane_frame.members.tolist():
                self._frames.setdefault(member, []).append(plane_frame.name)

    def frames_of(self, member: int) -> list[str]:
        return self._frames.get(member, [])

    def frame_links(self, names: list[str]) -> Markup:
        site = self._site
        return Markup(", ".join(f'<a href="{site.up}{site.index(f"frame-{name}")}">{name}</a>' for name in names))

    def links(self, members: Iterable[int]) -> str:
        return ", ".join(map(self._links.__getitem__, members))

    def position(self, node: int) -> str:
        return "({:.9g}, {:.9g}, {:.9g}) m".format(*self._metres[node].tolist()).replace("-", "−")

    def describe(self, member: int) -> dict[str, Any]:
        frame, members = self._frame, self._frame.members
        kind, primary = members.kind.of(member), frame.primary[member]
        role = (
            f"primary, {frame.model.settings.design.ductility_class}"
            if primary
            else "secondary, checked as DCL under the elastic seismic forces"
        )
        return {
            "kind": kind,
            "name": members.id[member],
            "section": members.section[member],
            "role": role if frame.checked[member] else "",
            "is_checked": frame.checked[member],
            "storey": frame.storey.item(member),
            "frames": self.frame_links(self.frames_of(member)),
            "length": members.length.item(member),
            "l_cl": frame.faces.l_cl.item(member),
            "pieces": frame.piece_ids[member],
            "meetings": list(self._meetings(member)),
        }

    def _meetings(self, member: int) -> Iterator[Meeting]:
        frame, site = self._frame, self._site
        start, end = frame.members.nodes[member].tolist()
        first, last = MEMBER_KINDS[frame.members.kind.of(member)].end_labels
        between = [node for node in self._nodes_of[member] if node not in (start, end) and len(self.at_node[node]) > 1]
        for label, node in ((first, start), *(("Between", node) for node in between), (last, end)):
            noun = "support" if frame.support[node] else "joint" if site.is_joint[node] else "node"
            named = f"{noun} {site.link(JOINT, node, site.up)} <small>{self.position(node)}</small>"
            yield Meeting(label, named, self.links([other for other in self.at_node[node] if other != member]))


def _materials(section: AnySection) -> str:
    hoops = f", hoops {section.hoop_steel.name}" if section.hoop_steel != section.steel else ""
    return f"{section.concrete.name}, {section.steel.name}{hoops}; cover {section.cover:g} mm"


class BeamPages:
    def __init__(self, verification: Verification, beams: Beams, lengths: dict[int, list[MemberLength]]) -> None:
        assert verification.beam_shear
        self._frame, self._beams = verification.frame, beams
        self._schedule = verification.reinforced.schedule.beams
        self._diagrams = BeamDiagrams(beams, verification.beam_shear, verification.persistent_beams)
        self._bar_lengths = lengths
        places = beams.places
        self._flanges = np.column_stack([places[name].reshape(-1, 3) for name in ("b_eff", "A_s_slab")])
        supports = np.where(places["at_wall"], 1e4, np.nan_to_num(places["h_c"])).reshape(-1, 3)[:, ::2]
        l_cr = np.where(beams.whole.has(Tag.DCL), 0.0, beams.demands.l_cr)
        self._lengths = np.column_stack([beams.demands.clear, l_cr, beams.shears.reach, supports]).round(1)
        self._first_place = np.unique(beams.section_index, return_index=True)[1]
        self._drawings = cache(lambda name: BeamSections(self._schedule[name]))
        self._elevation = lru_cache(maxsize=512)(lambda name, *rest: beam_elevation(self._schedule[name], *rest))
        self._forces = cache(self._forces_table)
        self._resistances = lru_cache(maxsize=256)(self._resistance_tables)

    def describe(self, members: list[int]) -> Iterator[dict[str, Any]]:
        ranks = self._frame.rank[members]
        for member, name, flanges, lengths, indices, diagrams in zip(
            members,
            self._frame.members.section[members].tolist(),
            self._flanges[ranks].tolist(),
            self._lengths[ranks].tolist(),
            self._beams.section_index[ranks].tolist(),
            self._diagrams.draw(ranks),
            strict=True,
        ):
            section, bars = self._schedule[name], tuple(length.bars for length in self._bar_lengths.get(member, ()))
            slab = f", slab {section.slab_h:g} mm" if section.slab_h and section.slab_sides else ""
            inclined = f"; inclined bars {section.inclined} at {section.inclined_angle:g}°" if section.inclined else ""
            yield {
                "size": f"{section.b:g} × {section.h:g} mm{slab}{inclined}",
                "materials": _materials(section),
                "sections": self._drawings(name).draw(flanges[:3], flanges[3:]),
                "elevation": self._elevation(name, bars, *lengths),
                "diagrams": diagrams,
                "is_ductile": lengths[1] > 0,
                "forces": self._resistances(tuple(indices)),
            }

    def _resistance_tables(self, indices: tuple[int, ...]) -> str:
        places: dict[str, list[str]] = {}
        for location, index in zip(LOCATIONS, indices, strict=True):
            places.setdefault(self._forces(index), []).append(location)
        return "".join(f"<div class=case><h4>{', '.join(names)}</h4>{tables}</div>" for tables, names in places.items())

    def _forces_table(self, index: int) -> str:
        beams, parts = self._beams, []
        for sense, name in enumerate(SENSES):
            row = 2 * self._first_place[index] + sense
            state = StrainState.at(beams.ultimate, row, BENDING_ANGLES[sense])
            M_Rd = number_text(beams.ultimate.M_Rd[row] / 1e6)
            parts.append(
                f"<div><p>{name.capitalize()}: <i>M</i><sub>Rd</sub> = <b>{M_Rd} kNm</b></p>"
                f"{forces_table(beams.sections.sections[index], state)}</div>"
            )
        return f"<div class=pair>{''.join(parts)}</div>"


class ColumnPages:
    def __init__(self, verification: Verification, columns: Columns) -> None:
        self._frame = verification.frame
        self._schedule = verification.reinforced.schedule.columns
        frame, rows = verification.frame, columns.whole
        situations = states_per_situation(verification, columns)
        self._states, self._charts = situations[0], InteractionCharts(situations, one_scale=True)
        axes = frame.column_directions
        self._planes = plane_names(axes.reshape(-1, 2)).reshape(-1, 2)
        if frame.model.plane is not None:
            self._planes[np.abs(axes @ frame.model.plane) <= np.sin(ALIGNED)] = ""
        loss, clear = frame.faces.loss[frame.columns], frame.faces.between[frame.columns]
        self._lengths = np.column_stack([clear, columns.demands.l_cr, rows["throughout"], loss]).round(1)
        self._of_section = cache(self._describe_section)
        self._elevation = lru_cache(maxsize=256)(lambda name, *rest: column_elevation(self._schedule[name], *rest))

    def describe(self, members: list[int]) -> Iterator[dict[str, Any]]:
        ranks = self._frame.rank[members]
        planes = self._planes[ranks].tolist()
        titles = [
            [
                plane and f"Bending along {plane} ({side})"
                for plane, side in zip(own, ("depth h", "width b"), strict=True)
            ]
            for own in planes
        ]
        for rank, name, own, lengths, charts in zip(
            ranks.tolist(),
            self._frame.members.section[members].tolist(),
            planes,
            self._lengths[ranks].tolist(),
            self._charts.draw(ranks, titles),
            strict=True,
        ):
            described, backdrop = self._of_section(name, *own)
            drawn = {"elevation": self._elevation(name, *lengths), "charts": charts}
            yield described | drawn | _governing_state(self._states, rank, backdrop)

    def _describe_section(self, name: str, along_h: str, along_b: str) -> tuple[dict[str, Any], tuple[str, str]]:
        section, other = self._schedule[name], {"x": "y", "y": "x"}
        drawing = column_section(section, along_h or other[along_b], along_b or other[along_h])
        described: dict[str, Any] = {
            "size": _column_text(section),
            "materials": _materials(section),
            "sections": drawing,
        }
        described["is_uniaxial"] = self._frame.model.settings.design.biaxial == "uniaxial" and not section.is_round
        return described, column_backdrop(section)


class WallPages:
    def __init__(self, verification: Verification, walls: Walls, site: Site) -> None:
        self._frame, self._schedule, self._site = verification.frame, verification.reinforced.schedule.walls, site
        situations = states_per_situation(verification, walls)
        self._states, self._charts = situations[0], InteractionCharts(situations, one_scale=False)
        self._elevations = WallElevations(verification, walls, self._linked)
        self._of_section = cache(self._describe_section)

    def describe(self, members: list[int]) -> Iterator[dict[str, Any]]:
        frame = self._frame
        ranks = frame.rank[members][frame.checked[members]]
        charts = self._charts.draw(ranks, [("Bending in its plane", "Bending out of its plane")] * len(ranks))
        for member in members:
            if not frame.checked[member]:
                yield {}
                continue
            described, backdrop = self._of_section(frame.members.section[member])
            drawn = {"elevation": self._elevations.draw(member), "charts": next(charts)}
            yield described | drawn | _governing_state(self._states, frame.rank.item(member), backdrop)

    def _linked(self, member: int, label: str) -> str:
        address = self._site.address(MEMBER, member)
        return f'<a href="{self._site.up}{address}">{label}</a>' if address else label

    def _describe_section(self, name: str) -> tuple[dict[str, Any], tuple[str, str]]:
        section = self._schedule[name]
        described = {"size": _wall_text(section), "materials": _materials(section), "sections": wall_section(section)}
        return described, wall_backdrop(section)


def _governing_state(states: ColumnStates, rank: int, backdrop: tuple[str, str]) -> dict[str, Any]:
    """The strain plane of a column or a wall where its seismic bending check is most utilised."""
    if not states.ultimate.carried[rank]:
        return {"forces": ""}
    solved = states.resistance.sections.sections[states.section[rank]]
    state = StrainState.at(states.ultimate, rank, states.angle.item(rank))
    return {
        "forces": forces_table(solved, state),
        "zone": compression_zone(solved, state, backdrop),
        "place": place_text(states.location[rank], states.plane[rank]),
        "combination": states.combination[rank],
    }


def _wall_text(section: WallSection) -> str:
    inclined = f"; inclined bars {section.inclined} at {section.inclined_angle:g}°" if section.inclined else ""
    return f"{section.b:g} × {section.h:g} mm, with boundary elements of {section.boundary:g} mm{inclined}"


def _column_text(section: ColumnSection) -> str:
    if section.is_round:
        return f"Ø{section.h:g} mm, {section.bars}d{section.bar:g}{', spiral' if section.shape == 'spiral' else ''}"
    count = 2 * (section.bars_b + section.bars_h) - 4
    bars = f"{count}d{section.bar:g}"
    if section.corner_bar != section.bar:
        bars = f"4d{section.corner_bar:g}" + (f"+{count - 4}d{section.bar:g}" if count > 4 else "")
    return f"{section.b:g} × {section.h:g} mm, {bars}, legs {section.legs_b} along b and {section.legs_h} along h"
