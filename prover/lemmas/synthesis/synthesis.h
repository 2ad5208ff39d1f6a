// Goal-directed synthesis. For a stuck `f(..., g(x), ...)`, it searches for what that equals in
// simpler terms, which pushes `f` through `g`; failing that, for its bounds, or for conditions
// under which it holds.
#pragma once

#include "prover/lemmas/synthesis/fragments.h"
#include "prover/lemmas/synthesis/term_pool.h"
#include "prover/search/agenda/lemma_source.h"

namespace cinch {

class Synthesis {
 public:
  Synthesis(Session& session, std::shared_ptr<Samples> samples)
      : session_(session), samples_(std::move(samples)) {}

  Proposals propose(const StuckGoal& goal, Term root);

 private:
  /// What is conjectured about one pattern. Each formula has passed quick tests.
  struct Findings {
    Terms equations;
    Terms conditional;
    Terms bounds;
    Terms sufficient;
    Terms necessary;
  };
  /// A *study* searches for terms that explain the values of one pattern. This is where it looks.
  enum class Scope : std::uint8_t {
    Narrow,
    /// Larger terms, over all that the goal reaches.
    Wide,
    /// With the functions that earlier goals spoke of along with the pattern's.
    Accompanied,
    /// Only integers that are not negative, as most laws of counting need.
    Natural,
  };
  struct Request {
    Fragment fragment;
    Symbols nearby;
    Term root;
    bool comparisons;
    /// Set once it has waited for a more general lemma.
    bool deferred = false;
    Scope scope = Scope::Narrow;
  };

  double costOf(const Fragment& fragment) const;
  bool isCovered(Term pattern) const;
  Proposals answer(const Request& request);
  Proposal later(Request request, Scope scope, double cost);
  Proposals furtherStudies(const Request& request);
  /// The first of `candidates` that pass the tests, in the request's scope.
  Terms kept(const Request& request, const Terms& candidates, std::size_t limit);
  bool explains(const Findings& findings, Term pattern);
  Findings study(const Request& request);
  void explainFurther(const Request& request, const TermPool& pool, Samples& samples,
                      Findings& findings);

  Session& session_;
  std::shared_ptr<Samples> samples_;
  std::optional<Samples> naturals_;
  /// The library's counts when `findings_` was filled. A change makes it stale.
  std::size_t invented_ = 0;
  std::size_t associations_ = 0;
  std::map<Scope, TermMap<Findings>> findings_;
  Terms explained_;
};

}  // namespace cinch
