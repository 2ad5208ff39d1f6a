#include "integration/verifier/engines/refinement/clauses.h"

#include <fmt/format.h>

namespace cinch::verifier::symbolic {

bool isCall(const z3::expr& formula, const Vocabulary& vocabulary) {
  return formula.decl().decl_kind() == Z3_OP_UNINTERPRETED && !vocabulary.isVariable(formula);
}

z3::expr_vector formulasOf(const std::vector<Clause>& clauses, const Places& places,
                           const Vocabulary& vocabulary) {
  z3::context& context = vocabulary.context();
  z3::expr_vector formulas(context);
  for (const auto& [body, head, place] : clauses) {
    if (place != nullptr && !places.contains(place)) continue;
    const z3::expr matrix = z3::implies(z3::mk_and(vectorOf(context, body)), head);
    const Exprs variables = vocabulary.variablesIn({matrix});
    formulas.push_back(variables.empty() ? matrix
                                         : z3::forall(vectorOf(context, variables), matrix));
  }
  return formulas;
}

std::string scriptOf(const std::vector<Clause>& clauses, Vocabulary& vocabulary,
                     const std::function<std::size_t(const Place&)>& lineOf) {
  z3::context& context = vocabulary.context();
  const z3::func_decl failure =
      context.function("failure", context.int_sort(), context.bool_sort());
  std::map<unsigned, std::string> declarations;
  std::string assertions;
  const auto add = [&](const Exprs& body, const z3::expr& head) {
    Exprs calls;
    Exprs constraints;
    const auto withVariables = [&](const z3::expr& call) {
      declarations.emplace(call.decl().id(), call.decl().to_string() + "\n");
      Exprs arguments;
      for (unsigned i = 0; i < call.num_args(); ++i) {
        const z3::expr argument = call.arg(i);
        const bool plain = vocabulary.isVariable(argument) &&
                           std::ranges::count(arguments, argument.id(), &z3::expr::id) == 0;
        arguments.push_back(plain ? argument
                                  : vocabulary.variable("argument", argument.get_sort()));
        if (!plain) constraints.push_back(arguments.back() == argument);
      }
      return call.decl()(vectorOf(context, arguments));
    };
    for (const z3::expr& fact : body) {
      if (isCall(fact, vocabulary)) {
        calls.push_back(withVariables(fact));
      } else {
        constraints.push_back(fact);
      }
    }
    const z3::expr conclusion = head.is_false() ? head : withVariables(head);
    std::vector<std::string> premises;
    for (const z3::expr& premise : calls + constraints) premises.push_back(premise.to_string());
    std::string binders;
    for (const z3::expr& variable :
         vocabulary.variablesIn(calls + constraints + Exprs{conclusion})) {
      binders += fmt::format("({} {})", variable.to_string(), variable.get_sort().to_string());
    }
    premises.resize(std::max<std::size_t>(premises.size(), 2), "true");
    assertions += fmt::format("(assert (forall ({})\n  (=> (and {})\n      {})))\n",
                              binders.empty() ? "(unused Bool)" : binders,
                              fmt::join(premises, "\n           "), conclusion.to_string());
  };
  for (const auto& [body, head, place] : clauses) {
    add(body, place == nullptr ? head : failure(vocabulary.number(lineOf(*place))));
  }
  add({failure(vocabulary.variable("line", context.int_sort()))}, vocabulary.truth(false));
  std::string script = "(set-logic HORN)\n";
  for (const auto& declaration : declarations) script += declaration.second;
  return script + assertions + "(check-sat)\n(exit)\n";
}

}  // namespace cinch::verifier::symbolic
