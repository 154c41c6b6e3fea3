"""The groups and words of Sage, SymPy and SnapPy, as texts.

None of these systems is imported. Their objects are recognised by class and never by their methods
alone, since another kind of group may have a `relations` that is no presentation.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

Syllables = Iterable[tuple[str, int]]

NAME = re.compile(r"[^\W\d]\w*(\{\d+\})?")
INDEX = re.compile(r"(?<=[^\d_])_(?:(\d+)|\{(\d+)\})")
SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def is_a(thing: object, package: str, name: str) -> bool:
    """Whether an object belongs to a class with this name, in a package whose name starts so."""
    classes = type(thing).__mro__
    return any(cls.__name__ == name and cls.__module__.lower().startswith(package) for cls in classes)


def syllables(word: Any) -> Syllables:
    if is_a(word, "sympy", "FreeGroupElement"):
        return [(str(symbol), int(exponent)) for symbol, exponent in word.array_form]
    if is_a(word, "sage", "FreeGroupElement"):
        names = dict(zip(map(str, word.parent().gens()), word.parent().variable_names(), strict=True))
        return [(names[str(generator)], int(exponent)) for generator, exponent in word.syllables()]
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


def presentation_text(group: Any) -> str:
    """The presentation of a group of Sage, SymPy or SnapPy, with its generators in their order."""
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
    else:
        raise TypeError(
            "a group is given by a name, a presentation, or a finitely presented group of Sage, SymPy or "
            f"SnapPy, not by an object of type `{type(group).__name__}`"
        )
    for name in names:
        if not NAME.fullmatch(name):
            raise ValueError(f"`{name}` is not a name: a name is a letter, then letters, digits or `_`")
    return f"<{', '.join(names)} | {', '.join(product(relator, names) for relator in relators)}>"
