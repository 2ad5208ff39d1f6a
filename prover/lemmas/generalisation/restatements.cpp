#include "prover/lemmas/generalisation/restatements.h"

#include <algorithm>

#include "prover/lemmas/observers/observers.h"

namespace cinch {
namespace {

constexpr long kLargestDivisor = 4;

/// `f(n div 2)` becomes `f(k)`, with `2k` for `n` and then with `2k + 1` (Boyer and Moore's
/// elimination of destructors).
void addByRemainder(const Clause& clause, Session& session, std::vector<Restatement>& found) {
  const Terms quotients = subtermsWhere(outermostCalls(clause.conclusion), [](Term term) {
    return term.is(Op::Divide) && term[0].is(Op::Variable) && term[1].is(Op::Numeral) &&
           term[1].number() > 1 && term[1].number() <= kLargestDivisor;
  });
  if (quotients.empty()) return;
  TermBank& bank = session.bank;
  const Term quotient = quotients.front();
  const Term variable = bank.newVariable("k", quotient.sort());
  for (long remainder = 0; remainder < quotient[1].number(); ++remainder) {
    const TermMap<Term> values{
        {quotient, variable},
        {bank.make(Op::Modulo, quotient.arguments()), bank.numeral(remainder)},
        {quotient[0], quotient[1].number() * variable + remainder}};
    Clause changed{{}, replace(clause.conclusion, values)};
    for (const Term premise : clause.premises) changed.premises.push_back(replace(premise, values));
    found.push_back({session.library.normalClause(changed.formula()), {{variable, quotient}}});
  }
}

/// `p(t, a) => p(f(t), a)` for a special `a` becomes the same for any `x` at which it is true of
/// the smallest `t`.
void addByBaseCase(const Clause& clause, Session& session, std::vector<Restatement>& found) {
  const Term claim = clause.conclusion;
  const auto premise = std::ranges::find(clause.premises, claim.symbol(), &Term::symbol);
  if (!claim.is(Op::Function) || premise == clause.premises.end()) return;
  Terms given(premise->arguments().begin(), premise->arguments().end());
  Terms wanted(claim.arguments().begin(), claim.arguments().end());
  Substitution instance;
  Substitution base;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const Sort sort = given[i].sort();
    if (given[i] == wanted[i] && !given[i].is(Op::Closure)) {
      const Term variable = session.bank.newVariable("x", sort);
      instance.bind(variable, given[i]);
      given[i] = wanted[i] = variable;
    } else if (given[i].is(Op::Variable) && sort->recursive && sort->base->domain.empty() &&
               base.empty()) {
      base.bind(given[i], session.bank.make(sort->base));
    }
  }
  if (instance.empty() || base.empty()) return;
  Clause general{{session.bank.make(claim.symbol(), given)},
                 session.bank.make(claim.symbol(), wanted)};
  const Term needed = session.library.normalForm(base(general.formula()));
  if (needed.isValue()) return;
  append(general.premises, conjunctsOf(needed));
  found.push_back({general, instance});
}

/// Puts `to` for `from` where a call or a constructor takes it.
Term replaceArgument(Term formula, Term from, Term to) {
  TermMap<Term> holders;
  visit(formula, [&](Term term) {
    if (term.isAny(Op::Function, Op::Constructor) && holds(term.arguments(), from)) {
      holders.emplace(term,
                      mapArguments(term, [&](Term part) { return part == from ? to : part; }));
    }
    return true;
  });
  return replace(formula, holders);
}

/// Two recursions that start from nothing may go in step.
///   `p(e, 0) => q(e, [])`   becomes  `p(e, size(xs)) => q(e, xs)`
///   `p(e, []) => q(e, [])`  becomes  `p(e, project(xs)) => q(e, xs)`
void addInStep(const Clause& clause, Session& session, std::vector<Restatement>& found) {
  TermBank& bank = session.bank;
  const Term formula = clause.formula();
  for (const Term empty : emptyListsIn(formula)) {
    const Term list = bank.newVariable("xs", empty.sort());
    const Term size = bank.make(bank.sizeFunction(empty.sort()), {list});
    if (const Term sized = replaceArgument(formula, bank.numeral(0), size); sized != formula) {
      found.push_back({clauseOf(replaceArgument(sized, empty, list)), {{list, empty}}});
    }
    if (const Symbol* projection = observerOf(Observer::Projection, empty.sort(), session)) {
      found.push_back({clauseOf(replace(formula, inStep(projection, list))), {{list, empty}}});
    }
  }
}

/// What holds from an empty container on may hold from any that is made in the same way.
///   `answer(ks, []) = map(f, ks)`   becomes   `made(m) => answer(ks, m) = map(f, ks)`
void addFromAnyState(const Clause& clause, Session& session, std::vector<Restatement>& found) {
  for (const Term empty : emptyContainersIn(clause.formula())) {
    const Symbol* made = observerOf(Observer::Construction, empty.sort(), session);
    if (made == nullptr) continue;
    const Term state = session.bank.newVariable("xs", empty.sort());
    Clause general = clauseOf(replace(clause.formula(), empty, state));
    general.premises.push_back(session.bank.make(made, {state}));
    found.push_back({general, {{state, empty}}});
  }
}

/// A claim that relates a container to a rebuilt one may hold of any one container. What is left is
/// that rebuilding changes nothing that the claim sees.
///   `p(sort(xs)) => q(xs)`   becomes   `p(ys) => q(ys)`   and   `q(sort(xs)) = q(xs)`
void addThroughResult(const Clause& clause, Session& session, std::vector<Restatement>& found) {
  const Term formula = clause.formula();
  for (const Term call : subtermsWith(formula, Op::Function)) {
    for (const Term whole :
         call.sort()->isContainer() ? call.arguments() : std::span<const Term>()) {
      if (!whole.is(Op::Variable) || whole.sort() != call.sort()) continue;
      const Term result = session.bank.newVariable("ys", call.sort());
      const Term rest = replace(formula, call, result);
      const Term general = replace(rest, whole, result);
      Terms views = subtermsWhere(rest, [&](Term term) { return holds(term.arguments(), whole); });
      const auto sees = [&](Term view) {
        return view.is(Op::Function) && !view.sort()->isContainer();
      };
      if (views.size() != 1 || !sees(views[0]) || occursIn(result, views[0]) ||
          session.library.normalForm(general).isValue() || !session.tester.passes(general)) {
        continue;
      }
      // What the claim sees is the literal around the view, or else the view itself.
      Term seen = views[0];
      for (const Term atom : subtermsWith(rest, Op::AtMost)) {
        if (atom[0] == seen && atom[1].isValue()) seen = atom;
      }
      const Term kept = equal(replace(seen, whole, call), seen);
      if (!session.tester.passes(kept)) continue;
      found.push_back({clauseOf(general), {{result, call}}});
      found.push_back({{{}, kept}, {}});
    }
  }
}

/// A numeral that `call` gives to a parameter which its recursion changes. Or null.
Term accumulatorStartIn(Term call, const Library& library) {
  const Recursion* recursion = library.recursionOf(call.symbol());
  if (recursion == nullptr) return {};
  for (const std::size_t i : startPositionsOf(call, *recursion)) {
    if (!holds(variablesOf(recursion->order.measure), recursion->definition->parameters[i]))
      return call[i];
  }
  return {};
}

/// A bound on an accumulation from a number may hold from any later start, if it moves along.
///   `f(xs, 0) <= t`  becomes  `0 <= a => f(xs, a) <= t + a`
void addFromAnyStart(const Clause& clause, Session& session, std::vector<Restatement>& found) {
  const Term atom = atomOf(clause.conclusion);
  for (const Term call : atom.is(Op::AtMost) ? outermostCalls(atom) : Terms()) {
    if (!call.is(Op::Function) || !call.sort()->isInt()) continue;
    const Term start = accumulatorStartIn(call, session.library);
    if (!start) continue;
    const Term moved = session.bank.newVariable("a", start.sort());
    const Term general =
        mapArguments(call, [&](Term part) { return part == start ? moved : part; });
    Clause restated{clause.premises, replace(clause.conclusion, call, general - moved + start)};
    restated.premises.push_back(atMost(start, moved));
    found.push_back({restated, {{moved, start}}});
  }
}

}  // namespace

std::vector<std::size_t> startPositionsOf(Term call, const Recursion& recursion) {
  std::vector<std::size_t> positions;
  for (const RecursiveCall& next : recursiveCallsOf({recursion.definition})) {
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (call[i].is(Op::Numeral) && next.call[i] != next.caller->parameters[i])
        positions.push_back(i);
    }
  }
  return positions;
}

std::vector<Restatement> restatementsOf(const Clause& clause, Session& session) {
  std::vector<Restatement> found;
  addByRemainder(clause, session, found);
  addByBaseCase(clause, session, found);
  addInStep(clause, session, found);
  addFromAnyState(clause, session, found);
  addThroughResult(clause, session, found);
  addFromAnyStart(clause, session, found);
  std::erase_if(found, [&](const Restatement& restated) {
    const Term formula = restated.clause.formula();
    return formula.is(Op::True) || !session.tester.passes(formula);
  });
  return found;
}

}  // namespace cinch
