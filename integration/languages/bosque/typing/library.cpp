// The functions of the prelude, each at the types of its use; and the order of keys.
#include "integration/languages/bosque/typing/library.h"

#include <algorithm>
#include <ranges>

#include "integration/languages/bosque/syntax/parser.h"
#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

const ProgramSyntax& prelude() {
  static const ProgramSyntax kPrelude = parseProgram(
#include <bosque_prelude.inc>
      , SIZE_MAX);
  return kPrelude;
}

/// Null if the prelude has none of that name.
const Function* Elaborator::instanceOf(const std::string& name, TypeArguments types) {
  const auto syntax = std::ranges::find(prelude().functions, name, &FunctionSyntax::name);
  if (syntax == prelude().functions.end()) return nullptr;
  Function*& known = instances_[{name, types}];
  if (known != nullptr) return known;
  Function& function = program_.functions.emplace_back(Function{.name = name, .isLibrary = true});
  known = &function;
  Frame outer = std::exchange(frame_, {.owner = name, .library = true});
  TypeArguments around = std::exchange(names_.parameters, std::move(types));
  for (const Syntax& parameter : syntax->parameters) {
    function.parameters.push_back({parameter.text, names_.resolveParameter(parameter[0])});
    introduce(parameter.text, function.parameters.back().type);
  }
  function.result = names_.resolve(syntax->result);
  function.body = check(syntax->body, function.result);
  function.slots = frame_.slots;
  names_.parameters = std::move(around);
  frame_ = std::move(outer);
  return &function;
}

Expression Elaborator::supplied(const std::string& name, const std::vector<Type>& types,
                                Expressions arguments) {
  TypeArguments named;
  for (const Type type : types) named.emplace(named.empty() ? "T" : "U", type);
  const Function& function = *instanceOf(name, named);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    arguments[i] = convert(std::move(arguments[i]), function.parameters[i].type);
  return {Operation::Call, function.result, std::move(arguments), nullptr, &function};
}

/// Both are paths or constants of one type. Fields count in turn, and the members of a union are in
/// the order in which it lists them.
Expression Elaborator::precedes(const Expression& a, const Expression& b) {
  const Type type = a.type;
  const Type boolean = primitive(Basic::Bool);
  if (type->isNumber() || type->is(Kind::String)) return apply(Operation::Less, boolean, a, b);
  if (type->is(Kind::Bool)) return choice(a, truth(false), b);
  std::optional<Expression> rest;
  if (type->is(Kind::Union)) {
    for (const Type member : type->parts | std::views::reverse) {
      Expression own = precedes(convert(a, member), convert(b, member));
      if (!rest) {
        rest = std::move(own);
        continue;
      }
      rest = choice(isType(a, member), choice(isType(b, member), std::move(own), truth(true)),
                    choice(isType(b, member), truth(false), std::move(*rest)));
    }
  }
  for (const std::string& label : type->labels | std::views::reverse) {
    const Expression x = part(a, label);
    const Expression y = part(b, label);
    rest = rest ? choice(apply(Operation::Equal, boolean, x, y), std::move(*rest), precedes(x, y))
                : precedes(x, y);
  }
  return rest ? std::move(*rest) : truth(false);
}

/// The function that tells whether one value of `type` comes before another.
Expression Elaborator::orderOf(Type type, std::size_t offset) {
  if (!type->isNumber()) TypeNames::requireKey(type, offset);
  return lambda({type, type}, [&](const Expressions& x) { return precedes(x[0], x[1]); });
}

}  // namespace cinch::bosque
