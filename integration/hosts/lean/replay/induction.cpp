// Chooses the plainest of Lean's inductions that has the hypotheses which a lemma uses.
#include <fmt/format.h>

#include "integration/hosts/lean/replay/replay.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"
#include "rewrite/predicates.h"

namespace cinch::lean {
namespace {

constexpr std::size_t kFewRules = 4;

/// Whether each hypothesis puts a direct part of `variable`, or its predecessor, in its place.
bool descendsByOne(const Outline::Cases& cases, Term variable, Terms& guards) {
  for (std::size_t i = 0; i < cases.branches.size(); ++i) {
    guards.push_back(outcomeOf(cases.subject, i));
    const bool descends = descendsByOne(cases.branches[i], variable, guards);
    guards.pop_back();
    if (!descends) return false;
  }
  return std::ranges::all_of(cases.hypotheses, [&](const Substitution& change) {
    const Term value = change(variable);
    if (variable.sort()->isInt())
      return Polynomial::difference(value.is(Op::Ite) ? value[1] : value, variable + -1)
          .equalsZero()
          .is(Op::True);
    const Term whole = underPatterns(variable, guards);
    return whole.is(Op::Constructor) && holds(whole.arguments(), underPatterns(value, guards));
  });
}

Terms changedBy(const Outline::Lemma& lemma) {
  const std::vector<Substitution> changes = lemma.cases.allHypotheses();
  Terms variables = variablesOf(lemma.formula);
  std::erase_if(variables, [&](Term variable) {
    return std::ranges::all_of(
        changes, [&](const Substitution& change) { return change(variable) == variable; });
  });
  return variables;
}

}  // namespace

bool suitsStructure(const Situation& situation, const Outline::Lemma& lemma, Term variable) {
  if (!situation.write.isNamed(variable)) return false;
  const Sort sort = variable.sort();
  Terms guards;
  return (situation.write.typeOf(variable)->isNat() ||
          (sort->recursive && sort->family.size() == 1)) &&
         descendsByOne(lemma.cases, variable, guards);
}

std::string generalizing(const Situation& situation, const Terms& variables, const Terms& fixed,
                         Hypothesis& hypothesis) {
  std::string text;
  for (const Term variable : variables) {
    if (holds(fixed, variable) || !situation.write.isNamed(variable)) continue;
    text += " " +
            hypothesis.general
                .emplace_back(variable, situation.write(variable, situation.write.typeOf(variable)))
                .second;
  }
  return text.empty() ? "" : " generalizing" + text;
}

Replay::Proof Replay::prove(const Situation& situation, const Lemma& lemma) {
  const std::vector<Instance> uses = lemma.cases.allUses();
  Symbols functions;
  for (const Instance& use : uses) {
    if (const auto* admitted = std::get_if<Admitted>(&use.theorem.step().rule))
      addNew(functions, admitted->function);
  }
  for (const Term size : subtermsWith(lemma.formula, Op::Size)) addNew(functions, size.symbol());
  const Symbols own = functionsOf(lemma.formula);
  const bool known = std::ranges::all_of(own, [&](const Symbol* function) {
    const Constant* constant = theory_.vocabulary.constantOf(function);
    return constant != nullptr && constant->library;
  });
  TermSet rules;
  for (const Instance& use : uses) {
    if (isInductive(clauseOf(use.theorem.formula()).conclusion))
      rules.insert(use.theorem.formula());
  }
  manyRules_ = rules.size() > kFewRules;
  chooseClosers(situation, functions, uses);
  const Terms changed = changedBy(lemma);
  if (lemma.cases.allHypotheses().empty()) return follow(situation, lemma.cases);
  // The library may well have a lemma that is all about its own functions.
  if (Proof proof = known ? close(situation, 2, Channel::kFewHeartbeats) : std::nullopt)
    return proof;
  if (lemma.order.derivation) return splitDerivation(situation, lemma.cases, &changed);
  for (const Term variable : lemma.order.variables()) {
    if (suitsStructure(situation, lemma, variable))
      return byStructure(situation, lemma, variable, changed);
  }
  const Proof proof = byFunction(situation, lemma.formula, lemma.order.variables(), changed);
  return proof ? proof : byMeasure(situation, lemma);
}

Replay::Proof Replay::byStructure(const Situation& situation, const Lemma& lemma, Term variable,
                                  const Terms& changed) {
  const Type* type = situation.write.typeOf(variable);
  if (!type->isNat()) return splitValue(situation, lemma.cases, variable, &changed);
  Hypothesis hypothesis;
  const std::string name = situation.write(variable);
  const std::string tactic =
      "induction " + name + generalizing(situation, changed, {variable}, hypothesis);
  Child zero{{"zero"}, situation.child(), lemma.cases};
  zero.situation.replaced.bind(variable, variable.bank().numeral(0));
  Child next{{"succ"}, situation.child(), lemma.cases};
  const Term smaller = variable.bank().newVariable(name, variable.sort());
  next.situation.write.bind(smaller, name, type);
  next.situation.replaced.bind(variable, smaller + 1);
  hypothesis.name = next.situation.write.newName("ih");
  next.situation.hypotheses.push_back(hypothesis);
  next.branch.names = {name, hypothesis.name};
  return descend(situation, tactic, {zero, next});
}

/// Its cases have no names that could be known here, so each must close at once.
Replay::Proof Replay::byFunction(const Situation& situation, Term formula, const Terms& measured,
                                 const Terms& changed) {
  for (const Term call : subtermsWith(formula, Op::Function)) {
    const Constant* constant = theory_.vocabulary.constantOf(call.symbol());
    const Definition* definition = theory_.definitions.find(call.symbol());
    const auto isVariable = [](Term part) { return part.is(Op::Variable); };
    if (constant == nullptr || definition == nullptr ||
        constant->hints != std::vector{constant->reference} ||
        !holds(functionsOf(definition->body), call.symbol()) ||
        std::ranges::none_of(call.arguments(), isVariable) ||
        !std::ranges::all_of(measured,
                             [&](Term variable) { return holds(call.arguments(), variable); })) {
      continue;
    }
    try {
      Hypothesis unused;
      std::string tactic = "fun_induction " + constant->reference;
      if (subtermsWhere(formula, [&](Term other) {
            return other.symbol() == call.symbol();
          }).size() > 1) {
        tactic = "fun_induction " + situation.write(call, constant->result);
      }
      tactic += generalizing(situation, changed, variablesOf(call), unused);
      const auto goals = channel_.run(situation.goal, tactic);
      std::vector<Branch> branches;
      for (const GoalId goal : goals.value_or(std::vector<GoalId>())) {
        Situation child = situation.child();
        child.goal = goal;
        const Proof proof =
            close(child, measured.empty() ? closers_.size() : 2, Channel::kFewHeartbeats);
        if (!proof) break;
        branches.push_back({.proof = *proof});
      }
      if (goals && branches.size() == goals->size()) return branching(tactic, branches);
    } catch (const Untranslatable&) {
      continue;
    }
  }
  return std::nullopt;
}

/// One strong induction for each part of the measure, each inside the last.
Replay::Proof Replay::byMeasure(Situation situation, const Lemma& lemma) {
  if (lemma.order.measure.empty()) return std::nullopt;
  Terms general = changedBy(lemma);
  for (const Term variable : lemma.order.variables()) addNew(general, variable);
  for (const Term part : lemma.order.measure) {
    if (part.isGround()) continue;
    // The prover's measure may fall to -1.
    Hypothesis hypothesis{.name = situation.write.newName("ih"),
                          .measure = part.is(Op::Size) ? part : Polynomial(part + 1).term()};
    const std::string bound = situation.write.newName("n");
    try {
      const std::string tactic = fmt::format(
          "induction {} : {} using Nat.strongRecOn{} with | _ {} {}", situation.write.newName("hn"),
          situation.write.argument(hypothesis.measure, &theory_.vocabulary.nat()),
          generalizing(situation, general, {}, hypothesis), bound, hypothesis.name);
      if (!situation.advance(channel_, tactic + " => ?_")) return std::nullopt;
    } catch (const Untranslatable&) {
      return std::nullopt;
    }
    situation.hypotheses.push_back(std::move(hypothesis));
  }
  return situation.then(follow(situation.child(), lemma.cases));
}

}  // namespace cinch::lean
