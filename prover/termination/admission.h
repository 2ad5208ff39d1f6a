// Brings the definitions and assumptions of a problem into the library, callees first, each
// definition once its termination is shown.
#pragma once

#include "prover/termination/assumptions.h"
#include "prover/termination/techniques.h"

namespace cinch {

class Admission {
 public:
  Admission(Session& session, const AdmissionTechniques& techniques, StartProof startProof,
            const Terms& assumptions, bool trust);
  Admission(const Admission&) = delete;
  Admission& operator=(const Admission&) = delete;
  ~Admission();

  /// Admits `functions`, those in the assumptions about them, and all that these call. Each
  /// termination proof that needs a search gets `steps` steps, and may be taken up again.
  void admit(const Symbols& functions, std::int64_t steps);
  /// Keeps a proved goal, to be used as a lemma by the later goals that share a function with it.
  void addTheorem(const Theorem& theorem) { assumptions_.add(theorem); }
  /// Admits functions that the search has defined itself, by structural recursion.
  void admitInvented(const Symbols& functions);
  /// Gives each unfinished termination proof more steps. Returns whether one succeeded.
  bool resume(std::int64_t steps);
  /// Looks for a closed form of each recursion on numbers that has been admitted, and proves it.
  void translateArithmetic();
  bool unfinished() const { return !pending_.empty(); }

  /// Null unless the function is defined and has been reached.
  const TerminationStatus* terminationOf(const Symbol* function) const;

 private:
  struct Pending;

  void admit(const Component& component, std::int64_t steps);
  std::vector<Terms> admitHints(const Component& component, std::int64_t steps);
  std::vector<Rankings> guess(const Component& component, const RecursiveCalls& calls,
                              std::vector<Terms> hints);
  void admitRules(const Component& component);
  bool admitSyntactically(const Component& component, const RecursiveCalls& calls);
  bool proveMeasure(Pending& pending, std::int64_t steps);
  bool resume(Pending& pending, std::int64_t steps);
  void admitWithoutTermination(const Pending& pending);
  void accept(const Component& component, const Termination& termination,
              TerminationStatus::Kind kind);
  std::vector<Theorem> equationsOf(const Component& component, const Termination& termination);
  void translate(const Symbol* function);
  void proveTranslation(Term formula, const char* purpose);
  void boundFromBelow(Term call);

  Session& session_;
  const AdmissionTechniques& techniques_;
  StartProof startProof_;
  bool trust_;
  Assumptions assumptions_;
  /// The recursive functions that have not been fitted yet, callees first.
  Symbols untranslated_;
  Symbols admitted_;
  SymbolMap<TerminationStatus> statuses_;
  std::vector<std::unique_ptr<Pending>> pending_;
  /// The definitions that wait while the functions in their `:decreases` hints are admitted.
  Component beingAdmitted_;
};

}  // namespace cinch
