#include "integration/server/solver/guarded_check.h"

namespace cinch {

struct GuardedCheck::Shared {
  Shared(std::shared_ptr<Transcript> own, std::span<const SExpr> assumed, double seconds,
         const SolverSettings& settings)
      : transcript(std::move(own)),
        literals(assumed.begin(), assumed.end()),
        check(*transcript, literals, seconds, settings) {}

  std::shared_ptr<Transcript> transcript;
  std::vector<SExpr> literals;
  InductiveCheck check;
  Finding finding;
};

GuardedCheck::GuardedCheck(std::shared_ptr<Transcript>& transcript, Task task,
                           std::span<const SExpr> literals, double seconds,
                           const SolverSettings& settings)
    : transcript_(transcript),
      shared_(std::make_shared<Shared>(transcript, literals, seconds, settings)) {
  hardDeadline_.setDue(HardDeadline::after(seconds));
  finished_ =
      std::async(std::launch::async, [hardDeadline = hardDeadline_, shared = shared_, task] {
        return hardDeadline.run([shared, task] { shared->finding = (shared->check.*task)(); });
      });
}

GuardedCheck::~GuardedCheck() {
  if (finished_.valid()) collect(true);
}

bool GuardedCheck::isReady() const {
  return finished_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

Patience& GuardedCheck::patience() {
  return shared_->check.patience;
}

void GuardedCheck::cancel() {
  shared_->check.cancel();
  hardDeadline_.shorten(HardDeadline::Clock::now());
}

Finding GuardedCheck::take() {
  return collect(false);
}

Finding GuardedCheck::collect(bool hurry) {
  // The prover can miss an interruption that comes between two of its calls, so that is repeated.
  constexpr std::chrono::milliseconds kRepeat{5};
  do {
    hurry = hurry || patience().isOver();
    if (hurry) cancel();
  } while (finished_.wait_for(kRepeat) != std::future_status::ready);
  Finding failure;
  try {
    if (finished_.get()) return std::move(shared_->finding);
    failure.reason = hardDeadline_.whyItStopped();
  } catch (const std::exception& error) {
    failure.reason = error.what();
  }
  transcript_ = transcript_->unread();
  return failure;
}

}  // namespace cinch
