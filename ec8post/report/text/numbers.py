"""Numbers as the report writes them."""

import math

import numpy as np

from ec8post.checks.sheet import TOLERANCE
from ec8post.util.arrays import Floats

DIGITS = 4
ALL_DIGITS = 14
_NOISE = 1e-7
"""Anything smaller, in the units shown, is what rounding left of a zero."""


def last_place(values: Floats, digits: int = DIGITS) -> Floats:
    """What the last of so many significant digits stands for; never more than 1, so a whole part is kept whole."""
    return np.where(values == 0, 10 * _NOISE, 10.0 ** -_decimals(np.abs(values), digits))


def to_digits(values: Floats, digits: int = DIGITS) -> Floats:
    scale = 10.0 ** _decimals(np.abs(values), digits)
    figures: Floats = np.rint(values * scale) / scale
    return figures if digits == ALL_DIGITS else np.where(np.abs(values) < _NOISE, 0.0, figures)


def _decimals(sizes: Floats, digits: int) -> Floats:
    decimals: Floats = np.maximum(digits - 1 - np.floor(np.log10(np.maximum(sizes, 1e-100))), 0.0)
    return decimals


def number_text(value: float, digits: int = DIGITS) -> str:
    """Rounded as by `to_digits`, and without an exponent."""
    if value < 0:
        return "0" if value > -_NOISE else f"−{number_text(-value, digits)}"
    if not _NOISE <= value < math.inf:
        return "0" if value < _NOISE else "–" if math.isnan(value) else "∞"
    scale = 10.0 ** max(digits - 1 - math.floor(math.log10(value)), 0)
    figure = round(value * scale) / scale
    return f"{figure:.14g}" if 1e-4 <= figure < 1e14 else np.format_float_positional(figure, trim="-")


def number_texts(values: Floats) -> list[str]:
    """As `number_text`, for many."""
    is_usual = (values >= 1e-3) & (values < 1e13)
    figures = to_digits(np.where(is_usual, values, 1.0)).tolist()
    texts = list(map("%.14g".__mod__, figures))
    for position in np.flatnonzero(~is_usual).tolist():
        texts[position] = number_text(values.item(position))
    return texts


def fixed_text(value: float, decimals: int = 1) -> str:
    """For a column of figures that are to be added up."""
    return f"{value:z.{decimals}f}".replace("-", "−") if math.isfinite(value) else number_text(value)


def utilisation_text(used: float) -> str:
    """Two decimals, or three where two would make a failure look like 1.00."""
    if not math.isfinite(used):
        return "–" if math.isnan(used) else "∞"
    if 1 + TOLERANCE < used < 1.0051:
        return f"{max(used, 1.001):.3f}"
    return f"{used:.2f}" if used < 100 else f"{used:.0f}"


def ratio_text(ratio: float, least: float) -> str:
    """Two decimals, or three, rounded down, where a ratio that falls short would seem to reach `least`."""
    if least - 0.0051 < ratio < least * (1 - TOLERANCE):
        return f"{min(ratio, least - 0.001):.3f}"
    return f"{ratio:.2f}" if math.isfinite(ratio) else number_text(ratio)


def told_apart(larger: float, smaller: float) -> tuple[str, str]:
    """Two numbers, with as many digits as it takes to see which is larger."""
    for digits in range(DIGITS, ALL_DIGITS + 1):
        texts = number_text(larger, digits), number_text(smaller, digits)
        if texts[0] != texts[1]:
            break
    return texts


def limit_text(limit: float, safe_side: int) -> str:
    """Rounded up (`safe_side` 1) or down (-1), so that a value which keeps to the figure keeps to the limit."""
    if not math.isfinite(limit) or limit == 0:
        return number_text(limit)
    unit = min(10.0 ** (math.floor(math.log10(abs(limit))) + 1 - DIGITS), 1.0)
    return number_text(safe_side * math.ceil(safe_side * limit / unit - 1e-6) * unit)
