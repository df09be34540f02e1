"""Frames that between them reach every rule and every kind of page."""

from tests.builder import ROUND, building, walled

HOSTILE_IDS = [
    "<b>",
    "../x",
    "=1+1",
    "CON",
    "b/1",
    "B/1",
    "b1",
    "B1",
    '"a&b"',
    "<!--checks-->",
    "Δ1",
    "a#b?%20",
    "x" * 200,
]


def faulty():
    """DCH with a slab, reversing shear, free bars, a large θ, and values left to the drawings."""
    frame = building(x=(0, 2.4, 8), y=(0, 5), z=(0, 3, 6), ductility="DCH")
    frame.beam(
        top="4d25", bottom="4d25", slab_h=150, slab_steel=300, inclined="2d20", first_hoop=None, anchorage="bend"
    )
    frame.column(b=400, bars_h=5, legs_b=3, corner_bar=25).column("N", hoops_joint=None, end_length=None)
    frame.assign("CA1.2", section="N").design(T1=0.4)
    return frame.sway("EX", lambda z: (0.004 * z, 0)).sway("EY", lambda z: (0, 0.0005 * z))


def mixed():
    """A wall, a brace, a skew beam, a cantilever, a round column and a split beam."""
    frame = building(x=(0, 6, 11), y=(0, 5), z=(0, 3, 6)).column("R", shape="circle", **ROUND)
    frame.assign("CA1.1", "CA1.2", role="wall").assign("CB2.1", "CB2.2", section="R")
    frame.member("skew", "B1.1", "C2.1", "B", 10).member("brace", "B1.0", "C1.1", "strut")
    frame.node("tip", 13, 0, 3).member("cantilever", "C1.1", "tip", "B", 10)
    frame.assign("CC2.2", role="secondary").forces("YB1.2", "EY", N=-150, My=(10, -10))
    return frame.split("XA2.1", 0.5, "middle", "XA2.1b")


def walls():
    """DCH under gravity too: a slender wall that steps down in section, and a squat one."""
    frame = (
        walled("DCH", x=(0, 7, 14)).persistent().wall("Upper", h=2400, bar=25, lap_length=None).wall("Squat", h=5000)
    )
    return frame.assign("CA1.3", section="Upper").assign("CC1.1", "CC1.2", "CC1.3", section="Squat")


def plain_wall():
    return walled("DCL", z=(0, 3))


def coupled():
    frame = walled("DCH", x=(0, 4.2), z=(0, 3), push=150).beam(top="4d20", bottom="4d20", inclined="4d20")
    return frame.assign("CB1.1", section="W").forces("XA1.1", "EX", My=(630, -630))


def gravity():
    """Bars that stop, of lengths that are given and that are not, under a persistent load that governs."""
    frame = building(x=(0, 6, 12), load=45, push=2).persistent({"G": 2.2})
    frame.beam(top="5d20", top_mid="2d20", bottom="2d20", bottom_mid="4d20", hoops_mid="d8/250", top_length=2800)
    frame.beam("Open", top_length=None, tail=None).column(lap_length=None).assign("XB1.1", section="Open")
    return frame.forces("XA1.1", "G", N=-300)


def other_readings():
    frame = building(y=(0, 5), ductility="DCH").design(biaxial="uniaxial").set(materials={"concrete": "C60/75"})
    return frame.set(rules={"alpha_n": "legs", "axial_shear_term": True, "lever_arm": "bars"})


def lone_column():
    return building(x=(0,))


def lone_beam():
    frame = building().remove("CA1.1", "CB1.1").node("A1.1", 0, 0, 3, support=True).node("B1.1", 6, 0, 3, support=True)
    return frame.forces("XA1.1", "EX", My=(20, -20))


def crushed():
    return building(ductility="DCL", weight=20_000).design(second_order_included=True)


def hostile():
    frame = building(x=range(0, 40, 5)).set(project={"name": "</style><script>alert(1)</script>"})
    frame.beam("<i>", hoops_end="d8/300").assign("XA1.1", section="<i>")
    names = dict(zip(frame.members, HOSTILE_IDS, strict=False))
    nodes = dict(zip(reversed(frame.nodes), HOSTILE_IDS, strict=False))

    def rename(tables):
        for table in tables.values():
            for column, new in (("member", names), ("node", nodes), ("node_i", nodes), ("node_j", nodes)):
                if column in table:
                    table[column] = table[column].map(lambda name, new=new: new.get(name, name))

    return frame.edit(rename)


FRAMES = {
    one.__name__: one
    for one in (
        faulty,
        mixed,
        walls,
        plain_wall,
        coupled,
        gravity,
        other_readings,
        lone_column,
        lone_beam,
        crushed,
        hostile,
    )
}
