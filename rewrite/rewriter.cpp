#include "rewrite/rewriter.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// How deep conditions of rules may call for further conditional rules.
constexpr int kMaxConditionDepth = 3;
/// A larger pattern may share subterms, so it is not walked as a tree.
constexpr std::uint32_t kLargestTreePattern = 120;

/// Whether `condition` is about constants alone, and small ones unless the whole call is constant.
bool isConstant(Term condition, const Substitution& values, int largest) {
  const bool ground =
      std::ranges::all_of(values, [](const auto& binding) { return binding.second.isGround(); });
  return std::ranges::all_of(variablesOf(condition), [&](Term variable) {
    const Term value = values(variable);
    return value.isGround() && (ground || !value.is(Op::Numeral) || abs(value.number()) <= largest);
  });
}

}  // namespace

/// The state of one walk down a decision tree.
struct Rewriter::TreeWalk {
  Substitution values;
  Blocker blocker;
  /// Whether some guard other than a constructor test was decided by constants, or by assumptions.
  bool byConstants = false;
  bool byAssumption = false;
  bool recursive = false;
};

void Rewriter::assume(Term literal) {
  bounds_.assume(literal);
  bind(atomOf(literal), literal.bank().truth(!literal.is(Op::Not)));
}

void Rewriter::bind(Term from, Term to) {
  CINCH_ASSERT(from.sort() == to.sort());
  known_[from] = to;
  forgetNormalForms();
}

/// `clear` takes time in the capacity of the table and runs once for each fact, so a large table is
/// replaced.
void Rewriter::forgetNormalForms() {
  constexpr std::size_t kLargeTable = 1024;
  if (normalForms_.bucket_count() > kLargeTable) normalForms_ = TermMap<Term>();
  normalForms_.clear();
}

void Rewriter::permit(Term call) {
  if (permitted_.insert(call).second) forgetNormalForms();
}

/// A call that is being unfolded has a null entry. If it comes back to itself, as it can where it
/// does not terminate or under contradictory assumptions, it stays folded.
Term Rewriter::recall(Term term) {
  if (term.isValue()) return term;
  const auto found = normalForms_.find(term);
  if (found == normalForms_.end()) return {};
  return found->second ? found->second : normalForms_[term] = term;
}

Term Rewriter::normalise(Term term) {
  if (const Term known = recall(term)) return known;
  const Term result = reduce(term);
  return normalForms_[term] = result;
}

Term Rewriter::normaliseArguments(Term term) {
  return mapArguments(term, [&](Term argument) { return normalise(argument); });
}

Term Rewriter::reduce(Term term) {
  if (term.is(Op::Ite)) {
    const Term condition = normalise(term[0]);
    if (condition.isValue()) return normalise(term[condition.is(Op::True) ? 1 : 2]);
  }
  return step(normaliseArguments(term));
}

Term Rewriter::instantiate(Term pattern, const Substitution& values) {
  if (pattern.is(Op::Variable)) {
    const Term value = values.find(pattern);
    return value ? value : normalise(pattern);
  }
  if (pattern.isGround() || pattern.size() > kLargestTreePattern) return normalise(values(pattern));
  if (pattern.is(Op::Selector)) {
    const Term subject = instantiate(pattern[0], values);
    if (subject.symbol() == pattern.symbol()->owner) return subject[pattern.symbol()->index];
    return step(subject.bank().make(pattern.symbol(), {subject}));
  }
  return step(mapArguments(pattern, [&](Term part) { return instantiate(part, values); }));
}

Term Rewriter::step(Term term) {
  if (const Term known = recall(term)) return known;
  if (term.is(Op::Function)) normalForms_[term] = {};
  const Term result = stepUncached(term);
  return normalForms_[term] = result;
}

Term Rewriter::stepUncached(Term term) {
  if (const Term known = lookUp(term); known != term) return known;
  if (const Term result = term.is(Op::Function) ? unfold(term) : builtin(term); result != term) {
    // A normal form that held the call itself would unfold without end.
    const bool cyclic = term.is(Op::Function) && normalForms_[term] && occursIn(term, result);
    return cyclic ? term : result;
  }
  return applyRules(term);
}

Term Rewriter::lookUp(Term term) {
  const auto found = known_.find(term);
  if (found == known_.end()) return term;
  const Term value = found->second;
  // Bindings that were made at different times can form a cycle.
  if (!value.isValue() && !value.is(Op::Constructor) && --fuel_ < 0) return term;
  normalForms_[term] = term;
  return normalise(value);
}

/// Prunes `tree` by what is known into `chosen`, or fails and leaves the blocker in `walk`.
bool Rewriter::choose(const DecisionTree& tree, TreeWalk& walk, DecisionTree& chosen) {
  using Kind = DecisionTree::Kind;
  if (tree.kind == Kind::Open) return false;
  if (tree.kind == Kind::Leaf) {
    walk.recursive = walk.recursive || tree.recursive;
    chosen.term = tree.term;
    return true;
  }
  const Term answer = instantiate(tree.term, walk.values);
  const bool isTest = static_cast<bool>(asTester(tree.term));
  if (answer.isValue()) {
    walk.blocker.started = walk.blocker.started || isTest;
    if (!isTest && !walk.byAssumption && tree.kind == Kind::Question) {
      walk.byConstants = isConstant(tree.term, walk.values, largestCount_);
      walk.byAssumption = !walk.byConstants;
    }
    return choose(tree.branches[answer.is(Op::True) ? 0 : 1], walk, chosen);
  }
  const Term atom = atomOf(answer);
  const bool finite = isTest && !atom.is(Op::Tester) && !tree.term[0].sort()->recursive;
  if (tree.kind == Kind::Choice || (finite && !tree.recursive)) {
    chosen = {Kind::Choice, answer, false, std::vector<DecisionTree>(2)};
    if (choose(tree.branches[0], walk, chosen.branches[0]) &&
        choose(tree.branches[1], walk, chosen.branches[1])) {
      return true;
    }
  }
  walk.blocker.subject = atom.is(Op::Tester) ? atom[0] : atom;
  walk.blocker.atom = atom;
  return false;
}

Term Rewriter::unfolded(const DecisionTree& chosen, const Substitution& values) {
  if (chosen.branches.empty()) return instantiate(chosen.term, values);
  const Term then = unfolded(chosen.branches[0], values);
  return conditional(chosen.term, then, unfolded(chosen.branches[1], values));
}

Term Rewriter::unfold(Term call) {
  const Unfolding* unfolding = rules_.unfoldingOf(call.symbol());
  if (unfolding == nullptr || --fuel_ < 0) return call;
  TreeWalk walk{{unfolding->parameters, call.arguments()}, {}};
  DecisionTree chosen;
  const auto mayGoOn = [&] {
    if (unfolding->structural || !walk.recursive || permitted_.contains(call)) return true;
    return !walk.byAssumption &&
           (walk.byConstants || call.isGround() || unfolding->tree.branches.empty());
  };
  if (!choose(unfolding->tree, walk, chosen) || !mayGoOn()) {
    ++fuel_;
    return call;
  }
  trail_.push_back({unfolding->formula, walk.values});
  return unfolded(chosen, walk.values);
}

std::optional<Blocker> Rewriter::blockerOf(Term call) {
  const Unfolding* unfolding = rules_.unfoldingOf(call.symbol());
  if (unfolding == nullptr) return std::nullopt;
  TreeWalk walk{{unfolding->parameters, call.arguments()}, {}};
  DecisionTree chosen;
  const bool decided = choose(unfolding->tree, walk, chosen);
  if (decided ? permitted_.contains(call) : !walk.blocker.subject) return std::nullopt;
  walk.blocker.permitted = permitted_.contains(call);
  for (const auto& [parameter, argument] : walk.values) {
    if (unfolding->structural && argument.is(Op::Constructor) &&
        tests(unfolding->tree, parameter)) {
      walk.blocker.started = true;
    }
  }
  return walk.blocker;
}

bool Rewriter::conditionsHold(const Rule& rule, const Substitution& values) {
  if (rule.conditions.empty()) return true;
  if (conditionDepth_ >= kMaxConditionDepth) return false;
  ++conditionDepth_;
  const bool hold = std::ranges::all_of(
      rule.conditions, [&](Term condition) { return instantiate(condition, values).is(Op::True); });
  --conditionDepth_;
  return hold;
}

Term Rewriter::applyRules(Term term) {
  for (const Rule& rule : rules_.rulesFor(term.symbol())) {
    Substitution values;
    if (!match(rule.from, term, values)) continue;
    if (rule.kind == Rule::Kind::Permutative && !simplerThan(values(rule.to), term)) continue;
    if (rule.kind == Rule::Kind::Specialising && occursIn(term, values(rule.to))) continue;
    if (--fuel_ < 0) break;
    if (!conditionsHold(rule, values)) continue;
    trail_.push_back({rule.formula, values});
    return instantiate(rule.to, values);
  }
  return term;
}

}  // namespace cinch
