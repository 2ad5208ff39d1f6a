#include "integration/solver/race.h"

namespace cinch {
namespace {

using Clock = std::chrono::steady_clock;

/// Most queries take Z3 less than this, and then cost nothing extra.
constexpr std::chrono::milliseconds kHeadStart{30};
/// Either side can miss an interruption that comes between two of its steps.
constexpr std::chrono::milliseconds kRepeat{5};

Finding findingOf(LeashedCheck& induction) {
  try {
    return induction.run();
  } catch (const std::exception& failure) {
    return {.reason = failure.what()};
  }
}

}  // namespace

std::variant<std::string, Finding> Race::run(const std::string& command, LeashedCheck& induction) {
  if (!second_.joinable()) {
    second_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
  }
  std::unique_lock lock(mutex_);
  induction_ = &induction;
  due_ = Clock::now() + kHeadStart;
  started_ = replied_ = interrupted_ = false;
  if (idle_) changed_.notify_all();
  lock.unlock();
  std::string reply = z3_.run(command);
  const bool settled = reply == "unsat\n" || reply == "sat\n";
  lock.lock();
  replied_ = true;
  if (!started_) induction_ = nullptr;
  while (induction_ != nullptr) {
    if (settled) induction.cancel();
    changed_.wait_for(lock, kRepeat);
  }
  lock.unlock();

  if (interrupted_) z3_.resume();
  if (settled) return reply;
  Finding finding = started_ ? std::move(finding_) : findingOf(induction);
  if (finding.verdict != Verdict::Unknown) return finding;
  if (finding.facts.empty()) return reply;
  z3_.run(finding.facts);
  return z3_.run(command);
}

void Race::serve(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    if (induction_ == nullptr) {
      idle_ = true;
      changed_.wait(lock, stop, [&] { return induction_ != nullptr; });
      idle_ = false;
    } else if (const Clock::time_point due = due_; Clock::now() < due) {
      changed_.wait_until(lock, stop, due, [] { return false; });
    } else {
      induct(lock);
    }
  }
}

void Race::induct(std::unique_lock<std::mutex>& lock) {
  started_ = true;
  LeashedCheck& induction = *induction_;
  lock.unlock();
  Finding finding = findingOf(induction);
  lock.lock();
  finding_ = std::move(finding);
  while (!replied_ && (finding_.verdict != Verdict::Unknown || !finding_.facts.empty())) {
    interrupted_ = true;
    z3_.interrupt();
    changed_.wait_for(lock, kRepeat);
  }
  induction_ = nullptr;
  changed_.notify_all();
}

}  // namespace cinch
