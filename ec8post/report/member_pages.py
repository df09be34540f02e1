"""What the page of a beam, a column, a wall or a brace shows."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from ec8post.checks import beam_rules
from ec8post.checks.analysis import Beams, Columns
from ec8post.checks.beam_table import BENDING_ANGLES, LOCATIONS, SENSES
from ec8post.checks.column_table import in_planes
from ec8post.checks.verification import Verification
from ec8post.graph.frame import Frame
from ec8post.model.schedule import BeamSection, ColumnSection
from ec8post.report.beam_drawings import BeamDiagrams, beam_elevation
from ec8post.report.column_drawings import ColumnCharts, column_elevation
from ec8post.report.column_states import ColumnStates
from ec8post.report.ledger import JOINT, MEMBER
from ec8post.report.notation import place_text
from ec8post.report.numbers import number_text
from ec8post.report.section_drawings import beam_sections, column_section
from ec8post.report.site import Site
from ec8post.report.strain_planes import HOW_TO_READ, State, column_backdrop, compression_zone, forces_table
from ec8post.report.workings import Working


class Meeting(NamedTuple):
    """A node of a member, and the others that meet it there."""

    label: str
    node: Markup
    members: Markup


class Surroundings:
    """Where each member stands."""

    def __init__(self, frame: Frame, site: Site) -> None:
        self._frame, self._site = frame, site
        members = frame.members
        self.at_node: dict[int, dict[int, None]] = {}
        self._nodes_of: dict[int, dict[int, None]] = {}
        self._pieces: dict[int, list[str]] = {}
        names, kinds = frame.model.pieces["member"].tolist(), members.kind.tolist()
        of_piece, nodes = members.of_piece.tolist(), frame.pieces.nodes.tolist()
        for piece in np.lexsort((members.piece_start, members.of_piece)).tolist():
            if kinds[member := of_piece[piece]] != "ignored":
                self._pieces.setdefault(member, []).append(names[piece])
                for node in nodes[piece]:
                    self.at_node.setdefault(node, {})[member] = None
                    self._nodes_of.setdefault(member, {})[node] = None
        self._frames: dict[int, list[str]] = {}
        for plane_frame in frame.plane_frames:
            for member in plane_frame.members.tolist():
                self._frames.setdefault(member, []).append(plane_frame.name)

    def frames_of(self, member: int) -> list[str]:
        return self._frames.get(member, [])

    def frame_links(self, names: list[str]) -> Markup:
        site = self._site
        return Markup(", ".join(f'<a href="{site.up}{site.index(f"frame-{name}")}">{name}</a>' for name in names))

    def links(self, members: list[int]) -> Markup:
        kinds, site = self._frame.members.kind, self._site
        return Markup(", ".join([f"{kinds[member]}&nbsp;{site.link(MEMBER, member, site.up)}" for member in members]))

    def describe(self, member: int) -> dict[str, Any]:
        frame, members = self._frame, self._frame.members
        kind, primary = members.kind[member], frame.primary[member]
        role = f"primary, {frame.model.settings.design.ductility_class}" if primary else "secondary, checked as DCL"
        return {
            "kind": kind,
            "name": members.id[member],
            "section": members.section[member],
            "role": role if kind in ("beam", "column") else "",
            "storey": frame.storey.item(member),
            "frames": self.frame_links(self.frames_of(member)),
            "length": members.length.item(member),
            "l_cl": frame.faces.l_cl.item(member),
            "pieces": self._pieces[member],
            "meetings": list(self._meetings(member)),
        }

    def _meetings(self, member: int) -> Iterator[Meeting]:
        frame, site = self._frame, self._site
        start, end = frame.members.nodes[member].tolist()
        first, last = ("Bottom", "Top") if frame.members.kind[member] in ("column", "wall") else ("End i", "End j")
        between = [node for node in self._nodes_of[member] if node not in (start, end) and len(self.at_node[node]) > 1]
        for label, node in ((first, start), *(("Between", node) for node in between), (last, end)):
            noun = "support" if frame.support[node] else "joint" if site.is_joint[node] else "node"
            where = ", ".join([number_text(value / 1000) for value in frame.xyz[node].tolist()])
            named = Markup(f"{noun} {site.link(JOINT, node, site.up)} <small>({where}) m</small>")
            yield Meeting(label, named, self.links([other for other in self.at_node[node] if other != member]))


def _materials(section: BeamSection | ColumnSection) -> str:
    hoops = f", hoops {section.hoop_steel.name}" if section.hoop_steel != section.steel else ""
    return f"{section.concrete.name}, {section.steel.name}{hoops}; cover {section.cover:g} mm"


class BeamPages:
    def __init__(self, verification: Verification, beams: Beams) -> None:
        assert verification.beam_shear
        self._frame, self._beams = verification.frame, beams
        self._diagrams = BeamDiagrams(verification.frame, beams, verification.beam_shear)
        places = beams.table.places
        self._flanges = np.column_stack([places[name].reshape(-1, 3) for name in ("b_eff", "A_s_slab")])
        supports = np.where(places["at_wall"], 1e4, np.nan_to_num(places["h_c"])).reshape(-1, 3)[:, ::2]
        l_cr = np.where(beams.table.beams["DCL"], 0.0, beams.l_cr)
        self._lengths = np.column_stack([beams.demands.clear, l_cr, beams.demands.hoop_reach, supports]).round(1)
        self._first_place = np.unique(beams.table.section_index, return_index=True)[1]
        self._sections = cache(
            lambda name, flanges: beam_sections(self._frame.model.beams[name], flanges[:3], flanges[3:])
        )
        self._forces = cache(self._forces_table)
        self._resistances = cache(self._resistance_tables)

    def describe(self, member: int, workings: list[Working]) -> dict[str, Any]:
        """Also lays open the resistance among `workings`."""
        rank, name = self._frame.rank.item(member), self._frame.members.section[member]
        section = self._frame.model.beams[name]
        clear, l_cr, reach, *supports = self._lengths[rank].tolist()
        for k, working in enumerate(workings):
            if working.calculation is beam_rules.RESISTANCE:
                tables = self._resistances(tuple(self._beams.table.section_index[rank].tolist()))
                workings[k] = working._replace(body=f"{working.body.partition('<div')[0]} {HOW_TO_READ}{tables}")
        slab = f", slab {section.slab_h:g} mm" if section.slab_h and section.slab_sides else ""
        inclined = f"; inclined bars {section.inclined} at {section.inclined_angle:g}°" if section.inclined else ""
        return {
            "size": f"{section.b:g} × {section.h:g} mm{slab}{inclined}",
            "materials": _materials(section),
            "sections": self._sections(name, tuple(self._flanges[rank].tolist())),
            "elevation": beam_elevation(section, clear, l_cr, reach, (supports[0], supports[1])),
            "diagrams": self._diagrams.draw(rank),
            "is_ductile": l_cr > 0,
        }

    def _resistance_tables(self, indices: tuple[int, ...]) -> str:
        places: dict[str, list[str]] = {}
        for location, index in zip(LOCATIONS, indices, strict=True):
            places.setdefault(self._forces(index), []).append(location)
        return "".join(f"<div class=case><h4>{', '.join(names)}</h4>{tables}</div>" for tables, names in places.items())

    def _forces_table(self, index: int) -> str:
        table, parts = self._beams.table, []
        for sense, name in enumerate(SENSES):
            row = 2 * self._first_place[index] + sense
            state = State.at(table.ultimate, row, BENDING_ANGLES[sense])
            M_Rd = number_text(table.ultimate.M_Rd[row] / 1e6)
            parts.append(
                f"<div><p>{name.capitalize()}: <i>M</i><sub>Rd</sub> = <b>{M_Rd} kNm</b></p>"
                f"{forces_table(table.sections.sections[index], state)}</div>"
            )
        return f"<div class=pair>{''.join(parts)}</div>"


class ColumnPages:
    def __init__(self, verification: Verification, columns: Columns, site: Site) -> None:
        self._frame, self._columns = verification.frame, columns
        frame, rows = verification.frame, columns.table.columns
        self._states = ColumnStates(verification, columns)
        self._charts = ColumnCharts(columns, self._states, np.flatnonzero(site.has_page[MEMBER][frame.columns]))
        checked = in_planes(frame, columns.table, rows)
        self._planes = np.full((len(rows), 2), "", dtype=object)
        self._planes[checked["rank"], checked["axis"]] = checked["plane"]
        self._number, self._short = rows["section"].tolist(), rows["short"].tolist()
        loss = frame.faces.loss[frame.columns]
        clear = frame.members.length[frame.columns] - loss.sum(axis=1)
        self._lengths = np.column_stack([clear, columns.l_cr, loss]).round(1)
        self._section, self._backdrop = cache(column_section), cache(column_backdrop)

    def describe(self, member: int) -> dict[str, Any]:
        rank, states = self._frame.rank.item(member), self._states
        section = self._frame.model.columns[self._frame.members.section[member]]
        clear, l_cr, below, above = self._lengths[rank].tolist()
        along_h, along_b = self._planes[rank].tolist()
        other = {"x": "y", "y": "x"}
        described = {
            "size": _column_text(section),
            "materials": _materials(section),
            "sections": self._section(section, along_h or other[along_b], along_b or other[along_h]),
            "elevation": column_elevation(section, clear, l_cr, self._short[rank], (below, above)),
            "charts": self._charts.draw(rank, (along_h, along_b)),
            "forces": "",
        }
        if not states.ultimate.carried[rank]:
            return described
        solved = self._columns.table.resistance.sections.sections[self._number[rank]]
        state = State.at(states.ultimate, rank, states.angle.item(rank))
        return described | {
            "forces": forces_table(solved, state),
            "zone": compression_zone(solved, state, self._backdrop(section)),
            "place": place_text(states.location[rank], states.plane[rank]),
            "combination": states.combination[rank],
            "how_to_read": HOW_TO_READ,
        }


def _column_text(section: ColumnSection) -> str:
    if section.is_round:
        return f"Ø{section.h:g} mm, {section.bars}d{section.bar:g}" + ", spiral" * (section.shape == "spiral")
    count = 2 * (section.bars_b + section.bars_h) - 4
    bars = f"{count}d{section.bar:g}"
    if section.corner_bar != section.bar:
        bars = f"4d{section.corner_bar:g}" + f"+{count - 4}d{section.bar:g}" * (count > 4)
    return f"{section.b:g} × {section.h:g} mm, {bars}, legs {section.legs_b} along b and {section.legs_h} along h"
