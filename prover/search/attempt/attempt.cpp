#include "prover/search/attempt/attempt.h"

#include <algorithm>

#include "coverset/joint.h"
#include "prover/search/subgoal/discharge.h"

namespace cinch {
namespace {

bool sameGoal(const Sequent& a, const Sequent& b) {
  return a.conclusion == b.conclusion && a.facts == b.facts;
}

bool isDone(const Branch& branch) {
  return branch.closed ||
         (!branch.children.empty() &&
          std::ranges::all_of(branch.children, [](const auto& child) { return isDone(*child); }));
}

}  // namespace

Attempt::Attempt(Session& session, Term goal, Term normal, const Scheme& scheme, Limits limits)
    : session_(session),
      induction_{goal, scheme.order, variablesOf(goal), {}, {}},
      limits_(limits) {
  induction_.patterns = outermostCalls(normal);
  for (const auto& [claim, choice] : scheme.joint ? claimsOf(goal) : std::vector<Claim>()) {
    const Terms patterns = outermostCalls(session.library.normalForm(claim));
    induction_.claims.push_back(
        {claim, scheme.order, variablesOf(claim), patterns, {}, {}, choice});
  }
  const Terms calls =
      subtermsWhere(goal, [](Term term) { return term.hasCalls() || term.is(Op::Constructor); });
  fuel_ = (goal.isGround() ? session_.parameters.groundFuel : Rewriter::kUsualFuel) +
          session_.parameters.fuelPerCall * static_cast<int>(calls.size());
  induction_.descents = session.library.descentsFor(scheme);
  const Sequent sequent{{}, goal, {}, session.library.callsToUnfold(scheme, normal)};
  root_ = plan(scheme.cases, sequent, {});
}

std::shared_ptr<Branch> Attempt::plan(const CaseTree& cases, const Sequent& sequent,
                                      const Terms& guards) {
  CINCH_ASSERT(cases.branches.size() == (cases.subject ? branchCount(cases.subject) : 0));
  auto branch = std::make_shared<Branch>();
  branch->sequent = sequent;
  branch->sequent.facts = guards;
  branch->guards = guards;
  branch->planned = cases.calls;
  branch->subject = cases.subject;
  branch->forced = !cases.branches.empty();
  for (std::size_t i = 0; i < cases.branches.size(); ++i) {
    Terms longer = guards;
    longer.push_back(outcomeOf(cases.subject, i));
    branch->children.push_back(plan(cases.branches[i], sequent, longer));
  }
  return branch;
}

Attempt::Status Attempt::advance(int limit) {
  subgoalsLeft_ = limit;
  stuck_.clear();
  const Status status = advance(root_);
  if (status != Status::Proved) return status;
  theorem_ = certify(*root_, induction_, session_);
  return theorem_ ? Status::Proved : Status::Failed;
}

Attempt::Status Attempt::advance(const std::shared_ptr<Branch>& branch) {
  if (isDone(*branch)) return Status::Proved;
  if (!branch->forced && (!branch->seen || affectedByNewLemmas(*branch))) {
    if (--subgoalsLeft_ < 0) return Status::Paused;
    work(*branch);
    if (branch->closed) return Status::Proved;
  }
  const std::size_t above = stuck_.size();
  while (true) {
    stuck_.resize(above);
    if (branch->stuck) stuck_.push_back(branch);
    const Status status = advanceChildren(*branch);
    if (status == Status::Proved) stuck_.resize(above);
    if (status != Status::Stuck || branch->alternatives.empty()) return status;
    split(*branch, branch->alternatives.front());
    branch->alternatives.erase(branch->alternatives.begin());
  }
}

Attempt::Status Attempt::advanceChildren(Branch& branch) {
  if (branch.children.empty()) return Status::Stuck;
  for (const auto& child : branch.children) {
    if (const Status status = advance(child); status != Status::Proved) return status;
  }
  return Status::Proved;
}

/// Whether a lemma that came since the branch was worked on is about one of its calls.
bool Attempt::affectedByNewLemmas(Branch& branch) const {
  const auto& history = session_.library.history();
  if (!branch.stuck || branch.seen == history.size()) return false;
  TermIndex index;
  index.add(branch.stuck->formulas());
  index.add(branch.stuck->forms.front().hypotheses);
  index.add(branch.stuck->background);
  std::vector<Substitution> matches;
  for (const std::vector<Trigger>& triggers : std::span(history).subspan(branch.seen.value_or(0))) {
    for (const Trigger& trigger : triggers) findMatches(trigger, index, {}, 1, matches);
    if (triggers.empty() || !matches.empty()) return true;
    const auto occurs = [&](const Symbol* function) { return !index.withHead(function).empty(); };
    if (limits_.partialMatches && branch.speculations == 0 &&
        std::ranges::all_of(functionsOf(triggers.front()), occurs)) {
      return true;
    }
  }
  branch.seen = history.size();
  return false;
}

void Attempt::work(Branch& branch) {
  session_.deadline.check();
  session_.steps += session_.parameters.subgoalSteps;
  branch.trail.resize(branch.simplification);
  const Sequent before = branch.sequent;
  const std::size_t usesBefore = branch.simplification;
  const bool first = !branch.seen;
  Simplifier simplifier(session_.library, session_.solver, branch.trail, fuel_);
  Sequent& sequent = branch.sequent;
  branch.closed = simplifier.simplify(sequent);
  branch.simplification = branch.trail.size();
  branch.seen = session_.library.history().size();
  branch.hypotheses.clear();
  if (branch.closed) return;

  Rewriter& rewriter = simplifier.rewriter();
  // The rules looped. Undo the simplification, or the subgoal would grow at each try.
  if (rewriter.exhausted() && !induction_.goal.isGround()) {
    session_.steps += fuel_;
    sequent = before;
    branch.trail.resize(branch.simplification = usesBefore);
    branch.trail.shrink_to_fit();
    branch.stuck.reset();
    branch.children.clear();
    return;
  }
  std::vector<Move> moves = movesFor(sequent, {}, branch.guards, rewriter, session_.library);
  const bool deep = branch.guards.size() >= session_.parameters.maxSplitDepth;
  const bool forced = !deep && !moves.empty() && moves.front().kind == Move::Kind::Forced;
  if (!forced || (branch.guards.size() + 1) % session_.parameters.splitsBetweenQueries == 0) {
    Hypotheses hypotheses = findHypotheses(induction_, branch.planned, branch.guards, sequent,
                                           rewriter, branch.trail, session_.parameters);
    branch.hypotheses = std::move(hypotheses.instances);
    for (const Use& use : branch.supplied) {
      branch.trail.push_back(use);
      append(hypotheses.formulas, conjunctsOf(rewriter.normalise(use.instance())));
    }
    StuckGoal stuck{{{sequent.clause(), hypotheses.formulas}}, {}, branch.speculations > 0};
    branch.closed = closeWithHypotheses(branch, sequent, simplifier, hypotheses.formulas, stuck);
    if (branch.closed) return;
    branch.stuck = std::move(stuck);
    if (!forced) {
      moves = movesFor(sequent, hypotheses.formulas, branch.guards, rewriter, session_.library);
    }
  }
  if (forced) {
    branch.forced = true;
    branch.stuck.reset();
    branch.alternatives.clear();
    return split(branch, moves.front());
  }
  if (!first && sameGoal(before, sequent) && limits_.alternatives == 1) return;
  speculate(branch, std::move(moves));
}

/// Takes the first move that the limits allow, and keeps the next ones for when that fails.
void Attempt::speculate(Branch& branch, std::vector<Move> moves) {
  const bool deep = branch.guards.size() >= session_.parameters.maxSplitDepth;
  if (deep || branch.speculations >= limits_.speculations) {
    std::erase_if(moves,
                  [&](const Move& move) { return deep || move.kind == Move::Kind::Speculative; });
  }
  branch.children.clear();
  branch.alternatives.clear();
  if (moves.empty()) return;
  split(branch, moves.front());
  moves.resize(std::min(moves.size(), limits_.alternatives));
  if (moves.front().kind == Move::Kind::Speculative)
    branch.alternatives.assign(moves.begin() + 1, moves.end());
}

bool Attempt::closeWithHypotheses(Branch& branch, const Sequent& sequent, Simplifier& simplifier,
                                  const Terms& hypotheses, StuckGoal& stuck) {
  if (std::ranges::any_of(hypotheses, [](Term formula) { return formula.is(Op::False); })) {
    return true;
  }
  struct Variant {
    Sequent sequent;
    Terms unused;
    std::unique_ptr<Simplifier> simplifier;
  };
  std::vector<Variant> variants;
  for (const bool backwards : {false, true}) {
    Variant variant{
        {}, {}, std::make_unique<Simplifier>(session_.library, session_.solver, branch.trail)};
    const Sequent replaced = fertilise(sequent, hypotheses, backwards, variant.unused);
    if (sameGoal(replaced, sequent)) continue;
    variant.sequent = replaced;
    if (variant.simplifier->simplify(variant.sequent)) return true;
    const auto repeats = [&](const Variant& other) {
      return sameGoal(other.sequent, variant.sequent);
    };
    if (sameGoal(variant.sequent, sequent) || std::ranges::any_of(variants, repeats)) continue;
    stuck.forms.push_back({variant.sequent.clause(), variant.unused});
    variants.push_back(std::move(variant));
  }
  const DischargeLimits query{limits_.budget, limits_.partialMatches && branch.speculations == 0};
  if (discharge(sequent, hypotheses, simplifier.rewriter(), branch.trail, session_, query,
                stuck.background)) {
    return true;
  }

  // Z3 has had the hypotheses as equations, so a variant is worth a query only if it has a new call
  // or a product.
  TermIndex known;
  known.add(sequent.formulas());
  known.add(hypotheses);
  for (Variant& variant : variants) {
    const Terms formulas = variant.sequent.formulas();
    const auto hasNewCall = [&](Term formula) {
      return std::ranges::any_of(outermostCalls(formula),
                                 [&](Term call) { return !known.contains(call); });
    };
    if (!isNonlinear(formulas) && std::ranges::none_of(formulas, hasNewCall)) continue;
    Rewriter& rewriter = variant.simplifier->rewriter();
    Hypotheses more = findHypotheses(induction_, branch.planned, branch.guards, variant.sequent,
                                     rewriter, branch.trail, session_.parameters);
    for (const Substitution& instance : more.instances) addNew(branch.hypotheses, instance);
    Terms ignored;
    if (discharge(variant.sequent, more.formulas, rewriter, branch.trail, session_, query,
                  ignored)) {
      return true;
    }
  }
  return false;
}

void Attempt::split(Branch& branch, const Move& move) {
  branch.subject = move.subject;
  branch.children.clear();
  for (std::size_t i = 0; i < (move.subject ? branchCount(move.subject) : 1); ++i) {
    auto child = std::make_shared<Branch>();
    child->sequent = branch.sequent;
    child->guards = branch.guards;
    child->planned = branch.planned;
    child->speculations = branch.speculations + (move.kind == Move::Kind::Speculative ? 1 : 0);
    if (move.call) child->sequent.permitted.push_back(move.call);
    if (move.subject) {
      child->guards.push_back(outcomeOf(move.subject, i));
      child->sequent.facts.insert(child->sequent.facts.begin(), child->guards.back());
    }
    branch.children.push_back(std::move(child));
  }
}

void Attempt::supply(Branch& branch, Use lemma) {
  const auto same = [&](const Use& use) { return use.instance() == lemma.instance(); };
  if (std::ranges::any_of(branch.supplied, same)) return;
  branch.supplied.push_back(std::move(lemma));
  branch.seen.reset();
}

void Attempt::close(Branch& branch, Use lemma) {
  if (branch.closed) return;
  branch.trail.push_back(std::move(lemma));
  branch.closed = true;
}

}  // namespace cinch
