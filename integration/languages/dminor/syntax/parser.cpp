#include "integration/languages/dminor/syntax/parser.h"

#include <fmt/format.h>

#include "integration/formats/text/source.h"
#include "integration/formats/text/spelling.h"
#include "integration/languages/dminor/syntax/grammar.h"

namespace cinch::dminor {
namespace {

std::size_t calleeOf(const std::string& name, std::size_t arguments, std::size_t offset,
                     const Module& module, const std::map<std::string, std::size_t>& functions) {
  const auto found = functions.find(name);
  if (found == functions.end()) {
    std::vector<std::string> names;
    for (const Function& function : module.functions) names.push_back(function.name);

    throw InputError(
        fmt::format("there is no function named '{}'{}", name, didYouMean(name, names)), offset);
  }
  const std::size_t count = module.functions[found->second].parameters.size();
  if (count == arguments) return found->second;
  throw InputError(fmt::format("{} takes {} argument{}, but this gives {}", name, count,
                               count == 1 ? "" : "s", arguments),
                   offset);
}

std::map<std::string, std::size_t> functionsByName(const Module& module) {
  std::map<std::string, std::size_t> functions;
  for (const Function& function : module.functions) {
    if (!functions.emplace(function.name, functions.size()).second) {
      throw InputError(fmt::format("there is already a function named '{}'", function.name),
                       function.offset);
    }
  }
  return functions;
}

}  // namespace

Module parseModule(std::string_view text, std::size_t maxNesting) {
  return Grammar(text, maxNesting).module();
}

Invocation parseInvocation(std::string_view text, const Module& module, std::size_t maxNesting) {
  return Grammar(text, maxNesting).invocation(module);
}

std::string notationOf(const Invocation& invocation, const Module& module) {
  const std::string arguments = notationOf(invocation.arguments);
  std::string text = fmt::format("{}({})", module.functions[invocation.function].name,
                                 arguments.substr(1, arguments.size() - 2));
  for (const Values& order : invocation.orders)
    text += (&order == &invocation.orders.front() ? " in order " : ", ") + notationOf(order);
  return text;
}

void Grammar::deepen() {
  if (++depth_ <= maxNesting_) return;
  throw InputError(fmt::format("this is nested more than {} deep, which is the limit", maxNesting_),
                   tokens_.peek().offset);
}

std::size_t Grammar::bind(const std::string& name) {
  module_.variables.push_back(name);
  return scope_.emplace_back(module_.variables.size() - 1);
}

/// A type may be used before it is defined, and its name says how to read what follows `in`.
void Grammar::findTypeNames() {
  for (std::size_t ahead = 0; !tokens_.sees(Token::Kind::End, ahead); ++ahead) {
    if (!tokens_.sees("type", ahead) || !tokens_.sees(Token::Kind::Word, ahead + 1)) continue;
    const Token& name = tokens_.peek(ahead + 1);
    if (seesTypeName(ahead + 1))
      throw InputError(fmt::format("there is already a type named '{}'", name.text), name.offset);
    typeNames_.emplace(name.text, module_.types.size());
    module_.types.push_back({name.text, name.offset});
  }
}

Module Grammar::module() {
  findTypeNames();
  do {
    tokens_.expect("module");
    do {
      tokens_.word("the name of the module");
    } while (tokens_.accept("."));
    tokens_.expect("{");
    while (!tokens_.accept("}")) declaration();
    tokens_.accept(";");
  } while (!tokens_.sees(Token::Kind::End));
  const auto functions = functionsByName(module_);
  for (TypeDefinition& definition : module_.types) resolveCalls(definition.type, functions);
  for (Function& function : module_.functions) {
    for (Parameter& parameter : function.parameters) resolveCalls(parameter.type, functions);
    resolveCalls(function.result, functions);
    resolveCalls(function.body, functions);
  }
  return std::move(module_);
}

void Grammar::declaration() {
  scope_.clear();
  const Token& first = tokens_.word("'type', a function or '}'");
  if (first.text == "type" && tokens_.sees(Token::Kind::Word)) {
    const std::size_t position = typeNames_.at(tokens_.take().text);
    if (!tokens_.sees("{")) tokens_.expect(":");
    module_.types[position].type = type(false, {});
    if (!tokens_.accept(";") && !module_.types[position].type.is(Form::EntityOf))
      tokens_.fail("';'");
    return;
  }
  Function function{first.text, first.offset};
  const auto declared = [&] {
    return tokens_.accept(":") ? type(false, {}) : Node{Form::Any, tokens_.peek().offset};
  };
  for (tokens_.expect("("); !tokens_.accept(")");) {
    if (!function.parameters.empty()) tokens_.expect(",");
    const Token& name = tokens_.word("a parameter");
    if (std::ranges::any_of(
            scope_, [&](std::size_t other) { return module_.variables[other] == name.text; })) {
      throw InputError(fmt::format("there is already a parameter '{}'", name.text), name.offset);
    }
    Node own = declared();
    function.parameters.push_back({bind(name.text), std::move(own)});
  }
  function.resultText.first = tokens_.peek(tokens_.sees(":") ? 1 : 0).offset;
  function.result = declared();
  function.resultText.second = tokens_.peek().offset;
  tokens_.expect("{");
  function.body = expression({});
  tokens_.accept(";");
  tokens_.expect("}");
  tokens_.accept(";");
  module_.functions.push_back(std::move(function));
}

void Grammar::resolveCalls(Node& node, const std::map<std::string, std::size_t>& functions) const {
  if (node.is(Form::Call))
    node.index = calleeOf(node.text, node.parts.size(), node.offset, module_, functions);
  for (Node& part : node.parts) resolveCalls(part, functions);
}

namespace {

Value constantOf(const Node& node) {
  if (node.is(Form::Literal)) return node.value;
  if (!node.is(Form::Collection) && !node.is(Form::Entity))
    throw InputError("expected a value, written out in full", node.offset);
  Values items;
  std::ranges::transform(node.parts, std::back_inserter(items), constantOf);
  if (node.is(Form::Collection)) return collectionOf(std::move(items));
  std::vector<std::pair<std::string, Value>> fields;
  for (std::size_t i = 0; i < items.size(); ++i) fields.emplace_back(node.labels[i], items[i]);
  return entityOf(std::move(fields));
}

}  // namespace

Invocation Grammar::invocation(const Module& module) {
  if (!tokens_.sees("(", 1)) tokens_.fail("a call, such as f(1, 2)");
  const Node call = primary({});
  Invocation invocation{
      calleeOf(call.text, call.parts.size(), call.offset, module, functionsByName(module))};
  std::ranges::transform(call.parts, std::back_inserter(invocation.arguments), constantOf);
  if (tokens_.accept("in")) {
    tokens_.expect("order");
    do {
      if (!tokens_.sees("{")) tokens_.fail("'{'");
      std::ranges::transform(braced().parts, std::back_inserter(invocation.orders.emplace_back()),
                             constantOf);
    } while (tokens_.accept(","));
  }
  if (!tokens_.sees(Token::Kind::End)) tokens_.fail("the end of the call");
  return invocation;
}

}  // namespace cinch::dminor
