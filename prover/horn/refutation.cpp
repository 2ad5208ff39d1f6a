#include "prover/horn/refutation.h"

#include <algorithm>

#include "prover/horn/evaluation.h"
#include "prover/invariants/dataflow.h"
#include "prover/testing/simplest.h"

namespace cinch {
namespace {

constexpr std::int64_t kFuelForAValue = 1000000;
constexpr std::size_t kLongestDerivation = 300000;
constexpr unsigned kBudgetForADerivation = 1000000000;

class Deriver {
 public:
  explicit Deriver(const RefutationContext& context)
      : context_(context),
        system_(context.clauses.system),
        bank_(context.session.bank),
        kernel_(context.knowledge.session.kernel),
        evaluator_(context.session.definitions, &context.session.solver) {}

  std::optional<Refutation> run(const Derivation& uses) {
    for (const Inference& use : uses) {
      if (!note(use)) return std::nullopt;
    }
    if (!order() ||
        !std::ranges::all_of(ordered_, [&](const Inference* use) { return cite(*use); })) {
      return std::nullopt;
    }
    const auto theorem =
        kernel_.conclude(context_.goal.formula, std::move(instances_), kBudgetForADerivation);
    if (!theorem) return std::nullopt;
    return Refutation{*theorem, std::move(facts_)};
  }

 private:
  const Jump* jumpOf(const Inference& use) const {
    const std::size_t own = system_.clauses.size();
    return use.clause < own ? nullptr : &context_.jumps[use.clause - own];
  }

  const HornClause& clauseOf(const Inference& use) const {
    return jumpOf(use) != nullptr ? jumpOf(use)->clause : system_.clauses[use.clause];
  }

  /// Null if it has none.
  Term valueOf(Term term) {
    if (term.isValue()) return term;
    Substitution rest;
    for (const Term variable : variablesOf(term)) {
      rest.bind(variable, simplestTerm(variable.sort(), context_.session.solver));
      if (!rest.find(variable)) return {};
    }
    const HeapScope scope(evaluator_.heap());
    return evaluator_.termOf(evaluator_.run(rest(term), kFuelForAValue), term.sort());
  }

  /// An argument that has no value stays as it is, for the kernel to make of it what it can.
  Term factOf(Term call, const Substitution& values) {
    return mapArguments(values(call), [&](Term argument) {
      const Term value = valueOf(argument);
      return value ? value : argument;
    });
  }

  bool note(const Inference& use) {
    context_.session.deadline.check();
    Inference ground{use.clause, {}};
    for (const Term variable : variablesOf(clauseOf(use).formula())) {
      const Term value = valueOf(use.values(variable));
      if (!value) return false;
      ground.values.bind(variable, value);
    }
    // The first use that gives a fact cannot rest on that fact.
    const Term fact = factOf(clauseOf(use).head, ground.values);
    giving_.try_emplace(fact, &uses_.emplace_back(std::move(ground)));
    return true;
  }

  /// Runs the clauses of a predicate that is read as a function, to find the one that gives `fact`.
  bool explain(Term fact) {
    for (std::size_t number = 0; number < system_.clauses.size(); ++number) {
      if (system_.clauses[number].head.symbol() != fact.symbol()) continue;
      HornClause clause = system_.clauses[number];
      Dataflow flow;
      for (std::size_t i = 0; i < fact.arity(); ++i) flow.require(equal(clause.head[i], fact[i]));
      clause.head = bank_.truth(false);
      for (const Term part : interpreted(clause, context_.functions, system_).constraints)
        flow.require(part);
      Inference use{number, {}};
      const std::vector<Dataflow::Step> steps = flow.settle();
      const bool applies =
          flow.pending().empty() && std::ranges::all_of(steps, [&](const auto& step) {
            const Term value = valueOf(use.values(step.value));
            if (value && step.variable) use.values.bind(step.variable, value);
            return value && (step.variable || value.is(Op::True));
          });
      if (applies) return note(use) && giving_.contains(fact);
    }
    return false;
  }

  /// Lists the facts that `false` needs, each after its premises.
  bool order() {
    TermMap<std::size_t> lines;
    TermSet begun;
    for (Terms path{bank_.truth(false)}; !path.empty();) {
      const Term fact = path.back();
      if (begun.size() > kLongestDerivation || (!giving_.contains(fact) && !explain(fact)))
        return false;
      begun.insert(fact);
      const Inference& use = *giving_.at(fact);
      const Jump* jump = jumpOf(use);
      const std::size_t source =
          context_.clauses.origins[jump != nullptr ? jump->repeated : use.clause].first;
      DerivedFact line{fact,
                       context_.clauses.sources[source].formula,
                       {},
                       jump != nullptr ? use.values(jump->count) : Term()};
      for (const Term call : clauseOf(use).calls) {
        const Term premise = factOf(call, use.values);
        if (!lines.contains(premise)) {
          if (begun.contains(premise)) return false;
          path.push_back(premise);
          break;
        }
        line.premises.push_back(lines.at(premise));
      }
      if (path.back() != fact) continue;
      lines[fact] = facts_.size();
      facts_.push_back(std::move(line));
      ordered_.push_back(&use);
      path.pop_back();
    }
    return true;
  }

  /// The instances from which a clause of the system follows at `values`.
  std::vector<Instance> instancesOf(std::size_t clause, const Substitution& values) {
    const auto& [number, lost] = context_.clauses.origins[clause];
    const ClauseSource& source = context_.clauses.sources[number];
    if (!source.assumed) return {};
    const auto at = [&](const Terms& terms) { return values(lost(terms)); };
    const Terms variables = variablesOf(source.formula);
    if (!assumed_.contains(number)) assumed_.emplace(number, kernel_.assume(source.formula));
    std::vector<Instance> instances{{assumed_.at(number), {variables, at(variables)}}};
    for (const auto& [quantifier, own] : source.opened) {
      const Symbol* binder = quantifier.symbol();
      Substitution arguments(binder->captured,
                             at({quantifier.arguments().begin(), quantifier.arguments().end()}));
      arguments.complete({binder->bound, at(own)});
      instances.push_back({Kernel::mean(binder, instantiationOf(binder)), arguments});
    }
    return instances;
  }

  /// Cites the values of the calls and quantifiers in a use. Returns whether they let it apply.
  bool evaluate(const Inference& use) {
    const HornClause& clause = clauseOf(use);
    Terms constraints = clause.constraints;
    Terms arguments(clause.head.arguments().begin(), clause.head.arguments().end());
    for (const Term call : clause.calls) append(arguments, call.arguments());
    std::erase_if(constraints, std::not_fn(&Term::hasCalls));
    std::erase_if(arguments, std::not_fn(&Term::hasCalls));
    if (constraints.empty() && arguments.empty()) return true;
    const auto cited =
        evaluationOf(use.values(constraints), use.values(arguments), context_.knowledge);
    if (cited) append(instances_, *cited);
    return cited.has_value();
  }

  bool cite(const Inference& use) {
    const Jump* jump = jumpOf(use);
    if (jump == nullptr) {
      append(instances_, instancesOf(use.clause, use.values));
      return evaluate(use);
    }
    const auto theorem = proveJump(*jump, instancesOf(jump->repeated, jump->last), kernel_);
    if (theorem) instances_.push_back({*theorem, use.values});
    return theorem.has_value();
  }

  const RefutationContext& context_;
  const HornSystem& system_;
  TermBank& bank_;
  const Kernel& kernel_;
  Evaluator evaluator_;
  std::deque<Inference> uses_;
  TermMap<const Inference*> giving_;
  std::vector<const Inference*> ordered_;
  std::vector<DerivedFact> facts_;
  std::map<std::size_t, Theorem> assumed_;
  std::vector<Instance> instances_;
};

}  // namespace

std::optional<Refutation> refutationBy(const Derivation& uses, const RefutationContext& context) {
  const Journal::Stage stage(context.session.journal, "the kernel");
  return Deriver(context).run(uses);
}

}  // namespace cinch
