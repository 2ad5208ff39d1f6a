#include "integration/languages/bosque/bosque.h"

#include <algorithm>

#include "integration/languages/bosque/notation.h"
#include "integration/languages/bosque/syntax/parser.h"
#include "integration/languages/bosque/typing/typing.h"
#include "integration/languages/bosque/warnings.h"
#include "integration/verifier/engines/procedures/horn.h"
#include "integration/verifier/stages.h"

namespace cinch::bosque {
namespace {

using verifier::CheckOptions;
using verifier::Execution;
using verifier::Limits;

/// Runs calls. Each adds to the program, so this has a copy of its own.
class Runner {
 public:
  Runner(const Source& source, std::size_t maxNesting)
      : maxNesting_(maxNesting), typed_(parseProgram(source.text(), maxNesting)) {}

  /// Throws `InputError`.
  verifier::CallResult run(const std::string& text, const Limits& limits, bool shown = true) {
    const InvocationSyntax syntax = parseInvocation(text, maxNesting_);
    const Invocation invocation = typed_.add(syntax);
    callee_ = invocation.callee;
    Lowering lowering(typed_.program(), invocation);
    const auto refusal = [&](const Execution& run) {
      return InputError(
          "an argument has no value: " + (run.place == nullptr ? run.reason : run.place->failure),
          syntax.call.offset);
    };
    verifier::Input input;
    const auto nextValue = [&] {
      ++input.entry;
      const Execution run = execute(lowering.core, input, limits, {.shown = SIZE_MAX});
      return run.end == Execution::End::Returned ? run.result : throw refusal(run);
    };
    // The invariant of one may look at those before it.
    for (const Invocation::Havoc& havoc : invocation.havocs)
      input.choices.push_back(
          {lowering.numberOf({havoc.value->result}), {nextValue()}, nextValue()});
    input.entry = 0;
    bool called = false;
    const Execution run = execute(lowering.core, input, limits,
                                  {.print = [&](std::string_view /*nothing*/) { called = true; },
                                   .shown = shown ? SIZE_MAX : 0});
    if (!called) throw refusal(run);
    const verifier::PlaceList& places = typed_.program().places;
    position_ = std::ranges::find(places, run.place) - places.begin();
    if (run.place != nullptr) return {run.end, "", *run.place, position_ == places.size()};
    return {run.end, run.end == Execution::End::Returned && shown
                         ? notationOf(run.result, callee_->result, lowering)
                         : run.reason};
  }

  /// The position of the place at which a call of an entry point fails, if it does so in the
  /// program.
  std::optional<std::size_t> failureOf(const std::string& text, const Limits& limits) {
    try {
      run(text, limits, false);
    } catch (const InputError&) {
      return std::nullopt;
    }
    const Program& program = typed_.program();
    if (position_ == program.places.size() || std::ranges::count(program.entryPoints, callee_) == 0)
      return std::nullopt;
    return position_;
  }

 private:
  std::size_t maxNesting_;
  TypedProgram typed_;
  // Of the last call.
  const Function* callee_ = nullptr;
  std::size_t position_ = 0;
};

class BosqueSubject : public verifier::Subject {
 public:
  BosqueSubject(const Source& source, std::size_t maxNesting)
      : source_(source),
        maxNesting_(maxNesting),
        typed_(parseProgram(source.text(), maxNesting)),
        lowering_(typed_.program()) {}

  verifier::PlaceList places() const override { return typed_.program().places; }
  std::vector<verifier::Warning> warnings() const override {
    return unreachedWarnings(typed_.program());
  }

  std::vector<verifier::Warning> deeperWarnings(const CheckOptions& options,
                                                verifier::Clock::time_point end) const override {
    return unmetWarnings(lowering_, options, end);
  }

  verifier::Stages stages(verifier::Ledger& ledger) const override {
    const auto replay = [this, runner = std::make_shared<std::optional<Runner>>()](
                            const std::string& text, const Limits& limits) {
      if (!*runner) runner->emplace(source_, maxNesting_);
      const std::optional<std::size_t> position = runner->value().failureOf(text, limits);
      return position ? typed_.program().places[*position] : nullptr;
    };
    return stagesFor(
        lowering_.core, verifier::Style::Contracts, ledger.open(),
        {[this](const verifier::Input& input) { return notationOf(input, lowering_); }, replay},
        ledger);
  }

  verifier::CallResult run(const Source& call, const Limits& limits,
                           const Print& /*print*/) override {
    return Runner(source_, maxNesting_).run(call.text(), limits);
  }

  std::string hornScript(const CheckOptions& options) const override {
    return verifier::conditions::hornScriptOf(lowering_.core, options);
  }

 private:
  Source source_;
  std::size_t maxNesting_;
  TypedProgram typed_;
  Lowering lowering_;
};

}  // namespace

std::unique_ptr<verifier::Subject> read(Sources& sources, const verifier::ReadOptions& options) {
  return std::make_unique<BosqueSubject>(sources.files()[0].source, options.maxNesting);
}

}  // namespace cinch::bosque
