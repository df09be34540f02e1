"""Whether each load case can be what [loads] takes it for. These mistakes would otherwise give a false verdict."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ec8post.model.axes import local_axes
from ec8post.model.doubts import Doubt
from ec8post.model.model import Case, ForceRows, Loading
from ec8post.reading.faults import Faults
from ec8post.reading.geometry.geometry import Geometry
from ec8post.util.arrays import Floats
from ec8post.util.text import first_few, names, quoted

_NEGLIGIBLE = 1e-3
"""N or Nmm: what is left of a zero after an analysis."""
_STRESSES = (0.02, 300.0)
"""MPa. Its own weight alone puts more than the first on a column, and no concrete carries the second."""
_SLIGHT_BENDING = 0.05
"""MPa. An ordinary frame's bending stresses stay below this if its kN are read as N."""


@dataclass
class LoadReview:
    cases: dict[str, Case]
    loading: Loading
    frame: Geometry
    file: str
    """The settings file, where the cases are named."""
    faults: Faults
    area: Floats
    """That of each piece's section, NaN where it has none."""
    force_unit: float
    """The unit in which N was read, in newtons."""

    def run(self, plane: tuple[float, float] | None) -> None:
        has_gravity = self._check_gravity()
        self._check_idle_members()
        for k, (direction, chosen) in enumerate((("x", self.loading.x), ("y", self.loading.y))):
            if plane and abs(plane[k]) < 1e-3 and self.loading.x and self.loading.y:
                continue  # It lies across a plane frame, and is not used.
            for name in (name for name in chosen if name in self.cases):
                self._check_action(name, direction)
        chosen = tuple(name for name in self.loading.combinations if name in self.cases)
        if chosen and has_gravity and self._check_combinations(chosen):
            self._check_sways(chosen, [plane] if plane else [(1.0, 0.0), (0.0, 1.0)])
        if has_gravity and self.loading.persistent:
            self._check_persistent()

    def _check_persistent(self) -> None:
        shares = [
            sum(
                factor * self._share_of_gravity(self._middle_and_range(name)[0])
                for name, factor in own.items()
                if name in self.cases
            )
            for own in self.loading.persistent
        ]
        if max(shares) < 1.05:
            text = f"No persistent combination weighs more than {max(shares):.2f} times the seismic gravity load."
            self.faults.alerts.append(
                Doubt.GRAVITY.alert(f"{text} Check that they have their factors, as in 1.35 G + 1.5 Q.")
            )

    def _refuse(self, key: str, message: str, mend: str) -> None:
        self.faults.add(message, self.file, column=f"loads.{key}", mend=mend)

    @cached_property
    def _columns(self) -> Floats:
        """The length of each upright piece, and 0 for the rest: the weights of every sum here."""
        return np.where(self.frame.upright & self.frame.used, self.frame.length, 0.0)

    @cached_property
    def _axes(self) -> tuple[Floats, Floats]:
        """y and z in plan, reversed for a piece that runs downwards, so that its shears add up with the others'."""
        span = np.nan_to_num(self.frame.span)
        x, y, z = local_axes(span, self.frame.pieces["angle"].to_numpy())
        return -np.sign(x[:, 2:]) * y[:, :2], -np.sign(x[:, 2:]) * z[:, :2]

    def _means(self, rows: ForceRows) -> Floats:
        """N, Vy and Vz of each piece, (pieces, 3), as the mean over its stations."""
        count = len(self._columns)
        sums = [np.bincount(rows.piece, np.nan_to_num(rows.values[:, k]), count) for k in range(3)]
        return np.column_stack(sums) / np.maximum(np.bincount(rows.piece, minlength=count), 1)[:, None]

    def _middle_and_range(self, name: str) -> tuple[Floats, Floats]:
        case = self.cases[name]
        upper = self._means(case.rows)
        lower = -upper if case.unsigned else self._means(case.lower) if case.lower else upper
        return (upper + lower) / 2, (upper - lower) / 2

    @cached_property
    def _gravity(self) -> Floats:
        shares = {name: share for name, share in self.loading.gravity.items() if name in self.cases}
        parts = (share * self._means(self.cases[name].rows) for name, share in shares.items())
        return sum(parts, np.zeros((len(self._columns), 3)))

    def _share_of_gravity(self, means: Floats) -> float:
        """A lateral load adds nothing to the sum of the columns' axial forces."""
        weight = self._columns @ self._gravity[:, 0]
        return float(self._columns @ means[:, 0] / weight) if weight > _NEGLIGIBLE * self._columns.sum() else np.nan

    def _sway(self, means: Floats) -> Floats:
        y, z = self._axes
        return self._columns @ (means[:, 1:2] * y + means[:, 2:3] * z)

    def _check_gravity(self) -> bool:
        """Whether gravity is sound enough to hold the combinations against."""
        if not self.loading.gravity or any(name not in self.cases for name in self.loading.gravity):
            return False
        if unsigned := [name for name in self.loading.gravity if not self.cases[name].signed]:
            self._refuse(
                "gravity", f"Gravity has no signs in {names(unsigned)}", "Name a static case, without Max or Min"
            )
            return False
        columns = self._columns > 0
        if self._has_nodal_signs():
            message = "N changes sign from one end to the other in most columns, as forces on the nodes do"
            self._refuse("gravity", message, "Give section forces: reverse the forces at one end of each member")
            return False
        N = self._gravity[columns, 0]
        if (N < -_NEGLIGIBLE).sum() > max((N > _NEGLIGIBLE).sum(), len(N) / 2 - 0.5):
            message = f"Gravity puts {(N < 0).sum()} of the {len(N)} columns in tension, so the sign of N is flipped"
            mend = 'N is positive in compression, unless [model] has axial = "tension-positive". Add or remove that'
            self._refuse("gravity", message, mend)
            return False
        if (len(N) and not self._share_of_gravity(self._gravity) > 0) or np.abs(N).sum() > 4 * N.sum() > 0:
            self.faults.alerts.append(
                Doubt.GRAVITY.alert("The gravity case puts next to no weight on the columns: check [loads] gravity.")
            )
            return True
        stress = (N / self.area[columns])[self.area[columns] > 0]
        if len(stress) == len(N) > 0 and stress.max() < _STRESSES[0]:
            message = (
                f"Gravity compresses no column by more than {stress.max():.2g} MPa, less than its own weight would"
            )
            mend = "Check force_unit under [model], and the units in the header of the forces"
            # Light gravity alone may be meant. Every force tiny, in a small unit, is kN read as N.
            if self.force_unit < 1000 and self._greatest_bending_stress() < _SLIGHT_BENDING:
                self._refuse("gravity", message, mend)
            else:
                self.faults.alerts.append(Doubt.GRAVITY.alert(f"{message}. {mend}."))
        elif len(stress) and np.median(stress) > _STRESSES[1]:
            self.faults.warnings.append(
                f"Gravity compresses the columns by {np.median(stress):.0f} MPa: check the units."
            )
        return True

    def _has_nodal_signs(self) -> bool:
        rows = self.cases[max(self.loading.gravity, key=self.loading.gravity.__getitem__)].rows
        piece, first, count = np.unique(rows.piece, return_index=True, return_counts=True)
        at_i, at_j = rows.values[first, 0], rows.values[first + count - 1, 0]
        opposite = (np.abs(at_i + at_j) < 0.5 * np.abs(at_i - at_j)) & (np.abs(at_i) > _NEGLIGIBLE)
        return bool(opposite[self._columns[piece] > 0].sum() > np.count_nonzero(self._columns) / 2)

    def _greatest_bending_stress(self) -> float:
        """In any case, as if each section were square."""
        modulus = self.area**1.5 / 6
        every = (case.rows for case in self.cases.values())
        return max(np.nanmax(np.abs(r.values[:, 3:]) / modulus[r.piece, None], initial=0.0) for r in every)

    def _check_idle_members(self) -> None:
        """Some programs write zeros for a member that was not analysed."""
        present, loaded = np.zeros((2, len(self.area)), bool)
        for rows in (rows for case in self.cases.values() for rows in (case.rows, case.lower) if rows):
            present[rows.piece] = True
            loaded[rows.piece[rows.values.any(axis=1)]] = True
        if (idle := self.frame.checked & present & ~loaded).any():
            self.faults.warnings.append(
                f"Every force is zero, in every case, in {names(self.frame.member_ids[idle])}: check the analysis."
            )

    def _check_action(self, name: str, direction: str) -> None:
        case = self.cases[name]
        values = np.concatenate([rows.values for rows in (case.rows, case.lower) if rows])
        if len(values) and (np.abs(values) <= _NEGLIGIBLE).all():
            self._refuse(direction, f"The seismic case {quoted(name)} is all zeros", "Run it, and export it again")
            return
        middle, _ = self._middle_and_range(name)
        if abs(self._share_of_gravity(middle)) > 0.7:
            self.faults.warnings.append(
                f"Case {quoted(name)} seems to include gravity, which is then counted twice. Name such cases as"
                " combinations under [loads]."
            )

    def _check_combinations(self, chosen: tuple[str, ...]) -> bool:
        if unsigned := [name for name in chosen if self.cases[name].unsigned]:
            mend = "Name a bare spectrum case as x or y. An envelope needs its Min rows too"
            self._refuse("combinations", f"Only Max rows, and so no gravity, in {names(unsigned)}", mend)
        shares = {name: self._share_of_gravity(self._middle_and_range(name)[0]) for name in chosen}
        if light := [name for name in chosen if shares[name] < 0.5 and name not in unsigned]:
            mend = "A combination includes gravity. Name a seismic action alone as x or y"
            self._refuse(
                "combinations", f"The columns carry little or none of the gravity load in {names(light)}", mend
            )
        if heavy := [name for name in chosen if shares[name] > 1.25]:
            self.faults.warnings.append(
                f"The columns carry far more than the gravity load in {names(heavy)}: check that these are seismic"
                " combinations, and that [loads] gravity is the whole of G + ψ2 Q."
            )
        return not (unsigned or light)

    def _check_sways(self, chosen: tuple[str, ...], directions: list[tuple[float, float]]) -> None:
        """Ready-made combinations must push both ways along each direction, as those that ec8post forms do."""
        if not self._columns.any():
            return
        y, z = self._axes
        axes, reach, largest = np.array(directions).T, [], 0.0
        for name in chosen:
            middle, spread = self._middle_and_range(name)
            seismic = middle - self._gravity
            largest = max(largest, float(np.abs(seismic[:, 1:]).max()), float(spread.max()))
            sway = self._sway(seismic) @ axes
            either_way = self._columns @ (spread[:, 1:2] * np.abs(y @ axes) + spread[:, 2:3] * np.abs(z @ axes))
            reach.append(np.concatenate([either_way + sway, either_way - sway]))
        if largest <= _NEGLIGIBLE + 1e-5 * np.abs(self._gravity[:, 1:]).max():
            self._refuse("combinations", "The seismic part of every combination is all zeros", "They equal gravity")
            return
        pushes = np.array(reach)
        leading = (pushes >= 0.75 * pushes.max(axis=1, keepdims=True)) & (pushes > 0.05 * pushes.max())
        labels = [sign + ("x" if abs(dx) >= abs(dy) else "y") for sign in "+−" for dx, dy in directions]
        if lacking := [label for label, met in zip(labels, leading.any(axis=0), strict=True) if not met]:
            self.faults.alerts.append(
                Doubt.SWAY_SENSES.alert(
                    f"No combination pushes the frame mainly towards {first_few(lacking)}, so that sway is not covered."
                )
            )
