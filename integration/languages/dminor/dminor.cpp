#include "integration/languages/dminor/dminor.h"

#include <fmt/format.h>

#include "integration/languages/dminor/checker.h"
#include "integration/languages/dminor/empty_types.h"
#include "integration/languages/dminor/invariants.h"
#include "integration/languages/dminor/running/interpreter.h"
#include "integration/languages/dminor/syntax/parser.h"
#include "integration/verifier/engines/refinement/descriptions.h"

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

  verifier::Stages stages(verifier::Ledger& ledger) const override {
    return stagesFor(analysis_, ledger);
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

  std::string hornScript(const verifier::CheckOptions& options) const override {
    const Commuting commuting = commutingIn(analysis_, options);
    std::deque<Translation> translations;
    std::vector<const verifier::Program*> programs;
    for (std::size_t function = 0; function < analysis_.module.functions.size(); ++function)
      programs.push_back(&translations.emplace_back(analysis_, commuting, function, true).program);
    return verifier::symbolic::hornScriptOf(programs, options, Sources(source_));
  }

 private:
  Source source_;
  std::size_t maxNesting_;
  Analysis analysis_;
};

}  // namespace

std::unique_ptr<verifier::Subject> read(Sources& sources, const verifier::ReadOptions& options) {
  return std::make_unique<DminorSubject>(sources.files()[0].source, options.maxNesting);
}

}  // namespace cinch::dminor
