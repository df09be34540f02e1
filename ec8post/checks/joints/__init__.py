"""The rules for beam-column joints, the sums of resistances at each, and the checks."""
