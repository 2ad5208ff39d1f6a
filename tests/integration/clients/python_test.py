import unittest

import cinch
import z3

Chain = z3.Datatype("Chain")
Chain.declare("nil")
Chain.declare("cons", ("head", z3.IntSort()), ("tail", Chain))
Chain = Chain.create()
xs, ys = z3.Consts("xs ys", Chain)
n, k = z3.Ints("n k")


def recursive(name, parameters, result, body):
    function = z3.RecFunction(name, *(parameter.sort() for parameter in parameters), result)
    z3.RecAddDefinition(function, parameters, body(function))
    return function


def by_cases(empty, other):
    return z3.If(Chain.is_nil(xs), empty, other)


head, tail = Chain.head(xs), Chain.tail(xs)
app = recursive("app", [xs, ys], Chain, lambda f: by_cases(ys, Chain.cons(head, f(tail, ys))))
rev = recursive(
    "rev", [xs], Chain, lambda f: by_cases(xs, app(f(tail), Chain.cons(head, Chain.nil)))
)
size = recursive("size", [xs], z3.IntSort(), lambda f: by_cases(0, 1 + f(tail)))
shifted = recursive("shifted", [xs], z3.IntSort(), lambda f: by_cases(k, 1 + f(tail)))
endless = recursive("endless", [n], z3.IntSort(), lambda f: 1 + f(n))


class Prove(unittest.TestCase):
    def test_a_proof_gives_its_lemmas(self):
        result = cinch.prove(z3.ForAll([xs], rev(rev(xs)) == xs), timeout=120)
        self.assertTrue(result)
        self.assertIn("rev", result.lemmas[0])

    def test_a_counterexample_is_z3py_values(self):
        result = cinch.prove(app(xs, ys) == app(ys, xs))
        self.assertEqual(result.verdict, "refuted")
        a, b = result.counterexample["xs"], result.counterexample["ys"]
        self.assertTrue(z3.is_false(z3.simplify(app(a, b) == app(b, a))))

    def test_a_constant_in_a_body_alone_is_declared(self):
        self.assertTrue(cinch.prove(shifted(xs) == size(xs) + shifted(Chain.nil), timeout=120))

    def test_values_of_other_sorts_are_read(self):
        sort = z3.DeclareSort("U")
        u, v, s = z3.Const("u", sort), z3.Const("v", sort), z3.String("s")
        f = z3.Function("f", z3.IntSort(), z3.IntSort())
        values = cinch.prove(z3.Or(u == v, s != "a", f(1) != 5)).counterexample
        self.assertFalse(values["u"].eq(values["v"]))
        self.assertEqual(values["s"].as_string(), "a")
        self.assertEqual(z3.simplify(values["f"][1]), 5)

    def test_assumptions_count_and_constants_are_decided(self):
        self.assertTrue(cinch.prove(n > 0, n > 5))
        self.assertEqual(cinch.prove(False).verdict, "refuted")

    def test_sets_are_read(self):
        a, b = z3.Consts("a b", z3.SetSort(z3.IntSort()))
        self.assertTrue(cinch.prove(z3.IsSubset(z3.SetIntersect(a, b), z3.SetUnion(a, b))))
        self.assertEqual(cinch.prove(z3.IsSubset(z3.SetUnion(a, b), a)).verdict, "refuted")


class Solver(unittest.TestCase):
    def test_scopes_end_their_assertions(self):
        solver = cinch.Solver()
        solver.set(timeout=120000)
        solver.push()
        solver.add(rev(rev(xs)) != xs)
        self.assertEqual(solver.check(), z3.unsat)
        self.assertRaises(z3.Z3Exception, solver.model)
        solver.pop()
        self.assertEqual(solver.check(), z3.sat)
        self.assertEqual(solver.check(size(xs) < 0), z3.unsat)

    def test_a_model_evaluates_the_assertions(self):
        f = z3.Function("g", z3.IntSort(), Chain, z3.IntSort())
        table = z3.Array("table", z3.IntSort(), z3.IntSort())
        solver = cinch.Solver()
        solver.add(size(xs) == 3, rev(xs) != xs, f(n, xs) > f(0, ys) + table[n], table[1] == 7)
        self.assertEqual(solver.check(), z3.sat)
        model = solver.model()
        self.assertEqual(model[xs].decl().name(), "cons")
        for assertion in solver.assertions():
            self.assertTrue(z3.is_true(model.eval(assertion, model_completion=True)), assertion)

    def test_a_refused_option_is_an_error(self):
        solver = cinch.Solver()
        solver.set("no_such_option", True)
        self.assertRaises(cinch.Error, solver.check)


if __name__ == "__main__":
    unittest.main()
