"""z3py formulas as a script that stands by itself.

Z3 prints each recursive function of the context, whether or not it is used, and does not declare
what only their bodies mention. So the bodies are fetched from a model, and followed here.
"""

from collections.abc import Iterable

import z3

from ._text import Tree, items, parse, show


def _recursive_bodies(context: z3.Context) -> dict[int, z3.ExprRef]:
    solver = z3.SimpleSolver(ctx=context)
    solver.check()
    model = solver.model()
    bodies = {}
    for function in model.decls():
        meaning = model.get_interp(function)
        is_table = isinstance(meaning, z3.FuncInterp)
        bodies[function.get_id()] = meaning.else_value() if is_table else meaning
    return bodies


class Script:
    """The text of some formulas, and the sorts and functions that they reach."""

    def __init__(self, formulas: list[z3.BoolRef], context: z3.Context) -> None:
        self.context = context
        self.sorts: dict[int, z3.SortRef] = {}
        self.declared: dict[int, z3.FuncDeclRef] = {}
        self.recursive: dict[int, z3.FuncDeclRef] = {}
        self.bodies = _recursive_bodies(context)
        self._survey(formulas)
        self.text = self._print(formulas)

    def _survey(self, formulas: Iterable[z3.ExprRef]) -> None:
        pending = list(formulas)
        seen = {}
        while pending:
            term = pending.pop()
            if term.get_id() in seen:
                continue
            seen[term.get_id()] = term
            self._add_sort(term.sort())
            if z3.is_quantifier(term):
                for index in range(term.num_vars()):
                    self._add_sort(term.var_sort(index))
            elif z3.is_map(term):
                pending += self._add_function(z3.get_map_func(term))
            elif z3.is_app(term):
                pending += self._add_function(term.decl())
            if not z3.is_var(term):
                pending += term.children()

    def _add_function(self, function: z3.FuncDeclRef) -> list[z3.ExprRef]:
        """Returns its body, if it has one."""
        body = self.bodies.get(function.get_id())
        if body is not None:
            self.recursive[function.get_id()] = function
            return [body]
        if function.kind() == z3.Z3_OP_UNINTERPRETED:
            self.declared[function.get_id()] = function
        return []

    def _add_sort(self, sort: z3.SortRef) -> None:
        if sort.get_id() in self.sorts:
            return
        self.sorts[sort.get_id()] = sort
        if sort.kind() == z3.Z3_ARRAY_SORT:
            self._add_sort(sort.domain())
            self._add_sort(sort.range())
        for index in range(sort.num_constructors() if sort.kind() == z3.Z3_DATATYPE_SORT else 0):
            constructor = sort.constructor(index)
            for field in range(constructor.arity()):
                self._add_sort(constructor.domain(field))

    def _print(self, formulas: list[z3.BoolRef]) -> str:
        solver = z3.SimpleSolver(ctx=self.context)
        solver.add(*formulas)
        # These only make Z3 declare things, and are dropped again.
        mentions = [z3.Const("cinch.any", sort) for sort in self.sorts.values()]
        for function in self.declared.values():
            sorts = (function.domain(index) for index in range(function.arity()))
            mentions.append(function(*(z3.Const("cinch.any", sort) for sort in sorts)))
        for term in mentions:
            solver.add(z3.Function("cinch.mention", term.sort(), z3.BoolSort(self.context))(term))
        commands = [self._needed(items(command)) for command in parse(solver.sexpr())]
        return "".join(show(command) + "\n" for command in commands if command)

    def _needed(self, command: list[Tree]) -> list[Tree]:
        """What is left of a command that Z3 has printed."""
        if command[0] == "define-funs-rec":
            wanted = {self._rank(function) for function in self.recursive.values()}
            kept = [
                (rank, body)
                for rank, body in zip(items(command[1]), items(command[2]))
                if self._rank_of_text(items(rank)) in wanted
            ]
            ranks, bodies = [rank for rank, _ in kept], [body for _, body in kept]
            return [command[0], ranks, bodies] if kept else []
        subject = items(command[1])[:1] if command[0] == "assert" else command[1:2]
        return [] if subject in (["cinch.any"], ["cinch.mention"]) else command

    @staticmethod
    def _rank(function: z3.FuncDeclRef) -> tuple[str, ...]:
        sorts = [function.domain(index) for index in range(function.arity())] + [function.range()]
        return (function.name(), *(show(parse(sort.sexpr())[0]) for sort in sorts))

    @staticmethod
    def _rank_of_text(rank: list[Tree]) -> tuple[str, ...]:
        sorts = [items(parameter)[1] for parameter in items(rank[1])] + [rank[2]]
        return (show(rank[0]).strip("|"), *(show(sort) for sort in sorts))
