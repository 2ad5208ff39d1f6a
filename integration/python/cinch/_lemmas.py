"""The lemmas of a proof as z3py terms, with the functions that the proof has brought in."""

from __future__ import annotations

import itertools

import z3

from . import _z3
from ._script import Script
from ._terms import Reader
from ._text import Tree, items, parse, show

# A context knows a recursive function by its name, and for good.
_numbers = itertools.count(1)


def lemma_terms(script: Script, auxiliary: list[str], lemmas: list[str]) -> list[z3.BoolRef]:
    reader = _LemmaReader(script)
    definitions = [items(command) for command in parse("".join(auxiliary))]
    for _, name, parameters, result, _ in definitions:
        sorts = [reader.sort(items(parameter)[1]) for parameter in items(parameters)]
        reader.declare(show(name), _new_function(show(name), *sorts, reader.sort(result)))
    for _, name, parameters, _, body in definitions:
        z3.RecAddDefinition(reader.function(name, []), *reader.under(parameters, body))
    return [reader.term(lemma) for lemma in parse("".join(lemmas))]


def _new_function(name: str, *rank: z3.SortRef) -> z3.FuncDeclRef:
    return z3.RecFunction(f"{name}!{next(_numbers)}", *rank)


class _LemmaReader(Reader):
    def __init__(self, script: Script) -> None:
        super().__init__(script)
        self._sizes: dict[int, z3.FuncDeclRef] = {}

    def function(self, name: Tree, domain: list[z3.SortRef]) -> z3.FuncDeclRef:
        return self._size(domain[0]) if name == "cinch.size" else super().function(name, domain)

    def _size(self, datatype: z3.SortRef) -> z3.FuncDeclRef:
        """It counts the recursive constructors in a value."""
        if datatype.get_id() not in self._sizes:
            size = _new_function("cinch.size", datatype, z3.IntSort(datatype.ctx))
            self._sizes[datatype.get_id()] = size
            family = {sort.get_id() for sort in _z3.family_of(datatype)}
            value, body = z3.Const("value", datatype), z3.IntVal(0, datatype.ctx)
            for index, (_, selectors) in enumerate(_z3.constructors_of(datatype)):
                parts = [s(value) for s in selectors if s.range().get_id() in family]
                if parts:
                    total = 1 + z3.Sum([self._size(part.sort())(part) for part in parts])
                    body = z3.If(datatype.recognizer(index)(value), total, body)
            z3.RecAddDefinition(size, [value], body)
        return self._sizes[datatype.get_id()]
