#include "prover/horn/model_proof.h"

#include <algorithm>

#include "prover/horn/functions.h"
#include "prover/horn/instance_proof.h"

namespace cinch {
namespace {

constexpr unsigned kBudgetForAClause = 5000000;

}  // namespace

ModelProof::ModelProof(Modelling& modelling, const Clauses& clauses, Interpretation interpretation,
                       Grounding grounding)
    : modelling_(modelling),
      clauses_(clauses),
      interpretation_(std::move(interpretation)),
      grounding_(std::move(grounding)) {
  for (const ClauseSource& source : clauses.sources) {
    for (const HornClause& part : source.parts) {
      const Simplified simpler = simplified(interpreted(part, interpretation_, clauses.system),
                                            modelling.session().deadline);
      if (!simpler.isVacuous()) {
        obligations_.push_back({&source, &part, conjectureOf(simpler.clause), simpler.fields});
      }
    }
  }
  // The rules of a function hold by its definition, if it is one at all.
  std::ranges::stable_partition(obligations_,
                                [](const Obligation& one) { return !one.part->isQuery(); });
}

void ModelProof::advance(Obligation& obligation, std::int64_t steps) {
  Knowledge& knowledge = modelling_.knowledge();
  if (!obligation.search && !obligation.formula.hasCalls()) {
    obligation.theorem =
        knowledge.session.kernel.conclude(obligation.formula, {}, kBudgetForAClause);
  } else if (!obligation.search && grounding_.unfolds) {
    obligation.theorem =
        proveByInstances(obligation.formula, grounding_, knowledge.session, kBudgetForAClause);
  }
  if (obligation.theorem) return;
  if (!obligation.search)
    obligation.search = std::make_unique<ProofSearch>(knowledge, obligation.formula);
  obligation.theorem = obligation.search->run(steps);
  failed_ = !obligation.theorem && obligation.search->exhausted();
  if (!obligation.theorem) return;
  obligation.search.reset();
  // One query is often there as a lemma for the next.
  if (obligation.part->isQuery()) knowledge.admission.addTheorem(*obligation.theorem);
}

std::optional<HornModel> ModelProof::run(std::int64_t steps) {
  const auto isOpen = [](const Obligation& obligation) { return !obligation.theorem; };
  const auto searches =
      std::ranges::count_if(obligations_, [](const Obligation& one) { return bool(one.search); });
  for (Obligation& obligation : obligations_) {
    modelling_.session().deadline.check();
    if (failed_) return std::nullopt;
    if (isOpen(obligation)) advance(obligation, steps / std::max<std::ptrdiff_t>(searches, 1));
  }
  if (std::ranges::any_of(obligations_, isOpen)) return std::nullopt;
  failed_ = true;
  return finish();
}

std::optional<HornModel> ModelProof::finish() {
  const Journal::Stage stage(modelling_.session().journal, "the kernel");
  Kernel& kernel = modelling_.session().kernel;
  for (Obligation& obligation : obligations_) {
    if (obligation.formula.hasCalls()) {
      obligation.theorem = modelling_.knowledge().trimmer.trim(obligation.theorem.value());
    }
  }
  TermMap<Term> flags;
  for (const auto& [variable, call] : clauses_.flags) {
    modelling_.assign(variable, flags[call] = interpretation_.at(call.symbol()));
  }
  SymbolMap<Theorem> equations;
  for (const Predicate& predicate : clauses_.system.predicates) {
    if (flags.contains(predicate.head())) continue;
    modelling_.interpret(
        {predicate.symbol, predicate.parameters, interpretation_.at(predicate.symbol)});
    equations.emplace(predicate.symbol,
                      kernel.admit({kernel.definitions().find(predicate.symbol)}, {}).front());
  }
  std::vector<Instance> assertions;
  for (const ClauseSource& source : clauses_.sources) {
    const std::optional<Theorem> theorem = proveSource(source, equations, flags);
    if (!theorem) return std::nullopt;
    assertions.push_back({*theorem, {}});
  }
  const auto whole = kernel.conclude(modelling_.claim(), assertions, kBudgetForAClause);
  return whole ? modelling_.accept(*whole) : std::nullopt;
}

std::optional<Theorem> ModelProof::proveSource(const ClauseSource& source,
                                               const SymbolMap<Theorem>& equations,
                                               const TermMap<Term>& flags) {
  TermBank& bank = modelling_.session().bank;
  std::vector<Instance> instances;
  // A quantifier holds if its body does at its Skolem terms.
  Substitution skolems;
  for (const auto& [quantifier, variables] : source.opened) {
    const Symbol* binder = quantifier.symbol();
    const Terms captured = skolems(quantifier.arguments());
    for (std::size_t i = 0; i < variables.size(); ++i) {
      skolems.bind(variables[i], bank.make(binder->skolems[i], captured));
    }
    instances.push_back(
        {Kernel::mean(binder, generalisationOf(binder)), {binder->captured, captured}});
  }
  for (const HornClause& part : source.parts) {
    Terms calls = part.calls;
    calls.push_back(part.head);
    for (const Term call : calls) {
      if (!equations.contains(call.symbol())) continue;
      instances.push_back(
          {equations.at(call.symbol()), clauses_.system.predicateOf(call).at(skolems(call))});
    }
  }
  for (const Obligation& obligation : obligations_) {
    if (obligation.source != &source) continue;
    const Terms variables = variablesOf(obligation.formula);
    instances.push_back(
        {obligation.theorem.value(), {variables, skolems(obligation.fields(variables))}});
  }
  return modelling_.session().kernel.conclude(replace(source.formula, flags), instances,
                                              kBudgetForAClause);
}

Term ModelProof::openAssertion() const {
  const auto open =
      std::ranges::find_if(obligations_, [](const Obligation& one) { return !one.theorem; });
  return open == obligations_.end() ? Term() : open->source->formula;
}

std::optional<StuckGoal> ModelProof::stuckGoal() const {
  for (const Obligation& obligation : obligations_) {
    if (obligation.search && obligation.search->agenda() != nullptr) {
      return obligation.search->agenda()->stuckGoal();
    }
  }
  return std::nullopt;
}

}  // namespace cinch
