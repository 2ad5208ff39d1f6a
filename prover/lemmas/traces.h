// States that a loop reaches on random inputs, and the values of terms in them.
#pragma once

#include "prover/lemmas/linear_fit.h"
#include "prover/lemmas/loop.h"
#include "prover/search/session.h"

namespace cinch {

class Traces {
 public:
  /// The `inputs` are all the variables of the loop's call, and of the `premises` that they meet.
  Traces(Session& session, const Loop& loop, const Terms& inputs, const Terms& premises);

  /// Whether so few inputs meet the premises that nothing can be told.
  bool empty() const { return rows_.empty(); }
  /// Whether it is true in each state.
  bool holds(Term formula);
  /// Of an integer term in each state, if all are machine integers.
  std::optional<Numbers> numbersOf(Term term);

 private:
  /// One state, each from a run of its own.
  struct Row {
    std::uint64_t seed;
    Style style;
    /// Of the inputs, and then of the state.
    Values values;
  };

  Value run(const Routine& routine, const Row& row);
  std::unique_ptr<Routine> compile(Term term) { return evaluator_.compile(variables_, term); }

  Session& session_;
  Evaluator evaluator_;
  Generator generator_;
  RandomWorld world_;
  Terms variables_;
  std::vector<Row> rows_;
};

}  // namespace cinch
