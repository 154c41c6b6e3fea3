"""Order, conjugacy, membership, homomorphisms, growth, and what is said about a group."""

import collections
import math
import types
from typing import Any

import pytest

import britton
from britton import Group, failing_relator, is_homomorphism, tower

A5 = "<a, b | a^2, b^3, (a b)^5>"


def elements_of_a5() -> list[britton.Element]:
    group = Group(A5)
    return [group(word) for sphere in group.spheres(12) for word in sphere]


def test_orders_in_the_alternating_group() -> None:
    orders = collections.Counter(g.order() for g in elements_of_a5())
    assert orders == {1: 1, 2: 15, 3: 20, 5: 24}
    assert all(type(order) is int for order in orders)


def test_large_and_infinite_orders() -> None:
    assert Group("sl2z")("s u").order() == math.inf
    order = Group("cyclic(3^100)")("a^3").order()
    assert (type(order), order) == (int, 3**99)


def test_the_order_of_a_group() -> None:
    assert Group(A5).order() == len(elements_of_a5()) == 60
    assert Group("sl2z").order() == Group("bs(1,3)").order() == math.inf
    order = Group("cyclic(3^100)").order()
    assert (type(order), order) == (int, 3**100)


def test_the_index_of_a_subgroup() -> None:
    assert Group(A5).subgroup("a b").index() == 12
    assert Group("free(2)").subgroup("x1^2, x2").index() == math.inf


def test_abelian_invariants() -> None:
    assert Group(A5).abelian_invariants() == ()
    assert Group("baumslag").abelian_invariants() == (0,)
    assert Group("<a, b, c, d | a^2, b^2, c^3>").abelian_invariants() == (2, 6, 0)
    assert Group("bs(1,3)").abelian_invariants() == (2, 0)
    assert Group("<a, t, b | t a T = a^3, b^(3^100)>").abelian_invariants() == (2 * 3**100, 0)


def test_conjugacy_classes_of_the_alternating_group() -> None:
    classes: list[list[britton.Element]] = []
    for g in elements_of_a5():
        for members in classes:
            if (c := g.conjugator(members[0])) is not None:
                assert c * g * ~c == members[0]
                members.append(g)
                break
        else:
            classes.append([g])
    assert sorted(map(len, classes)) == [1, 12, 12, 15, 20]


def test_conjugacy_with_towers() -> None:
    a = Group("baumslag")("a")
    assert a.is_conjugate("t^tower(50)")
    assert not a.is_conjugate("t^(tower(50) + 1)")


def test_membership_and_its_witness() -> None:
    group = Group("free(2)")
    subgroup = group.subgroup([group("x1^2"), "x2", [1, 2, -1]])
    assert subgroup.gens() == group.subgroup("x1^2, x2, x1 x2 X1").gens()
    for words in group.spheres(4):
        for g in map(group, words):
            # This is the subgroup in which x1 has an even exponent sum.
            is_member = sum(abs(letter) == 1 for letter in g.tietze()) % 2 == 0
            assert (g in subgroup) == is_member
            letters = subgroup.tietze(g)
            assert (letters is not None) == is_member == (subgroup.express(g) is not None)
            if letters is not None:
                factors = [subgroup.gens()[abs(x) - 1] ** (x // abs(x)) for x in letters]
                assert math.prod(factors, start=group.one()) == g


def test_a_witness_can_be_too_long_where_the_answer_is_not() -> None:
    group = Group("free(1)")
    subgroup, g = group.subgroup(["x1^3"]), group("x1") ** (tower(9) - 1)
    assert g in subgroup
    with pytest.raises(britton.LimitError):
        subgroup.express(g)


def test_a_tietze_list_is_no_list_of_words() -> None:
    with pytest.raises(TypeError):
        Group("free(2)").subgroup([1])


def test_a_missing_method_is_not_an_answer() -> None:
    group = Group("higman")
    subgroup = group.subgroup(["a1 a2", "a3 a4"])
    with pytest.raises(NotImplementedError):
        assert group("a1") not in subgroup


def test_homomorphisms() -> None:
    braids = Group("<x, y | x y x = y x y>")
    assert is_homomorphism("torus(2,3)", braids, ["x y x", "x y"])
    assert is_homomorphism(Group("torus(2,3)"), braids, {"b": [1, 2], "a": braids("x y x")})
    assert not is_homomorphism("torus(2,3)", braids, "x y, x y x")
    # `Group` refuses this source.
    assert failing_relator("<p, q | p^2, q^3, (p q)^7>", Group(A5), [[1], [2]]) == "*".join(["p*q"] * 7)


def test_a_source_keeps_its_own_convention() -> None:
    source = Group("<a, t | a^t = a^2>", convention="gap")
    assert is_homomorphism(source, Group("bs(1,2)"), ["a", "T"])
    assert not is_homomorphism(source, Group("bs(1,2)"), ["a", "t"])


@pytest.mark.parametrize("images", [["s"], ["s", "u", "u"], {"s": "s"}, {"s": "s", "v": "u"}])
def test_each_generator_needs_one_image(images: Any) -> None:
    with pytest.raises(ValueError, match="one image for each generator"):
        is_homomorphism("psl2z", Group("psl2z"), images)


def test_solving_and_explaining() -> None:
    group = Group("baumslag")
    assert [group.solve(word) for word in ["b a B = t", "a = b", "a A"]] == [True, False, True]
    assert not group.solve([1])
    assert "pinch of b" in group.explain([2, 1, -2])
    assert group.explain("w := b a B; w = t").splitlines()[0] == "equal"


def test_growth() -> None:
    assert Group("free(2)").growth(9) == [1] + [4 * 3**n for n in range(9)]
    plane = Group("<a, b | [a,b]>")
    assert plane.growth(4) == [1, 4, 8, 12, 16]
    assert plane.growth(4, ["a", "b", "a b"]) == [1, 6, 12, 18, 24]
    assert plane.spheres(2, "a b") == [["1"], ["h1", "h1^-1"], ["h1^2", "h1^-2"]]
    assert Group("cyclic(3)").growth(3) == [1, 2, 0, 0]
    with pytest.raises(ValueError, match="negative"):
        plane.growth(-1)


def test_what_is_said_about_a_group() -> None:
    braids = Group("<x, y | x y x = y x y>")
    assert braids.presentation() == "<x, y | x*y*x*y^-1*x^-1*y^-1>"
    assert "torus(" in braids.structure()
    assert eval(repr(braids)) == braids
    assert "t a^m t^-1 = a^n" in britton.families()["bs(m,n)"]


def test_swapping() -> None:
    assert britton.swap("swap((0, 3) (1, 0))") == "(3, 8)"
    assert britton.swap("swap(1, 2) = (2, 1)") is True
    assert britton.swap("swap(1, 2) = (1, 2)") is False
    assert britton.swap("swap(1/2, 0)") is None


@pytest.mark.parametrize(
    "mapping", [dict, collections.UserDict, collections.ChainMap, types.MappingProxyType]
)
def test_any_mapping_gives_the_images_by_name(mapping: Any) -> None:
    group = Group("bs(2,3)")
    assert not is_homomorphism(group, group, mapping({"a": "t", "t": "a"}))
    assert is_homomorphism(group, group, mapping({"t": "t", "a": "a^2"}))
    with pytest.raises(ValueError, match="exactly one image"):
        is_homomorphism(group, group, mapping({"a": "a", "b": "t"}))


def test_a_set_of_images_has_no_order() -> None:
    with pytest.raises(TypeError, match="in their order"):
        is_homomorphism("bs(2,3)", Group("bs(2,3)"), {"a", "t"})


@pytest.mark.parametrize("images", [{"a": 1, "b": 1}, {"a": "1", "b": "1"}, ["1", "1"], "1, 1"])
def test_images_that_look_additive_get_a_warning(images: Any) -> None:
    with pytest.warns(britton.AmbiguityWarning, match="additively"):
        assert is_homomorphism("<a, b | abaB>", Group("cyclic(3)"), images)
    assert is_homomorphism("<a, b | abaB>", Group("sl2z"), images)


def test_a_subgroup_is_read_in_its_usual_spellings() -> None:
    group = Group("G<a,b> := Group<a,b | a^2, b^3>;")
    for text in ["<a, b>", "⟨a, b⟩", r"\langle a, b \rangle", "Group([ G.1, G.2 ])"]:
        assert group.subgroup(text).gens() == group.gens()
    with pytest.warns(britton.AmbiguityWarning, match="one commutator"):
        assert group.subgroup("[a, b]").gens() == group.subgroup(["[a, b]"]).gens()
