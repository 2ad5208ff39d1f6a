// What the admission of definitions needs from the folders above it, which it cannot include.
#pragma once

#include "prover/session/session.h"

namespace cinch {

/// A search for the proof of one formula, which can be paused and resumed.
class ResumableProof {
 public:
  virtual ~ResumableProof() = default;
  /// Searches until it has a proof, nothing is left, or the session has spent `until` steps.
  virtual std::optional<Theorem> run(std::int64_t until) = 0;
  virtual bool exhausted() const = 0;
};

/// `purpose` names the search in the journal. Without `withLemmas` it asks no lemma source.
using StartProof = std::function<std::unique_ptr<ResumableProof>(Term formula, const char* purpose,
                                                                 bool withLemmas)>;

struct AdmissionTechniques {
  /// Formulas that passed testing and state the value of `call` with no recursion.
  Terms (*closedFormsOf)(Term call, Session& session);
  /// Defines functions that lemmas for `goal` might need, and returns those that are new.
  Symbols (*inventFunctions)(Term goal, Session& session);
  /// Numbers that might fall in a recursion, by the `known` functions or by ones that it defines.
  Terms (*measuresFor)(const Definition& definition, const Symbols& known, Session& session);
};

}  // namespace cinch
