// Where a proof spends its time.
#include <benchmark/benchmark.h>
#include <cinch/cinch.h>

#include "prover/limits/deep_stack.h"
#include "prover/session/trigger.h"
#include "rewrite/evaluator.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

std::string reversal() {
  return withPrelude("(prove (forall ((xs List) (ys List)) (= (rev (rev xs)) xs)))");
}

/// `count` elements before `end`.
std::string listOf(std::size_t count, const std::string& end) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += "(cons " + std::to_string(i) + " ";
  return text + end + std::string(count, ')');
}

void reading(benchmark::State& state) {
  const std::string text = reversal();
  for ([[maybe_unused]] auto turn : state) benchmark::DoNotOptimize(Theory(text).goal().formula);
}
BENCHMARK(reading);

void evaluating(benchmark::State& state) {
  Theory theory(reversal());
  const Term term = theory.read("(rev " + listOf(30, "nil") + ")");
  Evaluator evaluator(theory.script.definitions(), &theory.solver);
  const auto routine = evaluator.compile({}, term);
  for ([[maybe_unused]] auto turn : state) {
    const HeapScope scope(evaluator.heap());
    benchmark::DoNotOptimize(evaluator.run(*routine, {}, 10000));
  }
  state.SetItemsProcessed(evaluator.spent());
}
BENCHMARK(evaluating);

void rewriting(benchmark::State& state) {
  Theory theory(reversal());
  const Term term = theory.read("(len (rev " + listOf(10, "xs") + "))");
  const Session& session = theory.prover.prepare(theory.goal(), functionsOf(term))->session;
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(session.library.normalForm(term));
  }
}
BENCHMARK(rewriting);

void matching(benchmark::State& state) {
  Theory theory(reversal());
  Terms terms;
  for (std::size_t i = 0; i < 50; ++i) {
    terms.push_back(theory.read("(rev (app " + listOf(i, "xs") + " ys))"));
  }
  const Trigger trigger{theory.read("(rev (app xs ys))")};
  for ([[maybe_unused]] auto turn : state) {
    TermIndex index;
    index.add(terms);
    std::vector<Substitution> matches;
    findMatches(trigger, index, {}, terms.size(), matches);
    benchmark::DoNotOptimize(matches);
  }
}
BENCHMARK(matching);

void askingZ3(benchmark::State& state) {
  Theory theory(reversal());
  const Terms query{theory.read("(= xs (cons 1 ys))"),
                    theory.read("(not (= (len (cons 1 ys)) (len xs)))")};
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(theory.solver.unsatisfiable(query, {}));
  }
}
BENCHMARK(askingZ3);

void provingWithALemma(benchmark::State& state) {
  const std::string text = reversal();
  for ([[maybe_unused]] auto turn : state) benchmark::DoNotOptimize(Theory(text).decide().verdict);
}
BENCHMARK(provingWithALemma)->Unit(benchmark::kMillisecond);

/// What each call costs once the lemmas are known.
void callingTheTactic(benchmark::State& state) {
  z3::context context;
  const z3::expr n = context.int_const("n");
  const z3::func_decl sum = context.function("sum", n.get_sort(), n.get_sort());
  Tactic tactic(context);
  tactic.define(sum(n), z3::ite(n <= 0, context.int_val(0), n + sum(n - 1)));
  int bound = 0;
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(tactic.prove(sum(n) >= -(++bound % 100)).status);
  }
}
BENCHMARK(callingTheTactic)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace cinch

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  cinch::withDeepStack([] { benchmark::RunSpecifiedBenchmarks(); });
}
