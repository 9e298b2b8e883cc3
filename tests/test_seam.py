"""Every decoder is whole: it has its line in each layer, and declares what the bundle draws."""

import re

import pytest

import majlogic
from majlogic.export.decoders import EXPORTERS
from majlogic.export.diagram import block_diagram
from majlogic.gen.codes.code import Code
from majlogic.gen.designer import ARCHITECTURES
from majlogic.gen.options import GENERAL
from majlogic.hdl.decoders import DECODERS
from majlogic.hdl.decoders.majority import meggitt
from majlogic.sim.models import MODELS
from support import design


def test_the_layers_tables_have_the_same_names():
    assert set(ARCHITECTURES) == set(DECODERS.makers) == set(MODELS.makers) == set(EXPORTERS)


def test_every_option_is_declared_by_a_code_or_a_decoder():
    declared = [each.options for each in ARCHITECTURES.values()]
    declared += [kind.options for kind in Code.__subclasses__()]
    assert GENERAL.union(*declared) == set(majlogic.OPTIONS)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bch-15-7", {"first_root": 0}),
        ("rs-15-11", {"partition": 1}),
        ("concat-49-9", {"extend": True}),
        ("realrm-8-4", {"erasures": True}),
    ],
)
def test_an_option_that_nothing_declares_is_refused(name, options):
    flag = "--" + next(iter(options)).replace("_", "-")
    with pytest.raises(majlogic.InputError, match=f"^{flag} does not apply to {name}; leave it"):
        majlogic.design(name, **options)


def test_renaming_a_register_changes_only_its_name_in_the_trace_and_the_diagram(monkeypatch):
    made, word = design("bch-15-7", form="type1"), "100000011101011"

    def told():
        return [
            re.sub(" +", " ", text) for text in [*majlogic.trace(made, word), block_diagram(made)]
        ]

    before, signal = told(), meggitt.Signal
    monkeypatch.setattr(
        meggitt,
        "Signal",
        lambda *a, name, **k: signal(*a, name=name.replace("syndrome", "zq"), **k),
    )
    after = told()
    assert after != before
    assert [text.replace("zq", "syndrome") for text in after] == before
