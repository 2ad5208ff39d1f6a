// Brings the definitions and assumptions of a problem into the library, callees first, each
// definition once its termination is shown.
#pragma once

#include "prover/search/agenda.h"
#include "prover/search/assumptions.h"

namespace cinch {

class Admission {
 public:
  Admission(Session& session, const Repertoire& repertoire, const LemmaSources& sources,
            const Terms& assumptions, bool trust);
  Admission(const Admission&) = delete;
  Admission& operator=(const Admission&) = delete;
  ~Admission();

  /// Admits `functions`, those in the assumptions about them, and all that these call. Each
  /// termination proof that needs a search gets `steps` steps, and may be taken up again.
  void admit(const Symbols& functions, std::int64_t steps);
  /// Has a goal that is proved serve as a lemma, once some later goal is about its functions.
  void addTheorem(const Theorem& theorem) { assumptions_.add(theorem); }
  /// Admits functions that the search has defined itself, by structural recursion.
  void admitInvented(const Symbols& functions);
  /// Gives each unfinished termination proof more steps. Returns whether one succeeded.
  bool resume(std::int64_t steps);
  /// Looks for a closed form of each recursion on numbers that has been admitted, and proves it.
  void translateArithmetic();
  bool unfinished() const { return !pending_.empty(); }

  /// Null unless the function is defined and has been reached.
  const Standing* standingOf(const Symbol* function) const;

 private:
  struct Pending;

  void admit(const Component& component, std::int64_t steps);
  std::vector<Terms> admitHints(const Component& component, std::int64_t steps);
  std::vector<Rankings> guess(const Component& component, const RecursiveCalls& calls,
                              std::vector<Terms> hints);
  bool admitByText(const Component& component, const RecursiveCalls& calls);
  bool pursue(Pending& pending, std::int64_t steps);
  bool resume(Pending& pending, std::int64_t steps);
  void admitWithoutTermination(const Pending& pending);
  void accept(const Component& component, const Termination& termination, Standing::Kind kind);
  std::vector<Theorem> equationsOf(const Component& component, const Termination& termination);
  void translate(const Symbol* function);
  void boundFromBelow(Term call);

  Session& session_;
  const Repertoire& repertoire_;
  const LemmaSources& sources_;
  bool trust_;
  Assumptions assumptions_;
  /// The recursive functions that have not been fitted yet, callees first.
  Symbols untranslated_;
  Symbols admitted_;
  SymbolMap<Standing> standings_;
  std::vector<std::unique_ptr<Pending>> pending_;
  /// Those that wait for the functions of their hints.
  Component beingAdmitted_;
};

}  // namespace cinch
