#include "prover/kernel/kernel.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

void require(bool condition, const char* otherwise) {
  if (!condition) throw Rejected(otherwise);
}

template <class Rule>
std::shared_ptr<const Step> stepOf(Term formula, Rule rule) {
  return std::make_shared<const Step>(Step{formula, std::move(rule)});
}

void checkSubstitution(const Substitution& substitution) {
  for (const auto& [variable, value] : substitution) {
    require(variable.is(Op::Variable), "an instance replaces something that is not a variable");
    require(variable.sort() == value.sort(), "an instance is ill-sorted");
    require(substitution.find(variable) == value, "an instance gives a variable two values");
  }
}

/// `values(formula)`. Of an equation by cases on constructors, only the case that `values` select
/// is kept: with all of them, a proof about a wide datatype would take time in the square of its
/// width.
Term instanceOf(Term formula, const Substitution& values) {
  if (!formula.is(Op::Equal)) return values(formula);
  Term value = formula[1];
  while (value.is(Op::Ite) && value[0].is(Op::Tester)) {
    const Term subject = values(value[0][0]);
    if (!subject.is(Op::Constructor)) break;
    value = value[subject.symbol() == value[0].symbol()->owner ? 1 : 2];
  }
  return values(formula.bank().make(formula.symbol(), {formula[0], value}));
}

/// With a free variable in its body, a definition would give one call many values.
void checkParameters(const Definition& definition) {
  require(variablesOf(definition.parameters) == definition.parameters && !definition.recovered &&
              variablesWithin(definition.equation(), definition.head()),
          "a definition is not over distinct variables");
}

void checkMeasure(const Measure& measure) {
  require(std::ranges::all_of(measure, [](Term part) { return part.sort()->isInt(); }),
          "a measure is not an integer");
}

void checkRankings(const Component& component, const Rankings& rankings) {
  for (const Definition* definition : component) {
    require(rankings.contains(definition->function), "a function has no measure");
    const auto& [domain, measure, postcondition] = rankings.at(definition->function);
    require(!postcondition || postcondition.sort()->isBool(), "a postcondition is not a formula");
    checkMeasure(measure);
    require(!measure.empty() && measure.size() == rankings.begin()->second.measure.size(),
            "the measures differ in length");
    require(domain.sort()->isBool() && variablesWithin(domain, definition->head()) &&
                variablesWithin(sum(domain.bank(), measure), definition->head()),
            "a measure or domain is not over the parameters");
  }
}

/// Walks the cases of an induction, which cover every input by their construction.
class CaseChecker {
 public:
  CaseChecker(Term goal, const Order& order, const std::vector<Theorem>& leaves)
      : goal_(goal), order_(order), leaves_(leaves), context_(order.measure) {
    context_.push_back(goal);
    if (order.path) context_.push_back(order.path);
  }

  void check(const CaseTree& cases) {
    if (!cases.subject) return checkLeaf(cases);
    require(branchCount(cases.subject) > 0, "a split is on a value that has no constructors");
    require(cases.branches.size() == branchCount(cases.subject), "a case is missing");
    context_.push_back(cases.subject);
    for (std::size_t i = 0; i < cases.branches.size(); ++i) {
      const Term outcome = outcomeOf(cases.subject, i);
      if (const Sort sort = cases.subject.sort(); sort->isDatatype())
        checkFresh(patternFor(sort->constructors[i], cases.subject).arguments());
      guards_.push_back(outcome);
      context_.push_back(outcome);
      check(cases.branches[i]);
      context_.pop_back();
      guards_.pop_back();
    }
    context_.pop_back();
  }

  bool finished() const { return next_ == leaves_.size(); }

 private:
  void checkFresh(std::span<const Term> fields) const {
    for (const Term field : fields) {
      require(std::ranges::none_of(context_, [&](Term term) { return occursIn(field, term); }),
              "the variable of a case is already in use");
    }
  }

  void checkLeaf(const CaseTree& leaf) {
    require(next_ < leaves_.size(), "a case has no theorem");
    std::ranges::for_each(leaf.calls, checkSubstitution);
    require(leaves_[next_++].formula() == caseObligation(goal_, order_, guards_, leaf.calls),
            "the theorem of a case is not its obligation");
  }

  Term goal_;
  const Order& order_;
  const std::vector<Theorem>& leaves_;
  Terms context_;
  Terms guards_;
  std::size_t next_ = 0;
};

}  // namespace

Kernel::Kernel(const Problem& problem, Solver& solver, bool trustDefinitions)
    : definitions_(&problem.definitions),
      assumptions_(problem.assumptions.begin(), problem.assumptions.end()),
      solver_(solver),
      trustDefinitions_(trustDefinitions) {}

Theorem Kernel::assume(Term formula) const {
  require(assumptions_.contains(formula), "the problem makes no such assumption");
  return Theorem(stepOf(formula, Assumed{}));
}

Theorem Kernel::mean(const Symbol* binder, Term formula) {
  if (binder->op == Op::Closure) {
    require(formula == closureEquation(binder), "that is not the equation of the closure");
  } else if (binder->op == Op::Function) {
    require(std::ranges::find(binder->rules, formula, formulaOf) != binder->rules.end(),
            "that is no rule of the predicate");
  } else {
    require(binder->op == Op::Forall, "that is not a closure or a quantifier");
    require(formula == instantiationOf(binder) || formula == generalisationOf(binder),
            "that is not the meaning of the quantifier");
  }
  return Theorem(stepOf(formula, Meant{binder}));
}

const Symbol* Kernel::introduce(const std::string& name, const std::vector<Sort>& domain,
                                Sort range) {
  return *introduced_.insert(range->bank->newFunction(name, domain, range)).first;
}

void Kernel::define(Definition definition) {
  require(isIntroduced(definition.function) && definitions_.find(definition.function) == nullptr,
          "that function is not free to be defined");
  checkParameters(definition);
  definitions_.add(std::move(definition));
}

/// Nothing that the component or its measures call may lead back into it.
void Kernel::checkClosed(const Component& component, const Rankings& rankings) const {
  const auto inside = [&](const Symbol* function) {
    return memberOf(component, function) != nullptr;
  };
  Symbols called;
  for (const Definition* definition : component) {
    require(definition != nullptr && definitions_.find(definition->function) == definition,
            "that is not the problem's definition");
    checkParameters(*definition);
    append(called, functionsOf(definition->body));
  }
  std::erase_if(called, inside);
  for (const auto& [function, ranking] : rankings) {
    append(called, functionsOf(ranking.domain));
    for (const Term part : ranking.measure) append(called, functionsOf(part));
    if (!ranking.postcondition) continue;
    require(inside(function), "a postcondition is not that of a member");
    const Term result = function->bank->newVariable("r", function->range);
    append(called, functionsOf(replace(ranking.postcondition, definitions_.find(function)->head(),
                                       result)));
  }
  require(std::ranges::none_of(definitions_.reachableFrom(called), inside),
          "a function that takes part in the recursion is left out");
}

bool Kernel::justifies(const Termination& termination, const Component& component) const {
  const RecursiveCalls calls = recursiveCallsOf(component);
  switch (termination.kind) {
    case Termination::Kind::SizeChange: return terminatesBySizeChange(calls);
    case Termination::Kind::PathOrder:
      return terminatesByPathOrder(calls, termination.position, termination.rightToLeft);
    case Termination::Kind::Measure:
      checkRankings(component, termination.rankings);
      return std::ranges::equal(obligationsOf(component, termination.rankings),
                                termination.descents, {}, {}, &Theorem::formula);
    case Termination::Kind::TailRecursion: return std::ranges::all_of(calls, &RecursiveCall::tail);
    case Termination::Kind::Trusted:
      return trustDefinitions_ &&
             std::ranges::none_of(component, [&](const Definition* definition) {
               return isIntroduced(definition->function);
             });
  }
  return false;
}

std::vector<Theorem> Kernel::admit(const Component& component, const Termination& termination) {
  checkClosed(component, termination.rankings);
  require(justifies(termination, component), "the termination argument does not hold");
  std::vector<Theorem> equations;
  for (const Definition* definition : component) {
    if (termination.kind == Termination::Kind::Trusted) addNew(trusted_, definition->function);
    Term formula = definition->equation();
    if (termination.kind == Termination::Kind::Measure) {
      const Ranking& ranking = termination.rankings.at(definition->function);
      formula = implies(ranking.domain,
                        ranking.postcondition ? both(formula, ranking.postcondition) : formula);
    }
    equations.push_back(
        Theorem(stepOf(formula, Admitted{definition->function, component, termination})));
  }
  return equations;
}

std::optional<Theorem> Kernel::conclude(Term formula, std::vector<Instance> instances,
                                        unsigned budget) const {
  const Terms query = refutationOf(formula, instances);
  const bool opaque = solver_.unsatisfiable(query, {budget, true});
  if (!opaque && !(isNonlinear(query) && solver_.unsatisfiable(query, {budget, false}))) {
    return std::nullopt;
  }
  return Theorem(stepOf(formula, Concluded{std::move(instances), opaque}));
}

Theorem Kernel::induct(Term goal, Order order, CaseTree cases, std::vector<Theorem> leaves) {
  checkMeasure(order.measure);
  require(
      !order.derivation || (isDerivation(order.derivation) && cases.subject == order.derivation),
      "an induction on a derivation does not begin with its cases");
  CaseChecker checker(goal, order, leaves);
  checker.check(cases);
  require(checker.finished(), "there are more theorems than cases");
  return Theorem(stepOf(goal, Induced{std::move(order), std::move(cases), std::move(leaves)}));
}

Term caseObligation(Term goal, const Order& order, const Terms& guards,
                    const std::vector<Substitution>& hypotheses) {
  Terms premises = guards;
  for (const Substitution& change : hypotheses) {
    premises.push_back(implies(order.smaller(change, guards, goal.bank()), change(goal)));
  }
  return implies(premises, goal);
}

Terms refutationOf(Term formula, const std::vector<Instance>& instances) {
  require(formula.sort()->isBool(), "that is not a formula");
  Terms query{negation(formula)};
  for (const Instance& instance : instances) {
    checkSubstitution(instance.values);
    query.push_back(instanceOf(instance.theorem.formula(), instance.values));
  }
  return query;
}

}  // namespace cinch
