"""Objects of Sage. These stand-ins have the names, modules and methods of Sage's own classes."""

import math
from typing import Any

import pytest

import britton
from britton import Group


class Parent:
    __module__ = "sage.structure.parent"

    def categories(self) -> list[object]:
        return []


class Element:
    __module__ = "sage.structure.element"

    def __init__(self, parent: Any, letters: list[Any]) -> None:
        self.owner, self.letters = parent, letters

    def parent(self) -> Any:
        return self.owner


class CoxeterGroups:
    __module__ = "sage.categories.coxeter_groups"


class CoxeterGroups_with_category(CoxeterGroups):
    pass


class CoxeterMatrix:
    """Its rows are labelled by the index set, and -1 stands for infinity."""

    __module__ = "sage.combinat.root_system.coxeter_matrix"

    def __init__(self, rows: list[list[int]], indices: tuple[Any, ...]) -> None:
        self.rows, self.indices = rows, indices

    def __getitem__(self, key: tuple[Any, Any]) -> int:
        return self.rows[self.indices.index(key[0])][self.indices.index(key[1])]

    def index_set(self) -> tuple[Any, ...]:
        return self.indices

    def coxeter_matrix(self) -> "CoxeterMatrix":
        return self


class CoxeterMatrixGroup(Parent):
    def __init__(self, rows: list[list[int]], indices: tuple[Any, ...] = (1, 2, 3)) -> None:
        self.matrix = CoxeterMatrix(rows, indices)

    def categories(self) -> list[object]:
        return [CoxeterGroups_with_category()]

    def index_set(self) -> tuple[Any, ...]:
        return self.matrix.index_set()

    def coxeter_matrix(self) -> CoxeterMatrix:
        return self.matrix


class CoxeterElement(Element):
    def reduced_word(self) -> list[Any]:
        return self.letters


class FreeGroupElement(Element):
    __module__ = "sage.groups.free_group"

    def Tietze(self) -> tuple[int, ...]:
        return tuple(self.letters)

    def syllables(self) -> tuple[tuple[Any, int], ...]:
        return tuple((self.owner.gens()[abs(letter) - 1], letter // abs(letter)) for letter in self.letters)

    def __repr__(self) -> str:
        names = self.owner.variable_names()
        return "*".join(names[abs(letter) - 1] + "^-1" * (letter < 0) for letter in self.letters)


class FinitelyPresentedGroup(Parent):
    __module__ = "sage.groups.finitely_presented"

    def __init__(self, names: tuple[str, ...], relators: list[list[int]]) -> None:
        self.names, self.letters = names, relators

    def variable_names(self) -> tuple[str, ...]:
        return self.names

    def gens(self) -> tuple[FreeGroupElement, ...]:
        return tuple(FreeGroupElement(self, [number + 1]) for number in range(len(self.names)))

    def relations(self) -> tuple[FreeGroupElement, ...]:
        return tuple(FreeGroupElement(self, letters) for letters in self.letters)


TREFOIL = FinitelyPresentedGroup(("x0", "x1"), [[1, 2, 1, -2, -1, -2]])


class Link:
    __module__ = "sage.knots.link"

    def fundamental_group(self) -> FinitelyPresentedGroup:
        return TREFOIL


def triangle(p: int, q: int, r: int) -> list[list[int]]:
    return [[1, p, r], [p, 1, q], [r, q, 1]]


@pytest.mark.parametrize(
    ("labels", "order"), [((3, 3, 2), 24), ((4, 3, 2), 48), ((5, 3, 2), 120), ((3, -1, 2), math.inf)]
)
def test_coxeter_groups_have_their_orders(labels: tuple[int, int, int], order: float) -> None:
    theirs = CoxeterMatrixGroup(triangle(*labels))
    assert Group(theirs) == Group(theirs.coxeter_matrix())
    assert (Group(theirs).names, Group(theirs).order()) == (("s1", "s2", "s3"), order)


@pytest.mark.parametrize(
    ("indices", "names"), [((2, 0, 1), ("s2", "s0", "s1")), (("u", "v", -1), ("s1", "s2", "s3"))]
)
def test_words_of_a_coxeter_group_follow_its_indices(
    indices: tuple[Any, ...], names: tuple[str, ...]
) -> None:
    theirs = CoxeterMatrixGroup(triangle(5, 3, 2), indices)
    group, (i, j, k) = Group(theirs), indices
    assert group.names == names
    assert [group(CoxeterElement(theirs, word)).order() for word in [[i, j], [j, k], [k, i], []]] == [
        5,
        3,
        2,
        1,
    ]


def test_presentations_links_and_words() -> None:
    group, (x0, x1) = Group(TREFOIL), TREFOIL.gens()
    assert Group(Link()) == group
    assert group(FreeGroupElement(TREFOIL, [1, 2, 1])) == group("x1 x0 x1") != group(x0)
    assert britton.is_homomorphism(TREFOIL, group, {x0: x1, x1: x0})
    assert not britton.is_homomorphism(TREFOIL, group, {x0: x1, x1: 1})


def test_another_parent_is_no_presentation() -> None:
    with pytest.raises(TypeError, match="Coxeter group"):
        Group(Parent())  # type: ignore[arg-type]
