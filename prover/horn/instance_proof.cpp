#include "prover/horn/instance_proof.h"

#include <algorithm>

#include "prover/invariants/dataflow.h"

namespace cinch {
namespace {

constexpr std::size_t kMostCasesOfAClause = 200;

/// Whether a quantifier in `formula` has to be false for it to be true.
bool deniesAQuantifier(Term formula) {
  if (formula.is(Op::Not) && formula[0].is(Op::Forall)) return true;
  Terms parts = conjunctsOf(formula);
  if (parts == Terms{formula}) parts = casesOfFormula(formula);
  return formula.hasCalls() && std::ranges::any_of(parts, deniesAQuantifier);
}

class InstanceProver {
 public:
  InstanceProver(Grounding grounding, Session& session, unsigned budget)
      : grounding_(std::move(grounding)), session_(session), budget_(budget) {}

  /// Each quantifier of the conclusion is a case of its own, as it was in the search. Together
  /// their Skolem terms would multiply the instances.
  std::optional<Theorem> prove(Term formula) {
    session_.deadline.check();
    Terms facts = conjunctsOf(negation(formula));
    const auto split = std::ranges::find_if(facts, [&](Term fact) {
      const std::size_t count = casesOfFormula(fact).size();
      return count > 0 && cases_ + count <= kMostCasesOfAClause && deniesAQuantifier(fact);
    });
    if (split == facts.end()) return proveCase(formula, facts);
    const Terms cases = casesOfFormula(*split);
    cases_ += cases.size();
    facts.erase(split);
    facts.insert(facts.begin(), Term());
    std::vector<Instance> parts;
    for (const Term one : cases) {
      facts.front() = one;
      const std::optional<Theorem> part = prove(negation(conjunction(session_.bank, facts)));
      if (!part) return std::nullopt;
      parts.push_back({*part, {}});
    }
    return session_.kernel.conclude(formula, parts, budget_);
  }

 private:
  std::optional<Theorem> proveCase(Term formula, Terms facts) {
    std::ranges::stable_partition(facts, deniesAQuantifier);
    for (const bool thorough : {false, true}) {
      grounding_.thorough = thorough;
      const Trail uses = groundInstancesFor(facts, session_.library, grounding_).uses;
      auto theorem = session_.kernel.conclude(formula, session_.library.instancesOf(uses), budget_);
      if (theorem) return theorem;
    }
    return std::nullopt;
  }

  Grounding grounding_;
  Session& session_;
  unsigned budget_;
  std::size_t cases_ = 0;
};

}  // namespace

std::optional<Theorem> proveByInstances(Term formula, Grounding grounding, Session& session,
                                        unsigned budget) {
  return InstanceProver(std::move(grounding), session, budget).prove(formula);
}

}  // namespace cinch
