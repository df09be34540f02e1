"""Values worked out from the inputs of other projects.

The beam and column are the default inputs of Calcpad's DCM sheets. The joint is from the tests of strutture-js, and
the shear values from those of Blueprints.
"""

import math

import pytest

from ec8post.clauses import beams, flexure, joints, materials, shear
from tests.builder import building, one
from tests.checks.worked import close, pressed, sides

F_CD, F_YD, F_CTM = 25 / 1.5, 500 / 1.15, 0.3 * 25 ** (2 / 3)


@pytest.mark.parametrize(("k_phi", "mu_phi"), [(1.5, 10.9909), (1.0, 7.32727)])
def test_curvature_ductility(k_phi, mu_phi):
    assert materials.curvature_ductility(k_phi, q_0=3.9, T_1=0.55, T_C=0.6) == close(mu_phi, 1e-5)


def test_the_calcpad_beam():
    rho_prime = beams.hogging_compression_ratio(A_s_bot=1005, b_w=350, d=590)
    rho_max = beams.rho_max(rho_prime, F_CD, 10.9909, F_YD / 200_000, F_YD)
    assert rho_max == close(0.00775467, 1e-5)
    assert beams.bar_through_joint(500, 7.5, F_CTM, F_YD, 0.14, 0.5, rho_prime, rho_max) == close(18.7247, 1e-5)
    assert beams.bar_anchored(500, 7.5, F_CTM, F_YD, 0.07) == close(23.3617, 1e-5)


@pytest.mark.parametrize(("spacing", "provided"), [(100, 0.251832), (175, 0.115486)])
def test_the_calcpad_column(spacing, provided):
    frame = building().design(T1=0.55, TC=0.6).set(materials={"concrete": "C25/30", "steel": "B500B"})
    results = pressed(frame.column(bar=28, cover=40, hoops_end=f"d10/{spacing}"), CA1_1=983.8).check()
    assert one(results, "column.axial_ratio", "CA1.1").demand == close(0.236112, 1e-5)
    confinement, omega = (one(results, f"column.{rule}", "CA1.1") for rule in ("confinement", "omega_min"))
    assert sides(confinement) == close((0.171396, provided), 1e-5)
    assert confinement.capacity / omega.capacity / (1 - spacing / 820) ** 2 == close(0.817061, 1e-5)


def test_the_strutture_joint():
    V_jhd = joints.joint_shear(A_s1=509, A_s2=509, f_yd=391.3, V_C=8380)
    b_j, eta = joints.joint_width(b_c=350, b_w=300, h_c=350), joints.cracked_strength(29.05)
    assert V_jhd == close(469632.08)
    assert joints.strut_resistance(1, eta, f_cd=16.46, nu_d=0.044, b_j=b_j, h_jc=262) == close(766469.7)
    force = joints.hoops_against_cracking(V_jhd, b_j, h_jc=262, f_ctd=1.32, nu_d=0.044, f_cd=16.46, h_jw=266, f_ywd=1)
    assert force == close(1071631.3)


def test_the_blueprints_shear_values():
    assert shear.hoop_resistance(A_sw=100, s=200, z=300, f_ywd=400, cot_theta=1) == close(60000)
    assert shear.strut_resistance(b_w=300, z=500, nu_1=0.6, f_cd=25, cot_theta=math.sqrt(3)) == close(974278.58)
    assert beams.rho_w_min(k_w=0.08, f_ck=30, f_ywk=500) == close(0.000876356)


@pytest.mark.parametrize("f_ck", [12, 30, 50, 55, 90])
def test_tensile_strength_and_stress_block_agree_with_structuralcodes(f_ck):
    from structuralcodes.codes import ec2_2004

    assert materials.mean_tensile_strength(f_ck) == close(ec2_2004.fctm(f_ck))
    eps_c2, eps_cu2, n = ec2_2004.eps_c2(f_ck), ec2_2004.eps_cu2(f_ck), ec2_2004.n_parabolic_rectangular(f_ck)
    depths = [(k + 0.5) / 2000 for k in range(2000)]
    stresses = [1 - max(1 - eps_cu2 * (1 - depth) / eps_c2, 0) ** n for depth in depths]
    centre = sum(depth * stress for depth, stress in zip(depths, stresses, strict=True)) / sum(stresses)
    assert flexure.stress_block(eps_c2, eps_cu2, n) == close((sum(stresses) / 2000, centre), 1e-3)
