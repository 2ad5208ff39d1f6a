"""A `z3.ModelRef`, from the replies of the program."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import z3

from . import _z3
from ._program import Error
from ._script import Script
from ._terms import Reader
from ._text import Tree, items, show

#: Z3 gives a division by zero the value of these functions.
_BY_ZERO = {
    z3.Z3_OP_IDIV: "div0",
    z3.Z3_OP_MOD: "mod0",
    z3.Z3_OP_REM: "mod0",
    z3.Z3_OP_DIV: "/0",
}
#: A recursive function need not terminate.
_MOST_STEPS = 100_000


class Model(z3.ModelRef):  # type: ignore[misc]
    """Z3 has no call that gives a sort its values in a model, so they are kept here."""

    def __init__(self, context: z3.Context, universes: list[list[z3.ExprRef]]) -> None:
        super().__init__(z3.Z3_mk_model(context.ref()), context)
        self._universes = universes

    def num_sorts(self) -> int:
        return len(self._universes)

    def get_sort(self, idx: int) -> z3.SortRef:
        return self._universes[idx][0].sort()

    def get_universe(self, s: z3.SortRef) -> list[z3.ExprRef] | None:
        return next((list(values) for values in self._universes if values[0].sort() == s), None)


class ModelReader:
    def __init__(self, script: Script, ask: Callable[[str], list[Tree]]) -> None:
        self._script = script
        self._ask = ask
        self._reader = Reader(script)
        #: By id: a function, and its body with `Var(i)` for its parameters.
        self._meanings: dict[int, tuple[z3.FuncDeclRef, z3.ExprRef]] = {}

    def read(self, assertions: list[z3.BoolRef]) -> z3.ModelRef:
        self._read_definitions([items(entry) for entry in items(self._ask("(get-model)")[0])])
        self._read_unspecified(assertions)
        return self._model(self._meanings)

    def _read_definitions(self, entries: list[list[Tree]]) -> None:
        functions = []
        for _, name, parameters, result, body in (entry for entry in entries if len(entry) == 5):
            domain = [self._reader.sort(items(parameter)[1]) for parameter in items(parameters)]
            if "!" in show(name):
                # Z3's own function, which an array or another function is defined by.
                own = z3.Function(f"cinch.{show(name)}", *domain, self._reader.sort(result))
                self._reader.declare(show(name), own)
            try:
                functions.append((self._reader.function(name, domain), parameters, body))
            except Error:
                continue  # An internal operator, which this version of z3py does not have.
        for _, name, _, _ in (entry for entry in entries if len(entry) == 4):
            if "!val!" in show(name):
                self._reader.term(name)
        for function, parameters, body in functions:
            meaning = _opened(*self._reader.under(parameters, body))
            self._meanings[function.get_id()] = (function, meaning)
        for function in self._script.declared():
            if (meaning := self._script.bodies.get(function.get_id())) is not None:
                self._meanings[function.get_id()] = (function, meaning)

    def _read_unspecified(self, assertions: list[z3.BoolRef]) -> None:
        """A model does not list its value for a term such as `head(nil)` or `1 / 0`.

        So each partial function first gives a marker, and the program is asked about the markers
        that evaluating the assertions comes upon.
        """
        markers = {}
        tables = {}
        for operator, function in self._partial_functions():
            if function.get_id() not in self._meanings:
                marker = z3.Function(f"cinch.{function.get_id()}", *_rank_of(function))
                markers[marker.get_id()] = (operator, function)
                tables[function.get_id()] = (function, marker(*_parameters_of(function)))
        asked: dict[int, z3.ExprRef] = {}
        while markers:
            with _z3.global_parameter("model_evaluator.max_steps", _MOST_STEPS):
                model = self._model({**self._meanings, **tables})
            found = _calls_in(model, assertions, set(markers))
            calls = [call for call in found if call.get_id() not in asked]
            if not calls:
                return
            for call in calls:
                asked[call.get_id()] = call
                operator, function = markers[call.decl().get_id()]
                value = self._value_of(operator(*call.children()))
                if value is None:
                    continue
                here = z3.And([p == a for p, a in zip(_parameters_of(function), call.children())])
                number = function.get_id()
                tables[number] = (function, z3.If(here, value, tables[number][1]))
                others = self._meanings.get(number, (function, value))[1]
                self._meanings[number] = (function, z3.If(here, value, others))

    def _partial_functions(self) -> Iterator[tuple[z3.FuncDeclRef, z3.FuncDeclRef]]:
        """Each operator, with the function that gives its unspecified values."""
        for thing in self._script.declared():
            if isinstance(thing, z3.FuncDeclRef) and thing.kind() == z3.Z3_OP_DT_ACCESSOR:
                yield thing, thing
        for operator in list(self._script.operators.values()):
            if operator.kind() in _BY_ZERO:
                domain = _z3.domain_of(operator)
                function = self._reader.function(_BY_ZERO[operator.kind()], domain)
                is_remainder = operator.kind() == z3.Z3_OP_REM
                yield (self._reader.function("mod", domain) if is_remainder else operator), function

    def _value_of(self, term: z3.ExprRef) -> z3.ExprRef | None:
        # The program knows a value of a declared sort only as that of a constant.
        elements = {v.get_id() for each in self._reader.universes.values() for v in each.values()}
        constants = [
            (value, function())
            for function, value in self._meanings.values()
            if function.arity() == 0 and value.get_id() in elements
        ]
        try:
            question = show(["get-value", [self._script.term(z3.substitute(term, *constants))]])
            return self._reader.term(items(items(self._ask(question)[0])[0])[1])
        except Error:
            return None

    def _model(self, meanings: dict[int, tuple[z3.FuncDeclRef, z3.ExprRef]]) -> z3.ModelRef:
        universes = [[each[n] for n in sorted(each)] for each in self._reader.universes.values()]
        model = Model(self._script.context, universes)
        for function, body in meanings.values():
            add = z3.Z3_add_func_interp if function.arity() > 0 else z3.Z3_add_const_interp
            add(model.ctx.ref(), model.model, function.ast, body.as_ast())
        return model


def _rank_of(function: z3.FuncDeclRef) -> list[z3.SortRef]:
    return [*_z3.domain_of(function), function.range()]


def _parameters_of(function: z3.FuncDeclRef) -> list[z3.ExprRef]:
    return [z3.Var(index, sort) for index, sort in enumerate(_z3.domain_of(function))]


def _opened(parameters: list[z3.ExprRef], body: z3.ExprRef) -> z3.ExprRef:
    """A binder counts its variables from the last, and a model from the first."""
    return z3.Lambda(parameters[::-1], body).body() if parameters else body


def _calls_in(model: z3.ModelRef, assertions: list[z3.BoolRef], ids: set[int]) -> list[z3.ExprRef]:
    """The innermost calls of these functions that are left once the assertions are evaluated."""
    calls = {}
    for assertion in assertions:
        try:
            rest = model.eval(assertion)
        except z3.Z3Exception:
            continue  # It is out of steps.
        waiting: set[int] = set()
        for number, term, children in _z3.parts_of(rest)[0]:
            if waiting.intersection(children):
                waiting.add(number)
            elif children and term.decl().get_id() in ids:
                waiting.add(number)
                calls[number] = term
    return list(calls.values())
