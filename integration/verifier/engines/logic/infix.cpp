#include "integration/verifier/engines/logic/infix.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace cinch::verifier {

namespace {

std::optional<mpq_class> signedValueOf(const z3::expr& term) {
  if (!applies(term, Z3_OP_UMINUS)) return valueOf(term);
  const std::optional<mpq_class> value = valueOf(term.arg(0));
  return value ? std::optional(mpq_class(-*value)) : std::nullopt;
}

}  // namespace

using Text = InfixWriter::Text;

std::string InfixWriter::operator()(const z3::expr& term, int least, bool denied) {
  if (--room < 0 || !term.is_app()) return "...";
  if (term.is_not()) return (*this)(term.arg(0), least, !denied);
  const Text own = formula(term, denied);
  return own.strength < least ? "(" + own.text + ")" : own.text;
}

std::string InfixWriter::all(const Exprs& terms, const std::string& between, int least,
                             bool denied) {
  std::string text;
  for (const z3::expr& term : terms)
    text += (text.empty() ? "" : between) + (*this)(term, least, denied);
  return text;
}

Text InfixWriter::call(const std::string& function, const Exprs& arguments) {
  if (arguments.empty()) return {function};
  if (spelling.curried) return {function + " " + all(arguments, " ", kAtom), kPrefix};
  return {function + "(" + all(arguments) + ")"};
}

Text InfixWriter::formula(const z3::expr& term, bool denied) {
  const Z3_decl_kind kind = term.decl().decl_kind();
  const Exprs parts = argumentsOf(term);
  switch (kind) {
    case Z3_OP_IMPLIES: return formula(!parts[0] || parts[1], denied);
    case Z3_OP_AND:
    case Z3_OP_OR:
      if ((kind == Z3_OP_AND) != denied) return {all(parts, " && ", kComparison, denied), kAnd};
      return {all(parts, " || ", kAnd, denied), kOr};
    case Z3_OP_EQ:
      return comparison(parts[0], denied ? spelling.unequal : spelling.equal, parts[1]);
    case Z3_OP_LE:
    case Z3_OP_LT:
    case Z3_OP_GE:
    case Z3_OP_GT: {
      const bool upward = (kind == Z3_OP_LE || kind == Z3_OP_LT) != denied;
      const bool strict = (kind == Z3_OP_LT || kind == Z3_OP_GT) != denied;
      return comparison(parts[upward ? 0 : 1], strict ? "<" : "<=", parts[upward ? 1 : 0]);
    }
    default: return denied ? Text{spelling.negation + (*this)(term, kAtom), kPrefix} : value(term);
  }
}

Text InfixWriter::value(const z3::expr& term) {
  if (const std::optional<mpq_class> number = valueOf(term))
    return {number->get_str(), *number < 0 ? kSum : kAtom};
  if (std::optional<Text> own = special_(term)) return *own;
  const Exprs parts = argumentsOf(term);
  const auto product = [&](const char* sign) {
    return Text{all(parts, fmt::format(" {} ", sign), kPrefix), kProduct};
  };
  switch (term.decl().decl_kind()) {
    case Z3_OP_ADD: return sum(parts);
    case Z3_OP_SUB: return {all(parts, " - ", kProduct), kSum};
    case Z3_OP_MUL: return product("*");
    case Z3_OP_DIV: return product("/");
    case Z3_OP_IDIV: return product(spelling.quotient);
    case Z3_OP_MOD: return product(spelling.curried ? "mod" : "%");
    case Z3_OP_UMINUS: return {"-" + (*this)(parts[0], kAtom), kSum};
    case Z3_OP_ITE: {
      std::string text = "if " + (*this)(parts[0], kOr);
      text += " then " + (*this)(parts[1], kOr);
      return {text + " else " + (*this)(parts[2]), kLoose};
    }
    default: return call(term.decl().name().str(), parts);
  }
}

///   `a + -1 * b` is written `a - b`
Text InfixWriter::sum(Exprs terms) {
  const auto isTakenAway = [](const z3::expr& term) {
    return applies(term, Z3_OP_MUL) && term.num_args() == 2 && valueOf(term.arg(0)) == -1;
  };
  std::ranges::stable_partition(terms, std::not_fn(isTakenAway));
  std::string text;
  for (const z3::expr& term : terms) {
    const bool minus = isTakenAway(term);
    text += minus ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    text += (*this)(minus ? term.arg(1) : term, kProduct);
  }
  return {text, kSum};
}

void InfixWriter::add(const z3::expr& term, const mpz_class& factor, Linear& linear) {
  const bool isSum = applies(term, Z3_OP_ADD);
  const std::optional<mpq_class> multiple =
      applies(term, Z3_OP_MUL) && term.num_args() == 2 ? signedValueOf(term.arg(0)) : std::nullopt;
  if (const std::optional<mpq_class> number = valueOf(term)) {
    linear.constant += factor * number->get_num();
  } else if ((isSum || applies(term, Z3_OP_SUB) || applies(term, Z3_OP_UMINUS)) && --room >= 0) {
    for (unsigned i = 0; i < term.num_args(); ++i) {
      const bool plus = isSum || (applies(term, Z3_OP_SUB) && i == 0);
      add(term.arg(i), plus ? factor : mpz_class(-factor), linear);
    }
  } else if (multiple) {
    add(term.arg(1), factor * multiple->get_num(), linear);
  } else {
    linear.factors[(*this)(term, kProduct)] += factor;
  }
}

Text InfixWriter::comparison(const z3::expr& left, std::string sign, const z3::expr& right) {
  if (!left.is_int()) return {all({left, right}, " " + sign + " ", kSum), kComparison};
  Linear linear;
  add(left, 1, linear);
  add(right, -1, linear);
  if (sign == "<" || sign == "<=") {
    if (sign == "<") ++linear.constant;
    sign = linear.constant == 1 ? "<" : "<=";
    if (sign == "<") --linear.constant;
  }
  std::array<std::vector<std::string>, 2> sides;
  for (const auto& [text, factor] : linear.factors) {
    if (factor == 0) continue;
    sides.at(factor > 0 ? 0 : 1)
        .push_back(abs(factor) == 1 ? text : mpz_class(abs(factor)).get_str() + " * " + text);
  }
  if (sides[0].empty() != sides[1].empty()) {
    sides.at(sides[0].empty() ? 0 : 1)
        .push_back((sides[0].empty() ? linear.constant : mpz_class(-linear.constant)).get_str());
  } else if (linear.constant != 0) {
    sides.at(linear.constant > 0 ? 0 : 1).push_back(mpz_class(abs(linear.constant)).get_str());
  }
  const auto text = [](const std::vector<std::string>& side) {
    return side.empty() ? "0" : fmt::format("{}", fmt::join(side, " + "));
  };
  return {fmt::format("{} {} {}", text(sides[0]), sign, text(sides[1])), kComparison};
}

}  // namespace cinch::verifier
