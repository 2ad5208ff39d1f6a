#include "integration/verifier/engines/refinement/descriptions.h"

#include "integration/verifier/engines/refinement/signatures.h"
#include "integration/verifier/engines/refinement/solving.h"

namespace cinch::verifier::symbolic {
namespace {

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
      if (hasModel(result)) return describe(*encoding, vocabulary, result.lemmas);
    } catch (const Overwhelmed&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string hornScriptOf(const std::vector<const Program*>& programs, const CheckOptions& options,
                         const Sources& sources) {
  const std::unique_ptr<z3::context> context = options.newContext();
  Vocabulary vocabulary(*context);
  std::vector<Clause> clauses;
  try {
    for (const Program* program : programs)
      clauses = std::move(clauses) +
                encode(*program, vocabulary, {.tells = false}, options, after(options.seconds))
                    ->clauses();
  } catch (const Overwhelmed& obstacle) {
    throw InputError(std::string("the program has no Horn clauses, for ") + obstacle.what());
  }
  return scriptOf(clauses, vocabulary,
                  [&](const Place& place) { return sources.locate(place.offset).line; });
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

}  // namespace cinch::verifier::symbolic
