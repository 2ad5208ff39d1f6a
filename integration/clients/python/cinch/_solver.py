"""A stand-in for `z3.Solver`, in which induction joins in where Z3 has no quick answer."""

from typing import Optional, Union

import z3

from . import _program
from ._script import Script
from ._text import Tree, items, parse, show
from ._values import Reader

Formulas = Union[z3.BoolRef, bool, list[z3.BoolRef]]


class Solver:
    def __init__(self, ctx: Optional[z3.Context] = None) -> None:
        self._assertions = z3.SimpleSolver(ctx=ctx)
        self.ctx: z3.Context = self._assertions.ctx
        self._options: dict[str, str] = {}
        self._model: Optional[tuple[Script, list[Tree]]] = None
        self._reason = ""

    def add(self, *formulas: Formulas) -> None:
        self._assertions.add(*formulas)

    def push(self) -> None:
        self._assertions.push()

    def pop(self, num: int = 1) -> None:
        self._assertions.pop(num)

    def reset(self) -> None:
        self._assertions.reset()

    def assertions(self) -> z3.AstVector:
        return self._assertions.assertions()

    def set(self, *pairs: object, **options: object) -> None:
        """Options of Z3, such as `timeout` in milliseconds, as names and values in turn."""
        for name, value in [*zip(pairs[::2], pairs[1::2]), *options.items()]:
            self._options[str(name)] = str(value).lower() if isinstance(value, bool) else str(value)

    def check(self, *assumptions: Formulas) -> z3.CheckSatResult:
        """Raises `Error` if the program cannot run, or refuses the assertions or an option."""
        extra = z3.SimpleSolver(ctx=self.ctx)
        extra.add(*assumptions)
        script = Script([*self.assertions(), *extra.assertions()], self.ctx)
        options = "".join(f"(set-option :{name} {value})" for name, value in self._options.items())
        # The reason comes first, so that the answer does not wait for a model of Z3's own.
        questions = "(check-sat)(get-info :reason-unknown)(get-model)"
        output = _program.run(["smt"], options + script.text + questions)
        answer, *details = parse(output)
        if answer not in ("sat", "unsat", "unknown"):
            raise _program.Error(output.strip())
        self._reason = show(items(details[0])[1]).strip('"')
        self._model = (script, items(details[1])) if answer == "sat" else None
        return {"sat": z3.sat, "unsat": z3.unsat}.get(show(answer), z3.unknown)

    def model(self) -> z3.ModelRef:
        if self._model is None:
            raise z3.Z3Exception("model is not available")
        script, definitions = self._model
        return Reader(script).model(definitions)

    def reason_unknown(self) -> str:
        return self._reason
