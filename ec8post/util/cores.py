"""How many processes can run at once."""

import os

MOST_PROCESSES = 61
"""In one pool. Windows cannot wait on more."""


def usable_cores() -> int:
    """A container or a batch scheduler may allow fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
