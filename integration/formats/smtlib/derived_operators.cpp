// The operators of SMT-LIB that not every Z3 has, in terms of those that each has.
#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/smtlib/term_reader.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

/// An operation overflows if it gives another number at twice the width.
struct Overflow {
  std::string_view name;
  const char* operation;
  const char* extension;
};

constexpr std::array kOverflows{
    Overflow{"bvnego", "bvneg", "sign_extend"},  Overflow{"bvuaddo", "bvadd", "zero_extend"},
    Overflow{"bvsaddo", "bvadd", "sign_extend"}, Overflow{"bvusubo", "bvsub", "zero_extend"},
    Overflow{"bvssubo", "bvsub", "sign_extend"}, Overflow{"bvumulo", "bvmul", "zero_extend"},
    Overflow{"bvsmulo", "bvmul", "sign_extend"}, Overflow{"bvsdivo", "bvsdiv", "sign_extend"}};

/// That of `count` bit-vectors of one sort. Fails on any other arguments.
unsigned long widthOf(const Terms& arguments, std::size_t count, const SExpr& where) {
  constexpr std::string_view kPrefix = "(_ BitVec ";
  if (arguments.size() != count || arguments[0].sort() != arguments.back().sort() ||
      arguments[0].sort()->kind != SortKind::Theory ||
      !arguments[0].sort()->name.starts_with(kPrefix)) {
    where.fail(fmt::format("'{}' takes {}", where.str(),
                           count == 1 ? "one bit-vector" : "two bit-vectors of one width"));
  }
  return std::stoul(arguments[0].sort()->name.substr(kPrefix.size()));
}

/// The `n` of `(_ NAME n)`, applied to one integer. Fails on any other call.
mpz_class indexOf(const SExpr& head, const Terms& arguments) {
  if (head.size() != 3 || head[2].kind != SExpr::Kind::Numeral || mpz_class(head[2].text, 10) == 0)
    head.fail(fmt::format("expected (_ {} N), with a positive numeral", head[1].text));
  if (arguments.size() != 1 || !arguments[0].sort()->isInt())
    head.fail(fmt::format("'{}' takes one integer", head.str()));
  return mpz_class(head[2].text, 10);
}

}  // namespace

Term TermReader::readDerivedOperator(const Head& head, const Terms& arguments) {
  const SExpr& where = *head.where;
  const auto call = [&](const std::string& name, const Terms& operands) {
    return theory(where, name, operands);
  };
  if (head.indexed && where.startsWith("_") && where[1].is("divisible")) {
    const Term divisor = bank_.numeral(indexOf(where, arguments));
    return equal(bank_.make(Op::Modulo, {arguments[0], divisor}), bank_.numeral(0));
  }
  if (head.indexed && where.startsWith("_") && (where[1].is("int_to_bv") || where[1].is("nat2bv")))
    return call(fmt::format("(_ int2bv {})", indexOf(where, arguments).get_str()), arguments);
  if (head.name == "ubv_to_int" || head.name == "sbv_to_int") {
    const unsigned long width = widthOf(arguments, 1, where);
    const Term number = call("bv2nat", arguments);
    const mpz_class half = mpz_class(1) << (width - 1);
    if (head.name == "ubv_to_int") return number;
    return ite(lessThan(number, bank_.numeral(half)), number, number - bank_.numeral(2 * half));
  }
  const auto* overflow = std::ranges::find(kOverflows, head.name, &Overflow::name);
  if (overflow == kOverflows.end()) return {};
  const unsigned long width = widthOf(arguments, head.name == "bvnego" ? 1 : 2, where);
  const auto widened = [&](Term vector) {
    return call(fmt::format("(_ {} {})", overflow->extension, width), {vector});
  };
  Terms wide;
  for (const Term argument : arguments) wide.push_back(widened(argument));
  const Term differs = negation(
      equal(call(overflow->operation, wide), widened(call(overflow->operation, arguments))));
  if (head.name != "bvsdivo") return differs;
  return both(differs, negation(equal(arguments[1], call(fmt::format("(_ bv0 {})", width), {}))));
}

}  // namespace cinch
