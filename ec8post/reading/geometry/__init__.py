"""Nodes, pieces, and the sections and roles that are assigned to them."""
