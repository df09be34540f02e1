"""Numbers as the report writes them."""

import math

import numpy as np

from ec8post.checks.sheet import TOLERANCE

DIGITS = 4
ALL_DIGITS = 17
_NOISE = 1e-7


def rounded(value: float, digits: int = DIGITS) -> str:
    """To so many significant digits, but never fewer than its whole part has, and without an exponent."""
    if abs(value) < _NOISE and digits < ALL_DIGITS:
        return "0"
    text = f"{value + 0.0:.{digits}g}"
    if "e" not in text:
        return text
    return f"{value:.0f}" if abs(value) > 1 else np.format_float_positional(float(text), trim="-")


def number_text(value: float, digits: int = DIGITS) -> str:
    if math.isfinite(value):
        return rounded(value, digits).replace("-", "−")
    return "–" if math.isnan(value) else "∞" if value > 0 else "−∞"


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
