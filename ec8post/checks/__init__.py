"""The clauses, applied to the frame. `*_rules` modules declare the rules; the others give them their rows."""
