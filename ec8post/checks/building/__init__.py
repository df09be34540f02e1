"""The checks of storeys and materials, and the members that no rule covers."""
