#include "prover/lemmas/loops/loop.h"

#include <algorithm>

#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr int kDeepestInlining = 3;
constexpr std::uint32_t kLargestBody = 2000;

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

Term mapBranches(Term body, const std::function<Term(Term)>& change) {
  if (!body.is(Op::Ite) || body.size() > kLargestBody) return change(body);
  return ite(body[0], mapBranches(body[1], change), mapBranches(body[2], change));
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

std::optional<Loop> loopAt(Term call, Session& session) {
  const Definitions& definitions = session.definitions;
  const Definition* definition = call.is(Op::Function) ? definitions.find(call.symbol()) : nullptr;
  const RecursiveCalls calls =
      definition == nullptr ? RecursiveCalls() : recursiveCallsOf({definition});
  if (calls.empty()) return std::nullopt;
  Loop loop{call};
  const Substitution arguments = addState(loop, *definition, calls);
  const auto atState = [&](Term part) { return inlined(arguments(part), definitions); };
  loop.general = arguments(definition->head());
  loop.body = atState(definition->body);
  for (const RecursiveCall& recursion : calls) {
    Loop::Turn& turn = loop.turns.emplace_back();
    for (const Term guard : recursion.guards) turn.guards.push_back(atState(guard));
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (holds(loop.state, loop.general[i])) {
        turn.next.bind(loop.general[i], atState(recursion.call[i]));
      }
    }
  }
  return loop;
}

std::optional<Accumulation> accumulationAt(Term term, Session& session) {
  const bool measured = term.arity() == 1 && term.sort()->isInt() && term[0].sort()->recursive;
  const Term call = measured && term[0].is(Op::Function) ? term[0] : term;
  std::optional<Loop> loop = loopAt(call, session);
  if (!loop) return std::nullopt;
  TermBank& bank = session.bank;
  const bool sums = !std::ranges::all_of(
      recursiveCallsOf({session.definitions.find(call.symbol())}), &RecursiveCall::tail);
  if (sums ? !term.sort()->isInt() : call != term) return std::nullopt;
  const auto measure = [&](Term value) {
    return call == term ? value : session.library.normalForm(replace(term, call, value));
  };
  const Terms branches = branchesOf(loop->body);
  const Term total = sums ? bank.newVariable("total", term.sort()) : Term();
  for (Loop::Turn& turn : sums ? std::span(loop->turns) : std::span<Loop::Turn>()) {
    const Term recursion = turn.next(loop->general);
    const Term branch = branchWith(recursion, branches);
    if (!branch) return std::nullopt;
    const Term summand = Polynomial::difference(measure(branch), measure(recursion)).term();
    if (holds(functionsOf(summand), call.symbol())) return std::nullopt;
    turn.next.bind(total, total + summand);
  }
  if (sums) loop->start.bind(loop->state.emplace_back(total), bank.numeral(0));
  const auto withTotal = [&](Term rest) { return sums ? total + rest : rest; };
  Terms exits;

  for (const Term branch :
       call.sort()->isBool() ? Terms{bank.truth(true), bank.truth(false)} : branches) {
    if (!holds(functionsOf(branch), call.symbol())) exits.push_back(withTotal(measure(branch)));
  }
  const Term last = withTotal(mapBranches(loop->body, measure));
  return Accumulation{*loop, term, total, withTotal(replace(term, call, loop->general)),
                      last,  exits};
}

HornSystem statesOf(const Loop& loop, const Terms& inputs, const Terms& premises) {
  Predicate reached{nullptr, inputs, {}, inputs.size()};
  append(reached.parameters, loop.state);
  TermBank& bank = loop.call.bank();
  reached.symbol = bank.newFunction("reached", sortsOf(reached.parameters), bank.boolSort());
  HornSystem system{{reached}, {{{}, premises, loop.start(reached.head())}}};
  for (const Loop::Turn& turn : loop.turns) {
    system.clauses.push_back({{reached.head()}, turn.guards, turn.next(reached.head())});
  }
  return system;
}

}  // namespace cinch
