#include "integration/formats/certificate/term_writer.h"

#include <fmt/format.h>

#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

constexpr std::uint32_t kSmallestShared = 12;

const char* kindOf(Op op) {
  switch (op) {
    case Op::Constructor: return "constructor";
    case Op::Selector: return "selector";
    case Op::Tester: return "tester";
    case Op::Theory: return "theory";
    default: return "function";
  }
}

}  // namespace

const char* keywordOf(Op op) {
  switch (op) {
    case Op::True: return "true";
    case Op::False: return "false";
    case Op::Not: return "not";
    case Op::And: return "and";
    case Op::Or: return "or";
    case Op::Equal: return "=";
    case Op::Ite: return "ite";
    case Op::Add: return "+";
    case Op::Scale: return "scale";
    case Op::Multiply: return "*";
    case Op::Divide: return "div";
    case Op::Modulo: return "mod";
    case Op::AtMost: return "<=";
    case Op::Size: return "size";
    case Op::Apply: return "@";
    case Op::Select: return "select";
    case Op::Store: return "store";
    case Op::ConstantArray: return "const";
    case Op::Element: return "element";
    case Op::Numeral: return "-";
    default: return nullptr;
  }
}

std::string spellString(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) result.append(c == '"' ? 2 : 1, c);
  return result + "\"";
}

std::string spellSort(Sort sort) {
  if (sort->kind == SortKind::Parameter) return "(_ parameter " + quoted(sort->name) + ")";
  if (sort->kind == SortKind::Theory) return "(_ theory " + spellString(sort->name) + ")";
  if (sort->arguments.empty()) return quoted(sort->name);
  std::string text = "(" + quoted(sort->name);
  for (const Sort argument : sort->arguments) text += " " + spellSort(argument);
  return text + ")";
}

TermWriter::TermWriter(SymbolSet introduced) : introduced_(std::move(introduced)) {
  for (auto op = Op::Variable; op != Op::Theory; op = static_cast<Op>(static_cast<int>(op) + 1)) {
    if (const char* keyword = keywordOf(op)) taken_.insert(keyword);
  }
}

void TermWriter::noteSplit(Term subject) {
  for (const Symbol* constructor : subject.sort()->constructors) {
    const Term pattern = patternFor(constructor, subject);
    for (const Symbol* selector : constructor->selectors) {
      fields_[pattern[selector->index]] = {selector, subject};
    }
  }
}

void TermWriter::count(Term term) {
  if (term.size() < kSmallestShared || ++occurrences_[term] > 1) return;
  for (const Term argument : term.arguments()) count(argument);
  if (term.symbol()->body) count(term.symbol()->body);
}

std::string TermWriter::newLabel(const std::string& stem) {
  std::string label = stem;
  while (!taken_.insert(label).second) label = fmt::format("{}.{}", stem, ++suffixes_[stem]);
  return cinch::quoted(label);
}

std::string TermWriter::labelOf(const Symbol* symbol) {
  if (!labels_.contains(symbol)) {
    std::string label = declare(symbol);
    labels_[symbol] = std::move(label);
  }
  return labels_.at(symbol);
}

std::string TermWriter::declare(const Symbol* symbol) {
  std::string kind = introduced_.contains(symbol) ? "introduce" : kindOf(symbol->op);
  std::string stem = symbol->op == Op::Tester   ? "is-" + symbol->name
                     : symbol->op == Op::Theory ? "op"
                                                : symbol->name;
  std::string rest;
  if (symbol->op == Op::Variable) {
    const auto field = fields_.find(symbol->bank->make(symbol));
    kind = field == fields_.end() ? "variable" : "field";
    rest = field == fields_.end() ? spellSort(symbol->range) : labelOf(field->second.first);
    if (field != fields_.end()) rest += " " + (*this)(field->second.second);
  } else if (symbol->body) {
    stem = kind = symbol->op == Op::Closure ? "closure" : "quantifier";
    rest = "(" + (*this)(symbol->captured) + " )";
    rest += " (" + (*this)(symbol->bound) + " )";
    rest += " " + (*this)(symbol->body);
  } else if (symbol->op == Op::Skolem) {
    kind = "skolem";
    rest = fmt::format("{} {}", labelOf(symbol->owner), symbol->index);
  } else {
    std::string domain;
    for (const Sort sort : symbol->domain) domain += (domain.empty() ? "" : " ") + spellSort(sort);
    rest = fmt::format("{} ({}) {}", spellString(symbol->name), domain, spellSort(symbol->range));
  }
  std::string label = newLabel(stem);
  declarations_ += fmt::format("  ({} {} {})\n", kind, label, rest);
  return label;
}

std::string TermWriter::operator()(std::span<const Term> terms) {
  std::string text;
  for (const Term term : terms) {
    text += ' ';
    text += (*this)(term);
  }
  return text;
}

std::string TermWriter::operator()(Term term) {
  if (const auto known = shared_.find(term); known != shared_.end()) return known->second;
  // A long chain is cut into pieces too, so that no line nests deeper than a reader allows.
  constexpr std::uint32_t kDeepestPiece = 200;
  std::string text = spell(term);
  const auto counted = occurrences_.find(term);
  if ((counted == occurrences_.end() || counted->second < 2) && term.depth() % kDeepestPiece != 0) {
    return text;
  }
  const std::string label = newLabel("t");
  declarations_ += fmt::format("  (term {} {})\n", label, text);
  return shared_[term] = label;
}

std::string TermWriter::spell(Term term) {
  if (term.is(Op::Numeral)) {
    return term.number() < 0 ? "(- " + mpz_class(-term.number()).get_str() + ")"
                             : term.number().get_str();
  }
  if (term.is(Op::Element)) {
    return fmt::format("(element {} {})", spellSort(term.sort()), term.symbol()->index);
  }
  const char* keyword = keywordOf(term.op());
  std::string head = keyword != nullptr ? keyword : labelOf(term.symbol());
  if (term.is(Op::ConstantArray)) head += " " + spellSort(term.sort());
  return term.arity() == 0 ? head : "(" + head + (*this)(term.arguments()) + ")";
}

}  // namespace cinch
