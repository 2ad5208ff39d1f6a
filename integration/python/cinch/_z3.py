"""What z3py holds, but has no plain call for."""

from __future__ import annotations

import collections
import contextlib
import threading
from collections.abc import Iterable, Iterator
from typing import Any

import z3

_settings = threading.Lock()


@contextlib.contextmanager
def global_parameter(name: str, value: object) -> Iterator[None]:
    with _settings:
        before = z3.get_param(name)
        z3.set_param(name, value)
        try:
            yield
        finally:
            z3.set_param(name, before)


def is_recursive(function: z3.FuncDeclRef) -> bool:
    """Whether `RecFunction` made it. Older versions mark that by a parameter alone."""
    kind = getattr(z3, "Z3_OP_RECURSIVE", z3.Z3_OP_UNINTERPRETED)
    return bool(function.kind() == kind and function.params())


def recursive_bodies(context: z3.Context) -> dict[int, z3.ExprRef]:
    """By the function's id, with `Var(i)` for its parameters. Each model lists them."""
    solver = z3.SimpleSolver(ctx=context)
    solver.check()
    # Z3 would simplify them.
    with global_parameter("model.compact", False):
        model = solver.model()
    meanings = {function.get_id(): model.get_interp(function) for function in model.decls()}
    bodies = {
        number: meaning.else_value() if isinstance(meaning, z3.FuncInterp) else meaning
        for number, meaning in meanings.items()
    }
    return {number: body for number, body in bodies.items() if body is not None}


def domain_of(function: z3.FuncDeclRef) -> list[z3.SortRef]:
    return [function.domain(index) for index in range(function.arity())]


def constructors_of(datatype: z3.SortRef) -> list[tuple[z3.FuncDeclRef, list[z3.FuncDeclRef]]]:
    """Each with its selectors."""
    constructors = [datatype.constructor(index) for index in range(datatype.num_constructors())]
    return [
        (constructor, [datatype.accessor(index, field) for field in range(constructor.arity())])
        for index, constructor in enumerate(constructors)
    ]


def arguments_of(sort: z3.SortRef) -> list[z3.SortRef]:
    """The sorts that an array or a sequence is made of."""
    if sort.kind() == z3.Z3_SEQ_SORT and not sort.is_string():
        return [sort.basis()]
    if sort.kind() != z3.Z3_ARRAY_SORT:
        return []
    # Older versions give the first index alone.
    indexes = [sort.domain()]
    while hasattr(sort, "domain_n") and z3.ArraySort(*indexes, sort.range()) != sort:
        indexes.append(sort.domain_n(len(indexes)))
    parts = [*indexes, sort.range()]
    return parts if z3.ArraySort(*parts) == sort else []


def family_of(datatype: z3.SortRef) -> list[z3.SortRef]:
    """It and the datatypes that it is mutually recursive with."""
    sorts = {datatype.get_id(): datatype}
    holders = collections.defaultdict(list)
    pending = [datatype]
    while pending:
        sort = pending.pop()
        parts = arguments_of(sort)
        if sort.kind() == z3.Z3_DATATYPE_SORT:
            parts = [s.range() for _, selectors in constructors_of(sort) for s in selectors]
        for part in parts:
            holders[part.get_id()].append(sort.get_id())
            if part.get_id() not in sorts:
                sorts[part.get_id()] = part
                pending.append(part)
    family = [datatype.get_id()]
    for number in family:
        family += [holder for holder in dict.fromkeys(holders[number]) if holder not in family]
    return [sorts[number] for number in family if sorts[number].kind() == z3.Z3_DATATYPE_SORT]


def apply(function: z3.FuncDeclRef, arguments: list[z3.ExprRef]) -> z3.ExprRef:
    """Unlike z3py's call, it takes the many arguments of `+` or `and`."""
    array = (z3.Ast * len(arguments))(*(argument.as_ast() for argument in arguments))
    term = z3.Z3_mk_app(function.ctx_ref(), function.ast, len(arguments), array)
    return z3.z3._to_expr_ref(term, function.ctx)


def select(array: z3.ExprRef, *indexes: z3.ExprRef) -> z3.ExprRef:
    terms = (z3.Ast * len(indexes))(*(index.as_ast() for index in indexes))
    term = z3.Z3_mk_select_n(array.ctx_ref(), array.as_ast(), len(indexes), terms)
    return z3.z3._to_expr_ref(term, array.ctx)


def as_array(function: z3.FuncDeclRef) -> z3.ExprRef:
    return z3.ArrayRef(z3.Z3_mk_as_array(function.ctx_ref(), function.ast), function.ctx)


def elements(sort: z3.SortRef, count: int) -> list[z3.ExprRef]:
    """Values of a declared sort, which Z3 knows to differ. Only a model can make those."""
    constants = [z3.Const(f"cinch.element.{index}", sort) for index in range(count)]
    solver = z3.SimpleSolver(ctx=sort.ctx)
    # Numbering them takes linear time, unlike `Distinct`.
    number = z3.Function("cinch.number", sort, z3.IntSort(sort.ctx))
    solver.add([number(constant) == index for index, constant in enumerate(constants)])
    solver.check()
    values = solver.model().get_universe(sort)
    return sorted(values, key=lambda value: int(value.decl().name().rsplit("!", 1)[1]))


def flattened(arguments: Iterable[object]) -> list[Any]:
    """As z3py takes formulas: one by one, or in lists, vectors and goals."""
    groups = (list, tuple, set, z3.AstVector, z3.Goal, Iterator)
    return [
        part
        for argument in arguments
        for part in (flattened(argument) if isinstance(argument, groups) else [argument])
    ]


def formula(value: object, context: z3.Context) -> z3.BoolRef:
    """Raises `Z3Exception`, as z3py does, for what is no formula of this context."""
    if isinstance(value, z3.AstRef) and value.ctx is not context:
        raise z3.Z3Exception("context mismatch")
    return z3.BoolSort(context).cast(value)


def parts_of(
    root: z3.ExprRef,
) -> tuple[list[tuple[int, z3.ExprRef, list[int]]], collections.Counter[int]]:
    """Each part outside binders, after its children and with their ids; and its count of uses."""
    order = []
    uses: collections.Counter[int] = collections.Counter()
    pending: list[tuple[int, z3.ExprRef, list[int] | None]] = [(root.get_id(), root, None)]
    while pending:
        number, term, numbers = pending.pop()
        if numbers is not None:
            order.append((number, term, numbers))
            continue
        uses[number] += 1
        if uses[number] == 1:
            children = term.children() if z3.is_app(term) else []
            numbers = [child.get_id() for child in children]
            pending.append((number, term, numbers))
            pending += reversed([(n, child, None) for n, child in zip(numbers, children)])
    return order, uses
