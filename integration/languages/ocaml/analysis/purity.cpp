#include "integration/languages/ocaml/analysis/purity.h"

#include <algorithm>

namespace cinch::ocaml {
namespace {

using Form = Expr::Form;

bool isPurePrimitive(std::string_view name) {
  static const std::set<std::string_view> kPure{
      "%add",     "%subtract", "%multiply", "%bit_and", "%bit_or",     "%bit_xor", "%equal",
      "%unequal", "%less",     "%at_most",  "%greater", "%at_least",   "%compare", "%not",
      "%and",     "%or",       "%recast",   "%length",  "%equivalent", "%concat",  "%listwise"};
  return !name.empty() && (name[0] != '%' || kPure.contains(name.substr(0, name.find(' '))));
}

bool readsMemory(const Pattern& pattern) {
  return pattern.is(Pattern::Form::Array) || pattern.is(Pattern::Form::Unknown) ||
         (pattern.is(Pattern::Form::Record) && touchesMutable(pattern.type, pattern.labels)) ||
         std::ranges::any_of(pattern.parts, readsMemory);
}

/// A function that is already under way is taken to be pure.
class PuritySurvey {
 public:
  /// Of evaluating `code`, and then giving it `arguments`.
  bool holds(const Expr& code, std::size_t arguments) {
    const auto isPart = [&](const Expr& part) { return holds(part, 0); };
    switch (code.form) {
      case Form::Variable: return arguments == 0 || ofCall(code.binder->meaning(), arguments);
      case Form::Function: return arguments == 0 || ofCases(code, arguments - 1);
      case Form::Apply:
        return isDivisionByALiteral(code)
                   ? isPart(code[1])
                   : holds(code[0], arguments + code.parts.size() - 1) &&
                         std::all_of(code.parts.begin() + 1, code.parts.end(), isPart);
      case Form::Match: return isPart(code[0]) && ofCases(code, arguments);
      case Form::Let:
        for (const Definition* definition : flattened(*code.block)) {
          for (const auto& [pattern, guard, value] : definition->bindings) {
            if (soleVariableOf(pattern) == nullptr || !isPart(value)) return false;
          }
        }
        return holds(code[0], arguments);
      case Form::Record:
        if (touchesMutable(code.type, {})) return false;
        break;
      case Form::Field:
        if (touchesMutable(code[0].type, {code.name})) return false;
        break;
      case Form::Constant:
      case Form::If:
      case Form::Tuple:
      case Form::Constructor: break;
      default: return false;
    }
    return arguments == 0 && std::ranges::all_of(code.parts, isPart);
  }

 private:
  bool ofCall(const Binder& binder, std::size_t arguments) {
    // Two tables that are equal have one hash, and that is all that a model rests on.
    if (binder.is("hash")) return arguments == 1;
    if (binder.external)
      return arguments < binder.arity ||
             (arguments == binder.arity && isPurePrimitive(binder.primitive));
    const Expr* value = valueOf(binder);
    return value != nullptr &&
           (binder.precondition == nullptr || arguments < binder.precondition->arity) &&
           (!seen_.emplace(&binder, arguments).second || holds(*value, arguments));
  }

  bool ofCases(const Expr& code, std::size_t arguments) {
    return code.isTotal && code.handlers.empty() &&
           std::ranges::all_of(code.cases, [&](const Case& branch) {
             return !readsMemory(branch.pattern) && (!branch.guard || holds(*branch.guard, 0)) &&
                    holds(branch.body, arguments);
           });
  }

  std::set<std::pair<const Binder*, std::size_t>> seen_;
};

}  // namespace

bool isPure(const Expr& function, std::size_t arguments) {
  return PuritySurvey().holds(function, arguments);
}

}  // namespace cinch::ocaml
