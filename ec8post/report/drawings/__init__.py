"""Sections, elevations, plans and charts, as SVG."""
