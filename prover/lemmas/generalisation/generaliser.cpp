#include "prover/lemmas/generalisation/generaliser.h"

#include <algorithm>

#include "prover/lemmas/generalisation/sources.h"

namespace cinch {
namespace {

constexpr unsigned kAllOccurrences = ~0U;

Clause mapClause(const Clause& clause, const std::function<Term(Term)>& change) {
  Clause result;
  for (const Term premise : clause.premises) result.premises.push_back(change(premise));
  result.conclusion = change(clause.conclusion);
  return result;
}

/// The numerals of a comparison or a multiple are part of its form, and not values to generalise.
bool isFixed(Term parent, std::size_t position) {
  return parent[position].is(Op::Numeral) && !isCall(parent) && !parent.is(Op::Constructor);
}

/// Replaces the occurrences of `from` that `chosen` has bits for, counting from the left.
Term replaceSome(Term term, Term from, Term to, unsigned chosen, unsigned& count) {
  if (term == from) return (chosen >> std::min(count++, 31U) & 1) != 0 ? to : term;
  std::size_t position = 0;
  return mapArguments(term, [&](Term part) {
    return isFixed(term, position++) ? part : replaceSome(part, from, to, chosen, count);
  });
}

/// The numerals at which a recursion starts to count up to some other integer.
Terms startsIn(Term formula, const Library& library) {
  Terms starts;
  for (const Term call : subtermsWhere(formula, isCall)) {
    const Recursion* recursion = library.recursionOf(call.symbol());
    if (recursion == nullptr || variablesOf(recursion->order.measure).size() < 2) continue;
    for (const std::size_t i : startPositionsOf(call, *recursion)) addNew(starts, call[i]);
  }
  return starts;
}

}  // namespace

void Generaliser::cancelContext() {
  for (bool again = true; again;) {
    again = false;
    const Term conclusion = current.clause.conclusion;
    if (!conclusion.is(Op::Equal) || conclusion[0].symbol() != conclusion[1].symbol() ||
        !isCall(conclusion[0])) {
      return;
    }
    Terms equations;
    for (std::size_t i = 0; i < conclusion[0].arity(); ++i) {
      if (conclusion[0][i] != conclusion[1][i]) {
        equations.push_back(equal(conclusion[0][i], conclusion[1][i]));
      }
    }
    if (equations.size() == 1) {
      again = accept({{current.clause.premises, equations[0]}, current.instance, current.needs});
    }
  }
}

bool Generaliser::denyPremise() {
  return std::ranges::any_of(Terms(current.clause.premises), [&](Term premise) {
    const bool shape = premise.is(Op::Equal) && premise[0].hasCalls() &&
                       premise[1].is(Op::Constructor) && !premise[1].hasCalls();
    return shape && accept({{{}, negation(premise)}, current.instance});
  });
}

void Generaliser::generaliseSubterms(bool repeated) {
  TermSet tried;
  while (const Term term = nextSubterm(repeated, tried)) {
    tried.insert(term);
    accept(abstracted(term, kAllOccurrences), repeated || term.is(Op::Skolem));
  }
}

bool Generaliser::generaliseWithFacts() {
  TermSet tried;
  while (const Term term = nextSubterm(true, tried)) {
    tried.insert(term);
    if (!term.is(Op::Function) || !term.sort()->isContainer()) continue;
    for (const Term fact : factsAbout(term)) {
      Candidate candidate = abstracted(term, kAllOccurrences);
      const Term general = replace(fact, term, std::prev(candidate.instance.end())->first);
      if (fact.is(Op::Equal)) {
        candidate.clause = mapClause(candidate.clause, [&](Term formula) {
          return replace(formula, general[1], general[0]);
        });
      } else {
        candidate.clause.premises.push_back(general);
      }
      candidate.needs.push_back(current.instance(fact));
      if (accept(candidate)) break;
    }
  }
  return !current.needs.empty();
}

void Generaliser::dropPremises() {
  for (std::size_t i = current.clause.premises.size(); i-- > 0;) {
    Candidate weaker = current;
    const Term premise = weaker.clause.premises[i];
    eraseAt(weaker.clause.premises, i);
    const Term rest = weaker.clause.formula();
    const bool unrelated =
        std::ranges::none_of(variablesOf(premise), [&](Term v) { return occursIn(v, rest); });
    accept(weaker, unrelated);
  }
  // Premises that contradict one another imply anything, so a claim about other values is noise.
  Candidate denial = current;
  Terms& premises = denial.clause.premises;
  const Terms claimed = variablesOf(current.clause.conclusion);
  const auto isClaimed = [&](Term variable) { return holds(claimed, variable); };
  if (premises.empty() || claimed.empty() || std::ranges::any_of(variablesOf(premises), isClaimed))
    return;
  denial.clause.conclusion = negation(premises.back());
  premises.pop_back();
  accept(denial);
}

void Generaliser::generaliseApart() {
  const auto leaf = [](Term term) {
    return term.is(Op::Variable) || isTheoryLiteral(term) ||
           (term.isValue() && !term.sort()->isBool());
  };
  for (const Term term : subtermsWhere(current.clause.formula(), leaf)) {
    while (separate(term)) session_.deadline.check();
  }
}

bool Generaliser::loosenArguments() {
  for (const Term call : subtermsWhere(current.clause.conclusion, isCall)) {
    for (const Term argument : call.is(Op::Function) ? call.arguments() : std::span<const Term>()) {
      if (!argument.sort()->isInt() || (!argument.hasCalls() && !argument.is(Op::Size))) continue;
      for (const bool larger : {true, false}) {
        Candidate candidate = abstracted(argument, kAllOccurrences);
        const Term spare = std::prev(candidate.instance.end())->first;
        if (passes(candidate, false)) break;
        candidate.clause.premises.push_back(larger ? atMost(argument, spare)
                                                   : atMost(spare, argument));
        if (accept(candidate)) return true;
      }
    }
  }
  return false;
}

bool Generaliser::moveStart() {
  for (const Term start : startsIn(current.clause.conclusion, session_.library)) {
    Candidate candidate = abstracted(start, kAllOccurrences);
    const Term moved = std::prev(candidate.instance.end())->first;
    for (Term& premise : candidate.clause.premises) {
      const Term atom = atomOf(premise);
      if (premise.is(Op::Not) && atom.is(Op::AtMost) && atom[1].is(Op::Numeral))
        premise = lessThan(moved + atom[1] - start, atom[0]);
    }
    candidate.conditional = true;
    if (accept(candidate, true)) return true;
  }
  return false;
}

std::vector<Generaliser::Candidate> Generaliser::withoutBounds() {
  std::vector<Candidate> weaker;
  for (std::size_t i = 0; !testable_ && i < current.clause.premises.size(); ++i) {
    Candidate candidate = current;
    eraseAt(candidate.clause.premises, i);
    if (atomOf(current.clause.premises[i]).is(Op::AtMost) && passes(candidate, true)) {
      weaker.push_back(candidate);
    }
  }
  return weaker;
}

std::vector<Generaliser::Candidate> Generaliser::weakerBounds() {
  Terms anchors{session_.bank.numeral(0), session_.bank.numeral(1)};
  for (const Term call : subtermsWhere(current.clause.formula(), isCall)) {
    for (const Term argument : call.arguments()) {
      if (argument.is(Op::Numeral) && anchors.size() < session_.parameters.maxBoundConstants) {
        anchors.insert(anchors.begin(), argument);
      }
    }
  }
  std::vector<Candidate> weaker;
  for (std::size_t i = 0; i < current.clause.premises.size(); ++i) {
    const Term premise = current.clause.premises[i];
    const Term atom = atomOf(premise);
    if (!atom.is(Op::AtMost) || !atom[0].is(Op::Variable) || !atom[1].is(Op::Numeral)) continue;
    for (const Term anchor : anchors) {
      const bool lower = premise.is(Op::Not);
      if (lower ? anchor.number() > atom[1].number() : anchor.number() <= atom[1].number()) {
        continue;
      }
      Candidate candidate = current;
      candidate.clause.premises[i] = lower ? atMost(anchor, atom[0]) : atMost(atom[0], anchor);
      if (passes(candidate, true)) weaker.push_back(candidate);
    }
  }
  return weaker;
}

Tester::Result Generaliser::test(const Clause& clause) {
  session_.deadline.check();
  if (++tests_ > session_.parameters.maxGeneralisationTests) return Tester::Result::Failed;
  const Tester::Result quick = session_.tester.test(clause.formula(), Tester::Depth::Quick);
  return quick == Tester::Result::Passed ? session_.tester.test(clause.formula(), depth_) : quick;
}

bool Generaliser::passes(const Candidate& candidate, bool plausible) {
  const Tester::Result result = test(candidate.clause);
  return result == Tester::Result::Passed ||
         (result == Tester::Result::Unclear && !testable_ && plausible);
}

bool Generaliser::accept(const Candidate& candidate, bool plausible) {
  const bool passed = passes(candidate, plausible);
  if (passed) current = candidate;
  return passed;
}

Terms Generaliser::factsAbout(Term call) {
  Terms facts;
  const Term formula = current.clause.formula();
  for (const Term variable : variablesOf(call)) {
    if (variable.sort()->recursive && occursIn(magnitude(variable), formula)) {
      facts.push_back(equal(magnitude(call), magnitude(variable)));
    }
  }
  Symbols predicates = session_.definitions.reachableFrom(functionsOf(root_));
  append(predicates, session_.library.invented());
  for (const Symbol* predicate : predicates) {
    const bool fits =
        predicate->range->isBool() && predicate->domain == std::vector<Sort>{call.sort()};
    if (fits) facts.push_back(session_.bank.make(predicate, {call}));
  }
  std::erase_if(facts, [&](Term fact) { return test({{}, fact}) != Tester::Result::Passed; });
  return facts;
}

unsigned Generaliser::countOf(Term term) const {
  unsigned count = 0;
  mapClause(current.clause,
            [&](Term formula) { return replaceSome(formula, term, term, 0, count); });
  return count;
}

Generaliser::Candidate Generaliser::abstracted(Term term, unsigned occurrences) const {
  const Term variable = session_.bank.scratchVariable(term.sort(), current.instance.size());
  unsigned count = 0;
  Candidate result{mapClause(current.clause,
                             [&](Term formula) {
                               return replaceSome(formula, term, variable, occurrences, count);
                             }),
                   current.instance, current.needs, current.conditional};
  result.instance.bind(variable, current.instance(term));
  return result;
}

Term Generaliser::nextSubterm(bool repeated, const TermSet& tried) const {
  Term best;
  visit(current.clause.formula(), [&](Term term) {
    const bool compound = isCall(term) || term.isAny(Op::Skolem, Op::Selector, Op::Closure) ||
                          (term.is(Op::Constructor) && !term.isValue()) ||
                          (term.is(Op::Ite) && !term.sort()->isBool());
    const bool literal =
        term == atomOf(current.clause.conclusion) || (term.sort()->isBool() && !repeated);
    // A variable that only a premise has would make the hypothesis hard to match.
    const bool wanted = repeated || occursIn(term, current.clause.conclusion);
    if (compound && wanted && !literal && !tried.contains(term) &&
        (!best || term.size() > best.size()) &&
        (!repeated || term.is(Op::Skolem) || (countOf(term) > 1 && !term.is(Op::Closure)))) {
      best = term;
    }
    for (const Term argument : isCall(term) ? term.arguments() : std::span<const Term>()) {
      const bool computed = argument.isAny(Op::Add, Op::Size, Op::Theory) && argument.arity() > 0;
      if (!best && computed && !tried.contains(argument)) {
        best = argument;
      }
    }
    return true;
  });
  return best;
}

bool Generaliser::acceptApart(Candidate candidate, Term old) {
  if (candidate.clause.premises == current.clause.premises && old.is(Op::Variable)) {
    const Substitution renaming{{old, std::prev(candidate.instance.end())->first}};
    for (const Term premise : current.clause.premises) {
      const Term atom = atomOf(premise);
      if (atom.is(Op::AtMost) && atom[0] == old && atom[1].isValue())
        candidate.clause.premises.push_back(renaming(premise));
    }
  }
  return accept(candidate);
}

bool Generaliser::separate(Term term) {
  const unsigned count = countOf(term);
  const unsigned kept = term.is(Op::Variable) ? 1 : 0;
  if (count > session_.parameters.maxOccurrences) return false;
  if (kept == 0 && count > 2 && accept(abstracted(term, kAllOccurrences))) return true;
  for (unsigned i = 0; i < count && count >= 2 + kept; ++i) {
    for (unsigned j = 0; j < i; ++j) {
      if (acceptApart(abstracted(term, 1U << i | 1U << j), term)) return true;
    }
  }
  for (unsigned i = 0; i < count && count >= 1 + kept; ++i) {
    const Candidate candidate = abstracted(term, 1U << i);
    if (candidate.clause.premises == current.clause.premises && accept(candidate)) return true;
  }
  return false;
}

}  // namespace cinch
