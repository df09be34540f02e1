import pytest


@pytest.fixture
def plane(frame_copy):
    return frame_copy("plane_dcm")


@pytest.fixture
def space(frame_copy):
    return frame_copy("space_dch")
