"""Induction for z3py. It talks SMT-LIB to the `cinch` program, so any `z3` module will do."""

from ._program import Error
from ._prove import Result, prove
from ._solver import Solver

__all__ = ["Error", "Result", "Solver", "prove"]
