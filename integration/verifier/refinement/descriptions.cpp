#include "integration/verifier/refinement/descriptions.h"

#include "integration/verifier/refinement/signatures.h"
#include "integration/verifier/refinement/solving.h"

namespace cinch::lambda {
namespace {

using verifier::after;
using verifier::CheckOptions;

/// That of the first approach that has one.
template <class Description>
std::optional<Description> describeModel(const Program& program, const CheckOptions& options,
                                         const std::vector<const Place*>& proved,
                                         const std::vector<Approach>& approaches,
                                         Description (*describe)(Encoding&, Vocabulary&,
                                                                 const z3::expr_vector&)) {
  const std::unique_ptr<z3::context> context = options.newContext();
  const Clock::time_point end = after(options.seconds);
  const double share =
      options.seconds * Budget::kStepsInASecond / static_cast<double>(approaches.size());
  for (const Approach& approach : approaches) {
    Vocabulary vocabulary(*context);
    try {
      const std::unique_ptr<Encoding> encoding =
          encode(program, vocabulary, approach, options, end);
      const z3::expr_vector clauses =
          formulasOf(encoding->clauses(), {proved.begin(), proved.end()}, vocabulary);
      const Result result = solve(*encoding, clauses, options, Budget(0, share, end));
      if (result.status == Status::Refuted) return describe(*encoding, vocabulary, result.lemmas);
    } catch (const Overwhelmed&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string hornScriptOf(const Program& program, const CheckOptions& options,
                         const std::function<std::size_t(const Place&)>& lineOf) {
  const std::unique_ptr<z3::context> context = options.newContext();
  Vocabulary vocabulary(*context);
  return scriptOf(
      encode(program, vocabulary, {.tells = false}, options, after(options.seconds))->clauses(),
      vocabulary, lineOf);
}

/// One type for each function reads best. Where that cannot say enough, each use gets one.
std::optional<std::string> refinementTypesOf(const Program& program, const CheckOptions& options,
                                             const std::vector<const Place*>& proved) {
  const Approach paper{.shares = true, .inlines = false, .specialises = false};
  const Approach lengths{.elements = false, .shares = true, .inlines = false, .specialises = false};
  return describeModel(
      program, options, proved,
      {lengths, paper, {.elements = false, .inlines = false}, {.inlines = false}, {}},
      signaturesOf);
}

std::optional<std::map<std::size_t, std::string>> resultsOf(
    const Program& program, const CheckOptions& options, const std::vector<const Place*>& proved) {
  return describeModel(program, options, proved, {{.elements = false}, {}}, resultsIn);
}

}  // namespace cinch::lambda
