"""The types of a project: its settings, schedule and source, the problems with it, and its fingerprint."""
