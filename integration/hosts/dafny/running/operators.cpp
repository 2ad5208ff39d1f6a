// The operators that take the values of all their operands.
#include "integration/hosts/dafny/running/evaluator.h"
#include "rewrite/polynomial.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostBits = 4096;
constexpr std::size_t kMostItems = 10000;

Value truth(bool value) {
  return value ? 1 : 0;
}

Value wrapped(mpz_class number, std::size_t bits) {
  mpz_fdiv_r_2exp(number.get_mpz_t(), number.get_mpz_t(), bits);
  return Value::of(number);
}

Value bitwise(Expr expr, const mpz_class& a, const mpz_class& b) {
  const std::string& sign = expr->name;
  const std::size_t bits = expr.type()->width;
  if (sign == "!") return wrapped(~a, bits);
  if (sign == "&" || sign == "|")
    return Value::of(sign == "&" ? mpz_class(a & b) : mpz_class(a | b));
  if (sign == "^") return Value::of(mpz_class(a ^ b));
  const unsigned long places = b > bits ? bits : b.get_ui();
  return wrapped(sign == "<<" ? mpz_class(a << places) : mpz_class(a >> places), bits);
}

Values partOfPairs(const Value& map, std::size_t part) {
  Values items;
  for (const Value& pair : map.items()) items.push_back(pair.items()[part]);
  return items;
}

bool isAtMost(Type type, const Value& a, const Value& b) {
  const Values& few = a.items();
  const Values& many = b.items();
  if (type->is(Kind::Seq))
    return few.size() <= many.size() && std::equal(few.begin(), few.end(), many.begin());
  return type->isCollection() ? std::includes(many.begin(), many.end(), few.begin(), few.end())
                              : a <= b;
}

/// Functions are equal if they agree everywhere, which no run can tell.
bool holdsFunctions(const Value& value) {
  return value.lambda() || std::ranges::any_of(value.items(), holdsFunctions);
}

}  // namespace

Value Evaluator::operate(Expr expr, const Values& operands) {
  const Value none;
  const Value& a = operands.empty() ? none : operands[0];
  const Value& b = operands.size() < 2 ? none : operands[1];
  const bool compares = expr.isAny(Op::Equal, Op::In, Op::Less, Op::AtMost, Op::MultisetOf) ||
                        (expr.is(Op::Display) && !expr.has(Kind::Seq));
  if (compares && std::ranges::any_of(operands, holdsFunctions)) return fail(Fault::Unknown, expr);
  switch (expr->op) {
    case Op::Not: return 1 - a.small();
    case Op::Equal: return truth(a == b);
    case Op::Less: return truth(a != b && isAtMost(expr[0].type(), a, b));
    case Op::AtMost: return truth(isAtMost(expr[0].type(), a, b));
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
      return expr.type()->isCollection() ? combine(expr, a, b) : arithmetic(expr, a, b);
    case Op::Bitwise: return bitwise(expr, a.number().get_num(), b.number().get_num());
    case Op::Convert: return convert(expr, a);
    case Op::Floor: return Value::of(euclideanQuotient(a.number().get_num(), a.number().get_den()));
    case Op::Size: return std::ssize(a.items());
    case Op::In:
      return truth(expr[1].has(Kind::Map) ? b.find(a) != nullptr : cinch::holds(b.items(), a));
    case Op::Disjoint:
      return truth(std::ranges::find_first_of(a.items(), b.items()) == a.items().end());
    case Op::Keys:
    case Op::Values: return Value::sorted(partOfPairs(a, expr.is(Op::Keys) ? 0 : 1), false);
    case Op::MultisetOf: return Value::sorted(a.items(), true);
    case Op::Construct: return {static_cast<std::int64_t>(expr->index), operands};
    case Op::Is: return truth(a.small() == static_cast<std::int64_t>(expr->index));
    case Op::Allocated: return truth(b.small() < a.small());
    case Op::Revealed: return truth(true);
    case Op::Display: {
      if (!expr.has(Kind::Map))
        return expr.has(Kind::Seq) ? Value::list(operands)
                                   : Value::sorted(operands, expr.has(Kind::Multiset));
      Value map = Value::list({});
      for (std::size_t i = 0; i < operands.size(); i += 2)
        map = map.with(operands[i], operands[i + 1]);
      return map;
    }
    default: return select(expr, operands);
  }
}

Value Evaluator::arithmetic(Expr expr, const Value& a, const Value& b) {
  const bool divides = expr.isAny(Op::Divide, Op::Modulo);
  if (divides && b == Value(0)) return fail(Fault::IllFormed, expr);
  std::int64_t quick = 0;
  if (a.isSmall() && b.isSmall() && expr.type() == expr.bank().integer) {
    if (expr.is(Op::Add) && !__builtin_add_overflow(a.small(), b.small(), &quick)) return quick;
    if (expr.is(Op::Subtract) && !__builtin_sub_overflow(a.small(), b.small(), &quick))
      return quick;
    if (expr.is(Op::Multiply) && !__builtin_mul_overflow(a.small(), b.small(), &quick))
      return quick;
    if (divides && a.small() >= 0 && b.small() > 0)
      return expr.is(Op::Divide) ? a.small() / b.small() : a.small() % b.small();
  }
  const mpq_class x = a.number();
  const mpq_class y = b.number();
  mpq_class result = expr.is(Op::Add)        ? mpq_class(x + y)
                     : expr.is(Op::Subtract) ? mpq_class(x - y)
                     : divides               ? mpq_class(x / y)
                                             : mpq_class(x * y);
  if (divides && !expr.has(Kind::Real)) result = euclideanQuotient(x.get_num(), y.get_num());
  if (expr.is(Op::Modulo)) result = x - y * result;
  if (mpz_sizeinbase(result.get_num_mpz_t(), 2) + mpz_sizeinbase(result.get_den_mpz_t(), 2) >
      kMostBits)
    return fail(Fault::Unknown, expr);
  if (expr.has(Kind::Char) && result < 0) return fail(Fault::IllFormed, expr);
  return expr.has(Kind::Bits) ? wrapped(result.get_num(), expr.type()->width) : Value::of(result);
}

Value Evaluator::combine(Expr expr, const Value& a, const Value& b) {
  const Values& x = a.items();
  const Values& y = b.items();
  fuel -= std::ssize(x) / 8;
  if (x.size() + y.size() > kMostItems) return fail(Fault::Unknown, expr);
  Values items = expr.is(Op::Add) || expr.has(Kind::Map) ? x : Values();
  if (expr.has(Kind::Map) && expr.is(Op::Add)) {
    Value merged = a;
    for (const Value& pair : y) merged = merged.with(pair.items()[0], pair.items()[1]);
    return merged;
  }
  if (expr.has(Kind::Map)) {
    std::erase_if(items, [&](const Value& pair) { return cinch::holds(y, pair.items()[0]); });
  } else if (expr.is(Op::Add)) {
    append(items, y);
    if (!expr.has(Kind::Seq)) return Value::sorted(std::move(items), expr.has(Kind::Multiset));
  } else if (expr.is(Op::Subtract)) {
    std::set_difference(x.begin(), x.end(), y.begin(), y.end(), std::back_inserter(items));
  } else {
    std::set_intersection(x.begin(), x.end(), y.begin(), y.end(), std::back_inserter(items));
  }
  return Value::list(std::move(items));
}

Value Evaluator::convert(Expr expr, const Value& value) {
  const mpq_class number = value.number();
  const bool fits =
      expr.has(Kind::Real) ||
      (number.get_den() == 1 &&
       (!expr.has(Kind::Bits) || wrapped(number.get_num(), expr.type()->width) == value));
  if (!fits) return fail(Fault::IllFormed, expr);
  if (expr->declared == expr.bank().integer) return value;
  const Expr variable = expr.bank().standardVariable("converted", expr.type());
  const Value admitted =
      under({variable}, {value}, [&] { return (*this)(inhabits(variable, expr->declared)); });
  return admitted.small() != 0 ? value : fail(Fault::IllFormed, expr);
}

Value Evaluator::select(Expr expr, const Values& operands) {
  const Value& whole = operands[0];
  const Values& items = whole.items();
  const auto found = [&](const Value* value, Fault otherwise) {
    return value != nullptr ? *value : fail(otherwise, expr);
  };
  if (expr[expr.is(Op::Read) ? 1 : 0].type()->isReference()) {
    if (operands.back().small() == 0) return fail(Fault::IllFormed, expr);
    if (expr.is(Op::Length)) return items[expr->index];
    const Value owner = expr.is(Op::Read) ? operands[1] : Value();
    return found(whole.find(address(owner, expr->name, expr.bank())), Fault::Unknown);
  }
  if (expr.is(Op::Field)) {
    const std::map<std::size_t, std::size_t> positions = positionsOf(expr);
    const auto position = positions.find(static_cast<std::size_t>(whole.small()));
    return position == positions.end() ? fail(Fault::IllFormed, expr) : items[position->second];
  }
  const Value& key = operands[1];
  if (expr[0].has(Kind::Map))
    return expr.is(Op::Index) ? found(whole.find(key), Fault::IllFormed)
                              : whole.with(key, operands[2]);
  if (expr[0].has(Kind::Multiset)) {
    if (expr.is(Op::Index)) return std::ranges::count(items, key);
    if (operands[2] < Value(0) || operands[2] > Value(kMostItems))
      return fail(Fault::Unknown, expr);
    Values rest = items;
    std::erase(rest, key);
    rest.insert(rest.end(), static_cast<std::size_t>(operands[2].small()), key);
    return Value::sorted(std::move(rest), true);
  }
  const std::int64_t limit = std::ssize(items) + (expr.isAny(Op::Take, Op::Drop) ? 1 : 0);
  if (!key.isSmall() || key.small() < 0 || key.small() >= limit)
    return fail(Fault::IllFormed, expr);
  const auto cut = items.begin() + key.small();
  if (expr.is(Op::Index)) return *cut;
  fuel -= std::ssize(items) / 8;
  if (!expr.is(Op::Update))
    return Value::list(expr.is(Op::Take) ? Values(items.begin(), cut) : Values(cut, items.end()));
  Values changed = items;
  changed[static_cast<std::size_t>(key.small())] = operands[2];
  return Value::list(std::move(changed));
}

}  // namespace cinch::dafny
