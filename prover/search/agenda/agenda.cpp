#include "prover/search/agenda/agenda.h"

#include <algorithm>

#include "coverset/joint.h"
#include "prover/search/agenda/conjecture.h"

namespace cinch {

Agenda::Agenda(Session& session, std::span<const LemmaSource> sources, Term goal,
               const char* purpose)
    : session_(session),
      parameters_(session.parameters),
      sources_(sources),
      goal_(conjectures_.emplace_back(std::make_unique<Conjecture>()).get()) {
  goal_->formula = goal;
  goal_->source = purpose;
  byFormula_[standardRenaming(goal)(goal)] = goal_;
  push({.kind = Task::Kind::Start, .conjecture = goal_});
}

Agenda::~Agenda() {
  for (const auto& conjecture : conjectures_) {
    if (conjecture->status == Conjecture::Status::Open)
      note(*conjecture, [] { return "left open"; });
  }
}

void Agenda::note(const Conjecture& conjecture, const std::function<std::string()>& event) const {
  session_.journal.trace([&] { return "#" + std::to_string(conjecture.number) + " " + event(); });
}

void Agenda::push(Task task) {
  task.number = ++counter_;
  queue_.push(std::move(task));
}

std::optional<Theorem> Agenda::run(std::int64_t until) {
  const Conjecture& goal = *goal_;
  while (!goal.theorem && !queue_.empty() && session_.spent() < until) {
    session_.deadline.check();
    if (session_.spent() >= session_.cutOff) throw Interrupted();
    Task task = queue_.top();
    queue_.pop();
    perform(std::move(task));
  }
  return goal.theorem;
}

bool Agenda::wanted(Conjecture& conjecture, std::uint64_t stamp) {
  if (conjecture.theorem || std::exchange(conjecture.stamp, stamp) == stamp) return false;
  if (&conjecture == goal_ || conjecture.hinted) return true;
  return std::ranges::any_of(conjecture.requests, [&](const Conjecture::Request& request) {
    const auto branch = request.branch.lock();
    return branch && !request.strategy->dropped &&
           holds(request.strategy->attempt->stuckBranches(), branch) &&
           wanted(*request.strategy->conjecture, stamp);
  });
}

void Agenda::perform(Task task) {
  Conjecture& conjecture = *task.conjecture;
  if (conjecture.theorem || (task.strategy != nullptr && task.strategy->dropped)) return;
  if (!task.postponed && !wanted(conjecture, ++counter_)) {
    task.postponed = true;
    if (task.kind == Task::Kind::Advance) task.strategy->postponed = true;
    task.priority += parameters_.unwantedCost;
    return push(std::move(task));
  }
  switch (task.kind) {
    case Task::Kind::Start: return start(conjecture);
    case Task::Kind::Advance: return advance(*task.strategy);
    case Task::Kind::Propose: return propose(task);
  }
}

void Agenda::start(Conjecture& conjecture) {
  if (conjecture.status != Conjecture::Status::New) return;
  const bool isGoal = &conjecture == goal_;
  Statistics::Source& account = session_.journal.source(conjecture.source);
  const Journal::Stage stage(session_.journal, "testing conjectures", &account.proving);
  ++account.tried;
  conjecture.number = session_.journal.nextNumber();
  note(conjecture, [&] {
    const std::string parent =
        conjecture.parent == nullptr ? "" : " for #" + std::to_string(conjecture.parent->number);
    return std::string("from ") + conjecture.source + parent + ": " + briefly(conjecture.formula);
  });
  if (!isGoal && session_.tester.fails(conjecture.formula, Tester::Depth::Thorough)) {
    conjecture.status = Conjecture::Status::False;
    ++account.falsified;
    return note(conjecture, [] { return "fails a test"; });
  }
  conjecture.status = Conjecture::Status::Open;
  conjecture.normal = session_.library.normalForm(conjecture.formula);
  if (isGoal && conjecture.formula.size() <= parameters_.maxLemmaSize) {
    conjecture.canonical = canonicalForm(conjecture.formula, session_.library, session_.solver);
    byCanonicalForm_[conjecture.canonical] = &conjecture;
  }
  addStrategies(conjecture);
}

void Agenda::addStrategies(Conjecture& conjecture) {
  for (Strategy* strategy : conjecture.strategies) strategy->drop();
  conjecture.strategies.clear();
  const auto addStrategy = [&](Scheme scheme, Attempt::Limits limits, double extraCost) {
    if (&conjecture == goal_) limits.budget *= parameters_.goalBudgetFactor;
    limits.partialMatches =
        parameters_.partialMatches &&
        (limits.partialMatches || (&conjecture == goal_ && scheme.order.empty()));
    strategies_.push_back(std::make_unique<Strategy>(
        Strategy{&conjecture, std::move(scheme), limits, extraCost, {}}));
    conjecture.strategies.push_back(strategies_.back().get());
    // The first attempts come before anything else of the same cost, or lemmas would start in bulk.
    wake(*strategies_.back(), strategies_.back()->cost() - parameters_.wakeCost);
  };
  std::vector<Scheme> schemes = session_.library.schemesFor(conjecture.normal);
  // Take the scheme of `inductOn` as it was proposed: its normal form may hide an argument that the
  // hypothesis has to change.
  for (Scheme& scheme : conjecture.inductOn ? session_.library.schemesFor(conjecture.inductOn)
                                            : std::vector<Scheme>()) {
    if (scheme.calls == Terms{conjecture.inductOn})
      schemes.insert(schemes.begin(), std::move(scheme));
  }
  const double step =
      &conjecture == goal_ ? parameters_.goalSchemeCost : parameters_.lemmaSchemeCost;
  const Attempt::Limits usual{parameters_.usualSpeculations, 1, parameters_.usualBudget};
  const Attempt::Limits wide{parameters_.wideSpeculations, parameters_.wideAlternatives,
                             parameters_.wideBudget, true};
  if (isJoint(conjecture.formula)) {
    const Scheme joint = session_.library.jointSchemeFor(conjecture.formula);
    addStrategy(joint, usual, 0);
    addStrategy(joint, wide, parameters_.wideCost);
    if (&conjecture != goal_) return;
  }
  addStrategy({}, schemes.empty() ? usual : Attempt::Limits{0, 1, usual.budget}, 0);
  double extraCost = 0;
  for (std::size_t i = 0; i < schemes.size(); ++i, extraCost += step) {
    addStrategy(schemes[i], usual, extraCost);
    if (i < parameters_.wideSchemes)
      addStrategy(schemes[i], wide, extraCost + parameters_.wideCost);
  }
  addStrategy({}, wide, parameters_.wideCost);
}

void Agenda::wake(Strategy& strategy, double priority) {
  if (strategy.dropped || std::exchange(strategy.queued, true)) return;
  push({.priority = priority,
        .kind = Task::Kind::Advance,
        .conjecture = strategy.conjecture,
        .strategy = &strategy});
}

void Agenda::advance(Strategy& strategy) {
  Conjecture& conjecture = *strategy.conjecture;
  CINCH_ASSERT(!strategy.dropped && conjecture.status == Conjecture::Status::Open);
  const Journal::Stage stage(session_.journal, "attempts",
                             &session_.journal.source(conjecture.source).proving);
  strategy.queued = false;
  strategy.postponed = false;
  // A lemma that rewrites the conjecture itself changes which schemes suit it.
  const Term normal = session_.library.normalForm(conjecture.formula);
  if (std::exchange(conjecture.normal, normal) != normal) return addStrategies(conjecture);
  if (!strategy.attempt) {
    strategy.attempt = std::make_unique<Attempt>(session_, conjecture.formula, normal,
                                                 strategy.scheme, strategy.limits);
  }
  const std::int64_t before = session_.spent();
  const Attempt::Status status = strategy.attempt->advance(parameters_.subgoalsAtATime);
  strategy.workCost += parameters_.stepCost * static_cast<double>(session_.spent() - before);
  switch (status) {
    case Attempt::Status::Proved: return finish(conjecture, Theorem(strategy.attempt->theorem()));
    case Attempt::Status::Paused: return wake(strategy, strategy.cost());
    case Attempt::Status::Failed: strategy.dropped = true; return;
    case Attempt::Status::Stuck: break;
  }
  if (!failsAtItsBranch(strategy)) return askSources(strategy);
  conjecture.status = Conjecture::Status::False;
  ++session_.journal.source(conjecture.source).falsified;
  note(conjecture, [] { return "fails a test, at a branch"; });
  for (Strategy* own : conjecture.strategies) own->drop();
}

/// An attempt on a false lemma stops at the case in which it fails. Tests of that case start with
/// its constructors and its equations in place, and find what tests of the whole lemma missed.
bool Agenda::failsAtItsBranch(const Strategy& strategy) {
  const auto& chain = strategy.attempt->stuckBranches();
  if (!parameters_.falseBranches || strategy.conjecture == goal_ || chain.empty()) return false;
  const Term subgoal = chain.back()->stuck.value().forms.front().clause.formula();
  const auto guessed = [](Term term) { return term.isAny(Op::Forall, Op::Skolem); };
  return !chain.back()->guards.empty() && subgoal.size() <= parameters_.maxGeneralisedSize &&
         !anySubterm(subgoal, guessed) && session_.tester.fails(subgoal);
}

void Agenda::finish(Conjecture& conjecture, const Theorem& theorem) {
  CINCH_ASSERT(theorem.formula() == conjecture.formula);
  conjecture.theorem = theorem;
  conjecture.status = Conjecture::Status::Proved;
  ++session_.journal.source(conjecture.source).proved;
  note(conjecture, [] { return "proved"; });
  for (Strategy* strategy : conjecture.strategies) strategy->drop();
  if (&conjecture == goal_) return;
  // A clause that Z3 proved with no split and no induction would only crowd later queries.
  const CaseTree& cases = std::get<Induced>(theorem.step().rule).cases;
  if (!cases.subject && cases.calls.empty() && conjecture.formula.is(Op::Or) &&
      !conjecture.hinted) {
    session_.library.remember(theorem);
  } else {
    session_.library.addLemma(theorem);
  }
  for (const Conjecture::Request& request : conjecture.requests) {
    request.fulfil(conjecture.formula);
    wake(*request.strategy, request.strategy->cost());
  }
  for (const auto& strategy : strategies_) {
    if (strategy->attempt) wake(*strategy, strategy->cost() + parameters_.wakeCost);
  }
}

std::vector<std::shared_ptr<const Branch>> Agenda::stuckBranches() const {
  std::vector<std::shared_ptr<const Branch>> branches;
  for (const Strategy* strategy : goal_->strategies) {
    if (strategy->attempt) append(branches, strategy->attempt->stuckBranches());
  }
  return branches;
}

std::optional<StuckGoal> Agenda::stuckGoal() const {
  std::optional<StuckGoal> best;
  for (const Strategy* strategy : goal_->strategies) {
    if (!strategy->attempt || strategy->attempt->stuckBranches().empty()) continue;
    const bool inductive = !strategy->scheme.order.empty();
    if (!best || inductive) best = strategy->attempt->stuckBranches().front()->stuck;
    if (inductive) break;
  }
  return best;
}

Terms Agenda::unprovedLemmas(std::size_t limit) const {
  std::vector<const Conjecture*> open;
  for (const auto& conjecture : std::span(conjectures_).subspan(1)) {
    const bool forGoal =
        std::ranges::any_of(conjecture->requests, [&](const Conjecture::Request& request) {
          return request.strategy->conjecture == goal_ && !request.strategy->dropped;
        });
    if (conjecture->status == Conjecture::Status::Open && forGoal) open.push_back(conjecture.get());
  }
  std::ranges::stable_sort(open, {}, &Conjecture::cost);
  Terms lemmas;
  for (const Conjecture* conjecture : open) {
    const bool restates = conjecture->penalty > 0 || isJoint(conjecture->formula);
    if (lemmas.size() < limit && !restates) lemmas.push_back(conjecture->formula);
  }
  return lemmas;
}

}  // namespace cinch
