#include "prover/invariants/abstraction.h"

#include <algorithm>

namespace cinch {
namespace {

bool isPlainSort(Sort sort) {
  if (sort->kind == SortKind::Array) return std::ranges::all_of(sort->arguments, isPlainSort);
  return sort->isBool() || sort->isInt() || sort->kind == SortKind::Theory;
}

Terms featuresOf(const Predicate& predicate) {
  Terms terms = predicate.hints;
  for (const Term parameter : predicate.parameters) {
    if (!holds(predicate.idle, parameter)) append(terms, fieldsOf(parameter));
  }
  Terms features;
  for (const Term term : terms) {
    const Sort sort = term.sort();
    if (isPlainSort(sort) || sort->recursive)
      addNew(features, sort->recursive ? magnitude(term) : term);
    for (const Symbol* constructor : sort->recursive ? Symbols() : sort->constructors) {
      if (constructor != sort->base) addNew(features, isBuiltBy(constructor, term));
    }
  }
  return features;
}

}  // namespace

NumericAbstraction::NumericAbstraction(const HornSystem& system, const Invariants& known,
                                       Checks& checks)
    : known_(known) {
  for (const Predicate& predicate : system.predicates) {
    TermBank& bank = *predicate.symbol->bank;
    Terms variables;
    for (const Term feature : features_.emplace_back(featuresOf(predicate))) {
      variables.push_back(bank.newVariable("x", feature.sort()));
    }
    heads_.push_back(bank.make(
        bank.newFunction(predicate.symbol->name, sortsOf(variables), bank.boolSort()), variables));
  }
  for (const HornClause& clause : system.clauses) {
    done_.clear();
    Terms premises;
    Terms facts = checks.constraintsOf(clause);
    Terms seen;
    const auto abstractCall = [&](Term call) {
      Terms arguments;
      for (const Term feature : features_[system.indexOf(call)]) {
        arguments.push_back(abstracted(seen.emplace_back(checks.at(call, feature)), premises));
      }
      return call.bank().make(heads_[system.indexOf(call)].symbol(), arguments);
    };
    const Term head = clause.isQuery() ? clause.head : abstractCall(clause.head);
    for (const Term call : clause.calls) {
      const Term abstract = abstractCall(call);
      premises.push_back(abstract);
      for (const Term formula : known[system.indexOf(call)])
        facts.push_back(checks.at(call, formula));
    }
    append(seen, facts);
    append(facts, checks.lemmasAbout(seen));
    for (const Term fact : facts) {
      const Term abstract = abstracted(fact, premises);
      premises.push_back(abstract);
    }
    clauses_.push_back({premises, head});
  }
}

/// `facts` gets what is known of the variables that it brings in.
Term NumericAbstraction::abstracted(Term term, Terms& facts) {
  if (const auto known = done_.find(term); known != done_.end()) return known->second;
  TermBank& bank = term.bank();
  const auto isPlain = [](Term part) { return isPlainSort(part.sort()); };
  const bool quotient = term.isAny(Op::Divide, Op::Modulo) && !term[1].isValue();
  const bool opaque = term.isAny(Op::Function, Op::Forall, Op::Skolem) || quotient;
  if (!opaque && std::ranges::all_of(term.arguments(), isPlain)) {
    const Term result = mapArguments(term, [&](Term part) { return abstracted(part, facts); });
    return done_[term] = result;
  }
  if (term.is(Op::Size) && term[0].is(Op::Constructor))
    return abstracted(sizeFromFields(term[0]), facts);
  const Term variable = done_[term] = bank.newVariable("v", term.sort());
  if (term.is(Op::Size)) facts.push_back(atMost(bank.numeral(0), variable));
  if (term.is(Op::Equal) && term[0].sort()->recursive) {
    const Term sizes = abstracted(equal(magnitude(term[0]), magnitude(term[1])), facts);
    facts.push_back(term[0].sort()->isPeano() ? equal(variable, sizes) : implies(variable, sizes));
  }
  return variable;
}

std::optional<Invariants> NumericAbstraction::propose(Solver& solver, unsigned budget) {
  const Answer answer = solver.proposeModel(clauses_, heads_, budget);
  exhausted_ = answer.status != Satisfiability::Unknown;
  if (answer.status != Satisfiability::Satisfiable) return std::nullopt;
  Invariants invariants = known_;
  for (std::size_t i = 0; i < heads_.size(); ++i) {
    if (!answer.values[i]) continue;
    append(invariants[i],
           conjunctsOf(Substitution(heads_[i].arguments(), features_[i])(answer.values[i])));
  }
  return invariants;
}

}  // namespace cinch
