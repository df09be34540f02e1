"""The model that openseespy holds in this process, and `Capture`, which records it."""
