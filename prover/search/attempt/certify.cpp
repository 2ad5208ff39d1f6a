// Takes a finished case analysis through the kernel.
#include <set>

#include "prover/search/attempt/attempt.h"

namespace cinch {
namespace {

class Certifier {
 public:
  Certifier(const Induction& induction, Session& session)
      : induction_(induction), session_(session) {}

  /// Each leaf follows from all that was used on the way down to it.
  bool walk(const Branch& branch, CaseTree& cases) {
    const std::size_t above = uses_.size();
    const std::size_t own = branch.closed ? branch.trail.size() : branch.simplification;
    for (std::size_t i = 0; i < own; ++i) uses_.push_back(&branch.trail[i]);
    bool accepted = true;
    if (branch.closed) {
      cases.calls = branch.hypotheses;
      accepted = conclude(branch);
    } else if (!branch.subject) {
      accepted = walk(*branch.children.front(), cases);
    } else {
      cases.subject = branch.subject;
      for (const auto& child : branch.children) {
        accepted = accepted && walk(*child, cases.branches.emplace_back());
      }
    }
    uses_.resize(above);
    return accepted;
  }

  std::vector<Theorem> leaves;

 private:
  bool conclude(const Branch& leaf) {
    session_.deadline.check();
    std::vector<Instance> instances;
    std::set<Terms> seen;
    for (const Use* use : uses_) {
      Terms key{use->formula};
      for (const auto& [variable, value] : use->values) append(key, Terms{variable, value});
      if (!seen.insert(std::move(key)).second) continue;
      if (const auto theorem = session_.library.theoremFor(use->formula)) {
        instances.push_back({*theorem, use->values});
      }
    }
    const Term obligation =
        caseObligation(induction_.goal, induction_.order, leaf.guards, leaf.hypotheses);
    const auto theorem = session_.kernel.conclude(obligation, std::move(instances),
                                                  session_.parameters.kernelBudget);
    if (theorem) leaves.push_back(*theorem);
    return theorem.has_value();
  }

  const Induction& induction_;
  Session& session_;
  std::vector<const Use*> uses_;
};

}  // namespace

std::optional<Theorem> certify(const Branch& root, const Induction& induction, Session& session) {
  const Journal::Stage stage(session.journal, "the kernel");
  Certifier certifier(induction, session);
  CaseTree cases;
  if (!certifier.walk(root, cases)) return std::nullopt;
  try {
    return Kernel::induct(induction.goal, induction.order, std::move(cases),
                          std::move(certifier.leaves));
  } catch (const Rejected&) {
    return std::nullopt;
  }
}

}  // namespace cinch
