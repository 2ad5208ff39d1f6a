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

bool looksInside(const Binder& function) {
  return function.is("hash") || std::ranges::any_of(partsOf(function.type), &Ty::inspected);
}

/// A function that is already under way is taken to be pure.
class PuritySurvey {
 public:
  /// Of evaluating `code`, and then giving it `arguments`.
  bool holds(const Expr& code, std::size_t arguments) {
    const auto isPart = [&](const Expr& part) { return holds(part, 0); };
    switch (code.form) {
      case Form::Variable:
        return arguments == 0 ||
               (seesOnlyData(code, arguments) && ofCall(code.binder->meaning(), arguments));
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
  /// A comparison reads what is mutable, and raises at a function.
  bool seesOnlyData(const Expr& name, std::size_t arguments) const {
    const Binder& function = name.binder->meaning();
    if (name.type == nullptr || arguments < function.arity || !looksInside(function)) return true;
    std::vector<Ty*> parts;
    const Ty* rest = name.type;
    for (; rest->is(Ty::Form::Arrow); rest = rest->parts[1])
      std::ranges::copy(partsOf(rest->parts[0], true), std::back_inserter(parts));
    const std::vector<Ty*> written = partsOf(name.type);
    return rest != name.type && std::ranges::none_of(parts, [&](const Ty* part) {
             const bool isFloat =
                 part->declaration != nullptr && part->declaration->kind == verifier::Kind::Float;
             return part->isVariable() ? !inMember_ && std::ranges::count(written, part) > 0
                                       : isMoreThanData(*part) && !isFloat;
           });
  }

  bool ofCall(const Binder& binder, std::size_t arguments) {
    // Two keys that are equal have one hash, and that is all that a model rests on.
    if (binder.is("hash")) return arguments == 1;
    if (binder.external)
      return arguments < binder.arity ||
             (arguments == binder.arity && isPurePrimitive(binder.primitive));
    const Expr* value = valueOf(binder);
    if (value == nullptr ||
        (binder.precondition != nullptr && arguments >= binder.precondition->arity))
      return false;
    const bool outer = std::exchange(inMember_, inMember_ || binder.definition->isMember);
    const bool pure = !seen_.emplace(&binder, arguments).second || holds(*value, arguments);
    inMember_ = outer;
    return pure;
  }

  bool ofCases(const Expr& code, std::size_t arguments) {
    return code.isTotal && code.handlers.empty() &&
           std::ranges::all_of(code.cases, [&](const Case& branch) {
             return !readsMemory(branch.pattern) && (!branch.guard || holds(*branch.guard, 0)) &&
                    holds(branch.body, arguments);
           });
  }

  std::set<std::pair<const Binder*, std::size_t>> seen_;
  /// In a member of a module, what a type variable stands for has been seen where that is named.
  bool inMember_ = false;
};

}  // namespace

bool isPure(const Expr& function, std::size_t arguments) {
  return PuritySurvey().holds(function, arguments);
}

}  // namespace cinch::ocaml
