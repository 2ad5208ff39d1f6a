#include "prover/lemmas/repertoire.h"

#include "prover/lemmas/closed_form.h"
#include "prover/lemmas/extensionality.h"
#include "prover/lemmas/frames.h"
#include "prover/lemmas/generalisation.h"
#include "prover/lemmas/heredity.h"
#include "prover/lemmas/hoisting.h"
#include "prover/lemmas/implications.h"
#include "prover/lemmas/loop_invariants.h"
#include "prover/lemmas/observers.h"
#include "prover/lemmas/partitions.h"
#include "prover/lemmas/potentials.h"
#include "prover/lemmas/quotients.h"
#include "prover/lemmas/summaries.h"
#include "prover/lemmas/synthesis.h"

namespace cinch {
namespace {

LemmaSources makeLemmaSources(Session& session) {
  LemmaSources sources;
  sources.push_back({"generalisation", std::make_unique<Generalisation>(session)});
  const auto samples = std::make_shared<Samples>(session);
  sources.push_back({"synthesis", std::make_unique<Synthesis>(session, samples)});
  sources.push_back({"implications", std::make_unique<Implications>(session, samples)});
  sources.push_back({"extensionality", std::make_unique<Extensionality>(session)});
  sources.push_back({"loop invariants", std::make_unique<LoopInvariants>(session)});
  sources.push_back({"frames", std::make_unique<Frames>(session)});
  sources.push_back({"partitions", std::make_unique<Partitions>(session)});
  sources.push_back({"heredity", std::make_unique<Heredity>(session)});
  sources.push_back({"quotients", std::make_unique<Quotients>(session)});
  sources.push_back({"hoisting", std::make_unique<Hoisting>(session.definitions)});
  sources.push_back({"summaries", std::make_unique<Summaries>(session)});
  return sources;
}

}  // namespace

const Repertoire& fullRepertoire() {
  static constexpr Repertoire kAll{makeLemmaSources, closedFormsOf, inventObservers,
                                   measuresByFunctions};
  return kAll;
}

}  // namespace cinch
