// The facts of one family that nothing has refuted so far. There are many thousands, so only the
// widest are stated: those that say something about a sampled cell of which no other stated fact
// says as much. When one is refuted, the narrower ones behind it take its place.
#pragma once

#include <boost/dynamic_bitset.hpp>

#include "prover/invariants/cell_vocabulary.h"

namespace cinch {

/// Sampled states, each with values for the cells.
struct CellSamples {
  using Rows = boost::dynamic_bitset<std::uint64_t>;

  /// The rows of states that the clauses do reach. The others only tell which ranges are wider.
  Rows reached;
  /// For each literal of a family, the rows in which it is known to hold.
  TermMap<Rows> holding;
};

class CellFacts {
 public:
  /// `samples` has the literals of `family`, its bodies, and the negations of these.
  CellFacts(CellFamily family, const CellSamples& samples, Session& session);

  /// The stated facts, with the cells as free variables.
  Terms claims() const;
  /// The same, each under its quantifier.
  Terms conjuncts();
  /// The atoms whose values tell which facts a state refutes.
  Terms observed() const;
  /// Drops what is false where the `observed` atoms have these `values`. Returns whether a stated
  /// fact was among that.
  bool refute(const Terms& observed, const Terms& values);
  void drop(const Terms& claims);

 private:
  using Rows = CellSamples::Rows;
  /// A range and a condition, by their positions, and the number of rows that meet both.
  struct Guard {
    std::size_t range;
    std::size_t condition;
    std::size_t support;
  };
  struct Body {
    Term formula;
    /// The guards under which it may hold, the widest first.
    std::vector<Guard> guards;
    /// The rows that meet one of them.
    Rows cover;
    /// The bodies that imply it.
    std::vector<std::size_t> stronger;
    Terms claims;
  };

  std::size_t fewestRowsFor(Term body, Term condition, const CellSamples& samples) const;
  std::vector<Guard> guardsFor(Term body, const CellSamples& samples) const;
  Term claimOf(const Body& body, const Guard& guard) const;
  bool restate(const std::vector<bool>& changed);
  Terms widestClaimsOf(const Body& body) const;

  CellFamily family_;
  Session* session_;
  std::vector<Rows> rangeRows_;
  std::vector<Rows> conditionRows_;
  std::vector<Body> bodies_;
  TermMap<Term> closed_;
};

}  // namespace cinch
