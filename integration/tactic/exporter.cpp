#include "integration/tactic/exporter.h"

#include "prover/smt/encoding.h"
#include "rewrite/formula.h"

namespace cinch {

z3::sort Exporter::sort(Sort own) {
  if (own->isBool()) return context_.bool_sort();
  if (own->isInt()) return context_.int_sort();
  const z3::sort* original = importer_.sortOf(own);
  if (original == nullptr) throw IllFormed("the caller has no such sort");
  return *original;
}

z3::func_decl Exporter::declaration(const Symbol* symbol) {
  const Term constant =
      symbol->op == Op::Variable ? importer_.constants().find(symbol->bank->make(symbol)) : Term();
  if (const z3::func_decl* original =
          importer_.declarationOf(constant ? constant.symbol() : symbol)) {
    return *original;
  }
  if (importer_.approximated().contains(symbol) || symbol->op == Op::Theory) {
    throw IllFormed("the caller has no such function");
  }
  if (!made_.contains(symbol)) {
    std::vector<Z3_sort> domain;
    for (const Sort part : symbol->domain) domain.push_back(sort(part));
    const std::string name = symbol->op == Op::Size ? "cinch.size" : symbol->name;
    made_.emplace(
        symbol, z3::func_decl(context_, Z3_mk_fresh_func_decl(context_, name.c_str(),
                                                              static_cast<unsigned>(domain.size()),
                                                              domain.data(), sort(symbol->range))));
  }
  return made_.at(symbol);
}

z3::expr Exporter::expression(Term term) {
  TermMap<z3::expr> done;
  return expression(term, done);
}

z3::expr Exporter::expression(Term term, TermMap<z3::expr>& done) {
  if (const auto known = done.find(term); known != done.end()) return known->second;
  z3::expr_vector arguments(context_);
  if (term.is(Op::Forall)) {
    const Terms variables = freshBoundVariables(term);
    for (const Term variable : variables) arguments.push_back(expression(variable, done));
    return done.emplace(term, z3::forall(arguments, expression(bodyAt(term, variables), done)))
        .first->second;
  }
  for (const Term argument : term.arguments()) arguments.push_back(expression(argument, done));
  return done.emplace(term, apply(term, arguments)).first->second;
}

z3::expr Exporter::apply(Term term, const z3::expr_vector& arguments) {
  if (const auto core = applyCoreOperator(term, arguments)) return *core;
  switch (term.op()) {
    case Op::Multiply: return arguments[0] * arguments[1];
    case Op::Divide: return arguments[0] / arguments[1];
    case Op::Modulo: return z3::mod(arguments[0], arguments[1]);
    case Op::ConstantArray: return z3::const_array(sort(term.sort()).array_domain(), arguments[0]);
    case Op::Element:
      return context_.constant(
          (term.sort()->name + "!val!" + std::to_string(term.symbol()->index)).c_str(),
          sort(term.sort()));
    case Op::Closure:
    case Op::Apply:
    case Op::Skolem: throw IllFormed("the caller has no such function");
    case Op::Theory:
      if (term.arity() > 0) break;
      return context_
          .parse_string(
              ("(assert (= " + term.symbol()->name + " " + term.symbol()->name + "))").c_str())[0]
          .arg(0);
    default: break;
  }
  return declaration(term.symbol())(arguments);
}

z3::expr Exporter::closed(Term formula) {
  z3::expr_vector variables(context_);
  for (const Term variable : variablesOf(formula)) variables.push_back(expression(variable));
  return variables.empty() ? expression(formula) : z3::forall(variables, expression(formula));
}

std::optional<z3::expr> Exporter::subgoal(const StuckGoal::Form& form) {
  try {
    z3::expr_vector known(context_);
    for (const Term fact : form.hypotheses) known.push_back(expression(fact));
    for (const Term fact : form.clause.premises) known.push_back(expression(fact));
    return z3::implies(z3::mk_and(known), expression(form.clause.conclusion));
  } catch (const IllFormed&) {
    return std::nullopt;
  }
}

z3::expr_vector Exporter::lemmas(const Terms& formulas, const Definitions& introduced) {
  Terms all;
  for (const Symbol* function : introduced.reachableFrom(functionsOf(formulas))) {
    if (const Definition* definition = introduced.find(function)) {
      all.push_back(definition->equation());
    }
  }
  append(all, formulas);
  std::vector<Sort> measured;
  for (const Term size : subtermsWhere(all, [](Term term) { return term.is(Op::Size); })) {
    for (const Sort member : size[0].sort()->family) addNew(measured, member);
  }
  for (const Sort datatype : measured) {
    const Term value = datatype->bank->standardVariable(datatype, 0);
    all.insert(all.begin(), atMost(datatype->bank->numeral(0), magnitude(value)));
    for (const Symbol* constructor : datatype->constructors) {
      const Term pattern = patternFor(constructor, value);
      all.insert(all.begin(), equal(magnitude(pattern), sizeFromFields(pattern)));
    }
  }
  z3::expr_vector result(context_);
  for (const Term formula : all) {
    try {
      result.push_back(closed(formula));
    } catch (const IllFormed&) {
      continue;
    }
  }
  return result;
}

void Exporter::interpret(z3::model& model, const Symbol* function, Term value) {
  z3::func_decl own = declaration(function);
  if (function->domain.empty()) {
    z3::expr constant = expression(value);
    return model.add_const_interp(own, constant);
  }
  const Terms parameters = freshBoundVariables(value);
  TermMap<z3::expr> done;
  for (unsigned i = 0; i < parameters.size(); ++i) {
    done.emplace(parameters[i],
                 z3::expr(context_, Z3_mk_bound(context_, i, sort(parameters[i].sort()))));
  }
  z3::expr body = expression(bodyAt(value, parameters), done);
  model.add_func_interp(own, body);
}

z3::model Exporter::model(const Counterexample& counterexample) {
  z3::model result(context_);
  for (const auto& [variable, value] : counterexample.witness.values) {
    z3::func_decl constant =
        importer_.constants().find(variable)
            ? declaration(variable.symbol())
            : context_.constant(variable.symbol()->name.c_str(), sort(variable.sort())).decl();
    z3::expr own = expression(value);
    if (!result.has_interp(constant)) result.add_const_interp(constant, own);
  }
  for (const auto& [function, value] : counterexample.declared) interpret(result, function, value);
  return result;
}

}  // namespace cinch
