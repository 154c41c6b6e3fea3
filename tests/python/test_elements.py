"""Groups and their elements, checked against matrices and permutations where those are faithful."""

import copy
import itertools
import math
import multiprocessing
import pickle
import random
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

import pytest

import britton
from britton import Element, Group, tower

FIGURE_EIGHT = "<a, b | aaabABBAb>"
DESCRIPTIONS = [
    "baumslag",
    "baumslag(1,3)",
    "baumslag(2,3)",
    "higman",
    "bs(2,3)",
    "sl2z",
    "surface(2)",
    "<x, y | x y x = y x y>",
    "<a, b | a^2, b^3, (a b)^5>",
    FIGURE_EIGHT,
    "<a, b | a^2, b^3, (a b)^7>",
    "<a, b, c | aaBcAbbbCBBBc, aabbcAAAc>",
]


def random_word(group: Group, length: int, source: random.Random) -> list[int]:
    return [source.choice([1, -1]) * source.randint(1, len(group.names)) for _ in range(length)]


def affine_map(word: list[int]) -> tuple[Fraction, Fraction]:
    """The faithful action of BS(1,3) on the line, where a adds 1 and t multiplies by 3."""
    slope, offset = Fraction(1), Fraction(0)
    for letter in word:
        sign = 1 if letter > 0 else -1
        if abs(letter) == 1:
            offset += sign * slope
        else:
            slope *= Fraction(3) ** sign
    return slope, offset


def test_equality_hashes_and_tietze_lists_agree_with_affine_maps() -> None:
    group = Group("bs(1,3)")
    classes: dict[Element, tuple[Fraction, Fraction]] = {}
    for letters in itertools.product([1, -1, 2, -2], repeat=6):
        g, image = group(letters), affine_map(list(letters))
        assert classes.setdefault(g, image) == image
        assert affine_map(g.tietze()) == image
    assert len(classes) == len(set(classes.values())) < 4**6 // 4


@pytest.mark.parametrize("description", DESCRIPTIONS)
def test_operators_agree_with_words(description: str) -> None:
    group, source = Group(description), random.Random(1)
    for _ in range(20):
        u, v = random_word(group, 7, source), random_word(group, 7, source)
        g, h, v_inverse = group(u), group(v), [-letter for letter in reversed(v)]
        assert g * h == group(u + v)
        assert g / h == g * ~h == g * h.inverse() == group(u + v_inverse)
        assert h**-2 == group(v_inverse * 2)
        assert g * group.gens()[0] != g
        assert group(str(g)) == group(g.tietze()) == g
        assert math.prod((group(name) ** n for name, n in g.syllables()), start=group.one()) == g
        detour = g * h / h
        assert hash(detour) == hash(g)
        assert str(detour.normal_form()) == str(g.normal_form())


def test_the_normal_form_does_not_depend_on_the_word() -> None:
    group = Group("baumslag")
    g, h = group("t^tower(9) b"), group("b a^tower(9)")
    assert str(g) != str(h)
    assert g.normal_form().syllables() == h.normal_form().syllables() == [("b", 1), ("a", tower(9))]


def test_tietze_lists_use_only_the_standard_generators() -> None:
    group = Group("baumslag")
    assert group.names == ("a", "b")
    assert group("t^2").tietze() == [2, 1, 1, -2]
    with pytest.raises(ValueError, match="from 1 to 2"):
        group([3])


def test_the_identity_is_one() -> None:
    group = Group("psl2z")
    assert {group(1), group(""), group([]), group("s^2"), group.one(), 1} == {1}
    assert group("s") != 1
    assert group.one() != 2


def test_conventions() -> None:
    paper, gap = Group("free(2)"), Group("free(2)", convention="gap")
    assert str(paper("x1^x2")) == "x2*x1*x2^-1"
    assert str(gap("x1^x2")) == "x2^-1*x1*x2"
    assert Group("<a, t | a^t = a^2>", convention="gap").solve("T a t = a^2")
    assert paper != gap


def test_a_definition_does_not_outlast_its_text() -> None:
    group = Group("baumslag")
    assert group("w := b a B; w^2") == group("t t")
    with pytest.raises(ValueError, match="unknown name"):
        group("w")


def test_elements_mix_only_between_equal_groups() -> None:
    first, second, other = Group(FIGURE_EIGHT), Group(FIGURE_EIGHT), Group("<a, b | a^2 = b^3>")
    assert len({first, second, other}) == 2
    assert first("a b") * second("B") == second("a")
    assert len({first("a b"), second("a b"), other("a b")}) == 2
    with pytest.raises(ValueError, match="another group"):
        first("a") * other("a")


@pytest.mark.parametrize("description", DESCRIPTIONS)
def test_elements_survive_pickling(description: str) -> None:
    group, source = Group(description), random.Random(2)
    elements = [group(random_word(group, 12, source)) for _ in range(5)]
    copies = pickle.loads(pickle.dumps(elements))
    assert copies == elements
    assert set(copies) == set(elements)
    assert copies[0].group is copies[1].group
    assert copy.deepcopy(elements) == elements


def test_a_pickle_keeps_towers_settings_and_subgroups() -> None:
    group = Group("baumslag(1,3)", convention="gap", budget=britton.Budget(2**24, 7))
    g, subgroup = pickle.loads(pickle.dumps([group("b a^tower(50)"), group.subgroup(["a^3"])]))
    assert g == g.group("b") * g.group("a") ** tower(50, base=3)
    assert g.group == group
    assert (g.group.budget.max_memory, g.group.budget.timeout) == (2**24, 7)
    assert ["a^6" in subgroup, "a" in subgroup] == [True, False]


def test_an_element_that_is_too_long_to_write_out_prints_and_pickles() -> None:
    g = Group(FIGURE_EIGHT)("(a b)^60 a (a b)^-60")
    assert len(str(g)) < 100_000
    assert pickle.loads(pickle.dumps(g)) == g


def test_powers_of_a_meridian_stay_short_and_can_be_hashed() -> None:
    knot = Group(FIGURE_EIGHT)
    m, longitude = knot("ab"), knot("aBAbABab")
    assert len((m**15).tietze()) <= 30
    assert len(pickle.dumps(m**25)) < 1000
    assert {m**25 * longitude, longitude * m**25, m**25} == {m**25, m**24 * longitude * m}


@pytest.mark.parametrize(
    "description",
    ["hydra(3)", "<a, b | a^2 b^2 A b^2 a^3 B^3 a^2 b>", "<a, b, c | a B a^4 b^2, c B^3 C a^3>"],
)
def test_sets_need_no_normal_forms(description: str) -> None:
    group, source = Group(description), random.Random(2)
    letters = [g**sign for g in group.gens() for sign in (1, -1)]
    relators = [group(relator) for relator in group.relators()]
    words = [source.choices(letters, k=length) for length in [1, 2, 3, 30] * 10]
    elements = [reduce(mul, word) for word in words]
    distinct = [g for place, g in enumerate(elements) if all(g != h for h in elements[:place])]
    for word in words:
        word.insert(source.randrange(len(word)), source.choice(relators))
    assert len({*elements, *(reduce(mul, word) for word in words)}) == len(distinct)
    assert len({hash(g) for g in distinct}) > len(distinct) // 2
    assert {*relators} == {1}


def test_elements_travel_between_processes() -> None:
    elements = [Group("baumslag")(word) for word in ["b a^tower(9)", "t a"]]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(Element.inverse, elements)) == [~g for g in elements]


@pytest.mark.parametrize("word", ["c", "a^", "a = b", "a; b", "w := a", "\0", "\ud800", [0], [2**70], [-3]])
def test_a_bad_word_is_a_value_error(word: Any) -> None:
    with pytest.raises(ValueError):  # noqa: PT011
        Group("baumslag")(word)


@pytest.mark.parametrize("word", [None, 2, 1.0, b"ab", ["a"], [1.0], [[1]], {1}, (("a", 1),)])
def test_a_word_of_the_wrong_type_is_a_type_error(word: Any) -> None:
    with pytest.raises(TypeError):
        Group("baumslag")(word)


@pytest.mark.parametrize("operand", ["a", 1.5, None])
def test_operators_refuse_other_operands(operand: Any) -> None:
    g = Group("baumslag")("a")
    with pytest.raises(TypeError):
        g * operand
    with pytest.raises(TypeError):
        g**operand


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"description": "baumslog"}, "did you mean `baumslag`"),
        ({"description": "<a, b | c>"}, "column 9"),
        ({"description": "<a, b | a^101, b^103, (a b)^107>"}, "search=N"),
        ({"description": "higman", "convention": "magma"}, "'paper' or 'gap'"),
        ({"description": "higman", "search": 0}, "at least 1"),
    ],
)
def test_a_bad_group_is_a_value_error(arguments: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        Group(**arguments)


def test_a_second_reading_is_a_warning() -> None:
    with pytest.warns(britton.AmbiguityWarning, match="two relators"):
        Group("<a, b | a^2\n b^3>")
    with pytest.warns(britton.AmbiguityWarning, match="base"):
        Group("<a, t | t a T = a^3, a^tower(0) = a>")
    group = Group("baumslag")
    with pytest.warns(britton.AmbiguityWarning, match="write the brackets"):
        assert group("w := a^{-1}^2; w") == group("a")
