#include "integration/languages/ocaml/lowering/total_orders.h"

#include <algorithm>

namespace cinch::ocaml {
namespace {

using Twins = std::map<const Binder*, const Binder*>;

/// Whether both patterns match anything, in the same way. Notes which variables correspond.
bool areTwins(const Pattern& a, const Pattern& b, Twins& twins) {
  using enum Pattern::Form;
  if (a.is(Annotated)) return areTwins(a.parts[0], b, twins);
  if (b.is(Annotated)) return areTwins(a, b.parts[0], twins);
  if (a.is(Variable)) twins[a.binder] = b.binder;
  const auto isLeaf = [](const Pattern& pattern) {
    return pattern.form <= Variable && pattern.parts.empty();
  };
  if (isLeaf(a) && isLeaf(b)) return true;
  return a.form == b.form && (a.is(Tuple) || a.is(Record)) &&
         std::ranges::equal(a.parts, b.parts, [&](const Pattern& x, const Pattern& y) {
           return areTwins(x, y, twins);
         });
}

/// Whether `b` is of the twins what `a` is of their originals, and has no effect.
bool areOneKey(const Expr& first, const Expr& second, const Twins& twins) {
  using enum Expr::Form;
  const Expr& a = first.bare();
  const Expr& b = second.bare();
  if (a.form != b.form || a.positions != b.positions || a.parts.size() != b.parts.size())
    return false;
  if (a.is(Variable)) return twins.contains(a.binder) && twins.at(a.binder) == b.binder;
  if (a.is(Apply)) {
    const Binder* key = a[0].binder;
    return key != nullptr && key == b[0].binder && a.parts.size() == 2 &&
           (key->is("fst") || key->is("snd") || key->is("length")) && areOneKey(a[1], b[1], twins);
  }
  return (a.is(Field) || a.is(Tuple)) &&
         std::ranges::equal(a.parts, b.parts,
                            [&](const Expr& x, const Expr& y) { return areOneKey(x, y, twins); });
}

const Case* soleCaseOf(const Expr& function) {
  const bool sole =
      function.is(Expr::Form::Function) && function.cases.size() == 1 && !function.cases[0].guard;
  return sole ? function.cases.data() : nullptr;
}

}  // namespace

bool isTotalOrder(const Expr& comparison) {
  const Expr& bare = comparison.bare();
  if (bare.is(Expr::Form::Variable)) {
    const Definition* definition = bare.definition;
    return bare.binder->is("compare") || (definition != nullptr && !definition->recursive &&
                                          definition->bindings[0].pattern.binder == bare.binder &&
                                          isTotalOrder(definition->bindings[0].body));
  }
  const Case* first = soleCaseOf(bare);
  const Case* second = first != nullptr ? soleCaseOf(first->body.bare()) : nullptr;
  Twins twins;
  if (second == nullptr || !areTwins(first->pattern, second->pattern, twins)) return false;
  const Expr& body = second->body.bare();
  return body.is(Expr::Form::Apply) && body.parts.size() == 3 && isTotalOrder(body[0]) &&
         (areOneKey(body[1], body[2], twins) || areOneKey(body[2], body[1], twins));
}

}  // namespace cinch::ocaml
