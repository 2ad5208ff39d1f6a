// Names, and which of Lean's types a term has where the prover has one sort for two.
#include <regex>

#include "integration/hosts/lean/writing/notation.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch::lean {

std::vector<std::string> usualNamesFor(const Type& type) {
  if (type.isNat()) return {"n", "m", "k"};
  if (type.name == "Int") return {"i", "j", "k"};
  if (type.name == "->") return {"f", "g"};
  if (type.sort->isBool()) return {"b", "c"};
  if (type.sort->isPeano()) return {"n", "m", "k"};
  if (consOf(type.sort) != nullptr) return {"xs", "ys", "zs"};
  const char initial = type.name.empty() ? 'x' : type.name[type.name.rfind('.') + 1];
  if (std::isupper(static_cast<unsigned char>(initial)) == 0) return {"x", "y", "z"};
  return {std::string(1, static_cast<char>(std::tolower(initial)))};
}

void Notation::bind(const Symbol* symbol, const std::string& name, const Type* type) {
  functions_[symbol] = {name, type};
  reserve(name);
}

void Notation::bind(Term term, const std::string& name, const Type* type) {
  names_[term] = {name, type};
  reserve(name);
}

std::string Notation::newName(const std::string& stem) {
  static const std::regex kNumbering("(_?[0-9]|'|\xE2\x82[\x80-\x89])+$");
  std::string base = std::regex_replace(stem, kNumbering, "");
  const bool usable =
      !base.empty() && base != "_" && !base.starts_with("«") && !base.starts_with("cinch");
  std::string name = usable ? stem : base = "x";
  for (int number = 1; !taken_.insert(name).second; ++number) name = base + std::to_string(number);
  return name;
}

std::string Notation::newName(const std::vector<std::string>& stems) {
  const auto free =
      std::ranges::find_if(stems, [&](const std::string& stem) { return !taken_.contains(stem); });
  return newName(free == stems.end() ? stems.front() : *free);
}

void Notation::releaseAll() {
  for (const auto& [term, name] : std::exchange(names_, {})) taken_.erase(name.text);
}

std::string Notation::declare(Term variable, Term uses) {
  const Vocabulary& vocabulary = theory_->vocabulary;
  const Type* type = vocabulary.declaredTypeOf(variable);
  if (type == nullptr) type = typeAskedFor(variable, uses, &vocabulary.prop());
  if (type == nullptr) type = vocabulary.usualTypeOf(variable.sort());
  if (type == nullptr) throw Untranslatable("a type that the goal does not have");
  const bool own = vocabulary.declaredTypeOf(variable) != nullptr &&
                   !variable.symbol()->name.starts_with("cinch");
  const std::string name = own ? newName(variable.symbol()->name) : newName(usualNamesFor(*type));
  bind(variable, name, type);
  return name;
}

std::string Notation::declare(const Terms& variables, Term uses) {
  std::vector<std::string> names;
  for (const Term variable : variables) names.push_back(declare(variable, uses));
  std::string text;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const std::string& type = typeOf(variables[i])->text;
    text += i == 0                                                          ? "("
            : text.ends_with(')') && typeOf(variables[i - 1])->text != type ? " ("
                                                                            : " ";
    text += names[i];
    if (i + 1 == variables.size() || typeOf(variables[i + 1])->text != type)
      text += " : " + type + ")";
  }
  return text;
}

/// A `Nat` can stand where an `Int` is asked for, so one place that asks for a `Nat` decides.
const Type* Notation::typeAskedFor(Term variable, Term term, const Type* expected) const {
  if (term == variable) return expected;
  if (!occursIn(variable, term)) return nullptr;
  if (term.symbol()->body) {
    const Term body = bodyAt(term, term.bank().boundVariables(term));
    const bool function =
        term.is(Op::Closure) && expected != nullptr && expected->parts.size() == 2;
    return typeAskedFor(variable, body, function ? expected->parts[1] : nullptr);
  }
  const Constant* constant = theory_->vocabulary.constantOf(term.symbol());
  const Type* found = nullptr;
  for (std::size_t i = 0; i < term.arity(); ++i) {
    const Type* asked =
        term[i].sort() == term.sort() && !term.is(Op::Function) ? expected : nullptr;
    if (constant != nullptr) asked = constant->parameters[i];
    if (term.is(Op::Equal)) asked = typeOf(term[1 - i]);
    if (const Type* function = term.is(Op::Apply) && i == 1 ? typeOf(term[0]) : nullptr)
      asked = function->parts[0];
    if (term.is(Op::Ite) && i == 0) asked = nullptr;
    const Type* type = typeAskedFor(variable, term[i], asked);
    if (type != nullptr && (found == nullptr || type->isNat() || found->isProp())) found = type;
  }
  return found;
}

const Type* Notation::typeOf(Term term) const {
  const Vocabulary& vocabulary = theory_->vocabulary;
  if (const auto named = names_.find(term); named != names_.end()) return named->second.type;
  if (const auto named = functions_.find(term.symbol()); named != functions_.end())
    return named->second.type;
  if (const Constant* constant = vocabulary.constantOf(term.symbol())) return constant->result;
  if (term.is(Op::Size)) return &vocabulary.nat();
  if (term.is(Op::Selector))
    return vocabulary.constantOf(term.symbol()->owner)->parameters[term.symbol()->index];
  if (const Type* function = term.is(Op::Apply) ? typeOf(term[0]) : nullptr)
    return function->parts[1];
  const bool ambiguous = term.sort()->isInt() || term.sort()->isBool();
  return ambiguous ? nullptr : vocabulary.usualTypeOf(term.sort());
}

bool Notation::isNatural(Term term) const {
  const auto natural = [&](Term part) { return isNatural(part); };
  const auto operand = [&](Term part) {
    return part.is(Op::Numeral) || isNatural(part.is(Op::Scale) ? part[1] : part);
  };
  switch (term.op()) {
    case Op::Numeral: return term.number() >= 0;
    case Op::Add: return std::ranges::all_of(term.arguments(), operand);
    case Op::Scale:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo: return std::ranges::all_of(term.arguments(), natural);
    case Op::Ite: return isNatural(term[1]) && isNatural(term[2]);
    default: return typeOf(term) != nullptr && typeOf(term)->isNat();
  }
}

bool Notation::isNonnegative(Term term) const {
  return isNatural(term) &&
         !anySubterm(term, [](Term part) { return part.is(Op::Numeral) && part.number() < 0; });
}

bool Notation::isBoolean(Term term) const {
  if (term.isAny(Op::Not, Op::And, Op::Or))
    return std::ranges::all_of(term.arguments(), [&](Term part) { return isBoolean(part); });
  return term.isValue() || (typeOf(term) != nullptr && !typeOf(term)->isProp());
}

Term Notation::withoutTruisms(Term formula) const {
  TermBank& bank = formula.bank();
  if (theory_->isValidity(formula.symbol())) return bank.truth(true);
  if (formula.is(Op::Forall)) {
    Notation inner = *this;
    const Terms variables = freshBoundVariables(formula);
    inner.declare(variables, bodyAt(formula, variables));
    return inner.withoutTruisms(bodyAt(formula, variables)).is(Op::True) ? bank.truth(true)
                                                                         : formula;
  }
  const Term plain = mapArguments(formula, [&](Term part) { return withoutTruisms(part); });
  const Terms parts(plain.arguments().begin(), plain.arguments().end());
  if (plain.is(Op::AtMost)) {
    const Polynomial slack = Polynomial::difference(parts[1], parts[0]);
    const auto allHave = [&](int sign) {
      return std::ranges::all_of(slack.monomials(), [&](const Polynomial::Monomial& monomial) {
        return sgn(monomial.coefficient) == sign && isNonnegative(monomial.product);
      });
    };
    const bool truth = slack.constant() >= 0;
    if (allHave(truth ? 1 : -1)) return bank.truth(truth);
  }
  switch (plain.op()) {
    case Op::Apply:
      return parts[0].is(Op::Closure)
                 ? withoutTruisms(bodyAt(parts[0], std::span(parts).subspan(1)))
                 : plain;
    case Op::Not: return negation(parts[0]);
    case Op::And: return conjunction(bank, parts);
    case Op::Or: return cinch::disjunction(bank, parts);
    case Op::Ite: return ite(parts[0], parts[1], parts[2]);
    case Op::Equal: return parts[0] == parts[1] ? bank.truth(true) : plain;
    default: return plain;
  }
}

}  // namespace cinch::lean
