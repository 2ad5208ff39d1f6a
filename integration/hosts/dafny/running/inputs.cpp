#include "integration/hosts/dafny/running/inputs.h"

#include <cmath>

namespace cinch::dafny {
namespace {

constexpr int kMostMutations = 60;
constexpr int kLongest = 7;
constexpr int kDeepest = 12;
constexpr double kHopeless = 1e9;

/// Without subset types and newtypes at the top, and with a sequence for an array.
Type shapeOf(Type declared) {
  const TypeDeclaration* named = declared->declaration;
  if (named != nullptr && named->basis != nullptr) return shapeOf(typesOf(declared)(named->basis));
  Type shape = declared->is(Kind::Array) ? declared->element() : declared;
  for (std::size_t i = 0; declared->is(Kind::Array) && i < declared->width; ++i)
    shape = declared->bank->type(Kind::Seq, {shape});
  return shape;
}

Value tidied(Type shape, std::int64_t tag, Values items) {
  if (shape->is(Kind::Set) || shape->is(Kind::Multiset))
    return Value::sorted(std::move(items), shape->is(Kind::Multiset));
  if (!shape->is(Kind::Map)) return {tag, std::move(items)};
  Value map = Value::list({});
  for (const Value& pair : items) map = map.with(pair.items()[0], pair.items()[1]);
  return map;
}

bool recurses(const Constructor& constructor) {
  return std::ranges::any_of(constructor.fields, [](const Field& field) {
    return field.type->is(Kind::Data) || field.type->isCollection();
  });
}

}  // namespace

Types typesOfItems(Type declared, const Value& value) {
  const Type shape = shapeOf(declared);
  if (shape->is(Kind::Map) || shape->is(Kind::Arrow) || value.items().empty()) return {};
  if (shape->isCollection()) return Types(value.items().size(), shape->element());
  const TypeDeclaration& named = *shape->declaration;
  Types types;
  for (const Field& field : shape->is(Kind::Data)
                                ? named.constructors[static_cast<std::size_t>(value.small())].fields
                                : named.fields)
    types.push_back(typesOf(shape)(field.type));
  return types;
}

Values simplerThan(Type declared, const Value& value) {
  const Type shape = shapeOf(declared);
  if (shape->isOrdered() && value.isSmall() && value != Value(0) && !shape->is(Kind::Char))
    return {0, value.small() / 2, value.small() - (value.small() > 0 ? 1 : -1)};
  const Types types = typesOfItems(declared, value);
  Values simpler;
  for (std::size_t i = 0; i < types.size(); ++i) {
    Values items = value.items();
    if (types[i]->plain == declared->plain) simpler.push_back(items[i]);
    for (const Value& item : simplerThan(types[i], value.items()[i])) {
      items[i] = item;
      simpler.push_back(tidied(shape, value.small(), items));
    }
    eraseAt(items, i);
    if (shape->isCollection()) simpler.insert(simpler.begin(), Value::list(items));
  }
  return simpler;
}

Inputs::Inputs(Evaluator& evaluator, const Exprs& sources, std::uint64_t seed)
    : random(seed), evaluator_(evaluator), bank_(sources.front().bank()) {
  Exprs bodies = sources;
  for (std::size_t next = 0; next < bodies.size(); ++next) {
    visit({bodies[next]}, [&](Expr part) {
      if (part.is(Op::Call) && part->callee->value) addNew(bodies, part->callee->value);
      if (part.is(Op::Number)) addNew(literals_[part.type()->kind], Value::of(part->number));
      return true;
    });
  }
}

Value Inputs::number(Type type, int depth) {
  const Values& literals = literals_[type->kind];
  if (!literals.empty() && (type->is(Kind::Char) ? !random.oneIn(4) : random.oneIn(7))) {
    const int shift = random.oneIn(2) ? 0 : random.below(3) - 1;
    const mpq_class near = literals[random.indexBelow(literals.size())].number() + shift;
    if (near >= 0 || type->is(Kind::Int) || type->is(Kind::Real)) return Value::of(near);
  }
  if (type->is(Kind::Char))
    return "aA0"[random.oneIn(2) ? 0 : random.below(3)] + random.below(std::min(spread_, 10));
  if (depth == 0 && type->is(Kind::Int) && random.oneIn(2))
    return random.oneIn(2) ? size_ : random.below(size_ + 1);
  const bool isSigned = negative_ && !type->is(Kind::Bits);
  const int value = random.below(isSigned ? 2 * spread_ : spread_) - (isSigned ? spread_ : 0);
  return type->is(Kind::Real) && random.oneIn(4) ? Value::of(mpq_class(2 * value + 1, 2))
                                                 : Value(value);
}

Value Inputs::built(Type type, int depth) {
  const TypeDeclaration& named = *type->declaration;
  const bool stops = depth >= kDeepest || random.below(size_ + 1) < depth;
  if (type->is(Kind::Object) && (named.isTrait || (depth > 1 && stops))) return {};
  std::size_t tag = 1;
  if (type->is(Kind::Data)) {
    tag = random.indexBelow(named.constructors.size());
    for (std::size_t i = 0; i < named.constructors.size() && (stops || !random.oneIn(3)) &&
                            recurses(named.constructors[tag]) == stops;
         ++i)
      tag = (tag + 1) % named.constructors.size();
  }
  Values fields;
  if (depth > 2 * kDeepest) evaluator_.fault = Evaluator::Fault::Unknown;
  for (const Field& field : type->is(Kind::Data) ? named.constructors[tag].fields : named.fields) {
    if (evaluator_.fault == Evaluator::Fault::Unknown) return {};
    fields.push_back(generate(typesOf(type)(field.type), depth + 1));
  }
  return {static_cast<std::int64_t>(tag), std::move(fields)};
}

/// It compares its first argument with a number, if it can, and has one result for each outcome.
Value Inputs::function(Type type) {
  Exprs parameters;
  for (const Type argument : std::span(type->arguments).first(type->arguments.size() - 1))
    parameters.push_back(bank_.standardVariable("x" + std::to_string(parameters.size()), argument));
  const Type result = type->arguments.back();
  const Exprs held{bank_.standardVariable("yes", result), bank_.standardVariable("no", result)};
  Expr body = held[0];
  if (!parameters.empty() &&
      (parameters[0].type()->isOrdered() || parameters[0].has(Kind::Parameter)))
    body = ite(less(parameters[0], bank_.number(random.below(spread_), parameters[0].type())),
               held[0], held[1]);
  const Expr lambda = binder(Op::Lambda, type, parameters, bank_.truth(true), body);
  Values results;
  while (results.size() < lambda->free.size()) results.push_back(generate(result, 1));
  return {0, std::move(results), lambda};
}

Value Inputs::resized(Type declared, Value value, std::size_t length, int depth) {
  const Type shape = shapeOf(declared);
  Values items = value.items();
  while (items.size() < length && evaluator_.fault != Evaluator::Fault::Unknown) {
    const Value item = generate(shape->element(), depth + 1);
    items.push_back(shape->is(Kind::Map)
                        ? Value::list({item, generate(shape->arguments[1], depth + 1)})
                        : item);
  }
  items.resize(std::min(length, items.size()));
  if (ascending_) std::sort(items.begin(), items.end());
  return tidied(shape, 0, std::move(items));
}

Value Inputs::generate(Type declared, int depth) {
  constexpr int kTries = 12;
  const Type shape = shapeOf(declared);
  if (shape->is(Kind::Bool)) return random.below(2);
  if (shape->is(Kind::Parameter)) return random.below(spread_);
  if (shape->is(Kind::Arrow)) return function(shape);
  if (shape->is(Kind::Data) || shape->is(Kind::Object)) return built(shape, depth);
  if (shape->isCollection()) {
    const int longest = std::max(size_ - 2 * depth, depth < 3 ? std::min(size_, 3) : 0);
    const bool full = sameLengths_ || declared->width > 1;
    return resized(
        declared, {},
        static_cast<std::size_t>(full && depth < 2 ? longest : random.below(longest + 1)), depth);
  }
  if (!shape->isOrdered()) evaluator_.fault = Evaluator::Fault::Unknown;
  Value value;
  for (int i = 0; i < kTries && shape->isOrdered(); ++i) {
    bool typed = true;
    installed(declared, value = number(shape, depth), typed);
    if (typed) break;
  }
  return value;
}

Value Inputs::mutated(Type declared, const Value& value, int depth) {
  const Type shape = shapeOf(declared);
  const Types types = typesOfItems(declared, value);
  if (shape->isInteger() && random.oneIn(3))
    return Value::of(value.number() + (random.oneIn(2) ? 1 : -1));
  if (shape->isCollection() && random.oneIn(5))
    return resized(declared, value, random.indexBelow(value.items().size() + 3), depth);
  if (types.empty() || random.oneIn(8)) return generate(declared, depth);
  Values items = value.items();
  const std::size_t i = random.indexBelow(items.size());
  items[i] = mutated(types[i], items[i], depth + 1);
  if (shape->is(Kind::Seq) && random.oneIn(5)) std::sort(items.begin(), items.end());
  return tidied(shape, value.small(), std::move(items));
}

Value Inputs::installed(Type declared, const Value& value, bool& typed) {
  const Type shape = shapeOf(declared);
  const Types types = typesOfItems(declared, value);
  Values items;
  for (std::size_t i = 0; i < types.size(); ++i)
    items.push_back(installed(types[i], value.items()[i], typed));
  // What a function holds are the results that it may give.
  for (std::size_t i = 0; value.lambda() && i < value.items().size(); ++i) {
    const Type held = value.lambda()->free[i]->declared;
    typed = installed(held, value.items()[i], typed) == value.items()[i] && typed;
  }
  Value result = types.empty() ? value : tidied(shape, value.small(), items);
  if (declared->is(Kind::Array) || (declared->is(Kind::Object) && value.small() != 0)) {
    Value& heap = evaluator_[bank_.heap];
    heap = Value(heap.small() + 1, heap.items());
    const Value place(heap.small() - 1);
    Value fixed = Value::list({});
    Values lengths;
    for (Value rows = result; lengths.size() < declared->width;
         rows = rows.items().empty() ? Value() : Value(rows.items()[0])) {
      lengths.emplace_back(std::ssize(rows.items()));
      for (const Value& row : lengths.size() < declared->width ? rows.items() : Values())
        typed = typed && row.items().size() == rows.items()[0].items().size();
    }
    if (declared->is(Kind::Array)) heap = heap.with(Evaluator::address(place, "", bank_), result);
    for (std::size_t i = 0; declared->is(Kind::Object) && i < items.size(); ++i) {
      const Field& field = shape->declaration->fields[i];
      Value& owner = field.isMutable ? heap : fixed;
      owner = owner.with(Evaluator::address(field.isMutable ? place : Value(), field.name, bank_),
                         items[i]);
    }
    result = Value(place.small(), declared->is(Kind::Array) ? lengths : fixed.items());
  }
  if (shape->is(Kind::Bits))
    typed = typed && value.number() >= 0 && value.number() < mpz_class(1) << shape->width;
  if (declared->declaration != nullptr || declared->is(Kind::Char) || shape->is(Kind::Map)) {
    const Expr variable = bank_.standardVariable("input", declared->plain);
    evaluator_[variable] = result;
    const Evaluator::Fault before = evaluator_.fault;
    const std::int64_t fuel = evaluator_.fuel;
    typed = typed && evaluator_.holds(inhabits(variable, declared)).value_or(false);
    evaluator_.fault = before;
    evaluator_.fuel = fuel;
  }
  return result;
}

bool Inputs::install(const Exprs& variables, const Values& input) {
  // Address zero is null.
  evaluator_[bank_.heap] = Value(1, {});
  bool typed = true;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    Value value = installed(variables[i]->declared, input[i], typed);
    evaluator_[variables[i]] = std::move(value);
  }
  evaluator_[bank_.oldHeap] = Value(evaluator_[bank_.heap]);
  return typed;
}

std::optional<Value> Inputs::any(Type declared) {
  const Value plain = generate(declared, 1);
  if (std::exchange(evaluator_.fault, Evaluator::Fault::None) != Evaluator::Fault::None)
    return std::nullopt;
  bool typed = true;
  const Value value = installed(declared, plain, typed);
  return typed ? std::optional(value) : std::nullopt;
}

Value Inputs::allocate(Type type, const Values& lengths) {
  const std::function<Value(std::size_t)> contents = [&](std::size_t dimension) {
    if (dimension == lengths.size()) {
      const std::optional<Value> element = any(type->element());
      evaluator_.guessed = evaluator_.guessed || !element;
      return element.value_or(Value());
    }
    Values rows;
    while (Value(std::ssize(rows)) < lengths[dimension] && --evaluator_.fuel > 0)
      rows.push_back(contents(dimension + 1));
    return Value::list(std::move(rows));
  };
  const Value filled = lengths.empty() ? Value() : contents(0);
  Value& heap = evaluator_[bank_.heap];
  Value made(heap.small(), lengths);
  heap = Value(heap.small() + 1, heap.items());
  if (!lengths.empty()) heap = heap.with(Evaluator::address(made, "", bank_), filled);
  return made;
}

double Inputs::distance(Expr formula) {
  const std::optional<bool> holds = evaluator_.holds(formula);
  if (holds.value_or(false)) return 0;
  if (evaluator_.fault != Evaluator::Fault::None) return kHopeless;
  double sum = 0;
  if (formula.is(Op::Forall)) {
    evaluator_.forEachPoint(formula, [&] { return (sum += distance(formula[0])) < kHopeless; });
  } else if (formula.isAny(Op::And, Op::Implies)) {
    for (const Expr part : formula.is(Op::And) ? formula->operands : Exprs{formula[1]})
      sum += std::min(distance(part), 2.0);
  } else if (formula.isAny(Op::Equal, Op::Less, Op::AtMost) && formula[0].type()->isNumber()) {
    sum =
        1 +
        std::log1p(std::abs(
            mpq_class(evaluator_(formula[0]).number() - evaluator_(formula[1]).number()).get_d()));
  }
  return std::max(sum, 1.0);
}

/// Changes one variable of `condition`: to what an equation asks for, or else at random.
void Inputs::solve(Expr condition, const Exprs& variables, Values& input) {
  std::vector<std::size_t> involved;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (mentions(condition, variables[i])) involved.push_back(i);
  }
  if (involved.empty()) return;
  const std::size_t i = involved[random.indexBelow(involved.size())];
  const Expr variable = variables[i];
  for (std::size_t side = 0; condition.is(Op::Equal) && side < 2; ++side) {
    const std::optional<Value> wanted = evaluator_.valueOf(condition[1 - side]);
    const bool isLength =
        condition[side].isAny(Op::Size, Op::Length) && condition[side][0] == variable;
    if (wanted && isLength && *wanted >= Value(0) && *wanted < Value(4 * kLongest)) {
      input[i] =
          resized(variable->declared, input[i], static_cast<std::size_t>(wanted->small()), 0);
      return;
    }
    const bool isContents = variable.has(Kind::Array) &&
                            condition[side] == contentsOf(bank_.heap, variable) &&
                            variable.type()->element()->isOrdered();
    if (wanted && (isContents || (condition[side] == variable && !mentions(condition, bank_.heap) &&
                                  !variable.type()->isReference()))) {
      input[i] = *wanted;
      return;
    }
  }
  evaluator_.fault = Evaluator::Fault::None;
  input[i] = mutated(variable->declared, input[i], 0);
}

std::optional<Values> Inputs::next(const Exprs& variables, const Exprs& conditions) {
  ++round_;
  size_ = std::min(random.below(kLongest) + random.below(2), round_ / 2);
  spread_ = std::array{2, 3, 4, 6, 10, 30}[random.indexBelow(6)];
  sameLengths_ = random.oneIn(2);
  negative_ = random.oneIn(3);
  ascending_ = random.oneIn(5);
  evaluator_.fault = Evaluator::Fault::None;
  Values input;
  for (const Expr variable : variables) input.push_back(generate(variable->declared, 0));
  // The number of the first condition that fails, and how badly.
  const auto scoreOf = [&](const Values& values) {
    if (evaluator_.fault == Evaluator::Fault::Unknown || !install(variables, values))
      return std::pair(-1L, 0.0);
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      if (const double gap = distance(conditions[i]); gap > 0)
        return std::pair(static_cast<long>(i), -gap);
    }
    return std::pair(std::ssize(conditions), 0.0);
  };
  auto score = scoreOf(input);
  for (int left = kMostMutations;
       score.first >= 0 && score.first < std::ssize(conditions) && left > 0; --left) {
    Values other = input;
    install(variables, input);
    solve(conditions[static_cast<std::size_t>(score.first)], variables, other);
    if (const auto better = scoreOf(other); better >= score) {
      score = better;
      input = std::move(other);
    }
  }
  return score.first == std::ssize(conditions) ? std::optional(input) : std::nullopt;
}

}  // namespace cinch::dafny
