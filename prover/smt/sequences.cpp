#include "prover/smt/sequences.h"

#include <algorithm>

#include "prover/smt/decoding.h"
#include "prover/smt/literals.h"
#include "rewrite/print.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// Whether its values are equal only if their terms are.
bool hasOneTermForEachValue(Sort sort, std::vector<Sort>& seen) {
  if (!addNew(seen, sort)) return true;
  std::vector<Sort> parts = sort->arguments;
  for (const Symbol* constructor : sort->constructors) append(parts, constructor->domain);
  return sort->kind != SortKind::Array && sort->kind != SortKind::Function &&
         std::ranges::all_of(parts, [&](Sort part) { return hasOneTermForEachValue(part, seen); });
}

/// The sort of the elements that an operator works on, or null if it is on no user's sequences.
Sort elementSortOf(const std::string& name, const std::vector<Sort>& domain) {
  if (name == "seq.unit" && domain.size() == 1) return domain[0];
  const auto sequence = std::ranges::find_if(domain, isUsersSequence);
  return sequence == domain.end() ? nullptr : (*sequence)->arguments[0];
}

/// `sort`, with elements of `to` in the place of those of `from`.
Sort withElements(Sort sort, Sort from, Sort to) {
  if (sort == from) return to;
  if (sort == sequenceSort(from)) return sequenceSort(to);
  if (!sort->isInt() && !sort->isBool()) throw IllFormed("the sorts do not fit");
  return sort;
}

/// The elements of a term that `sequenceOf` has made.
Terms elementsOf(Term sequence) {
  if (sequence.arity() == 1) return {sequence[0]};
  Terms elements;
  for (const Term unit : sequence.arguments()) elements.push_back(unit[0]);
  return elements;
}

/// Null if the sort has no such value.
Term sampleElement(Sort sort, std::uint64_t number, Theories& theories) {
  TermBank& bank = *sort->bank;
  if (sort->isBool() || sort->isInt() || sort->kind == SortKind::Theory)
    return theories.sample(sort, number);
  if (sort->kind == SortKind::Declared || sort->kind == SortKind::Parameter)
    return bank.element(sort, number);
  if (!sort->isDatatype()) return {};
  Symbols others = sort->constructors;
  if (others.size() > 1) std::erase(others, sort->base);
  const Symbol* constructor = number == 0 ? sort->base : others[(number - 1) % others.size()];
  Terms fields;
  for (const Sort field : constructor->domain) {
    const bool smaller = number > 0 && sort->inFamily(field);
    if (!fields.emplace_back(sampleElement(field, smaller ? number - 1 : number, theories)))
      return {};
  }
  return bank.make(constructor, fields);
}

}  // namespace

Sort sequenceSort(Sort element) {
  return element->bank->sort(SortKind::Theory, "(Seq " + show(element) + ")", {element});
}

bool isUsersSequence(Sort sort) {
  if (!isSequence(sort)) return false;
  const Sort element = sort->arguments[0];
  return element->kind == SortKind::Theory ? isUsersSequence(element)
                                           : !element->isBool() && !element->isInt();
}

bool isOnUsersSequences(const Symbol* symbol) {
  return isUsersSequence(symbol->range) || std::ranges::any_of(symbol->domain, isUsersSequence);
}

Term sequenceOf(Sort sequence, const Terms& elements) {
  TermBank& bank = *sequence->bank;
  const auto call = [&](const std::string& name, const Terms& arguments) {
    return bank.make(bank.builtin(Op::Theory, sortsOf(arguments), sequence, name), arguments);
  };
  Terms units;
  for (const Term element : elements) units.push_back(call("seq.unit", {element}));
  if (units.empty()) return call("(as seq.empty " + sequence->name + ")", {});
  return units.size() == 1 ? units[0] : call("seq.++", units);
}

const Symbol* sequenceOperator(const std::string& name, const std::vector<Sort>& domain,
                               Solver& solver) {
  const Sort element = name.starts_with("seq.") ? elementSortOf(name, domain) : nullptr;
  if (element == nullptr) throw IllFormed("unknown function");
  // No operator on sequences takes or gives this sort, except as an element.
  const Sort standIn = element->bank->sort(SortKind::Theory, "RoundingMode");
  std::vector<Sort> plain;
  for (const Sort sort : domain) plain.push_back(withElements(sort, element, standIn));
  const Sort range = solver.theorySymbol(name, plain)->range;
  return element->bank->builtin(Op::Theory, domain, withElements(range, standIn, element), name);
}

Term foldOnSequences(Term term, Encoding& encoding) {
  if (term.arity() == 0) return term;
  TermBank& bank = term.bank();
  const std::string& name = term.symbol()->name;
  const Sort element = elementSortOf(name, term.symbol()->domain);
  if (std::vector<Sort> seen; !hasOneTermForEachValue(element, seen)) return {};
  if (name == "seq.unit") return term;

  // Each element gives way to its position in `known`.
  Terms known;
  const auto numberOf = [&](Term value) {
    addNew(known, value);
    return bank.numeral(std::ranges::find(known, value) - known.begin());
  };
  Terms arguments(term.arguments().begin(), term.arguments().end());
  for (Term& argument : arguments) {
    if (argument.sort() == element) argument = numberOf(argument);
    if (argument.sort() != sequenceSort(element)) continue;
    Terms numbers = elementsOf(argument);
    std::ranges::transform(numbers, numbers.begin(), numberOf);
    argument = sequenceOf(sequenceSort(bank.intSort()), numbers);
  }
  const Sort range = withElements(term.sort(), element, bank.intSort());
  const Term call = bank.make(bank.builtin(Op::Theory, sortsOf(arguments), range, name), arguments);
  const z3::expr result = encoding.encode(call, false).simplify();
  if (range == term.sort()) return Decoding(encoding).decode(result, range);

  const auto numbers = range->isInt() ? std::optional(std::vector{result}) : elementsIn(result);
  if (!numbers) return {};
  Terms elements;
  for (const z3::expr& number : *numbers) {
    if (!number.is_numeral()) return {};
    elements.push_back(known.at(number.get_numeral_uint()));
  }
  return range->isInt() ? elements[0] : sequenceOf(term.sort(), elements);
}

Term sampleSequence(Sort sequence, std::uint64_t number, Theories& theories) {
  Terms elements;
  for (const std::uint64_t digit : digitsOfSequence(number)) {
    if (!elements.emplace_back(sampleElement(sequence->arguments[0], digit, theories))) return {};
  }
  return sequenceOf(sequence, elements);
}

}  // namespace cinch
