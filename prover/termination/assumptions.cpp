#include "prover/termination/assumptions.h"

#include <algorithm>

#include "prover/termination/opaque_data.h"

namespace cinch {
namespace {

/// The callers of each function that `roots` reach.
SymbolMap<Symbols> callersBelow(const Definitions& definitions, const Symbols& roots) {
  SymbolMap<Symbols> callers;
  for (const Symbol* function : definitions.reachableFrom(roots)) {
    callers.try_emplace(function);
    const Definition* definition = definitions.find(function);
    for (const Symbol* callee : definition != nullptr ? functionsOf(definition->body) : Symbols()) {
      callers[callee].push_back(function);
    }
  }
  return callers;
}

/// The functions that are `wanted`, or come to call one that is.
SymbolSet leadingTo(const SymbolMap<Symbols>& callers,
                    const std::function<bool(const Symbol*)>& wanted) {
  Symbols waiting;
  for (const auto& entry : callers) {
    if (wanted(entry.first)) waiting.push_back(entry.first);
  }
  SymbolSet found;
  while (!waiting.empty()) {
    const Symbol* function = waiting.back();
    waiting.pop_back();
    if (found.insert(function).second) append(waiting, callers.at(function));
  }
  return found;
}

}  // namespace

Assumptions::Assumptions(Session& session, const Terms& formulas) : session_(session) {
  const std::vector<Theorem> clauses = clausesOf(formulas, session);
  measures_ = measuresIn(clauses);
  dormant_ = clauses;
  noteConstrained(clauses, recover(clauses));
}

TermSet Assumptions::recover(const std::vector<Theorem>& clauses) {
  // The equations of a measure stay lemmas: as a definition, their termination would need itself.
  std::vector<Theorem> equations = clauses;
  for (const Theorem& clause : restatedWithSelectors(clauses, session_)) {
    const Term conclusion = clauseOf(clause.formula()).conclusion;
    const bool measures =
        conclusion.is(Op::Equal) &&
        std::ranges::find(measures_, conclusion[0].symbol(), &Term::symbol) != measures_.end();
    (measures ? dormant_ : equations).push_back(clause);
  }
  TermSet defining;
  for (Recovered& recovered : recoverDefinitions(equations, session_)) {
    for (const Use& source : recovered.sources) defining.insert(source.formula);
    recovered_[recovered.function] = std::move(recovered.sources);
  }
  return defining;
}

/// Finds the functions to which tests must not give random values, as that could break an
/// assumption. One that holds however the open cases are filled in constrains nothing.
void Assumptions::noteConstrained(const std::vector<Theorem>& clauses, const TermSet& defining) {
  Terms formulas;
  for (const Theorem& clause : clauses) {
    if (!defining.contains(clause.formula())) formulas.push_back(clause.formula());
  }
  const Definitions& definitions = session_.definitions;
  const SymbolMap<Symbols> callers = callersBelow(definitions, functionsOf(formulas));
  const SymbolSet open = leadingTo(
      callers, [&](const Symbol* function) { return definitions.find(function) == nullptr; });
  const SymbolSet partial = leadingTo(callers, [&](const Symbol* function) {
    const Definition* definition = definitions.find(function);
    return definition != nullptr && definition->isPartial();
  });
  Symbols constrained;
  Terms axioms;
  for (const Term formula : formulas) {
    const Symbols functions = functionsOf(formula);
    if (meets(functions, open) || (meets(functions, partial) && session_.tester.fails(formula))) {
      append(constrained, functions);
      axioms.push_back(formula);
    }
  }
  constrained = definitions.reachableFrom(std::move(constrained));
  session_.constrained.insert(constrained.begin(), constrained.end());
  std::erase_if(constrained, [&](const Symbol* function) {
    const Definition* definition = definitions.find(function);
    return definition != nullptr && !definition->isPartial();
  });
  session_.tester.assume(axioms, constrained);
}

/// An assumption matters if it shares a function with something that does. One that only defines
/// a function matters when that function does.
Symbols Assumptions::relevantTo(const Symbols& functions) {
  Symbols relevant = session_.definitions.reachableFrom(functions);
  SymbolSet known(relevant.begin(), relevant.end());
  TermMap<const Symbol*> defines;
  for (const auto& [function, sources] : recovered_) {
    for (const Use& source : sources) defines[source.formula] = function;
  }
  const auto wakes = [&](const Theorem& clause) {
    const Symbols own = functionsOf(clause.formula());
    const auto defined = defines.find(clause.formula());
    const bool matters = defined != defines.end() ? known.contains(defined->second)
                                                  : own.empty() || meets(own, known);
    if (!matters) return false;
    for (const Symbol* function : session_.definitions.reachableFrom(own)) {
      if (known.insert(function).second) relevant.push_back(function);
    }
    waiting_.push_back(clause);
    return true;
  };
  while (std::erase_if(dormant_, wakes) != 0) session_.deadline.check();
  return relevant;
}

void Assumptions::addReady(const SymbolMap<TerminationStatus>& statuses) {
  std::erase_if(waiting_, [&](const Theorem& clause) {
    bool unfolded = false;
    for (const Symbol* function : functionsOf(clause.formula())) {
      const bool admitted = statuses.contains(function);
      if (!admitted && session_.definitions.find(function) != nullptr) return false;
      const auto sources = recovered_.find(function);
      if (sources == recovered_.end() || statuses.at(function).doubtfulCall) continue;
      unfolded = unfolded || std::ranges::find(sources->second, clause.formula(), &Use::formula) !=
                                 sources->second.end();
    }
    if (unfolded) {
      session_.library.addShortcut(clause);
    } else {
      session_.library.addLemma(clause);
    }
    return true;
  });
}

}  // namespace cinch
