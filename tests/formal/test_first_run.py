"""The time limit of a proof starts once Yosys has been compiled for the machine."""

from functools import cache
from time import monotonic

import pytest

import majlogic
from majlogic.formal import effort
from majlogic.sim import tools
from support import design


@pytest.mark.slow
def test_compiling_yosys_takes_none_of_the_time(monkeypatch):
    compile_once, hours = tools.compile_once, []

    @cache
    def compile_for_an_hour(program):
        compile_once(program)
        hours.append(3600)

    monkeypatch.setattr(tools, "compile_once", compile_for_an_hour)
    monkeypatch.setattr(effort.time, "monotonic", lambda: monotonic() + sum(hours))
    assert majlogic.prove(design("hamming-7-4", form="parallel")).proved
    assert hours == [3600]
