"""A stand-in for `z3.Solver`, in which induction joins in where Z3 has no quick answer."""

from __future__ import annotations

import contextlib
import os
import weakref
from collections.abc import Callable, Iterable, Iterator

import z3

from . import _z3
from ._model import ModelReader
from ._program import Error
from ._script import Script
from ._session import Assertion, Query, Session
from ._statistics import Statistics
from ._text import items

#: A program may hold thousands of solvers, so only the latest keep a process while they wait.
_MOST_WAITING = 8
_waiting: weakref.WeakKeyDictionary[Solver, Session] = weakref.WeakKeyDictionary()


class Solver:
    def __init__(self, ctx: z3.Context | None = None) -> None:
        self.ctx: z3.Context = z3.get_ctx(ctx)
        self._options: dict[str, object] = {}
        self._scopes: list[list[Assertion]] = [[]]
        self._last: tuple[Query, z3.CheckSatResult] | None = None
        self._model: z3.ModelRef | None = None
        self._reason = ""
        self._parser: z3.Solver | None = None

    def add(self, *formulas: object) -> None:
        self._scopes[-1] += [Assertion(formula) for formula in self._formulas(formulas)]

    append = insert = assert_exprs = add

    def __iadd__(self, formulas: object) -> Solver:
        self.add(formulas)
        return self

    def assert_and_track(self, formula: z3.BoolRef, tracker: z3.BoolRef | str) -> None:
        tracker = z3.Bool(tracker, self.ctx) if isinstance(tracker, str) else tracker
        self._options["produce-unsat-cores"] = True
        self._scopes[-1] += [Assertion(f, tracker) for f in self._formulas([formula, tracker])]

    def from_string(self, text: str) -> None:
        self._parse(lambda parser: parser.from_string(text))

    def from_file(self, path: str | os.PathLike[str]) -> None:
        self._parse(lambda parser: parser.from_file(os.fspath(path)))

    def push(self) -> None:
        self._scopes.append([])

    def pop(self, num: int = 1) -> None:
        if not 0 <= num <= self.num_scopes():
            raise z3.Z3Exception(f"cannot pop {num} of {self.num_scopes()} scopes")
        del self._scopes[len(self._scopes) - num:]

    def num_scopes(self) -> int:
        return len(self._scopes) - 1

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def reset(self) -> None:
        self._scopes, self._parser = [[]], None

    def assertions(self) -> z3.AstVector:
        """As in Z3, a tracked one is implied by its tracker."""
        return self._vector(
            each.formula if each.tracker is None else z3.Implies(each.tracker, each.formula)
            for scope in self._scopes
            for each in scope
            if each.tracker is not each.formula
        )

    def sexpr(self) -> str:
        script = Script(self.ctx)
        for formula in self.assertions():
            script.add(["assert", script.term(formula)])
        return script.names.in_smtlib(script.take())

    def to_smt2(self) -> str:
        return self.sexpr() + "(check-sat)\n"

    def __repr__(self) -> str:
        return repr(self.assertions())

    def set(self, *pairs: object, **options: object) -> None:
        """Options of Z3, such as `timeout` in milliseconds, as names and values in turn."""
        if len(pairs) % 2 != 0:
            raise z3.Z3Exception(f"the option {pairs[-1]} has no value")
        for name, value in [*zip(pairs[::2], pairs[1::2]), *options.items()]:
            self._options[str(name).lstrip(":")] = value

    def check(self, *assumptions: object) -> z3.CheckSatResult:
        """Raises `Error` if the program cannot run, or refuses the assertions or an option."""
        self._last = self._model = None
        scopes = [list(scope) for scope in self._scopes]
        if assumed := self._formulas(assumptions):
            self._options["produce-unsat-cores"] = True
            scopes.append([Assertion(formula, formula) for formula in assumed])
        query = Query(dict(self._options), scopes)
        session = _waiting.pop(self, None)
        if session is None or not session.can_take(query):
            session = Session(self.ctx, query.settings())
        self._last = (query, session.check(query))
        self._reason = session.reason() if self._last[1] == z3.unknown else ""
        self._keep(session)
        return self._last[1]

    def model(self) -> z3.ModelRef:
        if self._last is None or self._last[1] != z3.sat:
            raise z3.Z3Exception("model is not available")
        if self._model is None:
            formulas = [each.formula for scope in self._last[0].scopes for each in scope]
            with self._after(*self._last) as session:
                self._model = ModelReader(session.script, session.ask).read(formulas)
        return self._model

    def unsat_core(self) -> z3.AstVector:
        if self._last is None or self._last[1] != z3.unsat:
            return self._vector([])
        with self._after(*self._last) as session:
            return self._vector(session.core())

    def reason_unknown(self) -> str:
        return self._reason

    def statistics(self) -> Statistics:
        """Those of Z3, for its part in the last check."""
        if self._last is None:
            return Statistics([])
        with self._after(*self._last) as session:
            return Statistics(items(session.ask("(get-info :all-statistics)")[0]))

    def _parse(self, read: Callable[[z3.Solver], object]) -> None:
        """One parser serves each text, since Z3 5 keeps declarations for the next."""
        self._parser = self._parser or z3.Solver(ctx=self.ctx)
        known = len(self._parser.assertions())
        read(self._parser)
        self.add(list(self._parser.assertions())[known:])

    @contextlib.contextmanager
    def _after(self, query: Query, answer: z3.CheckSatResult) -> Iterator[Session]:
        """A session that has just given this answer."""
        session = _waiting.pop(self, None)
        if session is None or not session.is_usable():
            session = Session(self.ctx, query.settings())
            if session.check(query) != answer:
                raise Error("the last check was run again for its details, and timed differently")
        yield session
        self._keep(session)

    def _keep(self, session: Session) -> None:
        _waiting[self] = session
        for reference in _waiting.keyrefs()[:-_MOST_WAITING]:
            if (solver := reference()) is not None:
                _waiting.pop(solver, None)

    def _formulas(self, arguments: Iterable[object]) -> list[z3.BoolRef]:
        return [_z3.formula(each, self.ctx) for each in _z3.flattened(arguments)]

    def _vector(self, formulas: Iterable[z3.BoolRef]) -> z3.AstVector:
        vector = z3.AstVector(ctx=self.ctx)
        for formula in formulas:
            vector.push(formula)
        return vector
