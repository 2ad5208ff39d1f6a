#include "rewrite/print.h"

#include <algorithm>
#include <cctype>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// A term that is larger than this as a tree is printed with `let` for what it shares.
constexpr std::uint32_t kLargestUnshared = 2000;
constexpr std::uint32_t kSmallestAbbreviated = 8;

void collectParameters(Sort sort, std::vector<Sort>& parameters) {
  if (sort->kind == SortKind::Parameter) addNew(parameters, sort);
  for (const Sort argument : sort->arguments) collectParameters(argument, parameters);
}

}  // namespace

std::string quoted(const std::string& name) {
  static const std::set<std::string> kReserved{"_",      "!",     "as",  "let",   "exists",
                                               "forall", "match", "par", "lambda"};
  const auto plain = [](unsigned char c) {
    return c < 128 && (std::isalnum(c) != 0 ||
                       holds(std::string_view("~!@$%^&*_-+=<>.?/"), static_cast<char>(c)));
  };
  const bool simple = !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
                      std::ranges::all_of(name, plain) && !kReserved.contains(name);
  return simple ? name : "|" + name + "|";
}

void Printer::reserve(Term term) {
  for (const Symbol* function : functionsOf(term)) taken_.insert(function->name);
  visit(term, [&](Term part) {
    if (part.isAny(Op::Constructor, Op::Selector)) taken_.insert(part.symbol()->name);
    return true;
  });
  for (const Term variable : variablesOf(term)) nameOf(variable);
}

void Printer::release(const Terms& variables) {
  for (const Term variable : variables) taken_.erase(names_.at(variable));
}

std::string Printer::nameOf(Term variable) {
  if (!names_.contains(variable)) {
    const std::string& stem = variable.symbol()->name;
    std::string name = stem;
    for (int suffix = 1; !taken_.insert(name).second; ++suffix) {
      name = stem + std::to_string(suffix);
    }
    names_[variable] = name;
  }
  return names_.at(variable);
}

std::string Printer::operator()(Sort sort) const {
  if (sort->kind == SortKind::Parameter && options_.parametersAsInt) return "Int";
  if (sort->kind == SortKind::Theory)
    return sort->arguments.empty() ? sort->name : "(Seq " + (*this)(sort->arguments[0]) + ")";
  if (sort->arguments.empty()) return quoted(sort->name);
  std::string text = "(" + quoted(sort->name);
  for (const Sort argument : sort->arguments) text += " " + (*this)(argument);
  return text + ")";
}

std::string Printer::operator()(Term term) {
  reserve(term);
  return shared(term);
}

std::string Printer::shared(Term term) {
  if (term.size() <= kLargestUnshared) return text(term);
  TermMap<int> parents;
  visit(term, [&](Term part) {
    if (abbreviations_.contains(part)) return false;
    for (const Term argument : part.arguments()) ++parents[argument];
    return true;
  });
  Terms repeated;
  for (const auto& [part, count] : parents) {
    if (count > 1 && part.size() >= kSmallestAbbreviated && !abbreviations_.contains(part)) {
      repeated.push_back(part);
    }
  }
  std::sort(repeated.begin(), repeated.end());
  std::string result;
  for (const Term part : repeated) {
    const std::string name =
        nameOf(term.bank().newVariable("t" + std::to_string(names_.size()), part.sort()));
    result += "(let ((" + name + " " + text(part) + ")) ";
    abbreviations_[part] = name;
  }
  result += text(term) + std::string(repeated.size(), ')');
  for (const Term part : repeated) abbreviations_.erase(part);
  return result;
}

std::string Printer::declarations(const Terms& variables) {
  std::string text;
  for (const Term variable : variables) {
    text += (text.empty() ? "(" : " (") + quoted(nameOf(variable)) + " " +
            (*this)(variable.sort()) + ")";
  }
  return "(" + text + ")";
}

std::string Printer::closed(Term formula) {
  std::string text = (*this)(formula);
  const Terms variables = variablesOf(formula);
  if (!variables.empty()) text = "(forall " + declarations(variables) + " " + text + ")";
  std::vector<Sort> parameters;
  visit(formula, [&](Term part) {
    collectParameters(part.sort(), parameters);
    return true;
  });
  std::string names;
  for (const Sort parameter : parameters) names += (names.empty() ? "" : " ") + (*this)(parameter);
  return names.empty() ? text : "(par (" + names + ") " + text + ")";
}

std::string Printer::head(Term term) const {
  const Symbol* symbol = term.symbol();
  switch (term.op()) {
    case Op::True: return "true";
    case Op::False: return "false";
    case Op::And: return "and";
    case Op::Ite: return "ite";
    case Op::Scale:
    case Op::Multiply: return "*";
    case Op::Divide: return "div";
    case Op::Modulo: return "mod";
    case Op::Apply: return "@";
    case Op::Select: return "select";
    case Op::Store: return "store";
    case Op::Size: return "cinch.size";
    case Op::Theory:
      if (!symbol->name.starts_with("(as seq.empty ")) return symbol->name;
      return "(as seq.empty " + (*this)(term.sort()) + ")";
    case Op::Tester: return "(_ is " + quoted(symbol->name) + ")";
    case Op::ConstantArray: return "(as const " + (*this)(term.sort()) + ")";
    case Op::Element:
      if (term.sort()->kind == SortKind::Parameter && options_.parametersAsInt) {
        return std::to_string(symbol->index);
      }
      return "(as @" + std::to_string(symbol->index) + " " + (*this)(term.sort()) + ")";
    default:
      if (!symbol->ambiguous || options_.brief) return quoted(symbol->name);
      return "(as " + quoted(symbol->name) + " " + (*this)(term.sort()) + ")";
  }
}

std::string Printer::list(const std::string& head, std::span<const Term> arguments) {
  if (arguments.empty()) return head;
  std::string result = "(" + head;
  for (const Term argument : arguments) {
    result += ' ';
    result += text(argument);
  }
  result += ')';
  return result;
}

std::string Printer::text(Term term) {
  if (const auto found = abbreviations_.find(term); found != abbreviations_.end()) {
    return found->second;
  }
  switch (term.op()) {
    case Op::Variable: return quoted(nameOf(term));
    case Op::Numeral:
      if (term.number() >= 0) return term.number().get_str();
      return "(- " + mpz_class(-term.number()).get_str() + ")";
    case Op::Not: return negated(term[0]);
    case Op::Or: return implication(term);
    case Op::Equal: return comparison("=", term[0], term[1]);
    case Op::AtMost: return comparison("<=", term[0], term[1]);
    case Op::Add: return addition(term);
    case Op::Scale:
      if (term[0].number() == -1 && !options_.exact) return "(- " + text(term[1]) + ")";
      return list(head(term), term.arguments());
    case Op::Closure: return binder("lambda", term, false);
    case Op::Forall: return binder("forall", term, false);
    default: return list(head(term), term.arguments());
  }
}

std::string Printer::negated(Term atom) {
  if (!abbreviations_.contains(atom) && !options_.exact) {
    if (atom.is(Op::AtMost)) return comparison(">", atom[0], atom[1]);
    if (atom.is(Op::Forall)) return binder("exists", atom, true);
  }
  return "(not " + text(atom) + ")";
}

std::string Printer::implication(Term disjunction) {
  const auto front = disjunction.arguments().first(disjunction.arity() - 1);
  if (options_.exact ||
      std::ranges::none_of(front, [](Term disjunct) { return disjunct.is(Op::Not); })) {
    return list("or", disjunction.arguments());
  }
  Terms parts;
  for (const Term disjunct : front) parts.push_back(negation(disjunct));
  parts.push_back(disjunction.arguments().back());
  return list("=>", parts);
}

Term subtracted(Term summand) {
  if (summand.is(Op::Numeral) && summand.number() < 0) return mpz_class(-1) * summand;
  if (summand.is(Op::Scale) && summand[0].number() < 0) return -summand[0].number() * summand[1];
  return {};
}

std::pair<Term, Term> balanced(Term left, Term right) {
  if (!left.is(Op::Add) || !right.is(Op::Numeral)) return {left, right};
  Terms lower;
  Terms upper;
  for (const Term summand : left.arguments()) {
    const Term moved = subtracted(summand);
    (moved ? upper : lower).push_back(moved ? moved : summand);
  }
  if (upper.empty()) return {left, right};
  if (right.number() > 0) upper.push_back(right);
  if (right.number() < 0) lower.push_back(subtracted(right));
  return {sum(left.bank(), lower), sum(left.bank(), upper)};
}

std::string Printer::comparison(const std::string& relation, Term left, Term right) {
  if (!options_.exact) std::tie(left, right) = balanced(left, right);
  return list(relation, Terms{left, right});
}

std::string Printer::addition(Term sum) {
  const Term taken = sum.arity() == 2 && !options_.exact ? subtracted(sum[1]) : Term();
  return taken ? list("-", Terms{sum[0], taken}) : list("+", sum.arguments());
}

std::string Printer::binder(const std::string& keyword, Term term, bool negate) {
  const Terms variables = freshBoundVariables(term);
  const Term body = bodyAt(term, variables);
  const std::string declared = declarations(variables);
  std::string result = "(" + keyword + " " + declared + " ";
  result += shared(negate ? negation(body) : body) + ")";
  release(variables);
  return result;
}

std::string show(Term term) {
  return Printer({.brief = true})(term);
}

std::string show(Sort sort) {
  return Printer()(sort);
}

}  // namespace cinch
