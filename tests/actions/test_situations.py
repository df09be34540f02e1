"""Forces and design strengths belong to their situation."""

from dataclasses import replace

import pytest

from ec8post.actions.analysis import actions_in, analyse
from ec8post.actions.combinations import Combination
from ec8post.actions.situations import Situation
from ec8post.checks.columns.inputs import column_inputs
from ec8post.checks.reinforced import Schedule
from ec8post.checks.verification import check_schedule
from tests.builder import building


def test_another_situation_has_its_own_forces_and_strengths_and_leaves_the_seismic_ones():
    model = building().model()
    analysis, schedule = analyse(model), Schedule.of(model)
    before = check_schedule(analysis, schedule)
    heavy = Combination("1.35G", {"G": 1.35})
    situation = Situation((heavy,), heavy, replace(analysis.seismic.situation.factors, gamma_c=1.2))
    demands = actions_in(analysis.frame, analysis.stacks, situation).columns
    columns = column_inputs(analysis.frame, situation, demands, before.reinforced.columns.pairs)

    # Half of 20 kN/m on 6 m, and 100 kN on the joint.
    assert demands.N_max.max() == pytest.approx(1.35 * 160e3)
    assert (columns.whole["f_cd"][0], before.reinforced.columns.whole["f_cd"][0]) == (25, 20)
    assert check_schedule(analysis, schedule).table.to_frame().equals(before.table.to_frame())
