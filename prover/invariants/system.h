// The question that the engine answers: which predicates make these implications valid?
#pragma once

#include <functional>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {

/// An unknown relation.
struct Predicate {
  const Symbol* symbol = nullptr;
  Terms parameters;
  /// Terms over the parameters that may matter: formulas that may hold, numbers that may be
  /// related, and other values that a parameter may equal.
  Terms hints;
  /// The first so many parameters are given. Nothing is sought that speaks of them alone.
  std::size_t given = 0;
  /// Conditions to split on, beside those of the clauses.
  Terms guards;
  /// The parameters on which no query depends.
  Terms idle;

  Term head() const { return symbol->bank->make(symbol, parameters); }
  Substitution at(Term call) const { return {parameters, call.arguments()}; }
  /// Whether `term` mentions a parameter that is not given.
  bool isAbout(Term term) const;
};

/// `calls and constraints => head`, for all values of its variables.
struct HornClause {
  Terms calls;
  Terms constraints;
  /// A call, or `false` in a query.
  Term head;

  bool isQuery() const { return head.is(Op::False); }
  Term formula() const;
  /// With `change` applied to each constraint and to each argument of a predicate.
  HornClause mapped(const std::function<Term(Term)>& change) const;
};

struct HornSystem {
  std::vector<Predicate> predicates;
  std::vector<HornClause> clauses;
  /// For `indexOf`, which renews it when the number of predicates has changed.
  mutable SymbolMap<std::size_t> positions;

  /// Its position, or the number of predicates if it is none.
  std::size_t indexOf(const Symbol* symbol) const;
  std::size_t indexOf(Term call) const { return indexOf(call.symbol()); }
  const Predicate& predicateOf(Term call) const { return predicates[indexOf(call)]; }
};

/// The numbers of the clauses that one predicate is in, in order.
struct Mentions {
  /// With it as their head.
  std::vector<std::size_t> rules;
  /// As the head or as a call.
  std::vector<std::size_t> all;
};

/// For each predicate, in order.
std::vector<Mentions> mentionsIn(const HornSystem& system);

/// Predicates that call one another.
using Group = std::vector<const Predicate*>;
/// Callees first.
std::vector<Group> groupsOf(const HornSystem& system);

/// For each predicate of a system, in order: formulas over its parameters, which all hold of it.
using Invariants = std::vector<Terms>;

/// One use of a clause.
struct Inference {
  std::size_t clause;
  /// For the variables of the clause.
  Substitution values;
};

/// Uses of clauses, each after those that give its calls. The last is that of a query.
using Derivation = std::vector<Inference>;

/// `term`, with each record in it taken apart.
Terms fieldsOf(Term term);

}  // namespace cinch
