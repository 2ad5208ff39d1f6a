#include "integration/server/solver/race.h"

#include <algorithm>

#include "integration/server/solver/second_opinion.h"

namespace cinch {
namespace {

constexpr std::chrono::milliseconds kLookAtInduction{2};
/// Z3's model, core or proof is the one that its client expects, so it gets this long to find one.
constexpr std::chrono::seconds kTimeForDetails{1};
/// With no time limit, a proof may take this many times as long when it is found again.
constexpr int kPatienceWithAxioms = 10;

/// An error in the command, or an answer, leaves nothing for induction to do.
bool settles(const Reply& reply) {
  return reply.death.empty() && !says(reply.text(), "unknown");
}

}  // namespace

std::string_view wordFor(Verdict verdict, bool query) {
  if (verdict == Verdict::Unknown) return "unknown";
  return (verdict == Verdict::Proved) != query ? "unsat" : "sat";
}

Relay::Clock::time_point dueTimeOfZ3(const SolverSettings& settings) {
  return settings.seconds ? HardDeadline::after(*settings.seconds + settings.grace) : Relay::kNever;
}

Race::Race(Relay& relay, std::shared_ptr<Transcript>& transcript, const SolverSettings& settings,
           Question question)
    : relay_(relay),
      transcript_(transcript),
      settings_(settings),
      question_(question),
      inductionDue_(HardDeadline::after(settings.seconds.value_or(settings.secondsForInduction))),
      z3Due_(dueTimeOfZ3(settings)) {}

GuardedCheck Race::start(GuardedCheck::Task task) {
  // Z3 may have taken all the time, and an audit still needs a little.
  const double least = task == &InductiveCheck::audit ? settings_.grace : 0;
  return {transcript_, task, question_.literals,
          std::max(std::chrono::duration<double>(inductionDue_ - Clock::now()).count(), least),
          settings_};
}

Race::Result Race::run() {
  Result result = contest();
  Reply* reply = std::get_if<Reply>(&result);
  if (reply == nullptr || question_.query) return result;
  if (says(reply->text(), "sat")) return vettedModel(std::move(*reply));
  return says(reply->text(), "unsat") ? vettedProof(std::move(*reply)) : result;
}

Race::Result Race::contest() {
  const Traits traits = transcript_->traits();
  const bool inductive =
      (question_.query ? !question_.literals.empty() : traits.mayRecurse) && !traits.beyondCinch;
  // Z3 seldom has a quick answer to Horn clauses over datatypes.
  const auto headStart =
      (question_.query || traits.horn) && traits.datatypes ? kLookAtInduction : kHeadStart;
  givenUp_ = relay_.await(inductive ? std::min(z3Due_, Clock::now() + headStart) : z3Due_);
  if (!inductive || (givenUp_ && settles(*givenUp_))) return afterZ3(std::move(givenUp_));
  GuardedCheck induction =
      start(question_.query ? &InductiveCheck::answerQuery : &InductiveCheck::run);
  while (!givenUp_ && !induction.isReady())
    givenUp_ = relay_.await(Clock::now() + kLookAtInduction);
  if (givenUp_ && settles(*givenUp_)) return std::move(*givenUp_);
  if (givenUp_) induction.patience().startCounting();
  return afterInduction(induction.take());
}

/// With no reply, its time is up.
Race::Result Race::afterZ3(std::optional<Reply> reply) {
  if (reply && reply->death.empty()) return std::move(*reply);
  relay_.stop();
  return Finding{.reason = reply ? reply->death : "timeout"};
}

Race::Result Race::afterInduction(Finding finding) {
  if (finding.verdict != Verdict::Unknown) {
    if (givenUp_) return finding;
    std::optional<Reply> reply = relay_.await(question_.detailsWanted && !finding.model
                                                  ? std::min(z3Due_, Clock::now() + kTimeForDetails)
                                                  : Clock::now());
    if (reply && says(reply->text(), wordFor(finding.verdict, question_.query)))
      return std::move(*reply);
    if (!reply) relay_.stop();
    return finding;
  }
  if (finding.facts.empty()) return afterZ3(givenUp_ ? std::move(givenUp_) : relay_.await(z3Due_));
  if (!givenUp_) relay_.stop();
  relay_.queue({finding.facts});
  relay_.send();
  relay_.queue(question_.command);
  relay_.send();
  return afterZ3(relay_.await(z3Due_) ? relay_.await(z3Due_) : std::nullopt);
}

Race::Result Race::vettedModel(Reply reply) {
  const Traits traits = transcript_->traits();
  if (!traits.recursiveFunctions || traits.beyondCinch) return reply;
  Finding finding = start(&InductiveCheck::audit).take();
  const bool unconfirmed =
      finding.misread && finding.verdict == Verdict::Unknown && misreadsConstants(relay_);
  if (finding.verdict == Verdict::Proved || finding.blamesDefinitions || unconfirmed)
    return finding;
  return reply;
}

/// It stands if another Z3 finds it again with small sorts allowed, or if Cinch proves it.
Race::Result Race::vettedProof(Reply reply) {
  const Traits traits = transcript_->traits();
  const Command& check = question_.command;
  if (!traits.declaredSorts || !(traits.stores || check.mentions("store")) ||
      !(traits.wholeArrays || mayMakeWholeArrays(check)))
    return reply;
  std::unique_ptr<Relay> other = askWithSmallSorts(relay_, check);
  if (!other) return reply;
  if (!settings_.seconds) {
    inductionDue_ = HardDeadline::after(settings_.secondsForInduction);
    z3Due_ = inductionDue_ + kPatienceWithAxioms * (Clock::now() - started_);
  }
  if (!other->await(z3Due_)) return Finding{.reason = "timeout"};
  std::optional<Reply> second = other->await(std::min(z3Due_, Clock::now() + kHeadStart));
  const auto confirms = [&] { return second && says(second->text(), "unsat"); };
  if (!traits.beyondCinch && !confirms()) {
    GuardedCheck own = start(&InductiveCheck::reconsider);
    while (!second && !own.isReady()) second = other->await(Clock::now() + kLookAtInduction);
    if (confirms()) return reply;
    if (second) own.patience().startCounting();
    Finding finding = own.take();
    if (finding.verdict == Verdict::Proved) return reply;
    if (finding.verdict == Verdict::Refuted) return finding;
  }
  if (!second) second = other->await(z3Due_);
  if (confirms()) return reply;
  if (!second || !second->death.empty()) return Finding{.reason = "timeout"};
  // Its `sat` may be of fewer assertions, but its model is what a client needs to go on.
  deputy_ = std::move(other);
  return Reply{{{"unknown\n"}}};
}

}  // namespace cinch
