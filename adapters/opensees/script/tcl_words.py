"""The words of a Tcl command, as arguments for openseespy."""

import re
from collections.abc import Sequence
from itertools import takewhile

Argument = int | float | str

FILE_OPTIONS = ("-file", "-filePath", "-fileTime", "-xml", "-binary", "-csv", "-fileCSV")
"""The word after one of these is a name, even if it holds spaces or looks like a number."""
_INTEGER = re.compile(r"[-+]?[0-9]+")
_OCTAL = re.compile(r"[-+]?0[0-7]+")
_REAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_ITEM = re.compile(r'\{([^{}]*)\}|"([^"]*)"|(\S+)')
_LARGEST_INTEGER = 2**31 - 1


class Untranslatable(Exception):
    """A command that ec8post cannot put to openseespy. Its text is the mend."""


def split(word: str) -> list[str]:
    """The items of a list, such as a time series that is written in place of its tag."""
    return ["".join(item) for item in _ITEM.findall(word)]


def without_comment(words: Sequence[str]) -> list[str]:
    """OpenSees ignores surplus words, so scripts get away with a comment that lacks its semicolon."""
    return list(takewhile(lambda word: not word.startswith("#"), words))


def arguments(words: Sequence[str]) -> list[Argument]:
    """Numbers as numbers, and lists as their items."""
    found: list[Argument] = []
    for word in words:
        if found and found[-1] in FILE_OPTIONS:
            found.append(word)
        elif (items := split(word)) == [word]:
            found.append(_value(word))
        else:
            found += arguments(items)
    return found


def leading_numbers(values: Sequence[Argument]) -> list[Argument]:
    return list(takewhile(lambda value: not isinstance(value, str), values))


def take_option(values: list[Argument], flag: str) -> Argument | None:
    """Removes a flag and the value after it, and returns that."""
    if flag not in values[:-1]:
        return None
    place = values.index(flag)
    value = values[place + 1]
    del values[place : place + 2]
    return value


def _value(word: str) -> Argument:
    if _INTEGER.fullmatch(word):
        number = int(word, 8 if _OCTAL.fullmatch(word) else 10)  # as Tcl 8 reads a leading zero
        return number if abs(number) <= _LARGEST_INTEGER else float(number)
    if re.fullmatch(r"[-+]{2,}[0-9.].*", word):
        raise Untranslatable(f"{word} is not a number. To change a sign, write [expr -$x]")
    return float(word) if _REAL.fullmatch(word) else word
