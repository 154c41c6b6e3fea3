"""Drawings, which Graphviz lays out."""

import shutil
import subprocess
from dataclasses import dataclass

# A notebook shows text in place of a drawing that has more lines of DOT, or whose layout takes longer.
MOST_LINES = 3000
MOST_SECONDS = 10


@dataclass(frozen=True, repr=False)
class Drawing:
    """A drawing of a power circuit, a graph of groups, a subgroup or a ball. `dot` is its text in DOT.

    A notebook shows it as a picture if Graphviz is installed.
    """

    __module__ = "britton"

    dot: str

    def svg(self, timeout: float | None = None) -> str:
        """The picture as SVG, laid out by Graphviz within `timeout` seconds.

        Raises `OSError` if Graphviz is missing, fails or takes longer.
        """
        program = shutil.which("dot")
        if program is None:
            raise FileNotFoundError("a picture needs Graphviz, and its program `dot` is not on the path")
        try:
            layout = subprocess.run(
                [program, "-Tsvg"], input=self.dot, capture_output=True, encoding="utf-8", timeout=timeout
            )
        except subprocess.TimeoutExpired:
            raise TimeoutError(f"Graphviz took more than {timeout} seconds") from None
        if layout.returncode != 0:
            raise OSError(f"Graphviz failed: {layout.stderr.strip()}")
        return layout.stdout

    def _repr_svg_(self) -> str | None:
        if self.dot.count("\n") > MOST_LINES:
            return None
        try:
            return self.svg(MOST_SECONDS)
        except OSError:
            return None

    def __str__(self) -> str:
        return self.dot

    def __repr__(self) -> str:
        return f"<Drawing with {len(self.dot.splitlines())} lines of DOT; svg() lays it out with Graphviz>"
