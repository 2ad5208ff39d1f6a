// Functions and calls.
#include "integration/verifier/engines/procedures/encoder.h"

#include <algorithm>

#include "integration/verifier/engines/procedures/recognition.h"

namespace cinch::verifier::conditions {
namespace {

using Role = Procedure::Role;

/// A recursion that wraps its function argument at each call has no end of shapes.
constexpr std::size_t kDeepestShape = 6;
constexpr std::size_t kMostCaptured = 200;

/// Adds to `all` a constant that is like none of them.
z3::expr newParameter(std::string name, const z3::sort& sort, Exprs& all) {
  const auto hasName = [&](const z3::expr& other) { return other.decl().name().str() == name; };
  while (std::ranges::any_of(all, hasName)) name += "'";
  return all.emplace_back(sort.ctx().constant(name.c_str(), sort));
}

}  // namespace

void Encoder::Cursor::add(Step::Kind kind, const z3::expr& formula, const Place* place) const {
  if (!formula.is_true() && !guard.is_false()) {
    steps.push_back({kind, guard, formula, nullptr, {}, place});
  }
}

z3::expr Encoder::Cursor::call(Step::Kind kind, const Procedure& callee,
                               const Exprs& arguments) const {
  z3::expr result = callee.resultAt(arguments);
  steps.push_back({kind, guard, kind == Step::Kind::Screen ? result : guard.ctx().bool_val(true),
                   &callee, arguments});
  return result;
}

Procedure& Encoder::open(Role role, const std::string& name, Exprs parameters,
                         const z3::sort& range) {
  const z3::expr head = encoding_.definitions.declare(name, parameters, range);
  Procedure& procedure = encoding_.procedures.emplace_back(
      Procedure{role, name, std::move(parameters), {{}, {}, head, head}});
  open_[&procedure] = false;
  return procedure;
}

void Encoder::close(Procedure& procedure, const z3::expr& value) {
  const bool recursive = open_.extract(&procedure).mapped();
  procedure.body.value = value;
  if (!recursive &&
      (procedure.parameters.empty() || !procedure.is(Role::Function) || isPlain(value))) {
    procedure.body.result = value;
  } else {
    encoding_.definitions.add({procedure.body.result, value, recursive});
  }
}

/// Each cycle of calls comes through here, so each has a function that counts as recursive.
const Procedure& Encoder::reuse(const Procedure& procedure) {
  if (const auto found = open_.find(&procedure); found != open_.end()) found->second = true;
  return procedure;
}

Exprs Encoder::termsOf(const Symbolics& values) {
  Exprs terms;
  for (const Symbolic& value : values) {
    if (!value.fixed) terms.insert(terms.end(), value.terms.begin(), value.terms.end());
  }
  return terms;
}

Encoder::Symbolic Encoder::closureOf(const Function& function, Symbolics captured,
                                     Symbolics arguments) {
  Closure closure{&function, std::move(captured), std::move(arguments)};
  // Of data, the sort; and of a constant or a function, which it is.
  std::vector<std::ptrdiff_t> key;
  for (const Symbolics* values : {&closure.captured, &closure.arguments}) {
    for (const Symbolic& value : *values) {
      if (value.fixed) fixed_.push_back(value.term());
      key.push_back(value.closure         ? -static_cast<std::ptrdiff_t>(value.closure->shape) - 1
                    : value.terms.empty() ? 0
                    : value.fixed         ? value.term().id()
                                          : value.term().get_sort().id());
      if (value.closure && (values == &closure.arguments || !function.global))
        closure.depth = std::max(closure.depth, value.closure->depth + 1);
    }
  }
  if (closure.depth > kDeepestShape) throw Unencodable("a recursion builds ever larger functions");
  closure.shape = shapes_.try_emplace({&function, std::move(key)}, shapes_.size()).first->second;
  Exprs terms = joined(termsOf(closure.captured), termsOf(closure.arguments));
  if (terms.size() > kMostCaptured) throw Unencodable("a function captures too much");
  return {std::move(terms), std::make_shared<const Closure>(std::move(closure))};
}

Encoder::Symbolic Encoder::generalised(const Symbolic& value, const std::string& name, Exprs& all) {
  if (value.terms.empty() || value.fixed) return value;
  if (!value.closure) return {{newParameter(name, value.term().get_sort(), all)}};
  Closure closure = *value.closure;
  std::size_t position = 0;
  for (Symbolics* values : {&closure.captured, &closure.arguments}) {
    for (Symbolic& part : *values)
      part = generalised(part, name + "." + std::to_string(position++), all);
  }
  return closureOf(*closure.function, closure.captured, closure.arguments);
}

void Encoder::addPremises(Procedure& procedure, const Function& function,
                          const Symbolics& arguments) {
  const Cursor cursor{procedure, procedure.body.premises, context_.bool_val(true)};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i].closure && !function.counts) {
      valid(cursor, Step::Kind::Know, function.parameters[i].type, arguments[i].term());
    }
  }
  if (function.precondition == nullptr) return;
  cursor.add(Step::Kind::Restrict,
             invoke(cursor, Step::Kind::Recall, *function.precondition, arguments));
}

const Procedure& Encoder::procedureOf(const Closure& closure) {
  const Function& function = *closure.function;
  Symbolics arguments = closure.arguments;
  while (arguments.size() < function.parameters.size())
    arguments.push_back(
        {{context_.constant("x", sorts_.of(function.parameters[arguments.size()].type))}});
  const Procedure*& known =
      functions_[closureOf(function, closure.captured, arguments).closure->shape];
  if (known != nullptr) return reuse(*known);
  Exprs parameters;
  Symbolics captured;
  for (const Symbolic& value : closure.captured)
    captured.push_back(generalised(value, "outer", parameters));
  for (std::size_t i = 0; i < arguments.size(); ++i)
    arguments[i] = generalised(arguments[i], function.parameters[i].name, parameters);
  const Role role = function.isPart ? Role::Part : Role::Function;
  Procedure& procedure = open(role, function.label, parameters,
                              sorts_.of(resultAfter(function.type, arguments.size())));
  known = &procedure;
  procedure.source = &function;
  if (role == Role::Function && function.recursive) reuse(procedure);
  addPremises(procedure, function, arguments);
  Cursor cursor{procedure, procedure.body.steps, context_.bool_val(true), &function,
                arguments, std::move(captured)};
  cursor.slots.resize(function.slots);
  close(procedure, encode(cursor, function.body).term());
  if (function.recursive && function.postconditions.empty()) {
    if (const std::optional<z3::expr> same = recognised(procedure, encoding_))
      recognised_.emplace(&procedure, *same);
  }
  if (function.postconditions.empty()) return procedure;
  // The interpreter knows a constant while its postconditions run, so there they need not hold.
  const auto callsBack = [&](const Function::Postcondition& condition) {
    return condition.test->component == function.component;
  };
  if (function.parameters.empty() && std::ranges::any_of(function.postconditions, callsBack)) {
    throw Unencodable("what " + function.label + " ensures depends on " + function.label +
                      " itself");
  }
  // An induction wants to hear of the function, and not of its body.
  const auto& [premises, steps, result, value] = procedure.body;
  if (!z3::eq(result, value)) cursor.add(Step::Kind::Define, result == value);
  arguments.push_back({{result}});
  for (const auto& [test, place] : function.postconditions) {
    cursor.add(Step::Kind::Check, invoke(cursor, Step::Kind::Call, *test, arguments), place);
  }
  return procedure;
}

z3::expr Encoder::invoke(const Cursor& cursor, Step::Kind kind, const Function& function,
                         const Symbolics& arguments) {
  return cursor.call(kind, procedureOf({&function, {}, arguments}), termsOf(arguments));
}

z3::expr Encoder::enter(const Cursor& cursor, const Procedure& callee, const Exprs& arguments) {
  if (!recognised_.contains(&callee)) return cursor.call(Step::Kind::Call, callee, arguments);
  const auto mayFail = [&](const Step& step) {
    return step.is(Step::Kind::Check) ||
           (step.is(Step::Kind::Call) && step.callee != &callee && !step.callee->is(Role::Library));
  };
  z3::expr value =
      evaluated(cursor, substituted(recognised_.at(&callee), callee.parameters, arguments));
  if (std::ranges::any_of(callee.body.steps, mayFail))
    cursor.add(Step::Kind::Know, cursor.call(Step::Kind::Call, callee, arguments) == value);
  return value;
}

/// If a call returns, its postconditions have been checked.
Encoder::Symbolic Encoder::apply(Cursor& cursor, const Expression& application, Closure callee,
                                 std::span<const Symbolic> arguments) {
  const Function& function = *callee.function;
  Symbolics& all = callee.arguments;
  for (; all.size() < function.parameters.size() && !arguments.empty();
       arguments = arguments.subspan(1))
    all.push_back(arguments[0]);
  if (all.size() < function.parameters.size()) return closureOf(function, callee.captured, all);
  const Type type = resultAfter(function.type, all.size());
  const bool mayBeCaught = cursor.handler != nullptr && !function.recursive;
  if (type->is(Kind::Function) || function.isPrimitive || mayBeCaught) {
    if (function.recursive) throw Unencodable("a recursion returns a function");
    Cursor inner{cursor.procedure, cursor.steps,  cursor.guard, &function, all,
                 callee.captured,  cursor.handler};
    inner.slots.resize(function.slots);
    const Symbolic result = encode(inner, function.body);
    cursor.guard = inner.guard;
    return arguments.empty() ? result : apply(cursor, application, *result.closure, arguments);
  }
  if (application.place != nullptr)
    cursor.add(Step::Kind::Check, invoke(cursor, Step::Kind::Call, *function.precondition, all),
               application.place);
  const z3::expr result =
      enter(cursor, procedureOf(callee), joined(termsOf(callee.captured), termsOf(all)));
  all.push_back({{result}});
  for (const Function::Postcondition& condition : function.postconditions)
    cursor.add(Step::Kind::Know, invoke(cursor, Step::Kind::Recall, *condition.test, all));
  return {{valid(cursor, Step::Kind::Know, type, result)}};
}

void Encoder::addEntry(const Function& start, std::size_t entry) {
  const Expression* last = &start.body;
  visit(start.body,
        [&](const Expression& part) { last = part.is(Operation::Entry) ? &part[entry] : last; });
  // A slice has cut it off.
  if (last->is(Operation::Halt)) return;
  const auto& [name, inputs, places] = encoding_.program.entries[entry];
  arguments_.clear();
  for (const Parameter& input : inputs) newParameter(input.name, sorts_.of(input.type), arguments_);
  Procedure& procedure = open(Role::Entry, name + ".entry", arguments_, context_.bool_sort());
  procedure.entry = entry;
  Cursor cursor{procedure, procedure.body.steps, context_.bool_val(true), &start,
                Symbolics(start.slots)};
  for (std::size_t i = 0; i < inputs.size(); ++i)
    valid(cursor, Step::Kind::Screen, inputs[i].type, arguments_[i]);
  const Symbolic result = encode(cursor, start.body);
  close(procedure, result.closure ? context_.bool_val(true) : result.term());
}

}  // namespace cinch::verifier::conditions
