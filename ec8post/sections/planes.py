"""The ultimate strain planes of EN 1992-1-1 Figure 6.1, and the forces that they give.

Two numbers fix such a plane. `tilt` is the angle from the moment's direction to that of increasing strain. `t` runs
from pure tension at 0 to pure compression at 2:

- up to 1 the most compressed fibre is at eps_cu2 (pivot B), and t is the neutral-axis depth over the outline's extent;
- beyond 1 the plane turns about pivot C, and the least compressed fibre is at (t - 1) eps_c2.

The steel has no strain limit, so there is no pivot A. N rises with t up to 1 and is concave beyond, so at any tilt
each N below that of pure compression belongs to exactly one t.
"""

from typing import NamedTuple, Self

import numpy as np

from ec8post.sections import concrete
from ec8post.sections.batch import Batch, Properties, Shape, turned
from ec8post.sections.concrete import Integrals, StressBlock, dot
from ec8post.util.arrays import Bools, Floats, Ints


class Varying(NamedTuple):
    """A quantity and its derivatives."""

    value: Floats
    by_t: Floats
    by_tilt: Floats


class View:
    """A batch seen along its neutral axes, in the coordinates (d, v) of `concrete`.

    A tilt of None means that it is 0 and that each outline is symmetric about its moment, which saves most of the work.
    """

    def __init__(self, batch: Batch, tilt: Floats | None) -> None:
        self.batch, self.tilt, self.properties = batch, tilt, batch.properties
        corner_u, self.corner_v, bar_u, self.bar_v = batch.corner_u, batch.corner_v, batch.bar_u, batch.bar_v
        self.v_top = self.v_bottom = self.sin = np.zeros_like(batch.N)
        self.cos = np.ones_like(batch.N)
        if tilt is not None:
            self.cos, self.sin = np.cos(tilt), np.sin(tilt)
            corner_u, self.corner_v = turned(corner_u, self.corner_v, self.cos, self.sin)
            bar_u, self.bar_v = turned(bar_u, self.bar_v, self.cos, self.sin)

        if batch.shape is Shape.CIRCLE:
            self.u_top, self.extent = self.properties.size / 2, self.properties.size
        else:
            self.u_top, u_bottom = corner_u.max(axis=0), corner_u.min(axis=0)
            self.extent = self.u_top - u_bottom
            if tilt is not None:
                self.v_top = _mean_where(self.corner_v[1:], corner_u[1:] == self.u_top)
                self.v_bottom = _mean_where(self.corner_v[1:], corner_u[1:] == u_bottom)
        per_mm = 1 / self.extent
        self.corner_d, self.bar_d = (self.u_top - corner_u) * per_mm, (self.u_top - bar_u) * per_mm

    def take(self, rows: Ints) -> Self:
        return type(self)(self.batch.take(rows), None if self.tilt is None else self.tilt[rows])

    def axial_force(self, t: Floats) -> tuple[Floats, Floats]:
        """N and dN/dt."""
        plane = Plane.at(t, self.properties)
        block, f_cd = self.concrete(plane), self.properties.f_cd
        strain, tangent = self._bar_state(plane)
        K, K_d = f_cd * block.K + tangent.sum(axis=0), f_cd * block.K_d + dot(tangent, self.bar_d)
        return f_cd * block.F + dot(self.batch.bar_stiffness, strain), plane.top_by_t * K - plane.fall_by_t * K_d

    def concrete(self, plane: "Plane") -> Integrals:
        """The concrete's integrals, over f_cd."""
        block = StressBlock(plane.top, plane.fall, None if self.batch.parabolic else self.properties.n)
        if self.batch.shape is Shape.CIRCLE:
            return concrete.circle(self.extent, block)
        if self.tilt is not None:
            return concrete.polygon(self.corner_d, self.corner_v, self.extent, block)
        if self.batch.shape is Shape.RECTANGLE:
            return concrete.strips(np.zeros((1, 1)), np.ones((1, 1)), 2 * np.abs(self.corner_v[:1]), self.extent, block)
        # A tee's first and third edges are the sides of its web and of its flange.
        low, high, width = self.corner_d[0:4:2], self.corner_d[1:4:2], 2 * np.abs(self.corner_v[0:4:2])
        return concrete.strips(np.minimum(low, high), np.maximum(low, high), width, self.extent, block)

    def steel(self, plane: "Plane") -> Integrals:
        d, v = self.bar_d, self.bar_v
        strain, tangent = self._bar_state(plane)
        force, tangent_d, tangent_v = self.batch.bar_stiffness * strain, tangent * d, tangent * v
        return Integrals(
            F=force.sum(axis=0),
            F_d=dot(force, d),
            F_v=dot(force, v),
            K=tangent.sum(axis=0),
            K_d=tangent_d.sum(axis=0),
            K_v=tangent_v.sum(axis=0),
            K_dd=dot(tangent_d, d),
            K_dv=dot(tangent_d, v),
            K_vv=dot(tangent_v, v),
        )

    def _bar_state(self, plane: "Plane") -> tuple[Floats, Floats]:
        """Each bar's elastic strain and tangent stiffness."""
        strain = plane.top - plane.fall * self.bar_d
        elastic = np.minimum(np.maximum(strain, -self.properties.yielding), self.properties.yielding)
        return elastic, self.batch.bar_stiffness * (elastic == strain)


def _mean_where(values: Floats, chosen: Bools) -> Floats:
    mean: Floats = (values * chosen).sum(axis=0) / chosen.sum(axis=0)
    return mean


class Plane(NamedTuple):
    """The strain `top - fall * d`, in units of eps_c2."""

    top: Floats
    fall: Floats
    top_by_t: Floats
    fall_by_t: Floats

    @classmethod
    def at(cls, t: Floats, properties: Properties) -> Self:
        crushing, pivot_c = properties.crushing, t > 1
        top_by_t = (properties.pivot - crushing) * pivot_c
        fall = crushing * np.where(pivot_c, 2 - t, 1 / t)
        return cls(crushing + top_by_t * (t - 1), fall, top_by_t, -np.where(pivot_c, crushing, fall / t))


class Resultants:
    """What a strain plane does to each row. Moments are about the origin, along the row's direction and across it."""

    def __init__(self, view: View, t: Floats) -> None:
        self.view, self.plane = view, Plane.at(t, view.properties)
        self.steel = view.steel(self.plane)
        f_cd = view.properties.f_cd
        total = Integrals(*(f_cd * c + s for c, s in zip(view.concrete(self.plane), self.steel, strict=True)))

        def response(a: Floats, b: Floats, c: Floats | float) -> tuple[Floats, Floats, Floats]:
            """The change of F, F_d and F_v when the strain changes by a + b d + c v."""
            return (
                a * total.K + b * total.K_d + c * total.K_v,
                a * total.K_d + b * total.K_dd + c * total.K_dv,
                a * total.K_v + b * total.K_dv + c * total.K_vv,
            )

        curvature = self.plane.fall / view.extent
        self._sums = (
            (total.F, total.F_d, total.F_v),
            response(self.plane.top_by_t, -self.plane.fall_by_t, 0.0),
            response(-curvature * view.v_top, curvature * (view.v_top - view.v_bottom), curvature),
        )
        self.N = Varying(*(F for F, _, _ in self._sums))

    def M_along(self) -> Varying:
        return Varying(*(self._moment(*sums, self.view.cos, -self.view.sin) for sums in self._sums))

    def M_across(self) -> Varying:
        return Varying(*(self._moment(*sums, self.view.sin, self.view.cos) for sums in self._sums))

    def M_steel(self) -> Floats:
        return self._moment(self.steel.F, self.steel.F_d, self.steel.F_v, self.view.cos, -self.view.sin)

    def _moment(self, F: Floats, F_d: Floats, F_v: Floats, share_u: Floats, share_v: Floats) -> Floats:
        return (F * self.view.u_top - F_d * self.view.extent) * share_u + F_v * share_v
