"""Reinforced-concrete sections and their resistance to axial force and biaxial bending, solved in batches.

Units are N, mm, MPa and radians, and compression is positive. y points right and z up, from the centroid of the gross
outline, where N acts. `section_set` says what a resistance means, `planes` which strain planes are ultimate,
`concrete` how the stress block is integrated, `equilibrium` how a plane is found, and `solver` by which method.
"""

from ec8post.sections.many import Sections
from ec8post.sections.memory import Memory
from ec8post.sections.section import Circle, ConcreteLaw, Rectangle, Section, Tee
from ec8post.sections.section_set import SectionSet, Ultimate

__all__ = ["Circle", "ConcreteLaw", "Memory", "Rectangle", "Section", "SectionSet", "Sections", "Tee", "Ultimate"]
