#include "integration/hosts/dafny/model/encoding.h"

#include <fmt/format.h>

namespace cinch::dafny {
namespace {

z3::expr_vector vectorOf(z3::context& context, const std::vector<z3::expr>& terms) {
  z3::expr_vector vector(context);
  for (const z3::expr& term : terms) vector.push_back(term);
  return vector;
}

bool hasConnective(const z3::expr& term) {
  if (!term.is_app() || term.is_ite() || term.is_not() || term.is_and() || term.is_or() ||
      term.is_eq() || term.is_implies())
    return true;
  for (unsigned i = 0; i < term.num_args(); ++i) {
    if (hasConnective(term.arg(i))) return true;
  }
  return false;
}

z3::expr bitwise(const std::string& sign, const std::vector<z3::expr>& operands) {
  const z3::expr& a = operands[0];
  if (sign == "!") return ~a;
  z3::expr b = operands[1];
  const unsigned bits = a.get_sort().bv_size();
  if (!z3::eq(b.get_sort(), a.get_sort()))
    b = z3::int2bv(bits, b.is_int() ? b : z3::bv2int(b, false));
  if (sign == "<<" || sign == ">>") return sign == "<<" ? z3::shl(a, b) : z3::lshr(a, b);
  return sign == "&" ? a & b : sign == "|" ? a | b : a ^ b;
}

}  // namespace

z3::expr Encoding::fuel(int amount) {
  const z3::sort sort = context_.uninterpreted_sort("Fuel");
  return amount == 0 ? context_.constant("no fuel", sort)
                     : apply("more fuel", {fuel(amount - 1)}, sort);
}

z3::sort Encoding::sortOf(Type type) {
  if (type->is(Kind::Bool)) return context_.bool_sort();
  if (type->isNumber()) return type->isInteger() ? context_.int_sort() : context_.real_sort();
  if (type->is(Kind::Bits))
    return context_.bv_sort(std::max<unsigned>(static_cast<unsigned>(type->width), 1));
  if (type->isReference()) return context_.uninterpreted_sort("Reference");
  if (const auto known = sorts_.find(type); known != sorts_.end()) return known->second;
  static const std::map<Kind, std::pair<const char*, const char*>> kSections{
      {Kind::Seq, {"Seq", "seq"}},
      {Kind::Set, {"Set", "set"}},
      {Kind::Multiset, {"Multiset", "multiset"}},
      {Kind::Map, {"Map", "map"}}};
  const char* stem = type->isCollection() ? kSections.at(type->kind).first : "Type";
  z3::sort sort = context_.uninterpreted_sort(fmt::format("{}{}", stem, numberOf(type)).c_str());
  sorts_.emplace(type, sort);
  if (type->isCollection())
    addSection(kSections.at(type->kind).second, type,
               type->is(Kind::Map) ? type->bank->type(Kind::Set, {type->element()}) : nullptr);
  if (type->is(Kind::Data)) addLawsOfDatatype(type);
  return sort;
}

z3::expr Encoding::apply(const std::string& name, const Terms& operands, const z3::sort& range) {
  z3::sort_vector domain(context_);
  for (const z3::expr& operand : operands) domain.push_back(operand.get_sort());
  return context_.function(name.c_str(), domain, range)(vectorOf(context_, operands));
}

z3::expr Encoding::primitive(const char* name, Type collection, const Terms& operands,
                             const z3::sort& range) {
  sortOf(collection);
  return apply(name + numberOf(collection), operands, range);
}

std::string Encoding::symbolOf(Expr expr) const {
  std::string name = fmt::format("{}.{}.{}.{}", static_cast<int>(expr->op), expr->name, expr->index,
                                 numberOf(expr.type()));
  if (expr->callee != nullptr)
    name += fmt::format(".{}.{}.{}", expr->callee->name.module, expr->callee->name.owner,
                        expr->callee->name.text);
  for (const Type argument : expr->typeArguments) name += "." + numberOf(argument->plain);
  if (expr.isAny(Op::Field, Op::Apply, Op::Create))
    name += "." + numberOf(expr[expr.is(Op::Create) ? 1 : 0].type());
  return name;
}

z3::expr Encoding::encode(Expr expr, const z3::expr& fuel) {
  const std::pair key(expr, fuel.id());
  if (const auto known = encoded_.find(key); known != encoded_.end()) return known->second;
  z3::expr result = translate(expr, fuel);
  encoded_.emplace(key, result);
  addLawsOf(expr);
  return result;
}

z3::expr Encoding::quantifier(bool universal, const Exprs& bound,
                              const std::vector<Terms>& triggers, const z3::expr& body,
                              const Terms& more) {
  Terms variables = more;
  for (const Expr variable : bound) variables.push_back(given(variable));
  if (variables.empty()) return body;
  std::vector<Z3_pattern> patterns;
  std::vector<z3::ast> kept;
  for (const Terms& trigger : triggers) {
    const auto isCall = [](const z3::expr& term) {
      return term.num_args() > 0 && term.decl().decl_kind() == Z3_OP_UNINTERPRETED &&
             !hasConnective(term);
    };
    if (!std::ranges::all_of(trigger, isCall)) continue;
    const std::vector<Z3_ast> parts(trigger.begin(), trigger.end());
    patterns.push_back(Z3_mk_pattern(context_, static_cast<unsigned>(parts.size()), parts.data()));
    kept.emplace_back(context_, Z3_pattern_to_ast(context_, patterns.back()));
  }
  const std::vector<Z3_app> constants(variables.begin(), variables.end());
  Z3_ast made = Z3_mk_quantifier_const(
      context_, universal, 1, static_cast<unsigned>(constants.size()), constants.data(),
      static_cast<unsigned>(patterns.size()), patterns.data(), body);
  context_.check_error();
  return {context_, made};
}

/// Z3 allows no `if` and no connective in a pattern, so each goes by a name there.
Expr Encoding::withTriggersMended(Expr quantifier) {
  Replacement names;
  for (const Exprs& trigger : triggersOf(quantifier, false)) {
    visit(trigger, [&](Expr part) {
      if (!part.isAny(Op::Ite, Op::Not, Op::And, Op::Or, Op::Implies, Op::Equal, Op::Forall,
                      Op::Exists) &&
          !(part.is(Op::Less) && part[1].type()->isCollection()))
        return true;
      const Expr name = names.values[part] =
          part.bank().make({.op = Op::Unknown,
                            .type = part.type(),
                            .operands = part->free,
                            .name = "part" + std::to_string(part->id)});
      if (explained_.insert(name->name).second) addLaw(part->free, {{name}}, same(name, part));
      return false;
    });
  }
  return names.values.empty() ? quantifier : names(quantifier);
}

z3::expr Encoding::translate(Expr expr, const z3::expr& fuel) {
  const z3::sort sort = sortOf(expr.type());
  if (expr.is(Op::Variable))
    return context_.constant(fmt::format("{}!{}", expr->name, expr->index).c_str(), sort);
  if (expr.is(Op::Number)) {
    if (sort.is_bool()) return context_.bool_val(expr.isTrue());
    return expr.type()->isReference()
               ? context_.constant("null", sort)
               : z3::expr(context_, Z3_mk_numeral(context_, expr->name.c_str(), sort));
  }
  if (expr.isAny(Op::Forall, Op::Exists)) {
    const Expr tame = withTriggersMended(withoutMatchingLoops(expr));
    const z3::expr inner =
        expr.is(Op::Exists) && z3::eq(fuel, this->fuel(2)) ? this->fuel(1) : fuel;
    std::vector<Terms> triggers;
    for (const Exprs& trigger : triggersOf(tame, false)) {
      Terms& terms = triggers.emplace_back();
      for (const Expr term : trigger) {
        const z3::expr encoded = encode(term, inner);
        // To be in a multiset is to have a count above zero.
        terms.push_back(term.is(Op::In) && term[1].has(Kind::Multiset) ? encoded.arg(1) : encoded);
      }
    }
    return quantifier(expr.is(Op::Forall), tame->bound, triggers, encode(tame[0], inner));
  }
  if (expr.isAny(Op::Lambda, Op::SetOf, Op::MapOf, Op::Choose)) return lifted(expr, fuel);
  Terms operands;
  for (const Expr operand : expr->operands) operands.push_back(encode(operand, fuel));
  switch (expr->op) {
    case Op::Not: return !operands[0];
    case Op::And: return z3::mk_and(vectorOf(context_, operands));
    case Op::Or: return z3::mk_or(vectorOf(context_, operands));
    case Op::Implies: return z3::implies(operands[0], operands[1]);
    case Op::Ite: return z3::ite(operands[0], operands[1], operands[2]);
    case Op::Requires: return context_.bool_val(true);
    case Op::Bitwise: return bitwise(expr->name, operands);
    case Op::Convert:
    case Op::Floor: return conversion(expr, operands[0]);
    case Op::Is: return apply("is" + std::to_string(expr->index), operands, sort);
    case Op::Allocated:
      return apply("born", {operands[1]}, context_.int_sort()) <
             apply("clock", {operands[0]}, context_.int_sort());
    case Op::Later:
      return apply("clock", {operands[0]}, context_.int_sort()) <=
             apply("clock", {operands[1]}, context_.int_sort());
    case Op::Same: return operands[0] == operands[1];
    case Op::Equal:
      if (expr[0].type()->isCollection()) return primitive("same", expr[0].type(), operands, sort);
      if (!expr[1].is(Op::Construct) || !expr[1]->operands.empty())
        return operands[0] == operands[1];
      return encode(isBuiltBy(expr[0], expr[1]->index), fuel) && operands[0] == operands[1];
    case Op::Call:
      if (expr->callee->isRecursive && expr->callee->value) operands.insert(operands.begin(), fuel);
      break;
    default:
      if (expr.isAny(Op::Less, Op::AtMost, Op::Add, Op::Subtract, Op::Multiply, Op::Divide,
                     Op::Modulo))
        return expr[0].type()->isOrdered() ? onNumbers(expr, operands)
                                           : onCollections(expr, operands);
      if (expr->op >= Op::Size && expr->op <= Op::MultisetOf) return onCollections(expr, operands);
  }
  return apply(symbolOf(expr), operands, sort);
}

z3::expr Encoding::conversion(Expr expr, const z3::expr& value) {
  z3::expr whole = value.is_bv() ? z3::bv2int(value, false) : value;
  if (expr.has(Kind::Real)) return whole.is_real() ? whole : z3::to_real(whole);
  const z3::expr integer =
      whole.is_real() ? z3::expr(context_, Z3_mk_real2int(context_, whole)) : whole;
  return expr.has(Kind::Bits) ? z3::int2bv(sortOf(expr.type()).bv_size(), integer) : integer;
}

z3::expr Encoding::onNumbers(Expr expr, const Terms& operands) {
  const z3::expr& a = operands[0];
  const z3::expr& b = operands[1];
  const auto exact = [&](const z3::expr& x, const z3::expr& y) {
    if (expr.is(Op::Multiply)) return x * y;
    if (x.is_bv()) return expr.is(Op::Divide) ? z3::udiv(x, y) : z3::urem(x, y);
    return expr.is(Op::Divide) ? x / y : z3::mod(x, y);
  };
  switch (expr->op) {
    case Op::Less: return a.is_bv() ? z3::ult(a, b) : a < b;
    case Op::AtMost: return a.is_bv() ? z3::ule(a, b) : a <= b;
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    default: break;
  }
  if (!a.is_int()) return exact(a, b);
  // These go by a name, so that they can be triggers.
  const std::string name = "operator" + std::to_string(static_cast<int>(expr->op));
  if (explained_.insert(name).second) {
    const Terms both{context_.int_const("x"), context_.int_const("y")};
    const z3::expr named = apply(name, both, a.get_sort());
    laws_.push_back(quantifier(true, {}, {{named}}, named == exact(both[0], both[1]), both));
  }
  return apply(name, operands, a.get_sort());
}

z3::expr Encoding::onCollections(Expr expr, const Terms& operands) {
  static const std::map<Op, const char*> kNames{
      {Op::Add, "join"},         {Op::Subtract, "without"}, {Op::Multiply, "meet"},
      {Op::AtMost, "within"},    {Op::Size, "size"},        {Op::Index, "at"},
      {Op::Update, "put"},       {Op::Take, "take"},        {Op::Drop, "drop"},
      {Op::Disjoint, "apart"},   {Op::Keys, "keys"},        {Op::Values, "values"},
      {Op::MultisetOf, "counts"}};
  const z3::sort sort = sortOf(expr.type());
  if (expr.is(Op::Display)) {
    z3::expr built = primitive("none", expr.type(), {}, sort);
    for (auto next = operands.begin(); next != operands.end();
         next += expr.has(Kind::Map) ? 2 : 1) {
      const z3::expr longer = expr.has(Kind::Map)
                                  ? primitive("put", expr.type(), {built, next[0], next[1]}, sort)
                                  : primitive("push", expr.type(), {built, next[0]}, sort);
      built = longer;
    }
    return built;
  }
  const Type type = expr[expr.is(Op::In) ? 1 : 0].type();
  if (expr.is(Op::In)) {
    if (type->is(Kind::Multiset))
      return 0 < primitive("at", type, {operands[1], operands[0]}, context_.int_sort());
    if (!type->is(Kind::Map)) return primitive("has", type, {operands[1], operands[0]}, sort);
    const Type keys = keysOf(expr[1]).type();
    return primitive("has", keys,
                     {primitive("keys", type, {operands[1]}, sortOf(keys)), operands[0]}, sort);
  }
  if (expr.is(Op::Less))
    return primitive("within", type, operands, sort) &&
           !primitive("within", type, {operands[1], operands[0]}, sort);
  if (expr.is(Op::MultisetOf))
    addSection(type->is(Kind::Seq) ? "multiset of seq" : "multiset of set", expr.type(), type);
  if (expr.is(Op::Values)) addSection("values of map", type, expr.type());
  return primitive(kNames.at(expr->op), type, operands, sort);
}

}  // namespace cinch::dafny
