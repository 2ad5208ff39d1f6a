#include "integration/verifier/subject/subject.h"

#include "integration/verifier/checking/checker.h"

namespace cinch::verifier {
namespace {

class FirstOrderSubject : public Subject {
 public:
  explicit FirstOrderSubject(std::function<std::unique_ptr<Module>()> read)
      : read_(std::move(read)), module_(read_()) {}

  std::vector<const Place*> places() const override { return module_->program().places; }
  std::vector<Warning> warnings() const override { return unreachedWarnings(module_->program()); }

  std::vector<Warning> deeperWarnings(const CheckOptions& options,
                                      Clock::time_point end) const override {
    return unmetWarnings(module_->program(), options, end);
  }

  void check(const CheckOptions& options, std::vector<Finding> findings,
             const Observer& observer) const override {
    CheckOptions own = options;
    if (options.seeksWitnesses) own.reread = read_;
    verifier::check(*module_, own, std::move(findings), observer);
  }

  CallResult run(const Source& call, const Limits& limits, const Print& /*print*/) override {
    const auto& places = module_->program().allPlaces;
    const auto own = std::ssize(places);
    const Input input = module_->inputOf(call, limits);
    const Execution execution = execute(module_->program(), input, limits);
    if (execution.end == Execution::End::Returned) {
      return {execution.end, module_->textOf(execution.result, input.entry->result)};
    }
    if (execution.place == nullptr) return {execution.end, execution.reason};
    const auto isIt = [&](const Place& other) { return &other == execution.place; };
    return {execution.end, "", *execution.place,
            std::any_of(places.begin() + own, places.end(), isIt)};
  }

 private:
  std::function<std::unique_ptr<Module>()> read_;
  std::unique_ptr<Module> module_;
};

}  // namespace

std::unique_ptr<Subject> subjectOf(std::function<std::unique_ptr<Module>()> read) {
  return std::make_unique<FirstOrderSubject>(std::move(read));
}

}  // namespace cinch::verifier
