#pragma once

#include "prover/session/journal.h"
#include "prover/session/library.h"
#include "prover/testing/tester.h"

namespace cinch {

/// How many calls of the evaluator make a step.
inline constexpr std::int64_t kCallsInAStep = 25;

/// The state that all searches over one problem share.
struct Session {
  Session(TermBank& terms, const Problem& problem, Solver& z3, const Deadline& stop,
          Journal& account, bool trustDefinitions, std::uint64_t randomSeed,
          const Parameters& tuning)
      : parameters(tuning),
        bank(terms),
        solver(z3),
        deadline(stop),
        journal(account),
        seed(randomSeed),
        kernel(problem, z3, trustDefinitions),
        definitions(&kernel.definitions()),
        library(definitions, kernel, z3, parameters),
        tester(definitions, &z3, constrained, stop, randomSeed, parameters) {}

  /// The work done so far, in steps of about a microsecond.
  std::int64_t spent() const {
    return steps + static_cast<std::int64_t>(solver.spent()) + tester.spent() / kCallsInAStep;
  }

  /// Counts steps for passing `query` to Z3, which Z3's own count leaves out.
  void chargeForReading(const Terms& query) {
    constexpr std::int64_t kStepsOfASubterm = 3;
    steps += kStepsOfASubterm * std::ssize(subtermsOf(query));
  }

  const Parameters parameters;
  TermBank& bank;
  Solver& solver;
  const Deadline& deadline;
  Journal& journal;
  std::uint64_t seed;
  Kernel kernel;
  /// The problem's definitions, and those recovered from its assumptions.
  Definitions definitions;
  /// The functions about which the assumptions say more than a definition does.
  SymbolSet constrained;
  Library library;
  Tester tester;
  /// The invented functions, by their `Observer` and the sort that they observe.
  std::map<std::pair<int, Sort>, const Symbol*> observers;
  /// Work that neither the solver nor the tester counts.
  std::int64_t steps = 0;
  /// Every agenda, even that of a termination proof, throws `Interrupted` at this many steps.
  std::int64_t cutOff = std::numeric_limits<std::int64_t>::max();
};

}  // namespace cinch
