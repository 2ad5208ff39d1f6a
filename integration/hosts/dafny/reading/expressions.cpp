#include "integration/hosts/dafny/reading/reader.h"

namespace cinch::dafny {
namespace {

const std::map<std::string, Op> kArithmetic{{"Add", Op::Add},
                                            {"Sub", Op::Subtract},
                                            {"Mul", Op::Multiply},
                                            {"Div", Op::Divide},
                                            {"Mod", Op::Modulo}};
const std::map<std::string, std::string> kBitwise{{"BitwiseAnd", "&"},
                                                  {"BitwiseOr", "|"},
                                                  {"BitwiseXor", "^"},
                                                  {"LeftShift", "<<"},
                                                  {"RightShift", ">>"}};

mpq_class decimalIn(const Json& node) {
  const int exponent = node["exponent"];
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, static_cast<unsigned>(std::abs(exponent)));
  const mpq_class mantissa(node["mantissa"].get<std::string>());
  return exponent < 0 ? mpq_class(mantissa / scale) : mpq_class(mantissa * scale);
}

std::size_t constructorNamed(Type type, const std::string& name) {
  const std::vector<Constructor>& all = type->declaration->constructors;
  return static_cast<std::size_t>(std::ranges::find(all, name, &Constructor::name) - all.begin());
}

Expr asSequence(Expr value) {
  return value.has(Kind::Array) ? contentsOf(value.bank().heap, value) : value;
}

}  // namespace

Expr Reader::unknown(const std::string& text, Type result, const Exprs& operands) {
  return bank_.make({.op = Op::Unknown, .type = result, .operands = operands, .name = text});
}

Exprs Reader::exprs(const Json& nodes) {
  Exprs all;
  for (const Json& node : nodes) {
    if (!node.is_null()) all.push_back(expr(node));
  }
  return all;
}

Expr Reader::expr(const Json& node) {
  const std::string kind = node["k"];
  const Type result = type(node["t"])->plain;
  const Json& x = node["x"];
  if (kind == "variable") return variable(x);
  if (kind == "this" && current_ != nullptr && current_->receiver) return current_->receiver;
  if (kind == "call") return callOf(x, node["a"]);
  if (kind == "member") return member(node, result);
  if (kind == "field") return field(node, result);
  if (kind == "index" || kind == "slice") return selection(node);
  if (kind == "match" || kind == "let") return match(node);
  if (kind == "forall" || kind == "exists" || kind == "set" || kind == "map" || kind == "lambda" ||
      kind == "choose")
    return comprehension(node, result);
  const Exprs a = exprs(node["a"]);
  if (kind == "binary") return binary(x, a[0], a[1]);
  if (kind == "if") return ite(a[0], a[1], a[2]);
  if (kind == "old") return replaced(a[0], bank_.heap, bank_.oldHeap);
  if (kind == "apply") return applied(a[0], {a.begin() + 1, a.end()});
  const auto isUnknown = [](Expr operand) { return operand.has(Kind::Unknown); };
  const std::string text = x.is_string() ? x.get<std::string>() : kind;
  if (result->is(Kind::Unknown) ||
      (kind != "display" && kind != "construct" && std::ranges::any_of(a, isUnknown)))
    return unknown(text, result, a);
  if (kind == "number") return bank_.number(mpq_class(text), result);
  if (kind == "decimal") return bank_.number(decimalIn(x), result);
  if (kind == "null") return bank_.number(0, result);
  if (kind == "Not")
    return result->is(Kind::Bool)
               ? negation(a[0])
               : bank_.make({.op = Op::Bitwise, .type = result, .operands = a, .name = "!"});
  if (kind == "Cardinality") return sizeOf(a[0]);
  if (kind == "update") return updated(a[0], a[1], a[2]);
  if (kind == "display") return display(result, a);
  if (kind == "multiset") return multisetOf(a[0]);
  if (kind == "seq") return bank_.make(Op::Create, result, a);
  if (kind == "construct") return construct(result, constructorNamed(result, x), a);
  if (kind == "as" && a[0].type()->isOrdered())
    return bank_.make({.op = Op::Convert, .type = result, .operands = a, .declared = type(x)});
  if (kind == "as" && a[0].type() == result) return a[0];
  if (kind == "fresh" && a[0].type()->isReference())
    return both(negation(isNull(a[0])), negation(isAllocated(bank_.oldHeap, a[0])));
  if (kind != "string") return unknown(text, result, a);
  Exprs characters;
  for (const int code : x) characters.push_back(bank_.number(code, result->element()));
  return display(result, characters);
}

Expr Reader::binary(const std::string& op, Expr a, Expr b) {
  if (op == "And") return both(a, b);
  if (op == "Or") return anyOf(bank_, {a, b});
  if (op == "Imp" || op == "Exp") return implies(a, b);
  if (op == "Eq" || op == "Iff") return equal(a, b);
  if (op == "Neq") return negation(equal(a, b));
  if (op == "NotIn") return negation(binary("In", a, b));
  if (op == "Gt" || op == "Ge") return binary(op == "Gt" ? "Lt" : "Le", b, a);
  const Type subject = op == "In" ? b.type() : a.type();
  const bool modelled = subject->isOrdered() || subject->isCollection();
  if (kArithmetic.contains(op) || kBitwise.contains(op)) {
    if (!modelled) return unknown(op, subject, {a, b});
    if (op == "Sub" && subject->isNumber() && a == zeroLike(a) && b.is(Op::Number))
      return bank_.number(-b->number, subject);
    if (kArithmetic.contains(op)) return bank_.make(kArithmetic.at(op), subject, {a, b});
    return bank_.make(
        {.op = Op::Bitwise, .type = subject, .operands = {a, b}, .name = kBitwise.at(op)});
  }
  if (!modelled || (op == "Disjoint" && subject->is(Kind::Map)))
    return unknown(op, bank_.boolean, {a, b});
  return bank_.make(op == "In"   ? Op::In
                    : op == "Lt" ? Op::Less
                    : op == "Le" ? Op::AtMost
                                 : Op::Disjoint,
                    bank_.boolean, {a, b});
}

Expr Reader::selection(const Json& node) {
  const Json& operands = node["a"];
  const Exprs all = exprs(operands);
  Expr whole = asSequence(all[0]);
  const auto isBits = [](Expr key) { return key.has(Kind::Bits); };
  if (!whole.type()->isCollection() || (whole.has(Kind::Seq) && std::ranges::any_of(all, isBits)))
    return unknown("an element", type(node["t"])->plain, all);
  if (node["k"] == "index") {
    for (const Expr key : std::span(all).subspan(1)) whole = at(whole, key);
    return whole;
  }
  if (!operands[2].is_null()) whole = take(whole, all.back());
  return operands[1].is_null() ? whole : drop(whole, all[1]);
}

Expr Reader::field(const Json& node, Type result) {
  const std::string name = node["x"]["name"];
  const Exprs operands = exprs(node["a"]);
  if (operands.empty()) return unknown(name, result);
  const Expr owner = operands[0];
  if (owner.has(Kind::Array))
    return lengthOf(owner, name == "Length" ? 0 : std::stoul(name.substr(std::strlen("Length"))));
  if (owner.has(Kind::Real) && name == "Floor") return bank_.make(Op::Floor, result, {owner});
  if (owner.has(Kind::Map) && name != "Items")
    return bank_.make(name == "Keys" ? Op::Keys : Op::Values, result, {owner});
  if (owner.has(Kind::Data) && name.ends_with('?'))
    return isBuiltBy(owner, constructorNamed(owner.type(), name.substr(0, name.size() - 1)));
  const bool changes = node["x"]["mutable"];
  const Expr selected = bank_.make({.op = changes ? Op::Read : Op::Field,
                                    .type = result,
                                    .operands = changes ? Exprs{bank_.heap, owner} : operands,
                                    .name = name});
  const bool modelled =
      owner.has(Kind::Object) || (owner.has(Kind::Data) && !positionsOf(selected).empty());
  return modelled ? selected : unknown(name, result, operands);
}

Expr Reader::callOf(const Json& callee, const Json& operands) {
  const Callable& callable = *callables_.at(callee["id"]);
  Exprs all = exprs(operands);
  if (!callable.receiver && !operands[0].is_null()) all.erase(all.begin());
  if (callable.receiver && callable.receiver.has(Kind::Arrow) && callable.name.text == "requires")
    return bank_.make(Op::Requires, bank_.boolean, all);
  if (callable.readsHeap) all.insert(all.begin(), bank_.heap);
  return call(callable, types(callee["of"]), all, bank_);
}

/// A constant, or a function as a value.
Expr Reader::member(const Json& node, Type result) {
  const Expr bare = callOf(node["x"], node["a"]);
  if (!bare.is(Op::Call)) return unknown("requires", result, bare->operands);
  if (bare->callee->is(Callable::Kind::Constant)) return bare;
  if (bare->callee->readsHeap) return unknown(bare->callee->name.text, result);
  Replacement instance;
  for (std::size_t i = 0; i < bare->typeArguments.size(); ++i)
    instance.types[bare->callee->typeParameters[i]] = bare->typeArguments[i];
  const Exprs parameters = instance(bare->callee->ownParameters());
  const Expr whole = with(bare, joined(bare->operands, parameters));
  return binder(Op::Lambda, result, parameters,
                bare->callee->preconditions.empty() ? bank_.truth(true) : preconditionOf(whole),
                whole);
}

Expr Reader::comprehension(const Json& node, Type result) {
  const std::string kind = node["k"];
  const Json& a = node["a"];
  const bool chooses = kind == "choose";
  Exprs bound;
  Exprs range;
  for (const Json& entry : node["x"]) {
    const Expr declared = variable(chooses ? entry["variable"] : entry);
    // The constraint of its type becomes a part of the range.
    bound.push_back(variables_[chooses ? entry["variable"] : entry] =
                        bank_.retyped(declared, declared.type()));
    if (kind != "lambda" && !declared.has(Kind::Char))
      range.push_back(inhabits(bound.back(), declared->declared));
  }
  if (const Json& given = a[chooses ? 1 : 0]; !given.is_null()) range.push_back(expr(given));
  const Expr term = expr(a[chooses ? 0 : 1]);
  for (const Json& entry : node["x"]) variables_.erase(chooses ? entry["variable"] : entry);
  if (kind == "forall")
    return forall(bound, term.is(Op::Implies) ? implies(joined(range, {term[0]}), term[1])
                                              : implies(range, term));
  if (kind == "exists") return exists(bound, allOf(bank_, joined(range, {term})));
  if (result->is(Kind::Unknown) || (kind == "map" && (!a[2].is_null() || bound.size() > 1)))
    return unknown("a comprehension", result);
  const Op op = chooses         ? Op::Choose
                : kind == "set" ? Op::SetOf
                : kind == "map" ? Op::MapOf
                                : Op::Lambda;
  return binder(op, result, bound, allOf(bank_, range), term);
}

Expr Reader::match(const Json& node) {
  const Exprs a = exprs(node["a"]);
  const Json& patterns = node["x"];
  Replacement bindings;
  if (node["k"] == "let") {
    for (std::size_t i = 0; i < patterns.size(); ++i) pattern(patterns[i], a[i + 1], bindings);
    return bindings(a[0]);
  }
  if (patterns.empty()) return unknown("a match with no case", type(node["t"])->plain);
  Expr value;
  for (std::size_t i = patterns.size(); i-- > 0;) {
    const Expr fits = pattern(patterns[i], a[0], bindings);
    value = value ? ite(fits, bindings(a[i + 1]), value) : bindings(a[i + 1]);
  }
  return value;
}

Expr Reader::pattern(const Json& node, Expr subject, Replacement& bindings) {
  if (node.contains("variable")) bindings.values[variable(node["variable"])] = subject;
  if (node.contains("literal")) {
    const Expr literal = expr(node["literal"]);
    if (literal.is(Op::Number) && subject.type()->isOrdered())
      return equal(subject, bank_.number(literal->number, subject.type()));
    return literal.type() == subject.type() ? equal(subject, literal)
                                            : unknown("a pattern", bank_.boolean, {subject});
  }
  Exprs conditions;
  for (const Json& alternative : node.value("any", Json::array()))
    conditions.push_back(pattern(alternative, subject, bindings));
  if (node.contains("any")) return anyOf(bank_, conditions);
  if (!node.contains("constructor")) return bank_.truth(true);
  if (!subject.has(Kind::Data))
    return unknown(node["constructor"].get<std::string>() + "?", bank_.boolean, {subject});
  const std::size_t constructor = constructorNamed(subject.type(), node["constructor"]);
  conditions.push_back(isBuiltBy(subject, constructor));
  for (std::size_t i = 0; i < node["a"].size(); ++i)
    conditions.push_back(pattern(node["a"][i], fieldOf(subject, constructor, i), bindings));
  return allOf(bank_, conditions);
}

}  // namespace cinch::dafny
