#include "integration/tactic/state.h"

#include <algorithm>

#include "integration/formats/certificate/cache.h"
#include "integration/formats/report/html.h"
#include "integration/formats/report/proof_outline.h"
#include "prover/search/subgoal/open_subgoals.h"
#include "prover/smt/encoding.h"

namespace cinch {
namespace {

using std::chrono::milliseconds;

/// What Z3 gets before Cinch has its turn, where there is recursion.
constexpr milliseconds kFirstZ3Turn{50};

bool isConstant(const z3::expr& expression) {
  return expression.is_const() && expression.decl().decl_kind() == Z3_OP_UNINTERPRETED;
}

/// The constants of `expression` but those in `excluded`, in order of occurrence.
std::vector<z3::expr> freeConstantsOf(const z3::expr& expression, const z3::expr_vector& excluded) {
  std::set<unsigned> seen;
  for (const z3::expr& constant : excluded) seen.insert(constant.id());
  std::vector<z3::expr> constants;
  for (std::vector<z3::expr> pending{expression}; !pending.empty();) {
    const z3::expr next = pending.back();
    pending.pop_back();
    if (!seen.insert(next.id()).second) continue;
    if (isConstant(next)) constants.push_back(next);
    if (next.is_quantifier()) pending.push_back(next.body());
    for (unsigned i = next.is_app() ? next.num_args() : 0; i-- > 0;) pending.push_back(next.arg(i));
  }
  return constants;
}

Cutoff cutoffOf(Stop stop) {
  switch (stop) {
    case Stop::Timeout: return Cutoff::Time;
    case Stop::StepLimit: return Cutoff::Steps;
    case Stop::OutOfMemory: return Cutoff::Memory;
    case Stop::Cancelled: return Cutoff::Cancellation;
    default: return Cutoff::None;
  }
}

}  // namespace

void Tactic::State::begin() {
  stuck.reset();
  steps = 0;
  cutoff = Cutoff::None;
  resume();
}

void Tactic::State::resume() {
  const std::scoped_lock lock(mutex_);
  cancelled_ = false;
  prover_.resume();
}

void Tactic::State::cancel() {
  const std::scoped_lock lock(mutex_);
  cancelled_ = true;
  prover_.cancel();
  if (askingZ3_) context_.interrupt();
}

Term Tactic::State::formulaOf(const z3::expr& formula) {
  if (&formula.ctx() != &context_) throw Error("the expression belongs to another context");
  if (!formula.is_bool()) throw Error("expected a formula, and got " + formula.to_string());
  return importer_.term(formula);
}

void Tactic::State::define(const z3::expr& head, const z3::expr& body) {
  if (&head.ctx() != &context_ || &body.ctx() != &context_) {
    throw Error("the expression belongs to another context");
  }
  const Z3_decl_kind kind = head.is_app() ? head.decl().decl_kind() : Z3_OP_TRUE;
  if (kind != Z3_OP_UNINTERPRETED) {
    throw Error("the head of a definition must apply a declared function");
  }
  const Symbol* function = importer_.function(head.decl());
  if (definitions_.find(function) != nullptr) {
    throw Error("'" + function->name + "' is already defined");
  }
  if (!z3::eq(head.get_sort(), body.get_sort())) {
    throw Error("the body of '" + function->name + "' has the wrong sort");
  }
  Terms parameters;
  for (unsigned i = 0; i < head.num_args(); ++i) {
    const Term parameter = importer_.term(head.arg(i));
    if (!parameter.is(Op::Variable) || !addNew(parameters, parameter)) {
      throw Error("the parameters of '" + function->name + "' must be distinct constants");
    }
  }
  if (parameters.empty()) importer_.fix(head.decl());
  // The caller may use the same constants in a goal, so the definition gets variables of its own.
  const Term value = importer_.term(body);
  Substitution own;
  for (Term& parameter : parameters) {
    const Term variable = bank_.newVariable(parameter.symbol()->name, parameter.sort());
    own.bind(std::exchange(parameter, variable), variable);
  }
  for (const Term variable : variablesOf(value)) {
    if (!own.find(variable)) own.bind(variable, importer_.constants()(variable));
  }
  definitions_.add({function, parameters, own(value)});
  if (mirror_) mirror_->clear();
  if (reached_.contains(function)) prover_.forget();
}

void Tactic::State::assume(const z3::expr& formula) {
  assumed_.emplace_back(formula, statementOf(formulaOf(formula)));
}

void Tactic::State::pop() {
  if (scopes_.empty()) throw Error("there is no level to pop");
  assumed_.erase(assumed_.begin() + static_cast<std::ptrdiff_t>(scopes_.back()), assumed_.end());
  scopes_.pop_back();
}

Goal Tactic::State::goalFor(const std::vector<Statement>& assertions,
                            std::optional<std::size_t> conjecture) {
  GoalBuilder builder(bank_, definitions_, importer_.constants());
  for (const auto& assumption : assumed_) builder.add(assumption.second);
  for (std::size_t i = 0; i < assertions.size(); ++i) {
    if (i != conjecture) builder.add(assertions[i]);
  }
  Goal goal = builder.finish(conjecture ? &assertions[*conjecture] : nullptr);
  goal.name = "goal";
  Terms formulas = goal.assumptions;
  formulas.push_back(goal.formula);
  for (const Symbol* function : definitions_.reachableFrom(functionsOf(formulas))) {
    reached_.insert(function);
  }
  append(formulas, goal.variables);
  goal.incomplete = goal.incomplete || importer_.approximates(definitions_.withEquations(formulas));
  addNew(goals_, standardRenaming(goal.formula)(goal.formula));
  return goal;
}

Goal Tactic::State::goalFor(const z3::expr& formula) {
  const Term claim = formulaOf(formula);
  return goalFor(
      {claim.is(Op::Forall) ? statementOf(negation(claim)) : Statement{false, {}, claim}}, 0);
}

Goal Tactic::State::goalFor(const z3::expr_vector& assertions) {
  std::vector<Statement> statements;
  for (const z3::expr& assertion : assertions) {
    statements.push_back(statementOf(formulaOf(assertion)));
  }
  std::vector<const Statement*> candidates;
  for (const Statement& statement : statements) candidates.push_back(&statement);
  return goalFor(statements, likeliestConjecture(candidates, definitions_));
}

Prover& Tactic::State::prover() {
  Options options{std::chrono::duration<double>(settings.timeout).count(),
                  static_cast<Options::Only>(settings.search), settings.trustDefinitions,
                  settings.seed};
  if (stepLimit) {
    constexpr std::int64_t kMostSteps = std::int64_t{1} << 60;
    options.steps = std::clamp<std::int64_t>(*stepLimit, 0, kMostSteps);
    options.strict = true;
  }
  if (options.trustDefinitions != prover_.options().trustDefinitions ||
      options.seed != prover_.options().seed) {
    prover_.forget();
  }
  prover_.options() = options;
  return prover_;
}

Result Tactic::State::unknown(std::string reason, Cutoff cause) {
  cutoff = cause;
  return {Status::Unknown, z3::expr_vector(context_), std::nullopt, "", std::move(reason), "", ""};
}

Result Tactic::State::resultOf(const Goal& goal, const Outcome& outcome) {
  steps += outcome.steps;
  Result result = unknown(outcome.reason, cutoffOf(outcome.stop));
  result.status = static_cast<Status>(outcome.verdict);
  result.explanation = reportOn(goal, outcome).details;
  if (settings.html) result.html = htmlOf(goal, outcome, definitions_);
  if (outcome.verdict != Verdict::Unknown) {
    result.certificate = certificateHeader() + certificateEntry(goal, outcome);
  }
  if (outcome.stuck) stuck = exporter_.subgoal(outcome.stuck->forms.front());
  if (outcome.counterexample) result.model = exporter_.model(*outcome.counterexample);
  if (outcome.model) {
    Counterexample meanings{{outcome.model->values, {}}};
    Terms equations;
    for (const Definition& predicate : outcome.model->predicates) {
      equations.push_back(predicate.equation());
      meanings.declared.emplace_back(
          predicate.function, predicate.parameters.empty()
                                  ? predicate.body
                                  : bank_.bind(Op::Closure, predicate.parameters, predicate.body));
    }
    result.model = exporter_.model(meanings);
    result.lemmas = exporter_.lemmas(equations, outcome.model->auxiliary);
  }
  if (outcome.verdict != Verdict::Proved) return result;
  Terms lemmas;
  for (const DerivedFact& derived : outcome.derivation) {
    if (!derived.fact.is(Op::False)) lemmas.push_back(derived.fact);
  }
  for (const Theorem& lemma : outlineOf(outcome.theorem.value(), outcome.aliases).lemmas) {
    lemmas.push_back(inUserTerms(lemma.formula(), outcome.aliases));
  }
  result.lemmas = exporter_.lemmas(lemmas, outcome.introduced);
  return result;
}

Result Tactic::State::decide(const Goal& goal) {
  if (settings.cache.empty()) return resultOf(goal, prover().decide(goal));
  bool hit = false;
  Result result = resultOf(goal, Cache(settings.cache).decide(goal, "", goals_, prover(), hit));
  result.cached = hit;
  return result;
}

Result Tactic::State::prove(const z3::expr& formula, const std::vector<z3::expr>& hints) {
  Goal goal = goalFor(formula);
  for (const z3::expr& hint : hints) {
    // A constant that the goal does not quantify over is one in the hint too.
    Substitution fixed;
    const Symbols constants = definitions_.reachableFrom(
        functionsOf(both(goal.formula, conjunction(bank_, goal.assumptions))));
    for (const auto& [variable, constant] : importer_.constants()) {
      if (holds(constants, constant.symbol())) fixed.bind(variable, constant);
    }
    goal.hints.push_back(implies(clauseOf(goal.formula).premises, fixed(formulaOf(hint))));
  }
  return decide(goal);
}

Result Tactic::State::solve(const z3::expr_vector& clauses, const z3::expr_vector& hints) {
  Goal goal = goalFor(clauses);
  for (const z3::expr& hint : hints) goal.hints.push_back(formulaOf(hint));
  goal.horn = true;
  return decide(goal);
}

Result Tactic::State::replay(const z3::expr& formula, const std::string& certificate) {
  const Goal goal = goalFor(formula);
  try {
    const std::vector<SExpr> entries = parseCertificate(certificate);
    if (entries.empty()) return unknown("the certificate is empty");
    return resultOf(goal, checkEntry(entries.front(), goal, goals_, prover()));
  } catch (const InputError& error) {
    return unknown(error.what());
  }
}

std::optional<Result> Tactic::State::askZ3(const z3::expr_vector& assertions, milliseconds limit,
                                           Trust trust) {
  z3::solver copy(context_);
  copy.add(assertions);
  for (const auto& assumption : assumed_) copy.add(assumption.first);
  return askZ3(copy, limit, trust);
}

std::optional<Result> Tactic::State::askZ3(z3::solver& solver, milliseconds limit, Trust trust) {
  z3::params limits(context_);
  limits.set("timeout", static_cast<unsigned>(std::clamp<std::int64_t>(
                            limit.count(), 1, std::numeric_limits<int>::max())));
  limits.set("ctrl_c", false);
  solver.set(limits);
  {
    const std::scoped_lock lock(mutex_);
    if (cancelled_) return unknown("cancelled", Cutoff::Cancellation);
    askingZ3_ = true;
  }
  const z3::check_result answer = solver.check();
  const std::scoped_lock lock(mutex_);
  askingZ3_ = false;
  if (cancelled_) {
    // An interruption that came too late would otherwise hit the caller's next use of the context.
    z3::solver(context_, z3::solver::simple()).check();
    return unknown("cancelled", Cutoff::Cancellation);
  }
  if (answer == z3::unknown || !(answer == z3::sat ? trust.models : trust.proofs))
    return std::nullopt;
  Result result = unknown("");
  result.status = answer == z3::unsat ? Status::Proved : Status::Refuted;
  result.explanation = "  by Z3 alone\n";
  if (answer == z3::sat) result.model = solver.get_model();
  return result;
}

/// Z3 knows nothing of what was defined here, its own recursive definitions can mislead it, and it
/// takes a declared sort to be large.
Tactic::State::Trust Tactic::State::trustInZ3(const Terms& formulas) const {
  const bool anyDefined =
      definitions_.begin() != definitions_.end() || importer_.sawHiddenMeaning();
  Trust trust;
  bool wholeArrays = false;
  bool smallIndexes = false;
  visitThroughBinders(formulas, [&](Term term) {
    const z3::func_decl* original = importer_.declarationOf(term.symbol());
    // A lambda, a map and a function as an array may each call anything.
    const bool madeByZ3 = importer_.approximated().contains(term.symbol());
    trust.isFrail = trust.isFrail || (madeByZ3 && importer_.isArray(term.sort()));
    if (definitions_.find(term.symbol()) != nullptr ||
        (madeByZ3 && anyDefined && importer_.isArray(term.sort())) ||
        (original != nullptr && hasHiddenMeaning(original->decl_kind()))) {
      trust.models = false;
    }
    if (isOpaqueArray(term) || (madeByZ3 && term.sort()->kind == SortKind::Array &&
                                hasUnknownSize(term.sort()->arguments[0]))) {
      trust.proofs = false;
    }
    // The sorts of the indexes of an array that has several show only where it is stored to.
    if (madeByZ3 && importer_.isArray(term.sort()) && term.sort()->kind != SortKind::Array) {
      const bool stores = original != nullptr && original->decl_kind() == Z3_OP_STORE;
      wholeArrays = wholeArrays || !stores;
      for (std::size_t i = 1; stores && i + 1 < term.arity(); ++i)
        smallIndexes = smallIndexes || hasUnknownSize(term[i].sort());
    }
    return true;
  });
  trust.proofs = trust.proofs && !(wholeArrays && smallIndexes);
  return trust;
}

bool Tactic::State::isPlain(const z3::expr& assertion) {
  const Terms formulas{importer_.constants()(formulaOf(assertion))};
  const Trust trust = trustInZ3(formulas);
  return trust.models && trust.proofs && !trust.isFrail &&
         subtermsWhere(formulas, [](Term term) { return term.is(Op::Forall); }).empty();
}

Result Tactic::State::check(const z3::solver& solver) {
  const auto end = std::chrono::steady_clock::now() + settings.timeout;
  const auto left = [&] {
    return std::chrono::duration_cast<milliseconds>(end - std::chrono::steady_clock::now());
  };
  const z3::expr_vector assertions = solver.assertions();
  if (!mirror_) mirror_.emplace(context_);
  if (assumed_.empty() &&
      mirror_->follow(assertions, [&](const z3::expr& one) { return isPlain(one); })) {
    // On some arithmetic a fresh solver is the stronger, so that gets the rest of the time.
    if (auto answer = askZ3(mirror_->solver(), left() / 2, {})) return *answer;
  }
  const Goal goal = goalFor(assertions);
  Terms formulas = goal.assumptions;
  formulas.push_back(goal.formula);
  const Trust trust = trustInZ3(formulas);
  const bool plain = trust.models && trust.proofs &&
                     std::ranges::all_of(goal.assumptions, &Term::isGround) &&
                     subtermsWhere(formulas, [](Term term) { return term.is(Op::Forall); }).empty();
  if (auto answer = askZ3(assertions, plain ? left() : std::min(kFirstZ3Turn, left() / 4), trust)) {
    return *answer;
  }
  if (plain) return unknown("Z3 gave up");
  const Settings saved = settings;
  settings.timeout = left() * 3 / 4;
  Result result = decide(goal);
  settings = saved;
  return result.status == Status::Unknown ? askZ3(assertions, left(), trust).value_or(result)
                                          : result;
}

z3::expr Tactic::State::reduce(const Reduction& reduction) {
  const Sort list = importer_.term(reduction.list).sort();
  const Symbol* cons = consOf(list);
  if (cons == nullptr) throw Error("a reduction needs a list");
  const std::size_t head = cons->domain[0] == list ? 1 : 0;
  const auto declaration = [&](const Symbol* symbol) { return *importer_.declarationOf(symbol); };
  if (!isConstant(reduction.accumulator) || !isConstant(reduction.element) ||
      z3::eq(reduction.accumulator, reduction.element) ||
      !z3::eq(reduction.element.get_sort(), declaration(cons->selectors[head]).range()) ||
      !z3::eq(reduction.step.get_sort(), reduction.accumulator.get_sort()) ||
      !z3::eq(reduction.start.get_sort(), reduction.step.get_sort())) {
    throw Error(
        "the accumulator and the element of a reduction must be two constants of the right sorts");
  }
  const z3::expr rest = context_.constant("cinch.rest", reduction.list.get_sort());
  z3::expr_vector bound(context_);
  for (const z3::expr& constant : {rest, reduction.accumulator, reduction.element}) {
    bound.push_back(constant);
  }
  const std::vector<z3::expr> captured = freeConstantsOf(reduction.step, bound);
  const auto argumentsFor = [&](const z3::expr& remaining, const z3::expr& accumulator) {
    z3::expr_vector arguments(context_);
    arguments.push_back(remaining);
    arguments.push_back(accumulator);
    for (const z3::expr& constant : captured) arguments.push_back(constant);
    return arguments;
  };
  const z3::expr key = z3::lambda(bound, reduction.step);
  if (!folds_.contains(key.id())) {
    z3::sort_vector domain(context_);
    for (const z3::expr& parameter : argumentsFor(rest, reduction.accumulator)) {
      domain.push_back(parameter.get_sort());
    }
    const z3::func_decl fold =
        context_.function(("cinch.reduce" + std::to_string(folds_.size() + 1)).c_str(), domain,
                          reduction.step.get_sort());
    z3::expr_vector from(context_);
    z3::expr_vector to(context_);
    from.push_back(reduction.element);
    to.push_back(declaration(cons->selectors[head])(rest));
    const z3::expr next = fold(argumentsFor(declaration(cons->selectors[1 - head])(rest),
                                            z3::expr(reduction.step).substitute(from, to)));
    define(fold(argumentsFor(rest, reduction.accumulator)),
           z3::ite(declaration(cons->tester)(rest), next, reduction.accumulator));
    folds_.emplace(key.id(), std::pair(key, fold));
  }
  return folds_.at(key.id()).second(argumentsFor(reduction.list, reduction.start));
}

std::vector<z3::goal> Tactic::State::apply(const z3::goal& original) {
  z3::expr_vector assertions(context_);
  for (unsigned i = 0; i < original.size(); ++i) {
    assertions.push_back(original[static_cast<int>(i)]);
  }
  const Goal goal = goalFor(assertions);
  std::vector<z3::goal> subgoals;
  for (const OpenSubgoal& open : prover().subgoalsOf(goal)) {
    z3::goal& subgoal = subgoals.emplace_back(context_);
    subgoal.add(exporter_.lemmas(goal.assumptions, {}));
    for (const Term premise : open.premises) subgoal.add(exporter_.expression(premise));
    for (const Term instance : open.instances) subgoal.add(exporter_.expression(instance));
    subgoal.add(exporter_.expression(negation(goal.formula)));
  }
  return subgoals.empty() ? std::vector{original} : subgoals;
}

z3::expr Tactic::State::guarded(const z3::expr& formula) {
  const Goal goal = goalFor(formula);
  z3::expr_vector guards(context_);
  for (OpenSubgoal& open : prover().subgoalsOf(goal)) {
    append(open.premises, open.instances);
    guards.push_back(exporter_.closed(implies(open.premises, goal.formula)));
  }
  return guards.empty() ? context_.bool_val(true)
                        : z3::implies(z3::mk_and(guards), exporter_.closed(goal.formula));
}

}  // namespace cinch
