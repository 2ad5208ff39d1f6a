#include "integration/hosts/dafny/running/runner.h"

namespace cinch::dafny {
namespace {

constexpr std::int64_t kFuelOfARun = 40000;
constexpr int kDeepestMethod = 100;

bool isGeneric(Type type) {
  return type->is(Kind::Parameter) || std::ranges::any_of(type->arguments, isGeneric);
}

}  // namespace

Run Runner::run() {
  run_ = {};
  evaluator_.fault = Evaluator::Fault::None;
  evaluator_.fuel = kFuelOfARun;
  // What a lemma claims does not depend on its proof, unless it has results.
  const bool claimOnly = member_.is(Callable::Kind::Lemma) && member_.results.empty();
  if (member_.is(Callable::Kind::SpecialLemma) || member_.is(Callable::Kind::Constructor) ||
      (member_.is(Callable::Kind::Lemma) && !claimOnly))
    return run_;
  if (!claimOnly && enter(member_) == Flow::Stop) return run_;
  run_.results = valuesOf(member_.results, member_.span);
  for (const Clause& clause : member_.postconditions) {
    if (!require(clause.formula, clause.span, "this postcondition fails")) break;
  }
  return run_;
}

void Runner::fail(Failure failure) {
  // A callee answers for itself. A broken contract says more than a broken invariant.
  if (depth_ == 0 && !evaluator_.guessed && (!run_.failure || !failure.ofAnInvariant))
    run_.failure = std::move(failure);
}

std::optional<Values> Runner::valuesOf(const Exprs& exprs, Span where) {
  Values values;
  for (const Expr expr : exprs) values.push_back(evaluator_(expr));
  if (evaluator_.fault == Evaluator::Fault::IllFormed)
    fail({where, "this is not defined", evaluator_.culprit});
  return evaluator_.fault == Evaluator::Fault::None && --evaluator_.fuel > 0 ? std::optional(values)
                                                                             : std::nullopt;
}

bool Runner::require(Expr formula, Span where, const std::string& text) {
  const std::optional<Values> value = valuesOf({formula}, where);
  if (value && (*value)[0].small() == 0 && !text.empty()) fail({where, text});
  return value && (*value)[0].small() != 0;
}

Runner::Flow Runner::enter(const Callable& callee) {
  if (!callee.body) return Flow::Stop;
  evaluator_.guessed = evaluator_.guessed || callee.assumes;
  for (const Expr result : callee.results) evaluator_[result] = Value();
  const Statement start{.kind = Statement::Kind::Choose, .targets = callee.results};
  return (callee.isFunction() || choose(start) == Flow::On) && perform(*callee.body) != Flow::Stop
             ? Flow::On
             : Flow::Stop;
}

Runner::Flow Runner::perform(const Statements& statements) {
  for (const Statement& statement : statements) {
    const Flow flow = perform(statement);
    // The label of a `break` is that of its target.
    const bool isLeft =
        flow == Flow::Break && label_ == statement.label && !statement.is(Statement::Kind::Break);
    if (flow != Flow::On && !isLeft) return flow;
  }
  return Flow::On;
}

Runner::Flow Runner::assign(const Exprs& targets, const Values& values, Span where) {
  for (std::size_t i = 0; i < targets.size(); ++i) evaluator_[targets[i]] = values[i];
  const auto fits = [&](Expr target) {
    return target->declared == target.bank().integer ||
           require(inhabits(target, target->declared), where,
                   "the value does not have the type of " + target->name);
  };
  return std::ranges::all_of(targets, fits) ? Flow::On : Flow::Stop;
}

Runner::Flow Runner::perform(const Statement& statement) {
  using enum Statement::Kind;
  const std::optional<Values> values =
      statement.is(Mark) ? Values() : valuesOf(statement.values, statement.span);
  if (!values) return Flow::Stop;
  if (statement.is(New)) noteArbitrary(statement.targets);
  switch (statement.kind) {
    case Mark:
    case Aside: return Flow::On;
    case Assign: return assign(statement.targets, *values, statement.span);
    case Choose: return choose(statement);
    case Assume:
    case Check:
      return require(statement.formula, statement.span, statement.text) ? Flow::On : Flow::Stop;
    case Store: {
      const Expr target = statement.targets[0];
      const std::optional<Values> owner = valuesOf({target[1]}, statement.span);
      if (!owner || (*owner)[0].small() == 0) return Flow::Stop;
      Value& heap = evaluator_[target[0]];
      heap = heap.with(Evaluator::address((*owner)[0], target->name, target.bank()), (*values)[0]);
      return Flow::On;
    }
    case New:
      return assign(statement.targets, {inputs_.allocate(statement.targets[0]->declared, *values)},
                    statement.span);
    case Call: return invoke(statement);
    case If: {
      const std::optional<Values> taken = statement.formula
                                              ? valuesOf({statement.formula}, statement.span)
                                              : Values{inputs_.random.below(2)};
      return taken ? perform((*taken)[0].small() != 0 ? statement.body : statement.otherwise)
                   : Flow::Stop;
    }
    case While: return repeat(statement);
    case Block: return perform(statement.body);
    case Break:
    case Continue:
      label_ = statement.label;
      return statement.is(Break) ? Flow::Break : Flow::Continue;
    case Return: return Flow::Return;
    default: return Flow::Stop;
  }
}

/// A callee does not know what its type parameters stand for, so its choice may not be of that
/// type.
void Runner::noteArbitrary(const Exprs& targets) {
  const auto isOpen = [](Expr target) { return isGeneric(target.type()); };
  evaluator_.guessed = evaluator_.guessed || (depth_ > 0 && std::ranges::any_of(targets, isOpen));
}

Runner::Flow Runner::choose(const Statement& statement) {
  const Exprs& targets = statement.targets;
  noteArbitrary(targets);
  if (!statement.formula || statement.formula.isTrue()) {
    for (const Expr target : targets) {
      const std::optional<Value> value = inputs_.any(target->declared);
      evaluator_.guessed = evaluator_.guessed || !value;
      evaluator_[target] = value.value_or(Value());
    }
    return Flow::On;
  }
  const Expr some = statement.formula.bank().make(
      {Op::Exists, statement.formula.type(), {statement.formula}, targets});
  std::vector<Values> choices;
  evaluator_.forEachPoint(some, [&] {
    if (evaluator_(statement.formula).small() != 0)
      choices.push_back(valuesOf(targets, statement.span).value_or(Values()));
    return true;
  });
  if (choices.empty() || evaluator_.fault != Evaluator::Fault::None || evaluator_.fuel <= 0)
    return Flow::Stop;
  const Values& chosen = choices[inputs_.random.indexBelow(choices.size())];
  for (std::size_t i = 0; i < targets.size(); ++i) evaluator_[targets[i]] = chosen[i];
  const auto fits = [&](Expr target) {
    return require(inhabits(target, target->declared), statement.span, "");
  };
  return std::ranges::all_of(targets, fits) ? Flow::On : Flow::Stop;
}

Runner::Flow Runner::invoke(const Statement& statement) {
  const Callable& callee = *statement.formula->callee;
  Bank& bank = statement.formula.bank();
  const std::optional<Values> operands = valuesOf(statement.formula->operands, statement.span);
  if (!operands || !require(preconditionOf(statement.formula), statement.span,
                            "the precondition of " + callee.name.text + " fails"))
    return Flow::Stop;
  const bool isLemma = callee.is(Callable::Kind::Lemma) || callee.is(Callable::Kind::SpecialLemma);
  if (isLemma && callee.results.empty()) {
    // The caller may rely on it, though it be false.
    const Value promised = evaluator_(postconditionOf(statement.formula));
    const bool isKnown =
        std::exchange(evaluator_.fault, Evaluator::Fault::None) == Evaluator::Fault::None;
    evaluator_.guessed = evaluator_.guessed || !isKnown || promised.small() == 0 ||
                         callee.is(Callable::Kind::SpecialLemma);
    return Flow::On;
  }
  if (isLemma || depth_ > kDeepestMethod) return Flow::Stop;
  Values caller = evaluator_.slots;
  evaluator_[bank.oldHeap] = Value(evaluator_[bank.heap]);
  for (std::size_t i = 0; i < operands->size(); ++i)
    evaluator_[callee.parameters[i]] = (*operands)[i];
  ++depth_;
  const auto holds = [&](const Clause& clause) { return require(clause.formula, clause.span, ""); };
  const bool returned =
      enter(callee) == Flow::On && std::ranges::all_of(callee.postconditions, holds);
  const std::optional<Values> results =
      returned ? valuesOf(callee.results, statement.span) : std::nullopt;
  --depth_;
  caller[bank.heap->index] = evaluator_[bank.heap];
  evaluator_.slots = std::move(caller);
  return results ? assign(statement.targets, *results, statement.span) : Flow::Stop;
}

Runner::Flow Runner::repeat(const Statement& statement) {
  const Loop& loop = *statement.loop;
  for (int turns = 0;; ++turns) {
    if (observer_ && depth_ == 0) observer_(loop, turns);
    for (const Clause& clause : depth_ == 0 ? loop.invariants : std::vector<Clause>()) {
      const Value holds = evaluator_(clause.formula);
      if (std::exchange(evaluator_.fault, Evaluator::Fault::None) == Evaluator::Fault::None &&
          holds.small() == 0)
        fail({clause.span, "this invariant fails", {}, true});
    }
    const std::optional<Values> goesOn =
        loop.guard ? valuesOf({loop.guard}, statement.span) : Values{inputs_.random.below(4)};
    if (!goesOn || (*goesOn)[0].small() == 0) return goesOn ? Flow::On : Flow::Stop;
    const Flow flow = perform(statement.body);
    if (flow != Flow::On && (flow != Flow::Continue || label_ != statement.label)) return flow;
    if (perform(statement.otherwise) == Flow::Stop) return Flow::Stop;
  }
}

}  // namespace cinch::dafny
