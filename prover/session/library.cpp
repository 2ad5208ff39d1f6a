#include "prover/session/library.h"

#include <algorithm>

#include "coverset/joint.h"

namespace cinch {
namespace {

// Ranks in the path ordering. A rewrite pushes a function of higher rank through one of lower
// rank, so arithmetic and operators such as append come lowest: they are what results are built
// from. A function with an accumulator is best explained by one without.
constexpr int kOperatorRank = 100;
constexpr int kOrdinaryRank = 200;
constexpr int kAccumulatorRank = 50;

bool accumulates(const Component& component) {
  for (const RecursiveCall& call : recursiveCallsOf(component)) {
    for (std::size_t i = 0; call.caller == call.callee && i < call.call.arity(); ++i) {
      const Term parameter = call.caller->parameters[i];
      const bool guarded =
          std::ranges::any_of(call.guards, [&](Term g) { return occursIn(parameter, g); });
      if (!guarded && call.call[i] != parameter && occursIn(parameter, call.call[i])) return true;
    }
  }
  return false;
}

int baseRank(const Symbol* function) {
  if (std::ranges::all_of(function->domain, &SortNode::isNumeric)) {
    return function->range->isContainer() ? kOrdinaryRank : 0;
  }
  const bool closed = function->domain == std::vector<Sort>(2, function->range);
  return closed ? kOperatorRank : kOrdinaryRank;
}

/// Whether its arguments are distinct variables.
bool isGeneralCall(Term call) {
  return variablesOf(call).size() == call.arity() && call.size() == call.arity() + 1;
}

/// The call that a rule turns into arithmetic, whatever its arguments. A rule for the size of a
/// call counts only for Peano numbers, which their size determines.
Term translatedCall(const Rule& rule) {
  const Term call =
      rule.from.is(Op::Size) && rule.from[0].sort()->isPeano() ? rule.from[0] : rule.from;
  const bool arithmetic =
      rule.conditions.empty() && !rule.to.hasCalls() && !rule.to.sort()->recursive;
  return call.is(Op::Function) && isGeneralCall(call) && arithmetic ? call : Term();
}

}  // namespace

Term Library::normalForm(Term term) const {
  Trail unused;
  return Rewriter(rules_, &theories_, unused).normalise(term);
}

Clause Library::normalClause(Term formula) const {
  const Clause clause = clauseOf(formula);
  return {conjunctsOf(normalForm(conjunction(formula.bank(), clause.premises))),
          normalForm(clause.conclusion)};
}

void Library::remember(const Theorem& theorem) {
  theorems_.emplace(theorem.formula(), theorem);
}

void Library::addLemma(const Theorem& theorem) {
  remember(theorem);
  if (isJoint(theorem.formula())) {
    for (const auto& [claim, choice] : claimsOf(theorem.formula())) {
      const auto part = kernel_.conclude(claim, {{theorem, choice}}, parameters_.identityBudget);
      if (part) addLemma(*part);
    }
    return;
  }
  // As a lemma, a definition would be unfolded wherever it is called, and without end.
  const Term conclusion = clauseOf(theorem.formula()).conclusion;
  const auto unfolds = [&](Term call) {
    const Definition* definition = definitions_.find(call.symbol());
    return definition != nullptr && rules_.unfoldingOf(call.symbol()) != nullptr &&
           conclusion == equal(call, definition->at(call)(definition->body)) && isGeneralCall(call);
  };
  if (conclusion.is(Op::Equal) && std::ranges::any_of(conclusion.arguments(), unfolds)) return;
  if (addNew(originals_, theorem.formula())) restate(theorem.formula());
}

void Library::addShortcut(const Theorem& theorem) {
  remember(theorem);
  const auto rule = orient(theorem.formula(), rules_.order());
  if (!rule) return;
  // Where unfolding has to wait for permission, a recursive equation would run on or fold it back.
  const Unfolding* unfolding = rules_.unfoldingOf(rule->from.symbol());
  const bool waits = unfolding != nullptr && !unfolding->structural;
  if (waits && holds(functionsOf(rule->to), rule->from.symbol())) return;
  shortcuts_.push_back(theorem.formula());
  rules_.add(*rule);
}

void Library::addTranslation(const Theorem& theorem) {
  remember(theorem);
  translations_.push_back(theorem.formula());
  rules_.clearRules();
  lemmasByHead_.clear();
  groundLemmas_.clear();
  quantifiers_.clear();
  used_.clear();
  statements_.clear();
  aliases_.clear();
  for (const Term translation : translations_) use(translation);
  for (const Term shortcut : shortcuts_) {
    if (const auto rule = orient(shortcut, rules_.order())) rules_.add(*rule);
  }
  for (const Term original : originals_) restate(original);
}

void Library::restate(Term formula) {
  Trail trail{{formula, {}}};
  Rewriter rewriter(rules_, &theories_, trail);
  const Clause clause = clauseOf(formula);
  const Terms premises =
      conjunctsOf(rewriter.normalise(conjunction(formula.bank(), clause.premises)));
  if (std::ranges::any_of(premises, [](Term premise) { return premise.is(Op::False); })) return;
  Terms conclusions = conjunctsOf(rewriter.normalise(clause.conclusion));
  // The sides of an equation keep their places if that gives a rule: as a whole, an equation
  // between numbers would turn into arithmetic, which rewrites no argument of a call.
  if (clause.conclusion.is(Op::Equal) && !clause.conclusion[0].sort()->isBool()) {
    const Term sides = rewriter.normaliseArguments(clause.conclusion);
    const auto rule = orient(implies(premises, sides), rules_.order());
    const bool needless = conclusions.empty() && rule && rule->to.size() > rule->from.size();
    if (rule && !needless) conclusions = {sides};
  }
  for (const Term conclusion : conclusions) {
    const Term restated = implies(premises, conclusion);
    // Keep the first derivation of a formula: a later one could cite the formula itself.
    if (!knows(restated) && !used_.contains(restated)) consequences_.emplace(restated, trail);
    use(restated);
  }
}

void Library::use(Term formula) {
  if (!used_.insert(formula).second) return;
  statements_.push_back(formula);
  const std::optional<Rule> rule = orient(formula, rules_.order());
  history_.push_back(triggersOf(rule ? rule->from : formula));
  if (!rule) return addInstantiable({formula, triggersOf(formula), {}, {}});
  rules_.add(*rule);
  if (const Term call = translatedCall(*rule)) arithmetic_.insert(call.symbol());
  const bool internal = (rule->to.is(Op::Size) && !rule->to[0].sort()->isPeano()) ||
                        holds(invented_, rule->to.symbol());
  if (internal && rule->conditions.empty() && isGeneralCall(rule->to) &&
      variablesWithin(rule->from, rule->to) &&
      isGeneralCall(rule->from.is(Op::Size) ? rule->from[0] : rule->from)) {
    aliases_.push_back(*rule);
  }
  completeAssociativeCommutative(rule->from.symbol());
  if (!isCall(rule->from)) {
    // The call may also stand where nothing asks for its size or its field.
    addInstantiable({formula, {{outermostCalls(rule->from).front()}}, rule->from, rule->to});
  } else if (!rule->conditions.empty()) {
    addInstantiable({formula, {{rule->from}}, {}, {}});
  } else if (rule->to.is(Op::Variable) && rule->from.arity() == 1 && isGeneralCall(rule->from[0])) {
    // `g(f(x)) = x` also says that `f` is injective, where no `g` is in sight.
    addInstantiable({formula, {{rule->from[0]}}, rule->from, rule->to});
  }
}

// With `x + (y + z) = y + (x + z)` beside the two laws, ordered rewriting sorts any nest of sums.
void Library::completeAssociativeCommutative(const Symbol* function) {
  if (function->op != Op::Function || function->domain != std::vector<Sort>(2, function->range)) {
    return;
  }
  TermBank& bank = *function->bank;
  const auto join = [&](Term a, Term b) { return bank.make(function, {a, b}); };
  const Term x = bank.standardVariable(function->range, 0);
  const Term y = bank.standardVariable(function->range, 1);
  const Term z = bank.standardVariable(function->range, 2);
  Trail steps;
  for (const Term law :
       {equal(join(x, y), join(y, x)), equal(join(join(x, y), z), join(x, join(y, z))),
        equal(join(join(y, x), z), join(y, join(x, z)))}) {
    const std::size_t before = steps.size();
    for (const Rule& rule : rules_.rulesFor(function)) {
      Substitution values;
      if (rule.conditions.empty() && match(equal(rule.from, rule.to), law, values)) {
        steps.push_back({rule.formula, values});
      }
    }
    if (steps.size() == before) return;
  }
  const Term swap = equal(join(x, join(y, z)), join(y, join(x, z)));
  if (!knows(swap)) consequences_.emplace(swap, steps);
  use(swap);
}

void Library::associate(const Symbols& functions) {
  constexpr std::size_t kMostCompanions = 4;
  for (const Symbol* function : functions) {
    Symbols& companions = companions_[function];
    for (const Symbol* other : functions) {
      if (other == function || !addNew(companions, other)) continue;
      ++associations_;
      if (companions.size() > kMostCompanions) companions.erase(companions.begin());
    }
  }
}

Symbols Library::companionsOf(const Symbols& functions) const {
  Symbols all;
  for (const Symbol* function : functions) {
    if (const auto found = companions_.find(function); found != companions_.end()) {
      append(all, found->second);
    }
  }
  return all;
}

void Library::addInvented(const Symbol* function, const Symbol* like, int rank) {
  invented_.push_back(function);
  rules_.order().setRank(function, rank);
  rules_.order().identify(function, like);
}

void Library::addInstantiable(Lemma lemma) {
  const Lemma& kept = lemmas_.emplace_back(std::move(lemma));
  if (kept.triggers.empty() || kept.formula.isGround()) {
    groundLemmas_.push_back(&kept);
    return;
  }
  for (const Trigger& trigger : kept.triggers) addNew(lemmasByHead_[trigger[0].symbol()], &kept);
}

std::span<const Lemma* const> Library::lemmasAbout(const Symbol* head) {
  if (head->op == Op::Forall && quantifiers_.insert(head).second) {
    const Term quantified = head->bank->make(head, head->captured);
    std::vector<Trigger> triggers{{quantified}};
    for (Trigger trigger : triggersOf(head->body)) {
      trigger.insert(trigger.begin(), quantified);
      triggers.insert(triggers.begin(), std::move(trigger));
    }
    // A call on a constructor would have unfolded anywhere else, so nothing matches it. The other
    // calls then serve alone, and the rest is guessed.
    const Terms calls = head->bound.size() > 1 ? outermostCalls(head->body) : Terms();
    const auto unfolds = [](Term call) {
      return std::ranges::any_of(call.arguments(),
                                 [](Term part) { return part.is(Op::Constructor); });
    };
    for (const Term call : std::ranges::any_of(calls, unfolds) ? calls : Terms()) {
      if (!unfolds(call)) triggers.insert(triggers.end() - 1, {quantified, call});
    }
    addInstantiable({instantiationOf(head), triggers, {}, {}});
    addInstantiable({generalisationOf(head), {{quantified}}, {}, {}});
  }
  const auto found = lemmasByHead_.find(head);
  return found == lemmasByHead_.end() ? std::span<const Lemma* const>() : found->second;
}

void Library::addEquation(const Theorem& equation, const Definition& definition,
                          const Component& component, bool structural, Term domain) {
  remember(equation);
  history_.push_back({{definition.head()}});
  rules_.add(definition.function,
             {equation.formula(), definition.parameters,
              decisionTreeOf(definition, component, structural, domain), structural});
}

void Library::addRecursion(Recursion recursion, Terms descents) {
  const Symbol* function = recursion.definition->function;
  recursions_[function] = std::make_unique<Recursion>(std::move(recursion));
  descents_[function] = std::move(descents);
}

void Library::rank(const Component& component) {
  PathOrder& order = rules_.order();
  int rank = 0;
  for (const Definition* definition : component) {
    rank = std::max(rank, baseRank(definition->function));
    for (const Symbol* callee : functionsOf(definition->body)) {
      rank = std::max(rank, order.rankOf(callee) + 1);
    }
  }
  if (accumulates(component)) rank += rank < kOperatorRank ? kAccumulatorRank : kOrdinaryRank;
  for (const Definition* definition : component) order.setRank(definition->function, rank);
}

std::optional<Theorem> Library::theoremFor(Term formula) {
  if (const auto found = theorems_.find(formula); found != theorems_.end()) return found->second;
  std::optional<Theorem> theorem;
  for (const Term binder :
       subtermsWhere(formula, [](Term term) { return bool(term.symbol()->body); })) {
    const Symbol* symbol = binder.symbol();
    const bool meaning = binder.is(Op::Closure) ? formula == closureEquation(symbol)
                                                : formula == instantiationOf(symbol) ||
                                                      formula == generalisationOf(symbol);
    if (meaning) theorem = Kernel::mean(symbol, formula);
  }
  if (!theorem) {
    const auto derived = consequences_.find(formula);
    const Trail sources = derived == consequences_.end() ? Trail() : derived->second;
    theorem = kernel_.conclude(formula, instancesOf(sources), parameters_.identityBudget);
  }
  if (theorem) remember(*theorem);
  return theorem;
}

std::vector<Instance> Library::instancesOf(const Trail& trail) {
  std::vector<Instance> instances;
  for (const Use& use : trail) {
    if (const auto theorem = theoremFor(use.formula)) instances.push_back({*theorem, use.values});
  }
  return instances;
}

const Recursion* Library::recursionOf(const Symbol* function) const {
  const auto found = recursions_.find(function);
  return found == recursions_.end() ? nullptr : found->second.get();
}

std::vector<Scheme> Library::schemesFor(Term goal) const {
  std::vector<Scheme> schemes =
      cinch::schemesFor(goal, [&](const Symbol* function) { return recursionOf(function); });
  if (schemes.size() > parameters_.maxSchemes) schemes.resize(parameters_.maxSchemes);
  const Terms counting = subtermsWhere(goal, [&](Term term) {
    const Unfolding* unfolding = rules_.unfoldingOf(term.symbol());
    return term.is(Op::Function) && (unfolding == nullptr || !unfolding->structural);
  });
  append(schemes, integerSchemesFor(goal, counting));
  return schemes;
}

Scheme Library::jointSchemeFor(Term formula) const {
  const std::vector<Claim> claims = claimsOf(formula);
  std::vector<Scheme> best;
  for (const Claim& claim : claims) {
    std::vector<Scheme> schemes = schemesFor(normalForm(claim.formula));
    std::erase_if(schemes, [](const Scheme& scheme) { return scheme.order.measure.empty(); });
    // A mutual recursion gives no scheme of its own, but its argument is the one to take apart.
    Terms measured;
    for (const Term call : subtermsWith(claim.formula, Op::Function)) {
      const Recursion* recursion = recursionOf(call.symbol());
      if (recursion == nullptr || recursion->component.size() == 1) continue;
      append(measured, recursion->definition->at(call)(recursion->order.variables()));
    }
    // Otherwise the measures must be comparable, so follow the first claim.
    const auto suits = [&](const Scheme& scheme) {
      if (measured.empty() && !best.empty()) return scheme.order == best.front().order;
      return std::ranges::any_of(scheme.variables, [&](Term v) { return holds(measured, v); });
    };
    std::ranges::stable_partition(schemes, suits);
    best.push_back(schemes.empty() ? Scheme() : schemes.front());
  }
  return jointScheme(claims, best);
}

Trail Library::descentsFor(const Scheme& scheme) const {
  Trail descents;
  for (const Term call : scheme.calls) {
    const Substitution arguments = definitions_.find(call.symbol())->at(call);
    for (const Term descent : descents_.at(call.symbol())) descents.push_back({descent, arguments});
  }
  return descents;
}

Terms Library::callsToUnfold(const Scheme& scheme, Term goal) const {
  return subtermsWhere(goal, [&](Term call) {
    const Unfolding* unfolding = rules_.unfoldingOf(call.symbol());
    return unfolding != nullptr && !unfolding->structural &&
           std::ranges::any_of(scheme.variables,
                               [&](Term variable) { return occursIn(variable, call); });
  });
}

}  // namespace cinch
