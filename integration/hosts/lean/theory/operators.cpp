#include "integration/hosts/lean/theory/operators.h"

#include "rewrite/formula.h"

namespace cinch::lean {
namespace {

/// Lean's division by zero is zero, and leaves the dividend as the remainder.
Term divided(Op op, Term a, Term b) {
  const Term zero = a.bank().numeral(0);
  const Term result = a.bank().make(op, {a, b});
  if (b.is(Op::Numeral) && b != zero) return result;
  return ite(equal(b, zero), op == Op::Divide ? zero : a, result);
}

/// `n = 0` is `n <= 0`, so that a recursion which stops there stops at every integer.
Term equalAs(const Type& type, Term a, Term b) {
  const Term zero = a.bank().numeral(0);
  return type.isNat() && (a == zero || b == zero) ? atMost(a == zero ? b : a, zero) : equal(a, b);
}

Term existence(Term predicate, const Type& type) {
  const Term variable = predicate.is(Op::Closure) ? freshBoundVariables(predicate).front()
                                                  : predicate.bank().newVariable("x", type.sort);
  const Term body = predicate.is(Op::Closure) ? bodyAt(predicate, Terms{variable})
                                              : application(predicate, {variable});
  return negation(forAll(variable, type, negation(body)));
}

Term logicalCall(const Constant& constant, const Terms& x, TermBank& bank) {
  const auto is = [&](auto... names) { return ((constant.name == names) || ...); };
  if (is("True", "Bool.true", "False", "Bool.false")) return bank.truth(is("True", "Bool.true"));
  if (is("Nat.zero")) return bank.numeral(0);
  if (x.size() == 1 && is("Not", "Bool.not")) return negation(x[0]);
  if (x.size() == 1 && is("Decidable.decide")) return x[0];
  if (x.size() == 1 && is("Exists")) return existence(x[0], *constant.parameters[0]->parts[0]);
  if (x.size() == 3 && is("ite", "dite", "cond")) return ite(x[0], x[1], x[2]);
  if (x.size() != 2) return {};
  if (is("And", "Bool.and")) return both(x[0], x[1]);
  if (is("Or", "Bool.or")) return either(x[0], x[1]);
  if (!is("Eq", "Iff", "Ne", "Nat.beq")) return {};
  const Term same = x[1].sort()->isBool() && x[1].isValue()
                        ? (x[1].is(Op::True) ? x[0] : negation(x[0]))
                        : equalAs(*constant.parameters[0], x[0], x[1]);
  return is("Ne") ? negation(same) : same;
}

/// `HAdd.hAdd`, `Add.add`, `Nat.add` and `Int.add` are all "add".
std::string operationOf(const std::string& name) {
  const std::size_t dot = name.rfind('.');
  std::string last = name.substr(dot + 1);
  if (name.starts_with('H') && last.starts_with('h')) last.erase(0, 1);
  last[0] = static_cast<char>(std::tolower(last[0]));
  return last;
}

Term arithmeticCall(const Constant& constant, const Terms& x, TermBank& bank) {
  const std::string operation = operationOf(constant.name);
  const auto is = [&](auto... names) { return ((operation == names) || ...); };
  const Term zero = bank.numeral(0);
  if (x.size() == 1) {
    if (is("cast", "natCast", "ofNat")) return x[0];
    if (is("succ")) return x[0] + 1;
    if (is("neg")) return zero - x[0];
    if (is("negSucc")) return bank.numeral(-1) - x[0];
    if (is("toNat")) return ite(atMost(zero, x[0]), x[0], zero);
    if (is("natAbs")) return ite(atMost(zero, x[0]), x[0], zero - x[0]);
  }
  if (x.size() != 2) return {};
  if (is("add")) return x[0] + x[1];
  if (is("sub") && constant.result->isNat()) return ite(atMost(x[1], x[0]), x[0] - x[1], zero);
  if (is("sub")) return x[0] - x[1];
  if (is("mul")) return x[0] * x[1];
  if (is("div", "ediv")) return divided(Op::Divide, x[0], x[1]);
  if (is("mod", "emod")) return divided(Op::Modulo, x[0], x[1]);
  if (is("min")) return minimum(x[0], x[1]);
  if (is("max")) return maximum(x[0], x[1]);
  if (is("le", "ble", "ge")) return is("ge") ? atMost(x[1], x[0]) : atMost(x[0], x[1]);
  if (is("lt", "blt", "gt")) return is("gt") ? lessThan(x[1], x[0]) : lessThan(x[0], x[1]);
  return {};
}

}  // namespace

Term operatorCall(const Constant& constant, const Terms& arguments, TermBank& bank) {
  if (!constant.library) return {};
  if (const Term result = logicalCall(constant, arguments, bank)) return result;
  const Sort range = constant.result->sort;
  const bool numeric = (range->isInt() || range->isBool()) &&
                       std::ranges::all_of(sortsOf(arguments), &SortNode::isInt);
  const Term result = numeric ? arithmeticCall(constant, arguments, bank) : Term();
  return result && result.sort() == range ? result : Term();
}

bool isStored(Term variable, Term formula) {
  if (anySubterm(formula, [&](Term part) {
        return part.is(Op::Constructor) && holds(part.arguments(), variable);
      })) {
    return true;
  }
  return std::ranges::any_of(subtermsWith(formula, Op::Forall), [&](Term quantifier) {
    return isStored(variable, bodyAt(quantifier, quantifier.bank().boundVariables(quantifier)));
  });
}

Term forAll(Term variable, const Type& type, Term body) {
  Terms variables = body.is(Op::Forall) ? freshBoundVariables(body) : Terms();
  if (!variables.empty()) body = bodyAt(body, variables);
  if (occursIn(variable, body)) {
    variables.insert(variables.begin(), variable);
    if (type.isNat() && !isStored(variable, body))
      body = implies(atMost(body.bank().numeral(0), variable), body);
  }
  return variables.empty() ? body : body.bank().bind(Op::Forall, variables, body);
}

}  // namespace cinch::lean
