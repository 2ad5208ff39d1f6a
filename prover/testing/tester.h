// Rejects false conjectures before any time goes into proving them, by running them on random
// values as QuickCheck (Claessen and Hughes) does. Most guessed lemmas are false, and a test costs
// far less than an attempt at a proof. Where random values rarely meet the premises, narrowing
// builds values that do.
#pragma once

#include "prover/limits/deadline.h"
#include "prover/parameters/parameters.h"
#include "prover/testing/generator.h"

namespace cinch {

class Tester {
 public:
  enum class Result : std::uint8_t {
    Failed,
    /// It never failed, but many tests gave no answer, for instance outside a function's domain.
    Unclear,
    Passed,
  };
  enum class Depth : std::uint8_t { Quick, Thorough };

  /// The `constrained` functions are those whose open values an assumption may fix.
  Tester(const Definitions& definitions, Theories* theories, const SymbolSet& constrained,
         const Deadline& deadline, std::uint64_t seed, const Parameters& parameters);

  /// Has random integers also come from near the constants in `term`.
  void addLandmarks(Term term) { generator_.addLandmarks(term); }
  const Generator& generator() const { return generator_; }
  /// Has inputs also come from those that were grown under each tight premise of `formula`.
  void growInputsFor(Term formula);
  const Terms& exemplars() const { return exemplars_; }

  /// Results are remembered, for all formulas that differ only in the names of variables.
  Result test(Term formula, Depth depth);
  /// An unclear result neither passes nor fails.
  bool passes(Term formula, Depth depth = Depth::Quick) {
    return test(formula, depth) == Result::Passed;
  }
  bool fails(Term formula, Depth depth = Depth::Quick) {
    return test(formula, depth) == Result::Failed;
  }
  /// Whether it passes thorough tests, and most random inputs put it to the test.
  bool isWellTested(Term formula);
  /// Call it when `axioms` have constrained the `open` functions. It forgets all results, and looks
  /// for models of the axioms to run later tests in.
  void assume(const Terms& axioms, const Symbols& open);
  const std::vector<AxiomModel>& models() const { return models_; }
  Theories* theories() const { return evaluator_.theories(); }
  const Parameters& parameters() const { return parameters_; }
  std::int64_t spent() const { return evaluator_.spent() + runs_; }

 private:
  Result testRandomly(const Routine& formula, const std::vector<Sort>& sorts, int first, int last);
  bool isSparse(Term formula, const Terms& variables);
  bool survivesNarrowing(const Routine& formula, const std::vector<Sort>& sorts, int runs);
  Value runTest(const Routine& formula, const std::vector<Sort>& sorts, int number);

  Evaluator evaluator_;
  Generator generator_;
  const SymbolSet& constrained_;
  const Deadline& deadline_;
  std::vector<AxiomModel> models_;
  RandomWorld world_;
  std::uint64_t seed_;
  const Parameters& parameters_;
  std::int64_t runs_ = 0;
  /// The premises that inputs have been grown for, and those inputs.
  TermSet grown_;
  Terms exemplars_;
  TermMap<std::pair<Result, Depth>> results_;
};

}  // namespace cinch
