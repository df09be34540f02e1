"""Validates what an adapter read, once. After it, all is in N, mm and MPa.

`build` takes a `Source` to a `Model` through `settings`, `cells`, `geometry`, `schedule` and `loads`, in that order.
Each stage adds what it finds to one `Faults`, so that the user gets a single list.
"""
