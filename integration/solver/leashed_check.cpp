#include "integration/solver/leashed_check.h"

namespace cinch {

struct LeashedCheck::Shared {
  Shared(std::shared_ptr<Transcript> own, std::span<const SExpr> assumed, double seconds)
      : transcript(std::move(own)),
        literals(assumed.begin(), assumed.end()),
        check(*transcript, literals, seconds) {}

  std::shared_ptr<Transcript> transcript;
  std::vector<SExpr> literals;
  InductiveCheck check;
  Finding finding;
};

LeashedCheck::LeashedCheck(std::shared_ptr<Transcript>& transcript, std::span<const SExpr> literals,
                           double seconds)
    : transcript_(transcript),
      seconds_(seconds),
      shared_(std::make_shared<Shared>(transcript, literals, seconds)) {}

void LeashedCheck::cancel() {
  shared_->check.cancel();
  leash_.shorten(Leash::Clock::now());
}

Finding LeashedCheck::run() {
  leash_.shorten(Leash::after(seconds_));
  if (leash_.run([shared = shared_] { shared->finding = shared->check.run(); })) {
    return std::move(shared_->finding);
  }
  transcript_ = transcript_->unread();
  return {.reason = "timeout"};
}

}  // namespace cinch
