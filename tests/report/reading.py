"""Reads a report back, as a browser and a checker with a calculator would."""

import math
import re
from html import unescape
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

_SIGNS = {
    "×10³": "*1e3",
    "×10⁶": "*1e6",
    "×": "*",
    "·": "*",
    "−": "-",
    ";": ",",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt",
    "∛": "cbrt",
    "<sup>": "**(",
    "</sup>": ")",
    "⌈": "ceil(",
    "⌉": ")",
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
    "ceil": math.ceil,
    "sqrt": math.sqrt,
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
    return " ".join(unescape(re.sub(r"<[^>]*>", "", re.sub(r"<(t[dhr]|d[dt]|li|p)\b", r" <\1", markup))).split())


def sections(source):
    """Each calculation's id and markup."""
    return re.findall(r'<section id="(?:[^"]*-)?([\w.]+)">(.*?)</section>', source, re.S)


def part(source, anchor):
    """From the element with this id to the next heading."""
    return re.search(rf'id="{anchor}".*?(?=<h2|\Z)', source, re.S)[0]


def figure(text):
    return float(text.replace("−", "-").replace("∞", "inf"))


def keyed_in(text):
    """The value of a formula in numbers."""
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", re.sub(r"√([\d.]+)", r"√(\1)", text))
    text = unescape(text)
    for sign, key in _SIGNS.items():
        text = text.replace(sign, key)
    return eval(text, {"__builtins__": {}, **_KEYS})


def worked_lines(markup):
    """Of each line with numbers: its value on a calculator, the result shown, and whether its conditions hold."""
    for forms, shown, unit, rest in re.findall(
        r"<dd>= ((?:(?!<dd>).)*?) = <b>([−\d.]+) ?(.*?)</b>((?: <em>.*?</em>)*)", markup
    ):
        numbers = forms.split(" = ")[-1]
        if "<i>" not in numbers and "∞" not in forms + rest:
            tests = re.findall(r"<em>as .*? <span>\((.*?)\)</span></em>", rest)
            assert len(tests) == rest.count("<em>")
            yield keyed_in(numbers) / _POWERS.get(unit, 1), figure(shown), all(map(keyed_in, tests))


def reproduces(found, shown):
    """To one in the last of four digits, or of the whole part."""
    last_digit = min(10.0 ** (math.floor(math.log10(abs(shown))) - 3), 1) if shown else 1e-6
    return abs(found - shown) <= last_digit
