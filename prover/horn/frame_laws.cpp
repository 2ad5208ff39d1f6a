#include "prover/horn/frame_laws.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::int64_t kStepsForAFrameLaw = 150000;

/// Each recursive function that the clauses reach, on each kind of store that they make.
Terms callsOnStores(const HornSystem& system, Session& session) {
  Terms formulas;
  for (const HornClause& clause : system.clauses) formulas.push_back(clause.formula());
  Symbols stores;
  for (const Term store : subtermsWith(formulas, Op::Store)) addNew(stores, store.symbol());
  const auto onVariables = [&](const Symbol* symbol) {
    Terms variables;
    for (const Sort sort : symbol->domain) variables.push_back(session.bank.newVariable("x", sort));
    return session.bank.make(symbol, variables);
  };
  Terms calls;
  for (const Symbol* function : session.definitions.reachableFrom(functionsOf(formulas))) {
    if (session.library.recursionOf(function) == nullptr) continue;
    const Term call = onVariables(function);
    for (const Term array : call.arguments()) {
      const auto store = std::ranges::find(stores, array.sort(), &Symbol::range);
      if (store != stores.end()) calls.push_back(replace(call, array, onVariables(*store)));
    }
  }
  return calls;
}

}  // namespace

Terms frameLawsFor(const HornSystem& system, Knowledge& knowledge) {
  const auto source =
      std::ranges::find(knowledge.sources, std::string_view("frames"), &LemmaSource::name);
  if (source == knowledge.sources.end()) return {};
  Terms laws;
  for (const Term call : callsOnStores(system, knowledge.session)) {
    const Term subject = equal(call, call);
    for (const Proposal& proposal : source->propose({.forms = {{{{}, subject}, {}}}}, subject)) {
      const auto theorem = ProofSearch(knowledge, proposal.formula).run(kStepsForAFrameLaw);
      if (!theorem) continue;
      knowledge.session.library.addLemma(*theorem);
      laws.push_back(theorem->formula());
    }
  }
  return laws;
}

}  // namespace cinch
