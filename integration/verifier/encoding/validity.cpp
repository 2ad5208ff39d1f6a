// What a term must satisfy to be a value of a type: a range, an entity of the right kind, and the
// invariants, at any depth.
#include <algorithm>

#include "integration/verifier/encoding/encoder.h"

namespace cinch::verifier {

bool Encoder::constrains(Type type, Aspect aspect) {
  if (const auto known = constraining_.find({type, aspect}); known != constraining_.end()) {
    return known->second;
  }
  const auto byItself = [&](Type part) {
    if (!part->isNumber()) {
      return aspect == Aspect::Meaning &&
             (encoding_.program.invariantOf(part) != nullptr || sorts_.hasOthers(part));
    }
    const z3::expr any = context_.constant("x", sorts_.of(part));
    return !(aspect == Aspect::Meaning ? encoding_.numbers.hasSign(part, any)
                                       : encoding_.numbers.hasWidth(part, any))
                .is_true();
  };
  std::set<Type> seen{type};
  bool found = false;
  for (std::vector<Type> pending{type}; !found && !pending.empty();) {
    const Type next = pending.back();
    pending.pop_back();
    found = byItself(next);
    for (const Type member : membersOf(next)) {
      // An entity in a union is asked only for its invariant, for the union says which it may be.
      found = found ||
              (member->is(Kind::Entity)
                   ? aspect == Aspect::Meaning && encoding_.program.invariantOf(member) != nullptr
                   : byItself(member));
      std::ranges::copy_if(member->parts, std::back_inserter(pending),
                           [&](Type part) { return seen.insert(part).second; });
    }
  }
  return constraining_[{type, aspect}] = found;
}

const Procedure& Encoder::validityOf(Type type, Aspect aspect) {
  const Procedure*& known = validities_[{type, aspect}];
  if (known != nullptr) return reuse(*known);
  const z3::expr value = context_.constant("x", sorts_.of(type));
  Procedure& procedure = open(Procedure::Role::Validity,
                              nameOf(type) + (aspect == Aspect::Meaning ? ".valid" : ".fits"),
                              {value}, context_.bool_sort());
  known = &procedure;
  const Cursor cursor = cursorIn(procedure);
  const z3::expr own =
      byMember(type, value, membersOf(type), [&](Type member, const z3::expr& test) {
        return memberValidity(cursor.under(test), member, aspect,
                              sorts_.project(type, member, value));
      });
  z3::expr allowed = context_.bool_val(aspect == Aspect::Width || !sorts_.hasOthers(type));
  for (const Type member : membersOf(type)) {
    allowed = either(allowed, sorts_.is(type, member, value));
  }
  close(procedure, both(allowed, own));
  return procedure;
}

z3::expr Encoder::validity(const Cursor& cursor, Type type, Aspect aspect, const z3::expr& value) {
  if (!constrains(type, aspect)) return context_.bool_val(true);
  if (type->isNumber()) return memberValidity(cursor, type, aspect, value);
  return cursor.call(Step::Kind::Call, validityOf(type, aspect), {value});
}

z3::expr Encoder::memberValidity(const Cursor& cursor, Type member, Aspect aspect,
                                 const z3::expr& value) {
  if (member->isNumber()) {
    return aspect == Aspect::Meaning ? encoding_.numbers.hasSign(member, value)
                                     : encoding_.numbers.hasWidth(member, value);
  }
  z3::expr formula = context_.bool_val(true);
  if (member->is(Kind::List) && constrains(member->element(), aspect)) {
    const Procedure& each = validityOf(member->element(), aspect);
    return cursor.call(Step::Kind::Call,
                       loopOf(ListFunction::AllOf, each, value.get_sort(), context_.bool_sort()),
                       {value});
  }
  Symbolics fields;
  for (std::size_t i = 0; member->hasFields() && i < member->parts.size(); ++i) {
    fields.push_back({{sorts_.constructorOf(member).field(i, value)}});
    formula = both(formula, validity(cursor, member->parts[i], aspect, fields.back().term()));
  }
  const Function* invariant = encoding_.program.invariantOf(member);
  if (invariant == nullptr || aspect == Aspect::Width) return formula;
  return both(formula, invoke(cursor, Step::Kind::Call, *invariant, fields));
}

z3::expr Encoder::valid(const Cursor& cursor, Step::Kind kind, Type type, const z3::expr& value) {
  const bool screens = kind == Step::Kind::Screen;
  if (type->isNever() ||
      (!screens && (value.is_numeral() || applies(value, Z3_OP_DT_CONSTRUCTOR)))) {
    return value;
  }
  for (const Aspect aspect : {Aspect::Meaning, Aspect::Width}) {
    if (!constrains(type, aspect)) continue;
    if (screens) {
      cursor.call(kind, validityOf(type, aspect), {value});
    } else {
      cursor.add(kind, type->isNumber()
                           ? memberValidity(cursor, type, aspect, value)
                           : cursor.call(Step::Kind::Recall, validityOf(type, aspect), {value}));
    }
  }
  if (lists_.isList(value)) {
    cursor.add(Step::Kind::Hint, lists_.size(value) <= numeral(context_, largestSize()));
  }
  return value;
}

}  // namespace cinch::verifier
