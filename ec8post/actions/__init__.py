"""Combinations, forces at the faces, storey drift and theta."""
