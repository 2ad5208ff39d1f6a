#include "integration/verifier/engines/conditions/query.h"

namespace cinch::verifier::conditions {
namespace {

using Role = Procedure::Role;

/// Against one for a contract or a lambda.
constexpr int kFunctionCost = 4;
// In the first round. Each later one has more.
constexpr int kMostUnfolded = 200;
constexpr int kWork = 60000;
/// A longer body counts as several, both for the work that it gets and among those unfolded.
constexpr std::size_t kStepsOfABody = 50;
constexpr unsigned kEffortForMany = 5;
/// How long a chain of laws may be, where each instance sets off the next.
constexpr double kLongestChain = 16;

int weightOf(const Instance& instance) {
  return 1 + static_cast<int>(instance.steps.size() / kStepsOfABody);
}

}  // namespace

Query::Query(Encoding& encoding, const Budget& budget, Arithmetic arithmetic,
             Multiplication multiplication)
    : budget_(budget),
      solver_(solverWith(encoding.context, arithmetic)),
      view_(encoding, solver_, multiplication) {
  z3::params options(encoding.context);
  options.set("mbqi", false);
  options.set("qi.eager_threshold", kLongestChain + 4.0 * budget.round);
  options.set("qi.lazy_threshold", kLongestChain + 4.0 * budget.round);
  solver_.set(options);
}

Instance Query::enter(const Procedure& procedure, const Exprs& arguments) {
  Instance instance = procedure.at(arguments);
  weight_ = std::max(weight_, weightOf(instance));
  pass(instance.premises);
  return instance;
}

Step Query::follow(const Chain& chain) {
  std::optional<Step> last;
  for (const auto& [procedure, index] : chain) {
    if (last) assume(last->guard);
    const Instance instance = enter(*procedure, last ? last->arguments : procedure->parameters);
    pass(std::span(instance.steps).first(index));
    last = instance.steps[index];
  }
  return last.value();
}

void Query::pass(std::span<const Step> steps, const z3::expr& reached, int cost, bool inValidity) {
  for (const Step& step : steps) {
    if (step.is(Step::Kind::Visit)) continue;
    const z3::expr guard = both(reached, step.guard);
    if (step.is(Step::Kind::Each)) {
      // A trigger may hold no `ite`, so the list goes by a name.
      const z3::expr& element = step.arguments[1];
      const z3::expr list = fresh("list", element.arg(0).get_sort());
      assume(list == element.arg(0));
      view_.addLaw({step.arguments[0]}, {element.decl()(list, step.arguments[0])},
                   implied(guard, step.formula));
    } else if (!step.formula.is_true()) {
      assume(implied(guard, step.formula));
    }
    // The laws say all about the library, and each read of a field tells its own validity.
    if (step.callee == nullptr || step.callee->is(Role::Library)) continue;
    if (!inValidity || !step.callee->is(Role::Validity) || !step.callee->component.recursive) {
      recall(step, guard, cost);
    }
  }
}

void Query::recall(const Step& step, const z3::expr& guard, int cost) {
  const Procedure& callee = *step.callee;
  if (callee.body.steps.empty() && z3::eq(callee.body.result, callee.body.value)) return;
  std::vector<unsigned> key;
  for (const z3::expr& argument : step.arguments) key.push_back(argument.id());
  const auto [entry, added] = calls_.try_emplace(
      {&callee, key}, Call{&callee, step.arguments, fresh("returned", guard.get_sort())});
  const Call& call = entry->second;
  assume(implied(guard, call.returned));
  if (!added) return;
  folded_.emplace(cost + (callee.is(Role::Function) ? kFunctionCost : 1), &call);
  for (const z3::expr& fact : substituted(callee.atReturn, callee.parameters, step.arguments)) {
    assume(implied(call.returned, fact));
  }
}

bool Query::unfold(int depth) {
  bool unfolded = false;
  const int limit = (depth + 1) * kFunctionCost - 1;
  for (int left = kMostUnfolded << budget_.round;
       left > 0 && !folded_.empty() && folded_.begin()->first <= limit;) {
    const auto [cost, call] = *folded_.begin();
    folded_.erase(folded_.begin());
    const Instance instance = call->callee->at(call->arguments);
    left -= weightOf(instance) * weightOf(instance);
    if (!z3::eq(instance.result, instance.value)) {
      assume(implied(call->returned, instance.result == instance.value));
    }
    pass(instance.steps, call->returned, cost, call->callee->is(Role::Validity));
    unfolded = true;
  }
  return unfolded;
}

z3::check_result Query::check(const Exprs& more, unsigned effort) {
  model_.reset();
  if (budget_.spent()) return z3::unknown;
  solver_.push();
  for (const z3::expr& formula : more) solver_.add(formula);
  const z3::check_result answer =
      budget_.check(solver_, z3::expr_vector(solver_.ctx()),
                    effort * static_cast<unsigned>(budget_.grown(kWork * weight_)));
  if (answer == z3::sat ||
      (answer == z3::unknown && solver_.reason_unknown().find("incomplete") != std::string::npos)) {
    model_ = modelOf(solver_);
  }
  solver_.pop();
  return answer;
}

bool Query::proves(const z3::expr& claim, bool thorough) {
  const z3::expr denial = !view_.of(claim);
  if (thorough && view_.loopingLaws().empty()) return false;
  return check(joined({denial}, thorough ? view_.loopingLaws() : Exprs()), 1) == z3::unsat;
}

std::optional<std::vector<bool>> Query::doubts(const Exprs& claims,
                                               const std::vector<Care>& cares) {
  // Z3 applies the laws only to what it needs, and a name for each claim makes it need them all.
  Exprs terms = claims;
  Exprs names;
  Exprs formulas;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (cares[i] != Care::Prove) continue;
    terms[i] = names.emplace_back(fresh("claim", claims[i].get_sort()));
    formulas.push_back(terms[i] == view_.of(claims[i]));
  }
  formulas.push_back(!allOf(solver_.ctx(), names));
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (cares[i] != Care::LookUp) continue;
    const z3::expr translated = view_.of(claims[i]);
    terms[i] = translated;
  }
  std::vector<bool> failing(claims.size());
  if (check(formulas, kEffortForMany) == z3::unsat) return failing;
  for (std::size_t i = 0; model_ && i < claims.size(); ++i) {
    failing[i] = cares[i] != Care::None && model_->eval(terms[i], true).is_false();
  }
  return std::ranges::count(failing, true) > 0 ? std::optional(failing) : std::nullopt;
}

}  // namespace cinch::verifier::conditions
