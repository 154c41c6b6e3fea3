"""Exact computation in HNN extensions, amalgams and one-relator groups, with towers as exponents.

Start with `Group`, which takes a name, a presentation, or a group, manifold or link of Sage, SymPy or SnapPy.

>>> G = Group("baumslag")
>>> a, b = G.gens()
>>> t, n = b * a * ~b, tower(99)
>>> t**n * a * t**-n
a^tower(100)

Bad input raises `ValueError`, a limit of the `Budget` raises `LimitError`, and a question for which a
group has no method raises `NotImplementedError`.
"""

from ._britton import (
    AmbiguityWarning,
    Budget,
    Dag,
    Element,
    Group,
    Integer,
    LimitError,
    Subgroup,
    __version__,
    calc,
    default_budget,
    failing_relator,
    families,
    is_homomorphism,
    swap,
    tower,
)
from ._drawing import Drawing

__all__ = [
    "AmbiguityWarning",
    "Budget",
    "Dag",
    "Drawing",
    "Element",
    "Group",
    "Integer",
    "LimitError",
    "Subgroup",
    "__version__",
    "calc",
    "default_budget",
    "failing_relator",
    "families",
    "is_homomorphism",
    "swap",
    "tower",
]
