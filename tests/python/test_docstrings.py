"""Every public name has a docstring, and the examples in them are right."""

import doctest

import pytest

import britton

NAMES = [name for name in britton.__all__ if callable(getattr(britton, name))]


@pytest.mark.parametrize("name", NAMES)
def test_every_public_name_is_described(name: str) -> None:
    thing = getattr(britton, name)
    assert thing.__doc__
    for member in vars(thing) if isinstance(thing, type) else []:
        assert member.startswith("_") or getattr(thing, member).__doc__, member


def test_the_examples_are_right() -> None:
    runner = doctest.DocTestRunner()
    for thing in [britton, *(getattr(britton, name) for name in NAMES)]:
        names = dict(vars(britton))
        runner.run(doctest.DocTestParser().get_doctest(thing.__doc__ or "", names, thing.__name__, None, 0))
    assert runner.failures == 0
    assert runner.tries > 10
