// A Dminor program, with its names resolved. Types hold expressions and expressions hold types, so
// one kind of node serves for both.
#pragma once

#include <set>

#include "integration/languages/dminor/syntax/value.h"

namespace cinch::dminor {

/// Each comment lists the parts.
enum class Form : std::uint8_t {
  Literal,
  Variable,
  Unary,
  Binary,
  Conditional,
  Let,         ///< value, body
  Test,        ///< value, type
  Ascription,  ///< value, type
  Entity,
  Field,
  Collection,
  Count,
  Accumulate,  ///< source, start, step. `index` is the element, and the next the accumulator.
  Call,
  // Types.
  Any,
  Scalar,  ///< All of the sort of `value`.
  Literals,
  CollectionOf,
  EntityOf,
  Union,
  Intersection,
  Negation,
  Refinement,  ///< type, condition
  Named,
};

struct Node {
  Form form = Form::Any;
  std::size_t offset = 0;
  /// An operator or a name.
  std::string text;
  std::vector<Node> parts;
  std::vector<std::string> labels;
  Value value;
  /// The variable that it is or binds, or the function or the type that it names.
  std::size_t index = 0;
  /// Whether it stands for a query, and so cannot go wrong.
  bool implicit = false;

  bool is(Form other) const { return form == other; }
  bool isType() const { return form >= Form::Any; }
  const Node& operator[](std::size_t position) const { return parts[position]; }
};

struct Parameter {
  std::size_t variable;
  Node type;
};

struct Function {
  std::string name;
  std::size_t offset = 0;
  std::vector<Parameter> parameters;
  Node result;
  Node body;
  /// Where the text of `result` begins and ends.
  std::pair<std::size_t, std::size_t> resultText;
};

struct TypeDefinition {
  std::string name;
  std::size_t offset = 0;
  Node type;
};

struct Module {
  std::vector<TypeDefinition> types;
  std::vector<Function> functions;
  /// The name of each variable. One that is bound further in has a higher number.
  std::vector<std::string> variables;
};

/// A call on values, and the order in which each `accumulate` that has a choice takes its elements.
struct Invocation {
  std::size_t function = 0;
  Values arguments;
  std::vector<Values> orders;
};

template <class Action>
void visit(const Node& node, const Action& action) {
  action(node);
  for (const Node& part : node.parts) visit(part, action);
}

/// Calls `action` on each node of `module`, with the name of what it stands in.
template <class Action>
void visit(const Module& module, const Action& action) {
  const auto within = [&](const Node& root, const std::string& owner) {
    visit(root, [&](const Node& node) { action(node, owner); });
  };
  for (const TypeDefinition& definition : module.types) within(definition.type, definition.name);
  for (const Function& function : module.functions) {
    for (const Parameter& parameter : function.parameters) within(parameter.type, function.name);
    within(function.result, function.name);
    within(function.body, function.name);
  }
}

/// The variables that `node` takes from around it.
inline std::set<std::size_t> freeVariablesOf(const Node& node) {
  std::set<std::size_t> free;
  std::set<std::size_t> bound;
  visit(node, [&](const Node& part) {
    if (part.is(Form::Let) || part.is(Form::Refinement) || part.is(Form::Accumulate))
      bound.insert(part.index);
    if (part.is(Form::Accumulate)) bound.insert(part.index + 1);
    if (part.is(Form::Variable) && !bound.contains(part.index)) free.insert(part.index);
  });
  return free;
}

}  // namespace cinch::dminor
