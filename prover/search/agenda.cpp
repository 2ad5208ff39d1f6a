#include "prover/search/agenda.h"

#include <algorithm>

#include "prover/search/conjecture.h"

namespace cinch {
namespace {

// What the lines of a conjecture cost, beyond the conjecture.
constexpr double kNextSchemeCost = 0.6;
constexpr double kStepCost = 8e-6;
/// For taking up an attempt at a lemma that it did not ask for.
constexpr double kWakeCost = 0.1;
/// For a task that no open goal is waiting for any more.
constexpr double kUnwantedCost = 6.0;
/// For each further scheme of the goal. It is less than for a lemma, because another lemma may do
/// as well as this one, and nothing can replace the goal.
constexpr double kGoalSchemeCost = 0.3;

constexpr int kSubgoalsAtATime = 30;
constexpr std::size_t kMaxWideSchemes = 2;
constexpr Attempt::Reach kPlainReach{0, 1, 20000};
constexpr Attempt::Reach kUsualReach{2, 1, 20000};
constexpr Attempt::Reach kWideReach{4, 3, 60000};
/// The goal itself gets this many times the budget in the solver.
constexpr unsigned kGoalBudgetFactor = 4;

}  // namespace

Agenda::Agenda(Session& session, const LemmaSources& sources, Term goal, const char* purpose)
    : session_(session), sources_(sources) {
  conjectures_.push_back(std::make_unique<Conjecture>());
  conjectures_.front()->formula = goal;
  conjectures_.front()->source = purpose;
  byFormula_[standardRenaming(goal)(goal)] = conjectures_.front().get();
  push({.kind = Task::Kind::Start, .conjecture = conjectures_.front().get()});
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
  const Conjecture& goal = *conjectures_.front();
  while (!goal.theorem && !queue_.empty() && session_.spent() < until) {
    session_.deadline.check();
    if (session_.spent() >= session_.cutOff) throw Interrupted();
    Task task = queue_.top();
    queue_.pop();
    perform(std::move(task));
  }
  return goal.theorem;
}

bool Agenda::wanted(Conjecture& conjecture) {
  return wanted(conjecture, ++counter_);
}

bool Agenda::wanted(Conjecture& conjecture, std::uint64_t stamp) {
  if (conjecture.theorem || std::exchange(conjecture.stamp, stamp) == stamp) return false;
  if (&conjecture == conjectures_.front().get() || conjecture.suggested) return true;
  return std::ranges::any_of(conjecture.requests, [&](const Conjecture::Request& request) {
    const auto branch = request.branch.lock();
    return branch && !request.line->dropped &&
           holds(request.line->attempt->stuckBranches(), branch) &&
           wanted(*request.line->conjecture, stamp);
  });
}

void Agenda::perform(Task task) {
  Conjecture& conjecture = *task.conjecture;
  if (conjecture.theorem || (task.line != nullptr && task.line->dropped)) return;
  if (!task.postponed && !wanted(conjecture)) {
    task.postponed = true;
    if (task.kind == Task::Kind::Advance) task.line->postponed = true;
    task.priority += kUnwantedCost;
    return push(std::move(task));
  }
  switch (task.kind) {
    case Task::Kind::Start: return start(conjecture);
    case Task::Kind::Advance: return advance(*task.line);
    case Task::Kind::Propose: return propose(task);
  }
}

void Agenda::start(Conjecture& conjecture) {
  if (conjecture.status != Conjecture::Status::New) return;
  const bool isGoal = &conjecture == conjectures_.front().get();
  Statistics::Source& account = session_.journal.source(conjecture.source);
  const Journal::Stage stage(session_.journal, "testing conjectures", &account.proving);
  ++account.tried;
  conjecture.number = session_.journal.nextNumber();
  note(conjecture, [&] {
    const std::string parent =
        conjecture.parent == nullptr ? "" : " for #" + std::to_string(conjecture.parent->number);
    return std::string("from ") + conjecture.source + parent + ": " + briefly(conjecture.formula);
  });
  if (!isGoal &&
      session_.tester.test(conjecture.formula, Tester::Depth::Thorough) == Tester::Result::Failed) {
    conjecture.status = Conjecture::Status::False;
    ++account.falsified;
    return note(conjecture, [] { return "fails a test"; });
  }
  conjecture.status = Conjecture::Status::Open;
  conjecture.normal = normalForm(conjecture.formula, session_.library, session_.solver);
  if (isGoal && conjecture.formula.size() <= kLargestLemma) {
    conjecture.canonical = canonicalForm(conjecture.formula, session_.library, session_.solver);
    byCanonicalForm_[conjecture.canonical] = &conjecture;
  }
  addLines(conjecture);
}

void Agenda::addLines(Conjecture& conjecture) {
  for (Line* line : conjecture.lines) {
    line->dropped = true;
    line->attempt.reset();
  }
  conjecture.lines.clear();
  const auto addLine = [&](Scheme scheme, Attempt::Reach reach, double extraCost) {
    if (&conjecture == conjectures_.front().get()) reach.budget *= kGoalBudgetFactor;
    lines_.push_back(
        std::make_unique<Line>(Line{&conjecture, std::move(scheme), reach, extraCost, {}}));
    conjecture.lines.push_back(lines_.back().get());
    // The first attempts come before anything else of the same cost, or lemmas would start in bulk.
    wake(*lines_.back(), lines_.back()->cost() - kWakeCost);
  };
  std::vector<Scheme> schemes = session_.library.schemesFor(conjecture.normal);
  // A lemma may have rewritten that call, and hidden an argument that the hypothesis has to change.
  for (Scheme& scheme :
       conjecture.along ? session_.library.schemesFor(conjecture.along) : std::vector<Scheme>()) {
    if (scheme.calls == Terms{conjecture.along}) schemes.insert(schemes.begin(), std::move(scheme));
  }
  const bool isGoal = &conjecture == conjectures_.front().get();
  const double step = isGoal ? kGoalSchemeCost : kNextSchemeCost;
  addLine({}, schemes.empty() ? kUsualReach : kPlainReach, 0);
  double extraCost = 0;
  for (std::size_t i = 0; i < schemes.size(); ++i, extraCost += step) {
    addLine(schemes[i], kUsualReach, extraCost);
    if (i < kMaxWideSchemes) addLine(schemes[i], kWideReach, extraCost + kWideReachCost);
  }
  addLine({}, kWideReach, kWideReachCost);
}

void Agenda::wake(Line& line, double priority) {
  if (line.dropped || std::exchange(line.queued, true)) return;
  push({.priority = priority,
        .kind = Task::Kind::Advance,
        .conjecture = line.conjecture,
        .line = &line});
}

void Agenda::advance(Line& line) {
  Conjecture& conjecture = *line.conjecture;
  const Journal::Stage stage(session_.journal, "attempts",
                             &session_.journal.source(conjecture.source).proving);
  line.queued = false;
  line.postponed = false;
  // A lemma that rewrites the conjecture itself changes which schemes suit it.
  const Term normal = normalForm(conjecture.formula, session_.library, session_.solver);
  if (std::exchange(conjecture.normal, normal) != normal) return addLines(conjecture);
  if (!line.attempt) {
    line.attempt =
        std::make_unique<Attempt>(session_, conjecture.formula, normal, line.scheme, line.reach);
  }
  const std::int64_t before = session_.spent();
  const Attempt::Status status = line.attempt->advance(kSubgoalsAtATime);
  line.fatigue += kStepCost * static_cast<double>(session_.spent() - before);
  switch (status) {
    case Attempt::Status::Proved: return finish(conjecture, Theorem(line.attempt->theorem()));
    case Attempt::Status::Paused: return wake(line, line.cost());
    case Attempt::Status::Stuck: return askSources(line);
    case Attempt::Status::Failed: line.dropped = true;
  }
}

void Agenda::finish(Conjecture& conjecture, const Theorem& theorem) {
  conjecture.theorem = theorem;
  conjecture.status = Conjecture::Status::Proved;
  ++session_.journal.source(conjecture.source).proved;
  note(conjecture, [] { return "proved"; });
  for (Line* line : conjecture.lines) {
    line->dropped = true;
    line->attempt.reset();
  }
  if (&conjecture == conjectures_.front().get()) return;
  // What the solver derives from the lemmas at hand would only crowd its queries.
  const CaseTree& cases = std::get<Induced>(theorem.step().rule).cases;
  if (!cases.subject && cases.calls.empty() && conjecture.formula.is(Op::Or) &&
      !conjecture.suggested) {
    session_.library.remember(theorem);
  } else {
    session_.library.addLemma(theorem);
  }
  for (const Conjecture::Request& request : conjecture.requests) {
    request.fulfil(conjecture.formula);
    wake(*request.line, request.line->cost());
  }
  for (const auto& line : lines_) {
    if (line->attempt) wake(*line, line->cost() + kWakeCost);
  }
}

std::vector<std::shared_ptr<const Branch>> Agenda::stuckBranches() const {
  std::vector<std::shared_ptr<const Branch>> branches;
  for (const Line* line : conjectures_.front()->lines) {
    if (line->attempt) append(branches, line->attempt->stuckBranches());
  }
  return branches;
}

std::optional<StuckGoal> Agenda::stuckGoal() const {
  std::optional<StuckGoal> best;
  for (const Line* line : conjectures_.front()->lines) {
    if (!line->attempt || line->attempt->stuckBranches().empty()) continue;
    const bool inductive = !line->scheme.order.empty();
    if (!best || inductive) best = line->attempt->stuckBranches().front()->stuck;
    if (inductive) break;
  }
  return best;
}

Terms Agenda::unprovedLemmas(std::size_t limit) const {
  std::vector<const Conjecture*> open;
  for (const auto& conjecture : std::span(conjectures_).subspan(1)) {
    const bool forGoal =
        std::ranges::any_of(conjecture->requests, [&](const Conjecture::Request& request) {
          return request.line->conjecture == conjectures_.front().get() && !request.line->dropped;
        });
    if (conjecture->status == Conjecture::Status::Open && forGoal) open.push_back(conjecture.get());
  }
  std::ranges::stable_sort(open, {}, &Conjecture::cost);
  Terms lemmas;
  for (const Conjecture* conjecture : open) {
    if (lemmas.size() < limit && conjecture->penalty == 0) {
      lemmas.push_back(conjecture->formula);
    }
  }
  return lemmas;
}

}  // namespace cinch
