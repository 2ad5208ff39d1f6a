#include "integration/hosts/lean/session.h"

#include "integration/hosts/lean/question.h"
#include "integration/hosts/lean/replay/replay.h"
#include "rewrite/formula.h"

namespace cinch::lean {
namespace {

/// Of the conversation. The package and the program must agree on it.
constexpr int kVersion = 1;
/// The share of the time left that a search gets: first in the user's own terms, and at last with
/// all techniques. The rest is for Lean.
constexpr double kPlainShare = 0.12;
constexpr double kFullShare = 0.5;
/// How long past the limit a step of Lean's may end.
constexpr double kGraceSeconds = 30;

class Session {
 public:
  Session(HardDeadline::Clock::time_point due, bool suggests)
      : channel_(due), suggests_(suggests) {}

  Json run() {
    const std::optional<Script> proof = solve({0, Notation(theory_)}, true);
    if (!proof) return {{"report", "cinch: " + report_}};
    // Lean has run the tactics one by one. What the user gets must also work as one text.
    const auto whole =
        suggests_
            ? Channel(HardDeadline::after(kGraceSeconds)).run(0, textOf(*proof), kWholeHeartbeats)
            : std::vector<GoalId>();
    if (whole && whole->empty()) return {{"proof", textOf(*proof)}};
    return {{"report", "cinch: `cinch` proves the goal, but Lean rejects the text of the proof:\n" +
                           textOf(*proof)}};
  }

 private:
  using Proof = std::optional<Script>;
  static constexpr int kWholeHeartbeats = 200000;

  Proof solve(Situation situation, bool simplifies) {
    const OpenGoal goal = opened(std::move(situation), theory_, channel_);
    const Situation start = goal.situation.child();
    if (!goal.claim) {
      report_ = "the goal is no proposition about values";
      return std::nullopt;
    }
    if (const auto parts = isCompound(goal.claim, theory_) ? channel_.run(start.goal, "constructor")
                                                           : std::nullopt) {
      std::vector<Branch> branches;
      for (const GoalId part : *parts) {
        Situation next = start;
        next.goal = part;
        const Proof proof = solve(next, simplifies);
        if (!proof) break;
        branches.push_back({.proof = *proof});
      }
      if (branches.size() == parts->size())
        return goal.situation.then(branching("constructor", branches));
      const TermMap<std::string> none;
      return refuted_
                 ? std::nullopt
                 : goal.situation.then(
                       Replay(channel_, theory_, none, suggests_).guess(start, goal.formula()));
    }
    Question question(goal, theory_, solver_);
    Proof proof = search(goal, question, true);
    if (!proof && !refuted_)
      proof = Replay(channel_, theory_, question.facts(), suggests_).guess(start, goal.formula());
    if (!proof && !refuted_ && simplifies) proof = afterSimp(goal);
    if (!proof && !refuted_ && simplifies) proof = search(goal, question, false);
    return goal.situation.then(proof);
  }

  Proof search(const OpenGoal& goal, Question& question, bool plain) {
    if (channel_.secondsLeft() <= 0) return std::nullopt;
    const Outcome outcome =
        question.decide(channel_.secondsLeft() * (plain ? kPlainShare : kFullShare), plain);
    if (outcome.counterexample) {
      const auto report = question.confirm(*outcome.counterexample, channel_);
      refuted_ = report.has_value();
      report_ = report.value_or(report_);
    } else if (!outcome.theorem && !rejected_) {
      report_ = question.describeFailure(outcome);
    }
    if (!outcome.theorem) return std::nullopt;
    Situation start = goal.situation.child();
    start.write.setAliases(outcome.aliases);
    Proof proof = Replay(channel_, theory_, question.facts(), suggests_)
                      .run(start, Outline(*outcome.theorem), outcome.introduced, question.order());
    if (proof) return proof;
    rejected_ = true;
    report_ = channel_.secondsLeft() > 0
                  ? "it has a proof, but Lean could not follow it"
                  : "it has a proof, but the time ran out while Lean followed it";
    return std::nullopt;
  }

  /// `simp` can put what the prover cannot see into, such as an iterator, in terms of lists.
  Proof afterSimp(const OpenGoal& goal) {
    std::vector<std::string> wrappers;
    bool opaque = false;
    for (const Symbol* function : theory_.definitions.reachableFrom(functionsOf(goal.formula()))) {
      const Constant* constant = theory_.vocabulary.constantOf(function);
      if (constant == nullptr) continue;
      opaque = opaque || constant->sealed;
      if (!constant->library && theory_.isWrapper(function)) addNew(wrappers, constant->reference);
    }
    Situation simpler = goal.situation.child();
    if (!opaque || !simpler.advance(channel_, withList("simp", wrappers))) return std::nullopt;
    const std::string report = report_;
    const Proof proof = solve(simpler, false);
    report_ = report;
    return proof;
  }

  Channel channel_;
  bool suggests_;
  TermBank bank_;
  Solver solver_{bank_};
  Theory theory_{bank_};
  std::string report_ = "the time ran out";
  bool refuted_ = false;
  /// Whether a proof has been found that Lean did not follow.
  bool rejected_ = false;
};

}  // namespace

void serve() {
  const Json settings = receive();
  if (settings.value("version", 0) != kVersion)
    return send({{"report", "cinch: the program and the Lake package are of different releases"}});
  const double seconds = std::stod(settings.at("seconds").get<std::string>());
  const bool suggests = settings.at("suggests");
  const HardDeadline deadline;
  deadline.setDue(HardDeadline::after(seconds + 2 * kGraceSeconds));
  const bool finished = deadline.run([=] {
    try {
      // The process ends next, and freeing the prover's memory would only delay that.
      static auto* const session = new Session(HardDeadline::after(seconds), suggests);
      send(session->run());
    } catch (const Untranslatable& error) {
      send({{"report", std::string("cinch: it cannot handle ") + error.what()}});
    } catch (const IllFormed& error) {
      send({{"report", std::string("cinch: the goal cannot be exported: ") + error.what()}});
    }
  });
  if (!finished) send({{"report", "cinch: " + deadline.whyItStopped()}});
}

}  // namespace cinch::lean
