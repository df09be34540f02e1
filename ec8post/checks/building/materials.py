"""The grades of concrete and steel."""

import numpy as np

from ec8post.checks.building import rules
from ec8post.checks.reinforced import Reinforced
from ec8post.checks.rows import Rows
from ec8post.checks.sheet import Sink
from ec8post.model.schedule import AnySection


def check_materials(sink: Sink, reinforced: Reinforced) -> list[str]:
    """Checks each material in use, under the stricter class of its members. Returns the names, by `element`."""
    frame = reinforced.analysis.frame
    f_ck: dict[str, float] = {}
    ductility: dict[str, int] = {}
    in_primary: set[str] = set()
    for pairs in (own.pairs for own in (reinforced.beams, reinforced.columns, reinforced.walls) if own):
        for number, primary in set(zip(pairs.section.tolist(), frame.primary[pairs.member].tolist(), strict=True)):
            section: AnySection = pairs.sections[number]
            steels = {steel.name: "ABC".index(steel.ductility) + 1 for steel in (section.steel, section.hoop_steel)}
            f_ck[section.concrete.name] = section.concrete.f_ck
            ductility |= steels
            in_primary |= {section.concrete.name, *steels} if primary else set()

    names = sorted(f_ck) + sorted(ductility)
    rows = Rows(len(names), frame.class_tags(np.array([name in in_primary for name in names]))).add(
        element=np.arange(len(names)),
        f_ck=[f_ck.get(name, np.nan) for name in names],
        class_s=[ductility.get(name, np.nan) for name in names],
    )
    sink.check(rules.CONCRETE, rows, where=rows.element < len(f_ck))
    sink.check(rules.STEEL, rows, where=rows.element >= len(f_ck))
    return names
