// A `check-sat` or a `query` that Z3 has been sent. Induction joins in if Z3 has no quick answer,
// and the first answer counts, unless it is of a kind that Z3 is known to get wrong.
#pragma once

#include <variant>

#include "integration/server/solver/guarded_check.h"
#include "integration/server/z3/relay.h"

namespace cinch {

/// Most queries take Z3 less than this, and then cost nothing extra.
inline constexpr std::chrono::milliseconds kHeadStart{30};

class Race {
 public:
  /// Z3's reply, or else what Cinch found.
  using Result = std::variant<Reply, Finding>;

  struct Question {
    const Command& command;
    std::span<const SExpr> literals;
    /// Whether it is a `query`. Its subject is then the one literal, if Cinch may answer it.
    bool query;
    /// Whether the client is known to ask next for a model, a core or a proof.
    bool detailsWanted;
  };

  Race(Relay& relay, std::shared_ptr<Transcript>& transcript, const SolverSettings& settings,
       Question question);

  Result run();
  /// If the reply is not that of the relay: the Z3 that gave it, and that has its model.
  std::unique_ptr<Relay> takeDeputy() { return std::move(deputy_); }

 private:
  using Clock = Relay::Clock;

  Result contest();

  Result afterInduction(Finding finding);
  Result afterZ3(std::optional<Reply> reply);
  Result vettedModel(Reply reply);
  Result vettedProof(Reply reply);

  GuardedCheck start(GuardedCheck::Task task);

  Relay& relay_;
  std::shared_ptr<Transcript>& transcript_;
  const SolverSettings& settings_;
  Question question_;
  /// When induction ends, and when Z3 is killed.
  Clock::time_point inductionDue_;
  Clock::time_point z3Due_;
  Clock::time_point started_ = Clock::now();
  std::unique_ptr<Relay> deputy_;
  /// What Z3 has said, if it has given up.
  std::optional<Reply> givenUp_;
};

/// To a query, `sat` says that there is a derivation, and so that its clauses have no model.
std::string_view wordFor(Verdict verdict, bool query);

/// When a Z3 that starts on a check now is to be killed.
Relay::Clock::time_point dueTimeOfZ3(const SolverSettings& settings);

}  // namespace cinch
