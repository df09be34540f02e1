"""The design seismic action, solved on a live model."""
