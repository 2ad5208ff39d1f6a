#include "prover/invariants/checks.h"

#include <algorithm>

#include "prover/invariants/positions.h"
#include "prover/search/subgoal/discharge.h"
#include "prover/search/subgoal/products.h"
#include "prover/smt/elimination.h"

namespace cinch {
namespace {

constexpr Effort kEffortOnACheck{.budget = 200000};
constexpr Effort kEffortOnProducts{.budget = 20000, .opaque = false};
/// Quantifiers and definitions bring many instances.
constexpr unsigned kBudgetFactorForInstances = 8;

/// Such clauses are checked seldom, so their checks can afford true products.
bool isAnEnd(const HornClause& clause) {
  return clause.isQuery() || clause.calls.empty();
}

bool isQuantified(Term formula) {
  return clauseOf(formula).conclusion.is(Op::Forall);
}

/// `premises => forall x. body`, at the values at which it fails if it does.
Term opened(Term formula) {
  if (!isQuantified(formula)) return formula;
  const Clause clause = clauseOf(formula);
  return implies(clause.premises, skolemised(clause.conclusion));
}

/// So that a product in an instance is the same term as in a formula that the rewriter has seen.
Term withProductsCollected(Term term) {
  if (term.is(Op::Forall) || !isNonlinear({&term, 1})) return term;
  return collected(mapArguments(term, withProductsCollected));
}

/// `xs != nil` gives `cons(head(xs), tail(xs))`. Null unless it tells the constructor of recursive
/// data.
Term shapeGivenBy(Term literal) {
  const Term test = asTester(atomOf(literal));
  if (!test || !test[0].sort()->recursive) return {};
  Symbols left = test[0].sort()->constructors;
  std::erase_if(left, [&](const Symbol* constructor) {
    return (constructor->tester == test.symbol()) == literal.is(Op::Not);
  });
  return left.size() == 1 ? rebuilt(left[0], test[0]) : Term();
}

}  // namespace

Term Checks::normal(Term term) {
  const auto takesApart = [](Term part) { return part.isAny(Op::Selector, Op::Tester); };
  if (!term.hasCalls() && !isNonlinear({&term, 1}))
    return !anySubterm(term, takesApart) ? term : workedOut(term);
  if (const auto known = normal_.find(term); known != normal_.end()) return known->second;
  session_.steps += term.size();
  return normal_[term] = session_.library.normalForm(term);
}

Term Checks::at(Term call, Term term) {
  if (term.isGround()) return term;
  if (const auto known = instances_[call].find(term); known != instances_[call].end()) {
    return known->second;
  }
  ++session_.steps;
  return instances_[call][term] = normal(system_.predicateOf(call).at(call)(term));
}

Term Checks::claimAt(Term head, Term claim) {
  Terms parts = conjunctsOf(claim);
  for (Term& part : parts) part = opened(at(head, part));
  return conjunction(session_.bank, parts);
}

Terms Checks::constraintsOf(const HornClause& clause) {
  Terms constraints;
  for (const Term constraint : clause.constraints) {
    for (const Term part : conjunctsOf(normal(constraint))) {
      constraints.push_back(part.is(Op::Not) ? negation(opened(part[0])) : part);
    }
  }
  return constraints;
}

Terms Checks::lemmasAbout(const Terms& terms) {
  Terms calls;
  visit(terms, [&](Term term) {
    if (term.is(Op::Function)) calls.push_back(term);
    return term.hasCalls();
  });
  if (calls.empty()) return {};
  std::ranges::sort(calls, std::less());
  const auto [entry, added] = lemmas_.try_emplace(calls);
  if (added) entry->second = instancesAbout(calls, session_);
  return entry->second;
}

/// A turn of a loop takes a value apart, and a call on that value tells about its parts.
///   `xs != nil`   gives   `positive(xs) = (head(xs) > 0 and positive(tail(xs)))`
Terms Checks::unfoldingsIn(const Terms& facts, const Terms& query) {
  Terms equations;
  for (const Term fact : facts) {
    const Term whole = shapeGivenBy(fact);
    if (!whole) continue;
    const Term value = asTester(atomOf(fact))[0];
    const auto isOnIt = [&](Term term) {
      return term.isAny(Op::Function, Op::Size) && holds(term.arguments(), value);
    };
    for (const Term call : subtermsWhere(query, isOnIt)) {
      const Term shown =
          mapArguments(call, [&](Term part) { return part == value ? whole : part; });
      equations.push_back(equal(call, session_.library.normalForm(shown)));
    }
  }
  return equations;
}

Answer Checks::ask(Terms facts, const Terms& optional, const Terms& observed, bool exact) {
  session_.deadline.check();
  Terms all = facts;
  append(all, optional);
  Effort opaque = kEffortOnACheck;
  Effort precise = kEffortOnProducts;
  if (std::ranges::any_of(all, &Term::hasCalls)) {
    Terms query{facts.back()};
    append(query, all);
    grounding_.thorough = exact;
    Terms instances = groundInstancesFor(query, session_.library, grounding_).formulas;
    if (isNonlinear(instances)) {
      for (Term& instance : instances) instance = withProductsCollected(instance);
    }
    if (grounding_.unfolds && !instances.empty()) {
      exact = true;
      opaque.budget *= kBudgetFactorForInstances;
      if (!subtermsWith(all, Op::Forall).empty()) precise.budget *= kBudgetFactorForInstances;
    }
    append(facts, instances);
    append(all, instances);
    const Terms unfoldings = unfoldingsIn(facts, all);
    append(facts, unfoldings);
    append(all, unfoldings);
    append(facts, lemmasAbout(all));
  }
  const bool divides = dividesByATerm(all);
  if (isNonlinear(all)) append(facts, lawsOfProductsFor(all));
  session_.chargeForReading(all);
  Answer answer = session_.solver.solve(facts, optional, observed, opaque);
  if (answer.status == Satisfiability::Unsatisfiable || !exact || divides || !isNonlinear(all))
    return answer;
  const Answer second = session_.solver.solve(facts, optional, observed, precise);
  return second.status == Satisfiability::Unknown ? answer : second;
}

Terms Checks::lawsOfProductsFor(Terms formulas) {
  const std::ptrdiff_t own = std::ssize(formulas);
  Trail unused;
  Rewriter rewriter(session_.library.rules(), &session_.solver, unused);
  addLawsOfProducts(formulas, rewriter, unused, session_.library);
  return {formulas.begin() + own, formulas.end()};
}

Answer Checks::breach(const HornClause& clause, const Invariants& invariants, Term claim,
                      const Terms& observed) {
  Terms facts = constraintsOf(clause);
  for (const Term call : clause.calls) {
    for (const Term formula : invariants[system_.indexOf(call)]) facts.push_back(at(call, formula));
  }
  facts.push_back(negation(claimAt(clause.head, claim)));
  Terms instances;
  for (const Term term : observed) instances.push_back(opened(at(clause.head, term)));
  return ask(std::move(facts), {}, instances, isAnEnd(clause));
}

std::optional<Grounds> Checks::grounds(const HornClause& clause, const Invariants& invariants,
                                       Term claim) {
  Terms facts = constraintsOf(clause);
  facts.push_back(negation(claimAt(clause.head, claim)));
  std::vector<std::pair<std::size_t, Term>> sources;
  Terms optional;
  for (const Term call : clause.calls) {
    for (const Term formula : invariants[system_.indexOf(call)]) {
      sources.emplace_back(system_.indexOf(call), formula);
      optional.push_back(at(call, formula));
    }
  }
  const Answer answer = ask(std::move(facts), optional, {}, isAnEnd(clause));
  if (answer.status != Satisfiability::Unsatisfiable) return std::nullopt;
  Grounds needed;
  for (const std::size_t position : answer.core) {
    addNew(needed[sources[position].first], sources[position].second);
  }
  return needed;
}

Terms Checks::withoutImplied(Terms formulas, const Terms& premises) {
  for (std::size_t i = formulas.size(); i-- > 0;) {
    Terms facts;
    for (const Term premise : premises) facts.push_back(normal(premise));
    for (const Term other : formulas) {
      facts.push_back(other == formulas[i] ? negation(opened(normal(other))) : normal(other));
    }
    if (ask(std::move(facts), {}, {}, false).status == Satisfiability::Unsatisfiable) {
      eraseAt(formulas, i);
    }
  }
  return formulas;
}

}  // namespace cinch
