"""The terms that the program prints, back in z3py.

Z3's parser cannot be told the user's sorts and functions under other names. So it only looks up the
operators and values of its theories.
"""

from __future__ import annotations

import re
from collections.abc import Callable

import z3

from . import _z3
from ._program import Error
from ._script import Script
from ._text import Steps, Tree, finish, items, show

_ELEMENT = re.compile(r"(.*)!val!(\d+)")
_BINDERS = {"forall": z3.ForAll, "exists": z3.Exists, "lambda": z3.Lambda}
#: The operators that can take the user's sorts, and the commonest others.
_OPERATORS: dict[str, Callable[..., z3.ExprRef]] = {
    "=": lambda one, other: z3.ExprRef.__eq__(one, other),
    "distinct": z3.Distinct,
    "ite": z3.If,
    "not": z3.Not,
    "and": z3.And,
    "or": z3.Or,
    "@": _z3.select,
    "select": _z3.select,
    "store": z3.Store,
    "union": z3.SetUnion,
    "intersection": z3.SetIntersect,
    "setminus": z3.SetDifference,
    "complement": z3.SetComplement,
    "subset": z3.IsSubset,
    "seq.unit": z3.Unit,
    "seq.++": z3.Concat,
    "seq.len": z3.Length,
    "seq.nth": lambda sequence, index: sequence[index],
    "seq.extract": z3.SubSeq,
}


class Reader:
    """Reads terms over the sorts and functions of one script."""

    def __init__(self, script: Script) -> None:
        self._names = script.names
        self._context = script.context
        self._plain_escapes = script.plain_escapes
        self._things = dict(script.names.things)
        self._operators: dict[str, z3.FuncDeclRef] = {}
        self._bound: dict[str, list[z3.ExprRef]] = {}
        self._taken = {str(thing.name()) for thing in self._things.values()}
        self._values: dict[int, list[z3.ExprRef]] = {}
        #: For each declared sort, by id, the values that were read, by their number.
        self.universes: dict[int, dict[int, z3.ExprRef]] = {}

    def term(self, tree: Tree) -> z3.ExprRef:
        return finish(self._term(tree))

    def sort(self, tree: Tree) -> z3.SortRef:
        if isinstance(tree, str) and tree in self._things:
            return self._things[tree]
        if tree == "Int":
            return z3.IntSort(self._context)
        if tree == "Bool":
            return z3.BoolSort(self._context)
        makers = {"Array": z3.ArraySort, "=>": z3.ArraySort, "Set": z3.SetSort, "Seq": z3.SeqSort}
        if isinstance(tree, list) and show(tree[0]) in makers:
            return makers[show(tree[0])](*map(self.sort, tree[1:]))
        return self._parsed(f"(declare-const x {show(tree)})", "x").sort()

    def function(self, name: Tree, domain: list[z3.SortRef]) -> z3.FuncDeclRef:
        """One of the script's, or an operator on the sorts of Z3's theories."""
        if isinstance(name, str) and name in self._things:
            return self._things[name]
        declarations = "".join(f"(declare-const x{i} {s.sexpr()})" for i, s in enumerate(domain))
        call = show([name, *(f"x{index}" for index in range(len(domain)))] if domain else name)
        key = declarations + call
        if key not in self._operators:
            self._operators[key] = self._parsed(declarations, call).decl()
        return self._operators[key]

    def declare(self, name: str, function: z3.FuncDeclRef) -> None:
        """A function that the program has brought in."""
        self._things[name] = function

    def under(self, parameters: Tree, body: Tree) -> tuple[list[z3.ExprRef], z3.ExprRef]:
        """A constant for each parameter, and the body in terms of those."""
        return finish(self._under(parameters, body))

    def _parsed(self, declarations: str, term: str) -> z3.ExprRef:
        # `parse_smt2_string` would put Z3's own `List` in place of the user's, and a term that
        # is translated from another context makes Z3 5 stop unfolding recursive functions.
        parser = z3.Optimize(ctx=self._context)
        try:
            parser.from_string(f"{declarations}(assert (= {term} {term}))")
        except z3.Z3Exception as error:
            raise Error(f"z3py has no term for {self._names.in_prose(term)}") from error
        return parser.assertions()[0].arg(0)

    def _element(self, sort: z3.SortRef, index: int) -> z3.ExprRef:
        if index >= len(self._values.get(sort.get_id(), [])):
            self._values[sort.get_id()] = _z3.elements(sort, 2 * index + 1)
        value = self._values[sort.get_id()][index]
        self.universes.setdefault(sort.get_id(), {})[index] = value
        return value

    def _atom(self, token: str) -> z3.ExprRef:
        if self._bound.get(token):
            return self._bound[token][-1]
        if token in self._things:
            return self._things[token]()
        if token.isdigit():
            return z3.IntVal(token, self._context)
        if token in ("true", "false"):
            return z3.BoolVal(token == "true", self._context)
        element = _ELEMENT.fullmatch(token)
        if element and element[1] in self._things:
            return self._element(self._things[element[1]], int(element[2]))
        for text in self._plain_escapes:
            token = token.replace(text, r"\u{5c}" + text[1:])
        return self._parsed("", token)

    def _term(self, tree: Tree) -> Steps[z3.ExprRef]:
        if isinstance(tree, str):
            return self._atom(tree)
        head, *rest = tree
        if head == "!":
            return (yield self._term(rest[0]))
        if head == "let":
            values = {}
            for name, value in map(items, items(rest[0])):
                values[show(name)] = yield self._term(value)
            return (yield self._with(values, rest[1]))
        if isinstance(head, str) and head in _BINDERS:
            return _BINDERS[head](*(yield self._under(rest[0], rest[1])))
        if head == "as":
            return self._qualified(show(rest[0]), rest[1])
        if tree[:2] == ["_", "as-array"]:
            return _z3.as_array(self._things[show(rest[1])])
        if head in ("_", "root-obj", "fp") and "$" not in show(tree):
            return z3.simplify(self._parsed("", show(tree)))
        arguments = []
        for argument in rest:
            arguments.append((yield self._term(argument)))
        return self._call(head, arguments)

    def _qualified(self, name: str, sort: Tree) -> z3.ExprRef:
        if name.startswith("@"):
            return self._element(self.sort(sort), int(name[1:]))
        if name == "seq.empty":
            return z3.Empty(self.sort(sort))
        return self._atom(name if name in self._things else show(["as", name, sort]))

    def _call(self, head: Tree, arguments: list[z3.ExprRef]) -> z3.ExprRef:
        if isinstance(head, str) and head in _OPERATORS:
            return _OPERATORS[head](*arguments)
        sorts = [argument.sort() for argument in arguments]
        if head[:2] == ["as", "const"]:
            array = self.sort(head[2])
            indexes = [z3.FreshConst(sort) for sort in _z3.arguments_of(array)[:-1]]
            if len(indexes) > 1:
                return z3.Lambda(indexes, arguments[0])
            return z3.K(array.domain(), arguments[0])
        if head[:2] == ["_", "is"]:
            name = items(head[2])[0] if items(head[2]) else head[2]
            index = [c.get_id() for c, _ in _z3.constructors_of(sorts[0])].index(
                self._things[show(name)].get_id()
            )
            return sorts[0].recognizer(index)(arguments[0])
        if head[:2] == ["_", "map"]:
            name = items(head[2])[0] if items(head[2]) else head[2]
            return z3.Map(self.function(name, [sort.range() for sort in sorts]), *arguments)
        if head[:1] == ["as"]:
            return self._call(head[1], arguments)
        call = _z3.apply(self.function(head, sorts), arguments)
        # A model takes `(- 1)` for a value only once it is a numeral.
        is_numeral = head in ("-", "/") and all(map(_is_nonzero_numeral, arguments))
        return z3.simplify(call) if is_numeral else call

    def _under(self, parameters: Tree, body: Tree) -> Steps[tuple[list[z3.ExprRef], z3.ExprRef]]:
        constants = {}
        for name, sort in map(items, items(parameters)):
            # A binder would capture another constant of the same name.
            unique = self._names.original(show(name).strip("|"))
            while unique in self._taken:
                unique += "!"
            self._taken.add(unique)
            constants[show(name)] = z3.Const(unique, self.sort(sort))
        term = yield self._with(constants, body)
        self._taken -= {constant.decl().name() for constant in constants.values()}
        return list(constants.values()), term

    def _with(self, values: dict[str, z3.ExprRef], body: Tree) -> Steps[z3.ExprRef]:
        for name, value in values.items():
            self._bound.setdefault(name, []).append(value)
        term = yield self._term(body)
        for name in values:
            self._bound[name].pop()
        return term


def _is_nonzero_numeral(term: z3.ExprRef) -> bool:
    return bool(z3.is_int_value(term) or z3.is_rational_value(term)) and term.as_string() != "0"
