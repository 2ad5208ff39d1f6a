// Numbers, and the operators.
#include <algorithm>
#include <charconv>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {
namespace {

/// Beyond that of any `Float`.
constexpr long kLargestExponent = 1000;

std::optional<Basic> kindOfSuffix(const std::string& suffix) {
  static const std::map<std::string, Basic> kinds{
      {"i", Basic::Int},   {"n", Basic::Nat},     {"I", Basic::BigInt},  {"N", Basic::BigNat},
      {"f", Basic::Float}, {"d", Basic::Decimal}, {"R", Basic::Rational}};
  const auto found = kinds.find(suffix);
  return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

/// Of digits with a point and an exponent, or without.
mpq_class valueOf(std::string digits, std::size_t offset) {
  long exponent = 0;
  if (const std::size_t mark = digits.find_first_of("eE"); mark != std::string::npos) {
    const char* first = &digits[mark + (digits[mark + 1] == '+' ? 2 : 1)];
    const auto [end, error] = std::from_chars(first, digits.data() + digits.size(), exponent);
    if (error != std::errc() || *end != '\0' || std::abs(exponent) > kLargestExponent) {
      refuse(offset, "this exponent is out of range");
    }
    digits.resize(mark);
  }
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    exponent -= static_cast<long>(digits.size() - point - 1);
    digits.erase(point, 1);
  }
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  const mpq_class mantissa(mpz_class(digits, 10));
  return exponent >= 0 ? mpq_class(mantissa * power) : mpq_class(mantissa / power);
}

Operation operationOf(const std::string& symbol) {
  static const std::map<std::string, Operation> operations{{"+", Operation::Add},
                                                           {"-", Operation::Subtract},
                                                           {"*", Operation::Multiply},
                                                           {"/", Operation::Divide},
                                                           {"%", Operation::Remainder}};
  return operations.at(symbol);
}

bool isLiteral(const Expression& expression) {
  return expression.is(Operation::Constant) && expression.type->isInteger();
}

mpz_class calculate(Operation operation, const mpz_class& a, const mpz_class& b) {
  switch (operation) {
    case Operation::Add: return a + b;
    case Operation::Subtract: return a - b;
    case Operation::Multiply: return a * b;
    case Operation::Divide: return a / b;
    default: return a % b;
  }
}

bool mayOverflow(const Expression& operation) {
  const Type type = operation.type;
  if (type->isFractional()) return type->is(Kind::Float);
  if (is(type, Basic::BigInt) || operation.is(Operation::Remainder)) return false;
  if (operation.is(Operation::Cast)) {
    return operation[0].type->isFractional() || !widens(operation[0].type, type);
  }
  if (operation.is(Operation::Divide)) {
    return is(type, Basic::Int) &&
           !(isLiteral(operation[1]) && operation[1].constant.integer() != -1);
  }
  return !is(type, Basic::BigNat) || operation.is(Operation::Subtract);
}

}  // namespace

Expression Elaborator::integer(const mpz_class& value) {
  for (const Basic kind : {Basic::Whole, Basic::Int, Basic::Nat, Basic::BigNat}) {
    if (primitive(kind)->range.holds(value)) return constant({primitive(kind), value});
  }
  return constant({primitive(Basic::BigInt), value});
}

Expression Elaborator::number(const Syntax& syntax) {
  std::string text = syntax.text;
  std::erase(text, '_');
  const std::size_t end = text.find_last_of("0123456789") + 1;
  const std::optional<Basic> kind = kindOfSuffix(text.substr(end));
  const bool plain = text.find_first_not_of("0123456789.eE+-") >= end &&
                     std::ranges::count(text, 'e') + std::ranges::count(text, 'E') < 2;
  if (!plain || (end < text.size() && !kind)) {
    refuse(syntax.offset, "'{}' is no number", syntax.text);
  }
  const mpq_class value = valueOf(text.substr(0, end), syntax.offset);
  const bool whole = text.find_first_of(".eE") == std::string::npos;
  if (!whole && kind != Basic::Decimal && kind != Basic::Rational &&
      !numberOf(primitive(Basic::Float), value)) {
    refuse(syntax.offset, "this number is too large");
  }
  Expression literal =
      whole ? integer(value.get_num()) : constant({primitive(Basic::Fraction), value});
  return kind ? coerce(std::move(literal), primitive(*kind), syntax.offset) : std::move(literal);
}

Expression Elaborator::unary(const Syntax& syntax, Hint hint) {
  const Type boolean = primitive(Basic::Bool);
  if (syntax.text == "!") return apply(Operation::Not, boolean, check(syntax[0], boolean));
  Expression value = operand(syntax[0], hint.soft());
  if (!value.type->isNumber()) {
    refuse(syntax.offset, "'-' needs a number, but this is {}", nameOf(value.type));
  }
  if (isLiteral(value)) {
    Expression negative = integer(-value.constant.integer());
    const bool big = is(value.type, Basic::BigInt);
    return big ? convert(std::move(negative), value.type) : std::move(negative);
  }
  if (value.is(Operation::Constant)) {
    return constant({value.type, mpq_class(-value.constant.fraction())});
  }
  const bool natural = is(value.type, Basic::Nat) || is(value.type, Basic::BigNat);
  const Type type = natural                       ? primitive(Basic::BigInt)
                    : is(value.type, Basic::Size) ? primitive(Basic::Int)
                                                  : value.type;
  return arithmetic(syntax, integer(0), convert(std::move(value), type), hint);
}

Expression Elaborator::logical(const Syntax& syntax) {
  const Hint boolean{primitive(Basic::Bool), true};
  Expression left = check(syntax[0], boolean.type);
  const Outcomes outcomes = outcomesOf(left, types_);
  if (syntax.text == "||") {
    return choice(std::move(left), truth(true), branch(syntax[1], boolean, outcomes.whenFalse));
  }
  return choice(std::move(left), branch(syntax[1], boolean, outcomes.whenTrue),
                truth(syntax.text == "==>"));
}

Expression Elaborator::binary(const Syntax& syntax, Hint hint) {
  const std::string& symbol = syntax.text;
  if (symbol == "&&" || symbol == "||" || symbol == "==>") return logical(syntax);
  const bool equation = symbol == "==" || symbol == "!=";
  const bool order = symbol == "<" || symbol == "<=" || symbol == ">" || symbol == ">=";
  if (equation || order) hint = {};
  Expression left = equation ? data(syntax[0]) : operand(syntax[0], hint.soft());
  // A literal by itself is an `Int` in any case, and a size stays a `Nat` beside one.
  const bool guides = withoutLiterals(left.type) == left.type && !is(left.type, Basic::Int);
  const Hint next = guides ? Hint{left.type} : hint.soft();
  Expression right = equation ? data(syntax[1], next) : operand(syntax[1], next);
  if (order) return ordering(syntax, std::move(left), std::move(right));
  if (equation) {
    Expression same = equality(std::move(left), std::move(right), syntax.offset);
    return symbol == "==" ? std::move(same)
                          : apply(Operation::Not, primitive(Basic::Bool), std::move(same));
  }
  if (symbol == "++" || symbol == "<~" || (symbol == "+" && left.type->is(Kind::String))) {
    return combine(std::move(left), std::move(right), syntax.offset);
  }
  return arithmetic(syntax, std::move(left), std::move(right), hint);
}

Expression Elaborator::equality(Expression left, Expression right, std::size_t offset) {
  const Type none = primitive(Basic::None);
  if (left.is(Operation::Constant) && left.type == none) std::swap(left, right);
  if (right.is(Operation::Constant) && right.type == none) return isType(std::move(left), none);
  if (isLiteral(left) && right.type->isFractional()) {
    left = coerce(std::move(left), right.type, offset);
  }
  if (isLiteral(right) && left.type->isFractional()) {
    right = coerce(std::move(right), left.type, offset);
  }
  const Type type = join(types_, left.type, right.type);
  const auto count = [](Type any) { return membersOf(any).size(); };
  const bool nominal = std::ranges::all_of(membersOf(type), [](Type member) {
    return member->is(Kind::Entity) || member->is(Kind::None);
  });
  if (count(type) == count(left.type) + count(right.type) && !nominal) {
    // What a test has ruled out is no mistake.
    if (unnarrowed(left).type != left.type || unnarrowed(right).type != right.type) {
      return equality(unnarrowed(std::move(left)), unnarrowed(std::move(right)), offset);
    }
    refuse(offset, "{} and {} are never equal", nameOf(left.type), nameOf(right.type));
  }
  return apply(Operation::Equal, primitive(Basic::Bool), convert(std::move(left), type),
               convert(std::move(right), type));
}

Type Elaborator::commonNumber(const Expression& left, const Expression& right,
                              const Syntax& syntax) {
  if (isLiteral(left) && right.type->isFractional()) return right.type;
  if (isLiteral(right) && left.type->isFractional()) return left.type;
  const Type type = join(types_, left.type, right.type);
  if (type->isNumber()) return type;
  std::string advice;
  if (left.type->isNumber() && right.type->isNumber()) {
    const bool first = left.type->isInteger();
    advice = fmt::format("; convert the {} with .to{}()", nameOf((first ? left : right).type),
                         nameOf((first ? right : left).type));
  }
  refuse(syntax.offset, "'{}' needs two numbers of one kind, but these are {} and {}{}",
         syntax.text, nameOf(left.type), nameOf(right.type), advice);
}

/// A program may compare numbers, strings, times, hashes and UUIDs, and the prelude any keys.
Type Elaborator::commonOrder(const Expression& left, const Expression& right,
                             const Syntax& syntax) {
  const bool ordered =
      left.type->is(Kind::String) || names_.isFromLibrary(left.type) || frame_.library;
  return ordered && left.type == right.type ? left.type : commonNumber(left, right, syntax);
}

Expression Elaborator::ordering(const Syntax& syntax, Expression left, Expression right) {
  const Type boolean = primitive(Basic::Bool);
  const bool strict = syntax.text == "<" || syntax.text == ">=";
  const Type type = commonOrder(left, right, syntax);
  left = coerce(std::move(left), type, syntax.offset);
  right = coerce(std::move(right), type, syntax.offset);
  Expression test;
  if (type->isNumber() || type->is(Kind::String)) {
    test = apply(strict ? Operation::Less : Operation::AtMost, boolean, std::move(left),
                 std::move(right));
  } else {
    Temporaries temporaries(frame_.slots);
    const Expression a = temporaries.add(std::move(left));
    const Expression b = temporaries.add(std::move(right));
    test = temporaries.around(strict ? precedes(a, b)
                                     : apply(Operation::Not, boolean, precedes(b, a)));
  }
  return syntax.text.front() == '<' ? std::move(test)
                                    : apply(Operation::Not, boolean, std::move(test));
}

/// Literals and sizes alone are computed in the type that the context expects.
Type Elaborator::arithmeticType(Type common, Hint hint) {
  const Type plain = withoutLiterals(common);
  if (plain == common || hint.type == nullptr) return plain;
  const Type expected = memberFor(common, hint.type);
  return expected == nullptr ? plain : withoutLiterals(expected);
}

Expression Elaborator::checked(Expression operation, std::size_t offset) {
  if (!mayOverflow(operation)) return operation;
  const bool negative = operation.is(Operation::Subtract) && operation.type->isInteger() &&
                        operation.type->range.least == 0;
  operation.place =
      placeAt(offset, Place::Kind::Overflow,
              nameOf(operation.type) + (negative ? " goes below zero" : " overflows"));
  return operation;
}

Expression Elaborator::arithmetic(const Syntax& syntax, Expression left, Expression right,
                                  Hint hint) {
  const Operation operation = operationOf(syntax.text);
  const Type common = commonNumber(left, right, syntax);
  const Type type = arithmeticType(common, hint);
  const bool divides = operation == Operation::Divide || operation == Operation::Remainder;
  const bool safe =
      right.is(Operation::Constant) && abs(right.constant.number()) >= mpq_class(1, decimalScale());
  if (operation == Operation::Remainder && !type->isInteger()) {
    refuse(syntax.offset, "'%' needs integers, but these are {}", nameOf(type));
  }
  if (isLiteral(left) && isLiteral(right) && is(common, Basic::Whole) && type->isInteger() &&
      (safe || !divides)) {
    const mpz_class value = calculate(operation, left.constant.integer(), right.constant.integer());
    if (primitive(Basic::Int)->range.holds(value) && type->range.holds(value))
      return integer(value);
  }
  left = coerce(std::move(left), type, syntax.offset);
  right = coerce(std::move(right), type, syntax.offset);
  if (!divides || safe) {
    return checked(apply(operation, type, std::move(left), std::move(right)), syntax.offset);
  }
  Temporaries temporaries(frame_.slots);
  Expression dividend = temporaries.add(std::move(left));
  const Expression divisor = temporaries.add(std::move(right));
  return temporaries.around(
      choice(equality(divisor, integer(0), syntax.offset),
             failure(syntax.offset, Place::Kind::Division, "division by zero"),
             checked(apply(operation, type, std::move(dividend), divisor), syntax.offset)));
}

Expression Elaborator::cast(Expression value, Type type, const Syntax& syntax) {
  if (widens(value.type, type)) return convert(std::move(value), type);
  return checked(apply(Operation::Cast, type, std::move(value)), syntax.offset);
}

}  // namespace cinch::bosque
