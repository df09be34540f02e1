"""The values at which a rule starts to apply, or an exemption is earned. Limits that are checked are formulas."""

ACCOMPANYING_SHARE = 0.3
"""Of the seismic action across the leading direction. 4.3.3.5.1(3)."""
SENSITIVE_THETA = 0.1
"""Above this, second-order effects count and columns have a least size. 4.4.2.2(2), 5.4.1.2.2(1)."""
WALL_ASPECT = 4.0
"""A section whose sides are beyond this ratio is a wall. 5.1.2."""
DUCTILITY_FACTORS = {"A": 1.5, "B": 1.5, "C": 1.0}
"""On the curvature ductility, for each class of steel. 5.2.3.4(4)."""

TRANSVERSE_DEPTH = 0.75
"""A transverse beam of at least this share of a beam's depth widens its flange. 5.4.3.1.1(3)."""
CONTINUOUS_BAR = 14.0
"""mm. Two bars of this size run the whole length of a DCH beam. 5.5.3.1.3(5)b."""
REVERSING_ZETA = -0.5
"""Below this, the shear at a face counts as reversing. 5.5.3.1.2(3)."""

SHORT_COLUMN = 3.0
"""A column whose clear length is under this many of its larger side is critical throughout. 5.4.3.2.2(5)."""
LARGE_LAPPED_BAR = 14.0
"""mm. Laps of larger bars need closer hoops. EC2 9.5.3(4)."""
LOW_Q = 2.0
LOW_Q_AXIAL_RATIO = 0.2
"""With a q and a normalised axial force this low, hoops to EC2 will do. 5.4.3.2.2(12)."""
LOW_STOREYS = (1, 2)
"""In these storeys a DCH column's critical regions are half as long again. 5.5.3.2.2(13)."""

CONFINING_WIDTH = 0.75
"""A beam of at least this share of a joint's face confines it. 5.4.3.3(2)."""
TWO_STOREY_AXIAL_RATIO = 0.3
"""The greatest normalised axial force with which two storeys earn exemption b. 5.2.3.3(2)b."""
WALLS_EXEMPT = 0.5
"""The least share of the base shear with which walls earn exemption c. 4.4.2.3(4), 5.1.2."""
COLUMNS_PER_WEAK_ONE = 4
LIKE_SIDES = 0.2
"""Exemption d: one in four columns whose sides are within this share of the median. 5.2.3.3(2)a."""

HELD_SHARE = 0.1
"""A low storey with under this share of the next one's drift ratio or shear is held sideways. An assumption."""
BEAM_TENSION = 0.05
"""Tension above this share of the yield force of a beam's steel counts in its bending resistance. An assumption."""
WALL_SYSTEM = 0.65
WALL_EQUIVALENT = 0.5
"""Walls with over these shares of the base shear make a wall system, and a wall-equivalent dual one. 5.1.2."""
MOST_OVERSTRENGTH = 1.5
"""α_u/α_1. 5.2.2.2(8)."""
USUAL_OVERSTRENGTH = {
    "one storey": 1.1,
    "one bay": 1.2,
    "frame": 1.3,
    "walls and frames": 1.2,
    "walls": 1.1,
    "two walls": 1.0,
}
"""α_u/α_1 where no analysis shows it. 5.2.2.2(5)."""

SLENDER_WALL = 2.0
"""A wall that is over this many of its lengths high is slender. 5.4.2.4(4)."""
LOW_SHEAR_SPAN = 2.0
"""Below this ratio M/(V l_w), a DCH wall's web is not taken as a truss. 5.5.3.4.3(3)."""
LOW_RISE_STOREYS = 6
"""Up to this many storeys, a wall's critical height is at most one storey. 5.4.3.4.2(1)."""
LOW_WALL_AXIAL_RATIO = 0.15
"""Up to this, the boundary elements of a DCM wall need only hoops to EC2. 5.4.3.4.2(12)."""
HEAVY_WEB = 0.005
"""With this much vertical web steel, a wall needs no boundary element above its critical height. 5.4.3.4.2(11)."""
HEAVY_BOUNDARY = 0.02
"""Vertical steel above this ratio needs hoops as in a column. EC2 9.6.4(1)."""
COUPLING_SPAN = 3.0
"""A coupling beam of fewer depths than this between its faces may need diagonal bars. 5.5.3.5(2)."""
USUAL_TD = 2.0
"""s. Table 3.2."""

GOOD_BOND_DEPTH = 250.0
"""mm. The top bars of a deeper beam have poor bond. EC2 Figure 8.2."""
