"""Load cases and their forces, and whether each can be what the settings take it for."""
