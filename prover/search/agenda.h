// The search for one proof. One best-first queue holds the attempts on the goal and on its
// lemmas, and the calls on lemma sources. A lemma costs more than the goal that asked for it, so
// every line of search gets its turn.
#pragma once

#include <deque>
#include <queue>

#include "prover/search/attempt.h"
#include "prover/search/lemma_source.h"

namespace cinch {

class Agenda {
 public:
  Agenda(Session& session, const LemmaSources& sources, Term goal);
  Agenda(const Agenda&) = delete;
  Agenda& operator=(const Agenda&) = delete;
  ~Agenda();

  /// Offers a lemma from outside, to be tried first.
  void suggest(Term lemma);
  /// Searches until the goal is proved, nothing is left, or the session has spent `until` steps.
  std::optional<Theorem> run(std::int64_t until);
  bool exhausted() const { return queue_.empty(); }

  /// Where the most promising attempt on the goal stopped.
  std::optional<StuckGoal> stuckGoal() const;
  /// Every branch at which an attempt on the goal itself has stopped.
  std::vector<std::shared_ptr<const Branch>> stuckBranches() const;
  /// Lemmas that passed the tests and were not proved, the most promising first.
  Terms unprovedLemmas(std::size_t limit) const;

 private:
  struct Conjecture;
  struct Line;
  struct Task {
    enum class Kind : std::uint8_t { Start, Advance, Propose };

    double priority = 0;
    std::uint64_t number = 0;
    Kind kind = Kind::Start;
    Conjecture* conjecture = nullptr;
    Line* line = nullptr;
    std::weak_ptr<Branch> branch;
    std::function<Proposals()> propose;
    /// The goal that the branch was stuck on.
    Term stuck;
    bool postponed = false;

    bool operator<(const Task& other) const {
      return std::pair(priority, number) > std::pair(other.priority, other.number);
    }
  };

  void push(Task task);
  void perform(Task task);
  void start(Conjecture& conjecture);
  void addLines(Conjecture& conjecture);
  void advance(Line& line);
  void askSources(Line& line);
  void propose(const Task& task);
  void add(const Proposal& proposal, double cost, Line* line,
           const std::shared_ptr<Branch>& branch);
  Conjecture* conjectureFor(Term formula, const Proposal& proposal, Line* line, double& cost);
  void want(Conjecture& conjecture, double cost);
  void finish(Conjecture& conjecture, const Theorem& theorem);
  void wake(Line& line, double priority);
  bool wanted(Conjecture& conjecture);
  bool wanted(Conjecture& conjecture, std::uint64_t stamp);

  Session& session_;
  const LemmaSources& sources_;
  std::vector<std::unique_ptr<Conjecture>> conjectures_;
  std::vector<std::unique_ptr<Line>> lines_;
  TermMap<Conjecture*> byFormula_;
  TermMap<Conjecture*> byCanonicalForm_;
  std::priority_queue<Task> queue_;
  std::uint64_t counter_ = 0;
};

}  // namespace cinch
