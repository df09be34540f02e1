"""Turns verdicts into pages, drawings and tables. It decides nothing."""
