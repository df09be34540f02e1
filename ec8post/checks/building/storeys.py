"""Storeys: second-order effects, drift, and the share of the secondary columns."""

import numpy as np

from ec8post.actions.analysis import Analysis
from ec8post.actions.storeys import NO_SHEAR
from ec8post.checks.building import rules
from ec8post.checks.rows import Rows, text_where
from ec8post.checks.sheet import Sink, compute, is_met
from ec8post.clauses.tags import Tag

WALLS_UNSEEN = "Walls that are not among the members take some of the shear. Work out the secondary columns' share."


def check_storeys(sink: Sink, analysis: Analysis) -> None:
    frame, design = analysis.frame, analysis.frame.model.settings.design
    storeys = Rows(len(frame.storeys), frame.class_tags()).tag({Tag.SECOND_ORDER: design.second_order_included})
    storeys = storeys.add(
        element=np.arange(len(frame.storeys)),
        h_st=frame.storeys.heights,
        nu_dl=design.drift_reduction,
        k_dl=design.drift_limit,
    )
    for name, actions in analysis.storeys.items():
        rows = storeys.add(plane=name, q=actions.q)
        measured = actions.theta == actions.theta_measured
        mend = text_where(actions.why_unmeasured == NO_SHEAR, ". Check the seismic cases", ". Supply them")
        unknown = "θ cannot be measured: " + actions.why_unmeasured + mend + ", or state theta under [design]."
        overruled = measured & (actions.theta_measured > actions.theta_stated)
        thetas = rows.tag({Tag.STATED: ~measured}).add(
            theta=actions.theta,
            P_tot=actions.P_tot,
            V_tot=actions.V_tot,
            d_e=actions.d_e,
            combination=text_where(measured, actions.theta_case),
            note=text_where(
                overruled, "measured, and larger than the stated theta", text_where(~measured, "as stated")
            ),
        )
        sink.check(rules.THETA, thetas, undecided=text_where(np.isnan(actions.theta), unknown))
        drifts = rows.add(d_e=actions.d_e_max, combination=actions.drift_case)
        sink.check(rules.DRIFT, drifts, where=~np.isnan(actions.d_e_max))
        secondary = frame.columns[frame.secondary[frame.columns]]
        shares = rows.add(V_sec=actions.V_secondary, V_prim=actions.V_primary)
        has_secondary = np.isin(shares.element + 1, frame.storey[secondary]) | (actions.V_secondary > 0)
        unseen = actions.walls_unseen & ~is_met(*compute(rules.SECONDARY_SHARE, shares))
        sink.check(rules.SECONDARY_SHARE, shares, where=has_secondary, undecided=text_where(unseen, WALLS_UNSEEN))
