"""Printed words as LaTeX."""

import re

TOKEN = re.compile(r"tower\(\d+\)|\w[\w.]*|:=|\S")
INDEXED = re.compile(r"(.*?[^\d_.])(\d*)")
SIGNS = {";": r";\quad", "*": r"\,"}


def name(text: str) -> str:
    """A name like `a1` or `rho`, with the digits at its end as an index."""
    parts = INDEXED.fullmatch(text)
    stem, index = parts.groups() if parts else (text, "")
    if len(stem) > 1:
        stem = r"\mathit{" + stem.replace("_", r"\_") + "}"
    return f"{stem}_{{{index}}}" if index else stem


def power(unread: list[str], in_exponent: bool) -> str:
    """Takes one factor from the end of the list, with its sign and its exponent."""
    token = unread.pop()
    if token == "-":
        return "-" + power(unread, in_exponent)
    if token == "(":
        base = "(" + factors(unread, in_exponent) + unread.pop()
    elif token.startswith("tower("):
        base = token.replace("tower", r"\operatorname{tower}")
    else:
        base = token if token.isdigit() else name(token)
    if unread[-1:] != ["^"]:
        return base
    unread.pop()
    is_bracketed = unread[-1] == "("
    exponent = power(unread, in_exponent=True)
    return f"{base}^{{{exponent[1:-1] if is_bracketed else exponent}}}"


def factors(unread: list[str], in_exponent: bool) -> str:
    """Takes everything up to a closing bracket."""
    parts: list[str] = []
    while unread and unread[-1] != ")":
        if unread[-1] == "*" and (in_exponent or parts[-1].isdigit()):
            parts.append(unread.pop().replace("*", r"\cdot"))
        elif unread[-1] in (":=", ";", "*", "+") or (unread[-1] == "-" and parts and parts[-1] != ":="):
            sign = unread.pop()
            parts.append(SIGNS.get(sign, sign))
        else:
            parts.append(power(unread, in_exponent))
    return " ".join(parts)


def latex(word: str) -> str:
    """A word as britton prints it, with any definitions before it, as a formula without dollar signs."""
    return factors(TOKEN.findall(word)[::-1], in_exponent=False)
