#include "integration/formats/certificate/term_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "integration/formats/certificate/term_writer.h"
#include "prover/limits/deep_stack.h"
#include "prover/smt/sequences.h"
#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

std::optional<Op> operatorNamed(const SExpr& word) {
  for (auto op = Op::Variable; op != Op::Theory; op = static_cast<Op>(static_cast<int>(op) + 1)) {
    if (keywordOf(op) != nullptr && word.is(keywordOf(op))) return op;
  }
  return std::nullopt;
}

Op kindNamed(const std::string& word) {
  if (word == "constructor") return Op::Constructor;
  if (word == "selector") return Op::Selector;
  if (word == "tester") return Op::Tester;
  return word == "theory" ? Op::Theory : Op::Function;
}

}  // namespace

std::string stringOf(const SExpr& literal) {
  if (literal.kind != SExpr::Kind::String) literal.fail("expected a string");
  std::string text;
  for (std::size_t i = 1; i + 1 < literal.text.size(); i += literal.text[i] == '"' ? 2 : 1) {
    text += literal.text[i];
  }
  return text;
}

TermParser::TermParser(const std::vector<Terms>& roots, const Definitions& definitions,
                       Introduce introduce, TheorySymbol theory)
    : bank_(roots.front().front().bank()),
      introduce_(std::move(introduce)),
      theory_(std::move(theory)) {
  collect(bank_.boolSort());
  collect(bank_.intSort());
  TermSet seen;
  for (const Terms& formulas : roots) {
    for (const Term formula : formulas) collect(formula, seen);
    for (const Symbol* function : definitions.reachableFrom(functionsOf(formulas))) {
      if (const Definition* definition = definitions.find(function)) {
        collect(definition->equation(), seen);
        for (const InductiveRule& rule : function->rules) collect(formulaOf(rule), seen);
      }
    }
  }
}

void TermParser::collect(Term term, TermSet& seen) {
  visit(term, [&](Term part) {
    if (!seen.insert(part).second) return false;
    collect(part.sort());
    if (part.is(Op::Function) || part.is(Op::Theory)) collect(part.symbol());
    for (const Term variable : part.symbol()->bound) collect(variable.sort());
    if (part.symbol()->body) collect(part.symbol()->body, seen);
    return true;
  });
}

void TermParser::collect(const Symbol* symbol) {
  symbols_.try_emplace({symbol->op, symbol->name, symbol->domain, symbol->range}, symbol);
  collect(symbol->range);
  if (symbol->derivation != nullptr) collect(symbol->derivation);
}

void TermParser::collect(Sort sort) {
  if (!seenSorts_.insert(sort).second) return;
  sorts_.try_emplace(spellSort(sort), sort);
  for (const Sort argument : sort->arguments) collect(argument);
  for (const Symbol* constructor : sort->constructors) {
    collect(constructor);
    collect(constructor->tester);
    for (const Symbol* selector : constructor->selectors) collect(selector);
  }
}

Sort TermParser::sort(const SExpr& text) {
  if (const auto known = sorts_.find(text.str()); known != sorts_.end()) return known->second;
  const bool array = text.startsWith("Array") && text.size() == 3;
  if (!array && (!text.startsWith("=>") || text.size() <= 2)) {
    text.fail(fmt::format("the problem has no sort {}", text.str()));
  }
  std::vector<Sort> arguments;
  for (const SExpr& argument : text.from(1)) arguments.push_back(sort(argument));
  return bank_.sort(array ? SortKind::Array : SortKind::Function, text[0].text, arguments);
}

const Symbol* TermParser::declared(const SExpr& line) {
  const std::string& kind = line[0].text;
  if (kind == "variable") {
    return bank_.newVariable(line[1].text.substr(0, line[1].text.find('.', 1)), sort(line[2]))
        .symbol();
  }
  if (kind == "field") {
    if (symbol(line[2])->op != Op::Selector) line[2].fail("expected a selector");
    return bank_.fieldVariable(symbol(line[2]), term(line[3])).symbol();
  }
  if (kind == "skolem") {
    const auto& skolems = symbol(line[2])->skolems;
    if (line[3].number() >= skolems.size()) line[3].fail("the quantifier has no such variable");
    return skolems[line[3].number()];
  }
  if (kind == "closure" || kind == "quantifier") {
    const Terms bound = terms(line[3].list());
    const Term body = term(line[4]);
    if (bound.empty() || variablesOf(bound) != bound ||
        (kind == "quantifier" && !body.sort()->isBool())) {
      line.fail("this binder is ill-formed");
    }
    const Term binder = bank_.bind(kind == "closure" ? Op::Closure : Op::Forall, bound, body);
    if (!std::ranges::equal(binder.arguments(), terms(line[2].list()))) {
      line[2].fail("these are not the variables that it captures");
    }
    return binder.symbol();
  }
  const std::string name = stringOf(line[2]);
  std::vector<Sort> domain;
  for (const SExpr& part : line[3].list()) domain.push_back(sort(part));
  const Sort range = sort(line[4]);
  if (kind == "introduce") return introduce_(name, domain, range);
  if (const auto known = symbols_.find({kindNamed(kind), name, domain, range});
      known != symbols_.end()) {
    return known->second;
  }
  if (kind == "theory" && domain.empty() && isUsersSequence(range)) {
    const Symbol* empty = sequenceOf(range, {}).symbol();
    if (empty->name == name) return empty;
  }
  const Symbol* made = kind == "theory" ? theory_(name, domain) : nullptr;
  if (made == nullptr || made->range != range) {
    line.fail(fmt::format("the problem has no {} '{}' of these sorts", kind, name));
  }
  return made;
}

bool TermParser::declare(const SExpr& line) {
  static constexpr std::array kKinds{"variable", "field",      "function", "constructor",
                                     "selector", "tester",     "theory",   "introduce",
                                     "closure",  "quantifier", "skolem",   "term"};
  if (!holds(kKinds, line[0].symbol())) return false;
  const std::string& label = line[1].symbol();
  if (labels_.contains(label) || shared_.contains(label)) {
    line[1].fail("this label is already in use");
  }
  if (line.startsWith("term")) {
    shared_.emplace(label, term(line[2]));
  } else {
    labels_.emplace(label, declared(line));
  }
  return true;
}

const Symbol* TermParser::symbol(const SExpr& label) const {
  const auto known = labels_.find(label.symbol());
  if (known == labels_.end()) label.fail(fmt::format("'{}' is not declared", label.text));
  return known->second;
}

Terms TermParser::terms(std::span<const SExpr> texts) {
  Terms result;
  for (const SExpr& text : texts) result.push_back(term(text));
  return result;
}

Term TermParser::term(const SExpr& text) {
  if (text.kind == SExpr::Kind::Numeral) return bank_.numeral(mpz_class(text.text, 10));
  if (const auto known = shared_.find(text.text); text.isSymbol() && known != shared_.end()) {
    return known->second;
  }
  const SExpr& head = text.isList() ? text[0] : text;
  const std::optional<Op> op = operatorNamed(head);
  const Term result = op ? builtin(*op, text) : bank_.make(symbol(head), terms(text.from(1)));
  if (isTooDeep(result.depth())) {
    text.fail("this term is too deep");
  }
  return result;
}

Term TermParser::builtin(Op op, const SExpr& text) {
  if (op == Op::True || op == Op::False) return bank_.truth(op == Op::True);
  if (op == Op::Element || op == Op::ConstantArray) {
    const Sort own = sort(text[1]);
    const bool opaque = own->kind == SortKind::Declared || own->kind == SortKind::Parameter;
    if (op == Op::Element ? !opaque : own->kind != SortKind::Array) {
      text[1].fail("this sort does not fit");
    }
    if (op == Op::Element) return bank_.element(own, text[2].number());
    return bank_.make(bank_.builtin(op, {own->arguments[1]}, own), {term(text[2])});
  }
  const Term first = term(text[1]);
  Terms arguments = terms(text.from(2));
  const Sort own = first.sort();
  if (op == Op::Apply && own->kind == SortKind::Function) return application(first, arguments);
  if (op == Op::Numeral && first.is(Op::Numeral) && arguments.empty()) {
    return bank_.numeral(-first.number());
  }
  if (op == Op::Size && own->isDatatype() && arguments.empty()) return magnitude(first);
  arguments.insert(arguments.begin(), first);
  if (op == Op::Select && own->kind == SortKind::Array) {
    return bank_.make(bank_.builtin(op, {own, own->arguments[0]}, own->arguments[1]), arguments);
  }
  if (op == Op::Store && own->kind == SortKind::Array) {
    return bank_.make(bank_.builtin(op, {own, own->arguments[0], own->arguments[1]}, own),
                      arguments);
  }
  return bank_.make(op, arguments);
}

}  // namespace cinch
