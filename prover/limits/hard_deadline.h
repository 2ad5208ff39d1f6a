// A hard deadline. Z3 can ignore both its limits and an interruption, so work that must end in time
// runs on a thread of its own, which is left behind if it overruns or crashes.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

namespace cinch {

/// Copies share one deadline.
class HardDeadline {
 public:
  using Clock = std::chrono::steady_clock;

  /// How long past its due time work gets to stop by itself.
  static constexpr std::chrono::milliseconds kGrace{100};
  /// `seconds` from now, however many they are.
  static Clock::time_point after(double seconds);

  HardDeadline();

  /// Any thread may call it, at any time. At first nothing is due.
  void setDue(Clock::time_point due) const;
  /// The same, unless something is due sooner.
  void shorten(Clock::time_point due) const;
  /// For the work itself to call: it is due once it has had so much more processor time. The time
  /// that it waits for a core does not count.
  void allowProcessorTime(double seconds) const;
  /// Runs `work` on a deep stack, and passes on what it throws. Returns false if it crashed or
  /// overran. It may then go on alone, so it must own all that it uses.
  bool run(std::function<void()> work) const;
  /// After `run` has returned false: "timeout", or how it crashed.
  std::string whyItStopped() const;
  bool crashed() const;

 private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
};

}  // namespace cinch
