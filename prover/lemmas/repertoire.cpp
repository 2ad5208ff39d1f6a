#include "prover/lemmas/repertoire.h"

#include "prover/lemmas/generalisation/sources.h"
#include "prover/lemmas/loops/sources.h"
#include "prover/lemmas/observers/observers.h"
#include "prover/lemmas/schemas/sources.h"
#include "prover/lemmas/synthesis/sources.h"

namespace cinch {
namespace {

Proposer stateless(Proposals (*propose)(const StuckGoal&, Term, Session&), Session& session) {
  return [propose, &session](const StuckGoal& goal, Term root) {
    return propose(goal, root, session);
  };
}

/// Of two sources with the same delay, the earlier is asked first.
LemmaSources makeLemmaSources(Session& session) {
  const Parameters& p = session.parameters;
  const auto samples = std::make_shared<Samples>(session);
  LemmaSources sources;
  const auto add = [&](const char* name, bool on, double delay, Proposer propose) {
    if (on) sources.push_back({name, delay, std::move(propose)});
  };
  add("siblings", p.siblings, 0, stateless(proposeBySiblings, session));
  add("generalisation", p.generalisation, 0, generalisationSource(session));
  add("synthesis", p.synthesis, 0, synthesisSource(session, samples));
  add("implications", p.implications, p.implicationsDelay, implicationSource(session, samples));
  add("extensionality", p.extensionality, 0, stateless(proposeByExtensionality, session));
  add("loop invariants", p.loopInvariants, 0, loopInvariantSource(session));
  add("frames", p.frames, 0, frameSource(session));
  append(sources, schemaSources(session));
  add("hoisting", p.hoisting, 0, stateless(proposeByHoisting, session));
  add("summaries", p.summaries, p.summariesDelay, summarySource(session));
  return sources;
}

Terms closedFormsIfOn(Term call, Session& session) {
  return session.parameters.closedForms ? closedFormsOf(call, session) : Terms();
}

}  // namespace

const Repertoire& fullRepertoire() {
  static constexpr Repertoire kAll{{closedFormsIfOn, inventObservers, measuresByFunctions},
                                   makeLemmaSources};
  return kAll;
}

}  // namespace cinch
