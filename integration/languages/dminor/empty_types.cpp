#include "integration/languages/dminor/empty_types.h"

#include "integration/languages/dminor/checker.h"
#include "integration/languages/dminor/running/testing.h"
#include "integration/verifier/driver/driver.h"

namespace cinch::dminor {
namespace {

constexpr std::size_t kDraws = 12;

/// Those that stand by themselves, also through the types that it names.
void addRefinements(const Node& type, const Module& module, std::set<const Node*>& seen,
                    std::vector<const Node*>& found) {
  if (!type.isType() || !seen.insert(&type).second) return;
  if (type.is(Form::Refinement) && freeVariablesOf(type).empty()) found.push_back(&type);
  if (type.is(Form::Named)) addRefinements(module.types[type.index].type, module, seen, found);
  for (const Node& part : type.parts) addRefinements(part, module, seen, found);
}

/// A copy of a module with a further function for each question. Its body fails at once, so it is
/// safe only if it has no arguments.
struct Probes {
  explicit Probes(const Analysis& analysis) : module(analysis.module) {
    std::map<const Node*, std::string> names;
    for (const Function& function : analysis.module.functions) {
      std::vector<const Place*> places = analysis.places.all();
      std::erase_if(places, [&](const Place* place) { return place->owner != function.name; });
      std::set<const Node*> seen;
      std::vector<const Node*> refinements;
      for (const Parameter& parameter : function.parameters)
        addRefinements(parameter.type, analysis.module, seen, refinements);
      for (const Node* refinement : refinements) {
        if (!names.contains(refinement)) {
          names[refinement] = add({{module.variables.size(), *refinement}});
          module.variables.emplace_back("value");
        }
        warnings.emplace(
            names[refinement],
            verifier::Warning{refinement->offset,
                              "this refinement is false or goes wrong on every value, so " +
                                  function.name + " never gets one",
                              places, true});
      }
      warnings.emplace(add(function.parameters),
                       verifier::Warning{function.offset,
                                         "no arguments are of the types of " + function.name +
                                             ", so its body never runs",
                                         places, true});
    }
  }

  std::string add(std::vector<Parameter> parameters) {
    const std::string name = std::to_string(module.functions.size());
    module.functions.push_back(
        {name, 0, std::move(parameters), {}, {Form::Unary, 0, "!", {{Form::Literal}}}});
    return name;
  }

  Module module;
  /// By the name of the function that must be safe.
  std::multimap<std::string, verifier::Warning> warnings;
};

}  // namespace

std::vector<verifier::Warning> emptyTypesIn(const Analysis& analysis,
                                            verifier::CheckOptions options) {
  Probes probes(analysis);
  Tester tester(probes.module, analysis.places, options.seed, options.maxDepth);
  std::set<std::string> doubtful;
  for (std::size_t i = analysis.module.functions.size(); i < probes.module.functions.size(); ++i) {
    std::size_t draws = 0;
    while (draws < kDraws && !tester.draw(i, draws * kDraws)) ++draws;
    if (draws == kDraws) doubtful.insert(probes.module.functions[i].name);
  }
  if (doubtful.empty()) return {};
  const Analysis extended(std::move(probes.module));
  std::vector<verifier::Finding> findings = verifier::findingsFor(extended.places.all());
  std::erase_if(findings, [&](const verifier::Finding& finding) {
    return !doubtful.contains(finding.place->owner);
  });
  options.rounds = 1;
  options.suspects.clear();
  std::set<std::string> empty;
  for (const verifier::Finding& finding :
       drive([&](verifier::Ledger& ledger) { return stagesFor(extended, ledger); }, options,
             findings)) {
    if (finding.level == verifier::Level::Proved) empty.insert(finding.place->owner);
  }
  std::vector<verifier::Warning> warnings;
  for (const auto& [name, warning] : probes.warnings) {
    if (empty.contains(name)) warnings.push_back(warning);
  }
  return warnings;
}

}  // namespace cinch::dminor
