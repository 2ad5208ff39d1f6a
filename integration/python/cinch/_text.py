"""SMT-LIB text as nested lists. Terms can go deeper than Python's recursion."""

import re
from collections.abc import Generator
from typing import Any, TypeVar, Union

Tree = Union[str, list["Tree"]]

T = TypeVar("T")

#: A recursive function that writes `(yield call)` for each of its calls, for `finish` to run.
Steps = Generator[Any, Any, T]

TOKEN = re.compile(r';[^\n]*|"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s();|"]+')


def finish(steps: Steps[T]) -> T:
    stack = [steps]
    result: Any = None
    while True:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as returned:
            stack.pop()
            result = returned.value
            if not stack:
                value: T = result
                return value


def parse(text: str) -> list[Tree]:
    stack: list[list[Tree]] = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            closed = stack.pop()
            stack[-1].append(closed)
        elif not token.startswith(";"):
            stack[-1].append(token)
    return stack[0]


def show(tree: Tree) -> str:
    parts = ["("]
    pending: list[Tree] = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, list):
            pending += [")", *reversed(part), "("]
            continue
        parts += [part] if part == ")" or parts[-1] == "(" else [" ", part]
    return "".join(parts[1:])


def items(tree: Tree) -> list[Tree]:
    return tree if isinstance(tree, list) else []
