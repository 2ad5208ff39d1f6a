"""Values and models, from the text that the program prints back to z3py."""

import z3

from ._script import Script
from ._text import Tree, items, show, words


class Reader:
    """Reads terms over the sorts and functions of one script."""

    def __init__(self, script: Script) -> None:
        self._script = script
        self._context = script.context
        self._sorts = {
            sort.name(): sort
            for sort in script.sorts.values()
            if sort.kind() in (z3.Z3_DATATYPE_SORT, z3.Z3_UNINTERPRETED_SORT)
        }
        # A datatype brings its constructors and selectors with it.
        known = [*script.declared.values(), *script.recursive.values()]
        self._functions = {function.name(): function for function in known}

    def term(self, tree: Tree) -> z3.ExprRef:
        text = show(self._with_named_elements(tree))
        mentioned = set(words(text))
        functions = {name: f for name, f in self._functions.items() if name in mentioned}
        equation = z3.parse_smt2_string(
            f"(assert (= {text} {text}))", self._sorts, functions, self._context
        )
        value = equation[0].arg(0)
        # A model takes `(- 1)` for a value only once it is a numeral.
        return value if z3.is_quantifier(value) else z3.simplify(value)

    def model(self, definitions: list[Tree]) -> z3.ModelRef:
        """From the reply to `get-model`."""
        entries = [items(entry) for entry in definitions if len(items(entry)) >= 4]
        for _, name, parameters, result, *body in entries:
            if show(name).strip("|") not in self._functions:
                sorts = [items(entry)[1] if body else entry for entry in items(parameters)]
                self._declare(show(name).strip("|"), [*sorts, result])
        model = z3.Model(self._context)
        for number, function in self._script.recursive.items():
            _interpret(model, function, self._script.bodies[number])
        for _, name, parameters, _, *body in entries:
            if body:
                meaning = ["lambda", parameters, body[0]] if parameters else body[0]
                function = self._functions[show(name).strip("|")]
                _interpret(model, function, _opened(self.term(meaning), function))
        return model

    def _declare(self, name: str, rank: list[Tree]) -> None:
        sorts = [self.term(["lambda", [["x", sort]], "x"]).var_sort(0) for sort in rank]
        self._functions[name] = z3.Function(name, *sorts)

    def _with_named_elements(self, tree: Tree) -> Tree:
        """Cinch writes a value of a declared sort as `(as @0 U)`, and Z3 as `U!val!0`."""
        if isinstance(tree, str):
            return tree
        if len(tree) == 3 and tree[0] == "as" and show(tree[1]).startswith("@"):
            name = f"{show(tree[2]).strip('|')}!val!{show(tree[1])[1:]}"
            self._declare(name, [tree[2]])
            return f"|{name}|"
        return [self._with_named_elements(part) for part in tree]


def _opened(value: z3.ExprRef, function: z3.FuncDeclRef) -> z3.ExprRef:
    """A lambda counts its variables from the last, and a model from the first."""
    variables = [z3.Var(index, function.domain(index)) for index in range(function.arity())]
    return z3.substitute_vars(value.body(), *reversed(variables)) if variables else value


def _interpret(model: z3.ModelRef, function: z3.FuncDeclRef, body: z3.ExprRef) -> None:
    add = z3.Z3_add_func_interp if function.arity() > 0 else z3.Z3_add_const_interp
    add(model.ctx.ref(), model.model, function.ast, body.as_ast())
