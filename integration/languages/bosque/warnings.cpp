#include "integration/languages/bosque/warnings.h"

#include <algorithm>

#include "integration/verifier/engines/conditions/vacuity.h"

namespace cinch::bosque {
namespace {

using verifier::Warning;

bool holds(Type whole, Type part, std::set<Type>& seen) {
  return whole == part ||
         (seen.insert(whole).second &&
          std::ranges::any_of(whole->parts, [&](Type inner) { return holds(inner, part, seen); }));
}

/// The entry points whose arguments may hold a value of `entity`.
std::vector<const Function*> takersOf(Type entity, const Program& program) {
  std::vector<const Function*> takers = program.entryPoints;
  std::erase_if(takers, [&](const Function* entry) {
    std::set<Type> seen;
    return std::ranges::none_of(
        entry->parameters, [&](const Parameter& own) { return holds(own.type, entity, seen); });
  });
  return takers;
}

}  // namespace

std::vector<Warning> unreachedWarnings(const Program& program) {
  std::vector<Warning> warnings;
  for (const Function* function : unreachedFunctions(program)) {
    warnings.push_back({function->offset,
                        "no entry point reaches " + function->name + ", so nothing in it can fail",
                        placesIn(program, {function}, false)});
  }
  return warnings;
}

std::vector<Warning> unmetWarnings(const Lowering& lowering, const verifier::CheckOptions& options,
                                   verifier::Clock::time_point end) {
  const Program& program = lowering.typed;
  const auto isEntry = [&](const Function& function) {
    return std::ranges::count(program.entryPoints, &function) > 0;
  };
  std::set<const verifier::Function*> doubtful;
  for (const Function& function : program.functions) {
    if (function.precondition != nullptr || isEntry(function))
      doubtful.insert(lowering.find(&function));
  }
  for (const auto& [entity, invariant] : program.invariants)
    doubtful.insert(lowering.find(invariant));
  doubtful.erase(nullptr);
  const auto unmet =
      verifier::conditions::neverMet(lowering.core, std::move(doubtful), options, end);
  std::vector<Warning> warnings;
  for (const Function& function : program.functions) {
    if (function.isPart || !unmet.contains(lowering.find(&function))) continue;
    warnings.push_back(
        {(function.precondition != nullptr ? function.precondition : &function)->offset,
         "no arguments meet what " + function.name + " requires, so its body never runs",
         placesIn(program, {&function}, isEntry(function)), isEntry(function)});
  }
  for (const auto& [entity, invariant] : program.invariants) {
    if (!unmet.contains(lowering.find(invariant))) continue;
    const std::vector<const Function*> takers = takersOf(entity, program);
    warnings.push_back({(takers.empty() ? invariant : takers.front())->offset,
                        "no value meets the invariant of " + entity->name,
                        placesIn(program, takers, true), true});
  }
  return warnings;
}

}  // namespace cinch::bosque
