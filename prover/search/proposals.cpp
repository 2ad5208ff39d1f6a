// The agenda's dealings with its lemma sources: which stuck branches they are shown, and what each
// lemma that they propose is to cost.
#include <algorithm>

#include "prover/search/conjecture.h"
#include "prover/search/divergence.h"

namespace cinch {
namespace {

// A lemma costs one level, its source's estimate, its size, and a share of what its goal
// did: a plain lemma is worth trying however deep the search that asked for it.
constexpr double kInheritedShare = 0.5;
constexpr double kLevelCost = 1.0;
constexpr double kSizeCost = 0.02;
constexpr double kCallCost = 0.08;
constexpr double kPremiseCost = 0.2;
constexpr double kSpeculativeGoalCost = 0.8;
/// For a lemma that says what another conjecture does, or less than one that it is to serve.
constexpr double kRepetitionCost = 4.0;
/// For each conjecture above a lemma that has grown into it.
constexpr double kGrowthCost = 1.5;

constexpr std::int64_t kProposalSteps = 60;

double complexityOf(Term formula) {
  double cost = kSizeCost * formula.size() +
                kPremiseCost * static_cast<double>(clauseOf(formula).premises.size());
  return cost + kCallCost * static_cast<double>(subtermsWhere(formula, isCall).size());
}

std::string describe(const Scheme& scheme) {
  std::string text;
  for (const Term part : scheme.order.measure)
    text += (text.empty() ? "" : " and ") + briefly(part.is(Op::Size) ? part[0] : part);
  if (scheme.order.path) text = briefly(scheme.order.path);
  return text.empty() ? "by cases" : "by induction on " + text;
}

}  // namespace

void Agenda::suggest(Term lemma) {
  add({lemma}, "hint", -kWideReachCost - kLevelCost - complexityOf(lemma), nullptr, nullptr);
}

void Agenda::askSources(Line& line) {
  // Of a chain of stuck branches, three say enough: the first, the last that no speculation led
  // to, and the last of all.
  const auto& chain = line.attempt->stuckBranches();
  for (std::size_t i = 0; i < chain.size(); ++i) {
    StuckGoal& goal = chain[i]->stuck.value();
    goal.original = line.conjecture == conjectures_.front().get();
    const bool last = i + 1 == chain.size();
    if (i != 0 && !last && (goal.speculative || !chain[i + 1]->stuck.value().speculative)) continue;
    const Clause& clause = goal.forms.back().clause;
    if (std::exchange(chain[i]->reported, clause.formula()) == clause.formula()) continue;
    note(*line.conjecture,
         [&] { return "stuck, " + describe(line.scheme) + ", at " + briefly(clause.formula()); });
    const double cost = kInheritedShare * line.conjecture->cost + line.extraCost +
                        (goal.speculative ? kSpeculativeGoalCost : 0);
    for (const auto& [name, source] : sources_) {
      const auto ask = [source = source.get(), branch = std::weak_ptr(chain[i]),
                        root = conjectures_.front()->formula] {
        return source->propose(branch.lock()->stuck.value(), root);
      };
      push({cost + source->delay(), 0, Task::Kind::Propose, line.conjecture, &line, chain[i], ask,
            clause.formula(), name});
    }
  }
}

void Agenda::propose(const Task& task) {
  const auto branch = task.branch.lock();
  if (!branch || !branch->stuck || !holds(task.line->attempt->stuckBranches(), branch)) return;
  if (branch->stuck->forms.back().clause.formula() != task.stuck) return;
  Statistics::Source& account = session_.journal.source(task.source);
  const Journal::Stage stage(session_.journal, "proposing lemmas", &account.proposing);
  ++account.asked;
  for (Proposal& proposal : task.propose()) {
    if (proposal.later) {
      push({task.priority + proposal.cost, 0, task.kind, task.conjecture, task.line, task.branch,
            std::move(proposal.later), task.stuck, task.source});
    } else {
      ++account.proposed;
      add(proposal, task.source, task.priority, task.line, branch);
    }
  }
}

/// Null if the formula is of no use. `cost` gets its penalty.
Agenda::Conjecture* Agenda::conjectureFor(Term formula, const Proposal& proposal, Line* line,
                                          double& cost) {
  if (const auto known = byFormula_.find(formula); known != byFormula_.end()) {
    cost += known->second->penalty;
    return known->second;
  }
  const Term canonical = canonicalForm(formula, session_.library, session_.solver);
  session_.steps += kProposalSteps;
  // An equation between Peano numbers can be plain arithmetic, and still be needed as a rule.
  const bool peano = formula.is(Op::Equal) && formula[0].sort()->isPeano();
  if (canonical.is(Op::True) && !proposal.closes && !peano) return nullptr;
  auto& conjecture =
      *conjectures_.emplace_back(std::make_unique<Conjecture>(Conjecture{formula, canonical}));
  conjecture.cost = std::numeric_limits<double>::infinity();
  if (proposal.along) conjecture.along = standardRenaming(proposal.formula)(proposal.along);
  conjecture.parent = line == nullptr ? nullptr : line->conjecture;
  if (!canonical.is(Op::True) && !byCanonicalForm_.try_emplace(canonical, &conjecture).second) {
    conjecture.penalty = kRepetitionCost;
  }
  int links = 0;
  int growths = 0;
  for (const Conjecture* above = conjecture.parent; above != nullptr; above = above->parent) {
    if (above->canonical && isInstanceOf(above->canonical, canonical))
      conjecture.penalty = kRepetitionCost;
    if (differsOnlyInNumbers(above->formula, formula)) {
      ++links;
    } else if (above->formula.size() < formula.size() && growsInto(above->formula, formula)) {
      ++growths;
    }
  }
  // One step of growth is common in a proof that ends.
  conjecture.penalty += kRepetitionCost * links + kGrowthCost * std::max(growths - 1, 0);
  cost += conjecture.penalty;
  return byFormula_[formula] = &conjecture;
}

void Agenda::add(const Proposal& proposal, const char* source, double cost, Line* line,
                 const std::shared_ptr<Branch>& branch) {
  if (proposal.formula.size() > kLargestLemma) return;
  const Substitution renaming = standardRenaming(proposal.formula);
  const Term formula = renaming(proposal.formula);
  Conjecture::Request request{line, branch, std::nullopt, branch ? branch->seen : std::nullopt,
                              proposal.conditional};
  if (proposal.closes) {
    request.closes.emplace();
    for (const auto& [variable, standard] : renaming) {
      request.closes->bind(standard, (*proposal.closes)(variable));
    }
  }
  if (session_.library.knows(formula)) {
    request.fulfil(formula);
    if (request.closes) wake(*line, line->cost());
    return;
  }
  const double plainCost = cost + kLevelCost + proposal.cost + complexityOf(formula);
  cost = plainCost;
  Conjecture* conjecture = conjectureFor(formula, proposal, line, cost);
  if (conjecture == nullptr || conjecture == conjectures_.front().get() ||
      (line != nullptr && conjecture == line->conjecture)) {
    return;
  }
  if (conjecture->source == nullptr) conjecture->source = source;
  if (line == nullptr) {
    conjecture->suggested = true;
    return want(*conjecture, cost);
  }
  conjecture->requests.push_back(std::move(request));
  const auto first = byCanonicalForm_.find(conjecture->canonical);
  Conjecture* twin = first == byCanonicalForm_.end() ? conjecture : first->second;
  if (twin != conjecture && twin != line->conjecture && !twin->theorem) {
    twin->requests.push_back({line, branch});
    want(*twin, plainCost + twin->penalty);
  }
  want(*conjecture, twin->theorem ? plainCost : cost);
}

void Agenda::want(Conjecture& conjecture, double cost) {
  const bool cheaper = cost < conjecture.cost;
  conjecture.cost = std::min(conjecture.cost, cost);
  if (conjecture.status == Conjecture::Status::New) {
    push({.priority = conjecture.cost, .kind = Task::Kind::Start, .conjecture = &conjecture});
  }
  for (Line* line : conjecture.lines) {
    line->queued = line->queued && !cheaper && !line->postponed;
    wake(*line, line->cost());
  }
}

}  // namespace cinch
