#include "integration/hosts/lean/writing/notation.h"

#include <fmt/format.h>

#include <regex>

#include "integration/formats/report/proof_outline.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch::lean {
namespace {

/// Whether a space stands outside all brackets.
bool hasSpaceOutside(const std::string& text) {
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    if (c == ' ' && depth == 0) return true;
  }
  return false;
}

/// The two sides of `left <= right` or `left = right`, with no minus sign on either.
std::pair<Term, Term> sidesOf(Term left, Term right) {
  TermBank& bank = left.bank();
  const auto isPlain = [](Term side) {
    return !subtracted(side) &&
           (!side.is(Op::Add) || std::ranges::none_of(side.arguments(), [](Term part) {
             return bool(subtracted(part));
           }));
  };
  if (isPlain(left) && isPlain(right)) return {left, right};
  const Polynomial difference = Polynomial::difference(left, right);
  std::array<Terms, 2> sides;
  for (const auto& [product, coefficient] : difference.monomials())
    sides[coefficient < 0 ? 1 : 0].push_back(
        abs(coefficient) == 1 ? product : mpz_class(abs(coefficient)) * product);
  if (difference.constant() != 0)
    sides[difference.constant() < 0 ? 1 : 0].push_back(bank.numeral(abs(difference.constant())));
  return {sum(bank, sides[0]), sum(bank, sides[1])};
}

}  // namespace

std::string Notation::operator()(Term term, const Type* type) const {
  return write(withoutTruisms(inUserTerms(term, aliases_)), type).text;
}

std::string Notation::argument(Term term, const Type* type) const {
  return write(withoutTruisms(inUserTerms(term, aliases_)), type).at(kAtom);
}

/// With `ascribe`, nothing around the term tells its type.
/// A proof holds whatever a selector gives on another constructor, so `default` will do.
std::string Notation::fieldByMatch(Term field) const {
  Notation inner = *this;
  const std::string name = inner.newName("v");
  Terms variables;
  for (const Symbol* selector : field.symbol()->owner->selectors) {
    variables.push_back(field.bank().newVariable("v", selector->range));
    inner.bind(variables.back(), selector == field.symbol() ? name : "_",
               typeOf(field.bank().make(selector, {field[0]})));
  }
  return fmt::format("(match {} with | {} => {} | _ => default)", (*this)(field[0]),
                     inner(field.bank().make(field.symbol()->owner, variables), typeOf(field[0])),
                     name);
}

Notation::Text Notation::write(Term term, const Type* type, bool ascribe) const {
  if (term.sort()->isBool())
    return type == nullptr || type->isProp() ? proposition(term) : boolean(term);
  if (!term.sort()->isInt()) return own(term, type, ascribe);
  const Vocabulary& vocabulary = theory_->vocabulary;
  return number(term, type != nullptr   ? type
                      : isNatural(term) ? &vocabulary.nat()
                                        : &vocabulary.integer());
}

Notation::Text Notation::joined(std::span<const Term> terms, const char* separator, int level,
                                const Type* type) const {
  std::vector<std::string> parts;
  for (const Term term : terms) parts.push_back(write(term, type).at(level + 1));
  return {fmt::format("{}", fmt::join(parts, separator)), level};
}

Notation::Text Notation::proposition(Term formula) const {
  switch (formula.op()) {
    case Op::True: return {"True", kAtom};
    case Op::False: return {"False", kAtom};
    case Op::Not: return negated(formula[0]);
    case Op::And: return joined(formula.arguments(), " ∧ ", kAnd, nullptr);
    case Op::Or: return disjunction(formula);
    case Op::Forall: return quantified(formula, false);
    case Op::Equal:
    case Op::AtMost: return relation(formula, true);
    case Op::Tester: return tested(formula, true);
    default: break;
  }
  const Text text = own(formula, &theory_->vocabulary.prop(), false);
  return isBoolean(formula) ? Text{text.at(kInfix + 1) + " = true", kRelation} : text;
}

Notation::Text Notation::negated(Term atom) const {
  if (atom.is(Op::Forall)) return quantified(atom, true);
  if (atom.is(Op::Tester)) return tested(atom, false);
  if (atom.isAny(Op::Equal, Op::AtMost) && !isPropositional(atom)) return relation(atom, false);
  if (!isPropositional(atom) && isBoolean(atom))
    return {boolean(atom).at(kInfix + 1) + " = false", kRelation};
  return {"¬" + proposition(atom).at(kCall), kNot};
}

Notation::Text Notation::disjunction(Term formula) const {
  const Clause clause = clauseOf(formula);
  if (std::ranges::none_of(formula.arguments().first(formula.arity() - 1),
                           [](Term part) { return part.is(Op::Not); }))
    return joined(formula.arguments(), " ∨ ", kOr, nullptr);
  const Text premises = joined(clause.premises, " → ", kArrow, nullptr);
  const Text conclusion = proposition(clause.conclusion);
  return {premises.text + " → " + conclusion.at(conclusion.level == kBinder ? kBinder : kArrow),
          conclusion.level == kBinder ? kBinder : kArrow};
}

Notation::Text Notation::quantified(Term quantifier, bool exists) const {
  Notation inner = *this;
  const Terms variables = freshBoundVariables(quantifier);
  Term body = bodyAt(quantifier, variables);
  const std::string binders = inner.declare(variables, body);
  if (exists) body = conjunction(body.bank(), conjunctsOf(negation(body)));
  return {fmt::format("{} {}, {}", exists ? "∃" : "∀", binders, inner(body)), kBinder};
}

Notation::Text Notation::relation(Term atom, bool positive) const {
  const Vocabulary& vocabulary = theory_->vocabulary;
  Term left = atom[0];
  Term right = atom[1];
  if (left.sort()->isBool()) {
    if (!isBoolean(left) || !isBoolean(right))
      return joined(atom.arguments(), " ↔ ", kIff, nullptr);
    return {boolean(left).at(kInfix + 1) + " = " + boolean(right).at(kInfix + 1), kRelation};
  }
  const char* sign = positive ? " = " : " ≠ ";
  const Type* type = nullptr;
  if (left.sort()->isInt()) {
    std::tie(left, right) = sidesOf(left, right);
    if (atom.is(Op::AtMost)) {
      if (!positive) std::swap(left, right);
      // `a + 1 <= b` is `a < b`, and `a < b + 1` is `a <= b`.
      Term& bumped = positive ? left : right;
      const bool shifts = !bumped.is(Op::Numeral) && Polynomial(bumped).constant() == 1;
      if (shifts) bumped = Polynomial(bumped + -1).term();
      sign = positive != shifts ? " ≤ " : " < ";
    }
    type = isNatural(left) && isNatural(right) ? &vocabulary.nat() : &vocabulary.integer();
  }
  return {write(left, type, right.isGround()).at(kRelation + 1) + sign +
              write(right, type).at(kRelation + 1),
          kRelation};
}

Notation::Text Notation::tested(Term tester, bool positive) const {
  const Symbol* constructor = tester.symbol()->owner;
  const Symbols& all = constructor->range->constructors;
  if (all.size() == 2 && !constructor->domain.empty() &&
      all[1 - constructor->index]->domain.empty()) {
    constructor = all[1 - constructor->index];
    positive = !positive;
  }
  const Term pattern = patternFor(constructor, tester[0]);
  const Term same = tester.bank().make(Op::Equal, {tester[0], pattern});
  if (pattern.arity() == 0) return relation(same, positive);
  return quantified(
      tester.bank().bind(Op::Forall, {pattern.arguments().begin(), pattern.arguments().end()},
                         negation(same)),
      positive);
}

Notation::Text Notation::boolean(Term formula) const {
  static const Type kBool{.name = "Bool", .text = "Bool"};
  if (formula.isValue()) return {formula.is(Op::True) ? "true" : "false", kAtom};
  if (formula.is(Op::Not) && isBoolean(formula)) return {"!" + boolean(formula[0]).at(kCall), kNot};
  if (formula.is(Op::And)) return joined(formula.arguments(), " && ", kAnd, &kBool);
  if (formula.is(Op::Or)) return joined(formula.arguments(), " || ", kOr, &kBool);
  if (isBoolean(formula) || formula.is(Op::Ite)) return own(formula, &kBool, false);
  return {"decide " + proposition(formula).at(kAtom), kCall};
}

Notation::Text Notation::number(Term term, const Type* type) const {
  const auto infix = [&](const char* sign) {
    return Text{number(term[0], type).at(kProduct) + sign + number(term[1], type).at(kProduct + 1),
                kProduct};
  };
  if (type->isNat() && !isNatural(term) && !term.is(Op::Ite))
    return {"Int.toNat " + number(term, &theory_->vocabulary.integer()).at(kAtom), kCall};
  if (const Term opposite = subtracted(term)) return {"-" + number(opposite, type).at(kCall), kSum};
  switch (term.op()) {
    case Op::Numeral: return {term.number().get_str(), kAtom};
    case Op::Scale: return term[0].number() == 1 ? number(term[1], type) : infix(" * ");
    case Op::Multiply: return infix(" * ");
    case Op::Divide: return infix(" / ");
    case Op::Modulo: return infix(" % ");
    case Op::Add: break;
    default:
      const Text text = own(term, type, false);
      const bool widens = !type->isNat() && !term.is(Op::Ite) && isNatural(term);
      return widens ? Text{"(" + text.text + " : Int)", kAtom} : text;
  }
  // What is subtracted comes last, so that no part of a natural sum falls below zero.
  Terms summands(term.arguments().begin(), term.arguments().end());
  std::ranges::stable_partition(summands, [](Term summand) { return !subtracted(summand); });
  std::string text = subtracted(summands[0]) ? "0" : "";
  for (const Term summand : summands) {
    const Term opposite = subtracted(summand);
    text += opposite ? " - " : text.empty() ? "" : " + ";
    text += number(opposite ? opposite : summand, type).at(text.empty() ? kSum : kSum + 1);
  }
  return {text, kSum};
}

/// A term at its own type, with no conversion.
Notation::Text Notation::own(Term term, const Type* type, bool ascribe) const {
  if (const auto named = names_.find(term); named != names_.end())
    return {named->second.text, kAtom};
  if (const Constant* constant = theory_->vocabulary.constantOf(term.symbol()))
    return call(term, *constant, ascribe);
  if (const auto named = functions_.find(term.symbol()); named != functions_.end()) {
    std::string text = named->second.text;
    for (const Term part : term.arguments())
      text += " " + write(part, part.sort()->isInt() ? theory_->vocabulary.usualTypeOf(part.sort())
                                                     : nullptr)
                        .at(kAtom);
    return {text, kCall};
  }
  switch (term.op()) {
    case Op::Ite:
      return {fmt::format("if {} then {} else {}", proposition(term[0]).text,
                          write(term[1], type).text, write(term[2], type).text),
              kBinder};
    case Op::Element: return element(term);
    case Op::Size:
      if (isLength(term)) return {write(term[0], nullptr, true).at(kAtom) + ".length", kAtom};
      return {"sizeOf " + write(term[0], nullptr, true).at(kAtom), kCall};
    case Op::Selector:
      if (term[0].symbol() == term.symbol()->owner)
        return write(term[0][term.symbol()->index], type);
      if (term[0].sort()->constructors.size() > 1) return {fieldByMatch(term), kAtom};
      return {write(term[0], nullptr, true).at(kAtom) + "." + term.symbol()->name, kAtom};
    case Op::Apply:
      if (typeOf(term[0]) == nullptr) break;
      return {write(term[0], nullptr).at(kCall) + " " +
                  write(term[1], typeOf(term[0])->parts[0]).at(kAtom),
              kCall};
    case Op::Closure: {
      if (type == nullptr) type = typeOf(term);
      if (type == nullptr || term.symbol()->bound.size() != 1) break;
      Notation inner = *this;
      const Term variable = freshBoundVariables(term).front();
      const Term body = bodyAt(term, Terms{variable});
      const std::string name =
          occursIn(variable, body) ? inner.newName(variable.symbol()->name) : "_";
      inner.bind(variable, name, type->parts[0]);
      const std::string rest = inner(body, type->parts[1]);
      return {"fun " + name + (body.is(Op::Closure) ? rest.substr(3) : " => " + rest), kBinder};
    }
    default: break;
  }
  throw Untranslatable("a term that Lean has no notation for");
}

Notation::Text Notation::call(Term term, const Constant& constant, bool ascribe) const {
  static const std::regex kProof("cinchProof(✝|¹|²|³|_[0-9])*");
  std::string text = std::regex_replace(constant.pattern, kProof, "‹_›");
  const bool isInfix = hasSpaceOutside(text) && text.starts_with("cinchHole") &&
                       text.find("_ ") < text.find('.') && text.find(' ') != text.rfind(' ');
  int level = !hasSpaceOutside(text)      ? kAtom
              : !isInfix                  ? kCall
              : constant.result->isProp() ? kRelation
                                          : kInfix;
  if (constant.kind == Constant::Kind::Opaque && level != kAtom) level = kBinder;
  const bool uninformed = term.isGround() && (ascribe || !term.is(Op::Constructor));
  for (std::size_t i = 0; i < term.arity(); ++i) {
    const std::string hole = fmt::format("cinchHole{}_", i);
    for (std::size_t at = text.find(hole); at != std::string::npos; at = text.find(hole, at)) {
      const char after = at + hole.size() < text.size() ? text[at + hole.size()] : ' ';
      const Text part = write(term[i], constant.parameters[i], uninformed || after == '.');
      const bool listed = after == ',' || (at > 1 && text.substr(at - 2, 2) == ", ");
      const bool chained =
          constant.name == "List.cons" && i == 1 && term[i].symbol() == term.symbol();
      const std::string written = part.at(listed || chained         ? kBinder
                                          : isInfix && after == ' ' ? kCall
                                                                    : kAtom);
      // A numeral would take the dot for its own.
      const std::string guarded =
          after == '.' && term[i].is(Op::Numeral)
              ? fmt::format("({} : {})", written, constant.parameters[i]->text)
              : written;
      text.replace(at, hole.size(), guarded);
      at += guarded.size();
    }
  }
  if (constant.name == "List.cons" && text.ends_with("]") && !term[1].hasCalls() &&
      text.find(" :: [") == text.find(" :: ")) {
    const std::string rest = text.substr(text.find(" :: [") + 5);
    text = "[" + write(term[0], constant.parameters[0], uninformed).text +
           (rest == "]" ? "" : ", ") + rest;
    level = kAtom;
  }
  if (constant.name == "Array.mk" && !term.hasCalls() && text.ends_with("] }"))
    return {"#" + write(term[0], nullptr).text, kAtom};
  if (ascribe && term.arity() == 0 && !constant.result->parts.empty())
    return {"(" + text + " : " + constant.result->text + ")", kAtom};
  return {text, level};
}

/// A literal of the problem, or else a value that differs from them all. A type variable is `Nat`.
Notation::Text Notation::element(Term term) const {
  constexpr std::size_t kLetters = 26;
  const Type& type = *typeOf(term);
  std::size_t index = term.symbol()->index;
  if (type.name.empty()) return {std::to_string(index), kAtom};
  if (type.name != "Char" && type.name != "String") throw Untranslatable("a value of " + type.text);
  std::vector<std::string> literals = type.literals;
  for (std::size_t next = 0; literals.size() <= index && next < kLetters; ++next)
    addNew(literals, fmt::format("{0}{1}{0}", type.name == "Char" ? '\'' : '"',
                                 static_cast<char>('a' + next)));
  return {literals[std::min(index, literals.size() - 1)], kAtom};
}

}  // namespace cinch::lean
