"""Each line of `released-names.txt` is a module, with the public names and arguments that were released in it."""

from functools import reduce
from importlib import import_module
from inspect import signature
from pathlib import Path

import pytest

RELEASED = {
    module: names
    for module, *names in map(str.split, Path(__file__).with_name("released-names.txt").read_text().splitlines())
}


@pytest.mark.parametrize("module", RELEASED)
def test_every_released_name_is_still_there_and_takes_its_arguments(module):
    for released in RELEASED[module]:
        name, is_callable, arguments = released.rstrip(")").partition("(")
        found = reduce(getattr, name.split("."), import_module(module))
        if is_callable:
            positional, _, keywords = ([one for one in part.split(",") if one] for part in arguments.partition("*"))
            parameters = {key: one for key, one in signature(found).parameters.items() if key not in ("self", "cls")}
            required = {key for key, one in parameters.items() if one.default is one.empty and str(one)[0] != "*"}
            assert list(parameters)[: len(positional)] == positional, released
            assert set(keywords) <= set(parameters), released
            assert required <= {*positional, *keywords}, released
