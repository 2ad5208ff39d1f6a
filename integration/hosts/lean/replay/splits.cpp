// Makes the splits of an outline in Lean: on a condition, on a value, or on a derivation.
#include <fmt/format.h>

#include "integration/hosts/lean/replay/replay.h"
#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch::lean {
namespace {

/// Whether `cases` can unify it with another such term.
bool isPattern(Term term) {
  return !anySubterm(term, [](Term part) {
    return !part.isAny(Op::Variable, Op::Constructor, Op::True, Op::False);
  });
}

/// As Lean's `cases` does, which replaces the newer of two variables: first of all one of `fields`.
bool unify(Term a, Term b, const Terms& fields, Situation& situation) {
  a = situation.at(a);
  b = situation.at(b);
  if (a == b) return true;
  const auto age = [&](Term term) {
    return std::tuple(term.is(Op::Variable), holds(fields, term), term.id());
  };
  if (age(a) < age(b)) std::swap(a, b);
  if (a.is(Op::Variable)) {
    if (occursIn(a, b)) return false;
    situation.replaced.bind(a, b);
    return true;
  }
  return a.symbol() == b.symbol() &&
         std::ranges::equal(a.arguments(), b.arguments(),
                            [&](Term x, Term y) { return unify(x, y, fields, situation); });
}

/// Names the binders of an alternative. `variables` stand for those that are data.
Branch named(const Alternative& alternative, std::span<const Term> variables,
             Situation& situation) {
  const bool all = std::ranges::any_of(alternative.binders,
                                       [](const Binder& binder) { return !binder.isExplicit; });
  Branch branch{(all ? "@" : "") + alternative.tag};
  for (const Binder& binder : alternative.binders) {
    std::string& name = branch.names.emplace_back("_");
    if (binder.isProof) name = situation.write.newName("h");
    if (binder.type == nullptr) continue;
    const Term variable = variables.front();
    variables = variables.subspan(1);
    if (situation.at(variable) != variable) continue;
    name = binder.term ? situation.write.newName(variable.symbol()->name)
                       : situation.write.newName(usualNamesFor(*binder.type));
    situation.write.bind(variable, name, binder.type);
  }
  return branch;
}

void addHypothesis(Hypothesis hypothesis, Branch& branch, Situation& situation) {
  hypothesis.name = branch.names.emplace_back(situation.write.newName("ih"));
  situation.hypotheses.push_back(std::move(hypothesis));
}

}  // namespace

Replay::Proof Replay::follow(const Situation& situation, const Cases& cases) {
  if (!cases.subject) return closeLeaf(situation, cases);
  if (const auto proof = byNamingAWitness(situation, cases, {cases.subject})) return *proof;
  try {
    if (isDerivation(cases.subject)) return splitDerivation(situation, cases, nullptr);
    const Term subject = situation.write.withoutTruisms(situation.at(cases.subject));
    if (subject.isAny(Op::True, Op::False))
      return follow(situation, cases.branches[subject.is(Op::True) ? 0 : 1]);
    if (subject.is(Op::Constructor)) {
      Situation known = situation;
      known.replaced.complete(
          {patternFor(subject.symbol(), cases.subject).arguments(), subject.arguments()});
      return follow(known, cases.branches[subject.symbol()->index]);
    }
    const bool mayClose = !situation.isStrong() || cases.allHypotheses().empty();
    if (Proof proof = close(situation, mayClose ? 2 : 0, Channel::kFewHeartbeats)) return proof;
    return subject.sort()->isBool() ? splitCondition(situation, cases)
                                    : splitValue(situation, cases, cases.subject, nullptr);
  } catch (const Untranslatable&) {
    return closeLeaf(situation, {.hypotheses = cases.allHypotheses(), .uses = cases.allUses()});
  }
}

Replay::Proof Replay::descend(const Situation& situation, const std::string& tactic,
                              std::vector<Child> children) {
  std::vector<Branch> branches;
  for (const Child& child : children) branches.push_back(child.branch);
  const bool tagged = branches.empty() || !branches[0].tag.empty();
  const auto goals = channel_.run(situation.goal, tagged ? withHoles(tactic, branches) : tactic);
  if (!goals || goals->size() != children.size()) return std::nullopt;
  for (std::size_t i = 0; i < children.size(); ++i) {
    children[i].situation.goal = (*goals)[i];
    if (manyRules_)
      chooseClosers(children[i].situation, Symbols(functions_), children[i].cases.allUses());
    const Proof proof = follow(children[i].situation, children[i].cases);
    if (!proof) return std::nullopt;
    branches[i].proof = *proof;
  }
  return branching(tactic, branches);
}

Replay::Proof Replay::splitCondition(const Situation& situation, const Cases& cases) {
  Situation child = situation.child();
  const std::string name = child.write.newName("h");
  const std::string tactic =
      fmt::format("by_cases {} : {}", name, situation.write(situation.at(cases.subject)));
  Situation otherwise = child;
  child.facts.emplace_back(cases.subject, name);
  return descend(situation, tactic,
                 {{{}, child, cases.branches[0]}, {{}, otherwise, cases.branches[1]}});
}

/// With `general` it is an induction, which generalises those variables.
Replay::Proof Replay::splitValue(const Situation& situation, const Cases& cases, Term subject,
                                 const Terms* general) {
  const Term present = situation.at(subject);
  Situation base = situation.child();
  Hypothesis hypothesis;
  std::string tactic = general != nullptr ? "induction " : "cases ";
  if (!present.is(Op::Variable)) tactic += base.write.newName("h") + " : ";
  tactic += situation.write(present);
  if (general != nullptr) tactic += generalizing(situation, *general, {present}, hypothesis);
  std::vector<Child> children;
  for (const Symbol* constructor : subject.sort()->constructors) {
    Child& child = children.emplace_back(Branch(), base, cases.where(subject, constructor->index));
    const Term pattern = patternFor(constructor, subject);
    if (present.is(Op::Variable)) {
      child.situation.replaced.bind(present, pattern);
      child.situation.write.release(present);
    }
    child.branch = named(situation.write.typeOf(present)->constructors[constructor->index],
                         pattern.arguments(), child.situation);
    for (const Term field : pattern.arguments()) {
      hypothesis.fixed = {{subject, field}};
      if (general != nullptr && field.sort() == subject.sort())
        addHypothesis(hypothesis, child.branch, child.situation);
    }
  }
  return descend(situation, tactic, std::move(children));
}

Replay::Proof Replay::splitDerivation(Situation situation, const Cases& cases,
                                      const Terms* general) {
  const Term atom = situation.at(derivedBy(cases.subject));
  const auto fact = std::ranges::find(situation.facts, atom,
                                      [&](const auto& known) { return situation.at(known.first); });
  if (fact == situation.facts.end()) {
    const std::string name = situation.write.newName("h");
    const std::string claim = fmt::format("{} : {}", name, situation.write(atom));
    const auto goals = channel_.run(situation.goal, "by_cases " + claim);
    if (!goals) return std::nullopt;
    Situation given = situation;
    given.goal = goals->front();
    given.facts.emplace_back(atom, name);
    situation.goal = goals->back();
    const Proof first = splitDerivation(given, cases, general);
    const Proof second = first ? follow(situation, cases.branches.back()) : std::nullopt;
    return second ? Proof(branching("by_cases " + claim, {{.proof = *first}, {.proof = *second}}))
                  : std::nullopt;
  }
  const std::string name = fact->second;
  situation.facts.erase(fact);
  const std::vector<InductiveRule>& rules = atom.symbol()->rules;
  const Constant& predicate = *theory_.vocabulary.constantOf(atom.symbol());
  // Lean takes only variables as the indices of an induction, and only patterns for its cases.
  Terms indices(atom.arguments().begin(), atom.arguments().end());
  for (std::size_t k = predicate.fixedArguments; k < indices.size(); ++k) {
    const auto fits = [&](const InductiveRule& rule) { return isPattern(rule.conclusion[k]); };
    if (indices[k].is(Op::Variable) ||
        (general == nullptr && isPattern(indices[k]) && std::ranges::all_of(rules, fits)))
      continue;
    const std::string value = situation.write(indices[k], predicate.parameters[k]);
    indices[k] = atom.bank().newVariable("z", indices[k].sort());
    situation.write.bind(indices[k], situation.write.newName("z"), predicate.parameters[k]);
    const std::string tactic = fmt::format(
        "generalize {} : ({} : {}) = {} at {}", situation.write.newName("e"), value,
        predicate.parameters[k]->text, situation.write(indices[k], predicate.parameters[k]), name);
    if (!situation.advance(channel_, tactic)) return std::nullopt;
  }
  Hypothesis hypothesis;
  const std::string tactic =
      general != nullptr
          ? "induction " + name + generalizing(situation, *general, indices, hypothesis)
          : "cases " + name;
  std::vector<Child> children;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const InductiveRule step = lastStepOf(cases.subject, i);
    Child child{{}, situation.child(), cases.branches[i]};
    bool possible = true;
    for (std::size_t k = 0; k < indices.size(); ++k) {
      if (general != nullptr && k >= predicate.fixedArguments) {
        child.situation.replaced.complete({{indices[k], step.conclusion[k]}});
      } else {
        possible =
            possible && unify(indices[k], step.conclusion[k], step.variables, child.situation);
      }
    }
    if (!possible) continue;
    const Alternative& alternative = predicate.rules[i];
    child.branch = named(alternative, std::span(step.variables).subspan(predicate.fixedArguments),
                         child.situation);
    child.situation.inverted.emplace_back(step.conclusion, alternative.reference);
    const Substitution fields(rules[i].variables, step.variables);
    for (std::size_t k = 0; k < alternative.binders.size(); ++k) {
      const Binder& binder = alternative.binders[k];
      if (binder.isProof)
        child.situation.facts.emplace_back(fields(binder.term), child.branch.names[k]);
      if (general == nullptr || !binder.isRecursive) continue;
      hypothesis.fixed = {};
      for (std::size_t j = 0; j < atom.arity() && binder.term.symbol() == atom.symbol(); ++j) {
        if (atom[j].is(Op::Variable))
          hypothesis.fixed.complete({{atom[j], fields(binder.term[j])}});
      }
      addHypothesis(hypothesis, child.branch, child.situation);
    }
    children.push_back(std::move(child));
  }
  return situation.then(descend(situation, tactic, std::move(children)));
}

}  // namespace cinch::lean
