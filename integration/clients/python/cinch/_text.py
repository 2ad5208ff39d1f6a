"""SMT-LIB text as nested lists."""

import re
from collections.abc import Iterator
from typing import Union

Tree = Union[str, list["Tree"]]

_TOKEN = re.compile(r';[^\n]*|"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s();|"]+')


def parse(text: str) -> list[Tree]:
    stack: list[list[Tree]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            closed = stack.pop()
            stack[-1].append(closed)
        elif not token.startswith(";"):
            stack[-1].append(token)
    return stack[0]


def show(tree: Tree) -> str:
    # Z3 nests a `let` for each shared term, which can go deeper than Python's recursion.
    tokens: list[str] = []
    pending: list[Tree] = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            tokens.append(part)
        else:
            pending += [")", *reversed(part), "("]
    return " ".join(tokens)


def items(tree: Tree) -> list[Tree]:
    return tree if isinstance(tree, list) else []


def words(tree: Tree) -> Iterator[str]:
    """Each name in `tree`, without its bars."""
    return (token.strip("|") for token in _TOKEN.findall(show(tree)))
