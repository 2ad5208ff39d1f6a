// The operators that SMT-LIB defines. Logic, integers and arrays become terms of their own, and
// everything else is Z3's to check and to interpret.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "integration/formats/smtlib/term_reader.h"
#include "prover/smt/sequences.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

bool isOneOf(const std::string& name, std::initializer_list<std::string_view> names) {
  return holds(names, name);
}

bool isArithmetic(const std::string& name) {
  return isOneOf(name, {"+", "-", "*", "/", "div", "mod", "abs", "<", "<=", ">", ">="});
}

/// `(< a b c)` is `a < b` and `b < c`.
template <class Relation>
Term chain(const Terms& operands, Relation&& relation) {
  Terms links;
  for (std::size_t i = 1; i < operands.size(); ++i) {
    links.push_back(relation(operands[i - 1], operands[i]));
  }
  return conjunction(operands[0].bank(), links);
}

template <class Operation>
Term foldLeft(const Terms& operands, Operation&& operation) {
  return std::accumulate(operands.begin() + 1, operands.end(), operands[0], operation);
}

/// Null if `name` is no operator on that many integers.
Term onIntegers(const std::string& name, const Terms& operands) {
  TermBank& bank = operands[0].bank();
  const Term opposite = mpz_class(-1) * operands[0];
  if (name == "+") return sum(bank, operands);
  if (name == "*") return foldLeft(operands, [](Term a, Term b) { return a * b; });
  if (operands.size() == 1) {
    if (name == "abs") return ite(atMost(bank.numeral(0), operands[0]), operands[0], opposite);
    return name == "-" ? opposite : Term();
  }
  if (name == "-") return foldLeft(operands, [](Term a, Term b) { return a - b; });
  if (name == "div") {
    return foldLeft(operands, [&](Term a, Term b) { return bank.make(Op::Divide, {a, b}); });
  }
  if (name == "mod" && operands.size() == 2) return bank.make(Op::Modulo, operands);
  if (name == "<=") return chain(operands, atMost);
  if (name == "<") return chain(operands, lessThan);
  if (name == ">=") return chain(operands, [](Term a, Term b) { return atMost(b, a); });
  if (name == ">") return chain(operands, [](Term a, Term b) { return lessThan(b, a); });
  return {};
}

/// `-5` is a symbol in SMT-LIB, but solvers read it as a number.
bool isNegativeNumeral(const std::string& name) {
  return name.size() > 1 && name[0] == '-' &&
         name.find_first_not_of("0123456789", 1) == std::string::npos;
}

}  // namespace

Term TermReader::integerOperator(const std::string& name, const Terms& arguments) {
  const auto integer = [](Term term) { return term && term.sort()->isInt(); };
  return !arguments.empty() && std::ranges::all_of(arguments, integer) ? onIntegers(name, arguments)
                                                                       : Term();
}

/// Gives all the arguments one sort. Fails if none of them has a sort of its own.
bool TermReader::agree(std::span<const SExpr> written, std::span<Term> arguments, Sort hint) {
  Sort sort = nullptr;
  for (const Term argument : arguments) {
    if (argument &&
        (sort == nullptr ||
         (sort->kind == SortKind::Function && argument.sort()->kind == SortKind::Array) ||
         (sort->isInt() && argument.sort()->isReal()))) {
      sort = argument.sort();
    }
  }
  if (sort == nullptr) sort = hint;
  for (std::size_t i = 0; sort != nullptr && i < arguments.size(); ++i) {
    arguments[i] = atSort(arguments[i], sort, written[i]);
  }
  return sort != nullptr;
}

Term TermReader::logical(const Head& head, std::span<const SExpr> written, Terms& arguments) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = atSort(arguments[i], bank_.boolSort(), written[i]);
  }
  if (head.name == "and") return conjunction(bank_, arguments);
  if (head.name == "or") return disjunction(bank_, arguments);
  if (head.name == "not") {
    if (arguments.size() != 1) {
      head.where->fail(fmt::format("'not' takes 1 argument, not {}", arguments.size()));
    }
    return negation(arguments[0]);
  }
  if (arguments.size() < 2) {
    head.where->fail(fmt::format("'{}' takes 2 arguments or more", head.name));
  }
  if (head.name == "xor") {
    return foldLeft(arguments, [](Term a, Term b) { return negation(equal(a, b)); });
  }
  if (head.name == "iff") return chain(arguments, equal);
  return implies(Terms(arguments.begin(), arguments.end() - 1), arguments.back());
}

Term TermReader::onArray(const Head& head, std::span<const SExpr> written, Terms& arguments) {
  const bool constant = head.name == "const";
  const std::size_t arity = constant ? 1 : head.name == "select" ? 2 : 3;
  if (!constant && arguments.size() > arity && arguments[0] &&
      arguments[0].sort()->kind == SortKind::Array) {
    Terms outer{arguments[0], arguments[1]};
    Terms inner{onArray({head.where, "select"}, written.first(2), outer)};
    inner.insert(inner.end(), arguments.begin() + 2, arguments.end());
    outer.push_back(onArray(head, written.subspan(1), inner));
    return arity == 2 ? outer.back() : onArray(head, written.first(3), outer);
  }
  if (arguments.size() != arity) {
    head.where->fail(
        fmt::format("'{}' takes {} arguments, not {}", head.name, arity, arguments.size()));
  }
  const Sort sort = constant ? head.range : (arguments[0] ? arguments[0] : read(written[0])).sort();
  if (sort != nullptr && sort->kind == SortKind::Function && arity == 2) {
    return applyValue(written[0], arguments[0], written.subspan(1));
  }
  if (sort == nullptr || sort->kind != SortKind::Array) {
    (constant ? *head.where : written[0]).fail("expected an array");
  }
  // Z3's array with several indexes is an array of arrays.
  if (constant && arguments[0] && sort->arguments[1]->kind == SortKind::Array &&
      arguments[0].sort() != sort->arguments[1] && arguments[0].sort()->kind != SortKind::Function)
    arguments[0] = onArray({head.where, "const", sort->arguments[1]}, written, arguments);
  std::vector<Sort> domain{sort, sort->arguments[0], sort->arguments[1]};
  domain.resize(arity);
  if (constant) domain = {sort->arguments[1]};
  for (std::size_t i = 0; i < arity; ++i) {
    arguments[i] = atSort(arguments[i], domain[i], written[i]);
  }
  if (arity == 2) {
    return bank_.make(bank_.builtin(Op::Select, domain, sort->arguments[1]), arguments);
  }
  return bank_.make(bank_.builtin(constant ? Op::ConstantArray : Op::Store, domain, sort),
                    arguments);
}

Term TermReader::theory(const SExpr& where, const std::string& name, const Terms& arguments) {
  const std::string unknown =
      fmt::format("unknown {} '{}'", arguments.empty() ? "name" : "function", name);
  if (where.isSymbol() && where.text == name && quoted(name) != name) where.fail(unknown);
  try {
    return bank_.make(signature_.solver().theorySymbol(name, sortsOf(arguments)), arguments);
  } catch (const IllFormed& error) {
    std::string sorts;
    for (const Term argument : arguments) {
      sorts += (sorts.empty() ? "" : ", ") + show(argument.sort());
    }
    const bool arithmetic = isArithmetic(name);
    if (!arithmetic && std::string_view(error.what()).starts_with("unknown")) where.fail(unknown);
    const std::string message = fmt::format("'{}' does not take arguments of sort {}", name, sorts);
    const auto generic = [](Term argument) { return argument.sort()->kind == SortKind::Parameter; };
    if (arithmetic && std::ranges::any_of(arguments, generic)) {
      throw ArithmeticOnParameter(message, where.offset);
    }
    where.fail(message);
  }
}

Term TermReader::readOperator(const Head& head, std::span<const SExpr> written, Terms& arguments,
                              Sort hint) {
  const std::string& name = head.name;
  if (written.empty() && isOneOf(name, {"true", "false"})) return bank_.truth(name == "true");
  if (written.empty() && isNegativeNumeral(name)) return bank_.numeral(mpz_class(name, 10));
  if (written.empty() && head.range != nullptr && name.starts_with('@') &&
      isNegativeNumeral("-" + name.substr(1)) && name.size() < 10 &&
      (head.range->kind == SortKind::Declared || head.range->kind == SortKind::Parameter)) {
    return bank_.element(head.range, std::stoul(name.substr(1)));
  }
  if (isOneOf(name, {"not", "and", "or", "xor", "=>", "implies", "iff"})) {
    return logical(head, written, arguments);
  }
  if (isOneOf(name, {"select", "store", "const"})) return onArray(head, written, arguments);
  if (isOneOf(name, {"ite", "if"})) {
    if (written.size() != 3) {
      head.where->fail(fmt::format("'ite' takes 3 arguments, not {}", written.size()));
    }
    if (!agree(written.subspan(1), std::span(arguments).subspan(1), hint)) return {};
    return ite(arguments[0] ? coerce(arguments[0], bank_.boolSort(), written[0]) : read(written[0]),
               arguments[1], arguments[2]);
  }
  if (isOneOf(name, {"=", "distinct"})) {
    if (written.size() < (name == "=" ? 2 : 1)) {
      head.where->fail(fmt::format("'{}' takes 2 arguments or more", name));
    }
    if (!agree(written, arguments, nullptr)) read(written[0]);
    return name == "=" ? chain(arguments, equal) : distinct(arguments);
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i]) arguments[i] = read(written[i]);
  }
  if (name == "cinch.size" && arguments.size() == 1 && arguments[0].sort()->isDatatype()) {
    return magnitude(arguments[0]);
  }
  if (const Term result = integerOperator(name, arguments)) return result;
  if (const Term result = readDerivedOperator(head, arguments)) return result;
  if (const Term result = readZ3Operator(head, arguments)) return result;
  if (const Sort sort = head.range != nullptr ? head.range : hint;
      name == "seq.empty" && written.empty()) {
    if (sort == nullptr) return {};
    if (isSequence(sort)) return sequenceOf(sort, {});
  }
  // Z3 would quietly read a truth value as a number.
  const auto truth =
      std::ranges::find_if(arguments, [](Term term) { return term.sort()->isBool(); });
  if (truth != arguments.end() && isArithmetic(name)) {
    coerce(*truth, bank_.intSort(), written[static_cast<std::size_t>(truth - arguments.begin())]);
  }
  return theory(*head.where,
                head.range == nullptr ? name : fmt::format("(as {} {})", name, show(head.range)),
                arguments);
}

}  // namespace cinch
