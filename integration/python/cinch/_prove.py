"""One conjecture, decided with a checked proof or a replayed counterexample."""

from __future__ import annotations

import dataclasses
import functools
import json
from collections.abc import Callable
from typing import Literal

import z3

from . import _program, _z3
from ._lemmas import lemma_terms
from ._script import Script
from ._terms import Reader
from ._text import parse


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
    _read_lemmas: Callable[[], list[z3.BoolRef]] = dataclasses.field(
        default=list, repr=False, compare=False
    )

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @functools.cached_property
    def lemma_terms(self) -> list[z3.BoolRef]:
        """The lemmas in z3py. The first use defines their auxiliary functions in the context."""
        return self._read_lemmas()


def prove(formula: z3.BoolRef, *assumptions: z3.BoolRef, timeout: float = 10) -> Result:
    """Decides whether `formula` follows from `assumptions`, for all values of its constants.

    `timeout` is in seconds. Raises `Error` if the program cannot run or cannot read the formula.
    """
    given = _z3.flattened(assumptions)
    context = next((each.ctx for each in [formula, *given] if z3.is_expr(each)), z3.main_ctx())
    script = Script(context)
    for assumption in given:
        script.add(["assert", script.term(_z3.formula(assumption, context))])
    script.add(["assert", ["not", script.term(_z3.formula(formula, context))]])
    script.add(["check-sat"])
    names = script.names
    try:
        output = _program.run(["prove", "--json", "--timeout", str(timeout), "-"], script.take())
    except _program.Error as error:
        raise _program.Error(names.in_prose(str(error))) from None
    answer = json.loads(output)
    lemmas = answer.get("lemmas", [])
    auxiliary = answer.get("auxiliary", []) if lemmas else []
    return Result(
        answer["verdict"],
        [names.in_smtlib(lemma) for lemma in lemmas],
        _values_in(answer.get("counterexample", {}), script),
        names.in_prose(answer.get("reason", "")),
        functools.partial(lemma_terms, script, auxiliary, lemmas),
    )


def _values_in(counterexample: dict[str, str], script: Script) -> dict[str, z3.ExprRef]:
    """Of several things with one name, a constant keeps it, and each later one gains a `!`."""
    reader = Reader(script)
    values = {}
    for sent in sorted(counterexample, key=lambda name: name not in script.names.things):
        name = script.names.original(sent)
        while name in values:
            name += "!"
        values[name] = reader.term(parse(counterexample[sent])[0])
    return values
