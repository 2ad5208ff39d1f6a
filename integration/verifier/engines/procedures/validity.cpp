// What a term must satisfy to be a value of a type: a range, a constructor that is not excluded,
// and the invariants, at any depth.
#include <algorithm>

#include "integration/verifier/engines/procedures/encoder.h"

namespace cinch::verifier::conditions {

bool Encoder::constrains(Type type, Aspect aspect) {
  if (const auto known = constraining_.find({type, aspect}); known != constraining_.end()) {
    return known->second;
  }
  const auto byItself = [&](Type part) {
    if (!part->isNumber()) {
      return aspect == Aspect::Meaning &&
             std::ranges::any_of(part->constructors, [](const Constructor& own) {
               return own.excluded || own.invariant != nullptr;
             });
    }
    const z3::expr any = context_.constant("x", sorts_.of(part));
    return !(aspect == Aspect::Meaning ? encoding_.numbers.hasSign(part, any)
                                       : encoding_.numbers.hasWidth(part, any))
                .is_true();
  };
  return constraining_[{type, aspect}] = std::ranges::any_of(reachableFrom({type}), byItself);
}

const Procedure& Encoder::validityOf(Type type, Aspect aspect) {
  const Procedure*& known = validities_[{type, aspect}];
  if (known != nullptr) return reuse(*known);
  const z3::expr value = context_.constant("x", sorts_.of(type));
  Procedure& procedure =
      open(Procedure::Role::Validity, type->name + (aspect == Aspect::Meaning ? ".valid" : ".fits"),
           {value}, context_.bool_sort());
  known = &procedure;
  close(procedure, validityOfParts(cursorIn(procedure), type, aspect, value));
  return procedure;
}

z3::expr Encoder::validity(const Cursor& cursor, Type type, Aspect aspect, const z3::expr& value) {
  if (!constrains(type, aspect)) return context_.bool_val(true);
  if (type->isNumber()) return validityOfParts(cursor, type, aspect, value);
  return cursor.call(Step::Kind::Call, validityOf(type, aspect), {value});
}

z3::expr Encoder::validityOfParts(const Cursor& cursor, Type type, Aspect aspect,
                                  const z3::expr& value) {
  if (type->isNumber())
    return aspect == Aspect::Meaning ? encoding_.numbers.hasSign(type, value)
                                     : encoding_.numbers.hasWidth(type, value);
  if (type->isList()) {
    const Procedure& each = validityOf(type->element(), aspect);
    return cursor.call(Step::Kind::Call,
                       loopOf(ListFunction::AllOf, each, value.get_sort(), context_.bool_sort()),
                       {value});
  }
  const bool all = std::ranges::none_of(type->constructors, &Constructor::excluded);
  const bool sole = std::ranges::count(type->constructors, false, &Constructor::excluded) == 1;
  z3::expr allowed = context_.bool_val(all || aspect == Aspect::Width);
  std::optional<z3::expr> parts;
  for (std::size_t position = type->constructors.size(); position-- > 0;) {
    const Constructor& constructor = type->constructors[position];
    if (constructor.excluded) continue;
    const Alternative& alternative = sorts_.constructorOf(type, position);
    const z3::expr test = alternative.built(value);
    const Cursor inner = sole ? cursor : cursor.under(test);
    z3::expr own = context_.bool_val(true);
    Symbolics fields;
    for (const Type field : constructor.fields) {
      fields.push_back({{alternative.field(fields.size(), value)}});
      own = both(own, validity(inner, field, aspect, fields.back().term()));
    }
    if (constructor.invariant != nullptr && aspect == Aspect::Meaning)
      own = both(own, invoke(inner, Step::Kind::Call, *constructor.invariant, fields));
    parts = parts ? choose(test, own, *parts) : own;
    allowed = either(test, allowed);
  }
  return both(allowed, parts.value_or(context_.bool_val(true)));
}

z3::expr Encoder::valid(const Cursor& cursor, Step::Kind kind, Type type, const z3::expr& value) {
  const bool screens = kind == Step::Kind::Screen;
  if ((type->is(Kind::Data) && std::ranges::all_of(type->constructors, &Constructor::excluded)) ||
      (!screens && (value.is_numeral() || applies(value, Z3_OP_DT_CONSTRUCTOR)))) {
    return value;
  }
  for (const Aspect aspect : {Aspect::Meaning, Aspect::Width}) {
    if (!constrains(type, aspect)) continue;
    if (screens) {
      cursor.call(kind, validityOf(type, aspect), {value});
    } else {
      cursor.add(kind, type->isNumber()
                           ? validityOfParts(cursor, type, aspect, value)
                           : cursor.call(Step::Kind::Recall, validityOf(type, aspect), {value}));
    }
  }
  if (lists_.isList(value) && type->range.most) {
    cursor.add(Step::Kind::Hint, lists_.size(value) <= numeral(context_, *type->range.most));
  }
  return value;
}

}  // namespace cinch::verifier::conditions
