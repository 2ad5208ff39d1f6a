"""A `cinch smt` process, and what it has been told."""

from __future__ import annotations

import dataclasses
import re

import z3

from ._program import Error, Process
from ._script import Script
from ._text import Tree, items, show

#: A solver hands an option to each of these modules of Z3 that has it.
_MODULES = "smt sat solver combined_solver nlsat rewriter pi nnf model tactic".split()
#: These hold for a check alone. Z3 would apply them to a `push` too.
_LIMITS = ("timeout", "rlimit")


@dataclasses.dataclass(frozen=True, eq=False)
class Assertion:
    formula: z3.BoolRef
    #: What stands for it in an unsat core, if anything does.
    tracker: z3.BoolRef | None = None


@dataclasses.dataclass(frozen=True)
class Query:
    options: dict[str, object]
    #: The assertions of each scope, from the outermost.
    scopes: list[list[Assertion]]

    def settings(self) -> dict[str, object]:
        """The options that need a new process."""
        return {name: value for name, value in self.options.items() if name not in _LIMITS}


class Session:
    def __init__(self, context: z3.Context, settings: dict[str, object]) -> None:
        self.script = Script(context)
        self._settings = settings
        self._process = Process()
        self._scopes: list[list[Assertion]] = [[]]
        self._trackers: dict[str, z3.BoolRef] = {}
        for name, value in settings.items():
            self._set(name, value)

    def is_usable(self) -> bool:
        return self._process.is_usable()

    def can_take(self, query: Query) -> bool:
        """The outermost scope can only grow, and a definition cannot be changed."""
        return (
            self.is_usable()
            and query.settings() == self._settings
            and _starts_with(query.scopes[0], self._scopes[0])
            and not self.script.is_stale()
        )

    def check(self, query: Query) -> z3.CheckSatResult:
        """It sends only what has changed since the last check."""
        self._leave_scopes(query.scopes)
        for depth in range(len(self._scopes) - 1, len(query.scopes)):
            if depth == len(self._scopes):
                self._scopes.append([])
                self.script.push()
            for assertion in query.scopes[depth][len(self._scopes[depth]):]:
                self._assert(assertion)
        limits = [name for name in _LIMITS if name in query.options]
        for name in limits:
            self.script.add(_option(name, query.options[name]))
        check = "(check-sat)" + "".join(show(_option(name, 0)) for name in limits)
        replies = self.ask(self.script.take(), check)
        return z3.sat if "sat" in replies else z3.unsat if "unsat" in replies else z3.unknown

    def core(self) -> list[z3.BoolRef]:
        if not self._trackers:
            return []
        trackers = [self._trackers[show(name)] for name in items(self.ask("(get-unsat-core)")[0])]
        return list({tracker.get_id(): tracker for tracker in trackers}.values())

    def reason(self) -> str:
        reply = items(self.ask("(get-info :reason-unknown)")[0])
        return self.script.names.in_prose(show(reply[1]).strip('"'))

    def ask(self, *batches: str) -> list[Tree]:
        try:
            return self._process.ask(*batches)
        except Error as error:
            raise Error(self.script.names.in_prose(str(error))) from None

    def _leave_scopes(self, wanted: list[list[Assertion]]) -> None:
        """Until what was sent is the start of what is wanted."""
        kept = 0
        for sent, scope in zip(self._scopes, wanted):
            kept += _starts_with(scope, sent)
            if sent != scope:
                break
        while len(self._scopes) > kept:
            self._scopes.pop()
            self.script.pop()

    def _assert(self, assertion: Assertion) -> None:
        tree = self.script.term(assertion.formula)
        if assertion.tracker is not None:
            name = self.script.names.fresh("tracked")
            self._trackers[name] = assertion.tracker
            tree = ["!", tree, ":named", name]
        self.script.add(["assert", tree])
        self._scopes[-1].append(assertion)

    def _set(self, name: str, value: object) -> None:
        """SMT-LIB has global options only, where a solver's own lack the name of their module."""
        if self._takes(name, value) or any([self._takes(f"{m}.{name}", value) for m in _MODULES]):
            return
        # Some tune a tactic or another version of Z3, and cannot be passed on.
        try:
            solver = z3.Solver(ctx=self.script.context)
            solver.set(name, value)
            solver.check()
        except z3.Z3Exception:
            raise Error(f"Z3 has no option {name} that can be {value!r}") from None

    def _takes(self, name: str, value: object) -> bool:
        command = show(_option(name, value))
        try:
            return not self.ask(command)
        except Error:
            return False


def _option(name: str, value: object) -> Tree:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if not re.fullmatch(r"[\w.-]+ [\w./-]+", f"{name} {text}", re.ASCII):
        raise Error(f"Z3 has no option {name} that can be {value!r}")
    return ["set-option", f":{name}", text]


def _starts_with(whole: list[Assertion], start: list[Assertion]) -> bool:
    return whole[: len(start)] == start
