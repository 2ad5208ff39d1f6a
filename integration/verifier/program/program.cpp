#include "integration/verifier/program/program.h"

#include <algorithm>
#include <set>

#include "integration/verifier/program/graph.h"

namespace cinch::verifier {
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
  Graph calls;
  std::set<const Place*> places;
};

}  // namespace

bool Program::converts(Type from, Type to) const {
  return from == to || std::ranges::all_of(membersOf(from), [&](Type member) {
           return memberFor(member, to) != nullptr;
         });
}

Value Program::converted(const Value& value, Type target) const {
  const Type member = memberFor(value.type, target);
  if (member == value.type) return value;
  if (member->isInteger()) return {member, value.data};
  if (member->isFractional()) return numberOf(member, value.number()).value();
  Values parts;
  for (const Value& part : value.parts()) {
    parts.push_back(converted(part, member->parts[member->is(Kind::List) ? 0 : parts.size()]));
  }
  return compound(member, std::move(parts));
}

bool Program::uses(const std::function<bool(const Expression&)>& test) const {
  bool found = false;
  for (const Function& function : functions) {
    visit(function.body, [&](const Expression& expression) { found = found || test(expression); });
  }
  return found;
}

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
  const std::vector<Component> components = componentsOf(survey.calls);
  std::set<std::size_t> called;
  for (Function& function : program.functions) {
    const auto number = survey.numbers.find(&function);
    if (number == survey.numbers.end()) continue;
    function.component = components[number->second];
    for (const std::size_t callee : survey.calls[number->second]) {
      if (components[callee] != function.component) called.insert(components[callee].number);
    }
  }
  std::vector<const Function*> uncalled = declared;
  std::erase_if(uncalled, [&](const Function* function) {
    return called.contains(function->component.number);
  });
  return uncalled;
}

}  // namespace cinch::verifier
