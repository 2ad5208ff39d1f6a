#include "prover/lemmas/lemma_source.h"

#include "prover/lemmas/generalisation.h"
#include "prover/lemmas/synthesis.h"

namespace cinch {

LemmaSources makeLemmaSources(Session& session) {
  LemmaSources sources;
  sources.push_back(std::make_unique<Generalisation>(session));
  sources.push_back(std::make_unique<Synthesis>(session));
  return sources;
}

}  // namespace cinch
