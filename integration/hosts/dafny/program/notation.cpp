#include "integration/hosts/dafny/program/notation.h"

#include <fmt/format.h>

namespace cinch::dafny {
namespace {

std::string escaped(unsigned long code, char quote) {
  if (code == '\n') return "\\n";
  if (code == '\\' || code == static_cast<unsigned char>(quote))
    return {'\\', static_cast<char>(code)};
  return code >= ' ' && code <= '~' ? std::string(1, static_cast<char>(code))
                                    : fmt::format("\\U{{{:X}}}", code);
}

/// Nothing if its digits never end.
std::optional<std::string> decimalOf(const mpq_class& size) {
  constexpr std::size_t kMostPlaces = 40;
  mpq_class scaled = size * 10;
  for (std::size_t places = 1; places < kMostPlaces; ++places, scaled *= 10) {
    if (scaled.get_den() != 1) continue;
    std::string digits = fmt::format("{:0>{}}", scaled.get_str(), places + 1);
    return digits.insert(digits.size() - places, ".");
  }
  return std::nullopt;
}

bool isContents(Expr expr) {
  return expr.is(Op::Read) && expr->name.empty();
}

bool isOrder(Expr expr) {
  return expr.isAny(Op::Less, Op::AtMost) && expr[0].type()->isNumber();
}

}  // namespace

Notation::Notation(const Program& program, Name place, const Exprs& scope)
    : program_(program), place_(std::move(place)) {
  for (const Expr variable : scope) taken_.insert(variable->name);
}

std::string Notation::qualified(const Name& name) const {
  const bool ours = name.module == place_.module && name.owner == place_.owner;
  std::string own = name.owner.empty() || ours ? name.text : name.owner + "." + name.text;
  if (name.module == place_.module || name.module.empty() || name.module == "_System") return own;
  std::string path = name.module;
  for (const Import& import : program_.get().imports) {
    if (import.into != place_.module) continue;
    if (import.module == name.module && import.opened) return own;
    if ((name.module + ".").starts_with(import.module + "."))
      path = import.name + name.module.substr(import.module.size());
  }
  return path + "." + own;
}

std::string Notation::operator()(Type type) const {
  std::vector<std::string> arguments;
  for (const Type argument : type->arguments) arguments.push_back((*this)(argument));
  if (type->is(Kind::Arrow) && type->declaration == nullptr) {
    const std::string result = arguments.back();
    arguments.pop_back();
    return fmt::format("({}) -> {}", fmt::join(arguments, ", "), result);
  }
  static const std::map<Kind, std::string> kNames{
      {Kind::Bool, "bool"}, {Kind::Int, "int"}, {Kind::Char, "char"},         {Kind::Real, "real"},
      {Kind::Seq, "seq"},   {Kind::Set, "set"}, {Kind::Multiset, "multiset"}, {Kind::Map, "map"}};
  const TypeDeclaration* named = type->declaration;
  if (named == nullptr && type->is(Kind::Bits)) return fmt::format("bv{}", type->width);
  if (named == nullptr && !kNames.contains(type->kind)) return type->text;
  if (named == nullptr && type->is(Kind::Seq) && arguments[0] == "char") return "string";
  if (named != nullptr && named->isTuple) return fmt::format("({})", fmt::join(arguments, ", "));
  const std::string name = named == nullptr            ? kNames.at(type->kind)
                           : type->is(Kind::Parameter) ? named->name.text
                                                       : qualified(named->name);
  return arguments.empty() ? name : fmt::format("{}<{}>", name, fmt::join(arguments, ", "));
}

std::string Notation::operator()(const Exprs& exprs) {
  std::string text;
  for (const Expr expr : exprs) text += (text.empty() ? "" : ", ") + (*this)(expr);
  return text;
}

std::string Notation::declare(const Exprs& variables, bool briefly) {
  std::string text;
  for (const Expr variable : variables) {
    const std::string stem =
        variable->name.starts_with('_') || variable->name.empty() ? "x" : variable->name;
    std::string name = stem;
    for (const char* other : {"k", "j", "m", "p", "q"}) {
      if (taken_.contains(name) && variable.has(Kind::Int) && stem.size() == 1) name = other;
    }
    for (int number = 1; taken_.contains(name); ++number) name = stem + std::to_string(number);
    taken_.insert(names_[variable] = name);
    text += (text.empty() ? "" : ", ") + name;
    if (!briefly || variable->declared != program_.get().bank.integer)
      text += ": " + (*this)(variable->declared);
  }
  return text;
}

std::string Notation::write(Expr expr, int least) {
  const Bank& bank = program_.get().bank;
  Expr root = expr;
  while (root.isAny(Op::Index, Op::Take, Op::Drop)) root = root[0];
  const bool reads =
      root.isAny(Op::Read, Op::Call) && !root->operands.empty() && root[0] == bank.oldHeap;
  if (reads && !inOld_ && !mentions(expr, bank.heap)) {
    inOld_ = true;
    const std::string text = write(expr, kLoosest);
    inOld_ = false;
    return "old(" + text + ")";
  }
  const Text own = textOf(expr);
  return own.strength < least ? "(" + own.text + ")" : own.text;
}

Notation::Text Notation::infix(Expr expr, const std::string& sign, Strength strength,
                               bool groupsLeft) {
  std::string text = write(expr[0], strength + (groupsLeft ? 0 : 1));
  for (const Expr operand : std::span(expr->operands).subspan(1))
    text += " " + sign + " " + write(operand, strength + 1);
  return {text, strength};
}

Notation::Text Notation::textOf(Expr expr) {
  switch (expr->op) {
    case Op::Variable: return {names_.contains(expr) ? names_.at(expr) : expr->name};
    case Op::Number: return number(expr);
    case Op::Not:
      if (expr[0].isAny(Op::Equal, Op::In)) return comparison(expr[0], true);
      if (expr[0].is(Op::Allocated)) return {"fresh(" + (*this)(expr[0][1]) + ")"};
      return {"!" + write(expr[0], kPrefix), kPrefix};
    case Op::And: return conjunction(expr);
    case Op::Or: return infix(expr, "||", kConnective, false);
    case Op::Implies:
      return {write(expr[0], kConnective) + " ==> " + write(expr[1], kImplication), kImplication};
    case Op::Ite:
      return {fmt::format("if {} then {} else {}", write(expr[0], kEquivalence),
                          write(expr[1], kEquivalence), (*this)(expr[2])),
              kLoosest};
    case Op::Equal:
    case Op::Less:
    case Op::AtMost:
    case Op::In: return comparison(expr, false);
    case Op::Same: return infix(expr, "==", kComparison, false);
    case Op::Later: return {"true"};
    case Op::Disjoint: return infix(expr, "!!", kComparison, false);
    case Op::Add: return infix(expr, "+", kSum);
    case Op::Subtract:
      if (expr[0].is(Op::Number) && expr[0]->number == 0 && expr.type()->isNumber())
        return {"-" + write(expr[1], kAtom), kPrefix};
      return infix(expr, "-", kSum);
    case Op::Multiply: return infix(expr, "*", kProduct);
    case Op::Divide: return infix(expr, "/", kProduct);
    case Op::Modulo: return infix(expr, "%", kProduct);
    case Op::Bitwise:
      if (expr->operands.size() == 1) return {"!" + write(expr[0], kPrefix), kPrefix};
      return {infix(expr, expr->name, kBitwise, false).text, kShift};
    case Op::Convert:
      return {write(expr[0], kPrefix) + " as " + (*this)(expr->declared), kConversion};
    case Op::Size: {
      const std::string whole = write(expr[0], expr[0].is(Op::SetOf) ? kLoosest : kSum);
      return {"|" + whole + (whole.ends_with('|') ? " |" : "|")};
    }
    case Op::Floor: return {write(expr[0], kAtom) + ".Floor"};
    case Op::Keys: return {write(expr[0], kAtom) + ".Keys"};
    case Op::Values: return {write(expr[0], kAtom) + ".Values"};
    case Op::MultisetOf: return {"multiset(" + (*this)(expr[0]) + ")"};
    case Op::Create: return {"seq(" + (*this)(expr->operands) + ")"};
    case Op::Index:
    case Op::Update:
    case Op::Take:
    case Op::Drop: return selection(expr);
    case Op::Display:
    case Op::Construct: return built(expr);
    case Op::Is:
      return {write(expr[0], kAtom) + "." +
              expr[0].type()->declaration->constructors[expr->index].name + "?"};
    case Op::Field:
    case Op::Read: return field(expr);
    case Op::Length:
      return {write(expr[0], kAtom) + ".Length" +
              (expr[0].type()->width == 1 ? "" : std::to_string(expr->index))};
    case Op::Allocated: return {"!fresh(" + (*this)(expr[1]) + ")", kPrefix};
    case Op::Call: return called(expr);
    case Op::Apply:
    case Op::Requires:
      return {write(expr[0], kAtom) + (expr.is(Op::Apply) ? "(" : ".requires(") +
              (*this)(Exprs(expr->operands.begin() + 1, expr->operands.end())) + ")"};
    case Op::Revealed:
      return {qualified(expr->callee->name) +
              (expr->callee->is(Callable::Kind::Constant) ? "" : "()")};
    case Op::Unknown: return {expr->name, kLoosest};
    default: return bound(expr);
  }
}

/// `0 <= i && i < n` is written as a chain.
Notation::Text Notation::conjunction(Expr expr) {
  std::string text = write(expr[0], kComparison);
  Strength strength = kComparison;
  for (std::size_t i = 1; i < expr->operands.size(); ++i) {
    if (isOrder(expr[i - 1]) && isOrder(expr[i]) && expr[i - 1][1] == expr[i][0] &&
        !expr[i][0].is(Op::Number)) {
      text += (expr[i].is(Op::Less) ? " < " : " <= ") + write(expr[i][1], kShift);
    } else {
      text += " && " + write(expr[i], kComparison);
      strength = kConnective;
    }
  }
  return {text, strength};
}

Notation::Text Notation::comparison(Expr expr, bool negated) {
  if (expr.is(Op::In)) return infix(expr, negated ? "!in" : "in", kComparison, false);
  if (!expr.is(Op::Equal)) return infix(expr, expr.is(Op::Less) ? "<" : "<=", kComparison, false);
  if (expr[0].has(Kind::Bool) && !negated) return infix(expr, "<==>", kEquivalence, false);
  return infix(expr, negated ? "!=" : "==", kComparison, false);
}

Notation::Text Notation::bound(Expr expr) {
  const Exprs& variables = expr->bound;
  if (expr.is(Op::Lambda) && expr[1].is(Op::Call) && expr[1]->operands == variables)
    return {qualified(expr[1]->callee->name)};
  const std::set<std::string> outer = taken_;
  for (const Expr variable : expr->free) taken_.insert(textOf(variable).text);
  const std::string names = declare(variables, !expr.is(Op::Lambda));
  const std::string first =
      write(expr[0], expr.isAny(Op::Forall, Op::Exists) ? kLoosest : kEquivalence);
  const std::string term = expr->operands.size() > 1 ? (*this)(expr[1]) : "";
  taken_ = outer;
  switch (expr->op) {
    case Op::Lambda:
      return {"(" + names + ")" + (expr[0].isTrue() ? "" : " requires " + first) + " => " + term,
              kLoosest};
    case Op::SetOf:
      // Dafny warns of a comprehension with no trigger, unless it says so.
      return {"set " + names +
                  (hasTriggers(exists(variables, both(expr[0], same(expr[1], expr[1]))))
                       ? " | "
                       : " {:trigger} | ") +
                  first + (variables == Exprs{expr[1]} ? "" : " :: " + term),
              kLoosest};
    case Op::MapOf: return {"map " + names + " | " + first + " :: " + term, kLoosest};
    case Op::Choose: return {"var " + names + " :| " + first + "; " + term, kLoosest};
    default:
      return {(expr.is(Op::Forall) ? "forall " : "exists ") + names + " :: " + first, kLoosest};
  }
}

Notation::Text Notation::selection(Expr expr) {
  const auto subject = [&](Expr whole) {
    const bool direct = isContents(whole) && (whole[0] == program_.get().bank.heap || inOld_);
    return write(direct && !expr.is(Op::Update) ? whole[1] : whole, kAtom);
  };
  const std::string key = write(expr[1], kEquivalence);
  if (expr.is(Op::Update)) return {subject(expr[0]) + "[" + key + " := " + (*this)(expr[2]) + "]"};
  if (expr.is(Op::Take)) return {subject(expr[0]) + "[.." + key + "]"};
  if (expr.is(Op::Drop) && expr[0].is(Op::Take))
    return {subject(expr[0][0]) + "[" + key + ".." + write(expr[0][1], kEquivalence) + "]"};
  if (expr.is(Op::Drop)) return {subject(expr[0]) + "[" + key + "..]"};
  Exprs keys;
  Expr whole = expr;
  for (; whole.is(Op::Index); whole = whole[0]) keys.insert(keys.begin(), whole[1]);
  if (isContents(whole) && whole->index == keys.size())
    return {subject(whole) + "[" + (*this)(keys) + "]"};
  return {subject(expr[0]) + "[" + key + "]"};
}

Notation::Text Notation::built(Expr expr) {
  const Exprs& parts = expr->operands;
  if (expr.is(Op::Construct)) {
    const TypeDeclaration& type = *expr.type()->declaration;
    if (type.isTuple) return {"(" + (*this)(parts) + ")"};
    const std::string& name = type.constructors[expr->index].name;
    const auto shares = [&](const TypeDeclaration& other) {
      return std::ranges::count(other.constructors, name, &Constructor::name) > 0;
    };
    const bool clear = std::ranges::count_if(program_.get().types, shares) == 1 &&
                       (name != type.name.text || type.constructors.size() == 1);
    return {(clear ? qualified({name, type.name.module}) : qualified(type.name) + "." + name) +
            (parts.empty() ? "" : "(" + (*this)(parts) + ")")};
  }
  std::string text;
  if (expr.has(Kind::Map)) {
    for (std::size_t i = 0; i < parts.size(); i += 2)
      text += (i == 0 ? "" : ", ") + (*this)(parts[i]) + " := " + (*this)(parts[i + 1]);
    return {"map[" + text + "]"};
  }
  if (!expr.has(Kind::Seq))
    return {(expr.has(Kind::Set) ? "{" : "multiset{") + (*this)(parts) + "}"};
  if (!expr.type()->element()->is(Kind::Char) ||
      !std::ranges::all_of(parts, [](Expr part) { return part.is(Op::Number); }))
    return {"[" + (*this)(parts) + "]"};
  for (const Expr part : parts) text += escaped(part->number.get_num().get_ui(), '"');
  return {"\"" + text + "\""};
}

Notation::Text Notation::called(Expr expr) {
  const Callable& callee = *expr->callee;
  const Exprs own(expr->operands.end() - std::ssize(callee.ownParameters()), expr->operands.end());
  std::string text = qualified(callee.name);
  if (callee.receiver) {
    const std::string receiver = write(expr[callee.readsHeap ? 1 : 0], kAtom);
    text = (receiver == "this" ? "" : receiver + ".") + callee.name.text;
  }
  return {callee.is(Callable::Kind::Constant) ? text : text + "(" + (*this)(own) + ")"};
}

Notation::Text Notation::field(Expr expr) {
  const std::string owner = write(expr->operands.back(), kAtom);
  if (isContents(expr)) return {owner + "[..]"};
  if (expr->name.find('#') == std::string::npos)
    return {owner == "this" && !taken_.contains(expr->name) ? expr->name
                                                            : owner + "." + expr->name};
  // Only a pattern reaches a field that has no name.
  const auto [which, position] = *positionsOf(expr).begin();
  const Constructor& constructor = expr[0].type()->declaration->constructors[which];
  std::vector<std::string> pattern(constructor.fields.size(), "_");
  pattern[position] = "part";
  return {
      fmt::format("(var {}({}) := {}; part)", constructor.name, fmt::join(pattern, ", "), owner)};
}

Notation::Text Notation::number(Expr expr) const {
  const mpq_class& value = expr->number;
  if (expr.has(Kind::Bool)) return {expr.isTrue() ? "true" : "false"};
  if (expr.type()->isReference()) return {"null"};
  if (expr.has(Kind::Char)) return {"'" + escaped(value.get_num().get_ui(), '\'') + "'"};
  const Strength strength = value < 0 ? kPrefix : kAtom;
  if (!expr.has(Kind::Real)) return {value.get_str(), strength};
  if (const auto digits = decimalOf(abs(value)))
    return {(value < 0 ? "-" : "") + *digits, strength};
  return {value.get_num().get_str() + ".0 / " + value.get_den().get_str() + ".0", kProduct};
}

}  // namespace cinch::dafny
