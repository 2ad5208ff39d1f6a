#include "prover/session/trigger.h"

#include <algorithm>

#include "rewrite/polynomial.h"

namespace cinch {
namespace {

bool isArithmetic(Term term) {
  return term.isAny(Op::Add, Op::Scale);
}

bool solvePattern(Term pattern, Term term, Substitution& values) {
  Term unknown;
  for (const Term variable : variablesOf(pattern)) {
    if (values.find(variable)) continue;
    if (unknown) return match(pattern, term, values);
    unknown = variable;
  }
  if (!unknown) return Polynomial::difference(values(pattern), term).equalsZero().is(Op::True);
  // The goal may use the pattern's own variables, so the unknown gets a name that it cannot.
  const Term placeholder = term.bank().element(unknown.sort(), 0);
  Substitution renamed = values;
  renamed.bind(unknown, placeholder);
  const auto solution = Polynomial::difference(renamed(pattern), term).solveFor(placeholder);
  if (!solution) return match(pattern, term, values);
  values.bind(unknown, *solution);
  return true;
}

std::size_t countNew(Term call, const Terms& covered) {
  return static_cast<std::size_t>(
      std::ranges::count_if(variablesOf(call), [&](Term v) { return !holds(covered, v); }));
}

}  // namespace

bool isCall(Term term) {
  switch (term.op()) {
    case Op::Function:
    case Op::Apply:
    case Op::Forall:
    case Op::Select: return true;
    default: return false;
  }
}

bool TermIndex::add(std::span<const Term> formulas) {
  bool grown = false;
  Terms pending(formulas.rbegin(), formulas.rend());
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    if (term.isValue() || !seen_.insert(term).second) continue;
    pending.insert(pending.end(), term.arguments().rbegin(), term.arguments().rend());
    if (term.isAny(Op::Variable, Op::Skolem)) variables_.push_back(term);
    if (!isCall(term)) continue;
    Terms& calls = byHead_[term.symbol()];
    if (calls.empty()) heads_.push_back(term.symbol());
    calls.push_back(term);
    grown = true;
  }
  return grown;
}

std::span<const Term> TermIndex::withHead(const Symbol* head) const {
  const auto found = byHead_.find(head);
  return found == byHead_.end() ? std::span<const Term>() : found->second;
}

Terms outermostCalls(Term formula) {
  Terms calls;
  visit(formula, [&](Term term) {
    if (isCall(term)) calls.push_back(term);
    return !isCall(term);
  });
  std::ranges::stable_sort(calls, std::greater(), &Term::size);
  return calls;
}

std::vector<Trigger> triggersOf(Term formula) {
  const Terms calls = outermostCalls(formula);
  const std::size_t needed = variablesOf(calls).size();
  std::vector<Trigger> triggers;
  for (const Term call : calls) {
    if (variablesOf(call).size() == needed) triggers.push_back({call});
  }
  // A call that lies inside another one would fire the formula for no reason.
  std::erase_if(triggers, [&](const Trigger& trigger) {
    return std::ranges::any_of(
        calls, [&](Term call) { return call != trigger[0] && occursIn(trigger[0], call); });
  });
  if (!triggers.empty()) return triggers;
  for (const Term first : calls) {
    Trigger trigger{first};
    for (Terms covered = variablesOf(first); covered.size() < needed;
         covered = variablesOf(trigger)) {
      trigger.push_back(
          *std::ranges::max_element(calls, {}, [&](Term c) { return countNew(c, covered); }));
    }
    const auto same = [&](const Trigger& other) {
      return std::ranges::is_permutation(other, trigger);
    };
    if (std::ranges::none_of(triggers, same)) triggers.push_back(std::move(trigger));
  }
  return triggers;
}

bool matchArithmetic(Term pattern, Term term, Substitution& values) {
  if (pattern.is(Op::Variable) || pattern.isGround()) return match(pattern, term, values);
  if (isArithmetic(pattern)) return term.sort()->isInt() && solvePattern(pattern, term, values);
  if (pattern.symbol() != term.symbol() || pattern.arity() != term.arity()) return false;
  // Sums go last, when the other arguments have bound most of their variables.
  for (const bool sums : {false, true}) {
    for (std::size_t i = 0; i < pattern.arity(); ++i) {
      if (isArithmetic(pattern[i]) == sums && !matchArithmetic(pattern[i], term[i], values)) {
        return false;
      }
    }
  }
  return true;
}

void findMatches(std::span<const Term> trigger, const TermIndex& index, const Substitution& start,
                 std::size_t limit, std::vector<Substitution>& matches) {
  if (trigger.empty()) {
    matches.push_back(start);
    return;
  }
  Substitution values = start;
  for (const Term term : index.withHead(trigger[0].symbol())) {
    if (matches.size() >= limit) return;
    if (matchArithmetic(trigger[0], term, values)) {
      findMatches(trigger.subspan(1), index, values, limit, matches);
    }
    values.truncate(start.size());
  }
}

}  // namespace cinch
