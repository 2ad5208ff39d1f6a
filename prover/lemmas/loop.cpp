#include "prover/lemmas/loop.h"

#include <algorithm>

#include "prover/search/sequent.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr int kDeepestInlining = 3;

Terms branchesOf(Term body) {
  Terms branches;
  TermSet seen;
  for (Terms open{body}; !open.empty();) {
    const Term branch = open.back();
    open.pop_back();
    if (!seen.insert(branch).second) continue;
    if (branch.is(Op::Ite)) {
      append(open, Terms{branch[1], branch[2]});
    } else {
      branches.push_back(branch);
    }
  }
  return branches;
}

/// With the bodies of functions that do not call themselves in the place of their calls.
Term inlined(Term term, const Definitions& definitions) {
  for (int depth = 0; depth < kDeepestInlining; ++depth) {
    TermMap<Term> bodies;
    for (const Term call : subtermsWhere(term, isCall)) {
      const Definition* definition = definitions.find(call.symbol());
      if (definition != nullptr && !holds(functionsOf(definition->body), call.symbol())) {
        bodies[call] = definition->at(call)(definition->body);
      }
    }
    term = replace(term, bodies);
  }
  return term;
}

/// The one of `branches` in which `call` stands, or null.
Term branchWith(Term call, const Terms& branches) {
  const auto has = [&](Term branch) { return occursIn(call, branch); };
  return std::ranges::count_if(branches, has) == 1 ? *std::ranges::find_if(branches, has) : Term();
}

/// Makes a variable of the state for each argument that changes. Returns all the arguments.
Substitution addState(Loop& loop, const Definition& definition, const RecursiveCalls& calls) {
  Substitution arguments;
  for (std::size_t i = 0; i < loop.call.arity(); ++i) {
    const Term parameter = definition.parameters[i];
    const auto keeps = [&](const RecursiveCall& turn) { return turn.call[i] == parameter; };
    if (std::ranges::all_of(calls, keeps)) {
      arguments.bind(parameter, loop.call[i]);
      continue;
    }
    loop.state.push_back(parameter.bank().newVariable(parameter.symbol()->name, parameter.sort()));
    arguments.bind(parameter, loop.state.back());
    loop.start.bind(loop.state.back(), loop.call[i]);
  }
  return arguments;
}

}  // namespace

std::optional<Loop> loopAt(Term term, Session& session) {
  const Definitions& definitions = session.definitions;
  const bool measured = term.arity() == 1 && term.sort()->isInt() && term[0].sort()->recursive;
  const Term call = measured && term[0].is(Op::Function) ? term[0] : term;
  const Definition* definition = call.is(Op::Function) ? definitions.find(call.symbol()) : nullptr;
  if (definition == nullptr) return std::nullopt;
  TermBank& bank = session.bank;
  const RecursiveCalls calls = recursiveCallsOf({definition});
  const Terms branches = branchesOf(definition->body);
  const bool sums = !std::ranges::all_of(calls, &RecursiveCall::tail);
  if (calls.empty() || (sums ? !term.sort()->isInt() : call != term)) return std::nullopt;
  const auto measure = [&](Term value) {
    return call == term ? value
                        : normalForm(replace(term, call, value), session.library, session.solver);
  };
  Terms summands;
  for (const RecursiveCall& recursion : sums ? calls : RecursiveCalls()) {
    const Term branch = branchWith(recursion.call, branches);
    if (!branch) return std::nullopt;
    summands.push_back(Polynomial::difference(measure(branch), measure(recursion.call)).term());
    if (holds(functionsOf(summands.back()), call.symbol())) return std::nullopt;
  }

  Loop loop{term, call};
  const Substitution arguments = addState(loop, *definition, calls);
  const auto atState = [&](Term part) { return inlined(arguments(part), definitions); };
  if (sums) {
    loop.total = loop.state.emplace_back(bank.newVariable("total", term.sort()));
    loop.start.bind(loop.total, bank.numeral(0));
  }
  const auto withTotal = [&](Term rest) { return sums ? loop.total + rest : rest; };
  loop.general = arguments(definition->head());
  loop.result = withTotal(replace(term, call, loop.general));
  for (const Term branch :
       call.sort()->isBool() ? Terms{bank.truth(true), bank.truth(false)} : branches) {
    if (!holds(functionsOf(branch), call.symbol())) {
      loop.exits.push_back(withTotal(atState(measure(branch))));
    }
  }
  for (std::size_t k = 0; k < calls.size(); ++k) {
    const RecursiveCall& recursion = calls[k];
    Loop::Turn& turn = loop.turns.emplace_back();
    for (const Term guard : recursion.guards) turn.guards.push_back(atState(guard));
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (holds(loop.state, loop.general[i])) {
        turn.next.bind(loop.general[i], atState(recursion.call[i]));
      }
    }
    if (sums) turn.next.bind(loop.total, withTotal(atState(summands[k])));
  }
  return loop;
}

}  // namespace cinch
