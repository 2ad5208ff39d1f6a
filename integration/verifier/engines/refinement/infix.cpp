#include "integration/verifier/engines/refinement/infix.h"

#include <fmt/format.h>

#include <array>

namespace cinch::verifier::symbolic {
namespace {

/// How tightly each binds.
enum Binding : std::uint8_t { kLoosest, kOr, kAnd, kRelation, kSum, kProduct, kAtom };

class InfixWriter {
 public:
  explicit InfixWriter(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  std::string write(const z3::expr& term, int needed, bool negated = false) const {
    const auto within = [&](int own, const std::string& text) {
      return own < needed ? "(" + text + ")" : text;
    };
    const auto joined = [&](int own, const char* sign, bool inverted = false) {
      std::vector<std::string> parts;
      for (unsigned i = 0; i < term.num_args(); ++i)
        parts.push_back(write(term.arg(i), own + 1, inverted));
      return within(own, fmt::format("{}", fmt::join(parts, sign)));
    };
    const Z3_decl_kind kind = term.decl().decl_kind();
    if (kind == Z3_OP_NOT) return write(term.arg(0), needed, !negated);
    if (kind == Z3_OP_AND || kind == Z3_OP_OR) {
      return (kind == Z3_OP_AND) != negated ? joined(kAnd, " && ", negated)
                                            : joined(kOr, " || ", negated);
    }
    if (kind == Z3_OP_IMPLIES) return write(!term.arg(0) || term.arg(1), needed, negated);
    if (kind == Z3_OP_EQ && !term.arg(0).is_int())
      return joined(kRelation, negated ? " <> " : " = ");
    if (kind == Z3_OP_EQ) return within(kRelation, equation(term, negated));
    if (kind == Z3_OP_LE || kind == Z3_OP_LT || kind == Z3_OP_GE || kind == Z3_OP_GT) {
      const bool upward = (kind == Z3_OP_LE || kind == Z3_OP_LT) != negated;
      const bool strict = (kind == Z3_OP_LT || kind == Z3_OP_GT) != negated;
      return within(kRelation,
                    inequality(term.arg(upward ? 0 : 1), term.arg(upward ? 1 : 0), strict));
    }
    if (negated) return within(kProduct, "not " + write(term, kAtom));
    if (vocabulary_.isVariable(term)) return vocabulary_.labelOf(term);
    switch (kind) {
      case Z3_OP_ANUM:
        return within(numberIn(term) < mpz_class(0) ? kSum : kAtom, numberIn(term)->get_str());
      case Z3_OP_ADD: return joined(kSum, " + ");
      case Z3_OP_SUB: return joined(kSum, " - ");
      case Z3_OP_MUL: return joined(kProduct, " * ");
      case Z3_OP_UMINUS: return within(kSum, "-" + write(term.arg(0), kAtom));
      case Z3_OP_IDIV: return joined(kProduct, " div ");
      case Z3_OP_MOD: return joined(kProduct, " % ");
      case Z3_OP_ITE:
        return within(kLoosest, fmt::format("if {} then {} else {}", write(term.arg(0), kOr),
                                            write(term.arg(1), kOr), write(term.arg(2), kLoosest)));
      default: {
        std::string name = term.decl().name().str();
        if (term.num_args() == 0) return name;
        std::string text = name;
        for (unsigned i = 0; i < term.num_args(); ++i)
          text += " (" + write(term.arg(i), kLoosest) + ")";
        return within(kProduct, text);
      }
    }
  }

 private:
  struct Linear {
    std::map<std::string, mpz_class> factors;
    mpz_class constant;
  };

  void add(const z3::expr& term, const mpz_class& factor, Linear& linear) const {
    const Z3_decl_kind kind = term.decl().decl_kind();
    if (const std::optional<mpz_class> number = numberIn(term)) {
      linear.constant += factor * *number;
    } else if (kind == Z3_OP_ADD || kind == Z3_OP_SUB || kind == Z3_OP_UMINUS) {
      for (unsigned i = 0; i < term.num_args(); ++i) {
        const bool plus = kind == Z3_OP_ADD || (kind == Z3_OP_SUB && i == 0);
        add(term.arg(i), plus ? factor : mpz_class(-factor), linear);
      }
    } else if (kind == Z3_OP_MUL && term.num_args() == 2 && term.arg(0).simplify().is_numeral()) {
      add(term.arg(1), factor * numberIn(term.arg(0).simplify()).value(), linear);
    } else {
      linear.factors[write(term, kProduct)] += factor;
    }
  }

  Linear difference(const z3::expr& a, const z3::expr& b) const {
    Linear linear;
    add(a, 1, linear);
    add(b, -1, linear);
    return linear;
  }

  /// What is added, and what is subtracted.
  static std::array<std::string, 2> sidesOf(const Linear& linear) {
    std::array<std::vector<std::string>, 2> sides;
    for (const auto& [text, factor] : linear.factors) {
      if (factor != 0)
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
    return {text(sides[0]), text(sides[1])};
  }

  std::string equation(const z3::expr& term, bool negated) const {
    const auto [left, right] = sidesOf(difference(term.arg(0), term.arg(1)));
    return left + (negated ? " <> " : " = ") + right;
  }

  std::string inequality(const z3::expr& low, const z3::expr& high, bool strict) const {
    Linear linear = difference(low, high);
    if (strict) ++linear.constant;
    strict = linear.constant == 1;
    if (strict) --linear.constant;
    const auto [left, right] = sidesOf(linear);
    return left + (strict ? " < " : " <= ") + right;
  }

  const Vocabulary& vocabulary_;
};

}  // namespace

std::string infixOf(const z3::expr& term, const Vocabulary& vocabulary, bool conjunct) {
  return InfixWriter(vocabulary).write(term, conjunct ? kAnd : kLoosest);
}

}  // namespace cinch::verifier::symbolic
