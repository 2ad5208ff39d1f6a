// What keeps the clauses of a large program small. A clause need not tell the whole way that led to
// it, and a place need not be solved along with the clauses of all others. To leave out a premise
// can lose a proof, but never makes one.
#pragma once

#include <unordered_map>

#include "integration/verifier/engines/refinement/clauses.h"
#include "integration/verifier/engines/symbolic/symbolic.h"

namespace cinch::verifier::symbolic {

/// Without the calls about elements that nothing looks at.
std::vector<Fact> usefulFacts(std::vector<Fact> facts, const z3::expr& head,
                              const Vocabulary& vocabulary);

/// Keeps of a path its entry, its last constraints, and what tells where the values in those and in
/// the head come from.
class Forgetting {
 public:
  explicit Forgetting(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  std::vector<Fact> operator()(const std::vector<Fact>& facts, const z3::expr& head);

 private:
  using Ages = std::vector<std::size_t>;

  /// Of its variables, the oldest first.
  const Ages& agesIn(const z3::expr& formula);

  const Vocabulary& vocabulary_;
  /// Each holds on to its formula, whose number would else be used again.
  std::unordered_map<unsigned, std::pair<z3::expr, Ages>> ages_;
};

/// Which clauses a place depends on.
class Cones {
 public:
  /// The clauses must outlive it.
  Cones(const std::vector<Clause>& clauses, const Vocabulary& vocabulary);

  /// Their queries, and the rules of all predicates that those come to call. In their first order.
  std::vector<Clause> of(const std::vector<const Place*>& places) const;
  /// `places` in groups that have no predicate in common, but for those that hold outright.
  /// Small groups are put together.
  std::vector<std::vector<const Place*>> apart(const std::vector<const Place*>& places) const;

 private:
  using Numbers = std::vector<std::size_t>;

  /// Tells `enter` of each rule or query that is reached, and goes on from it if that says so.
  void descend(const Place* place, const std::function<bool(std::size_t)>& enter) const;

  const std::vector<Clause>& clauses_;
  /// For each clause, the predicates in its body.
  std::vector<std::vector<unsigned>> callees_;
  std::map<unsigned, Numbers> rules_;
  std::map<const Place*, Numbers> queries_;
};

}  // namespace cinch::verifier::symbolic
