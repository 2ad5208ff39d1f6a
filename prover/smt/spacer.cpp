#include "prover/smt/spacer.h"

#include <algorithm>
#include <numeric>

#include "prover/smt/decoding.h"
#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// Reads a formula of a model, over the given variables.
class FormulaDecoding {
 public:
  FormulaDecoding(Term head, Encoding& encoding) : bank_(head.bank()), decoding_(encoding) {
    for (const Term variable : head.arguments())
      done_[encoding.encode(variable, false).id()] = variable;
  }

  /// Null if it has a quantifier, or an operator with indexes.
  Term operator()(const z3::expr& expression) {
    if (const auto known = done_.find(expression.id()); known != done_.end()) return known->second;
    if (!expression.is_app()) return {};
    Terms parts;
    for (unsigned i = 0; i < expression.num_args(); ++i) {
      if (!parts.emplace_back((*this)(expression.arg(i)))) return {};
    }
    return done_[expression.id()] = apply(expression, parts);
  }

 private:
  Term apply(const z3::expr& expression, const Terms& parts) {
    if (expression.is_array() || expression.is_datatype()) return {};
    const Sort sort = decodeSort(expression.get_sort(), bank_);
    if (parts.empty()) return decoding_.decode(expression, sort);
    switch (expression.decl().decl_kind()) {
      case Z3_OP_NOT: return negation(parts[0]);
      case Z3_OP_AND: return conjunction(bank_, parts);
      case Z3_OP_OR: return disjunction(bank_, parts);
      case Z3_OP_IMPLIES: return implies(parts[0], parts[1]);
      case Z3_OP_IFF:
      case Z3_OP_EQ: return equal(parts[0], parts[1]);
      case Z3_OP_ITE: return ite(parts[0], parts[1], parts[2]);
      case Z3_OP_SELECT: return bank_.make(bank_.builtin(Op::Select, sortsOf(parts), sort), parts);
      default: break;
    }
    if (std::ranges::all_of(sortsOf(parts), &SortNode::isInt)) {
      if (const Term term = arithmetic(expression.decl().decl_kind(), parts)) return term;
    }
    const z3::func_decl head = expression.decl();
    if (Z3_get_decl_num_parameters(head.ctx(), head) > 0 || head.decl_kind() >= Z3_OP_INTERNAL ||
        head.decl_kind() == Z3_OP_UNINTERPRETED) {
      return {};
    }
    return bank_.make(bank_.builtin(Op::Theory, sortsOf(parts), sort, head.name().str()), parts);
  }

  Term arithmetic(Z3_decl_kind kind, const Terms& parts) {
    switch (kind) {
      case Z3_OP_LE: return atMost(parts[0], parts[1]);
      case Z3_OP_GE: return atMost(parts[1], parts[0]);
      case Z3_OP_LT: return lessThan(parts[0], parts[1]);
      case Z3_OP_GT: return lessThan(parts[1], parts[0]);
      case Z3_OP_ADD: return sum(bank_, parts);
      case Z3_OP_SUB: return parts[0] - sum(bank_, {parts.begin() + 1, parts.end()});
      case Z3_OP_UMINUS: return mpz_class(-1) * parts[0];
      case Z3_OP_MUL:
        return std::accumulate(parts.begin() + 1, parts.end(), parts[0], std::multiplies());
      case Z3_OP_IDIV: return bank_.make(Op::Divide, parts);
      case Z3_OP_MOD: return bank_.make(Op::Modulo, parts);
      default: return {};
    }
  }

  TermBank& bank_;
  Decoding decoding_;
  std::map<unsigned, Term> done_;
};

}  // namespace

Answer askSpacer(z3::solver& spacer, const std::vector<Clause>& clauses, const Terms& heads,
                 Encoding& encoding) {
  z3::params options(spacer.ctx());
  // Each of these would leave quantifiers in the model.
  for (const char* name : {"fp.xform.inline_eager", "fp.xform.inline_linear", "fp.xform.slice"}) {
    options.set(name, false);
  }
  spacer.set(options);
  for (const Clause& clause : clauses) {
    const Term formula = clause.formula();
    z3::expr_vector variables(spacer.ctx());
    for (const Term variable : variablesOf(formula))
      variables.push_back(encoding.encode(variable, false));
    const z3::expr rule =
        z3::implies(encoding.encode(conjunction(formula.bank(), clause.premises), false),
                    encoding.encode(clause.conclusion, false));
    spacer.add(variables.empty() ? rule : z3::forall(variables, rule));
  }
  const z3::check_result result = spacer.check();
  if (result != z3::sat)
    return {result == z3::unsat ? Satisfiability::Unsatisfiable : Satisfiability::Unknown};
  Answer answer{Satisfiability::Satisfiable};
  const z3::model model = spacer.get_model();
  for (const Term head : heads) {
    const z3::expr meaning = model.eval(encoding.encode(head, false));
    answer.values.push_back(FormulaDecoding(head, encoding)(meaning));
  }
  return answer;
}

}  // namespace cinch
