// Each input at one size, and at ten times that size.
#include <benchmark/benchmark.h>
#include <cinch/cinch.h>
#include <fmt/format.h>

#include "prover/limits/deep_stack.h"
#include "tests/support/subjects.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

constexpr std::size_t kDepth = 10000;
constexpr std::string_view kGoal =
    "(assert (not (forall ((xs List)) (= (rev (rev xs)) xs)))) (check-sat)";

/// `{0}` counts from 1, and `{1}` is one less.
std::string repeated(const char* pattern, std::int64_t count) {
  std::string text;
  for (std::int64_t i = 1; i <= count; ++i) text += fmt::format(fmt::runtime(pattern), i, i - 1);
  return text;
}

void decide(benchmark::State& state, const std::string& text) {
  for ([[maybe_unused]] auto turn : state) {
    if (verdictOn(withPrelude(text)) != Verdict::Proved) state.SkipWithError("it is not proved");
  }
}

void beside(benchmark::State& state, const char* pattern) {
  decide(state, repeated(pattern, state.range(0)).append(kGoal));
}

void goals(benchmark::State& state) {
  decide(state,
         repeated("(prove (forall ((xs List)) (= (len (rev (cons {0} xs))) (+ 1 (len xs)))))",
                  state.range(0)));
}

void literalList(benchmark::State& state) {
  const std::int64_t count = state.range(0);
  decide(state,
         fmt::format("(prove (forall ((xs List)) (= (len (app {}nil{} xs)) (+ {} (len xs)))))",
                     repeated("(cons {0} ", count), repeated(")", count), count));
}

void lets(benchmark::State& state) {
  const std::int64_t count = state.range(0);
  decide(
      state,
      fmt::format(
          "(prove (forall ((x0 Int) (xs List)) {}(= (+ x{} (len (rev xs))) (+ x0 {} (len xs))){}))",
          repeated("(let ((x{0} (+ x{1} 1))) ", count), count, count, repeated(")", count)));
}

void verifying(benchmark::State& state, const char* pattern) {
  const std::string text =
      "function f0(l: List<BigInt>): BigInt { 0 }" + repeated(pattern, state.range(0) - 1);
  for ([[maybe_unused]] auto turn : state) {
    const auto subject = subjectOf(Source("scaling.bsq", text), {kDepth});
    for (const verifier::Finding& finding :
         check(*subject, {.maxDepth = kDepth}, verifier::findingsFor(subject->places()))) {
      if (finding.level != verifier::Level::Proved) state.SkipWithError("a place is not proved");
    }
  }
}

/// `pattern` stands between `first` and `last`, in which `{0}` is its count.
std::string textOf(const char* first, const char* pattern, const char* last, std::int64_t count) {
  return first + repeated(pattern, count) + fmt::format(fmt::runtime(last), count);
}

void clauses(benchmark::State& state, const char* first, const char* pattern, const char* last) {
  const std::string text =
      "(set-logic HORN)" + textOf(first, pattern, last, state.range(0)) + "(check-sat)";
  for ([[maybe_unused]] auto turn : state) {
    if (verdictOn(text) != Verdict::Refuted) state.SkipWithError("it finds no model");
  }
}

void prove(benchmark::State& state, const char* file, const std::string& text) {
  for ([[maybe_unused]] auto turn : state) {
    withDeepStack([&] {
      const auto subject = subjectOf(Source(file, text), {kDepth, verifier::Integers::Unbounded});
      const verifier::CheckOptions options{.seconds = 60, .maxDepth = 3 * nestingLimit()};
      for (const verifier::Finding& finding :
           check(*subject, options, verifier::findingsFor(subject->places()))) {
        if (finding.level != verifier::Level::Proved) state.SkipWithError("a place is not proved");
      }
    });
  }
}

void program(benchmark::State& state, const char* file, const char* first, const char* pattern,
             const char* last) {
  prove(state, file, textOf(first, pattern, last, state.range(0)));
}

void ocamlConstructors(benchmark::State& state) {
  prove(state, "scaling.ml",
        fmt::format(
            "type e = Leaf{} let rec size = function Leaf -> 1{} let main e = assert (size e > 0)",
            repeated(" | C{0} of e * e", state.range(0)),
            repeated(" | C{0} (a, b) -> 1 + size a + size b", state.range(0))));
}

void bosqueConstructors(benchmark::State& state) {
  prove(
      state, "scaling.bsq",
      fmt::format(
          "concept E {{}} entity Leaf provides E {{ field v: Int; }}{} entrypoint function size(e: "
          "E): BigInt ensures $return > 0 {{ switch (e) {{ case Leaf@{{v}} => 1I,{} }} }}",
          repeated(" entity C{0} provides E {{ field l: E; field r: E; }}", state.range(0)),
          repeated(" case C{0}@{{l, r}} => 1I + size(l) + size(r),", state.range(0))));
}

void dminorUnion(benchmark::State& state) {
  prove(state, "scaling.m",
        fmt::format("module M {{ type U : {{k0 : Integer;}}{}; f(u : U) : Integer {{{} u.k0 }} }}",
                    repeated(" | {{k{0} : Integer;}}", state.range(0)),
                    repeated(" u in {{k{0} : Integer;}} ? u.k{0} :", state.range(0))));
}

void ring(benchmark::State& state) {
  const std::int64_t count = state.range(0);
  decide(state, fmt::format("(define-funs-rec ((f0 ((xs List)) Int){}) ((ite (= xs nil) 0 (f{} "
                            "(tail xs))){})) (prove (forall ((xs List)) (>= (f0 xs) 0)))",
                            repeated("(f{0} ((xs List)) Int)", count - 1), count - 1,
                            repeated("(ite (= xs nil) 0 (+ 1 (f{1} (tail xs))))", count - 1)));
}

/// The time is that of one check, on a solver that already has so many assertions.
void growingSolver(benchmark::State& state, bool byZ3Alone) {
  z3::context context;
  z3::solver solver(context);
  Tactic tactic(context);
  const auto variable = [&](std::int64_t i) {
    return context.int_const(fmt::format("x{}", i).c_str());
  };
  for (std::int64_t i = 0; i < state.range(0); ++i) solver.add(variable(i) > context.int_val(i));
  tactic.check(solver);
  for (int bound = 0; [[maybe_unused]] auto turn : state) {
    solver.push();
    solver.add(variable(1) < --bound);
    if (byZ3Alone ? solver.check() != z3::unsat : tactic.check(solver).status != Status::Proved)
      state.SkipWithError("the assertions are not refuted");
    solver.pop();
  }
}

template <int kSmall>
void tenfold(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(kSmall)->Arg(10 * kSmall)->Unit(benchmark::kMillisecond)->UseRealTime();
}

BENCHMARK_CAPTURE(beside, definitions,
                  "(define-fun-rec f{0} ((xs List)) Int (ite (= xs nil) {0} (f{0} (tail xs))))")
    ->Apply(tenfold<2000>);
BENCHMARK_CAPTURE(beside, assertions, "(declare-const c{0} Int) (assert (> c{0} {0}))")
    ->Apply(tenfold<1000>);
BENCHMARK_CAPTURE(growingSolver, cinch, false)->Apply(tenfold<200>);
BENCHMARK_CAPTURE(growingSolver, z3, true)->Apply(tenfold<200>);
BENCHMARK(goals)->Apply(tenfold<100>);
BENCHMARK(literalList)->Apply(tenfold<2000>);
BENCHMARK(lets)->Apply(tenfold<5000>);
BENCHMARK_CAPTURE(
    verifying, chain,
    "function f{0}(l: List<BigInt>): BigInt ensures $return >= 0 {{ {0} / (f{1}(l) + 1) }}")
    ->Apply(tenfold<20>);
BENCHMARK_CAPTURE(verifying, reductions,
                  "function f{0}(l: List<BigInt>): BigInt ensures $return == l.sum() + {0} * "
                  "l.size() {{ l.reduce(0, fn(a, x) => a + x + {0}) }}")
    ->Apply(tenfold<20>);
BENCHMARK_CAPTURE(
    clauses, loops, "(declare-fun P0 (Int Int) Bool) (assert (P0 0 0))",
    "(declare-fun P{0} (Int Int) Bool) (assert (forall ((x Int) (y Int)) (=> (P{1} x y) (P{0} x "
    "y)))) (assert (forall ((x Int) (y Int)) (=> (P{0} x y) (P{0} (+ x 1) (+ y 2)))))",
    "(assert (forall ((x Int) (y Int)) (=> (P{0} x y) (<= x y))))")
    ->Apply(tenfold<50>);
BENCHMARK_CAPTURE(clauses, line,
                  "(declare-fun P0 (Int Int) Bool) (assert (forall ((x Int)) (P0 x x)))",
                  "(declare-fun P{0} (Int Int) Bool) (assert (forall ((x Int) (y Int)) (=> (P{1} x "
                  "y) (P{0} (+ x 1) (+ y 2)))))",
                  "(assert (forall ((x Int) (y Int)) (=> (P{0} x y) (<= x y))))")
    ->Apply(tenfold<200>);
BENCHMARK_CAPTURE(clauses, lists, "(declare-datatype L ((nil) (cons (head Int) (tail L))))",
                  "(declare-fun P{0} (L Int) Bool) (assert (P{0} nil {0})) (assert (forall ((x "
                  "Int) (l L) (n Int)) (=> (P{0} l n) (P{0} (cons x l) (+ n 1))))) (assert (forall "
                  "((l L) (n Int)) (=> (P{0} l n) (>= n {0}))))",
                  "")
    ->Apply(tenfold<50>);
BENCHMARK_CAPTURE(program, ocamlRecursions, "scaling.ml", "let g0 n = ()",
                  " let rec f{0} n = if n <= 0 then {0} else 1 + f{0} (n - 1) let g{0} n = g{1} n; "
                  "assert (f{0} n >= n)",
                  " let main n = g{0} n")
    ->Apply(tenfold<30>);
BENCHMARK_CAPTURE(program, ocamlChain, "scaling.ml", "let f0 x = abs x",
                  " let f{0} x = {0} / (f{1} x + 1)", " let main n = f{0} n")
    ->Apply(tenfold<30>);
BENCHMARK_CAPTURE(program, dminorSums, "scaling.m", "module M {",
                  "f{0}(c : {{(Integer where value >= 0)*}}) : Integer where value >= {0} {{ from "
                  "x in c let a = {0} accumulate a + x }}",
                  "}}")
    ->Apply(tenfold<20>);
BENCHMARK_CAPTURE(program, ocamlRing, "scaling.ml", "let rec f0 n = if n <= 0 then 0 else g n",
                  " and f{0} n = if n <= 0 then 0 else 1 + f{1} (n - 1)",
                  " and g n = f{0} n let main n = assert (g n >= 0)")
    ->Apply(tenfold<10>);
BENCHMARK_CAPTURE(program, dminorBranches, "scaling.m",
                  "module M { f(n : Integer) : Integer where value >= 0 {",
                  " n == {0} ? {0} :", " 0 }} }}")
    ->Apply(tenfold<10>);
BENCHMARK_CAPTURE(program, bosqueBranches, "scaling.bsq",
                  "function f(n: BigInt): BigInt ensures $return >= 0 {",
                  " if (n == {0}) then {0} else", " 0 }}")
    ->Apply(tenfold<10>);
BENCHMARK(ocamlConstructors)->Apply(tenfold<10>);
BENCHMARK(bosqueConstructors)->Apply(tenfold<10>);
BENCHMARK(dminorUnion)->Apply(tenfold<10>);
BENCHMARK(ring)->Apply(tenfold<4>);

}  // namespace
}  // namespace cinch
