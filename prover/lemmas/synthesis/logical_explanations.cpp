// Explains a pattern by conditions. Each is known by the samples in which it holds, so to combine
// two is an operation on sets of rows.
#include <algorithm>
#include <bit>

#include "prover/lemmas/synthesis/explanations.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxOperands = 5;

bool within(Rows part, Rows whole) {
  return (part & ~whole) == 0;
}

/// Splitting on a constructor is what induction does anyway.
bool splitsAVariable(Term condition) {
  const auto splits = [](Term term) { return term.is(Op::Tester) && term[0].is(Op::Variable); };
  return anySubterm(condition, splits);
}

/// The lightest terms of a sort that are worth comparing.
Terms comparable(const TermPool& pool, Sort sort) {
  Terms terms;
  for (const PoolTerm& entry : pool.termsOf(sort)) {
    const bool wanted = entry.term.is(Op::Variable) ||
                        (entry.weight == 1 && sort->isNumeric() &&
                         (isCall(entry.term) || entry.term.hasCalls() || entry.term.is(Op::Size)));
    if (wanted && terms.size() < pool.parameters().maxComparedTerms) terms.push_back(entry.term);
  }
  return terms;
}

Terms comparisonsIn(const TermPool& pool) {
  Terms atoms;
  for (const Sort sort : pool.sorts()) {
    if (sort->isBool() || sort->kind == SortKind::Function) continue;
    TermBank& bank = *sort->bank;
    const Terms terms = comparable(pool, sort);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (sort->isDatatype() && sort->constructors.size() > 1) {
        atoms.push_back(isBuiltBy(sort->base, terms[i]));
      }
      if (sort->isInt() && (pool.counts() || !terms[i].is(Op::Variable))) {
        append(atoms, Terms{atMost(bank.numeral(0), terms[i]), atMost(terms[i], bank.numeral(0))});
      }
      for (std::size_t j = 0; j < i; ++j) {
        if (!sort->isContainer()) atoms.push_back(equal(terms[j], terms[i]));
        if (!sort->isNumeric()) continue;
        atoms.push_back(atMost(magnitude(terms[j]), magnitude(terms[i])));
        atoms.push_back(atMost(magnitude(terms[i]), magnitude(terms[j])));
      }
    }
    // An index and what is left to count, against a limit.
    for (const Term call : sort->isNumeric() ? terms : Terms()) {
      for (const Term index : terms) {
        for (const Term limit : terms) {
          if (call.is(Op::Variable) || !index.is(Op::Variable) || !limit.is(Op::Variable) ||
              index == limit) {
            continue;
          }
          atoms.push_back(atMost(magnitude(index) + magnitude(call), magnitude(limit)));
        }
      }
    }
  }
  // A function into a small datatype serves as a predicate.
  for (const Sort sort : pool.sorts()) {
    if (sort->recursive || sort->constructors.size() != 2) continue;
    for (const PoolTerm& entry : pool.termsOf(sort)) {
      if (entry.term.is(Op::Function)) atoms.push_back(isBuiltBy(sort->base, entry.term));
    }
  }
  return atoms;
}

/// The conditions, and conjunctions of two light ones.
std::vector<Condition> withPairs(const std::vector<Condition>& conditions, const TermPool& pool) {
  std::vector<Condition> all = conditions;
  for (std::size_t i = 0; i < conditions.size() && i < pool.parameters().maxPairedConditions; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Rows rows = conditions[i].rows & conditions[j].rows;
      if (rows == conditions[i].rows || rows == conditions[j].rows ||
          std::popcount(rows) < pool.parameters().minConditionSamples) {
        continue;
      }
      all.push_back({both(conditions[j].formula, conditions[i].formula), rows,
                     conditions[i].weight + conditions[j].weight + 1});
    }
  }
  return all;
}

/// Conditions of at most `weight` that hold in all of `rows`, and together in no other of `known`.
Terms conjunctsFor(Rows rows, Rows known, const std::vector<Condition>& conditions,
                   const Terms& avoided, int weight) {
  Terms conjuncts;
  for (Rows extra = known & ~rows; extra != 0;) {
    const Condition* best = nullptr;
    for (const Condition& condition : conditions) {
      if (condition.weight > weight || !within(rows, condition.rows) ||
          holds(avoided, condition.formula)) {
        continue;
      }
      if (best == nullptr ||
          std::popcount(extra & condition.rows) < std::popcount(extra & best->rows)) {
        best = &condition;
      }
    }
    if (best == nullptr || within(extra, best->rows) || conjuncts.size() == kMaxOperands) return {};
    conjuncts.push_back(best->formula);
    extra &= best->rows;
  }
  return conjuncts;
}

}  // namespace

std::vector<Condition> conditionsIn(const TermPool& pool, Samples& samples) {
  std::vector<std::pair<Term, int>> atoms;
  for (const Term atom : comparisonsIn(pool)) atoms.emplace_back(atom, atom.hasCalls() ? 2 : 0);
  for (const PoolTerm& entry : pool.termsOf(pool.pattern().bank().boolSort())) {
    atoms.emplace_back(entry.term, entry.weight);
  }
  std::ranges::stable_sort(atoms, {}, &std::pair<Term, int>::second);
  std::vector<Condition> conditions;
  tsl::robin_set<Rows> seen{0, kAllRows};
  for (const auto& [atom, weight] : atoms) {
    const Column& column = samples.columnOf(atom);
    if (conditions.size() >= pool.parameters().maxConditions || occursIn(pool.pattern(), atom) ||
        !seen.insert(column.truth).second) {
      continue;
    }
    seen.insert(column.known & ~column.truth);
    conditions.push_back({atom, column.truth, weight});
    conditions.push_back({negation(atom), column.known & ~column.truth, weight});
  }
  return conditions;
}

Terms explainByCases(const TermPool& pool, const std::vector<Condition>& conditions,
                     Samples& samples) {
  const Term pattern = pool.pattern();
  const Column& target = samples.columnOf(pattern);
  std::vector<Condition> branches;
  for (const PoolTerm& entry : pool.termsOf(pattern.sort())) {
    // The pattern at a constant is what a split on that variable gives anyway.
    Substitution values;
    if (samples.agreement(*entry.column, target) == 0 ||
        (match(pattern, entry.term, values) && entry.term.size() == pattern.size() &&
         variablesOf(entry.term).size() < pool.variables().size())) {
      continue;
    }
    const Rows rows = samples.agreement(samples.columnOf(entry.term), target);
    const auto covers = [&](const Condition& earlier) { return within(rows, earlier.rows); };
    if (std::popcount(rows) >= pool.parameters().minConditionSamples &&
        std::ranges::none_of(branches, covers)) {
      branches.push_back({entry.term, rows, entry.weight});
    }
    if (branches.size() == pool.parameters().maxBranchTerms) break;
  }
  const auto branchFor = [&](Rows rows) {
    const auto found = std::ranges::find_if(
        branches, [&](const Condition& b) { return within(rows & target.known, b.rows); });
    return found == branches.end() ? Term() : found->formula;
  };
  Terms whole;
  std::vector<Condition> partial;
  for (const Condition& condition : withPairs(conditions, pool)) {
    const int count = std::popcount(condition.rows & target.known);
    const Term then =
        count >= pool.parameters().minConditionSamples ? branchFor(condition.rows) : Term();
    if (!then) continue;
    if (const Term otherwise = branchFor(~condition.rows);
        otherwise && whole.size() < pool.parameters().maxExplanations) {
      whole.push_back(equal(pattern, ite(condition.formula, then, otherwise)));
    }
    if (!splitsAVariable(condition.formula)) {
      partial.push_back({implies(conjunctsOf(condition.formula), equal(pattern, then)),
                         condition.rows, 4 * condition.weight - count});
    }
  }
  std::ranges::stable_sort(partial, {}, &Condition::weight);
  for (const Condition& entry : partial) {
    if (whole.size() < 2 * pool.parameters().maxExplanations) whole.push_back(entry.formula);
  }
  return whole;
}

Terms explainByLogic(const TermPool& pool, const std::vector<Condition>& conditions,
                     Samples& samples) {
  const Term pattern = pool.pattern();
  TermBank& bank = pattern.bank();
  const Column& target = samples.columnOf(pattern);
  Terms results;
  for (const bool positive : {true, false}) {
    const Rows rows = positive ? target.truth : target.known & ~target.truth;
    if (std::popcount(rows) < 2) continue;
    Terms avoided;
    for (const int weight : {1, 1, 2, 3, 3}) {
      const Terms conjuncts = conjunctsFor(rows, target.known, conditions, avoided, weight);
      if (conjuncts.empty()) continue;
      avoided.assign(results.size() % 2 == 0 ? 1 : 0, conjuncts.front());
      Terms disjuncts;
      for (const Term conjunct : conjuncts) disjuncts.push_back(negation(conjunct));
      addNew(results, equal(pattern, positive ? conjunction(bank, conjuncts)
                                              : disjunction(bank, disjuncts)));
    }
  }
  // One way to be true, or else several things together:  a or (b and c)
  for (const bool positive : {true, false}) {
    const Rows rows = positive ? target.truth : target.known & ~target.truth;
    for (const Condition& first : conditions) {
      if (results.size() >= 2 * pool.parameters().maxExplanations) break;
      if (std::popcount(first.rows & target.known) < 3 ||
          !within(first.rows & target.known, rows)) {
        continue;
      }
      const Terms conjuncts =
          conjunctsFor(rows & ~first.rows, target.known & ~first.rows, conditions, {}, 2);
      if (conjuncts.size() < 2 || std::popcount(rows & ~first.rows) < 3) continue;
      const Term value = either(first.formula, conjunction(bank, conjuncts));
      results.push_back(equal(pattern, positive ? value : negation(value)));
    }
  }
  return results;
}

Terms explainUnderPremise(const TermPool& pool, Term premise,
                          const std::vector<Condition>& conditions, Samples& samples) {
  const Term pattern = pool.pattern();
  const Column& target = samples.columnOf(pattern);
  const Rows given = samples.columnOf(premise).truth & target.known;
  std::vector<Condition> outcomes;
  for (const PoolTerm& entry : pool.termsOf(pattern.sort())) {
    if (outcomes.size() == pool.parameters().maxBranchTerms) break;
    Term claim = equal(pattern, entry.term);
    if (pattern.sort()->isBool() && entry.term.isValue()) {
      claim = entry.term.is(Op::True) ? pattern : negation(pattern);
    }
    outcomes.push_back(
        {claim, samples.agreement(samples.columnOf(entry.term), target), entry.weight});
  }
  if (pattern.sort()->isNumeric()) {
    Terms limits = comparable(pool, pattern.sort());
    if (pattern.sort()->isInt()) limits.push_back(pattern.bank().numeral(1));
    for (const Term limit : limits) {
      for (const Term claim : {atMost(magnitude(limit), magnitude(pattern)),
                               atMost(magnitude(pattern), magnitude(limit))}) {
        outcomes.push_back({claim, samples.columnOf(claim).truth, 3});
      }
    }
  }
  std::vector<Condition> sides{{pattern.bank().truth(true), kAllRows, 0}};
  std::ranges::copy_if(conditions, std::back_inserter(sides), [](const Condition& condition) {
    return !condition.formula.hasCalls() && !atomOf(condition.formula).is(Op::Tester);
  });
  std::vector<Condition> found;
  for (const Condition& outcome : outcomes) {
    for (const Condition& side : sides) {
      const Rows rows = given & side.rows;
      // The premise must be needed, or the pattern alone would have shown it.
      if (std::popcount(rows) < pool.parameters().minConditionSamples ||
          !within(rows, outcome.rows) || within(side.rows & target.known, outcome.rows)) {
        continue;
      }
      if (outcome.formula != premise) {
        found.push_back({implies(conjunctsOf(both(premise, side.formula)), outcome.formula), rows,
                         2 * outcome.weight - std::popcount(rows)});
      }
    }
  }
  std::ranges::stable_sort(found, {}, &Condition::weight);
  // A bound holds in more rows than an equation does, and says less.
  const auto exact = std::ranges::find_if(found, [](const Condition& entry) {
    return !atomOf(clauseOf(entry.formula).conclusion).is(Op::AtMost);
  });
  if (exact != found.end()) std::rotate(found.begin(), exact, exact + 1);
  found.resize(std::min(found.size(), 2 * pool.parameters().maxExplanations));
  Terms results;
  for (const Condition& entry : found) results.push_back(entry.formula);
  return results;
}

Terms sufficientConditions(const TermPool& pool, const std::vector<Condition>& conditions,
                           bool positive, Samples& samples) {
  const Column& target = samples.columnOf(pool.pattern());
  const Rows rows = positive ? target.truth : target.known & ~target.truth;
  std::vector<Condition> sufficient;
  for (const Condition& condition : withPairs(conditions, pool)) {
    const int count = std::popcount(condition.rows & target.known);
    if (splitsAVariable(condition.formula) || count < pool.parameters().minConditionSamples / 2 ||
        !within(condition.rows & target.known, rows))
      continue;
    sufficient.push_back({condition.formula, condition.rows, 2 * condition.weight - count});
  }
  std::ranges::stable_sort(sufficient, {}, &Condition::weight);
  Terms results;
  for (const Condition& condition : sufficient) {
    if (results.size() == 3 * pool.parameters().maxExplanations) break;
    results.push_back(positive ? implies(conjunctsOf(condition.formula), pool.pattern())
                               : implies(pool.pattern(), negation(condition.formula)));
  }
  return results;
}

}  // namespace cinch
