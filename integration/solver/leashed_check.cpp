#include "integration/solver/leashed_check.h"

#include <algorithm>
#include <condition_variable>

#include "prover/deep_stack.h"

namespace cinch {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kGrace{120};
constexpr double kLongestSeconds = 1e8;

}  // namespace

struct LeashedCheck::Shared {
  Shared(std::shared_ptr<Transcript> own, std::span<const SExpr> assumed, double seconds)
      : transcript(std::move(own)),
        literals(assumed.begin(), assumed.end()),
        check(*transcript, literals, seconds) {}

  void work() {
    Finding result;
    try {
      result = check.run();
    } catch (const std::exception& failure) {
      result.reason = failure.what();
    }
    const std::scoped_lock lock(mutex);
    finding = std::move(result);
    finished.notify_all();
  }

  std::shared_ptr<Transcript> transcript;
  std::vector<SExpr> literals;
  InductiveCheck check;
  std::mutex mutex;
  std::condition_variable finished;
  std::optional<Finding> finding;
  Clock::time_point end = Clock::time_point::max();
};

LeashedCheck::LeashedCheck(std::shared_ptr<Transcript>& transcript, std::span<const SExpr> literals,
                           double seconds)
    : transcript_(transcript),
      seconds_(seconds),
      shared_(std::make_shared<Shared>(transcript, literals, seconds)) {}

void LeashedCheck::cancel() {
  shared_->check.cancel();
  const std::scoped_lock lock(shared_->mutex);
  shared_->end = std::min(shared_->end, Clock::now() + kGrace);
}

Finding LeashedCheck::run() {
  const auto allowed = std::chrono::duration_cast<Clock::duration>(
      std::chrono::duration<double>(std::min(seconds_, kLongestSeconds)));
  DeepThread thread([shared = shared_] { shared->work(); });
  std::unique_lock lock(shared_->mutex);
  shared_->end = std::min(shared_->end, Clock::now() + allowed + kGrace);
  while (Clock::now() < shared_->end) {
    if (shared_->finished.wait_for(lock, kGrace / 4, [&] { return shared_->finding.has_value(); }))
      return std::move(*shared_->finding);
  }
  thread.abandon();
  transcript_ = transcript_->unread();
  return {.reason = "timeout"};
}

}  // namespace cinch
