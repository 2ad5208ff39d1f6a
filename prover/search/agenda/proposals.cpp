// The agenda's dealings with its lemma sources: which stuck branches they are shown, and what each
// lemma that they propose is to cost.
#include <algorithm>

#include "coverset/joint.h"
#include "prover/search/agenda/conjecture.h"
#include "prover/search/agenda/divergence.h"

namespace cinch {
namespace {

/// How much of `formula` is paid for. A joint lemma has very many claims only where they are all
/// analogies of one, and then more of them make it no less likely.
double shareOf(Term formula, const Parameters& parameters) {
  return std::min(1.0, static_cast<double>(parameters.maxJointClaims) /
                           static_cast<double>(claimsOf(formula).size()));
}

double complexityOf(Term formula, const Parameters& parameters) {
  double cost = parameters.sizeCost * formula.size() +
                parameters.premiseCost * static_cast<double>(clauseOf(formula).premises.size());
  cost += parameters.callCost * static_cast<double>(subtermsWhere(formula, isCall).size());
  return cost * shareOf(formula, parameters);
}

std::string describe(const Scheme& scheme) {
  std::string text;
  for (const Term part : scheme.order.measure)
    text += (text.empty() ? "" : " and ") + briefly(part.is(Op::Size) ? part[0] : part);
  if (scheme.order.path) text = briefly(scheme.order.path);
  if (scheme.order.derivation) text = briefly(scheme.order.derivation);
  return text.empty() ? "by cases" : "by induction on " + text;
}

}  // namespace

void Agenda::addHint(Term lemma) {
  // A hint gets its usual and its wide attempts before the goal gets any.
  const double discount =
      parameters_.wideCost + parameters_.levelCost + complexityOf(lemma, parameters_);
  add({.formula = lemma, .discount = discount}, "hint", 0, nullptr, nullptr);
}

void Agenda::askSources(Strategy& strategy) {
  // The stuck branches form a path from the root. Ask about three: the first, the last above any
  // speculative split, and the last of all.
  const auto& chain = strategy.attempt->stuckBranches();
  for (std::size_t i = 0; i < chain.size(); ++i) {
    StuckGoal& goal = chain[i]->stuck.value();
    goal.fromRoot = strategy.conjecture == goal_;
    goal.lineage.clear();
    for (const Conjecture* above = strategy.conjecture; above != nullptr; above = above->parent) {
      goal.lineage.push_back(above->formula);
    }
    const bool last = i + 1 == chain.size();
    if (i != 0 && !last && (goal.speculative || !chain[i + 1]->stuck.value().speculative)) continue;
    const Clause& clause = goal.forms.back().clause;
    if (std::exchange(chain[i]->reported, clause.formula()) == clause.formula()) continue;
    note(*strategy.conjecture, [&] {
      return "stuck, " + describe(strategy.scheme) + ", at " + briefly(clause.formula());
    });
    const double cost = parameters_.inheritedShare * strategy.conjecture->cost +
                        strategy.extraCost +
                        (goal.speculative ? parameters_.speculativeGoalCost : 0);
    for (const LemmaSource& source : sources_) {
      const auto ask = [source = &source, branch = std::weak_ptr(chain[i]), root = goal_->formula] {
        return source->propose(branch.lock()->stuck.value(), root);
      };
      push({cost + source.delay, 0, Task::Kind::Propose, strategy.conjecture, &strategy, chain[i],
            ask, clause.formula(), source.name});
    }
  }
}

void Agenda::propose(const Task& task) {
  const auto branch = task.branch.lock();
  if (!branch || !branch->stuck || !holds(task.strategy->attempt->stuckBranches(), branch)) return;
  if (branch->stuck->forms.back().clause.formula() != task.stuck) return;
  Statistics::Source& account = session_.journal.source(task.source);
  const Journal::Stage stage(session_.journal, "proposing lemmas", &account.proposing);
  ++account.asked;
  for (Proposal& proposal : task.propose()) {
    CINCH_ASSERT(proposal.cost >= 0 && proposal.discount >= 0);
    CINCH_ASSERT(proposal.later ? !proposal.formula && proposal.discount == 0
                                : bool(proposal.formula));
    if (proposal.later) {
      push({task.priority + proposal.cost, 0, task.kind, task.conjecture, task.strategy,
            task.branch, std::move(proposal.later), task.stuck, task.source});
    } else {
      ++account.proposed;
      add(proposal, task.source, task.priority, task.strategy, branch);
    }
  }
}

/// Finds or makes the conjecture, and adds its penalty to `cost`. Null if it simplifies to true.
Agenda::Conjecture* Agenda::conjectureFor(Term formula, const Proposal& proposal,
                                          Strategy* strategy, double& cost) {
  if (const auto known = byFormula_.find(formula); known != byFormula_.end()) {
    cost += known->second->penalty;
    return known->second;
  }
  const Term canonical = canonicalForm(formula, session_.library, session_.solver);
  session_.steps += parameters_.proposalSteps;
  // An equation between Peano numbers can be plain arithmetic, and still be needed as a rule.
  const bool peano = formula.is(Op::Equal) && formula[0].sort()->isPeano();
  if (canonical.is(Op::True) && !proposal.closes && !peano) return nullptr;
  auto& conjecture =
      *conjectures_.emplace_back(std::make_unique<Conjecture>(Conjecture{formula, canonical}));
  conjecture.cost = std::numeric_limits<double>::infinity();
  if (proposal.inductOn)
    conjecture.inductOn = standardRenaming(proposal.formula)(proposal.inductOn);
  conjecture.parent = strategy == nullptr ? nullptr : strategy->conjecture;
  if (!canonical.is(Op::True) && !byCanonicalForm_.try_emplace(canonical, &conjecture).second) {
    conjecture.penalty = parameters_.repetitionCost;
  }
  int renumberings = 0;
  int growths = 0;
  for (const Conjecture* above = conjecture.parent; above != nullptr; above = above->parent) {
    if (above->canonical && isInstanceOf(above->canonical, canonical))
      conjecture.penalty = parameters_.repetitionCost;
    if (differsOnlyInNumbers(above->formula, formula)) {
      ++renumberings;
    } else if (above->formula.size() < formula.size() && growsInto(above->formula, formula)) {
      ++growths;
    }
  }
  // One step of growth is common in a proof that ends.
  conjecture.penalty +=
      parameters_.repetitionCost * renumberings + parameters_.growthCost * std::max(growths - 1, 0);
  cost += conjecture.penalty;
  return byFormula_[formula] = &conjecture;
}

void Agenda::add(const Proposal& proposal, const char* source, double cost, Strategy* strategy,
                 const std::shared_ptr<Branch>& branch) {
  if (proposal.formula.size() * shareOf(proposal.formula, parameters_) >
      static_cast<double>(parameters_.maxLemmaSize))
    return;
  if (!parameters_.sizes && !subtermsWith(proposal.formula, Op::Size).empty()) return;
  const Substitution renaming = standardRenaming(proposal.formula);
  const Term formula = renaming(proposal.formula);
  Conjecture::Request request{strategy, branch, std::nullopt, branch ? branch->seen : std::nullopt,
                              proposal.conditional};
  if (proposal.closes) {
    request.closes.emplace();
    for (const auto& [variable, standard] : renaming) {
      request.closes->bind(standard, (*proposal.closes)(variable));
    }
  }
  if (session_.library.knows(formula)) {
    request.fulfil(formula);
    if (request.closes) wake(*strategy, strategy->cost());
    return;
  }
  const double plainCost =
      cost + parameters_.levelCost + proposal.netCost() + complexityOf(formula, parameters_);
  cost = plainCost;
  Conjecture* conjecture = conjectureFor(formula, proposal, strategy, cost);
  if (conjecture == nullptr || (strategy != nullptr && conjecture == strategy->conjecture)) return;
  if (parameters_.cycles && proposal.closes && !strategy->scheme.order.empty()) {
    const Terms claims = cycleThrough(*strategy->conjecture, *conjecture, 0);
    if (claims.size() > 1 && claims.size() <= parameters_.maxJointClaims) {
      const Term joint = joined(claims);
      add({.formula = joint, .discount = parameters_.levelCost + complexityOf(joint, parameters_)},
          "cycles", plainCost, strategy, branch);
    }
  }
  if (conjecture == goal_) return;
  if (conjecture->source == nullptr) conjecture->source = source;
  if (strategy == nullptr) {
    conjecture->hinted = true;
    return want(*conjecture, cost);
  }
  conjecture->requests.push_back(std::move(request));
  const auto first = byCanonicalForm_.find(conjecture->canonical);
  Conjecture* original = first == byCanonicalForm_.end() ? conjecture : first->second;
  if (original != conjecture && original != strategy->conjecture && !original->theorem) {
    original->requests.push_back({strategy, branch});
    want(*original, plainCost + original->penalty);
  }
  want(*conjecture, original->theorem ? plainCost : cost);
}

/// If `lemma` is `asker`, or would be proved by induction once `asker` is: the claims on the way
/// from the one to the other. Each needs the next at a smaller value, so they are proved together.
Terms Agenda::cycleThrough(const Conjecture& asker, const Conjecture& lemma, std::size_t depth) {
  Terms claims;
  for (const Claim& claim : claimsOf(asker.formula)) claims.push_back(claim.formula);
  const auto states = [&](Term claim) {
    return canonicalForm(claim, session_.library, session_.solver) == lemma.canonical;
  };
  if (claims.size() == 1 ? asker.canonical == lemma.canonical : std::ranges::any_of(claims, states))
    return depth == 0 ? Terms() : claims;
  if (depth == parameters_.maxCycleLength) return {};
  std::vector<const Conjecture*> seen;
  for (const Conjecture::Request& request : asker.requests) {
    const Strategy& waiting = *request.strategy;
    if (!request.closes || waiting.dropped || waiting.scheme.order.empty() ||
        !addNew<const Conjecture*>(seen, waiting.conjecture)) {
      continue;
    }
    if (Terms rest = cycleThrough(*waiting.conjecture, lemma, depth + 1); !rest.empty()) {
      append(rest, claims);
      return rest;
    }
  }
  return {};
}

/// Lowers the cost of a conjecture to `cost`, and queues what can be done for it.
void Agenda::want(Conjecture& conjecture, double cost) {
  const bool cheaper = cost < conjecture.cost;
  conjecture.cost = std::min(conjecture.cost, cost);
  if (conjecture.status == Conjecture::Status::New) {
    push({.priority = conjecture.cost, .kind = Task::Kind::Start, .conjecture = &conjecture});
  }
  for (Strategy* strategy : conjecture.strategies) {
    strategy->queued = strategy->queued && !cheaper && !strategy->postponed;
    wake(*strategy, strategy->cost());
  }
}

}  // namespace cinch
