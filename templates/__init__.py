"""Jinja2 templates, styles and scripts of the report."""
