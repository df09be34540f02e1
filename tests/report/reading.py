"""Reads a report back, as a browser and a checker with a calculator would."""

import math
import re
from html import unescape
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

_SIGNS = {
    "×": "*",
    "·": "*",
    "−": "-",
    ";": ",",
    "≤": "<=",
    "≥": ">=",
    "⌊": "floor(",
    "⌋": ")",
    "°": "*pi/180",
    "π": "pi",
}
_KEYS = {
    "min": min,
    "max": max,
    "abs": abs,
    "ln": math.log,
    "sin": math.sin,
    "cos": math.cos,
    "floor": math.floor,
    "cbrt": math.cbrt,
    "pi": math.pi,
}
_POWERS = {"kN": 1e3, "kNm": 1e6}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.ids, self.links, self.tags, self._text = [], [], set(), []
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.ids += [value for name, value in attributes if name == "id"]
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self._text.append(data)

    @property
    def text(self):
        return "".join(self._text)


def broken_links(folder):
    """Also finds an id that is used twice, and a link that leaves the folder."""
    pages = {path.resolve(): Page(path) for path in folder.rglob("*.html")}
    broken = [f"{path.name} repeats an id" for path, page in pages.items() if len(set(page.ids)) < len(page.ids)]
    for path, page in pages.items():
        for link in set(page.links):
            parts = urlsplit(link)
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            inside = not parts.scheme and not parts.netloc and target.is_relative_to(folder.resolve())
            if not inside or not target.is_file() or (parts.fragment and parts.fragment not in pages[target].ids):
                broken.append(f"{path.name}: {link}")
    return broken


def plain(markup):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", re.sub(r"<(t[dhr]|li|p)\b", r" <\1", markup))).split())


def sections(source):
    """Each calculation's id and markup."""
    return re.findall(r'<section id="(?:[^"]*-)?([\w.]+)">(.*?)</section>', source, re.S)


def part(source, anchor):
    """From the element with this id to the next heading."""
    return re.search(rf'id="{anchor}".*?(?=<h2|\Z)', source, re.S)[0]


def figure(text):
    return float(text.replace("−", "-").replace("∞", "inf"))


def keyed_in(mathml):
    """The value of a formula in numbers."""
    return eval(_as_python(ElementTree.fromstring(mathml)).removeprefix("="), {"__builtins__": {}, **_KEYS})


def _as_python(element):
    parts = [_as_python(child) for child in element]
    match element.tag:
        case "mn":
            text = element.text.replace("×10³", "*1e3").replace("×10⁶", "*1e6")
            return text.replace("−", "-").replace("π", "pi")
        case "mo" | "mtext":
            return _SIGNS.get(element.text, element.text)
        case "mfrac":
            return "(({})/({}))".format(*parts)
        case "msup":
            # The base is not bracketed here, so brackets that the page lacks would show.
            return "{}**({})".format(*parts)
        case "msqrt":
            return f"(({''.join(parts)})**0.5)"
        case "mroot":
            assert parts[1] == "3"
            return f"cbrt({parts[0]})"
        case "mrow" if parts[0] == "|":
            return f"abs({''.join(parts[1:-1])})"
        case "math" | "mrow":
            return "".join(parts)
    raise ValueError(f"<{element.tag}> has no value")


def worked_lines(markup):
    """Of each line with numbers: its value on a calculator, the result shown, and whether its conditions hold."""
    for line in re.findall(r"<p class=eq>.*?</span><span>(.*?)</span>", markup):
        equation, _, condition = line.partition("<em>")
        formulas = [one for one in re.findall(r"<math>.*?</math>", equation) if "<mi>" not in one]
        if formulas and "∞" not in line:
            shown, unit = re.search(r"<b>= ([−\d.]+) ?(.*?)</b>", equation).groups()
            tests = [one for one in re.findall(r"<math>.*?</math>", condition) if "<mi>" not in one]
            yield keyed_in(formulas[0]) / _POWERS.get(unit, 1), figure(shown), all(map(keyed_in, tests))


def reproduces(found, shown):
    """To one in the last of four digits, or of the whole part."""
    last_digit = min(10.0 ** (math.floor(math.log10(abs(shown))) - 3), 1) if shown else 1e-6
    return abs(found - shown) <= last_digit
