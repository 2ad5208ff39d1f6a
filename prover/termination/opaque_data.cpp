#include "prover/termination/opaque_data.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::size_t kMostInstancesOfAMeasure = 16;

bool isOpaqueVariable(Term term) {
  return term.is(Op::Variable) && term.sort()->kind == SortKind::Declared;
}

bool isOnVariables(Term call) {
  return call.is(Op::Function) && std::ranges::equal(variablesOf(call), call.arguments());
}

/// Where `guards` hold, `subject` is `rebuilt` from its parts.
struct Decomposition {
  Instance source;
  Terms guards;
  Term subject;
  Term rebuilt;
};

/// Reads `theorem` as a decomposition, over fresh variables.
std::optional<Decomposition> decompositionIn(const Theorem& theorem) {
  Substitution fresh;
  for (const Term variable : variablesOf(theorem.formula()))
    fresh.bind(variable, variable.bank().newVariable(variable.symbol()->name, variable.sort()));
  const Clause clause = clauseOf(fresh(theorem.formula()));
  for (std::size_t side = 0; clause.conclusion.is(Op::Equal) && side < 2; ++side) {
    const Term subject = clause.conclusion[side];
    const Term rebuilt = clause.conclusion[1 - side];
    const auto isPart = [&](Term part) {
      return part.is(Op::Function) && part.sort() == subject.sort() &&
             holds(part.arguments(), subject);
    };
    if (isOpaqueVariable(subject) && rebuilt.is(Op::Function) &&
        std::ranges::any_of(rebuilt.arguments(), isPart))
      return Decomposition{{theorem, fresh}, clause.premises, subject, rebuilt};
  }
  return std::nullopt;
}

std::optional<Theorem> restate(const Theorem& clause, const Decomposition& axiom,
                               Session& session) {
  const Term conclusion = clauseOf(clause.formula()).conclusion;
  const Term call = conclusion.is(Op::Equal) ? conclusion[0] : atomOf(conclusion);
  if (!call.is(Op::Function) || holds(functionsOf(axiom.rebuilt), call.symbol()))
    return std::nullopt;
  const auto pattern = std::ranges::find(call.arguments(), axiom.rebuilt.symbol(), &Term::symbol);
  if (pattern == call.arguments().end() || !isOnVariables(*pattern)) return std::nullopt;
  const Substitution parts(pattern->arguments(), axiom.rebuilt.arguments());
  const Clause instance = clauseOf(replace(parts(clause.formula()), axiom.rebuilt, axiom.subject));
  Terms premises = axiom.guards;
  append(premises, instance.premises);
  return session.kernel.conclude(implies(premises, instance.conclusion),
                                 {{clause, parts}, axiom.source},
                                 session.parameters.restatementBudget);
}

}  // namespace

Terms measuresIn(const std::vector<Theorem>& clauses) {
  Terms measures;
  for (const Theorem& clause : clauses) {
    const Term bound = clauseOf(clause.formula()).conclusion;
    if (!atomOf(bound).is(Op::AtMost)) continue;
    const std::size_t above = bound.is(Op::Not) ? 0 : 1;
    const Term call = atomOf(bound)[above];
    if (atomOf(bound)[1 - above].is(Op::Numeral) && isOnVariables(call) &&
        std::ranges::any_of(call.arguments(), isOpaqueVariable))
      measures.push_back(call);
  }
  return measures;
}

Terms instancesOfMeasures(const Definition& definition, const RecursiveCalls& calls,
                          const Terms& measures) {
  Terms found;
  for (const Term measure : measures) {
    Terms instances{measure};
    for (const Term variable : measure.arguments()) {
      for (const Term partial : std::exchange(instances, {})) {
        for (const Term parameter : definition.parameters) {
          if (parameter.sort() == variable.sort() && instances.size() < kMostInstancesOfAMeasure)
            instances.push_back(Substitution{{variable, parameter}}(partial));
        }
      }
    }
    std::ranges::copy_if(instances, std::back_inserter(found), [&](Term instance) {
      return std::ranges::none_of(calls, [&](const RecursiveCall& call) {
        return call.caller == &definition && call.callee == &definition &&
               definition.at(call.call)(instance) == instance;
      });
    });
  }
  return found;
}

std::vector<Theorem> restatedWithSelectors(const std::vector<Theorem>& clauses, Session& session) {
  std::vector<Theorem> restated;
  for (const Theorem& source : clauses) {
    const std::optional<Decomposition> axiom = decompositionIn(source);
    if (!axiom) continue;
    for (const Theorem& clause : clauses) {
      if (const auto theorem = restate(clause, *axiom, session)) {
        session.library.remember(*theorem);
        restated.push_back(*theorem);
      }
    }
  }
  return restated;
}

}  // namespace cinch
