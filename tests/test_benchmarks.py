import ec8post
from benchmarks.buildings import write_building


def test_a_generated_building_is_a_fair_load(tmp_path):
    members = write_building(tmp_path, 900, combinations=4)
    results = ec8post.check(tmp_path)
    flexure = results.checks.query("check.str.endswith('.flexure') and location in ('i', 'top')")
    assert 900 <= members == len(flexure) < 1100
    assert flexure.section.nunique() >= 50
    assert flexure.demand.nunique() > 0.99 * members
    assert results.warnings == ()
    assert set(results.checks.query("kind == 'storey'").status) == {"pass"}
    assert 0 < results.counts["fail"] < results.counts["pass"]
