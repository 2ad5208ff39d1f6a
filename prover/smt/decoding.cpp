#include "prover/smt/decoding.h"

#include <algorithm>
#include <numeric>

#include "prover/smt/literals.h"
#include "prover/smt/sequences.h"
#include "rewrite/formula.h"
#include "rewrite/substitution.h"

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

Term logical(Z3_decl_kind kind, const Terms& parts, TermBank& bank) {
  switch (kind) {
    case Z3_OP_TRUE:
    case Z3_OP_FALSE: return bank.truth(kind == Z3_OP_TRUE);
    case Z3_OP_NOT: return negation(parts[0]);
    case Z3_OP_AND: return conjunction(bank, parts);
    case Z3_OP_OR: return disjunction(bank, parts);
    case Z3_OP_IMPLIES: return implies(Terms(parts.begin(), parts.end() - 1), parts.back());
    case Z3_OP_XOR:
      return std::accumulate(parts.begin() + 1, parts.end(), parts[0],
                             [](Term a, Term b) { return negation(equal(a, b)); });
    case Z3_OP_IFF:
    case Z3_OP_EQ: return parts.size() == 2 ? equal(parts[0], parts[1]) : Term();
    case Z3_OP_DISTINCT: return distinct(parts);
    case Z3_OP_ITE: return ite(parts[0], parts[1], parts[2]);
    case Z3_OP_LABEL: return parts[0];
    default: return {};
  }
}

Term arithmetic(Z3_decl_kind kind, const Terms& parts, TermBank& bank) {
  if (parts.empty() || !std::ranges::all_of(sortsOf(parts), &SortNode::isInt)) return {};
  const auto fold = [&](auto operation) {
    return std::accumulate(parts.begin() + 1, parts.end(), parts[0], operation);
  };
  switch (kind) {
    case Z3_OP_ADD: return sum(bank, parts);
    case Z3_OP_SUB: return fold(std::minus());
    case Z3_OP_MUL: return fold(std::multiplies());
    case Z3_OP_UMINUS: return mpz_class(-1) * parts[0];
    default: break;
  }
  switch (parts.size() == 2 ? kind : Z3_OP_UNINTERPRETED) {
    case Z3_OP_LE: return atMost(parts[0], parts[1]);
    case Z3_OP_GE: return atMost(parts[1], parts[0]);
    case Z3_OP_LT: return lessThan(parts[0], parts[1]);
    case Z3_OP_GT: return lessThan(parts[1], parts[0]);
    case Z3_OP_IDIV: return bank.make(Op::Divide, parts);
    case Z3_OP_MOD: return bank.make(Op::Modulo, parts);
    default: return {};
  }
}

}  // namespace

Term decodeCoreOperator(Z3_decl_kind kind, const Terms& arguments, TermBank& bank) {
  const Term formula = logical(kind, arguments, bank);
  return formula ? formula : arithmetic(kind, arguments, bank);
}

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
      if (isUsersSequence(sort)) return sequence(value, sort);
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

Term Decoding::sequence(const z3::expr& value, Sort sort) {
  const std::optional<std::vector<z3::expr>> parts = elementsIn(value);
  if (!parts) return {};
  Terms elements;
  for (const z3::expr& part : *parts) {
    if (!elements.emplace_back(decode(part, sort->arguments[0]))) return {};
  }
  return sequenceOf(sort, elements);
}

Sort decodeSort(const z3::sort& sort, TermBank& bank) {
  if (sort.is_bool()) return bank.boolSort();
  if (sort.is_int()) return bank.intSort();
  if (sort.is_seq() && !Z3_is_string_sort(sort.ctx(), sort))
    return sequenceSort(decodeSort({sort.ctx(), Z3_get_seq_sort_basis(sort.ctx(), sort)}, bank));
  return bank.sort(SortKind::Theory, Z3_sort_to_string(sort.ctx(), sort));
}

}  // namespace cinch
