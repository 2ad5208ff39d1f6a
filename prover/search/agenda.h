// The search for one proof: best first, as in the lemma queue of CCLemma and the critics of Ireland
// and Bundy, which speculate a lemma from the goal at which an induction stops.
//
// A *conjecture* is the goal or a lemma. It has a *line* for each way to go at it: one scheme, with
// a *reach* that says how far it may split beyond that scheme. A line holds an attempt, which is
// advanced until it is proved or stuck. A stuck branch is shown to the lemma sources, and what they
// propose become conjectures in turn. Once one is proved, the lines that it might help are woken.
//
// All of these tasks wait in one queue, the cheapest first. A lemma costs more than the conjecture
// that asked for it, and a line gains *fatigue* with each step that it takes, so everything gets
// its turn. A lemma that simplifies to the same as an earlier one has that as its *twin*, and waits
// behind it.
#pragma once

#include <deque>
#include <queue>

#include "prover/search/attempt.h"
#include "prover/search/lemma_source.h"

namespace cinch {

class Agenda {
 public:
  /// `purpose` says in the journal where the goal comes from.
  Agenda(Session& session, const LemmaSources& sources, Term goal, const char* purpose);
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
    const char* source = nullptr;
    bool postponed = false;

    bool operator<(const Task& other) const {
      return std::pair(priority, number) > std::pair(other.priority, other.number);
    }
  };

  void note(const Conjecture& conjecture, const std::function<std::string()>& event) const;
  void push(Task task);
  void perform(Task task);
  void start(Conjecture& conjecture);
  void addLines(Conjecture& conjecture);
  void advance(Line& line);
  void askSources(Line& line);
  void propose(const Task& task);
  void add(const Proposal& proposal, const char* source, double cost, Line* line,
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
