import os
import signal
import unittest
import warnings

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

span = z3.Function("span", z3.IntSort(), z3.IntSort(), z3.IntSort())
U = z3.DeclareSort("U")
#: A claim that only induction proves. Z3 alone finds no model beside it.
INDUCTIVE = z3.ForAll([xs], size(xs) >= 0)
ODD_NAMES = ["a|b", "a b", "1", "é∀", "a\\", '"', ";", "(", "\n", "and", "let", "true", "div",
             "x!0", "a!1", "$0$x", "cinch.size", "nil", "Int", "List", ":key", "#b1", "@0"]


def list_named(name, empty="nil", cell="cons", first="car", rest="cdr", context=None):
    sort = z3.Datatype(name, context)
    sort.declare(cell, (first, z3.IntSort(context)), (rest, sort))
    sort.declare(empty)
    return sort.create()


def length_of(sort, name):
    cells = z3.Const("cells", sort)
    is_empty, rest = sort.recognizer(1)(cells), sort.accessor(0, 1)(cells)
    zero = z3.IntVal(0, sort.ctx)
    return recursive(name, [cells], zero.sort(), lambda f: z3.If(is_empty, zero, 1 + f(rest)))


def solver_of(*formulas):
    solver = cinch.Solver(formulas[0].ctx)
    solver.add(formulas)
    return solver


class Names(unittest.TestCase):
    def test_any_string_names_a_constant(self):
        for name in ODD_NAMES:
            with self.subTest(name):
                x = z3.Int(name)
                self.assertEqual(cinch.prove(x != 7).counterexample[name], 7)
                self.assertEqual(cinch.prove(z3.ForAll([x], x != 7)).counterexample[name], 7)
                solver = solver_of(x == 7)
                self.assertEqual(solver.check(), z3.sat)
                self.assertEqual(solver.model()[x], 7)

    def test_any_string_names_a_datatype_and_its_parts(self):
        for name in ODD_NAMES:
            with self.subTest(name):
                sort = list_named(name, name, name + "c", name + "f", name + "r", z3.Context())
                length, cells = length_of(sort, name), z3.Const("v", sort)
                value = cinch.prove(length(cells) != 2).counterexample["v"]
                self.assertEqual(z3.simplify(length(value)).as_long(), 2)

    def test_a_datatype_named_list_stays_the_users(self):
        context = z3.Context()
        sort = list_named("List", context=context)
        length, cells = length_of(sort, "length"), z3.Const("v", sort)
        claim = z3.Or(length(cells) != 2, z3.String("s", context) != z3.StringVal("a", context))
        self.assertEqual(cinch.prove(claim).verdict, "refuted")
        for solver in cinch.Solver(context), z3.Solver(ctx=context):
            solver.add(z3.Not(claim))
            self.assertEqual(solver.check(), z3.sat)
            self.assertEqual(solver.model().eval(length(cells)).as_long(), 2)

    def test_a_parameter_captures_no_constant(self):
        a, b, c = z3.Ints("x!0 x!1 x!2")
        f = recursive("captor", [n], z3.IntSort(), lambda f: z3.If(n <= 0, a + b + c, f(n - 1)))
        self.assertEqual(cinch.prove(z3.Or(f(0) == a + b, f(0) == b + c)).verdict, "refuted")
        self.assertTrue(cinch.prove(f(0) == a + b + c))

    def test_a_binder_captures_no_constant(self):
        free = z3.substitute(z3.ForAll([n], n == k), (k, n))
        self.assertEqual(cinch.prove(free).verdict, "refuted")

    def test_things_of_one_name_stay_apart(self):
        values = cinch.prove(z3.Or(z3.Int("x") != 3, z3.Bool("x"))).counterexample
        self.assertCountEqual(map(str, values.values()), ["3", "False"])
        self.assertEqual(cinch.prove(z3.Int(5) == z3.Int("k!5")).verdict, "refuted")


class Terms(unittest.TestCase):
    def test_nothing_is_simplified_first(self):
        single = z3.SetAdd(z3.EmptySet(U), z3.Const("v", U))
        self.assertFalse(cinch.prove(single != z3.FullSet(U), timeout=1))
        hidden = recursive("hidden", [n], z3.BoolSort(), lambda f: single != z3.FullSet(U))
        self.assertFalse(cinch.prove(hidden(0), timeout=1))

    def test_each_operator_keeps_its_meaning(self):
        x, r, s, p = z3.BitVec("x", 8), z3.Real("r"), z3.String("s"), z3.Bool("p")
        real, ints = z3.FP("real", z3.Float32()), z3.Const("ints", z3.SeqSort(z3.IntSort()))
        values = [(n, z3.IntVal(-7)), (k, z3.IntVal(2)), (x, z3.BitVecVal(201, 8)),
                  (r, z3.RealVal("-1/3")), (s, z3.StringVal('a"b')), (p, z3.BoolVal(True)),
                  (real, z3.FPVal(1.5, z3.Float32())), (ints, z3.Unit(z3.IntVal(4)))]
        backslash = z3.simplify(z3.Concat(z3.StringVal("\\"), z3.StringVal("u{41}")))
        table = z3.K(z3.IntSort(), n)
        for term in [
            n / k, n % k, -n, n - k, z3.Sum([n]), z3.Product([n, k]), z3.ToReal(n) / r, z3.ToInt(r),
            z3.IsInt(r), r * -2, z3.And([]), z3.Or([]), z3.And([p]), z3.Distinct(n), z3.Xor(p, p),
            z3.Distinct(n, k, n), z3.Implies(p, n > k), p == (n > k), z3.AtMost(p, n < k, 1),
            z3.PbEq([(p, 1), (n < k, 2)], 3), z3.Extract(3, 0, x), z3.BV2Int(x), z3.BV2Int(x, True),
            z3.Int2BV(n, 4), z3.RepeatBitVec(2, x), z3.SignExt(2, x), z3.RotateLeft(x, 3), x / 3,
            z3.URem(x, 7), x >> 1, ~x, z3.BVMulNoOverflow(x, x, False), z3.Concat(s, s),
            z3.Length(s), z3.IndexOf(s, z3.StringVal("b"), 0), z3.IntToStr(k), z3.Length(backslash),
            z3.InRe(s, z3.Loop(z3.Re("a"), 1, 2)), z3.InRe(s, z3.Full(z3.ReSort(z3.StringSort()))),
            z3.Concat(ints, z3.Empty(ints.sort())), ints[0], real * real, z3.fpIsNaN(real),
            z3.Store(table, 1, k)[1], z3.Lambda([k], k + n)[5],
            z3.Map((n + k).decl(), table, table)[0],
            z3.IsMember(n, z3.SetComplement(z3.SetAdd(z3.EmptySet(z3.IntSort()), k))),
        ]:
            with self.subTest(term.sexpr()):
                answer = z3.Const("answer", term.sort())
                formulas = [answer == term, *(name == value for name, value in values)]
                ours, theirs = solver_of(*formulas), z3.Solver()
                theirs.add(formulas)
                self.assertEqual((ours.check(), theirs.check()), (z3.sat, z3.sat))
                expected = theirs.model()[answer]
                self.assertTrue(z3.is_true(z3.simplify(ours.model()[answer] == expected)))
                self.assertNotEqual(cinch.prove(answer == expected, formulas).verdict, "refuted")

    def test_options_for_printing_change_nothing(self):
        z3.set_param("pp.decimal", True)
        self.addCleanup(z3.set_param, "pp.decimal", False)
        self.assertTrue(cinch.prove(z3.RealVal("-1/3") * 3 == -1))

    def test_a_long_list_goes_there_and_back(self):
        long = Chain.nil
        for number in range(3000):
            long = Chain.cons(number, long)
        self.assertTrue(cinch.prove(xs != long, timeout=120).counterexample["xs"].eq(long))
        solver = solver_of(xs == long)
        self.assertEqual(solver.check(), z3.sat)
        self.assertTrue(solver.model()[xs].eq(long))

    def test_shared_terms_are_not_expanded(self):
        term = n
        for _ in range(2000):
            term = span(term, term)
        self.assertTrue(cinch.prove(term < term + 1, timeout=120))

    def test_mutual_datatypes_are_declared_together(self):
        tree, forest = z3.Datatype("Tree"), z3.Datatype("Forest")
        tree.declare("node", ("label", Chain), ("kids", forest))
        forest.declare("none")
        forest.declare("more", ("first", tree), ("others", forest))
        tree, forest = z3.CreateDatatypes(tree, forest)
        t = z3.Const("t", tree)
        value = cinch.prove(forest.is_none(tree.kids(t))).counterexample["t"]
        self.assertTrue(z3.is_true(z3.simplify(forest.is_more(tree.kids(value)))))

    def test_what_is_no_formula_is_refused(self):
        self.assertRaises(z3.Z3Exception, cinch.prove, n + 1)
        self.assertRaises(z3.Z3Exception, cinch.prove, n > 0, z3.Bool("p", z3.Context()))
        self.assertRaises(cinch.Error, cinch.prove, z3.Var(0, z3.IntSort()) > 0)


class Models(unittest.TestCase):
    def assert_satisfied(self, *formulas):
        solver = solver_of(*formulas)
        self.assertEqual(solver.check(), z3.sat)
        for formula in formulas:
            if not z3.is_quantifier(formula):
                self.assertTrue(z3.is_true(solver.model().eval(formula, True)), formula)
        return solver.model()

    def test_unspecified_values_are_those_that_were_chosen(self):
        mean = recursive("mean", [xs], z3.IntSort(), lambda f: head / size(xs))
        self.assert_satisfied(z3.Real("r") == 0, 1 / z3.Real("r") == 5)
        for formulas in [
            [k == 0, n / k == 5, (n + 1) / k == 6], [k == 0, n % k == 5],
            [xs == Chain.nil, head == 5], [xs == Chain.nil, Chain.head(tail) == 5, size(tail) == 2],
            [xs == Chain.nil, mean(xs) == 9, head == 4],
        ]:
            with self.subTest(str(formulas)):
                self.assert_satisfied(*formulas)
                self.assert_satisfied(*formulas, INDUCTIVE)

    def test_values_of_a_declared_sort_differ(self):
        u, v, w = z3.Consts("u v w", U)
        f = z3.Function("f", U, U)
        for more in [], [INDUCTIVE]:
            model = self.assert_satisfied(z3.Distinct(u, v, w), f(u) == v, f(v) == w, *more)
            self.assertGreaterEqual(len(model.get_universe(U)), 3)

    def test_the_values_of_theories_are_values(self):
        r, real, s = z3.Real("r"), z3.FP("real", z3.Float32()), z3.String("s")
        self.assert_satisfied(r * r == 2)
        self.assert_satisfied(real + 1 < 0)
        self.assert_satisfied(s == z3.Concat(z3.StringVal('é∀\n"'), z3.StringVal("\\")))
        self.assert_satisfied(z3.Const("us", z3.SeqSort(U))[-1] != z3.Const("u", U))

    def test_a_function_keeps_the_order_of_its_parameters(self):
        for more in [], [INDUCTIVE]:
            self.assert_satisfied(span(1, 2) == 3, span(2, 1) == 4, span(n, k) == 5, *more)

    def test_a_function_that_an_axiom_defines_is_run(self):
        axiom = z3.If(k < n, span(n, k) == 0, span(n, k) == n + span(n + 1, k))
        answer = z3.Int("answer")
        model = self.assert_satisfied(z3.ForAll([n, k], axiom), answer == span(3, 8))
        self.assertEqual(model[answer], 33)

    def test_a_call_that_never_ends_does_not_stop_the_model(self):
        spin = recursive("spin", [xs], z3.BoolSort(), lambda f: f(Chain.cons(head, xs)))
        solver = solver_of(n == 1, z3.Or(spin(Chain.nil), n == 1))
        self.assertEqual(solver.check(), z3.sat)
        self.assertEqual(solver.model()[n], 1)


class Prove(unittest.TestCase):
    def test_a_proof_gives_its_lemmas(self):
        result = cinch.prove(z3.ForAll([xs], rev(rev(xs)) == xs), timeout=120)
        self.assertTrue(result)
        self.assertIn("rev", result.lemmas[0])

    def test_lemmas_are_terms_too(self):
        total = recursive("total", [n, k], n.sort(), lambda f: z3.If(n <= 0, k, f(n - 1, k + n)))
        gauss = z3.Implies(n >= 0, 2 * total(n, 0) == n * (n + 1))
        nat = z3.Datatype("Nat")
        nat.declare("zero")
        nat.declare("next", ("last", nat))
        nat = nat.create()
        x, y = z3.Consts("x y", nat)
        is_zero, last = nat.is_zero(x), nat.last(x)
        plus = recursive("plus", [x, y], nat, lambda f: z3.If(is_zero, y, nat.next(f(last, y))))
        times = recursive("times", [x, y], nat, lambda f: z3.If(is_zero, x, plus(y, f(last, y))))
        for claim in rev(rev(xs)) == xs, gauss, times(x, y) == times(y, x):
            result = cinch.prove(claim, timeout=120)
            self.assertEqual(len(result.lemma_terms), len(result.lemmas))
            self.assertNotIn("$", "".join(result.lemmas))
            self.assertTrue(cinch.prove(result.lemma_terms[0], timeout=120))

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

    def test_scopes_and_their_declarations_follow_any_history(self):
        ours, theirs = cinch.Solver(), z3.Solver()
        for number, step in enumerate("+?(+?(+?)+?)(?(+?+?))(+?)+?(+?!+?(+?)?"):
            formula = z3.And(z3.Int(f"c{number % 3}") == number, n >= number)
            for solver in ours, theirs:
                actions = {"(": solver.push, ")": solver.pop, "!": solver.reset, "?": solver.check}
                actions.get(step, lambda: solver.add(formula))()
            if step == "?":
                self.assertEqual(ours.check(), theirs.check(), number)
                self.assertEqual(ours.check(n < number - 3), theirs.check(n < number - 3), number)
        self.assertRaises(z3.Z3Exception, ours.pop)

    def test_a_core_has_trackers_and_assumptions(self):
        solver = cinch.Solver()
        solver += n > 0
        solver.assert_and_track(k > 0, "idle")
        solver.assert_and_track(n < 5, "small")
        self.assertEqual(solver.check(n > 9), z3.unsat)
        self.assertCountEqual(map(str, solver.unsat_core()), ["small", "n > 9"])
        solver.assert_and_track(size(xs) < 0, "short")
        self.assertEqual(solver.check(), z3.unsat)
        self.assertIn("short", map(str, solver.unsat_core()))

    def test_its_text_reads_back(self):
        solver = cinch.Solver(z3.Context())
        solver.from_string(solver_of(n > 3, z3.Int("a|b") == n, n < 5).sexpr())
        self.assertEqual(solver.check(), z3.sat)
        self.assertEqual(solver.model()[z3.Int("n", solver.ctx)].as_long(), 4)
        self.assertGreater(solver.statistics().rlimit_count, 0)

    def test_it_takes_the_options_of_a_z3_solver(self):
        solver = solver_of(n > 0)
        solver.set(random_seed=3, mbqi=False, unsat_core=True, timeout=120000, auto_config=False)
        solver.set("arith.solver", 2, "smt.relevancy", 0, "phase", "random", "restart_factor", 1.5)
        solver.set(ctrl_c=False, solve_eqs_max_occs=3)
        self.assertEqual(solver.check(), z3.sat)
        solver.set(rlimit=1)
        self.assertEqual(solver.check(n * n * k == 99 + k), z3.unknown)
        self.assertTrue(solver.reason_unknown())

    def test_a_definition_may_come_after_a_check(self):
        late = z3.RecFunction("late", z3.IntSort(), z3.IntSort())
        solver = solver_of(late(1) == 2)
        self.assertEqual(solver.check(), z3.sat)
        z3.RecAddDefinition(late, [n], n)
        self.assertEqual(solver.check(), z3.unsat)

    def test_many_solvers_keep_few_processes_and_all_their_models(self):
        solvers = [solver_of(n == number) for number in range(40)]
        self.assertEqual([solver.check() for solver in solvers], [z3.sat] * 40)
        self.assertLess(len(os.listdir("/proc/self/fd")), 40)
        self.assertEqual(solvers[0].model()[n], 0)

    def test_a_forked_child_has_its_own_process(self):
        solver = solver_of(n > 0)
        solver.check()
        if os.fork() == 0:
            warnings.simplefilter("ignore", ResourceWarning)
            solver.add(n < 0)
            os._exit(solver.check() != z3.unsat)
        self.assertEqual(os.wait()[1], 0)
        self.assertEqual(solver.check(), z3.sat)

    def test_an_interrupted_check_leaves_it_usable(self):
        pigeons = z3.IntVector("pigeon", 40)
        solver = solver_of(n > 1)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            solver.check(z3.Distinct(pigeons), [z3.And(0 < p, p < 40) for p in pigeons])
        self.assertEqual(solver.check(n < 0), z3.unsat)

    def test_a_refused_option_is_an_error(self):
        for option in ("no_such_option", True), ("random_seed", "x"), ("timeout", "1) (exit"):
            solver = cinch.Solver()
            solver.set(*option)
            self.assertRaises(cinch.Error, solver.check)


if __name__ == "__main__":
    unittest.main()
