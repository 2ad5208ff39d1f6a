#include "prover/search/agenda.h"

#include <algorithm>

#include "prover/search/divergence.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

// Costs. A lemma costs one level, its source's estimate, its size, and a share of what its goal
// did: a plain lemma is worth trying however deep the search that asked for it.
constexpr double kInheritedShare = 0.5;
constexpr double kLevelCost = 1.0;
constexpr double kSizeCost = 0.02;
constexpr double kCallCost = 0.08;
constexpr double kPremiseCost = 0.2;
constexpr double kNextSchemeCost = 0.6;
constexpr double kSpeculativeGoalCost = 0.8;
/// For splitting much further than a first attempt does.
constexpr double kWideReachCost = 2.5;
constexpr double kStepCost = 8e-6;
/// For taking up an attempt at a lemma that it did not ask for.
constexpr double kWakeCost = 0.1;
/// For a task that no open goal is waiting for any more.
constexpr double kUnwantedCost = 6.0;
/// For each further scheme of the goal. It is less than for a lemma, because another lemma may do
/// as well as this one, and nothing can replace the goal.
constexpr double kGoalSchemeCost = 0.3;

/// For a lemma that says what another conjecture does, or less than one that it is to serve.
constexpr double kRepetitionCost = 4.0;
/// For each conjecture above a lemma that has grown into it.
constexpr double kGrowthCost = 1.5;

constexpr std::int64_t kProposalSteps = 60;
constexpr int kSubgoalsAtATime = 30;
constexpr std::size_t kMaxWideSchemes = 2;
constexpr std::uint32_t kLargestLemma = 160;
constexpr Attempt::Reach kPlainReach{0, 1, 20000};
constexpr Attempt::Reach kUsualReach{2, 1, 20000};
constexpr Attempt::Reach kWideReach{4, 3, 60000};
/// The goal itself gets this many times the budget in the solver.
constexpr unsigned kGoalBudgetFactor = 4;

double complexityOf(Term formula) {
  double cost = kSizeCost * formula.size() +
                kPremiseCost * static_cast<double>(clauseOf(formula).premises.size());
  return cost + kCallCost * static_cast<double>(subtermsWhere(formula, isCall).size());
}

std::string brief(Term formula) {
  return Printer({.brief = true})(formula);
}

std::string describe(const Scheme& scheme) {
  std::string text;
  for (const Term part : scheme.order.measure)
    text += (text.empty() ? "" : " and ") + brief(part.is(Op::Size) ? part[0] : part);
  if (scheme.order.path) text = brief(scheme.order.path);
  return text.empty() ? "by cases" : "by induction on " + text;
}

}  // namespace

struct Agenda::Conjecture {
  enum class Status : std::uint8_t { New, Open, Proved, False };

  /// A stuck branch that asked for this lemma.
  struct Request {
    Line* line;
    std::weak_ptr<Branch> branch;
    std::optional<Substitution> closes;
    /// The branch as it was then. An instance closes only that.
    std::optional<std::size_t> seen;
    bool conditional = false;

    /// Gives the branch the lemma, now that it is proved.
    void fulfil(Term lemma) const {
      const auto open = branch.lock();
      if (!open || !closes) return;
      if (conditional) {
        Attempt::supply(*open, {lemma, *closes});
      } else if (open->seen == seen) {
        Attempt::close(*open, {lemma, *closes});
      }
    }
  };

  Term formula;
  Term canonical;
  /// The conjecture that first asked for it.
  Conjecture* parent = nullptr;
  /// Beyond what its proposals say, for repeating another conjecture.
  double penalty = 0;
  double cost = 0;
  Status status = Status::New;
  Term normal;
  std::optional<Theorem> theorem;
  std::vector<Line*> lines;
  std::vector<Request> requests;
  Term along;
  bool suggested = false;
  std::uint64_t stamp = 0;
  /// For the journal: who proposed it first, and its number once it is tried.
  const char* source = nullptr;
  int number = 0;
};

/// One scheme for one conjecture.
struct Agenda::Line {
  Conjecture* conjecture;
  Scheme scheme;
  Attempt::Reach reach;
  /// Beyond that of the conjecture.
  double extraCost;
  std::unique_ptr<Attempt> attempt;
  /// Grows with the steps that it has taken, so that a costly attempt is not taken up at every
  /// lemma.
  double fatigue = 0;
  bool queued = false;
  bool postponed = false;
  bool dropped = false;

  double cost() const { return conjecture->cost + extraCost + fatigue; }
};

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

void Agenda::suggest(Term lemma) {
  add({lemma}, "hint", -kWideReachCost - kLevelCost - complexityOf(lemma), nullptr, nullptr);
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
    return std::string("from ") + conjecture.source + parent + ": " + brief(conjecture.formula);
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
         [&] { return "stuck, " + describe(line.scheme) + ", at " + brief(clause.formula()); });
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
