"""z3py formulas as SMT-LIB, just as the user built them.

Z3's own printer will not do: it simplifies, lets one name capture another, and leaves out
declarations.
"""

from __future__ import annotations

import re

import z3

from . import _z3
from ._names import Names
from ._program import Error
from ._text import Steps, Tree, finish, show

#: Where Z3's name for an operator is not the one that all of its versions read.
_SPELLINGS = {
    z3.Z3_OP_ITE: "ite",
    z3.Z3_OP_IFF: "=",
    z3.Z3_OP_BV2INT: "bv2nat",
    z3.Z3_OP_INT2BV: "int2bv",
}
#: z3py applies these to any number of arguments, and SMT-LIB to two or more.
_UNITS = {z3.Z3_OP_AND: "true", z3.Z3_OP_OR: "false", z3.Z3_OP_ADD: "0", z3.Z3_OP_MUL: "1"}
_PLAIN_ESCAPE = re.compile(r"\\u\{5c\}(u\{\w+\}|u\w{4})")


class Script:
    """Writes terms, and declares what they reach. Declarations follow `push` and `pop`."""

    def __init__(self, context: z3.Context) -> None:
        self.context = context
        self.names = Names()
        #: What is declared now, by id.
        self._declared: dict[int, z3.AstRef] = {}
        self._scopes: list[int] = []
        self._commands: list[Tree] = []
        #: For each recursive function that was sent, its body, or None if it had none.
        self.bodies: dict[int, z3.ExprRef | None] = {}
        self._undefined: list[z3.FuncDeclRef] = []
        self._current_bodies: dict[int, z3.ExprRef] | None = None
        #: The built-in operators that were sent, by id.
        self.operators: dict[int, z3.FuncDeclRef] = {}
        #: Text in the user's strings that looks like an escape. Z3 4.8 prints it back as it is.
        self.plain_escapes: set[str] = set()

    def add(self, command: Tree) -> None:
        self._commands.append(command)

    def push(self) -> None:
        self._scopes.append(len(self._declared))
        self.add(["push", "1"])

    def pop(self) -> None:
        for _ in range(len(self._declared) - self._scopes.pop()):
            self._declared.popitem()
        self.add(["pop", "1"])

    def take(self) -> str:
        """The commands since the last call."""
        commands, self._commands, self._current_bodies = self._commands, [], None
        return "".join(show(command) + "\n" for command in commands)

    def declared(self) -> list[z3.AstRef]:
        return list(self._declared.values())

    def is_stale(self) -> bool:
        """Whether a function that was sent has got another definition since."""
        return any(
            not _same(body, self._body_of(number)) for number, body in self.bodies.items()
        )

    def term(self, term: z3.ExprRef) -> Tree:
        tree = finish(self._scope(term, []))
        ranks: list[Tree] = []
        bodies: list[Tree] = []
        while self._undefined:
            function = self._undefined.pop()
            parameters: list[Tree] = [
                [self.names.fresh("x"), self.sort(sort)] for sort in _z3.domain_of(function)
            ]
            variables = [parameter[0] for parameter in reversed(parameters)]
            ranks.append([self.names.of(function), parameters, self.sort(function.range())])
            bodies.append(finish(self._scope(self.bodies[function.get_id()], variables)))
        if ranks:
            self.add(["define-funs-rec", ranks, bodies])
        return tree

    def sort(self, sort: z3.SortRef) -> Tree:
        kind = sort.kind()
        if kind not in (z3.Z3_DATATYPE_SORT, z3.Z3_UNINTERPRETED_SORT):
            arguments = [self.sort(argument) for argument in _z3.arguments_of(sort)]
            head = "Array" if kind == z3.Z3_ARRAY_SORT else "Seq"
            return [head, *arguments] if arguments else str(sort.sexpr())
        if sort.get_id() not in self._declared:
            if kind == z3.Z3_DATATYPE_SORT:
                self._declare_datatype(sort)
            else:
                self.add(["declare-sort", self._declare(sort), "0"])
        return self.names.of(sort)

    def _declare(self, thing: z3.SortRef | z3.FuncDeclRef) -> str:
        self._declared[thing.get_id()] = thing
        return self.names.of(thing)

    def _declare_datatype(self, datatype: z3.SortRef) -> None:
        group = _z3.family_of(datatype)
        ranks: list[Tree] = [[self._declare(sort), "0"] for sort in group]
        definitions: list[Tree] = []
        for sort in group:
            constructors: list[Tree] = []
            for constructor, selectors in _z3.constructors_of(sort):
                fields: list[Tree] = [[self._declare(s), self.sort(s.range())] for s in selectors]
                constructors.append([self._declare(constructor), *fields])
            definitions.append(constructors)
        self.add(["declare-datatypes", ranks, definitions])

    def _body_of(self, number: int) -> z3.ExprRef | None:
        if self._current_bodies is None:
            self._current_bodies = _z3.recursive_bodies(self.context)
        return self._current_bodies.get(number)

    def _function(self, function: z3.FuncDeclRef) -> Tree:
        number, kind = function.get_id(), function.kind()
        if number in self._declared:
            return self.names.of(function)
        if kind in (z3.Z3_OP_DT_CONSTRUCTOR, z3.Z3_OP_DT_ACCESSOR):
            datatype = function.range() if kind == z3.Z3_OP_DT_CONSTRUCTOR else function.domain(0)
            self.sort(datatype)
            if number not in self._declared:
                raise Error(f"{function} is from an earlier datatype with the name {datatype}")
            return self.names.of(function)
        if _z3.is_recursive(function):
            self.bodies[number] = self._body_of(number)
            if self.bodies[number] is not None:
                self._undefined.append(function)
                return self._declare(function)
        elif kind != z3.Z3_OP_UNINTERPRETED:
            return self._operator(function)
        domain: Tree = [self.sort(sort) for sort in _z3.domain_of(function)]
        self.add(["declare-fun", self._declare(function), domain, self.sort(function.range())])
        return self.names.of(function)

    def _operator(self, function: z3.FuncDeclRef) -> Tree:
        self.operators[function.get_id()] = function
        kind = function.kind()
        name = _SPELLINGS.get(kind) or str(function.name())
        if kind == z3.Z3_OP_CONST_ARRAY:
            return ["as", "const", self.sort(function.range())]
        if kind in (z3.Z3_OP_DT_IS, z3.Z3_OP_DT_RECOGNISER):
            return ["_", "is", self._function(function.params()[0])]
        indexes: list[Tree] = []
        for parameter in function.params():
            if isinstance(parameter, z3.FuncDeclRef):
                indexes.append(self._function(parameter))
                if parameter.get_id() in self.operators:
                    domain: Tree = [self.sort(sort) for sort in _z3.domain_of(parameter)]
                    indexes[-1] = [indexes[-1], domain, self.sort(parameter.range())]
            elif not isinstance(parameter, z3.SortRef):
                indexes.append(str(parameter))
        return ["_", name, *indexes] if indexes else name

    def _leaf(self, term: z3.ExprRef) -> Tree:
        function = term.decl()
        kind = function.kind()
        if kind in _UNITS:
            return _UNITS[kind]
        if z3.is_string_value(term):
            text = _string(term)
            self.plain_escapes.update("\\" + rest for rest in _PLAIN_ESCAPE.findall(text))
            return text
        if kind == z3.Z3_OP_SEQ_EMPTY:
            return ["as", "seq.empty", self.sort(term.sort())]
        named = (z3.Z3_OP_UNINTERPRETED, z3.Z3_OP_DT_CONSTRUCTOR, z3.Z3_OP_AS_ARRAY)
        if kind in named or _z3.is_recursive(function):
            return self._function(function)
        return _literal(term)

    def _call(self, function: z3.FuncDeclRef, arguments: list[Tree]) -> Tree:
        if len(arguments) == 1:
            if function.kind() in _UNITS:
                return arguments[0]
            if function.kind() == z3.Z3_OP_DISTINCT:
                return "true"
        return [self._function(function), *arguments]

    def _scope(self, root: z3.ExprRef, variables: list[Tree]) -> Steps[Tree]:
        """A term up to its binders, with a `let` for each shared part. `Var(0)` comes last."""
        order, uses = _z3.parts_of(root)
        trees: dict[int, Tree] = {}
        shared: list[Tree] = []
        for number, term, children in order:
            if children:
                tree = self._call(term.decl(), [trees[child] for child in children])
            elif isinstance(term, z3.QuantifierRef):
                tree = yield self._binder(term, variables)
            elif not z3.is_var(term):
                tree = self._leaf(term)
            elif z3.get_var_index(term) < len(variables):
                tree = variables[-1 - z3.get_var_index(term)]
            else:
                raise Error(f"{term} stands outside its quantifier")
            trees[number] = tree
            if uses[number] > 1 and isinstance(tree, list):
                trees[number] = self.names.fresh("shared")
                shared.append([[trees[number], tree]])
        result = trees[root.get_id()]
        for binding in reversed(shared):
            result = ["let", binding, result]
        return result

    def _binder(self, term: z3.QuantifierRef, outer: list[Tree]) -> Steps[Tree]:
        bound: list[Tree] = [
            [self.names.fresh(term.var_name(index)), self.sort(term.var_sort(index))]
            for index in range(term.num_vars())
        ]
        variables = outer + [variable[0] for variable in bound]
        body = yield self._scope(term.body(), variables)
        if term.is_lambda():
            return ["lambda", bound, body]
        notes: list[Tree] = [] if term.weight() == 1 else [":weight", str(term.weight())]
        for index in range(term.num_patterns()):
            pattern: list[Tree] = []
            for part in term.pattern(index).children():
                pattern.append((yield self._scope(part, variables)))
            notes += [":pattern", pattern]
        for index in range(term.num_no_patterns()):
            notes += [":no-pattern", (yield self._scope(term.no_pattern(index), variables))]
        keyword = "forall" if term.is_forall() else "exists"
        return [keyword, bound, ["!", body, *notes] if notes else body]


def _same(one: z3.ExprRef | None, other: z3.ExprRef | None) -> bool:
    return one is other if one is None or other is None else bool(one.eq(other))


def _literal(term: z3.ExprRef) -> str:
    if z3.is_int_value(term):
        digits = str(term.as_string())
        return f"(- {digits[1:]})" if digits.startswith("-") else digits
    # With this option, Z3 would round a fraction.
    with _z3.global_parameter("pp.decimal", False):
        return str(term.sexpr())


def _string(term: z3.ExprRef) -> str:
    """Older versions print a backslash as it is, and it could then start an escape."""
    text: str = term.sexpr()
    if "\\" not in text:
        return text
    count = z3.simplify(z3.Length(term)).as_long()
    characters = (z3.simplify(z3.SubString(term, at, 1)).sexpr()[1:-1] for at in range(count))
    return '"' + "".join(r"\u{5c}" if each == "\\" else each for each in characters) + '"'
