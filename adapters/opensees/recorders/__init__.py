"""The files that recorders and `printModel -JSON` write."""
