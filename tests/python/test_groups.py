"""Making groups, and the habits that users bring from Sage."""

import array
import collections
import copy
import math
import pickle
from typing import Any

import numpy
import pytest

import britton
from britton import Budget, Group, tower


@pytest.mark.parametrize("generators", ["a, b", "a b", ["a", "b"], Group("<a, b | >")])
def test_a_group_from_generators_and_relators(generators: Any) -> None:
    group = Group(generators, ["a^2", [2, 2, 2], "(a b)^5 = 1"])
    assert (group.names, group.order()) == (("a", "b"), 60)
    assert Group(generators, "a^2, b^3, a b = b a").order() == 6
    assert Group(generators, []).growth(2) == [1, 4, 12]


def test_relators_may_be_elements_of_a_free_group() -> None:
    free = Group("<x, y | >")
    x, y = free.gens()
    assert Group(free, [x**2, y**2, (x * y) ** 7]).order() == 14
    with pytest.raises(ValueError, match="free on the generators"):
        Group(free, [Group("<x, y | x^2>")("x^3")])


def test_relators_are_read_in_the_convention() -> None:
    assert Group("a, t", ["a^t = a^2"], convention="gap").solve("T a t = a^2")
    assert Group("a, t", ["a^t = a^2"]).solve("t a T = a^2")


@pytest.mark.parametrize(
    ("generators", "relators", "kind", "message"),
    [
        ("a, b", ["a c"], ValueError, "^in the relator `a c`: unknown name"),
        ("a, b", ["(a", "b)"], ValueError, r"^in the relator `\(a`"),
        ("a, a", [], ValueError, "`a`"),
        (["a", "b c"], [], ValueError, "not a name"),
        ("a, b", [[3]], ValueError, "from 1 to 2"),
        ("a, b", [1, 2], TypeError, "holds words"),
        ({"a", "b"}, [], TypeError, "sequence of names"),
        (None, [], TypeError, "generators and relators"),
    ],
)
def test_bad_generators_and_relators(
    generators: Any, relators: Any, kind: type[Exception], message: str
) -> None:
    with pytest.raises(kind, match=message) as refusal:
        Group(generators, relators)
    assert "column" not in str(refusal.value)


@pytest.mark.parametrize("description", ["baumslag", "higman", "bs(1,3)", "sl2z", "<x, y | x y x = y x y>"])
def test_the_relators_hold_and_give_the_group_again(description: str) -> None:
    group = Group(description)
    forms: list[Any] = [group.relators(), group.relators(tietze=True)]
    for relators in forms:
        assert all(group(relator) == 1 for relator in relators)
        assert Group(group.names, relators).growth(3) == group.growth(3)


def test_numbered_generators_and_membership() -> None:
    group = Group("baumslag")
    assert (group.gen(0), group.gen(numpy.int8(1))) == group.gens()
    for index in [-1, 2, 10**30]:
        with pytest.raises(IndexError):
            group.gen(index)
    assert all(word in group for word in [group.gen(0), Group("baumslag").gen(1), "a t", [1, -2], 1])
    assert not any(word in group for word in [Group("higman").gen(0), "z", [3], 2, None])


def test_one_serves_as_the_identity() -> None:
    a, b = Group("baumslag").gens()
    assert 1 * a == a * 1 == a / 1 == a
    assert 1 / a == ~a
    assert math.prod([a, b, a]) == a * b * a  # type: ignore[list-item]
    with pytest.raises(TypeError):
        2 * a  # type: ignore[operator]


def test_any_sequence_is_a_tietze_list() -> None:
    group, letters = Group("<x, y | >"), [1, 2, -1]
    for word in [numpy.array(letters), array.array("i", letters), collections.deque(letters)]:
        assert group(word).tietze() == letters
    assert group(range(1, 3)) == group("x y")
    assert group.subgroup(numpy.array([[1, 1], [2, 2]])) == group.subgroup("x^2, y^2")
    for word in [numpy.array([1.0]), numpy.array([[1, 2]])]:
        with pytest.raises(TypeError):
            group(word)


def test_generators_are_keys_of_a_map() -> None:
    source, target = Group("psl2z"), Group("<a, b | a^2, b^3, (a b)^5>")
    (s, u), (a, b) = source.gens(), target.gens()
    assert britton.is_homomorphism(source, target, {u: b, s: a})
    assert britton.failing_relator(source, target, {s: b, u: b}) == "s^2"
    with pytest.raises(ValueError, match="keys of a map"):
        britton.is_homomorphism(source, target, {s * u: a, u: b})


def test_sage_names_the_generators() -> None:
    # This is what Sage's preparser makes of `G.<x,y> = Group("bs(1,3)")`.
    group = Group("bs(1,3)", names=("x", "y"))
    (x, y) = group._first_ngens(2)
    assert (str(x), str(y), group.base) == ("x", "y", 3)
    assert y * x / y == x**3
    assert Group(relators=["p^2", "q^2", "(p q)^3"], names=("p", "q")).order() == 6
    for names, message in [(("x",), "one name for each"), (("t", "a"), "pass to another")]:
        with pytest.raises(ValueError, match=message):
            Group("bs(1,3)", names=names)


def test_advice_speaks_python() -> None:
    for word in ["[1, 2, -1]", "[1, 2]", "[1,]"]:
        with pytest.raises(ValueError, match="Tietze list") as refusal:
            Group("baumslag")(word)
        assert "--" not in str(refusal.value)


def test_subgroups_are_equal_if_their_elements_are() -> None:
    group = Group("<x, y | >")
    subgroup = group.subgroup("x^2, y")
    same = [copy.copy(subgroup), copy.deepcopy(subgroup), Group("<x, y | >").subgroup("y x^2, Y, x^4")]
    assert all(other == subgroup for other in same)
    assert len({subgroup, *same}) == 1
    for other in [group.subgroup("x, y"), group.subgroup("x^2"), Group("<x, y | x^4>").subgroup("x^2, y"), 1]:
        assert subgroup != other


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickles_work_in_every_protocol(protocol: int) -> None:
    group = Group("a, t", ["t a T = a^3"], convention="gap", budget=Budget(2**24))
    for value in [group, group("a^tower(9)"), group.subgroup("a^2"), tower(9, base=3), tower(3).drawing()]:
        assert pickle.loads(pickle.dumps(value, protocol)) == value
    assert pickle.loads(pickle.dumps(group, protocol)).budget.max_memory == 2**24
