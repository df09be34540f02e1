"""What `printModel -JSON` says of a model: sections, transformations, nodes and elements."""

import json
import math
import re
from dataclasses import dataclass, field, replace

from .sections import Entry, PrintedSection, elastic_section, fibre_section

LISTS = ("uniaxialMaterials", "ndMaterials", "sections", "crdTransformations", "nodes", "elements")


@dataclass
class Printout:
    """Entries by the list that they stand in, and then by tag."""

    lists: dict[str, dict[str, Entry]]
    has_silent_elements: bool = False
    """Whether it lists elements that print nothing readable, as wall and joint elements do."""
    _sections: dict[str, PrintedSection] = field(default_factory=dict)

    def element(self, tag: int) -> Entry:
        return self.lists["elements"].get(str(tag), {})

    def transformation(self, tag: int) -> Entry:
        return self.lists["crdTransformations"].get(str(self.element(tag).get("crdTransformation")), {})

    def is_second_order(self, tag: int) -> bool:
        return not self.transformation(tag).get("type", "Linear").startswith("Linear")

    def section(self, tag: int) -> PrintedSection:
        """An element's section. Of several along its length, the middle one, if that shows its size."""
        element = self.element(tag)
        if not (names := element.get("sections")):
            releases = int(element.get("releasey", 0)), int(element.get("releasez", 0) or element.get("release", 0))
            return replace(elastic_section(element, ""), releases=releases)
        along = [self._named_section(str(name)) for name in dict.fromkeys([names[len(names) // 2], *names])]
        section = next((section for section in along if section.area > 0), along[0])
        if drawn := next((own for own in (section, *along) if own.along_y > 0 or own.diameter > 0), None):
            # The fibres of a hinge show the size, where an elastic part between the hinges does not.
            section = replace(section, along_y=drawn.along_y, along_z=drawn.along_z, diameter=drawn.diameter)
        places = {0.0: names[0], 0.5: names[len(names) // 2], 1.0: names[-1]}
        layouts = {position: self._named_section(str(name)).bars for position, name in places.items()}
        bars = layouts[0.5]
        if len(set(places.values())) > 1:
            bars = tuple(bar._replace(position=position) for position, own in layouts.items() for bar in own)
        return replace(section, elastic=all(section.E > 0 for section in along), bars=bars)

    def shell_thickness(self, tag: int) -> float:
        entry = self.lists["sections"].get(str(self.element(tag).get("section")), {})
        return float(entry.get("totalThickness") or entry.get("thickness") or math.nan)

    def _named_section(self, name: str) -> PrintedSection:
        if name not in self._sections:
            entry = self.lists["sections"].get(name, {})
            entry = self.lists["sections"].get(str(entry.get("section")), entry)  # an Aggregator wraps another
            fibres, materials = entry.get("fibers"), self.lists["uniaxialMaterials"]
            self._sections[name] = fibre_section(entry, name, materials) if fibres else elastic_section(entry, name)
        return self._sections[name]


def parse_printout(text: str) -> Printout:
    """Read entry by entry, and skip those that do not parse: some materials and elements print invalid JSON."""
    lists: dict[str, dict[str, Entry]] = {name: {} for name in LISTS}
    decoder = json.JSONDecoder()
    # An element has lists of "nodes" and "sections" too, which hold tags. The model's own may begin with anything.
    marks = re.compile(rf'"({"|".join(LISTS)})"\s*:\s*\[(?!\s*(?:"|-?\d+\s*[,\]]))|\{{\s*"name"')
    entries: dict[str, Entry] = {}
    position = end = 0
    between = ""  # What the list of elements holds beside its readable entries.
    while mark := marks.search(text, position):
        position = mark.end()
        if mark[1]:
            entries, end = lists[mark[1]], position
            continue
        # A failure makes the decoder count the lines of all that it was given, so give it this entry alone.
        following = marks.search(text, position)
        try:
            entry, length = decoder.raw_decode(text[mark.start() : following.start() if following else None])
        except ValueError:
            continue
        entries[str(entry["name"])] = entry
        if entries is lists["elements"]:
            between, end = between + text[end : mark.start()], mark.start() + length
    commas = (between + text[end:].partition("]")[0]).count(",")
    return Printout(lists, has_silent_elements=commas >= len(lists["elements"]) > 0)
