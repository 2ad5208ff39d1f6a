#include "integration/languages/ocaml/analysis/total_orders.h"

#include <algorithm>

namespace cinch::ocaml {
namespace {

using Twins = std::map<const Binder*, const Binder*>;

/// Whether both patterns match anything, in the same way. Notes which variables correspond.
bool areTwins(const Pattern& a, const Pattern& b, Twins& twins) {
  using enum Pattern::Form;
  if (a.is(Variable)) twins[a.binder] = b.binder;
  const auto isLeaf = [](const Pattern& pattern) {
    return pattern.is(Any) || soleVariableOf(pattern) != nullptr;
  };
  if (isLeaf(a) && isLeaf(b)) return true;
  return a.form == b.form && (a.is(Tuple) || a.is(Record)) && a.labels == b.labels &&
         std::ranges::equal(a.parts, b.parts, [&](const Pattern& x, const Pattern& y) {
           return areTwins(x, y, twins);
         });
}

/// Whether `b` is of the twins what `a` is of their originals, and has no effect.
bool areOneKey(const Expr& a, const Expr& b, const Twins& twins) {
  using enum Expr::Form;
  if (a.form != b.form || a.parts.size() != b.parts.size()) return false;
  if (a.is(Variable)) return twins.contains(a.binder) && twins.at(a.binder) == b.binder;
  if (a.is(Apply)) {
    const Binder* key = a[0].binder;
    return key != nullptr && key == b[0].binder && a.parts.size() == 2 &&
           (key->is("fst") || key->is("snd") || key->is("length")) && areOneKey(a[1], b[1], twins);
  }
  return (a.is(Field) || a.is(Tuple)) && a.name == b.name &&
         std::ranges::equal(a.parts, b.parts,
                            [&](const Expr& x, const Expr& y) { return areOneKey(x, y, twins); });
}

const Case* soleCaseOf(const Expr& function) {
  const bool sole =
      function.is(Expr::Form::Function) && function.cases.size() == 1 && !function.cases[0].guard;
  return sole ? function.cases.data() : nullptr;
}

/// Whether it is the prelude's function with one of the `names`, on a key of each argument.
bool isPlainly(const Expr& relation, std::initializer_list<const char*> names, bool wholeKeys) {
  if (relation.is(Expr::Form::Variable)) {
    const Binder& binder = relation.binder->meaning();
    const Expr* value = valueOf(binder);
    return std::ranges::any_of(names, [&](const char* name) { return binder.is(name); }) ||
           (value != nullptr && !binder.definition->recursive && binder.precondition == nullptr &&
            isPlainly(*value, names, wholeKeys));
  }
  const Case* first = soleCaseOf(relation);
  const Case* second = first != nullptr ? soleCaseOf(first->body) : nullptr;
  Twins twins;
  if (second == nullptr || !areTwins(first->pattern, second->pattern, twins)) return false;
  const Expr& body = second->body;
  if (!body.is(Expr::Form::Apply) || body.parts.size() != 3) return false;
  if (wholeKeys && (soleVariableOf(first->pattern) == nullptr || body[1].binder == nullptr))
    return false;
  return isPlainly(body[0], names, wholeKeys) &&
         (areOneKey(body[1], body[2], twins) || areOneKey(body[2], body[1], twins));
}

}  // namespace

bool isTotalOrder(const Expr& comparison) {
  return isPlainly(comparison, {"compare"}, false);
}

bool isStructuralOrder(const Expr& comparison) {
  return isPlainly(comparison, {"compare"}, true);
}

bool isStructuralEquality(const Expr& test) {
  return isPlainly(test, {"=", "equal"}, true);
}

}  // namespace cinch::ocaml
