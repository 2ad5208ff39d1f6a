#include "integration/verifier/engines/unrolling/stage.h"

#include <fmt/format.h>

#include "integration/verifier/engines/unrolling/unrolling.h"

namespace cinch::verifier::symbolic {
namespace {

/// In the first round.
constexpr double kStepsOfUnrolling = 3e5;
constexpr std::int64_t kStepsOfAShortRun = 3000;
constexpr std::size_t kDeepestUnrolling = 4096;

class UnrollingStage : public Stage {
 public:
  UnrollingStage(std::shared_ptr<Witnesses> witnesses, std::shared_ptr<const Slice> slice,
                 bool unbounded)
      : witnesses_(std::move(witnesses)),
        ledger_(witnesses_->ledger),
        slice_(std::move(slice)),
        unbounded_(unbounded) {}

  void run() override {
    ledger_.note(sought(), "unrolling");
    ledger_.work(sought(), kStepsOfUnrolling * scaleOf(ledger_.round), [&](const Budget& budget) {
      while (depth_ <= kDeepestUnrolling && !sought().empty() && unrollOnce(budget))
        depth_ += (depth_ + 1) / 2;
    });
  }

 private:
  PlaceList sought() const {
    PlaceList places = ledger_.open(slice_->places);
    std::erase_if(places, [&](const Place* place) {
      return unbounded_ ? !ledger_[place].holdsOf.empty() : ledger_[place].wraps;
    });
    return places;
  }

  /// Returns false if the budget ran out.
  bool unrollOnce(const Budget& budget) {
    const PlaceList places = sought();
    const Targets targets{[&](const Place& place) {
                            return ledger_.isOpen(&place) && std::ranges::count(places, &place) > 0;
                          },
                          [&](const Input& input) {
                            witnesses_->tryOut(
                                input, "unrolling",
                                budget.left() * Budget::kOperationsInAStep + kStepsOfAShortRun);
                          }};
    const std::optional<Unrolled> unrolled =
        unroll(witnesses_->program, *slice_->exact, witnesses_->context(), depth_, unbounded_,
               targets, ledger_.options.maxDepth / kStackPerLevel, budget);
    if (!unrolled) return false;
    for (const Place* place : unrolled->exhaustive ? sought() : PlaceList()) {
      if (unrolled->suspect.contains(place)) continue;
      if (unrolled->complete && unbounded_) {
        ledger_.proveIdeally(place, {}, kUnboundedIntegers, 0);
      } else if (unrolled->complete) {
        ledger_.prove(place, {.method = "unrolling"});
      } else if (unrolled->inhabited && !unbounded_) {
        ledger_.cover(
            place, fmt::format("executions in which loops, recursion and inputs go at most {} deep",
                               depth_));
      }
    }
    if (unrolled->complete) depth_ = kDeepestUnrolling;
    return true;
  }

  std::shared_ptr<Witnesses> witnesses_;
  Ledger& ledger_;
  std::shared_ptr<const Slice> slice_;
  bool unbounded_;
  std::size_t depth_ = 1;
};

}  // namespace

std::unique_ptr<Stage> unrollingStage(std::shared_ptr<Witnesses> witnesses,
                                      std::shared_ptr<const Slice> slice, bool unbounded) {
  return std::make_unique<UnrollingStage>(std::move(witnesses), std::move(slice), unbounded);
}

}  // namespace cinch::verifier::symbolic
