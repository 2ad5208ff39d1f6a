// What Z3 has beyond SMT-LIB: sets, maps over arrays, and folds over sequences.
#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/smtlib/term_reader.h"
#include "prover/smt/sequences.h"
#include "rewrite/arrays.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// A function or an array, which may have several indexes, on `arguments`.
Term valueAt(Term function, const Terms& arguments) {
  if (function.sort()->kind == SortKind::Function) return application(function, arguments);
  for (const Term argument : arguments) {
    if (function.sort()->kind != SortKind::Array) throw IllFormed("expected a function");
    function = select(function, argument);
  }
  return function;
}

struct Traversal {
  std::string_view name;
  bool folds;
  /// Whether it takes a first position, and passes each position on.
  bool counts;
};

constexpr std::array kTraversals{
    Traversal{"seq.fold_left", true, false}, Traversal{"seq.foldl", true, false},
    Traversal{"seq.fold_lefti", true, true}, Traversal{"seq.foldli", true, true},
    Traversal{"seq.map", false, false},      Traversal{"seq.mapi", false, true}};

/// The arguments are the function, the first position, the start and the sequence, as it has them.
const Symbol* define(const Traversal& traversal, const std::vector<Sort>& domain,
                     Signature& signature) {
  TermBank& bank = signature.bank();
  const auto call = [&](const std::string& name, const Terms& arguments) {
    return bank.make(signature.solver().theorySymbol(name, sortsOf(arguments)), arguments);
  };
  Terms formals;
  for (const Sort sort : domain) formals.push_back(bank.newVariable("x", sort));
  const Term sequence = formals.back();
  const Term length = call("seq.len", {sequence});
  Terms given(formals.begin() + 1, formals.end() - 1);
  given.push_back(call("seq.nth", {sequence, bank.numeral(0)}));
  const Term image = valueAt(formals[0], given);
  const Term unit = traversal.folds ? image : call("seq.unit", {image});
  Terms next = formals;
  if (traversal.counts) next[1] = formals[1] + 1;
  if (traversal.folds) next[next.size() - 2] = image;
  next.back() = call("seq.extract", {sequence, bank.numeral(1), length + -1});
  if (sortsOf(next) != domain) throw IllFormed("the function does not give what it starts from");

  FunctionTemplate& function = signature.addFunction(
      {FunctionTemplate::Kind::Defined, std::string(traversal.name), {}, domain, unit.sort()});
  const Symbol* symbol = signature.instantiate(function, {});
  const Term rest = bank.make(symbol, next);
  const Term atEnd = traversal.folds                 ? formals[formals.size() - 2]
                     : unit.sort()->name == "String" ? call("(as seq.empty String)", {})
                                                     : sequenceOf(unit.sort(), {});
  function.meaning = ite(atMost(length, bank.numeral(0)), atEnd,
                         traversal.folds ? rest : call("seq.++", {unit, rest}));
  function.formals = formals;
  return symbol;
}

}  // namespace

Term TermReader::onSets(const std::string& name, const Terms& arguments) {
  if (arguments.empty()) return {};
  if (name == "subset" && arguments.size() == 2) {
    const Term rest = pointwise(Pointwise::Difference, arguments);
    return equal(rest, bank_.make(bank_.builtin(Op::ConstantArray, {bank_.boolSort()}, rest.sort()),
                                  {bank_.truth(false)}));
  }
  const std::optional<Pointwise> operation = pointwiseNamed(name);
  if (!operation || arguments[0].sort()->kind == SortKind::Theory) return {};
  if (operation != Pointwise::Union && operation != Pointwise::Intersection)
    return pointwise(*operation, arguments);
  Term result = arguments[0];
  for (const Term set : std::span(arguments).subspan(1))
    result = pointwise(*operation, {result, set});
  return result;
}

Term TermReader::onSequence(const std::string& name, const Terms& arguments) {
  const auto* traversal = std::ranges::find(kTraversals, name, &Traversal::name);
  if (traversal == kTraversals.end()) return {};
  const std::size_t arity = 2U + (traversal->folds ? 1U : 0U) + (traversal->counts ? 1U : 0U);
  if (arguments.size() != arity)
    throw IllFormed(fmt::format("'{}' takes {} arguments, not {}", name, arity, arguments.size()));
  const Symbol*& symbol = signature_.builtIn(name, sortsOf(arguments));
  if (symbol == nullptr) symbol = define(*traversal, sortsOf(arguments), signature_);
  return bank_.make(symbol, arguments);
}

/// The function may stand with its rank, as in `(_ map (and (Bool Bool) Bool))`.
Term TermReader::readMap(const SExpr& function, const Terms& arrays) {
  const SExpr& name = function.isList() && !function.startsWith("_") ? function[0] : function;
  // The call is read like any other, on variables with names that nobody can write.
  Terms variables;
  std::vector<SExpr> written;
  for (const Term array : arrays) {
    if (array.sort()->kind != SortKind::Array) function.fail("a map takes arrays");
    written.push_back({SExpr::Kind::Symbol,
                       true,
                       fmt::format("|{}", written.size()),
                       {},
                       function.offset,
                       function.end});
    bind(written.back().text,
         variables.emplace_back(bank_.newVariable("x", array.sort()->arguments[1])));
  }
  const Term body = readCall(readHead(name), written, nullptr);
  for (const SExpr& variable : written) locals_.at(variable.text).pop_back();
  if (!body || arrays.empty()) function.fail("the sort of this map is ambiguous");
  if (arrays.size() == 2 && body.is(Op::Or) && variables[0].sort()->isBool() &&
      variables[1].sort()->isBool() && body == either(variables[0], variables[1]))
    return pointwise(Pointwise::Union, arrays);
  Terms arguments{bank_.bind(Op::Closure, variables, body)};
  append(arguments, arrays);
  return pointwise(Pointwise::Map, arguments);
}

Term TermReader::readZ3Operator(const Head& head, const Terms& arguments) {
  const SExpr& where = *head.where;
  try {
    if (head.indexed && where.startsWith("_") && where.size() == 3) {
      if (where[1].is("map")) return readMap(where[2], arguments);
      if (where[1].is("as-array")) return pointwise(Pointwise::Tabulate, {read(where[2])});
    }
    const Term set = onSets(head.name, arguments);
    return set ? set : onSequence(head.name, arguments);
  } catch (const IllFormed& error) {
    where.fail(error.what());
  }
}

}  // namespace cinch
