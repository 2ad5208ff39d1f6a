// Divide and conquer takes a container apart in two, and no lemma about one part says enough. Where
// a goal asks the same of both, this proposes that the answers make up that for the whole.
//   `count(x, take(n, xs)) + count(x, drop(n, xs)) = count(x, xs)`
#include <algorithm>

#include "prover/lemmas/schemas/schema.h"

namespace cinch {
namespace {

/// A call that makes a container from another of its sort.
bool isPart(Term term) {
  return term.is(Op::Function) && term.sort()->isContainer() &&
         std::ranges::count(term.symbol()->domain, term.sort()) == 1;
}

Term wholeIn(Term part) {
  return *std::ranges::find(part.arguments(), part.sort(), &Term::sort);
}

/// Puts a variable for each term, the same for the same. A closure keeps its code.
class Abstraction {
 public:
  Term operator()(Term term) {
    if (term.is(Op::Closure)) return mapArguments(term, std::ref(*this));
    const auto [entry, added] = variables_.try_emplace(term);
    if (added) entry.value() = term.bank().newVariable("x", term.sort());
    return entry->second;
  }

 private:
  TermMap<Term> variables_;
};

/// What `view`, which has `first` for an argument, would say of two parts and of their whole.
Terms lawsFor(Term view, Term first, Term second, Tester& tester) {
  Abstraction abstract;
  Abstraction apart;
  const Term hole = apart(first);
  const Term general = mapArguments(view, std::ref(apart));
  if (second.symbol()->id < first.symbol()->id ||
      (second.symbol() == first.symbol() && second < first))
    std::swap(first, second);
  const auto of = [&](Term part) {
    return replace(general, hole, mapArguments(part, std::ref(abstract)));
  };
  const Term whole = replace(general, hole, abstract(wholeIn(first)));
  if (view.sort()->isBool()) {
    if (tester.passes(equal(of(first), whole))) return {};
    return {equal(both(of(first), of(second)), whole), equal(either(of(first), of(second)), whole)};
  }
  return {equal(magnitude(of(first)) + magnitude(of(second)), magnitude(whole))};
}

}  // namespace

Fillings partitionsIn(const StuckGoal& goal, Term /*root*/, Session& session) {
  Terms formulas = goal.formulas();
  append(formulas, goal.forms.front().hypotheses);
  Terms parts = subtermsWhere(formulas, isPart);
  parts.resize(std::min(parts.size(), session.parameters.maxParts));
  Fillings fillings;
  visit(formulas, [&](Term view) {
    if ((!view.isAny(Op::Function, Op::Size)) ||
        (!view.sort()->isBool() && !view.sort()->isNumeric())) {
      return true;
    }
    for (const Term first : view.arguments()) {
      for (const Term second : holds(parts, first) ? parts : Terms()) {
        if (first != second && wholeIn(first) == wholeIn(second)) {
          fillings.push_back({lawsFor(view, first, second, session.tester)});
        }
      }
    }
    return true;
  });
  return fillings;
}

}  // namespace cinch
