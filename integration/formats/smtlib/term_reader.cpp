#include "integration/formats/smtlib/term_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "rewrite/arrays.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// In a string each byte is a character, as in Z3, some versions of which mistake the high ones.
std::string inAscii(const std::string& literal) {
  std::string text;
  for (const char byte : literal) {
    const auto code = static_cast<unsigned char>(byte);
    text += code > 0 && code < 128 ? std::string(1, byte) : fmt::format("\\u{{{:x}}}", code);
  }
  return text;
}

/// Older TIP writes `(case PATTERN BODY)`.
std::span<const SExpr> partsOfCase(const SExpr& row) {
  if (row.size() == 3 && row.startsWith("case")) return row.from(1);
  row.expectSize(2, "a case: (PATTERN TERM)");
  return row.from(0);
}

}  // namespace

Term TermReader::read(const SExpr& term, Sort sort) {
  Term result = tryRead(term, sort);
  // With no context, a name stands for its one constant, and not for a function as a value.
  if (!result && term.isSymbol() && sort == nullptr) {
    const auto functions = signature_.functionsNamed(term.text);
    const auto constant = [](const FunctionTemplate* function) { return function->domain.empty(); };
    const auto first = std::ranges::find_if(functions, constant);
    if (std::ranges::count_if(functions, constant) == 1 && (*first)->parameters.empty())
      result = tryRead(term, (*first)->range);
  }
  if (!result) term.fail("the sort of this term is ambiguous: write (as NAME SORT)");
  return sort == nullptr ? result : coerce(result, sort, term);
}

Term TermReader::coerce(Term term, Sort sort, const SExpr& where) {
  if (term.sort() == sort) return term;
  if (term.sort()->isInt() && sort->isReal()) return theory(where, "to_real", {term});
  // To Z3 a lambda is an array.
  if (term.sort()->kind == SortKind::Function && sort->kind == SortKind::Array &&
      term.sort()->arguments == sort->arguments) {
    return pointwise(Pointwise::Tabulate, {term});
  }
  where.fail(fmt::format("expected a term of sort {}, and this has sort {}", show(sort),
                         show(term.sort())));
}

Terms TermReader::declare(const SExpr& declarations) {
  Terms variables;
  for (const SExpr& declaration : declarations.list()) {
    declaration.expectSize(2, "a variable: (NAME SORT)");
    const std::string& name = declaration[0].symbol();
    const auto same = [&](Term variable) { return variable.symbol()->name == name; };
    if (std::ranges::any_of(variables, same)) {
      declaration.fail(fmt::format("'{}' is declared twice", name));
    }
    variables.push_back(bank_.newVariable(name, signature_.readSort(declaration[1], sorts_)));
    bind(name, variables.back());
  }
  return variables;
}

void TermReader::forget(const Terms& variables) {
  for (const Term variable : variables) locals_.at(variable.symbol()->name).pop_back();
}

Term TermReader::tryRead(const SExpr& term, Sort hint) {
  const Term result = term.isList() ? readList(term, hint) : readAtom(term, hint);
  if (result && result.depth() > signature_.nestingLimit()) {
    term.fail(fmt::format("this term is deeper than the limit of {}", signature_.nestingLimit()));
  }
  if (result && term.isList() && signature_.onTerm) signature_.onTerm(term, result);
  return result;
}

Term TermReader::readAtom(const SExpr& atom, Sort hint) {
  const auto literal = [&](const std::string& sort) {
    return bank_.make(
        bank_.builtin(Op::Theory, {}, bank_.sort(SortKind::Theory, sort), inAscii(atom.text)));
  };
  switch (atom.kind) {
    case SExpr::Kind::Numeral: return bank_.numeral(mpz_class(atom.text, 10));
    case SExpr::Kind::Decimal: return literal("Real");
    case SExpr::Kind::String: return literal("String");
    case SExpr::Kind::Bits:
      return literal(
          fmt::format("(_ BitVec {})", (atom.text.size() - 2) * (atom.text[1] == 'x' ? 4 : 1)));
    case SExpr::Kind::Symbol: return readCall({&atom, atom.text}, {}, hint);
    default: atom.fail("expected a term");
  }
}

Term TermReader::readList(const SExpr& list, Sort hint) {
  if (list.size() == 0) list.fail("expected a term");
  const SExpr& head = list[0];
  if (head.is("let")) return readLet(list, hint);
  if (head.is("forall") || head.is("exists") || head.is("lambda")) return readBinder(list, hint);
  if (head.is("match")) return readMatch(list, hint);
  if (head.is("!")) return readAnnotated(list, hint);
  // Z3 prints a string of one character as `(seq.unit (_ Char 97))`.
  if (head.is("seq.unit") && list.size() == 2 && list[1].startsWith("_") && list[1][1].is("Char")) {
    return readAtom(
        {SExpr::Kind::String, false, fmt::format("\"\\u{{{:x}}}\"", list[1][2].number())}, hint);
  }
  if (head.is("as") && list[1].isList() && !list[1].startsWith("_")) {
    return read(list[1], signature_.readSort(list[2], sorts_));
  }
  if (head.is("as") || head.is("_")) return readCall(readHead(list), {}, hint);
  if (head.isList() && !head.startsWith("as") && !head.startsWith("_")) {
    return applyValue(head, read(head), list.from(1));
  }
  return readCall(readHead(head), list.from(1), hint);
}

// A chain of `let`s is a loop here, for verifiers nest them by the ten thousand.
Term TermReader::readLet(const SExpr& let, Sort hint) {
  std::vector<const std::string*> bound;
  const SExpr* body = &let;
  for (; body->startsWith("let"); body = &(*body)[2]) {
    body->expectSize(3, "(let ((NAME TERM) ...) TERM)");
    Terms values;
    for (const SExpr& binding : (*body)[1].list()) {
      binding.expectSize(2, "a binding: (NAME TERM)");
      values.push_back(read(binding[1]));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      bound.push_back(&(*body)[1][i][0].symbol());
      bind(*bound.back(), values[i]);
    }
  }
  const Term result = tryRead(*body, hint);
  for (const std::string* name : bound) locals_.at(*name).pop_back();
  return result;
}

Term TermReader::readBinder(const SExpr& binder, Sort hint) {
  binder.expectSize(3, fmt::format("({} ((NAME SORT) ...) TERM)", binder[0].text));
  const Terms variables = declare(binder[1]);
  if (variables.empty()) binder[1].fail("expected at least one variable");
  const bool lambda = binder[0].is("lambda");
  const Sort range =
      hint != nullptr && hint->kind == SortKind::Function ? hint->arguments.back() : nullptr;
  const Term body = lambda ? tryRead(binder[2], range) : read(binder[2], bank_.boolSort());
  forget(variables);
  if (lambda) return body ? bank_.bind(Op::Closure, variables, body) : body;
  if (binder[0].is("forall")) return bank_.bind(Op::Forall, variables, body);
  return negation(bank_.bind(Op::Forall, variables, negation(body)));
}

Term TermReader::readAnnotated(const SExpr& annotated, Sort hint) {
  const Term term = tryRead(annotated[1], hint);
  for (std::size_t i = 2; term && i + 1 < annotated.size(); ++i) {
    if (annotated[i].text == ":named") named_.emplace_back(&annotated[i + 1], term);
    if (annotated[i].text == ":pattern" && signature_.onTerm) readPatterns(annotated[i + 1]);
  }
  return term;
}

void TermReader::readPatterns(const SExpr& patterns) {
  for (const SExpr& pattern : patterns.items) tryRead(pattern, nullptr);
}

/// Returns the constructor of the pattern, or null for one that matches anything.
const Symbol* TermReader::bindPattern(const SExpr& pattern, Term subject, Names& bound) {
  const Symbols& constructors = subject.sort()->constructors;
  const SExpr& name = pattern.isList() ? pattern[0] : pattern;
  const auto found = std::ranges::find(constructors, name.symbol(), &Symbol::name);
  if (found == constructors.end()) {
    const auto others = signature_.functionsNamed(name.text);
    const bool foreign = std::ranges::any_of(others, [](const FunctionTemplate* function) {
      return function->kind == FunctionTemplate::Kind::Constructor;
    });
    if (pattern.isList() || foreign) {
      name.fail(fmt::format("'{}' is not a constructor of {}", name.text, show(subject.sort())));
    }
    bind(bound.emplace_back(name.text), subject);
    return nullptr;
  }
  const Term fields = rebuilt(*found, subject);
  if (pattern.from(1).size() != fields.arity()) {
    pattern.fail(fmt::format("'{}' has {} fields, not {}", name.text, fields.arity(),
                             pattern.from(1).size()));
  }
  for (std::size_t i = 0; i < fields.arity(); ++i) {
    bind(bound.emplace_back(pattern[i + 1].symbol()), fields[i]);
  }
  return *found;
}

Term TermReader::readMatch(const SExpr& match, Sort hint) {
  const Term subject = read(match[1]);
  if (holds(signature_.cutSorts(), subject.sort())) throw PolymorphicRecursion();
  if (!subject.sort()->isDatatype()) {
    match[1].fail(fmt::format("cannot match on the sort {}", show(subject.sort())));
  }
  const bool listed = match.size() == 3 && !match[2].startsWith("case");
  const std::span<const SExpr> rows = listed ? std::span(match[2].list()) : match.from(2);
  Symbols patterns(rows.size());
  Terms bodies(rows.size());
  // A second pass gives a case such as a bare `nil` the sort of the others.
  for (const bool second : {false, true}) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (bodies[i]) continue;
      Names bound;
      patterns[i] = bindPattern(partsOfCase(rows[i])[0], subject, bound);
      bodies[i] = tryRead(partsOfCase(rows[i])[1], hint);
      for (const std::string& name : bound) locals_.at(name).pop_back();
      if (bodies[i] && (hint == nullptr || !hint->isReal() || !bodies[i].sort()->isInt())) {
        hint = bodies[i].sort();
      }
      if (second && !bodies[i]) return {};
    }
  }
  Symbols missing = subject.sort()->constructors;
  std::size_t reached = 0;
  while (reached < rows.size() && !missing.empty()) {
    const Symbol* pattern = patterns[reached++];
    std::erase_if(missing, [&](const Symbol* constructor) {
      return pattern == nullptr || pattern == constructor;
    });
  }
  if (!missing.empty()) {
    match.fail(fmt::format("this match has no case for '{}'", missing[0]->name));
  }
  Term result;
  for (std::size_t i = rows.size(); i-- > 0;) {
    const Term body = coerce(bodies[i], hint, partsOfCase(rows[i])[1]);
    result = i + 1 >= reached ? body : ite(isBuiltBy(patterns[i], subject), body, result);
  }
  return result;
}

}  // namespace cinch
