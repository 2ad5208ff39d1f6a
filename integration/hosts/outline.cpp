#include "integration/hosts/outline.h"

#include "prover/smt/solver.h"

namespace cinch {
namespace {

void addUses(const Instance& instance, std::vector<Instance>& uses) {
  const auto* concluded = std::get_if<Concluded>(&instance.theorem.step().rule);
  const Term formula = instance.values(instance.theorem.formula());
  if (concluded == nullptr || (concluded->instances.empty() && isNonlinear(Terms{formula}))) {
    const auto same = [&](const Instance& use) {
      return use.values(use.theorem.formula()) == formula;
    };
    if (std::ranges::none_of(uses, same)) uses.push_back(instance);
    return;
  }
  for (const auto& [theorem, values] : concluded->instances) {
    const Terms variables = variablesOf(theorem.formula());
    addUses({theorem, {variables, instance.values(values(variables))}}, uses);
  }
}

Outline::Cases casesFrom(const CaseTree& tree, std::span<const Theorem>& leaves) {
  Outline::Cases cases{.subject = tree.subject, .hypotheses = tree.calls};
  for (const CaseTree& branch : tree.branches) cases.branches.push_back(casesFrom(branch, leaves));
  if (!tree.subject) {
    const auto* leaf = std::get_if<Concluded>(&leaves.front().step().rule);
    if (leaf == nullptr || !leaf->instances.empty()) addUses({leaves.front(), {}}, cases.uses);
    leaves = leaves.subspan(1);
  }
  return cases;
}

void addLemma(const Theorem& theorem, std::vector<Outline::Lemma>& lemmas) {
  if (std::ranges::find(lemmas, theorem.formula(), &Outline::Lemma::formula) != lemmas.end())
    return;
  const auto* induced = std::get_if<Induced>(&theorem.step().rule);
  std::span<const Theorem> leaves =
      induced != nullptr ? std::span(induced->leaves) : std::span(&theorem, 1);
  Outline::Lemma lemma{theorem.formula(), induced != nullptr ? induced->order : Order(),
                       casesFrom(induced != nullptr ? induced->cases : CaseTree(), leaves)};
  for (const Instance& use : lemma.cases.allUses()) {
    if (std::holds_alternative<Induced>(use.theorem.step().rule)) addLemma(use.theorem, lemmas);
  }
  lemmas.push_back(std::move(lemma));
}

}  // namespace

Outline::Outline(const Theorem& theorem) {
  addLemma(theorem, lemmas);
}

std::vector<Substitution> Outline::Cases::allHypotheses() const {
  std::vector<Substitution> all = hypotheses;
  for (const Cases& branch : branches) append(all, branch.allHypotheses());
  return all;
}

std::vector<Instance> Outline::Cases::allUses() const {
  std::vector<Instance> all = uses;
  for (const Cases& branch : branches) append(all, branch.allUses());
  return all;
}

Outline::Cases Outline::Cases::where(Term split, std::size_t index) const {
  if (subject == split) return branches[index].where(split, index);
  Cases rest{subject, {}, hypotheses, uses};
  for (const Cases& branch : branches) rest.branches.push_back(branch.where(split, index));
  return rest;
}

}  // namespace cinch
