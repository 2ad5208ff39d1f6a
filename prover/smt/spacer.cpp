#include "prover/smt/spacer.h"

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
    const z3::func_decl head = expression.decl();
    if (const Term core = decodeCoreOperator(head.decl_kind(), parts, bank_)) return core;
    if (head.decl_kind() == Z3_OP_SELECT) {
      return bank_.make(bank_.builtin(Op::Select, sortsOf(parts), sort), parts);
    }
    if (Z3_get_decl_num_parameters(head.ctx(), head) > 0 || head.decl_kind() >= Z3_OP_INTERNAL ||
        head.decl_kind() == Z3_OP_UNINTERPRETED) {
      return {};
    }
    return bank_.make(bank_.builtin(Op::Theory, sortsOf(parts), sort, head.name().str()), parts);
  }

  TermBank& bank_;
  Decoding decoding_;
  std::map<unsigned, Term> done_;
};

/// The bodies of the conjuncts `forall xs. P(xs) = meaning` of a model, by the number of `P`.
std::map<unsigned, z3::expr> equationsIn(const z3::expr& model) {
  std::map<unsigned, z3::expr> equations;
  for (unsigned i = 0; i < (model.is_and() ? model.num_args() : 1); ++i) {
    const z3::expr conjunct = model.is_and() ? model.arg(i) : model;
    const z3::expr body = conjunct.is_quantifier() ? conjunct.body() : conjunct;
    if (body.is_eq() && body.arg(0).is_app()) equations.emplace(body.arg(0).decl().id(), body);
  }
  return equations;
}

/// The right side of such a body, at the arguments of `head`.
std::optional<z3::expr> meaningIn(const z3::expr& body, const z3::expr& head) {
  z3::expr_vector arguments(head.ctx());
  for (unsigned i = 0; i < head.num_args(); ++i) arguments.push_back(head.arg(i));
  for (unsigned i = 0; i < head.num_args(); ++i) {
    const z3::expr variable = body.arg(0).arg(i);
    if (!variable.is_var()) return std::nullopt;
    z3::expr argument = head.arg(i);
    arguments.set(Z3_get_index_value(head.ctx(), variable), argument);
  }
  return body.arg(1).substitute(arguments).simplify();
}

}  // namespace

Answer askSpacer(z3::fixedpoint& spacer, const std::vector<Clause>& clauses, const Terms& heads,
                 Encoding& encoding) {
  z3::context& context = spacer.ctx();
  z3::params options(context);
  options.set("engine", "spacer");
  // Each of these would leave quantifiers in the model.
  for (const char* name : {"xform.inline_eager", "xform.inline_linear", "xform.slice"}) {
    options.set(name, false);
  }
  spacer.set(options);
  z3::expr failure(context, Z3_mk_fresh_const(context, "failure", context.bool_sort()));
  Z3_fixedpoint_register_relation(context, spacer, failure.decl());
  for (const Term head : heads) {
    Z3_fixedpoint_register_relation(context, spacer, encoding.encode(head, false).decl());
  }
  for (const Clause& clause : clauses) {
    const Term formula = clause.formula();
    z3::expr_vector variables(context);
    for (const Term variable : variablesOf(formula))
      variables.push_back(encoding.encode(variable, false));
    z3::expr rule = z3::implies(
        encoding.encode(conjunction(formula.bank(), clause.premises), false),
        clause.conclusion.is(Op::False) ? failure : encoding.encode(clause.conclusion, false));
    if (!variables.empty()) rule = z3::forall(variables, rule);
    spacer.add_rule(rule, context.str_symbol(""));
  }
  // It tells of a spent budget by an error, and of a derivation of the query by `sat`.
  const Z3_lbool derived = Z3_fixedpoint_query(context, spacer, failure);
  if (derived != Z3_L_FALSE) {
    return {derived == Z3_L_TRUE ? Satisfiability::Unsatisfiable : Satisfiability::Unknown};
  }
  Answer answer{Satisfiability::Satisfiable};
  answer.values.resize(heads.size());
  const std::map<unsigned, z3::expr> equations = equationsIn(spacer.get_answer());
  for (std::size_t i = 0; i < heads.size(); ++i) {
    const z3::expr head = encoding.encode(heads[i], false);
    const auto equation = equations.find(head.decl().id());
    if (equation == equations.end()) continue;
    if (const auto meaning = meaningIn(equation->second, head)) {
      answer.values[i] = FormulaDecoding(heads[i], encoding)(*meaning);
    }
  }
  return answer;
}

}  // namespace cinch
