#include "integration/verifier/checking/warnings.h"

#include <algorithm>

#include "integration/verifier/checking/generator.h"
#include "integration/verifier/checking/query.h"

namespace cinch::verifier {
namespace {

constexpr std::size_t kTriesAtAPrecondition = 40;
constexpr double kStepsForAPrecondition = 300000;

/// A run is far cheaper than a question to Z3. Only an entry point is run itself.
bool isMetByChance(const Program& program, const Function& function, Generator& generator) {
  constexpr Limits kLimits{.steps = 20000, .depth = 2000};
  const Function& tested = function.precondition != nullptr ? *function.precondition : function;
  for (std::size_t i = 0; i < kTriesAtAPrecondition; ++i) {
    const Execution test = execute(program, generator.inputFor(tested, 1 + i % 4), kLimits);
    if (tested.isPart ? test.end == Execution::End::Returned && test.result.truth()
                      : test.end != Execution::End::Rejected) {
      return true;
    }
  }
  return false;
}

/// A function that takes functions has a procedure for each way in which it is given them.
bool isNeverMet(Encoding& encoding, const Function& function, bool isInvariant,
                Clock::time_point end) {
  bool found = false;
  for (const Procedure& procedure : encoding.procedures) {
    if (procedure.source != &function || procedure.is(Procedure::Role::Entry)) continue;
    const Budget budget(0, kStepsForAPrecondition, end);
    Query query(encoding, budget, Arithmetic::Default);
    const Instance instance = query.enter(procedure, procedure.parameters);
    if (isInvariant) {
      query.pass(instance.steps);
      query.assume(instance.value);
    }
    query.unfold(2);
    if (!query.proves(encoding.context.bool_val(false))) return false;
    found = true;
  }
  return found;
}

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

void qualify(std::vector<Finding>& findings, const std::vector<Warning>& warnings) {
  const bool undefined = std::ranges::any_of(findings, [](const Finding& finding) {
    return finding.place->undefined && finding.level != Level::Proved;
  });
  std::map<const Place*, Finding*> byPlace;
  for (Finding& finding : findings) {
    byPlace[finding.place] = &finding;
    if (!undefined || finding.level != Level::Proved || finding.place->undefined) continue;
    finding.level = Level::Bounded;
    finding.covered = "executions in which no unchecked access goes out of bounds";
  }
  for (const Warning& warning : warnings) {
    for (const Place* place : warning.places) {
      if (!byPlace.contains(place)) continue;
      Finding& finding = *byPlace.at(place);
      if (warning.voids && finding.level != Level::Witnessed) {
        finding = {.place = place,
                   .tried = {"nothing, for " + warning.message},
                   .warnings = finding.warnings,
                   .seconds = finding.seconds,
                   .final = true};
      }
      finding.warnings.push_back(warning.message);
    }
  }
}

std::vector<Warning> unreachedWarnings(const Program& program) {
  std::vector<Warning> warnings;
  for (const Function* function : unreachedFunctions(program)) {
    warnings.push_back({function->offset,
                        "no entry point reaches " + function->name + ", so nothing in it can fail",
                        placesIn(program, {function}, false)});
  }
  return warnings;
}

std::vector<Warning> unmetWarnings(const Program& program, const CheckOptions& options,
                                   Clock::time_point end) {
  Generator generator(program, options.seed);
  std::map<const Function*, Warning> doubtful;
  const auto doubt = [&](const Function& function, const auto& warningFor) {
    if (!isMetByChance(program, function, generator)) doubtful.emplace(&function, warningFor());
  };
  for (const Function& function : program.functions) {
    const bool entry = std::ranges::count(program.entryPoints, &function) > 0;
    if (function.precondition == nullptr && !entry) continue;
    doubt(function, [&]() -> Warning {
      const Function& culprit =
          function.precondition != nullptr ? *function.precondition : function;
      return {culprit.offset,
              "no arguments meet what " + function.name + " requires, so its body never runs",
              placesIn(program, {&function}, entry), entry};
    });
  }
  for (const auto& [entity, invariant] : program.invariants) {
    doubt(*invariant, [&, type = entity, test = invariant]() -> Warning {
      const std::vector<const Function*> takers = takersOf(type, program);
      return {takers.empty() ? test->offset : takers.front()->offset,
              "no value meets the invariant of " + type->name, placesIn(program, takers, true),
              true};
    });
  }
  std::vector<Warning> warnings;
  if (doubtful.empty()) return warnings;
  try {
    const std::unique_ptr<z3::context> context = options.newContext();
    Encoding encoding(*context, program, Fractions::Conservative);
    for (const auto& [function, warning] : doubtful) {
      if (isNeverMet(encoding, *function, function->isPart, end)) warnings.push_back(warning);
    }
  } catch (const std::exception&) {
    // The check itself says why the program has no encoding.
  }
  return warnings;
}

}  // namespace cinch::verifier
