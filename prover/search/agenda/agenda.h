// The search for one proof: best first, as in the lemma queue of CCLemma and the critics of Ireland
// and Bundy, which speculate a lemma from the goal at which an induction stops.
// A *conjecture* is the goal or a lemma. It has a *strategy* for each way to go at it: one scheme,
// with limits on how far it may split beyond that scheme. A strategy holds an attempt, which is
// advanced until it is proved or stuck. A stuck branch is shown to the lemma sources, and what they
// propose become conjectures in turn. Once one is proved, the attempts that it might help resume.
//
// All of these tasks wait in one queue, the cheapest first. A lemma inherits a part of the cost of
// the conjecture that asked for it, and a strategy costs more with each step that it takes, so
// everything gets its turn. A lemma that simplifies to the same as an earlier one waits behind it.
#pragma once

#include <deque>
#include <queue>

#include "prover/search/agenda/lemma_source.h"
#include "prover/search/attempt/attempt.h"

namespace cinch {

class Agenda : public ResumableProof {
 public:
  /// `purpose` says in the journal where the goal comes from.
  Agenda(Session& session, std::span<const LemmaSource> sources, Term goal, const char* purpose);
  Agenda(const Agenda&) = delete;
  Agenda& operator=(const Agenda&) = delete;
  ~Agenda() override;

  /// Offers a lemma from outside, to be tried first.
  void addHint(Term lemma);
  std::optional<Theorem> run(std::int64_t until) override;
  bool exhausted() const override { return queue_.empty(); }

  /// Where the most promising attempt on the goal stopped.
  std::optional<StuckGoal> stuckGoal() const;
  /// Every branch at which an attempt on the goal itself has stopped.
  std::vector<std::shared_ptr<const Branch>> stuckBranches() const;
  /// Lemmas that passed the tests and were not proved, the most promising first.
  Terms unprovedLemmas(std::size_t limit) const;

 private:
  struct Conjecture;
  struct Strategy;
  struct Task {
    enum class Kind : std::uint8_t { Start, Advance, Propose };

    double priority = 0;
    std::uint64_t number = 0;
    Kind kind = Kind::Start;
    Conjecture* conjecture = nullptr;
    Strategy* strategy = nullptr;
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
  void addStrategies(Conjecture& conjecture);
  void advance(Strategy& strategy);
  bool failsAtItsBranch(const Strategy& strategy);
  void askSources(Strategy& strategy);
  void propose(const Task& task);
  void add(const Proposal& proposal, const char* source, double cost, Strategy* strategy,
           const std::shared_ptr<Branch>& branch);
  Conjecture* conjectureFor(Term formula, const Proposal& proposal, Strategy* strategy,
                            double& cost);
  Terms cycleThrough(const Conjecture& asker, const Conjecture& lemma, std::size_t depth);
  void want(Conjecture& conjecture, double cost);
  void finish(Conjecture& conjecture, const Theorem& theorem);
  void wake(Strategy& strategy, double priority);
  /// Whether a chain of stuck branches leads from the goal to it. `stamp` is new at each search.
  bool wanted(Conjecture& conjecture, std::uint64_t stamp);

  Session& session_;
  const Parameters& parameters_;
  std::span<const LemmaSource> sources_;
  std::vector<std::unique_ptr<Conjecture>> conjectures_;
  /// The first of those.
  Conjecture* goal_;
  std::vector<std::unique_ptr<Strategy>> strategies_;
  TermMap<Conjecture*> byFormula_;
  TermMap<Conjecture*> byCanonicalForm_;
  std::priority_queue<Task> queue_;
  std::uint64_t counter_ = 0;
};

}  // namespace cinch
