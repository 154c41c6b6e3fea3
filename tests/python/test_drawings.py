"""Drawings, what a notebook shows, and circuits in DOT."""

from typing import Any
from xml.etree import ElementTree

import pytest
from IPython.core.formatters import DisplayFormatter

from britton import AmbiguityWarning, Dag, Drawing, Group, tower


def shown_in_a_notebook(value: object) -> dict[str, Any]:
    formats: dict[str, Any] = DisplayFormatter().format(value)[0]
    return formats


def count(svg: str, kind: str) -> int:
    return sum(part.get("class") == kind for part in ElementTree.fromstring(svg).iter())


def test_integers_and_drawings_show_as_pictures() -> None:
    assert count(shown_in_a_notebook(tower(7))["image/svg+xml"], "node") > 7
    assert "τ(9)" in shown_in_a_notebook(Group("baumslag")("b a^tower(9)").drawing())["image/svg+xml"]
    assert count(shown_in_a_notebook(Group("cyclic(5)").ball(2))["image/svg+xml"], "edge") == 5


@pytest.mark.parametrize(
    ("description", "word", "formula"),
    [
        ("baumslag", "1", "1"),
        ("higman", "a1^12 A3", r"a_{1}^{12} \, a_{3}^{-1}"),
        ("<rho, x_y | >", "rho^2 x_y", r"\mathit{rho}^{2} \, \mathit{x\_y}"),
        ("baumslag", "a^-tower(9)", r"a^{-\operatorname{tower}(9)}"),
        ("baumslag", "a^(2^(tower(9) + 1) - 1)", r"a^{2^{\operatorname{tower}(9) + 1} - 1}"),
    ],
)
def test_an_element_shows_as_a_formula(description: str, word: str, formula: str) -> None:
    g = Group(description)(word)
    assert shown_in_a_notebook(g) == {"text/plain": str(g), "text/latex": f"${formula}$"}
    assert g._latex_() == formula


def test_a_long_word_shows_its_start() -> None:
    x, y = Group("<x, y | >").gens()
    shown = shown_in_a_notebook((x * y) ** 10**5)
    assert list(shown) == ["text/plain"]
    assert shown["text/plain"].startswith("<x*y*x*y")
    assert len(shown["text/plain"]) < 2000


def test_the_other_drawings() -> None:
    assert count(Group("sl2z").drawing().svg(), "edge") == 1
    assert tower(7).drawing(tree=True) != tower(7).drawing()
    assert count(Group("cyclic(6)").ball(3, ["a^2"]).svg(), "edge") == 3
    stallings = Group("free(2)").subgroup("x1^2, x2, x1 x2 X1").drawing().svg()
    assert (count(stallings, "node"), count(stallings, "edge")) == (2, 4)


def test_a_notebook_falls_back_on_text(monkeypatch: pytest.MonkeyPatch) -> None:
    assert shown_in_a_notebook(tower(5000)) == {"text/plain": "tower(5000)"}
    monkeypatch.setenv("PATH", "")
    assert shown_in_a_notebook(tower(9)) == {"text/plain": "tower(9)"}
    with pytest.raises(OSError, match="needs Graphviz"):
        tower(9).drawing().svg()


def test_a_failure_of_graphviz_is_reported() -> None:
    with pytest.raises(OSError, match="syntax error"):
        Drawing("digraph {").svg()


@pytest.mark.parametrize("base", [2, 3])
def test_a_drawn_circuit_reads_back(base: int) -> None:
    n = tower(9, base=base) - 5
    dag = Dag(n.drawing().dot)
    assert dag.is_power_circuit()
    assert dag.markings() == Dag(dag.reduced().dot).markings() == {"tower(9) - 5": n}


def test_graphs_that_are_no_power_circuits() -> None:
    dag = Dag("digraph { half -> one [digit=-1] }")
    assert not dag.is_power_circuit()
    with pytest.raises(ValueError, match="node half"):
        dag.markings()
    with pytest.raises(ValueError, match="cycle through node [pq]"):
        Dag("digraph { p -> q -> p }")
    with pytest.warns(AmbiguityWarning, match="sign"):
        Dag("digraph { p -> q [sign=-1] }")
