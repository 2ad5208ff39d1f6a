#include "integration/smtlib/term_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "rewrite/arrays.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

bool isReal(Sort sort) {
  return sort->kind == SortKind::Theory && sort->name == "Real";
}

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
  if (term.sort()->isInt() && isReal(sort)) return theory(where, "to_real", {term});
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
  }
  return term;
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
      if (bodies[i] && (hint == nullptr || !isReal(hint) || !bodies[i].sort()->isInt())) {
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

TermReader::Head TermReader::readHead(const SExpr& head) {
  if (!head.isList()) return {&head, head.symbol()};
  if (head.startsWith("as")) {
    head.expectSize(3, "(as NAME SORT)");
    Head inner = readHead(head[1]);
    inner.range = signature_.readSort(head[2], sorts_);
    return inner;
  }
  if (head[1].is("is") && head.size() == 3) {
    const SExpr& constructor =
        head[2].isList() ? head[2][head[2].startsWith("as") ? 1 : 0] : head[2];
    return {.where = &head, .name = "is-" + constructor.symbol(), .tester = true};
  }
  // Z3 prints a call of a recursive function as `((_ f 0) x)`.
  if (head.size() == 3 && head[2].kind == SExpr::Kind::Numeral && head[2].text == "0" &&
      std::ranges::any_of(signature_.functionsNamed(head[1].symbol()),
                          &FunctionTemplate::recursive)) {
    return {.where = &head, .name = head[1].text, .sorts = std::vector<Sort>()};
  }
  const bool onArrays =
      (head[1].is("map") || head[1].is("as-array")) && head.size() == 3 &&
      std::ranges::none_of(signature_.functionsNamed(head[1].text),
                           [](const FunctionTemplate* own) { return own->parameters.size() == 1; });
  if (onArrays || signature_.functionsNamed(head[1].symbol()).empty() ||
      (head.size() > 2 && head[2].kind == SExpr::Kind::Numeral)) {
    return {.where = &head, .name = head.str(), .indexed = true};
  }
  Head result{&head, head[1].text, nullptr, std::vector<Sort>()};
  for (const SExpr& sort : head.from(2)) result.sorts->push_back(signature_.readSort(sort, sorts_));
  return result;
}

Term TermReader::readCall(const Head& head, std::span<const SExpr> written, Sort hint) {
  if (const auto local = locals_.find(head.name); local != locals_.end() &&
                                                  !local->second.empty() && !head.tester &&
                                                  !head.indexed && !head.sorts) {
    const Term value = local->second.back();
    if (written.empty()) {
      return head.range == nullptr ? value : coerce(value, head.range, *head.where);
    }
    if (value.sort()->kind == SortKind::Function) return applyValue(*head.where, value, written);
  }
  if (head.name == "insert" && written.size() == 2 && signature_.functionsNamed(head.name).empty())
    signature_.declareZ3List();
  std::vector<FunctionTemplate*> candidates;
  for (FunctionTemplate* function : signature_.functionsNamed(head.name)) {
    if (head.tester ? function->kind == FunctionTemplate::Kind::Tester : !head.indexed)
      candidates.push_back(function);
  }
  if (candidates.empty() && head.name == "@" && !written.empty()) {
    return applyValue(written[0], read(written[0]), written.subspan(1));
  }
  Terms arguments;
  for (const SExpr& argument : written) arguments.push_back(tryRead(argument, nullptr));
  std::string problem;
  std::vector<Fit> fits;
  for (FunctionTemplate* candidate : candidates) {
    std::string own;
    Terms attempt = arguments;
    Fit fit{applyTemplate(*candidate, head, written, attempt, hint, own), 0, candidate};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (arguments[i] && arguments[i] != attempt[i]) ++fit.conversions;
    }
    if (own.empty()) fits.push_back(fit);
    if (problem.empty()) problem = own;
  }
  if (!fits.empty()) {
    const Term exact = std::ranges::all_of(fits, &Fit::conversions)
                           ? integerOperator(head.name, arguments)
                           : Term();
    const auto isRival = [](const Fit& fit) {
      return fit.conversions > 0 || fit.function->kind == FunctionTemplate::Kind::Tester;
    };
    if (exact || (fits.size() > 1 && std::ranges::any_of(fits, isRival)))
      signature_.passedOverARival = true;
    return exact ? exact : bestOf(std::move(fits), head, written.empty(), hint);
  }
  try {
    return readOperator(head, written, arguments, hint);
  } catch (const InputError&) {
    if (candidates.empty()) throw;
    head.where->fail(problem);
  }
}

/// A function that takes the arguments as they are goes before one that converts them, a user's
/// `is-C` before the tester, and a function for one sort before a polymorphic one.
Term TermReader::bestOf(std::vector<Fit> fits, const Head& head, bool nullary, Sort hint) {
  const auto keepLeast = [&](auto cost) {
    const auto least = cost(*std::ranges::min_element(fits, {}, cost));
    std::erase_if(fits, [&](const Fit& fit) { return cost(fit) != least; });
  };
  keepLeast([](const Fit& fit) { return fit.conversions; });
  keepLeast([](const Fit& fit) { return fit.function->kind == FunctionTemplate::Kind::Tester; });
  keepLeast([&](const Fit& fit) { return !fit.call || fit.call.sort() != hint; });
  const bool hinted = fits.front().call && fits.front().call.sort() == hint;
  if (nullary && fits.size() > 1 && !hinted) return {};
  keepLeast([](const Fit& fit) { return fit.function->parameters.size(); });
  if (fits.size() > 1 && fits.front().conversions > 0) {
    head.where->fail(
        fmt::format("more than one '{}' takes these integers as reals: write to_real", head.name));
  }
  return fits.back().call;
}

/// Null if that takes a hint, or if `problem` says why the function does not fit.
Term TermReader::applyTemplate(FunctionTemplate& function, const Head& head,
                               std::span<const SExpr> written, Terms& arguments, Sort hint,
                               std::string& problem) {
  const auto misfit = [&](std::string why) {
    problem = std::move(why);
    return Term();
  };
  if (function.alias && written.empty()) return function.alias;
  if (head.range != nullptr) hint = head.range;
  if (written.empty() && !function.domain.empty() &&
      (hint == nullptr || hint->kind == SortKind::Function)) {
    return asClosure(function, hint);
  }
  const bool valueCalled =
      function.domain.empty() && !written.empty() && function.range->kind == SortKind::Function;
  if (valueCalled) return applyValue(*head.where, readCall(head, {}, nullptr), written);
  if (written.size() != function.domain.size()) {
    return misfit(fmt::format("'{}' takes {} arguments, not {}", head.name, function.domain.size(),
                              written.size()));
  }
  if (head.sorts && head.sorts->size() != function.parameters.size()) {
    return misfit(fmt::format("'{}' has {} sort parameters, not {}", head.name,
                              function.parameters.size(), head.sorts->size()));
  }
  SortArguments sorts = head.sorts ? bindSorts(function.parameters, *head.sorts) : SortArguments();
  if (head.range != nullptr && !Signature::unify(function.range, head.range, sorts)) {
    return misfit(fmt::format("'{}' cannot have the sort {}", head.name, show(head.range)));
  }
  // Integers go last, for they may stand for reals. Then the hint fills what is still open.
  for (const bool integers : {false, true}) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!arguments[i] || arguments[i].sort()->isInt() != integers) continue;
      const Sort wanted = signature_.instantiate(function.domain[i], sorts);
      const bool lambda = wanted != nullptr && wanted->kind == SortKind::Array &&
                          arguments[i].sort()->kind == SortKind::Function &&
                          wanted->arguments == arguments[i].sort()->arguments;
      if (lambda || (integers && wanted != nullptr && isReal(wanted))) {
        arguments[i] = coerce(arguments[i], wanted, written[i]);
      }
      if (Signature::unify(function.domain[i], arguments[i].sort(), sorts)) continue;
      return misfit(fmt::format("argument {} of '{}' has sort {}, and should have sort {}", i + 1,
                                head.name, show(arguments[i].sort()),
                                show(wanted != nullptr ? wanted : function.domain[i])));
    }
  }
  if (SortArguments hinted = sorts;
      hint != nullptr && Signature::unify(function.range, hint, hinted)) {
    sorts = hinted;
  }
  return applyInstance(function, sorts, written, arguments);
}

/// Null if `sorts` leaves a parameter open.
Term TermReader::applyInstance(FunctionTemplate& function, const SortArguments& sorts,
                               std::span<const SExpr> written, Terms& arguments) {
  std::vector<Sort> instance;
  for (const std::string& parameter : function.parameters) {
    if (!sorts.contains(parameter)) return {};
    instance.push_back(sorts.at(parameter));
  }
  const Symbol* symbol = signature_.instantiate(function, instance);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = arguments[i] ? coerce(arguments[i], symbol->domain[i], written[i])
                                : read(written[i], symbol->domain[i]);
  }
  if (function.kind != FunctionTemplate::Kind::Declared || !arguments.empty()) {
    return bank_.make(symbol, arguments);
  }
  if (!constants_.contains(symbol)) {
    constants_[symbol] = bank_.newVariable(symbol->name, symbol->range);
  }
  return constants_.at(symbol);
}

Term TermReader::asClosure(FunctionTemplate& function, Sort hint) {
  SortArguments sorts;
  std::vector<Sort> rank = function.domain;
  rank.push_back(function.range);
  if (hint != nullptr) Signature::unify(bank_.sort(SortKind::Function, "=>", rank), hint, sorts);
  std::vector<Sort> instance;
  for (const std::string& parameter : function.parameters) {
    if (!sorts.contains(parameter)) return {};
    instance.push_back(sorts.at(parameter));
  }
  const Symbol* symbol = signature_.instantiate(function, instance);
  Terms variables;
  for (const Sort sort : symbol->domain) variables.push_back(bank_.newVariable("x", sort));
  return bank_.bind(Op::Closure, variables, bank_.make(symbol, variables));
}

Term TermReader::applyValue(const SExpr& where, Term function, std::span<const SExpr> written) {
  while (!written.empty()) {
    const Sort sort = function.sort();
    if (sort->kind != SortKind::Function) {
      where.fail(fmt::format("a term of sort {} cannot be applied", show(sort)));
    }
    const std::size_t arity = sort->arguments.size() - 1;
    if (written.size() < arity) {
      where.fail(fmt::format("this function takes {} arguments, not {}", arity, written.size()));
    }
    Terms arguments;
    for (std::size_t i = 0; i < arity; ++i) {
      arguments.push_back(read(written[i], sort->arguments[i]));
    }
    function = application(function, arguments);
    written = written.subspan(arity);
  }
  return function;
}

}  // namespace cinch
