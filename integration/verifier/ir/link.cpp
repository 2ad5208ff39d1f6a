// Gives each variable its address, and each closure what it captures.
#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>

#include "integration/verifier/ir/program.h"

namespace cinch::verifier {
namespace {

/// Gives addresses to the variables of one group, and finds those that it captures.
class Linker {
 public:
  explicit Linker(Group& group) : group_(group) {
    for (std::size_t i = 0; i < group.members.size(); ++i) {
      if (group.members[i]->variable) members_[*group.members[i]->variable] = i;
    }
  }

  /// Returns the captured variables, by their numbers.
  std::vector<std::size_t> run() {
    for (Function* member : group_.members) {
      slots_.clear();
      for (const Parameter& parameter : member->parameters) bind(parameter.variable);
      visit(member->body, [&](Expression& expression) { place(expression); });
      member->slots = slots_.size();
    }
    return captured_;
  }

 private:
  std::size_t bind(std::size_t variable) {
    return slots_.emplace(variable, slots_.size()).first->second;
  }

  void bind(Pattern& pattern) {
    if (pattern.form == Pattern::Form::Either && pattern.parts.size() != 2)
      throw std::logic_error("a pattern has other than two alternatives");
    if (pattern.form == Pattern::Form::Bind) pattern.variable = {bind(pattern.variable.index)};
    for (Pattern& part : pattern.parts) bind(part);
  }

  Address addressOf(std::size_t variable) {
    if (members_.contains(variable)) return {members_.at(variable), Address::Space::Member};
    if (slots_.contains(variable)) return {slots_.at(variable)};
    const auto [entry, added] = positions_.emplace(variable, captured_.size());
    if (added) captured_.push_back(variable);
    return {entry->second, Address::Space::Captured};
  }

  void place(Expression& expression) {
    for (Case& branch : expression.cases) bind(branch.pattern);
    for (Case& handler : expression.handlers) bind(handler.pattern);
    Address& variable = expression.variable;
    if (expression.is(Operation::Let)) variable = {bind(variable.index)};
    if (expression.is(Operation::Variable)) variable = addressOf(variable.index);
    if (expression.is(Operation::Closure) && inner_.insert(expression.function->group).second) {
      Group& group = *expression.function->group;
      for (const std::size_t free : Linker(group).run()) group.captures.push_back(addressOf(free));
    }
  }

  Group& group_;
  std::map<std::size_t, std::size_t> members_;
  std::map<std::size_t, std::size_t> slots_;
  std::vector<std::size_t> captured_;
  std::map<std::size_t, std::size_t> positions_;
  std::set<const Group*> inner_;
};

/// The members of its group that `function` names, by position, once for each time. It counts as
/// naming its contracts, and the invariants of what it builds.
std::vector<std::size_t> membersNamedBy(const Function& function,
                                        const std::map<const Function*, std::size_t>& positions) {
  std::vector<std::size_t> named;
  const auto noteTest = [&](const Function* test) {
    if (test != nullptr) named.push_back(positions.at(test));
  };
  noteTest(function.precondition);
  for (const Function::Postcondition& condition : function.postconditions) noteTest(condition.test);
  const auto note = [&](const Address& address) {
    if (address.space == Address::Space::Member) named.push_back(address.index);
  };
  visit(function.body, [&](const Expression& expression) {
    if (expression.is(Operation::Variable)) note(expression.variable);
    if (expression.is(Operation::Construct))
      noteTest(expression.type->constructors[expression.constructor].invariant);
    if (expression.is(Operation::Closure)) {
      std::ranges::for_each(expression.function->group->captures, note);
    }
  });
  return named;
}

std::size_t countTailCalls(const Expression& expression, const Function& function) {
  const auto inside = [&](const Expression& part) { return countTailCalls(part, function); };
  if (expression.is(Operation::Let)) return inside(expression[1]);
  if (expression.is(Operation::If)) return inside(expression[1]) + inside(expression[2]);
  if (expression.is(Operation::Apply)) {
    const Address& callee = expression[0].variable;
    return expression[0].is(Operation::Variable) && callee.space == Address::Space::Member &&
                   function.group->members[callee.index] == &function &&
                   expression.operands.size() == function.parameters.size() + 1
               ? 1
               : 0;
  }
  std::size_t count = 0;
  for (const Case& branch : expression.cases) count += inside(branch.body);
  for (const Case& handler : expression.handlers) count += inside(handler.body);
  return count;
}

void markRecursion(const Group& group) {
  std::vector<std::vector<std::size_t>> named;
  std::map<const Function*, std::size_t> positions;
  for (const Function* member : group.members) positions.emplace(member, positions.size());
  for (const Function* member : group.members) named.push_back(membersNamedBy(*member, positions));
  const std::vector<Component> components = componentsOf(named);
  for (std::size_t i = 0; i < named.size(); ++i) {
    Function& member = *group.members[i];
    member.component = components[i].number;
    member.recursive = components[i].recursive;
    const auto recursions = std::ranges::count_if(named[i], [&](std::size_t other) {
      return components[other].number == components[i].number;
    });
    member.loops =
        member.recursive && std::cmp_equal(recursions, countTailCalls(member.body, member));
  }
}

void markRecursion(std::deque<TypeNode>& types) {
  std::map<Type, std::size_t> positions;
  for (const TypeNode& type : types) positions.emplace(&type, positions.size());
  Graph parts;
  for (const TypeNode& type : types) {
    parts.emplace_back();
    for (const Type part : type.components()) parts.back().push_back(positions.at(part));
  }
  const std::vector<Component> components = componentsOf(parts);
  for (std::size_t i = 0; i < types.size(); ++i)
    types[i].recursive = types[i].is(Kind::Data) && components[i].recursive;
}

std::pair<std::size_t, Place::Kind> rankOf(const Place* place) {
  return {place->offset, place->kind};
}

void noteCaught(const Pattern& pattern, std::vector<bool>& catchable) {
  if (pattern.form == Pattern::Form::Any) {
    catchable.assign(catchable.size(), true);
  } else if (pattern.form == Pattern::Form::Construct) {
    catchable[pattern.constructor] = true;
  } else {
    for (const Pattern& part : pattern.parts) noteCaught(part, catchable);
  }
}

}  // namespace

void link(Program& program) {
  if (!Linker(*program.start->group).run().empty())
    throw std::logic_error("a variable of the program is not bound");
  for (const Group& group : program.groups) markRecursion(group);
  markRecursion(program.types);
  program.hasFloats = std::ranges::count(program.types, Kind::Float, &TypeNode::kind) > 0;
  program.catchable.assign(program.exception->constructors.size(), false);
  for (const Function& function : program.functions) {
    visit(function.body, [&](const Expression& expression) {
      program.operations.insert(expression.operation);
      for (const Case& handler : expression.handlers)
        noteCaught(handler.pattern, program.catchable);
    });
  }
  for (const Place& place : program.allPlaces) program.places.push_back(&place);
  std::ranges::sort(program.places, {}, rankOf);
}

std::vector<Expression> argumentsOf(const Entry& entry) {
  std::vector<Expression> arguments;
  for (const Parameter& input : entry.inputs)
    arguments.push_back(
        {.operation = Operation::Argument, .type = input.type, .constructor = arguments.size()});
  return arguments;
}

bool Program::hasHandlers() const {
  return uses(Operation::Resume) || std::ranges::count(catchable, true) > 0;
}

std::size_t positionOf(const Place& place, const Program& program) {
  return std::ranges::lower_bound(program.places, rankOf(&place), {}, rankOf) -
         program.places.begin();
}

}  // namespace cinch::verifier
