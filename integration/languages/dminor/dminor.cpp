#include "integration/languages/dminor/dminor.h"

#include <fmt/format.h>

#include "integration/languages/dminor/empty_types.h"
#include "integration/languages/dminor/invariants.h"
#include "integration/languages/dminor/running/interpreter.h"
#include "integration/languages/dminor/syntax/parser.h"

namespace cinch::dminor {
namespace {

/// A level of Dminor becomes several of the core.
constexpr std::size_t kDeepestDminor = 2000;

class DminorSubject : public verifier::Subject {
 public:
  DminorSubject(const Source& source, std::size_t maxNesting)
      : source_(source),
        maxNesting_(maxNesting),
        analysis_(parseModule(source.text(), std::min(maxNesting, kDeepestDminor))) {}

  std::vector<const Place*> places() const override { return analysis_.places.all(); }
  std::vector<verifier::Warning> warnings() const override { return {}; }

  std::vector<verifier::Warning> deeperWarnings(
      const verifier::CheckOptions& options, verifier::Clock::time_point /*end*/) const override {
    return emptyTypesIn(analysis_, options);
  }

  void check(const verifier::CheckOptions& options, std::vector<verifier::Finding> findings,
             const verifier::Observer& observer) const override {
    dminor::check(analysis_, options, std::move(findings), observer);
  }

  verifier::CallResult run(const Source& call, const Limits& limits,
                           const Print& /*print*/) override {
    const Execution execution =
        execute(analysis_.module, analysis_.places,
                parseInvocation(call.text(), analysis_.module, maxNesting_), limits);
    if (execution.place != nullptr) return {execution.end, "", *execution.place};
    return {execution.end, execution.end == Execution::End::Returned ? notationOf(execution.result)
                                                                     : execution.reason};
  }

  std::string inferred(const verifier::CheckOptions& options,
                       const std::vector<const Place*>& proved) const override {
    std::string text;
    for (const auto& [offset, invariant] :
         invariantsOf(analysis_, source_.text(), options, proved)) {
      const Position position = source_.positionOf(offset);
      text += fmt::format("{}:{}:{}: invariant: {}\n", source_.name(), position.line,
                          position.column, invariant);
    }
    return text;
  }

 private:
  Source source_;
  std::size_t maxNesting_;
  Analysis analysis_;
};

}  // namespace

std::unique_ptr<verifier::Subject> read(const Source& source,
                                        const verifier::ReadOptions& options) {
  return std::make_unique<DminorSubject>(source, options.maxNesting);
}

}  // namespace cinch::dminor
