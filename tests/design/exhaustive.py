"""Every buildable schedule of a catalogue with two diameters, enumerated without the designer's help."""

import random
from dataclasses import replace
from itertools import chain, combinations_with_replacement, pairwise, product

import numpy as np

from ec8post.actions.analysis import analyse
from ec8post.checks.pairs import Candidates
from ec8post.checks.quantities import extent_of, weigh
from ec8post.checks.reinforced import Schedule, reinforce, try_candidates
from ec8post.checks.sheet import NOT_CHECKED
from ec8post.model.schedule import Bars, Hoops
from tests.builder import building
from tests.design.frames import blank

SPACINGS = (100, 125, 200)
HOOPS = [Hoops(8, spacing) for spacing in SPACINGS]
OF_ONE_PLACE = ("flexure", "rho_min", "rho_max", "bottom_half", "top_half", "bar_spacing", "bar_anchored")
OF_ONE_PLACE += ("hoop_spacing", "hoop_spacing_critical")
"""Given the hoops' diameter, these rules of a beam read no reinforcement but that of their own place."""
BETWEEN_MEMBERS = ("column.shear_hoops", "column.shear_strut")


def small_frame(seed):
    """Three storeys of one bay, in DCM. The ground storey's columns have a section of their own."""
    draw = random.Random(seed)
    loads = {"load": draw.uniform(20, 35), "weight": draw.uniform(30, 120), "push": draw.uniform(14, 30)}
    frame = building(x=(0, round(draw.uniform(4.5, 6), 1)), z=(0, 3, 6, 9), **loads).design(
        drift_limit=0.02, theta=0.05
    )
    frame.beam(b=300, h=draw.choice([500, 550])).column(b=350, h=draw.choice([350, 400])).column("U", h=350)
    frame.assign(*(f"C{line}1.{level}" for line in "AB" for level in (2, 3)), section="U")
    bars = [(16, 20), (18, 22), (16, 18)][seed % 3]
    return blank(frame.set(detailing={"bars": bars, "hoops": [8], "spacings": SPACINGS, "max_layers": 1}))


def lightest_passing(model, most_kg):
    """The weight of the lightest schedule that passes, among all up to `most_kg`, and how many those are.

    `model` is any design of the frame: its end lengths are kept, and its other lengths left to detail.
    """
    analysis, bars = analyse(model), model.settings.detailing.bars
    beam = replace(model.beams["B"], top_length=None, bottom_length=None, tail=None)
    columns = {name: replace(one, lap_length=None, hoops_joint=None) for name, one in model.columns.items()}
    schedule, names = Schedule({"B": beam}, columns, {}), analysis.frame.members.section

    def refusals(options):
        """(rule, option, location) of all that does not pass."""
        sections = [section for option in options for section in option]
        rows = [
            (number + 1, member, number * len(option) + k)
            for number, option in enumerate(options)
            for k, section in enumerate(option)
            for member in np.flatnonzero(names == section.name)
        ]
        for one in try_candidates(reinforce(analysis, schedule), Candidates(*np.array(rows).T, sections)):
            bad = (one.status >= NOT_CHECKED) & (one.candidate > 0)
            yield from ((one.rule.id, k - 1, at) for k, at in zip(one.candidate[bad], one.location[bad], strict=True))

    extents = {name: extent_of(analysis, np.flatnonzero(names == name)) for name in ("B", *columns)}

    def steel(section):
        return weigh(section, extents[section.name])

    every = [list(_columns(column, bars, refusals)) for column in columns.values()]
    every.append(list(_beams(beam, bars, refusals, steel, most_kg - sum(min(map(steel, own)) for own in every))))
    if not every[-1]:
        return np.inf, 0
    spare = most_kg - sum(min(map(steel, own)) for own in every)
    every = [[one for one in own if steel(one) <= least + spare] for own in every for least in [min(map(steel, own))]]
    kg = sum(np.ix_(*(list(map(steel, own)) for own in every)))
    light = np.argwhere(kg <= most_kg)
    if not len(light):
        return np.inf, 0
    refused = {k for _, k, _ in refusals([[own[k] for own, k in zip(every, one, strict=True)] for one in light])}
    return min((kg[tuple(one)] for k, one in enumerate(light) if k not in refused), default=np.inf), len(light)


def _beams(beam, bars, refusals, steel, most_kg):
    layers = [
        layer[::-1]
        for count in range(2, 7)
        for layer in combinations_with_replacement(bars, count)
        if sum(layer.count(diameter) % 2 for diameter in bars) <= 1
    ]

    def allowed(options):
        """For each place, those of these (top, bottom, hoops) that its own rules allow."""
        alike = [[_beam(beam, (one,) * 3)] for one in options]
        bad = {(k, at) for rule, k, at in refusals(alike) if rule.removeprefix("beam.") in OF_ONE_PLACE}
        return [[one for k, one in enumerate(options) if (k, at) not in bad] for at in ("i", "mid", "j")]

    pairs = allowed([(Bars((top,)), Bars((bottom,)), HOOPS[0]) for top, bottom in product(layers, repeat=2)])
    wider = allowed([(*pair[:2], hoops) for pair in dict.fromkeys(chain(*pairs)) for hoops in HOOPS[1:]])
    places = [own + more for own, more in zip(pairs, wider, strict=True)]
    for end, mid in product(HOOPS, HOOPS):
        own = [[one for one in place if one[2] == hoops] for place, hoops in zip(places, (end, mid, end), strict=True)]
        if all(own):
            # The weight of a beam is a sum over its places.
            first = [place[0] for place in own]
            kg = [[steel(_beam(beam, [*first[:k], one, *first[k + 1 :]])) for one in own[k]] for k in range(3)]
            for chosen in np.argwhere(sum(np.ix_(*kg)) - 2 * kg[0][0] <= most_kg):
                one = _beam(beam, [place[k] for place, k in zip(own, chosen, strict=True)])
                yield from [one] if _has_corner_bars(one.top) and _has_corner_bars(one.bottom) else []


def _beam(beam, places):
    top, bottom, hoops = zip(*places, strict=True)
    return replace(beam, top=top, bottom=bottom, hoops_end=hoops[0], hoops_mid=hoops[1])


def _columns(column, bars, refusals):
    sizes = [*zip(bars, bars, strict=True), *pairwise(bars)]
    counts = [one for one in product(range(3, 6), repeat=4) if one[2] <= min(one[1], 4) and one[3] <= min(one[0], 4)]
    cages = [
        replace(
            column, bar=bar, corner_bar=corner, bars=2 * (b + h) - 4, bars_b=b, bars_h=h, legs_b=legs_b, legs_h=legs_h
        )
        for (bar, corner), (b, h, legs_b, legs_h) in product(sizes, counts)
    ]
    options = [replace(cage, hoops_end=end, hoops_mid=end) for cage in cages for end in HOOPS[:2]]
    bad = {
        k
        for rule, k, _ in refusals([[one] for one in options])
        if rule.startswith("column.") and rule not in BETWEEN_MEMBERS
    }
    return (replace(one, hoops_mid=mid) for k, one in enumerate(options) if k not in bad for mid in HOOPS)


def _has_corner_bars(face):
    return any(all(bars.diameters.count(diameter) >= 2 for bars in face) for diameter in face[0].diameters)
