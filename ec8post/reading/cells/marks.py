"""The signs with which engineers write bars and hoops, as patterns over text from `latin_cell`."""

_ROUND = r"(?:[døφ⌀∅ф]|%%c)"
DIAMETER_SIGN = rf"(?:(?:[rthx×] ?)?{_ROUND}|phi|fi|ha|hd|db|dia\.?|[bthyrnfo])"
PLAIN_BAR = rf"(?<![a-z])r ?{_ROUND}? ?[0-9]"
"""R is a plain bar of mild steel in some countries, and a ribbed one in others."""
