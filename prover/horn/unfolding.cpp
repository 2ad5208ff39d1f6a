#include "prover/horn/unfolding.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::size_t kMostNodes = 3000;
constexpr unsigned kLargestQueryBudget = 20000000;

}  // namespace

DerivationSearch::DerivationSearch(Session& session, const HornSystem& system)
    : session_(session), system_(system) {
  Node* root = nodeAt(positions_.front(), session.bank.truth(false));
  formulas_.push_back(root->used);
  deepen({root});
}

DerivationSearch::Node* DerivationSearch::nodeAt(Position& position, Term call) {
  Node*& node = position.nodes[call.symbol()];
  if (node != nullptr) return node;
  TermBank& bank = session_.bank;
  const Term fact =
      mapArguments(call, [&](Term part) { return bank.newVariable("x", part.sort()); });
  return node =
             &nodes_.emplace_back(Node{&position, fact, bank.newVariable("used", bank.boolSort())});
}

void DerivationSearch::unfold(Node& node) {
  TermBank& bank = session_.bank;
  node.unfolded = true;
  Terms ways;
  for (std::size_t number = 0; number < system_.clauses.size(); ++number) {
    const HornClause& clause = system_.clauses[number];
    if (clause.head.symbol() != node.fact.symbol()) continue;
    Choice& choice = node.choices.emplace_back(
        Choice{bank.newVariable("taken", bank.boolSort()), {number, {}}, {}});
    std::vector<std::pair<Term, Term>> meetings{{clause.head, node.fact}};
    Terms facts;
    for (std::size_t i = 0; i < clause.calls.size(); ++i) {
      std::vector<Position*>& below = node.position->below;
      if (below.size() == i) below.push_back(&positions_.emplace_back());
      const Node* premise = choice.premises.emplace_back(nodeAt(*below[i], clause.calls[i]));
      meetings.emplace_back(clause.calls[i], premise->fact);
      facts.push_back(premise->used);
    }
    Substitution& values = choice.inference.values;
    for (const auto& [call, fact] : meetings) {
      for (std::size_t i = 0; i < call.arity(); ++i) {
        if (call[i].is(Op::Variable) && !values.find(call[i])) values.bind(call[i], fact[i]);
      }
    }
    for (const Term variable : variablesOf(clause.formula())) {
      if (!values.find(variable)) values.bind(variable, bank.newVariable("x", variable.sort()));
      observed_.push_back(values(variable));
    }
    append(facts, values(clause.constraints));
    for (const auto& [call, fact] : meetings) {
      for (std::size_t i = 0; i < call.arity(); ++i) {
        if (values(call[i]) != fact[i]) facts.push_back(equal(values(call[i]), fact[i]));
      }
    }
    observed_.push_back(ways.emplace_back(choice.taken));
    formulas_.push_back(implies(choice.taken, conjunction(bank, facts)));
  }
  formulas_.push_back(implies(node.used, disjunction(bank, ways)));
}

/// Each query starts afresh, so each has to be a good deal larger than the last.
void DerivationSearch::deepen(std::vector<Node*> nodes) {
  const std::size_t enough = std::max(nodes.size(), nodes_.size() / 3);
  for (std::size_t i = 0; i < std::min(nodes.size(), enough); ++i) {
    if (nodes[i]->unfolded) continue;
    unfold(*nodes[i]);
    for (const Choice& choice : nodes[i]->choices) {
      for (Node* premise : choice.premises) addNew(nodes, premise);
    }
  }
}

std::optional<Derivation> DerivationSearch::run(std::int64_t until) {
  const Journal::Stage stage(session_.journal, "unfolding clauses");
  while (!exhausted_ && session_.spent() < until) {
    session_.deadline.check();
    std::vector<Node*> blocked;
    Terms blocks;
    for (Node& node : nodes_) {
      if (!node.unfolded) blocks.push_back(negation(blocked.emplace_back(&node)->used));
    }
    session_.chargeForReading(formulas_);
    const Answer answer = session_.solver.solve(
        formulas_, blocks, observed_, {.budget = budget_, .opaque = !isNonlinear(formulas_)});
    if (answer.status == Satisfiability::Satisfiable) {
      exhausted_ = true;
      TermMap<Term> model;
      for (std::size_t i = 0; i < observed_.size(); ++i) model[observed_[i]] = answer.values[i];
      return derivationIn(model);
    }
    std::vector<Node*> needed;
    for (const std::size_t position : answer.core) needed.push_back(blocked[position]);
    deepen(needed);
    if (answer.status == Satisfiability::Unknown) budget_ *= 3;
    exhausted_ = (answer.status == Satisfiability::Unsatisfiable && needed.empty()) ||
                 nodes_.size() > kMostNodes || budget_ > kLargestQueryBudget;
  }
  return std::nullopt;
}

std::optional<Derivation> DerivationSearch::derivationIn(const TermMap<Term>& model) const {
  Derivation derivation;
  for (std::vector<const Node*> open{&nodes_.front()}; !open.empty();) {
    const Node& node = *open.back();
    open.pop_back();
    const auto choice = std::ranges::find_if(node.choices, [&](const Choice& one) {
      return model.at(one.taken) == session_.bank.truth(true);
    });
    if (choice == node.choices.end()) return std::nullopt;
    Substitution& values = derivation.emplace_back(Inference{choice->inference.clause, {}}).values;
    for (const auto& [variable, own] : choice->inference.values) {
      if (!model.at(own)) return std::nullopt;
      values.bind(variable, model.at(own));
    }
    append(open, choice->premises);
  }
  std::ranges::reverse(derivation);
  return derivation;
}

}  // namespace cinch
