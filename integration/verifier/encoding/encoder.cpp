// Functions and calls.
#include "integration/verifier/encoding/encoder.h"

#include <algorithm>

namespace cinch::verifier {
namespace {

using Role = Procedure::Role;

/// A recursion that wraps its function argument at each call has no end of shapes.
constexpr std::size_t kDeepestShape = 6;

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
    terms.insert(terms.end(), value.terms.begin(), value.terms.end());
  }
  return terms;
}

/// Adds a constant to `all` for each term of the parameter.
Encoder::Symbolic Encoder::parameterFor(const Parameter& parameter, const Shape* shape,
                                        Exprs& all) {
  Symbolic value{{}, shape};
  if (shape == nullptr) {
    std::string name = parameter.name;
    while (std::ranges::any_of(
        all, [&](const z3::expr& other) { return other.decl().name().str() == name; })) {
      name += "'";
    }
    value.terms.push_back(
        all.emplace_back(context_.constant(name.c_str(), sorts_.of(parameter.type))));
  }
  for (std::size_t i = 0; shape != nullptr && i < shape->captured.size(); ++i) {
    const Parameter captured{parameter.name + "." + std::to_string(i),
                             shape->function->parameters[i].type};
    value.terms = joined(value.terms, parameterFor(captured, shape->captured[i], all).terms);
  }
  return value;
}

void Encoder::addPremises(Procedure& procedure, const Function& function,
                          const Symbolics& arguments) {
  const Cursor cursor{procedure, procedure.body.premises, context_.bool_val(true)};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].shape == nullptr) {
      valid(cursor, Step::Kind::Know, function.parameters[i].type, arguments[i].term());
    }
  }
  if (function.precondition == nullptr) return;
  cursor.add(Step::Kind::Restrict,
             invoke(cursor, Step::Kind::Recall, *function.precondition, arguments));
}

const Procedure& Encoder::procedureOf(const Function& function, const Shapes& shapes) {
  const Procedure*& known = functions_[{&function, shapes}];
  if (known != nullptr) return reuse(*known);
  Exprs parameters;
  Symbolics arguments;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    arguments.push_back(parameterFor(function.parameters[i], shapes[i], parameters));
  }
  const Role role = function.isPart ? Role::Part : Role::Function;
  Procedure& procedure = open(role, function.name, parameters, sorts_.of(function.result));
  known = &procedure;
  procedure.source = &function;
  if (role == Role::Function && function.component.recursive) reuse(procedure);
  addPremises(procedure, function, arguments);
  Cursor cursor = cursorIn(procedure);
  cursor.function = &function;
  cursor.slots = arguments;
  cursor.slots.resize(function.slots);
  close(procedure, encode(cursor, function.body).term());
  if (function.postconditions.empty()) return procedure;
  // The interpreter knows a constant while its postconditions run, so there they need not hold.
  const auto callsBack = [&](const Function::Postcondition& condition) {
    return condition.test->component == function.component;
  };
  if (function.parameters.empty() && std::ranges::any_of(function.postconditions, callsBack)) {
    throw Unencodable("what " + function.name + " ensures depends on " + function.name + " itself");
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

/// Its parameters are the captured terms, and then the arguments.
const Procedure& Encoder::procedureOf(const Shape& shape, Type type) {
  if (!shape.parameter) {
    Shapes shapes = shape.captured;
    shapes.resize(shape.function->parameters.size());
    return procedureOf(*shape.function, shapes);
  }
  const Procedure*& known = choosers_[&shape];
  if (known != nullptr) return reuse(*known);
  Exprs parameters;
  for (const Type part : std::span(type->parts).first(type->parts.size() - 1)) {
    parameterFor({"x", part}, nullptr, parameters);
  }
  const z3::func_decl chooser = encoding_.chooserOf(*shape.function, type, *shape.parameter);
  Procedure& procedure = open(Role::Part, "choice", parameters, chooser.range());
  known = &procedure;
  const z3::expr value = parameters.empty() ? chooser(0) : verifier::call(chooser, parameters);
  close(procedure, valid(cursorIn(procedure), Step::Kind::Screen, type->result(), value));
  return procedure;
}

Encoder::Symbolic Encoder::closureOf(const Function& function, const Symbolics& captured) {
  Shape shape{&function};
  for (const Symbolic& value : captured) {
    shape.captured.push_back(value.shape);
    if (value.shape != nullptr) shape.depth = std::max(shape.depth, value.shape->depth + 1);
  }
  if (shape.depth > kDeepestShape) throw Unencodable("a recursion builds ever larger functions");
  return {termsOf(captured), &*shapes_.insert(shape).first};
}

z3::expr Encoder::invoke(const Cursor& cursor, Step::Kind kind, const Function& function,
                         const Symbolics& arguments) {
  Shapes shapes;
  for (const Symbolic& argument : arguments) shapes.push_back(argument.shape);
  return cursor.call(kind, procedureOf(function, shapes), termsOf(arguments));
}

/// A call whose precondition holds. If it returns, its postconditions have been checked.
z3::expr Encoder::call(const Cursor& cursor, const Function& function, const Symbolics& arguments) {
  const z3::expr result = invoke(cursor, Step::Kind::Call, function, arguments);
  Symbolics all = arguments;
  all.push_back({{result}});
  for (const Function::Postcondition& condition : function.postconditions) {
    cursor.add(Step::Kind::Know, invoke(cursor, Step::Kind::Recall, *condition.test, all));
  }
  return valid(cursor, Step::Kind::Know, function.result, result);
}

void Encoder::addEntry(const Function& entry) {
  Exprs parameters;
  Symbolics arguments;
  for (const Parameter& parameter : entry.parameters) {
    const bool given = parameter.type->is(Kind::Function);
    const Shape* shape = given ? &*shapes_.insert({&entry, arguments.size()}).first : nullptr;
    arguments.push_back(parameterFor(parameter, shape, parameters));
  }
  Procedure& procedure =
      open(Role::Entry, entry.name + ".entry", parameters, sorts_.of(entry.result));
  procedure.source = &entry;
  const Cursor cursor = cursorIn(procedure);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].shape == nullptr) {
      valid(cursor, Step::Kind::Screen, entry.parameters[i].type, arguments[i].term());
    }
  }
  if (entry.precondition != nullptr) {
    cursor.add(Step::Kind::Restrict,
               invoke(cursor, Step::Kind::Call, *entry.precondition, arguments));
  }
  close(procedure, invoke(cursor, Step::Kind::Call, entry, arguments));
}

}  // namespace cinch::verifier
