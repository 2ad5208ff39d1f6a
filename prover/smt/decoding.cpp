#include "prover/smt/decoding.h"

#include <algorithm>

#include "prover/smt/literals.h"

namespace cinch {
namespace {

/// A Peano number is written out in full, so a larger one is no use as a witness.
constexpr long kLargestPeano = 20000;

Term peanoNumber(const mpz_class& number, Sort sort) {
  if (number > kLargestPeano) return {};
  Term term = sort->bank->make(sort->base);
  for (long i = 0; i < number; ++i) term = sort->bank->make(sort->successor, {term});
  return term;
}

}  // namespace

Term Decoding::decode(const z3::expr& value, Sort sort) {
  TermBank& bank = *sort->bank;
  if (!value.is_app()) return {};
  if (sort->isNumeric()) {
    if (!value.is_numeral()) return {};
    const mpz_class number(Z3_get_numeral_string(value.ctx(), value));
    return sort->isInt() ? bank.numeral(number) : peanoNumber(number, sort);
  }
  switch (sort->kind) {
    case SortKind::Bool:
      return value.is_true() || value.is_false() ? bank.truth(value.is_true()) : Term();
    case SortKind::Datatype: return datatype(value, sort);
    case SortKind::Array: return array(value, sort);
    case SortKind::Theory: {
      const std::optional<std::string> literal = literalOf(value);
      return literal ? bank.make(bank.builtin(Op::Theory, {}, sort, *literal)) : Term();
    }
    default: {
      std::vector<unsigned>& known = elements_[sort];
      addNew(known, value.decl().id());
      const auto position = std::ranges::find(known, value.decl().id()) - known.begin();
      return bank.element(sort, static_cast<std::size_t>(position));
    }
  }
}

Term Decoding::construct(const Symbol* head, const z3::expr& value) {
  Terms fields;
  for (unsigned i = 0; i < head->domain.size(); ++i) {
    fields.push_back(decode(value.arg(i), head->domain[i]));
    if (!fields.back()) return {};
  }
  return head->bank->make(head, fields);
}

Term Decoding::datatype(const z3::expr& value, Sort sort) {
  for (const Symbol* constructor : sort->constructors) {
    if (z3::eq(value.decl(), encoding_.declarationOf(constructor))) {
      return construct(constructor, value);
    }
  }
  return {};
}

Term Decoding::array(const z3::expr& value, Sort sort) {
  TermBank& bank = *sort->bank;
  const Sort element = sort->arguments[1];
  switch (value.decl().decl_kind()) {
    case Z3_OP_CONST_ARRAY:
      return construct(bank.builtin(Op::ConstantArray, {element}, sort), value);
    case Z3_OP_STORE:
      return construct(bank.builtin(Op::Store, {sort, sort->arguments[0], element}, sort), value);
    default: return {};
  }
}

Sort decodeSort(const z3::sort& sort, TermBank& bank) {
  if (sort.is_bool()) return bank.boolSort();
  if (sort.is_int()) return bank.intSort();
  return bank.sort(SortKind::Theory, Z3_sort_to_string(sort.ctx(), sort));
}

}  // namespace cinch
