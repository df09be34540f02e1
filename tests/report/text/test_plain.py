import re

from ec8post.checks.rulebook import RULES
from ec8post.clauses.tags import Tag
from ec8post.report.text.conditions import WORDS
from ec8post.report.text.plain import rule_text, rules_page


def test_every_tag_has_words():
    assert set(WORDS) == set(Tag)


def test_conditions_are_in_words():
    assert "l_cr = h    [DCM, no column stands on the beam]" in rule_text(RULES["beam.critical_length"])
    assert "M_Rd = M_c + M_s\n" in rule_text(RULES["beam.flexure"])
    assert '[with biaxial = "uniaxial"]' in rule_text(RULES["column.flexure"])


def test_the_page_explains_each_symbol_that_it_works_out():
    page = rules_page()
    assert set(re.findall(r"(?m)^(\w+) <?= ", page)) <= set(re.findall(r"(?m)^\| `(\w+)` \| .+ \| .+ \|$", page))
    assert "| `f_cd` | MPa | design compressive strength |" in page
