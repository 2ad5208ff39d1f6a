// Each input at one size, and at ten times that size.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "integration/languages/bosque/bosque.h"
#include "integration/verifier/checking/checker.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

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
  constexpr std::size_t kDepth = 10000;
  const std::string text =
      "function f0(l: List<BigInt>): BigInt { 0 }" + repeated(pattern, state.range(0) - 1);
  for ([[maybe_unused]] auto turn : state) {
    const auto module = bosque::readModule(Source("scaling.bsq", text), kDepth);
    for (const verifier::Finding& finding :
         check(*module, {.maxDepth = kDepth}, verifier::findingsFor(module->program().places))) {
      if (finding.level != verifier::Level::Proved) state.SkipWithError("a place is not proved");
    }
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

}  // namespace
}  // namespace cinch
