#include "prover/lemmas/repertoire.h"

#include "prover/lemmas/generalisation/generalisation.h"
#include "prover/lemmas/generalisation/hoisting.h"
#include "prover/lemmas/loops/loop_invariants.h"
#include "prover/lemmas/loops/summaries.h"
#include "prover/lemmas/observers/extensionality.h"
#include "prover/lemmas/observers/observers.h"
#include "prover/lemmas/observers/potentials.h"
#include "prover/lemmas/schemas/frames.h"
#include "prover/lemmas/schemas/heredity.h"
#include "prover/lemmas/schemas/partitions.h"
#include "prover/lemmas/schemas/quotients.h"
#include "prover/lemmas/synthesis/closed_form.h"
#include "prover/lemmas/synthesis/implications.h"
#include "prover/lemmas/synthesis/synthesis.h"

namespace cinch {
namespace {

Proposer stateless(Proposals (*propose)(const StuckGoal&, Term, Session&), Session& session) {
  return [propose, &session](const StuckGoal& goal, Term root) {
    return propose(goal, root, session);
  };
}

/// For a source that remembers what it has found.
template <class Source, class... Arguments>
Proposer stateful(Arguments&... arguments) {
  return std::bind_front(&Source::propose, std::make_shared<Source>(arguments...));
}

/// Of two sources with the same delay, the earlier is asked first.
LemmaSources makeLemmaSources(Session& session) {
  const Parameters& p = session.parameters;
  const auto samples = std::make_shared<Samples>(session);
  LemmaSources sources;
  const auto add = [&](const char* name, bool on, double delay, Proposer propose) {
    if (on) sources.push_back({name, delay, std::move(propose)});
  };
  add("generalisation", p.generalisation, 0, stateful<Generalisation>(session));
  add("synthesis", p.synthesis, 0, stateful<Synthesis>(session, samples));
  add("implications", p.implications, p.implicationsDelay,
      stateful<Implications>(session, samples));
  add("extensionality", p.extensionality, 0, stateless(proposeByExtensionality, session));
  add("loop invariants", p.loopInvariants, 0, stateful<LoopInvariants>(session));
  add("frames", p.frames, 0, stateful<Frames>(session));
  add("partitions", p.partitions, 0, stateless(proposeByPartitions, session));
  add("heredity", p.heredity, p.heredityDelay, stateless(proposeByHeredity, session));
  add("quotients", p.quotients, 0, stateless(proposeByQuotients, session));
  add("hoisting", p.hoisting, 0, stateless(proposeByHoisting, session));
  add("summaries", p.summaries, p.summariesDelay, stateful<Summaries>(session));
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
