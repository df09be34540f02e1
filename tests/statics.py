"""Linear analysis of a `tests.builder.Frame`: Euler-Bernoulli members, rigid joints and fixed supports, in m and kN."""

import math

import numpy as np

FORCE_COLUMNS = ("station", "N", "Vy", "Vz", "My", "Mz")
E = 16.5e6
"""kN/m2: cracked concrete."""


def ends(member):
    return member["node_i"], member["node_j"]


def point(node):
    return np.array([node["x"], node["y"], node["z"]], dtype=float)


def span(frame, member):
    start, end = (point(frame.nodes[node]) for node in ends(frame.members[member]))
    return end - start


def length(frame, member):
    return float(np.linalg.norm(span(frame, member)))


def analyse(frame):
    """Rows of FORCE_COLUMNS for each (member, case), and (ux, uy) for each (node, case)."""
    place = {node: 6 * k + np.arange(6) for k, node in enumerate(frame.nodes)}
    cases = list(frame.nodal)
    K, P = np.zeros((6 * len(place), 6 * len(place))), np.zeros((6 * len(place), len(cases)))
    for k, case in enumerate(cases):
        for node in frame.nodal[case].keys() & place.keys():
            P[place[node][:3], k] += frame.nodal[case][node]

    elements = {}
    for name, cells in frame.members.items():
        L, axes = length(frame, name), _axes(span(frame, name), cells.get("angle", 0.0))
        dofs, turn = np.concatenate([place[node] for node in ends(cells)]), np.kron(np.eye(4), axes)
        q = np.outer(-frame.uniform[name] * axes[:, 2], [case == "G" for case in cases])
        clamping = np.array([0 * q[0], q[2], -q[1]]) * L**2 / 12
        held = np.concatenate([-q * L / 2, clamping, -q * L / 2, -clamping])
        stiffness = _stiffness(L, *_sides(frame, cells["section"])) @ turn
        K[np.ix_(dofs, dofs)] += turn.T @ stiffness
        P[dofs] -= turn.T @ held
        elements[name] = (L, dofs, stiffness, held, q)

    used = {node for cells in frame.members.values() for node in ends(cells)}
    free = np.concatenate([place[node] for node in place if node in used and not frame.nodes[node]["support"]] or [[]])
    free, u = free.astype(int), np.zeros_like(P)
    u[free] = np.linalg.solve(K[np.ix_(free, free)], P[free])

    forces = {}
    for name, (L, dofs, stiffness, held, q) in elements.items():
        x = np.linspace(0, L, frame.stations)
        for case, (Fx, Fy, Fz, _, My, Mz), (qx, qy, qz) in zip(
            cases, (stiffness @ u[dofs] + held)[:6].T, q.T, strict=True
        ):
            moments = (My + Fz * x + qz * x**2 / 2, -Mz + Fy * x + qy * x**2 / 2)
            forces[name, case] = np.column_stack([x, Fx + qx * x, Fy + qy * x, Fz + qz * x, *moments])
    return forces, {(node, case): u[place[node][:2], k] for node in place for k, case in enumerate(cases)}


def _axes(span, angle):
    x = span / np.linalg.norm(span)
    upright = abs(x[2]) >= math.cos(math.radians(20))
    towards = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle)), 0] if upright else [0, 0, 1.0])
    z = towards - x * (towards @ x)
    z /= np.linalg.norm(z)
    return np.array([x, [z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]], z])


def _sides(frame, section):
    """A round column counts as a square of nearly its stiffness, and a member with no section as 300 by 300."""
    cells = frame.beams.get(section) or frame.columns.get(section) or frame.walls.get(section) or {"b": 300, "h": 300}
    return [(cells.get(side) or 0.876 * cells["diameter"]) / 1000 for side in ("b", "h")]


def _stiffness(L, b, h):
    k, bar = np.zeros((12, 12)), np.array([[1, -1], [-1, 1]]) / L
    k[np.ix_([0, 6], [0, 6])] = E * b * h * bar
    k[np.ix_([3, 9], [3, 9])] = 0.01 * E * min(b, h) ** 3 * max(b, h) * bar
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / L**3
    for dofs, inertia, sign in (([1, 5, 7, 11], h * b**3 / 12, 1), ([2, 4, 8, 10], b * h**3 / 12, -1)):
        scale = np.array([1, sign * L, 1, sign * L])
        k[np.ix_(dofs, dofs)] = E * inertia * bending * np.outer(scale, scale)
    return k
