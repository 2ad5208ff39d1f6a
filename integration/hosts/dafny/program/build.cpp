#include "integration/hosts/dafny/program/build.h"

#include "integration/hosts/dafny/program/simplify.h"

namespace cinch::dafny {
namespace {

Expr formula(Op op, const Exprs& operands) {
  Bank& bank = operands.front().bank();
  return bank.make(op, bank.boolean, operands);
}

/// It has the type of its first operand.
Expr alike(Op op, const Exprs& operands) {
  return operands.front().bank().make(op, operands.front().type(), operands);
}

Expr connective(Op op, Bank& bank, const Exprs& formulas) {
  const Expr neutral = bank.truth(op == Op::And);
  Exprs operands;
  for (const Expr one : formulas) {
    if (one.is(Op::Number) && one != neutral) return one;
    for (const Expr part : one.is(op) ? one->operands : Exprs{one}) {
      if (part != neutral) addNew(operands, part);
    }
  }
  return operands.empty() ? neutral : operands.size() == 1 ? operands[0] : formula(op, operands);
}

Expr quantified(Op op, Exprs bound, Expr body) {
  std::erase_if(bound, [&](Expr variable) { return !mentions(body, variable); });
  return bound.empty() ? body : body.bank().make({op, body.type(), {body}, bound});
}

std::string nameOf(const Constructor& constructor, std::size_t position) {
  const std::string& own = constructor.fields[position].name;
  return own.empty() ? constructor.name + "#" + std::to_string(position) : own;
}

}  // namespace

Expr negation(Expr formula) {
  if (formula.is(Op::Number)) return formula.bank().truth(formula.isFalse());
  if (formula.is(Op::Not)) return formula[0];
  if (formula.isAny(Op::Less, Op::AtMost) && formula[0].type()->isOrdered())
    return formula.is(Op::Less) ? atMost(formula[1], formula[0]) : less(formula[1], formula[0]);
  return alike(Op::Not, {formula});
}

Expr allOf(Bank& bank, const Exprs& formulas) {
  return connective(Op::And, bank, formulas);
}
Expr anyOf(Bank& bank, const Exprs& formulas) {
  return connective(Op::Or, bank, formulas);
}
Expr both(Expr a, Expr b) {
  return allOf(a.bank(), {a, b});
}

Expr implies(Expr premise, Expr conclusion) {
  if (premise.isTrue() || conclusion.isTrue()) return conclusion;
  if (premise.isFalse() || premise == conclusion) return premise.bank().truth(true);
  return formula(Op::Implies, {premise, conclusion});
}

Expr implies(const Exprs& premises, Expr conclusion) {
  return implies(allOf(conclusion.bank(), premises), conclusion);
}

Expr ite(Expr condition, Expr yes, Expr no) {
  if (condition.is(Op::Number) || yes == no) return condition.isFalse() ? no : yes;
  return yes.bank().make(Op::Ite, yes.type(), {condition, yes, no});
}

Expr forall(const Exprs& bound, Expr body) {
  return quantified(Op::Forall, bound, body);
}
Expr exists(const Exprs& bound, Expr body) {
  return quantified(Op::Exists, bound, body);
}

Expr binder(Op op, Type type, const Exprs& bound, Expr range, Expr term) {
  return term.bank().make({op, type, {range, term}, bound});
}

Expr equal(Expr a, Expr b) {
  return a == b ? a.bank().truth(true) : formula(Op::Equal, {a, b});
}
Expr same(Expr a, Expr b) {
  return formula(Op::Same, {a, b});
}
Expr less(Expr a, Expr b) {
  return formula(Op::Less, {a, b});
}
Expr atMost(Expr a, Expr b) {
  return formula(Op::AtMost, {a, b});
}
Expr between(Expr low, Expr x, Expr high) {
  return both(atMost(low, x), less(x, high));
}
Expr operator+(Expr a, Expr b) {
  return alike(Op::Add, {a, b});
}
Expr operator-(Expr a, Expr b) {
  return alike(Op::Subtract, {a, b});
}
Expr operator*(Expr a, Expr b) {
  return alike(Op::Multiply, {a, b});
}

Expr operator+(Expr a, long b) {
  return b == 0 ? a : Linear(a + a.bank().number(b, a.type())).expr();
}

Expr zeroLike(Expr number) {
  return number.bank().number(0, number.type());
}

Expr sizeOf(Expr collection) {
  if (collection.is(Op::Read) && collection->name.empty()) return lengthOf(collection[1]);
  return collection.bank().make(Op::Size, collection.bank().integer, {collection});
}

Expr at(Expr collection, Expr key) {
  Bank& bank = key.bank();
  const Type result =
      collection.has(Kind::Multiset) ? bank.integer : collection.type()->arguments.back();
  return bank.make(Op::Index, result, {collection, key});
}

Expr updated(Expr collection, Expr key, Expr value) {
  return alike(Op::Update, {collection, key, value});
}
Expr take(Expr sequence, Expr count) {
  return alike(Op::Take, {sequence, count});
}
Expr drop(Expr sequence, Expr count) {
  return alike(Op::Drop, {sequence, count});
}
Expr display(Type type, const Exprs& elements) {
  return type->bank->make(Op::Display, type, elements);
}
Expr isIn(Expr element, Expr collection) {
  return formula(Op::In, {element, collection});
}

Expr multisetOf(Expr collection) {
  Bank& bank = collection.bank();
  return bank.make(Op::MultisetOf, bank.type(Kind::Multiset, collection.type()->arguments),
                   {collection});
}

Expr keysOf(Expr map) {
  return map.bank().make(Op::Keys, map.bank().type(Kind::Set, {map.type()->element()}), {map});
}

Expr applied(Expr function, const Exprs& arguments) {
  return function.bank().make(Op::Apply, function.type()->arguments.back(),
                              joined({function}, arguments));
}

Expr construct(Type type, std::size_t constructor, const Exprs& fields) {
  return type->bank->make(
      {.op = Op::Construct, .type = type, .operands = fields, .index = constructor});
}

Expr isBuiltBy(Expr subject, std::size_t constructor) {
  Bank& bank = subject.bank();
  if (subject.is(Op::Construct)) return bank.truth(subject->index == constructor);
  if (subject.type()->declaration->constructors.size() == 1) return bank.truth(true);
  return bank.make(
      {.op = Op::Is, .type = bank.boolean, .operands = {subject}, .index = constructor});
}

Expr fieldOf(Expr subject, std::size_t constructor, std::size_t position) {
  if (subject.is(Op::Construct) && subject->index == constructor) return subject[position];
  const Constructor& owner = subject.type()->declaration->constructors[constructor];
  const Type type = typesOf(subject.type())(owner.fields[position].type)->plain;
  return subject.bank().make(
      {.op = Op::Field, .type = type, .operands = {subject}, .name = nameOf(owner, position)});
}

std::map<std::size_t, std::size_t> positionsOf(Expr selection) {
  const std::vector<Constructor>& all = selection[0].type()->declaration->constructors;
  std::map<std::size_t, std::size_t> positions;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t k = 0; k < all[i].fields.size(); ++k) {
      if (nameOf(all[i], k) == selection->name) positions[i] = k;
    }
  }
  return positions;
}

Expr contentsOf(Expr heap, Expr array) {
  Type type = array.type()->element();
  for (std::size_t i = 0; i < array.type()->width; ++i) type = heap.bank().type(Kind::Seq, {type});
  return heap.bank().make(
      {.op = Op::Read, .type = type, .operands = {heap, array}, .index = array.type()->width});
}

Expr lengthOf(Expr array, std::size_t dimension) {
  return array.bank().make(
      {.op = Op::Length, .type = array.bank().integer, .operands = {array}, .index = dimension});
}

Expr read(Expr heap, Expr object, const Field& field) {
  return heap.bank().make({.op = field.isMutable ? Op::Read : Op::Field,
                           .type = typesOf(object.type())(field.type)->plain,
                           .operands = field.isMutable ? Exprs{heap, object} : Exprs{object},
                           .name = field.name});
}

Exprs partsOf(Expr heap, Expr reference) {
  if (reference.has(Kind::Array)) return {contentsOf(heap, reference)};
  Exprs parts;
  for (const Field& field : reference.type()->declaration->fields) {
    if (field.isMutable) parts.push_back(read(heap, reference, field));
  }
  return parts;
}

Expr isAllocated(Expr heap, Expr reference) {
  return formula(Op::Allocated, {heap, reference});
}
Expr isNull(Expr reference) {
  return equal(reference, zeroLike(reference));
}

Expr isRevealed(const Callable& function, Bank& bank) {
  return bank.make({.op = Op::Revealed, .type = bank.boolean, .callee = &function});
}

Expr call(const Callable& callee, const Types& typeArguments, const Exprs& operands, Bank& bank) {
  Replacement instance;
  for (std::size_t i = 0; i < typeArguments.size(); ++i)
    instance.types[callee.typeParameters.at(i)] = typeArguments[i];
  const Type result =
      callee.isFunction() ? instance(callee.results[0].type())->plain : bank.boolean;
  return bank.make({.op = Op::Call,
                    .type = result,
                    .operands = operands,
                    .callee = &callee,
                    .typeArguments = typeArguments});
}

Exprs conjunctsOf(Expr formula) {
  Exprs parts;
  if (formula.is(Op::And)) {
    parts = formula->operands;
  } else if (formula.is(Op::Not) && formula[0].is(Op::Or)) {
    for (const Expr part : formula[0]->operands) parts.push_back(negation(part));
  } else if (formula.is(Op::Not) && formula[0].is(Op::Implies)) {
    parts = {formula[0][0], negation(formula[0][1])};
  } else {
    return formula.isTrue() ? Exprs() : Exprs{formula};
  }
  Exprs all;
  for (const Expr part : parts) append(all, conjunctsOf(part));
  return all;
}

Exprs formulasOf(const std::vector<Clause>& clauses) {
  Exprs formulas;
  for (const Clause& clause : clauses) formulas.push_back(clause.formula);
  return formulas;
}

}  // namespace cinch::dafny
