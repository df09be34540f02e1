import pytest

from tests.builder import building, one, rows


@pytest.mark.parametrize(
    ("ductility", "concrete", "status"),
    [("DCH", "C20/25", "pass"), ("DCH", "C16/20", "fail"), ("DCM", "C16/20", "pass"), ("DCM", "C12/15", "fail")],
)
def test_the_concrete_of_a_single_section_counts(ductility, concrete, status):
    results = building(ductility=ductility).column(concrete=concrete).check()
    assert one(results, "material.concrete", concrete).status == status


@pytest.mark.parametrize(
    ("ductility", "steel", "status"), [("DCH", "B500B", "fail"), ("DCM", "B500B", "pass"), ("DCL", "B500A", "fail")]
)
def test_hoops_need_their_class_too(ductility, steel, status):
    assert one(building(ductility=ductility).beam(hoop_steel=steel).check(), "material.steel", steel).status == status


def test_secondary_members_need_only_dcl_materials_and_unused_sections_none():
    frame = building(ductility="DCH").beam("joist", concrete="C12/15", steel="B500B").beam("unused", steel="B500A")
    results = frame.assign("XA1.1", section="joist", role="secondary").check()
    assert list(rows(results, "material.concrete").id) == ["C30/37"]
    assert dict(rows(results, "material.steel")[["id", "status"]].to_numpy()) == {"B500B": "pass", "B500C": "pass"}
