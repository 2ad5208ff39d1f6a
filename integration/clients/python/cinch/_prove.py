"""One conjecture, decided with a checked proof or a replayed counterexample."""

import dataclasses
import json
from typing import Literal

import z3

from . import _program
from ._script import Script
from ._text import parse
from ._values import Reader


@dataclasses.dataclass(frozen=True)
class Result:
    """It counts as true only if the verdict is "proved"."""

    verdict: Literal["proved", "refuted", "unknown"]
    #: If proved: the lemmas of the proof, as SMT-LIB.
    lemmas: list[str]
    #: If refuted: a value for each variable, constant and declared function, by its name.
    counterexample: dict[str, z3.ExprRef]
    #: If unknown: why.
    reason: str

    def __bool__(self) -> bool:
        return self.verdict == "proved"


def prove(formula: z3.BoolRef, *assumptions: z3.BoolRef, timeout: float = 10) -> Result:
    """Decides whether `formula` follows from `assumptions`, for all values of its constants.

    `timeout` is in seconds. Raises `Error` if the program cannot run or cannot read the formula.
    """
    if isinstance(formula, bool):
        formula = z3.BoolVal(formula)
    script = Script([*assumptions, z3.Not(formula)], formula.ctx)
    # Z3 prints no assertion that is plainly true, and then there would be no goal.
    text = script.text + "(check-sat)"
    answer = json.loads(_program.run(["prove", "--json", "--timeout", str(timeout), "-"], text))
    reader = Reader(script)
    values = {
        name.strip("|"): reader.term(parse(value)[0])
        for name, value in answer.get("counterexample", {}).items()
    }
    return Result(answer["verdict"], answer.get("lemmas", []), values, answer.get("reason", ""))
