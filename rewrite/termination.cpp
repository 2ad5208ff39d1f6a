#include "rewrite/termination.h"

#include <algorithm>
#include <set>

#include "rewrite/formula.h"
#include "rewrite/path_order.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

/// The closure of the size-change graphs can be exponential; a larger one counts as a failure.
constexpr std::size_t kMaxGraphs = 4000;
/// Arguments are walked as trees, so a larger one is not compared.
constexpr std::uint32_t kLargestArgument = 500;

/// The constructor that `atom` compares `subject` with. An equation counts if it is with a
/// constant.
const Symbol* testedConstructor(Term atom, Term subject) {
  if (atom.is(Op::Tester)) return atom[0] == subject ? atom.symbol()->owner : nullptr;
  if (!atom.is(Op::Equal) || !holds(atom.arguments(), subject)) return nullptr;
  const Term other = atom[0] == subject ? atom[1] : atom[0];
  return other.is(Op::Constructor) && other.arity() == 0 ? other.symbol() : nullptr;
}

/// `term` with every constructor that the guards reveal written out.
Term expand(Term term, const Terms& guards) {
  if (!term.is(Op::Constructor)) {
    const Symbol* constructor = knownConstructor(term, guards);
    if (constructor == nullptr) return term;
    term = rebuilt(constructor, term);
  }
  return mapArguments(term, [&](Term field) { return expand(field, guards); });
}

/// A size: a constant plus the unknown sizes of some terms.
struct SymbolicSize {
  int constant = 0;
  std::multiset<Term> unknowns;

  void add(Term term) {
    if (!term.is(Op::Constructor)) {
      unknowns.insert(term);
      return;
    }
    bool recursive = false;
    for (const Term field : term.arguments()) {
      if (!term.sort()->inFamily(field.sort())) continue;
      recursive = true;
      add(field);
    }
    constant += recursive ? 1 : 0;
  }
};

Descent compareSizes(Term parameter, Term argument, const Terms& guards) {
  if (argument == parameter) return Descent::Weak;
  if (!parameter.sort()->inFamily(argument.sort()) || argument.size() > kLargestArgument) {
    return Descent::None;
  }
  if (argument.is(Op::Ite)) {
    return std::min(compareSizes(parameter, argument[1], guards),
                    compareSizes(parameter, argument[2], guards));
  }
  SymbolicSize before;
  SymbolicSize after;
  before.add(expand(parameter, guards));
  after.add(expand(argument, guards));
  const bool included = std::includes(before.unknowns.begin(), before.unknowns.end(),
                                      after.unknowns.begin(), after.unknowns.end());
  if (!included || after.constant > before.constant) return Descent::None;
  return after.constant < before.constant ? Descent::Strict : Descent::Weak;
}

struct SizeChangeGraph {
  std::uint32_t from;
  std::uint32_t to;
  std::size_t width;
  std::vector<std::vector<Descent>> edges;  ///< By parameter, then by argument.

  auto operator<=>(const SizeChangeGraph&) const = default;
};

SizeChangeGraph graphOf(const RecursiveCall& call) {
  SizeChangeGraph graph{
      call.caller->function->id, call.callee->function->id, call.call.arity(), {}};
  for (std::size_t i = 0; i < call.caller->parameters.size(); ++i) {
    auto& row = graph.edges.emplace_back();
    for (std::size_t j = 0; j < graph.width; ++j) row.push_back(descentOf(call, i, j));
  }
  return graph;
}

SizeChangeGraph compose(const SizeChangeGraph& first, const SizeChangeGraph& second) {
  SizeChangeGraph graph{first.from, second.to, second.width, {}};
  for (const auto& start : first.edges) {
    auto& row = graph.edges.emplace_back(second.width, Descent::None);
    for (std::size_t via = 0; via < first.width; ++via) {
      for (std::size_t j = 0; j < second.width; ++j) {
        if (start[via] == Descent::None || second.edges[via][j] == Descent::None) continue;
        row[j] = std::max({row[j], start[via], second.edges[via][j]});
      }
    }
  }
  return graph;
}

bool mayLoop(const SizeChangeGraph& graph) {
  if (graph.from != graph.to || compose(graph, graph) != graph) return false;
  for (std::size_t i = 0; i < graph.width; ++i) {
    if (graph.edges[i][i] == Descent::Strict) return false;
  }
  return true;
}

/// Keeps the constructors of `term`. What is below them becomes a variable, and all values that
/// are not of a datatype become one constant, so that the ordering is on finitely many symbols.
Term skeletonOf(Term term, TermMap<Term>& unknowns) {
  TermBank& bank = term.bank();
  if (!term.sort()->isDatatype()) return bank.element(term.sort(), 0);
  if (term.is(Op::Constructor)) {
    return mapArguments(term, [&](Term field) { return skeletonOf(field, unknowns); });
  }
  if (!unknowns.contains(term)) unknowns[term] = bank.newVariable("x", term.sort());
  return unknowns.at(term);
}

bool fallsInPathOrder(Term before, Term after, bool rightToLeft) {
  if (before.size() > kLargestArgument || after.size() > kLargestArgument) return false;
  TermMap<Term> unknowns;
  const Term larger = skeletonOf(before, unknowns);
  return PathOrder(rightToLeft).greater(larger, skeletonOf(after, unknowns));
}

}  // namespace

const Symbol* knownConstructor(Term subject, const Terms& guards) {
  Symbols possible = subject.sort()->constructors;
  for (const Term guard : guards) {
    const Symbol* tested = testedConstructor(atomOf(guard), subject);
    if (tested == nullptr) continue;
    if (!guard.is(Op::Not)) return tested;
    std::erase(possible, tested);
  }
  return possible.size() == 1 ? possible[0] : nullptr;
}

Descent descentOf(const RecursiveCall& call, std::size_t parameter, std::size_t argument) {
  return compareSizes(call.caller->parameters[parameter], call.call[argument], call.guards);
}

bool terminatesBySizeChange(const RecursiveCalls& calls) {
  std::set<SizeChangeGraph> steps;
  for (const RecursiveCall& call : calls) steps.insert(graphOf(call));
  std::set<SizeChangeGraph> closure = steps;
  std::vector<SizeChangeGraph> pending(steps.begin(), steps.end());
  while (!pending.empty()) {
    const SizeChangeGraph graph = std::move(pending.back());
    pending.pop_back();
    if (mayLoop(graph) || closure.size() > kMaxGraphs) return false;
    for (const SizeChangeGraph& step : steps) {
      if (step.from != graph.to) continue;
      SizeChangeGraph longer = compose(graph, step);
      if (closure.insert(longer).second) pending.push_back(std::move(longer));
    }
  }
  return true;
}

bool terminatesByPathOrder(const RecursiveCalls& calls, std::size_t position, bool rightToLeft) {
  return std::ranges::all_of(calls, [&](const RecursiveCall& call) {
    if (call.caller != call.callee || position >= call.call.arity()) return false;
    return call.call[position].size() <= kLargestArgument &&
           fallsInPathOrder(expand(call.caller->parameters[position], call.guards),
                            expand(call.call[position], call.guards), rightToLeft);
  });
}

Term falls(const Measure& before, const Measure& after) {
  TermBank& bank = before.at(0).bank();
  Term result = bank.truth(false);
  for (std::size_t i = before.size(); i-- > 0;) {
    const Term here = both(lessThan(after.at(i), before[i]), atMost(bank.numeral(0), before[i]));
    result = either(here, both(atMost(after[i], before[i]), result));
  }
  return result;
}

Term Order::smaller(const Substitution& change, const Terms& guards, TermBank& bank) const {
  if (!measure.empty()) return falls(measure, change(measure));
  if (derivation && !guards.empty()) return derivesEarlier(derivation, guards.front(), change);
  if (!path) return bank.truth(false);
  Term before = path;
  Term after = change(path);
  for (const Term guard : guards) {
    if (!guard.is(Op::Equal) || !guard[1].is(Op::Constructor)) continue;
    before = replace(before, guard[0], guard[1]);
    after = replace(after, guard[0], guard[1]);
  }
  return bank.truth(fallsInPathOrder(before, after, rightToLeft));
}

Terms obligationsOf(const Component& component, const Rankings& rankings) {
  const RecursiveCalls calls = recursiveCallsOf(component);
  const auto descends = [&](const RecursiveCall& call) {
    const Ranking& callee = rankings.at(call.callee->function);
    const Substitution arguments = call.callee->at(call.call);
    return both(arguments(callee.domain),
                falls(rankings.at(call.caller->function).measure, arguments(callee.measure)));
  };
  // What `caller` may assume of the calls within `terms`.
  const auto premisesIn = [&](const Definition* caller, const Terms& terms) {
    Terms premises = conjunctsOf(rankings.at(caller->function).domain);
    for (const RecursiveCall& call : calls) {
      const Term postcondition = rankings.at(call.callee->function).postcondition;
      if (postcondition && call.caller == caller &&
          std::ranges::any_of(terms, [&](Term term) { return occursIn(call.call, term); })) {
        addNew(premises, implies(descends(call), call.callee->at(call.call)(postcondition)));
      }
    }
    return premises;
  };
  Terms obligations;
  for (const RecursiveCall& call : calls) {
    Terms before = call.guards;
    append(before, call.call.arguments());
    Terms premises = premisesIn(call.caller, before);
    append(premises, call.guards);
    obligations.push_back(implies(premises, descends(call)));
  }
  for (const Definition* definition : component) {
    if (const Term postcondition = rankings.at(definition->function).postcondition) {
      obligations.push_back(implies(premisesIn(definition, {definition->body}),
                                    replace(postcondition, definition->head(), definition->body)));
    }
  }
  return obligations;
}

}  // namespace cinch
