"""An assumption is printed where it bears on the frame, and only there."""

import pytest

from tests.builder import building


def space():
    return building(y=(0, 5))


@pytest.mark.parametrize(
    ("frame", "sentence"),
    [
        (space().design(wall_shear_fraction=0.6), "Walls are taken to carry 60 % of the base shear along x"),
        (space().node("B1.0", 6, 0, 1, support=True), "The footings at nodes B1.0 lie off the base level"),
        (space().node("B1.0", 6.5, 0, 0, support=True), "Members CB1.1 are inclined"),
        (space().member("skew", "A1.1", "B2.1", "B"), "Beams are skew to the column at joints A1.1, B2.1"),
        (space().design(ductility_class="DCH"), "Joint shear takes the narrowest web"),
    ],
)
def test_an_assumption_is_printed_only_where_it_is_made(frame, sentence):
    assert any(sentence in line for line in frame.check().assumptions)
    opening = " ".join(sentence.split()[:3] if sentence.startswith("Beams") else sentence.split()[:2])
    assert not any(line.startswith(opening) for line in space().check().assumptions)
