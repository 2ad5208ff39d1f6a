#include "integration/languages/dminor/invariants.h"

#include <fmt/format.h>

#include <regex>

#include "integration/languages/dminor/lowering/formulas.h"
#include "integration/verifier/engines/refinement/descriptions.h"

namespace cinch::dminor {
namespace {

/// If `function` is one fold over a parameter, then the accumulator is what it returns for the
/// elements that were seen. So the type of its result is an invariant.
std::optional<std::string> inheritedInvariant(const Function& function, const Module& module,
                                              std::string_view text) {
  const Node& fold = function.body;
  if (!fold.is(Form::Accumulate) || !fold[0].is(Form::Variable) || function.result.is(Form::Any))
    return std::nullopt;
  const std::size_t source = fold[0].index;
  const auto names = [&](const Node& node) { return freeVariablesOf(node).contains(source); };
  if (names(fold[1]) || names(fold[2])) return std::nullopt;
  for (const auto& [variable, type] : function.parameters) {
    if (variable == source ? !type.is(Form::CollectionOf) : names(type)) return std::nullopt;
  }
  const auto [begin, end] = function.resultText;
  std::string type(text.substr(begin, end - begin));
  type = std::regex_replace(type, std::regex(R"((\s|//[^\n]*)+)"), " ");
  type = std::regex_replace(
      type,
      std::regex(fmt::format(R"(([^.\w"]){}\b(?! ?(:[^:]|=>|\()))", module.variables[source])),
      "$1seen");
  return fmt::format("{} in ({})", module.variables[fold.index + 1],
                     type.substr(0, type.find_last_not_of(' ') + 1));
}

}  // namespace

std::map<std::size_t, std::string> invariantsOf(const Analysis& analysis, std::string_view text,
                                                const verifier::CheckOptions& options,
                                                const std::vector<const Place*>& proved) {
  std::map<std::size_t, std::string> invariants;
  visit(analysis.module, [&](const Node& node, const std::string& /*owner*/) {
    if (node.is(Form::Accumulate)) invariants[node.offset] = "true";
  });
  const Commuting commuting = commutingIn(analysis, options);
  verifier::CheckOptions share = options;
  share.seconds /= static_cast<double>(invariants.size() + 1);
  for (std::size_t i = 0; i < analysis.module.functions.size(); ++i) {
    const Function& function = analysis.module.functions[i];
    std::set<std::size_t> own;
    visit(function.body, [&](const Node& node) {
      if (node.is(Form::Accumulate)) own.insert(node.offset);
    });
    if (own.empty()) continue;
    const auto found = verifier::symbolic::resultsOf(
        Translation(analysis, commuting, i, true).program, share, proved);
    for (const std::size_t offset : own) {
      if (!found)
        invariants[offset] = "none of this form was found; a proof by induction needs none";
      if (found && found->contains(offset)) invariants[offset] = inDminor(found->at(offset));
    }
    if (found ||
        std::ranges::count(proved, analysis.places.at(function.result, Place::Kind::Result)) == 0)
      continue;
    if (const auto inherited = inheritedInvariant(function, analysis.module, text))
      invariants[function.body.offset] = *inherited;
  }
  return invariants;
}

}  // namespace cinch::dminor
