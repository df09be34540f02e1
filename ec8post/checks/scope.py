"""What the checks assumed, what they leave out, and what deserves a second look."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.actions.combinations import combined_cases
from ec8post.actions.storeys import NO_DISPLACEMENTS, NO_SIGNS
from ec8post.checks.building.doubts import odd_periods
from ec8post.graph.frame import Frame
from ec8post.graph.joints import NONE
from ec8post.graph.storeys import LOWEST_STOREY, SAME_LEVEL
from ec8post.model.axes import ALIGNED, MAX_TILT
from ec8post.model.doubts import Doubt
from ec8post.model.kinds import Kind
from ec8post.util.arrays import Texts
from ec8post.util.text import first_few

_MOST_NAMED = 12
_ALWAYS_ASSUMED = (
    "Cover is clear to the hoops. Hoops are closed, with 135° hooks, and a column's ties are spread as evenly as its "
    "bars allow. A column's bars lie inside its thicker hoop, and a beam's second layer stands max(25 mm, bar) clear "
    "of the first.",
    "Bending resistance: parabola-rectangle concrete, elastic-perfectly-plastic steel with no strain limit, bars not "
    "deducted from the concrete. Biaxial resistance is taken along the direction of the moment.",
    "Beams resist bending at N = 0, about their horizontal axis, with the effective flange and its slab steel. An end "
    "without a column has no flange.",
    "In shear, hoops and struts share one strut angle: the best that the rule and the national limits allow.",
    "Demands are taken at the faces of the joints. Unless the source gives offsets, a beam loses half of the column's "
    "side at each end, and a column half of the deepest beam, or nothing at a support. Between stations, M is the "
    "cubic that matches M and V at both.",
    "Beams are taken to hinge at the faces. Heavy gravity can move a sagging hinge into the span, which lowers the "
    "shear; that part is not checked as a critical region.",
    "The checks add nothing to the seismic forces for accidental torsion or infills: that is for the analysis.",
    "A demand that equals its capacity passes, and a negative requirement counts as 0.",
)
OUT_OF_SCOPE = (
    "Braces, slabs, diaphragms and foundations.",
    "Walls that are not rectangular, shear across a wall, and a wall's shear in the persistent situation.",
    "Torsion in members, and sideways bending of beams.",
    "Laps of beam bars, the anchorage of column and wall bars, and cover for durability and fire.",
    "The vertical component of the earthquake, serviceability, and accidental situations.",
    "The masonry of infills and its thrust on columns, and whether the building is regular or torsionally flexible.",
    "The second generation of the Eurocodes.",
)
"""Every report prints these, and so does the manual."""


@dataclass(frozen=True)
class Scope:
    alerts: tuple[str, ...]
    """For the first screen."""
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    left_out: tuple[str, ...]


def describe_scope(analysis: Analysis, doubts: list[tuple[Doubt, str]], remarks: list[str]) -> Scope:
    """`remarks` are what the checks themselves had to assume."""
    model = analysis.frame.model
    raised = {doubt for doubt, _ in doubts}
    idle = [
        f"[accept] names {name}, but there is no such doubt." for name in model.settings.accept if name not in raised
    ]
    return Scope(
        alerts=tuple(text for _, text in doubts),
        warnings=(*model.warnings, *_warnings(analysis), *idle),
        assumptions=(
            *model.notes,
            *(
                f"The engineer accepts analysis.{name}: {why}"
                for name, why in model.settings.accept.items()
                if name in raised
            ),
            *remarks,
            *_of_storeys(analysis),
            *_of_ends(analysis.frame),
            *_of_actions(analysis),
            *_of_frame(analysis),
            *_of_joints(analysis),
            *_of_materials(analysis),
            *_of_walls(analysis.frame),
            *_ALWAYS_ASSUMED,
        ),
        left_out=(*_left_out(analysis), *OUT_OF_SCOPE),
    )


def _named(ids: Texts) -> str:
    return first_few(ids[:_MOST_NAMED].tolist(), len(ids), _MOST_NAMED)


def _of_actions(analysis: Analysis) -> Iterator[str]:
    frame, model = analysis.frame, analysis.frame.model
    for name, actions in analysis.storeys.items():
        if actions.amplification > 1:
            yield (
                f"Seismic forces along {name} are multiplied by 1/(1 − θ) = {actions.amplification:.4f}, for "
                f"θ = {np.nanmax(actions.theta):.4f}."
            )
        if not np.isnan(actions.wall_fraction_measured):
            yield f"The model's walls take {100 * actions.wall_fraction_measured:.1f} % of the base shear along {name}."
        elif actions.wall_fraction > 0:
            yield f"Walls are taken to carry {100 * actions.wall_fraction:g} % of the base shear along {name}."
    if model.loading.combinations:
        yield (
            "The ready-made combinations are taken to cover both senses of both directions. Their seismic part is each "
            "less gravity, and takes the larger second-order factor of the two directions."
        )
    cases = (*model.loading.combinations, *(case for cases in combined_cases(frame).values() for case in cases))
    if unsigned := [case for case in cases if not model.cases[case].signed]:
        yield (
            f"Cases without simultaneous signs ({_named(np.array(unsigned, dtype=object))}): every corner of "
            "(N, My, Mz) is checked, and they are interpolated linearly between stations."
        )
    if analysis.seismic.beams and (ends_only := analysis.seismic.beams.ends_only).any():
        yield (
            "Only end forces were given, so a uniform load is assumed between them, on beams "
            f"{_named(frame.members.id[frame.beams[ends_only]])}."
        )


def _of_storeys(analysis: Analysis) -> Iterator[str]:
    frame = analysis.frame
    if len(frame.storeys.basement):
        yield (
            f"The storeys below z = {frame.storeys.levels[0] / 1000:g} m are held sideways, and are taken as a "
            "basement. The base is on top of them. Give base_level under [design] if it is not."
        )
    feet = frame.members.nodes[frame.columns[frame.at_base[frame.columns, 0]], 0]
    if len(raised := feet[~frame.support[feet] & (frame.xyz[feet, 2] > frame.storeys.levels[0] + SAME_LEVEL)]):
        yield (
            f"Columns can hinge at nodes {_named(frame.node_id[raised])}, on a pedestal, or on a floor that is held "
            "sideways. Each is a base too."
        )
    if len(split := np.flatnonzero(np.logical_or.reduce([actions.towers for actions in analysis.storeys.values()]))):
        yield (
            f"Storeys {', '.join(map(str, split + 1))} fall into towers that no beam joins and that sway apart. Drift "
            "and θ are those of the worse tower."
        )


def _of_ends(frame: Frame) -> Iterator[str]:
    members, ends = frame.members, frame.ends
    if ends.propped.any():
        yield (
            f"Beams take a reaction at nodes {_named(frame.node_id[ends.propped])}, where they meet no member. They "
            "are taken as pinned there to something that is not in the model."
        )
    if len(released := np.unique(frame.arms.beam[ends.pinned & (frame.joints.column[frame.arms.node] != NONE)])):
        yield f"Beams {_named(members.id[released])} are pinned to a column, and give that joint no moment."
    if (parted := members.kind.among(Kind.BEAM) & (members.over_span(np.ones(len(members))) > 1)).any():
        yield (
            f"Beams {_named(members.id[parted])} change in section or role, or kink, between two supports. Each run is "
            "one span for its hinges and shear. A change is critical where it is near a hinge, or yields first."
        )


def _of_frame(analysis: Analysis) -> Iterator[str]:
    frame, members, model = analysis.frame, analysis.frame.members, analysis.frame.model
    levels = [f"{level / 1000:g}" for level in np.round(frame.storeys.levels)]
    yield f"The base is at z = {levels[0]} m, and the floors at {', '.join(levels[1:]) or 'no level'} m."
    if len(frame.storeys.landings):
        landings = ", ".join(f"{z / 1000:g}" for z in np.round(frame.storeys.landings))
        yield (
            f"Beams meet columns at z = {landings} m without making a storey. "
            "If that is a floor, list the levels as floor_levels under [design]."
        )
    if (unmarked := frame.support & ~model.nodes["support"].to_numpy(dtype=bool)).any():
        yield f"Columns stand on nothing at nodes {_named(frame.node_id[unmarked])}, which are taken as supports."
    feet = members.nodes[frame.at_base[:, 0], 0]
    if len(stepped := feet[frame.support[feet] & ~frame.storeys.is_at(0, frame.xyz[feet, 2])]):
        yield (
            f"The footings at nodes {_named(frame.node_id[stepped])} lie off the base level. Each is a base too, and "
            "the two lowest storeys also count from it."
        )
    rise = np.abs(members.axes[:, 0, 2])
    sloping = members.kind.among(Kind.BEAM) & (rise > np.sin(ALIGNED))
    raking = members.kind.among(Kind.COLUMN) & (rise < np.cos(ALIGNED))
    if (inclined := sloping | raking).any():
        yield (
            f"Members {_named(members.id[inclined])} are inclined. Those with a section of beams.csv are checked as "
            "beams up to a slope of 45°, and those within 20° of vertical as columns."
        )
    if frame.secondary.any():
        yield (
            "Secondary members (by role, cantilevers, and beams with a column or wall at neither end) are checked "
            f"as DCL, under the seismic forces times q times {model.settings.design.secondary_drift_factor:g}. Of "
            f"them, only beams that are no cantilevers count in a joint's sums: {_named(members.id[frame.secondary])}."
        )
    if (
        promoted := frame.primary & (model.pieces["role"].to_numpy(dtype=object)[members.first_piece] == "secondary")
    ).any():
        yield f"Beams {_named(members.id[promoted])} carry a primary column, and so are primary whatever their role."
    if model.pieces["clear_length"].notna().any():
        yield (
            "A given clear_length sets the capacity-design shear and the critical length. Where it is shorter than the "
            "distance between the joints' faces, demands are still taken at those faces."
        )
    if (infilled := frame.columns[frame.infilled & frame.primary[frame.columns]]).size:
        yield (
            f"Columns {_named(members.id[infilled])} stand beside infills, and in DCM and DCH are critical over their "
            "whole height. Where the clear_length is short, no beam limits the moment at its lower end. The infill's "
            "own thrust on the column (5.9(4)) is not checked."
        )
    if members.is_round[frame.columns].any():
        yield (
            "Round columns: the cage is turned whichever way is worse. In shear b_w = D, d = D/2 + D_bars/π and "
            "A_sw = (π/2) A_leg, under the resultant of the analysis shears, and the capacity-design shear of each "
            "beam's plane. Six bars are required in DCM and DCH. Their joints are taken as squares of equal area."
        )


def _of_materials(analysis: Analysis) -> Iterator[str]:
    materials, seismic = analysis.frame.model.settings.materials, analysis.seismic.situation.factors
    if seismic.alpha_cc_shear != seismic.alpha_cc:
        yield f"In the shear checks of members, f_cd is worked out with α_cc = {seismic.alpha_cc_shear:g}."
    if analysis.persistent:
        own = analysis.persistent.situation
        yield (
            f"The persistent situation takes {first_few([one.name for one in own.combinations], shown=_MOST_NAMED)}, "
            f"with γ_c = {own.factors.gamma_c:g}, γ_s = {own.factors.gamma_s:g} and α_cc = {own.factors.alpha_cc:g}. "
            "Its forces reach no seismic rule. Columns and walls are taken as braced, unless they have an "
            f"effective_length, with a creep ratio of {materials.creep:g}."
        )


def _of_walls(frame: Frame) -> Iterator[str]:
    if len(frame.walls):
        yield (
            "Each wall is checked as a rectangle under its own forces, at its nodes; so is each leg of a core, with no "
            "flange. The vertical web bars are smeared between the boundary elements, and the horizontal ones are "
            "anchored in them. The rules for DCH web steel, construction joints and basements could not be compared "
            "with a second source."
        )
    if (arms := frame.members.kind.among(Kind.ARM)).any():
        yield f"Members {_named(frame.members.id[arms])} are taken as the rigid arms of walls, and have no checks."


def _of_joints(analysis: Analysis) -> Iterator[str]:
    frame, model = analysis.frame, analysis.frame.model
    if model.settings.design.ductility_class == "DCL":
        return
    if model.pieces["eccentricity"].isna().any():
        yield "A beam without an `eccentricity` is taken to be centred on its columns, as in the model."
    if frame.hinges.beside_column.any():
        yield (
            "Where a column stands on a beam's span, the beam can hinge at that column's faces too, at its full "
            "resistance. Its mid section meets the rules of a critical region, with any inclined bars, and counts in "
            "the joint's sums on both sides."
        )
    planes = analysis.planes
    if (skew := planes.audited & ~planes.is_principal).any():
        yield (
            f"Beams are skew to the column at joints {_named(frame.node_id[np.unique(planes.node[skew])])}. Each gives "
            "M_Rb |cos| to both principal planes, and its own plane is audited too. Beams within 20° of crossing a "
            "plane neither limit the column's shear in it nor protect its ends."
        )
    if model.settings.design.ductility_class == "DCH" and planes.audited.any():
        yield "Joint shear takes the narrowest web, the closest bars and the strongest steel of the beams in a plane."


def _left_out(analysis: Analysis) -> Iterator[str]:
    frame, settings = analysis.frame, analysis.frame.model.settings
    if analysis.persistent is None:
        yield "The persistent situation, such as 1.35 G + 1.5 Q: no `persistent` is given under [loads]."
    if frame.model.plane is not None:
        yield "This is a plane frame: only its own plane is checked."
        loading = frame.model.loading
        if loading.x and loading.y and len(combined_cases(frame)) == 1:
            yield f"The seismic action along {'y' if 'x' in frame.directions else 'x'}, which lies across the frame."
    for name, actions in analysis.storeys.items():
        if (unknown := np.isnan(actions.d_e_max)).any():
            why = NO_SIGNS if (actions.why_unmeasured == NO_SIGNS).any() else NO_DISPLACEMENTS
            where = "" if unknown.all() else f" in storeys {', '.join(map(str, np.flatnonzero(unknown) + 1))}"
            yield f"Damage limitation (storey.drift) along {name}{where}: {why}."
    if (ignored := frame.members.kind.among(Kind.IGNORED)).any():
        yield f"Members with the role ignore: {_named(frame.members.id[ignored])}."
    if settings.design.ductility_class == "DCL":
        yield "Joints: the strong-column and joint rules do not bind DCL."
        return
    if settings.design.ductility_class == "DCM" and settings.rules.dcm_confinement == "base":
        yield "Confinement of joints and of column ends above the base: DCM requires none."
    if frame.support[frame.arms.node].any():
        yield "Joints at supports, where beams tie the columns' feet: the columns are meant to hinge there."


def _of_gaps(analysis: Analysis) -> Iterator[str]:
    """Signs that the structure has more to it than the members show."""
    frame, members = analysis.frame, analysis.frame.members
    if frame.ends.held.any():
        yield (
            f"The earthquake bends beams at nodes {_named(frame.node_id[frame.ends.held])}, where they meet no member. "
            "They are taken to end on walls that are not in the model. If a link joins them to a column, that joint is "
            "not checked: join them at one node."
        )
    z, columns = frame.xyz[members.nodes, 2], frame.columns
    if (through := frame.storeys.under(z[columns, 1]) > np.maximum(frame.storey[columns], 1)).any():
        yield (
            f"Columns {_named(members.id[columns[through]])} pass a floor without meeting a beam, and each is checked "
            "as one tall column. If a slab holds them there, give their clear_length."
        )
    posts = members.kind.among(Kind.IGNORED) & (np.abs(z[:, 1] - z[:, 0]) >= LOWEST_STOREY)
    for case in frame.model.loading.gravity:
        posts[members.of_piece[frame.model.cases[case].rows.piece]] = False
    if posts.any():
        yield (
            f"Members {_named(members.id[posts])} have the role ignore and no forces, so any weight that they carry "
            "is missing from θ. If they are leaning columns, give their forces or state theta under [design]."
        )


def _warnings(analysis: Analysis) -> Iterator[str]:
    frame = analysis.frame
    for name, actions in analysis.storeys.items():
        for case, line in actions.lines.items():
            if abs(line @ frame.directions[name]) < np.cos(MAX_TILT):
                yield (
                    f"Case {case} is given as the action along {name}, but its base shear points "
                    f"{np.degrees(np.arctan2(line[1], line[0])) % 180:.0f}° from global x. Its drift is measured that "
                    "way. Check [loads]."
                )
    yield from _of_gaps(analysis)
    materials = frame.model.settings.materials
    if analysis.persistent and not materials.persistent and (materials.gamma_c < 1.5 or materials.gamma_s < 1.15):
        yield (
            "The persistent situation takes the partial factors of [materials], which are below the recommended 1.5 "
            "and 1.15. If those are for the earthquake alone, give others under [materials.persistent]."
        )
    yield from (text for text, is_doubt in odd_periods(analysis) if not is_doubt)
    members = frame.members
    changing = members.over_span(np.ones(len(members))) > 1
    if (parted := changing & members.kind.among(Kind.COLUMN)).any():
        yield (
            f"Members {_named(members.id[parted])} run on between two joints, but differ in section, angle or role. "
            "Each is checked as a member of its own, as if it could hinge at both its ends."
        )
    if frame.model.settings.design.ductility_class == "DCL":
        return
    ends = frame.members.nodes[frame.beams]
    on_a_beam = (frame.joints.column == NONE) & ~frame.support & ~frame.ends.held & ~frame.ends.propped
    on_a_beam &= ~frame.joints.has_wall
    loose = on_a_beam[ends].any(axis=1) & (frame.primary & ~changing)[frame.beams]
    if loose.any():
        yield (
            f"Beams {_named(frame.members.id[frame.beams[loose]])} have a column at one end only. Other beams hold up "
            "the other end, so they are no cantilevers, and are checked as primary."
        )
    if (carried := frame.carries_column[frame.members.nodes[frame.columns, 0]]).any():
        yield (
            f"Columns {_named(frame.members.id[frame.columns[carried]])} stand on beams. Those beams also need the "
            "vertical component of the seismic action (4.3.3.5.2), which is not added here."
        )
