// Reads a call: its head, and which of the functions of that name fits its arguments best.
#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/smtlib/term_reader.h"
#include "rewrite/arrays.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {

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
      if (lambda || (integers && wanted != nullptr && wanted->isReal())) {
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
    arguments[i] = atSort(arguments[i], symbol->domain[i], written[i]);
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
