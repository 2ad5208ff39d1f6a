#include "integration/languages/bosque/typed/program.h"

#include <algorithm>
#include <set>

#include "integration/verifier/ir/graph.h"

namespace cinch::bosque {
namespace {

/// The functions that stand in the program, lambdas and contracts among them.
struct Survey {
  Survey(const Program& program, const std::vector<const Function*>& declared,
         bool withInvariants = true) {
    for (const Function* function : declared) numberOf(function);
    for (const auto& [entity, invariant] : program.invariants) {
      if (withInvariants) numberOf(invariant);
    }
    while (calls.size() < functions.size()) {
      const Function& function = *functions[calls.size()];
      calls.emplace_back();
      note(function.precondition, nullptr);
      for (const auto& [test, place] : function.postconditions) note(test, place);
      visit(function.body, [&](const Expression& expression) {
        const bool constructs = expression.is(Operation::Construct);
        note(constructs ? program.invariantOf(expression.type) : expression.function,
             expression.place);
      });
    }
  }

  std::size_t numberOf(const Function* function) {
    const auto [entry, added] = numbers.emplace(function, functions.size());
    if (added) functions.push_back(function);
    return entry->second;
  }

  void note(const Function* callee, const Place* place) {
    if (callee != nullptr) calls.back().push_back(numberOf(callee));
    if (place != nullptr) places.insert(place);
  }

  std::vector<const Function*> functions;
  std::map<const Function*, std::size_t> numbers;
  verifier::Graph calls;
  std::set<const Place*> places;
};

}  // namespace

std::vector<const Function*> unreachedFunctions(const Program& program) {
  const Survey survey(program, program.entryPoints);
  std::vector<const Function*> unreached;
  for (const Function& function : program.functions) {
    if (!function.isPart && !function.isLibrary && !survey.numbers.contains(&function))
      unreached.push_back(&function);
  }
  return unreached;
}

std::vector<const Place*> placesIn(const Program& program,
                                   const std::vector<const Function*>& functions, bool deep) {
  std::set<const Place*> places = Survey(program, functions, false).places;
  std::erase_if(places, [&](const Place* place) {
    return !deep && std::ranges::count(functions, place->owner, &Function::name) == 0;
  });
  return {places.begin(), places.end()};
}

std::vector<const Function*> link(Program& program, const std::vector<const Function*>& declared) {
  const Survey survey(program, declared);
  program.places.assign(survey.places.begin(), survey.places.end());
  std::ranges::sort(program.places, {},
                    [](const Place* place) { return std::pair(place->offset, place->kind); });
  const auto components = verifier::componentsOf(survey.calls);
  std::set<std::size_t> called;
  for (std::size_t caller = 0; caller < components.size(); ++caller) {
    for (const std::size_t callee : survey.calls[caller]) {
      if (components[callee] != components[caller]) called.insert(components[callee].number);
    }
  }
  std::vector<const Function*> uncalled = declared;
  std::erase_if(uncalled, [&](const Function* function) {
    return called.contains(components[survey.numbers.at(function)].number);
  });
  return uncalled;
}

}  // namespace cinch::bosque
