"""`show` gives the checks on the register stages that the core reads, and the diagram draws."""

import re

import pytest

import majlogic
from majlogic.export.decoders.majority import wiring
from majlogic.export.recorder import Recorder
from majlogic.gen.algebra import bits
from support import design

REGISTER_FORMS = [
    ("bch-15-7", {"form": "type1"}),
    ("bch-15-7", {"form": "type1", "pipeline": 2}),
    ("bch-15-7", {"form": "type1", "shorten": 2, "extend": True}),
    ("ds-21-11", {"form": "type1", "width": 4, "optimize": "speed"}),
    ("ds-21-11", {"form": "type2", "width": 4}),
    ("ds-21-11", {"method": "iterative", "pipeline": 2, "width": 2}),
    ("hamming-7-4", {"form": "type1", "method": "multi-step"}),
    ("cyclic-21-8", {"form": "type1", "method": "common-symbol"}),
    ("golay-23-12", {"method": "scr-trap"}),
    ("rm-31-16", {"form": "type2", "method": "scr"}),
    ("rm-31-16", {"form": "type2", "method": "scr", "width": 4}),
    ("rm-31-16", {"form": "type2", "method": "scr", "shorten": 5, "pipeline": 1}),
]


def _sums(made):
    """Each gate's sums as `show` gives them, without what a Type I sum equals."""
    text = "\n".join(majlogic.describe(made))
    gates = re.findall(r"^g\d+ estimates .*\n((?:  .*\n)+)", text, re.M)
    return [[line.split("=")[0] for line in g.splitlines() if "fires" not in line] for g in gates]


def _stages(line):
    return bits.from_positions(map(int, re.findall(r"(?:[rs]\[|@)(\d+)", line)))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), REGISTER_FORMS)
def test_the_text_names_the_stages_that_the_core_reads(name, options):
    made = design(name, **options)
    stages = wiring.stages(made, Recorder(made).core.trials[0])
    drawn = [[each.places for each in voter.inputs] for stage in stages for voter in stage.voters]
    assert [list(map(_stages, gate)) for gate in _sums(made)] == drawn


def test_a_shortened_parallel_core_is_shown_on_its_first_bit():
    made = design("bch-15-7", form="parallel", method="one-step", shorten=3)
    (voter,) = wiring.whole_word(made, 11).voters
    assert list(map(_stages, _sums(made)[0])) == [each.places for each in voter.inputs]
    assert "Flip r[11] by g0, and the others likewise." in majlogic.describe(made)


def test_type_1_checks_are_the_textbooks_syndrome_taps():
    assert {
        "  s[3] = e[3] + e[11] + e[12] + e[14]",
        "  s[1] + s[5] = e[1] + e[5] + e[13] + e[14]",
        "  s[0] + s[2] + s[6] = e[0] + e[2] + e[6] + e[14]",
        "  s[7] = e[7] + e[8] + e[10] + e[14]",
    } <= set(majlogic.describe(design("bch-15-7", form="type1")))
