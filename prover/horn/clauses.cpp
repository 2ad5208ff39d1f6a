#include "prover/horn/clauses.h"

#include <algorithm>

#include "prover/invariants/dataflow.h"

namespace cinch {
namespace {

/// Of one assertion. Cases within cases multiply.
constexpr std::size_t kMostParts = 4096;

class ClauseReader {
 public:
  ClauseReader(const HornSystem& system, const Definitions& definitions, ClauseSource& source)
      : system_(system), definitions_(definitions), source_(source) {}

  /// Adds the clauses which say that `facts` do not all hold. Returns whether there are such.
  bool deny(Terms facts, HornClause clause) {
    while (!facts.empty()) {
      const Term fact = facts.back();
      facts.pop_back();
      const Term atom = atomOf(fact);
      if (const Terms parts = conjunctsOf(fact); parts != Terms{fact}) {
        facts.insert(facts.end(), parts.rbegin(), parts.rend());
      } else if (fact.is(Op::Not) && atom.is(Op::Forall)) {
        facts.push_back(negation(opened(atom)));
      } else if (!mentionsAPredicate(fact)) {
        clause.constraints.push_back(fact);
      } else if (isCallOfAPredicate(atom)) {
        if (!addCall(fact, clause)) return false;
      } else {
        const Terms cases = casesOf(fact);
        return !cases.empty() && std::ranges::all_of(cases, [&](Term one) {
          Terms longer = facts;
          longer.push_back(one);
          return deny(longer, clause);
        });
      }
    }
    source_.parts.push_back(std::move(clause));
    return source_.parts.size() <= kMostParts;
  }

 private:
  bool isCallOfAPredicate(Term term) const {
    return system_.indexOf(term) < system_.predicates.size();
  }

  bool mentionsAPredicate(Term term) const {
    return term.hasCalls() && std::ranges::any_of(definitions_.reachableFrom(functionsOf(term)),
                                                  [&](const Symbol* function) {
                                                    return definitions_.find(function) == nullptr;
                                                  });
  }

  bool addCall(Term literal, HornClause& clause) const {
    const Term call = atomOf(literal);
    if (std::ranges::any_of(call.arguments(),
                            [&](Term part) { return mentionsAPredicate(part); })) {
      return false;
    }
    if (call == literal) {
      clause.calls.push_back(call);
      return true;
    }
    return std::exchange(clause.head, call).is(Op::False);
  }

  static Terms casesOf(Term fact) {
    const Term atom = atomOf(fact);
    if (!atom.is(Op::Equal) || !atom[0].sort()->isBool()) return casesOfFormula(fact);
    const Term other = atom == fact ? atom[1] : negation(atom[1]);
    return {both(atom[0], other), both(negation(atom[0]), negation(other))};
  }

  Term opened(Term quantifier) {
    auto known = std::ranges::find(source_.opened, quantifier, &std::pair<Term, Terms>::first);
    if (known == source_.opened.end()) {
      known = source_.opened.emplace(known, quantifier, freshBoundVariables(quantifier));
    }
    return bodyAt(quantifier, known->second);
  }

  const HornSystem& system_;
  const Definitions& definitions_;
  ClauseSource& source_;
};

bool addPredicates(const Goal& goal, const Definitions& definitions, Clauses& clauses) {
  TermBank& bank = goal.formula.bank();
  Terms formulas = goal.assumptions;
  formulas.push_back(goal.formula);
  Symbols declared = definitions.reachableFrom(functionsOf(formulas));
  std::erase_if(declared,
                [&](const Symbol* symbol) { return definitions.find(symbol) != nullptr; });
  for (const Term variable : variablesOf(goal.formula)) {
    declared.push_back(bank.newFunction(variable.symbol()->name, {}, variable.sort()));
    clauses.flags.bind(variable, bank.make(declared.back()));
  }
  for (const Symbol* symbol : declared) {
    if (!symbol->range->isBool()) return false;
    Predicate& predicate = clauses.system.predicates.emplace_back(Predicate{symbol});
    for (const Sort sort : symbol->domain) {
      predicate.parameters.push_back(
          bank.newVariable("x" + std::to_string(predicate.parameters.size() + 1), sort));
    }
  }
  return true;
}

/// A hint `P(x, y) => formula` gives `P` each conjunct of the formula. Any other is ignored.
void addHint(Term hint, HornSystem& system) {
  Terms facts = conjunctsOf(negation(hint));
  const auto isCall = [&](Term fact) { return system.indexOf(fact) < system.predicates.size(); };
  const auto found = std::ranges::find_if(facts, isCall);
  if (found == facts.end()) return;
  const Term call = *found;
  facts.erase(found);
  const Terms variables = variablesOf(call);
  if (!std::ranges::equal(variables, call.arguments())) return;
  Predicate& predicate = system.predicates[system.indexOf(call)];
  Terms disjuncts;
  for (const Term fact : facts) disjuncts.push_back(negation(fact));
  for (const Term formula : conjunctsOf(disjunction(hint.bank(), disjuncts))) {
    const auto isPredicate = [&](const Symbol* function) {
      return system.indexOf(function) < system.predicates.size();
    };
    if (variablesWithin(formula, call) && std::ranges::none_of(functionsOf(formula), isPredicate)) {
      addNew(predicate.hints, Substitution(variables, predicate.parameters)(formula));
    }
  }
}

}  // namespace

std::optional<Clauses> clausesIn(const Goal& goal, const Definitions& definitions,
                                 const Deadline& deadline) {
  Clauses clauses;
  const auto quantifies = [](Term term) { return term.is(Op::Forall); };
  if (!goal.generic.empty() || !subtermsWhere(goal.formula, quantifies).empty() ||
      !addPredicates(goal, definitions, clauses)) {
    return std::nullopt;
  }
  for (const Term hint : goal.hints) addHint(hint, clauses.system);
  for (const Term assumption : goal.assumptions) clauses.sources.push_back({assumption, true});
  for (const Term fact : conjunctsOf(negation(clauses.flags(goal.formula)))) {
    clauses.sources.push_back({fact, false});
  }
  const Term never = goal.formula.bank().truth(false);
  for (std::size_t i = 0; i < clauses.sources.size(); ++i) {
    ClauseSource& source = clauses.sources[i];
    if (!ClauseReader(clauses.system, definitions, source)
             .deny({negation(source.formula)}, {{}, {}, never})) {
      return std::nullopt;
    }
    for (const HornClause& part : source.parts) {
      Simplified simpler = simplified(part, deadline);
      if (simpler.isVacuous() || holds(simpler.clause.calls, simpler.clause.head)) continue;
      clauses.system.clauses.push_back(std::move(simpler.clause));
      clauses.origins.emplace_back(i, std::move(simpler.values));
    }
  }
  return clauses;
}

}  // namespace cinch
