// Goal-directed synthesis. For a stuck `f(..., g(x), ...)`, it searches for what that equals in
// simpler terms, which pushes `f` through `g`; failing that, for its bounds, or for conditions
// under which it holds.
#pragma once

#include "prover/lemmas/fragments.h"
#include "prover/lemmas/lemma_source.h"
#include "prover/lemmas/term_pool.h"

namespace cinch {

class Synthesis : public LemmaSource {
 public:
  Synthesis(Session& session, std::shared_ptr<Samples> samples)
      : session_(session), samples_(std::move(samples)) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  /// What is conjectured about one pattern. Each formula has passed quick tests.
  struct Findings {
    Terms equations;
    Terms conditional;
    Terms bounds;
    Terms sufficient;
    Terms necessary;
  };
  struct Request {
    Fragment fragment;
    Symbols nearby;
    Term root;
    bool comparisons;
    /// Set once it has waited for a more general lemma.
    bool patient = false;
    /// Set if `nearby` has the functions that earlier goals spoke of along with the pattern's.
    bool accompanied = false;
  };

  double costOf(const Fragment& fragment) const;
  bool isCovered(Term pattern) const;
  Proposals answer(const Request& request, bool wide);
  Findings study(const Request& request, bool wide);

  Session& session_;
  std::shared_ptr<Samples> samples_;
  /// As the library counted them when the findings were made.
  std::size_t invented_ = 0;
  std::size_t associations_ = 0;
  /// Narrow, wide and accompanied.
  std::array<TermMap<Findings>, 3> findings_;
  Terms explained_;
};

}  // namespace cinch
