"""Groups and words of SnapPy and SymPy, checked by those systems."""

import math
import random
import re
import subprocess
import sys
from typing import Any

import pytest
import snappy
import sympy
from sympy.combinatorics import Permutation
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import britton
from britton import Group


def snappy_word(letters: list[int]) -> str:
    return "".join(chr(ord("a" if letter > 0 else "A") + abs(letter) - 1) for letter in letters)


@pytest.mark.parametrize("name", ["m003", "m004", "m015", "5_2", "m129"])
def test_reduced_words_have_the_same_holonomy(name: str) -> None:
    theirs = snappy.ManifoldHP(name).fundamental_group()
    group, source = Group(theirs), random.Random(4)
    assert list(group.names) == theirs.generators()
    assert all(group(relator).is_one() for relator in theirs.relators())
    for meridian, longitude in theirs.peripheral_curves():
        assert group(meridian) * group(longitude) == group(longitude + meridian) != 1
    relator = theirs.relators(as_int_list=True)[0]
    for _ in range(5):
        letters = [source.choice([1, -1, 2, -2]) for _ in range(3)] + relator[:-2]
        given, reduced = (theirs.SL2C(snappy_word(word)) for word in [letters, group(letters).tietze()])
        # The holonomy is faithful in PSL(2,C), where a matrix and its negative are one.
        entries = [(complex(given[i, j]), complex(reduced[i, j])) for i in range(2) for j in range(2)]
        assert min(max(abs(x - sign * y) for x, y in entries) for sign in [1, -1]) < 1e-6


@pytest.mark.parametrize("name", ["m003", "4_1", "L5a1"])
def test_a_manifold_gives_its_fundamental_group(name: str) -> None:
    manifold = snappy.Manifold(name)
    group, theirs = Group(manifold), manifold.fundamental_group()
    assert group == Group(theirs)
    assert list(group.relators(tietze=True)) == theirs.relators(as_int_list=True)
    assert list(group.abelian_invariants()) == manifold.homology().elementary_divisors()
    assert group.order() == math.inf


def test_links_and_other_kinds_of_manifolds() -> None:
    for thing in [snappy.Link("4_1"), snappy.ManifoldHP("m004"), snappy.Triangulation("m004")]:
        group = Group(thing)
        assert group.abelian_invariants() == (0,)
        assert group.gen(0) * group.gen(1) != group.gen(1) * group.gen(0)
    hopf = Group(snappy.Link("L2a1"))
    assert hopf.growth(3) == [1, 4, 8, 12]
    assert Group(snappy.Manifold("m004(1,0)")).order() == 1


def test_generators_and_relators_of_sympy() -> None:
    free, x, y = free_group("x, y")
    for generators in [free, [x, y], "x y"]:
        group = Group(generators, [x**2, y**3, (x * y) ** 4])
        assert (group.names, group.order()) == (("x", "y"), 24)
    assert britton.is_homomorphism(FpGroup(free, [x**2]), group, {y: "x y", x: "x"})
    assert not britton.is_homomorphism(FpGroup(free, [x**2]), group, {x: "x y", y: "x"})


def test_a_refusal_points_into_no_text_that_the_user_did_not_write() -> None:
    free, x, y = free_group("x, y")
    with pytest.raises(ValueError, match=r"search=N") as refusal:
        Group(free, [x**101, y**103, (x * y) ** 107])
    assert not re.search(r"column|--|set_search", str(refusal.value))


def test_an_unsimplified_group_of_snappy() -> None:
    theirs = snappy.Triangulation("m004").covers(5)[0].fundamental_group(simplify_presentation=False)
    assert len(theirs.generators()) > 2
    assert britton.failing_relator(theirs, Group("cyclic(1)"), ["a"] * len(theirs.generators())) is None
    assert britton.failing_relator(theirs, Group("free(1)"), ["x1"] * len(theirs.generators())) is not None


def test_a_group_of_sympy_agrees_with_its_permutations() -> None:
    free, x, y = free_group("x, y")
    group, source = Group(FpGroup(free, [x**2, y**3, (x * y) ** 4])), random.Random(5)
    images = [Permutation(3)(0, 1), Permutation(1, 2, 3)]
    assert sum(group.growth(10)) == 24

    def evaluate(letters: list[int], generators: list[Any]) -> Any:
        powers = [generators[abs(letter) - 1] ** (letter // abs(letter)) for letter in letters]
        return math.prod(powers, start=generators[0] ** 0)

    for _ in range(50):
        letters = [source.choice([1, -1, 2, -2]) for _ in range(12)]
        g = group(evaluate(letters, [x, y]))
        assert evaluate(g.tietze(), images) == evaluate(letters, images)
        assert g.order() == evaluate(letters, images).order()


def test_letters_of_sympy_are_matched_by_name() -> None:
    free, upper, lower, indexed = free_group("A, a, x_1")
    group = Group(free)
    assert group(upper * lower**-1 * indexed**2).tietze() == [1, -2, 3, 3]
    assert group(free.identity) == 1
    assert group(lower**1000) == group("a") ** sympy.Integer(1000)
    assert group("a^(10^30)") == group("a") ** sympy.Integer(10**30)
    for name in ["ab", "A", "c"]:
        with pytest.raises(ValueError, match="no generator"):
            Group("<a, b | >")(free_group(name)[1])


def test_a_symbol_that_is_no_name_is_refused() -> None:
    with pytest.raises(ValueError, match="not a name"):
        Group(free_group([sympy.Symbol("a, b")])[0])


def test_other_objects_are_no_presentations() -> None:
    for thing in [snappy.Manifold("m004").cusp_info(), sympy.combinatorics.SymmetricGroup(3), 5]:
        with pytest.raises(TypeError, match="finitely presented"):
            Group(thing)  # type: ignore[arg-type]


def test_none_of_the_systems_is_imported() -> None:
    program = "import sys, britton, britton._foreign; print({'sage', 'snappy', 'sympy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
