// The conversation with the tactic in Lean: a line of JSON each way, on the standard streams.
// `Cinch/Dialogue.lean` is the other end.
#pragma once

#include <nlohmann/json.hpp>

#include <optional>

#include "prover/limits/hard_deadline.h"

namespace cinch::lean {

using Json = nlohmann::json;
/// Lean numbers the goals that it has shown. The user's own is 0.
using GoalId = std::size_t;

/// Throws `InputError` if Lean has gone.
Json receive();
void send(const Json& message);

class Channel {
 public:
  explicit Channel(HardDeadline::Clock::time_point due) : due_(due) {}

  double secondsLeft() const;
  /// The goals that `tactic` leaves of `goal`. Nothing if it fails, or if the time is up. The last
  /// tactic that succeeds on a goal is the one in the proof.
  std::optional<std::vector<GoalId>> run(GoalId goal, const std::string& tactic,
                                         int heartbeats = kAmpleHeartbeats) const;
  /// The claim that `goal` fails for some values of its variables.
  static GoalId denialOf(GoalId goal);

  // Lean's own measure of work, about ten to a millisecond.
  static constexpr int kFewHeartbeats = 3000;
  static constexpr int kAmpleHeartbeats = 15000;

 private:
  HardDeadline::Clock::time_point due_;
};

}  // namespace cinch::lean
