"""The groups and words of Sage, SymPy and SnapPy, as texts.

None of these systems is imported. Their objects are recognised by class and never by their methods
alone, since another kind of group may have a `relations` that is no presentation.
"""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, KeysView, Sequence
from typing import Any

Syllables = Iterable[tuple[str, int]]

NAME = re.compile(r"[^\W\d]\w*(\{\d+\})?")
INDEX = re.compile(r"(?<=[^\d_])_(?:(\d+)|\{(\d+)\})")
SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def is_a(thing: object, package: str, name: str) -> bool:
    """Whether an object belongs to a class with this name, in a package whose name starts so."""
    classes = type(thing).__mro__
    return any(cls.__name__ == name and cls.__module__.lower().startswith(package) for cls in classes)


def is_coxeter(group: Any) -> bool:
    """Whether Sage knows an object as a Coxeter group."""
    if not is_a(group, "sage", "Parent"):
        return False
    return any(is_a(category, "sage", "CoxeterGroups") for category in group.categories())


def reflection_names(indices: Sequence[Any]) -> dict[Any, str]:
    """The simple reflections are named by their indices if those are natural numbers, and else counted."""
    are_numbers = all(str(index).isdigit() for index in indices)
    return {index: f"s{index if are_numbers else number}" for number, index in enumerate(indices, 1)}


def coxeter_relators(matrix: Any, names: dict[Any, str]) -> Iterator[Syllables]:
    for i in names:
        yield [(names[i], 2)]
    for i, j in itertools.combinations(names, 2):
        # A negative label stands for infinity.
        if 0 < matrix[i, j] < math.inf:
            yield [(names[i], 1), (names[j], 1)] * int(matrix[i, j])


def is_sequence(word: Any) -> bool:
    """Whether an object is to be read as a Tietze list."""
    if isinstance(word, bytes | bytearray) or is_a(word, "sympy", "FreeGroupElement"):
        return False
    return isinstance(word, Sequence) or (is_a(word, "numpy", "ndarray") and word.ndim == 1)


def syllables(word: Any) -> Syllables:
    if is_a(word, "sympy", "FreeGroupElement"):
        return [(str(symbol), int(exponent)) for symbol, exponent in word.array_form]
    if is_a(word, "sage", "FreeGroupElement"):
        names = dict(zip(map(str, word.parent().gens()), word.parent().variable_names(), strict=True))
        return [(names[str(generator)], int(exponent)) for generator, exponent in word.syllables()]
    if is_a(word, "sage", "Element") and is_coxeter(word.parent()):
        names = reflection_names(word.parent().index_set())
        return [(names[index], 1) for index in word.reduced_word()]
    raise TypeError(
        "a word is an element, a text, a Tietze list, a word of Sage or SymPy, or 1, "
        f"and this is another object of type `{type(word).__name__}`"
    )


def product(word: Syllables, names: Iterable[str]) -> str:
    """A word as a text. Each letter must be a generator, or else `ab` could be read as a product."""
    known = set(names)
    powers = []
    for letter, exponent in word:
        name = letter if letter in known else INDEX.sub(r"\1\2", letter.translate(SUBSCRIPTS))
        if name not in known:
            raise ValueError(f"the word has the letter `{letter}`, which is no generator of the group")
        powers.append(name if exponent == 1 else f"{name}^{exponent}")
    return "*".join(powers) or "1"


def word_text(word: Any, names: Sequence[str]) -> str:
    """A word of Sage or SymPy, over the generators with these names."""
    return product(syllables(word), names)


def checked(names: list[str]) -> list[str]:
    for name in names:
        if not NAME.fullmatch(name):
            raise ValueError(f"`{name}` is not a name: a name is a letter, then letters, digits or `_`")
    return names


def generator_names(generators: Any) -> list[str]:
    """The names in a text like 'a, b', in a sequence of names or generators, or of a free group."""
    if isinstance(generators, str):
        return checked(generators.replace(",", " ").split())
    if is_a(generators, "sympy", "FreeGroup"):
        return checked([str(generator) for generator in generators.generators])
    if is_a(generators, "sage", "FreeGroup_class"):
        return checked(list(generators.variable_names()))
    if is_a(generators, "britton", "Group") and not generators.relators():
        return list(generators.names)
    # A set has no order, and a group of Sage would list its elements without end.
    if not isinstance(generators, Sequence | Iterator | KeysView):
        raise TypeError(
            "the generators are a text like 'a, b', a sequence of names, or a free group, "
            f"not an object of type `{type(generators).__name__}`"
        )
    return checked([str(generator) for generator in generators])


def presentation_text(group: Any) -> str:
    """The presentation of an object of Sage, SymPy or SnapPy, with its generators in their order."""
    if is_a(group, "spherogram", "Link"):
        group = group.exterior()
    if is_a(group, "snappy", "Triangulation") or is_a(group, "sage", "Link"):
        group = group.fundamental_group()
    relators: list[Syllables] = []
    if is_a(group, "snappy", "CFundamentalGroup"):
        names = list(group.generators())
        for letters in group.relators(as_int_list=True):
            relators.append([(names[abs(letter) - 1], 1 if letter > 0 else -1) for letter in letters])
    elif is_a(group, "sympy", "FpGroup") or is_a(group, "sympy", "FreeGroup"):
        names = [str(generator.array_form[0][0]) for generator in group.generators]
        relators = [syllables(relator) for relator in group.relators]
    elif is_a(group, "sage", "FinitelyPresentedGroup"):
        names = list(group.variable_names())
        relators = [syllables(relator) for relator in group.relations()]
    elif is_a(group, "sage", "FreeGroup_class"):
        names = list(group.variable_names())
    elif is_coxeter(group) or is_a(group, "sage", "CoxeterMatrix"):
        reflections = reflection_names(group.index_set())
        names = list(reflections.values())
        relators = list(coxeter_relators(group.coxeter_matrix(), reflections))
    else:
        raise TypeError(
            "a group is given by a name, a presentation, generators and relators, a manifold, a link, or a "
            "finitely presented or Coxeter group of Sage, SymPy or SnapPy, "
            f"not by an object of type `{type(group).__name__}`"
        )
    return f"<{', '.join(checked(names))} | {', '.join(product(relator, names) for relator in relators)}>"
