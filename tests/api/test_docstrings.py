"""A public function's docstring gives all its arguments."""

import inspect
import re

import pytest

import majlogic

FUNCTIONS = [name for name in majlogic.__all__ if inspect.isfunction(getattr(majlogic, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_named(name):
    function = getattr(majlogic, name)
    text = inspect.getdoc(function)
    listed = ", ".join(re.findall(r"^    ([\w*, ]+): ", text.partition("Args:\n")[2], re.M))
    named = {*re.findall(r"\w+", listed), *re.findall(r"`(\w+)`", text)}
    assert [each for each in inspect.signature(function).parameters if each not in named] == []
