#include "prover/refute/unroller.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr int kUnfoldingFuel = 60000;
constexpr std::size_t kMaxFormulas = 4000;
constexpr std::size_t kMaxMatches = 200;
/// Beside the core, the oldest calls are unfolded too, so that no call waits for ever.
constexpr std::size_t kOldestPerStep = 2;

bool mayBeOpen(Term term, const Definitions& definitions) {
  switch (term.op()) {
    case Op::Function: {
      const Definition* definition = definitions.find(term.symbol());
      return definition == nullptr ||
             (definition->recovered && occursIn(definition->head(), definition->body));
    }
    case Op::Apply: return true;
    case Op::Divide:
    case Op::Modulo: return !term[1].is(Op::Numeral) || term[1].number() == 0;
    case Op::Selector: return term[0].sort()->constructors.size() > 1;
    default: return false;
  }
}

}  // namespace

RuleSet unfoldingsFor(const Terms& formulas, const Definitions& definitions) {
  RuleSet rules;
  for (const Component& component : componentsOf(definitions, functionsOf(formulas))) {
    const bool structural = terminatesBySizeChange(recursiveCallsOf(component));
    for (const Definition* definition : component) {
      const Term everywhere = definition->body.bank().truth(true);
      rules.add(definition->function,
                {definition->equation(), definition->parameters,
                 decisionTreeOf(*definition, component, structural, everywhere), structural});
    }
  }
  return rules;
}

Unroller::Unroller(Session& session, const RuleSet& rules, const Terms& assumptions,
                   Term constraint, Terms variables, const Terms& values, std::int64_t summands)
    : session_(session),
      assumptions_(assumptions),
      rewriter_(rules, &session.solver, trail_, kUnfoldingFuel),
      variables_(std::move(variables)),
      values_(values) {
  rewriter_.limitSummands(summands);
  add(rewriter_.normalise(constraint), session.bank.truth(true));
  outOfSummands_ = rewriter_.summands() > summands;
  rewriter_.limitSummands(kAnyNumber);
}

/// Adds a formula, and works out from the top down when each call in it matters.
void Unroller::add(Term formula, Term relevance) {
  formulas_.push_back(formula);
  Terms parts = subtermsWhere(formula, [](Term term) { return term.hasCalls(); });
  std::sort(parts.rbegin(), parts.rend());
  session_.steps += static_cast<std::int64_t>(parts.size() + 3 * trail_.size());
  session_.steps += rewriter_.summands() - std::exchange(summandsCharged_, rewriter_.summands());
  trail_.clear();
  TermMap<Term> matters{{formula, relevance}};
  const auto reach = [](TermMap<Term>& map, Term term, Term condition) {
    const auto [entry, added] = map.try_emplace(term, condition);
    if (!added && entry->second != condition) entry.value() = either(entry->second, condition);
    return added;
  };
  for (const Term part : parts) {
    Term condition = matters.at(part);
    if (part.is(Op::Function) && session_.definitions.find(part.symbol()) != nullptr &&
        !unfolded_.contains(part) && reach(relevance_, part, condition)) {
      folded_.push_back(part);
    }
    for (std::size_t i = 0; i < part.arity(); ++i) {
      const Term operand = part[i];
      if (operand.hasCalls()) {
        const bool branch = part.is(Op::Ite) && i > 0;
        reach(matters, operand,
              branch ? both(condition, i == 1 ? part[0] : negation(part[0])) : condition);
      }
      if (part.isAny(Op::And, Op::Or)) {
        condition = both(condition, part.is(Op::And) ? operand : negation(operand));
      }
    }
  }
}

void Unroller::unfold(Term call) {
  if (!unfolded_.insert(call).second) return;
  const Definition& definition = *session_.definitions.find(call.symbol());
  const Term body = rewriter_.normalise(definition.at(call)(definition.body));
  add(equal(call, body), relevance_.at(call));
}

void Unroller::instantiateAssumptions() {
  TermIndex index;
  for (const Term assumption : assumptions_) {
    const auto free = [&](const Symbol* function) {
      return session_.definitions.find(function) == nullptr;
    };
    if (assumption.isGround() || std::ranges::none_of(functionsOf(assumption), free)) continue;
    if (index.heads().empty()) index.add(formulas_);
    for (const Trigger& trigger : triggersOf(assumption)) {
      std::vector<Substitution> matches;
      findMatches(trigger, index, {}, kMaxMatches, matches);
      for (const Substitution& values : matches) {
        const Term instance = values(assumption);
        if (instances_.insert(instance).second) {
          add(rewriter_.normalise(instance), session_.bank.truth(true));
        }
      }
    }
  }
}

Terms Unroller::openCalls() const {
  return subtermsWhere(formulas_, [&](Term term) { return mayBeOpen(term, session_.definitions); });
}

Unroller::Status Unroller::step(unsigned budget) {
  session_.deadline.check();
  if (formulas_.front().is(Op::False) || formulas_.size() > kMaxFormulas) return Status::Impossible;
  instantiateAssumptions();
  std::erase_if(folded_, [&](Term call) { return unfolded_.contains(call); });
  Terms avoided;
  for (const Term call : folded_) avoided.push_back(negation(relevance_.at(call)));
  const Terms open = openCalls();
  Terms observed = values_;
  for (const Term call : open) {
    append(observed, call.arguments());
    observed.push_back(call);
  }
  const Answer answer =
      session_.solver.solve(formulas_, avoided, observed,
                            {.budget = budget, .opaque = !isNonlinear(formulas_), .puzzle = true});
  if (answer.status == Satisfiability::Unknown) return Status::OutOfBudget;
  Terms next(folded_.begin(), folded_.begin() + static_cast<std::ptrdiff_t>(
                                                    std::min(folded_.size(), kOldestPerStep)));
  if (answer.status == Satisfiability::Satisfiable) {
    read(observed, answer.values, open);
    Terms differences;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const Term value = answer.values[i];
      if (value && value.isValue()) differences.push_back(negation(equal(values_[i], value)));
    }
    formulas_.push_back(disjunction(session_.bank, differences));
  } else if (answer.core.empty()) {
    return Status::Impossible;
  }
  for (const std::size_t needed : answer.core) next.push_back(folded_[needed]);
  for (const Term call : next) unfold(call);
  return answer.status == Satisfiability::Satisfiable && witness_ ? Status::Found
                                                                  : Status::Unfolded;
}

void Unroller::read(const Terms& observed, const Terms& results, const Terms& open) {
  Evaluator evaluator(session_.definitions, &session_.solver);
  std::size_t next = 0;
  const auto take = [&] {
    const Term result =
        results[next] ? results[next] : simplestTerm(observed[next].sort(), session_.solver);
    ++next;
    return result ? evaluator.valueOf(result) : Value::stuck();
  };
  Falsifier falsifier;
  for (std::size_t i = 0; i < values_.size(); ++i) falsifier.values.push_back(take());
  for (const Term call : open) {
    const Term subject = call.arity() > 0 ? results[next] : Term();
    Choice choice{call.symbol(), {}, {}};
    for (std::size_t i = 0; i < call.arity(); ++i) choice.arguments.push_back(take());
    choice.value = take();
    const bool specified =
        call.is(Op::Selector) && subject && subject.symbol() == call.symbol()->owner;
    if (!specified && std::ranges::none_of(choice.arguments, &Value::isUnknown)) {
      falsifier.choices.push_back(std::move(choice));
    }
  }
  witness_ = witnessOf(falsifier, variables_, evaluator);
}

}  // namespace cinch
