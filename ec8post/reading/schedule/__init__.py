"""The sizes and reinforcement of each section."""
