"""`Integer`, checked against `int`."""

import itertools
import math
import operator
import pickle
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy
import pytest

from britton import Group, Integer, LimitError, calc, tower

MAGNITUDES = [1, 2, 7, 2**61 - 1, 2**61, 2**63, 2**64 + 1, 3**90, 2**300]
VALUES = [0, *MAGNITUDES, *(-x for x in MAGNITUDES)]
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


@pytest.mark.parametrize("operation", ARITHMETIC + COMPARISONS)
def test_operators_agree_with_int(operation: Callable[[Any, Any], Any]) -> None:
    for x, y in itertools.product(VALUES, repeat=2):
        for left, right in [(Integer(x), y), (x, Integer(y)), (Integer(x, base=3), Integer(y))]:
            if y == 0 and operation in (operator.floordiv, operator.mod):
                with pytest.raises(ZeroDivisionError):
                    operation(left, right)
            else:
                assert int(operation(left, right)) == operation(x, y)


@pytest.mark.parametrize("operation", [operator.pow, operator.lshift, operator.rshift])
def test_powers_and_shifts_agree_with_int(operation: Callable[[Any, Any], Any]) -> None:
    for x, count in itertools.product(VALUES, [0, 1, 5, 70]):
        assert int(operation(Integer(x, base=3), count)) == operation(x, count)
        assert int(operation(x, Integer(count))) == operation(x, count)
    with pytest.raises(ValueError, match="negative"):
        operation(Integer(5), -1)


def test_divmod_agrees_with_int() -> None:
    for x, y in itertools.product(VALUES, filter(None, VALUES)):
        for quotient, remainder in [divmod(Integer(x), y), divmod(x, Integer(y, base=3))]:
            assert (int(quotient), int(remainder)) == divmod(x, y)
    with pytest.raises(ZeroDivisionError):
        divmod(tower(9), 0)


def test_modular_powers_agree_with_int() -> None:
    exponents, moduli = [0, 1, -1, 70, 2**64 + 1, -(3**90)], [0, 1, -1, 1024, -1000, 2**61 - 1, 3**90 + 2]
    for x, exponent, modulus in itertools.product([0, 1, -1, 6, -7, 2**300], exponents, moduli):
        if modulus == 0 or (exponent < 0 and math.gcd(x, modulus) != 1):
            with pytest.raises(ValueError, match="modulus"):
                pow(Integer(x), exponent, modulus)
        else:
            assert pow(Integer(x, base=3), Integer(exponent), modulus) == pow(x, exponent, modulus)
    assert pow(Integer(6), tower(5), 10**18) == pow(6, 2**65536, 10**18)
    assert pow(Integer(2), tower(9), 10**18) == tower(10) % 10**18


@pytest.mark.parametrize("base", [2, 3, 10])
def test_conversions_and_hashes_agree_with_int(base: int) -> None:
    for x in VALUES:
        n = Integer(x, base=base)
        assert (int(n), int(-n), int(abs(n)), bool(n), hash(n)) == (x, -x, abs(x), bool(x), hash(x))
        assert int(Integer(str(n), base=base)) == x
    assert int(Integer(7**20_000, base=base)) == 7**20_000


@pytest.mark.parametrize("operation", COMPARISONS)
def test_comparisons_with_floats_and_fractions(operation: Callable[[Any, Any], bool]) -> None:
    for x, y in itertools.product(
        VALUES, [2.0, -0.5, 2.0**64, math.inf, -math.inf, math.nan, Fraction(15, 2)]
    ):
        assert operation(Integer(x), y) == operation(x, y)
        assert operation(y, Integer(x)) == operation(y, x)


def test_division_is_exact() -> None:
    assert 12 / Integer(-4) == -3
    assert tower(9) / 2 == 2 ** (tower(8) - 1)
    with pytest.raises(ValueError, match="not exact"):
        Integer(7) / 2


def test_towers() -> None:
    assert int(tower(5)) == 2**65536
    assert int(tower(3, base=3)) == 3**27
    assert 1 << tower(99) == tower(100) > tower(99) + 10**1000
    assert tower(6) % 1_000_003 == pow(2, 2**65536, 1_000_003)
    assert len({tower(9), 2 ** tower(8), tower(10), tower(9) + 1}) == 3
    assert calc("n := tower(9); n * n") == 4 ** tower(8)
    assert calc("tower(9) < tower(8)") is False


def test_towers_in_two_bases() -> None:
    assert (tower(5) + tower(9, base=3)).base == 3
    assert tower(9) != tower(9, base=3)
    with pytest.raises(LimitError):
        operator.lt(tower(9), tower(9, base=3))
    # These are equal, but neither can be written in the base of the other.
    with pytest.raises(LimitError):
        operator.eq(4 ** tower(5), 4 ** Integer(tower(5), base=4))
    with pytest.raises(LimitError):
        Group("bs(1,3)")("a") ** tower(9)


def test_pickling_keeps_the_base() -> None:
    for n in [Integer(-5), tower(1000) - tower(7), 2 * tower(9, base=3) + 1]:
        restored = pickle.loads(pickle.dumps(n))
        assert (restored, restored.base) == (n, n.base)


@pytest.mark.parametrize("arguments", [{"value": "2 +"}, {"value": "1 < 2"}, {"value": 5, "base": 1}])
def test_bad_input_is_a_value_error(arguments: dict[str, Any]) -> None:
    with pytest.raises(ValueError):  # noqa: PT011
        Integer(**arguments)


def test_a_float_is_never_rounded() -> None:
    half: Any = 0.5
    calls: list[Callable[[Any], object]] = [Integer, tower, lambda x: tower(2) + x]
    for call in calls:
        with pytest.raises(TypeError):
            call(half)


class Rational(Fraction):
    """Like a rational of Sage, this has `__index__` even where it is no integer."""

    def __index__(self) -> int:
        if self.denominator != 1:
            raise TypeError("this rational is no integer")
        return self.numerator


def test_an_object_whose_index_fails_is_no_integer() -> None:
    assert tower(9) != Rational(1, 2)
    assert Rational(31, 2) < tower(3) == Rational(16)
    assert Group("baumslag").one() != Rational(1, 2)
    array = numpy.array([4, 16])
    assert list(operator.eq(tower(3), array)) == [False, True]
    assert list(operator.eq(tower(9), array)) == [False, False]
