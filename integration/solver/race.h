// A `check-sat`: Z3 starts, and induction joins in if Z3 has no quick answer.
#pragma once

#include <condition_variable>
#include <thread>
#include <variant>

#include "integration/solver/leashed_check.h"
#include "integration/solver/z3_shell.h"

namespace cinch {

/// One thread waits through all the races, for starting one costs as much as an easy query.
class Race {
 public:
  explicit Race(Z3Shell& z3) : z3_(z3) {}

  /// Z3's reply to `command`, or else what induction found.
  std::variant<std::string, Finding> run(const std::string& command, LeashedCheck& induction);

 private:
  void serve(const std::stop_token& stop);
  void induct(std::unique_lock<std::mutex>& lock);

  Z3Shell& z3_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  /// Set from the start of a race until the second thread has no more part in it.
  LeashedCheck* induction_ = nullptr;
  std::chrono::steady_clock::time_point due_;
  bool idle_ = false;
  bool started_ = false;
  bool replied_ = false;
  bool interrupted_ = false;
  Finding finding_;
  std::jthread second_;
};

}  // namespace cinch
