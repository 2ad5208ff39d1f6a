#include "prover/lemmas/synthesis/fragments.h"

#include <algorithm>

#include "prover/session/trigger.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxCutsOfOne = 40;

struct Cut {
  Term term;
  int weight;
};

/// Whether it is a field or the size of a call, which counts as one symbol with that call.
bool isView(Term term) {
  const bool length = term.is(Op::Theory) && term.arity() == 1 && term.sort()->isInt();
  return (length || term.is(Op::Selector) || (term.is(Op::Size) && !term[0].sort()->isPeano())) &&
         term[0].hasCalls();
}

class Cutter {
 public:
  /// The ways to keep the head of `term`, and at most `budget` symbols in all.
  std::vector<Cut> keeping(Term term, int budget) {
    const bool free = isView(term) || term.is(Op::Closure) || term.arity() == 0;
    if (budget < (free ? 0 : 1)) return {};
    std::vector<std::pair<Terms, int>> partial{{{}, free ? 0 : 1}};
    for (const Term argument : term.arguments()) {
      for (const auto& [done, weight] : std::exchange(partial, {})) {
        const int left = term.is(Op::Closure) ? -1 : budget - weight;
        for (const Cut& cut : isView(term) ? keeping(argument, left) : below(argument, left)) {
          if (partial.size() == kMaxCutsOfOne) break;
          partial.emplace_back(done, weight + cut.weight);
          partial.back().first.push_back(cut.term);
        }
      }
    }
    std::vector<Cut> cuts;
    for (const auto& [arguments, weight] : partial) {
      cuts.push_back({term.bank().make(term.symbol(), arguments), weight});
    }
    return cuts;
  }

 private:
  std::vector<Cut> below(Term term, int budget) {
    if (term.is(Op::Closure) && budget >= 0) return keeping(term, budget);
    if (!holes_.contains(term))
      holes_.emplace(term, term.bank().scratchVariable(term.sort(), 2 * holes_.size()));
    std::vector<Cut> cuts{{holes_.at(term), 0}};
    const bool scalar = term.sort()->isNumeric() || term.sort()->isBool();
    if (((term.isValue() && scalar) || isTheoryLiteral(term)) && budget >= 0) {
      cuts.push_back({term, 0});
      if (term.arity() == 0) return cuts;
    }
    if (isCall(term) || isView(term) || term.isAny(Op::Constructor, Op::Size) ||
        (term.is(Op::Add) && term.arity() == 2)) {
      append(cuts, keeping(term, budget));
    }
    return cuts;
  }

  TermMap<Term> holes_;
};

/// `term` with a variable of its own at each occurrence of one. A closure's variables stay as they
/// are: those have even numbers, and these get odd ones.
Term linearised(Term term, std::size_t& count) {
  if (term.is(Op::Variable)) return term.bank().scratchVariable(term.sort(), 2 * count++ + 1);
  if (term.is(Op::Closure)) return term;
  return mapArguments(term, [&](Term argument) { return linearised(argument, count); });
}

/// Whether `part` is `n - 1` for an `n` that `pattern` has nowhere else. A law about `f(n - 1)` is
/// one about `f(n)`, or else the definition read backwards.
bool isStepBack(Term part, Term pattern) {
  if (!part.is(Op::Add) || part.arity() != 2 || !part[0].is(Op::Variable)) return false;
  return part[1].is(Op::Numeral) && part[1].number() < 0 &&
         !occursIn(part[0], replace(pattern, part, part[1]));
}

/// `f(x, i + j)`, if `call` is `f(a, m)` and one of the `others` is `f(a, k)`: a law about sums
/// relates the two. Otherwise null.
Term overASum(Term call, const Terms& others) {
  for (const Term other : others) {
    if (other.symbol() != call.symbol() || !call.is(Op::Function)) continue;
    for (std::size_t i = 0; i < call.arity(); ++i) {
      const bool apart =
          call[i].is(Op::Variable) && other[i].is(Op::Variable) && call[i] != other[i];
      if (!apart || !call[i].sort()->isInt() || replace(other, other[i], call[i]) != call) continue;
      std::size_t count = 0;
      return linearised(mapArguments(call,
                                     [&](Term argument) {
                                       const Term hole =
                                           call.bank().scratchVariable(argument.sort(), 0);
                                       return argument == call[i] ? hole + hole : hole;
                                     }),
                        count);
    }
  }
  return {};
}

}  // namespace

std::vector<Relation> relationsOf(const StuckGoal& goal, const Parameters& parameters) {
  Terms formulas = goal.formulas();
  append(formulas, goal.background);
  Terms given = goal.forms.front().clause.premises;
  append(given, goal.forms.front().hypotheses);
  // A predicate on one side of an equivalence is as good as given.
  append(given, subtermsWhere(goal.formulas(), [](Term term) {
           return term.is(Op::Function) && term.sort()->isBool();
         }));
  std::erase_if(given, [](Term fact) {
    return !atomOf(fact).is(Op::Function) && !(fact.is(Op::Tester) && fact[0].is(Op::Function));
  });
  std::vector<Relation> relations;
  TermSet seen;
  for (const Term call : subtermsWith(formulas, Op::Function)) {
    for (const Term fact : given) {
      const Term predicate = fact.is(Op::Tester) ? fact[0] : atomOf(fact);
      TermMap<Term> shared;
      std::size_t count = 0;
      for (const Term argument : call.arguments()) {
        const bool structure = argument.sort()->isContainer();
        if (structure && (predicate != call || call.arity() > 1) &&
            holds(predicate.arguments(), argument)) {
          shared[argument] = call.bank().scratchVariable(argument.sort(), count++);
        }
      }
      if (shared.empty() || relations.size() == parameters.maxPatternRoots) continue;
      const auto abstract = [&](Term term) {
        return mapArguments(term, [&](Term argument) {
          return shared.contains(argument) ? shared.at(argument)
                 : argument.is(Op::Closure) && argument.isGround()
                     ? argument
                     : term.bank().scratchVariable(argument.sort(), count++);
        });
      };
      const Term pattern = abstract(call);
      const Term premise = replace(fact, predicate, abstract(predicate));
      const Substitution renaming = standardRenaming(implies(equal(pattern, pattern), premise));
      if (atomOf(premise) != pattern &&
          seen.insert(renaming(implies(premise, equal(pattern, pattern)))).second) {
        relations.push_back({renaming(premise), renaming(pattern)});
      }
    }
  }
  return relations;
}

std::vector<Fragment> fragmentsOf(const StuckGoal& goal, int maxWeight,
                                  const Parameters& parameters) {
  Terms formulas = goal.formulas();
  TermIndex wanted;
  TermIndex given;
  for (const StuckGoal::Form& form : goal.forms) {
    for (const Term literal : clauseOf(form.clause.formula()).premises) {
      (literal.is(Op::Not) ? wanted : given).add({&literal, 1});
    }
    (form.clause.conclusion.is(Op::Not) ? given : wanted).add({&form.clause.conclusion, 1});
  }
  for (const Term hypothesis : goal.forms.front().hypotheses) {
    if (hypothesis.is(Op::Or)) formulas.push_back(hypothesis);
  }
  append(formulas, goal.background);
  Terms roots =
      subtermsWhere(formulas, [](Term term) { return term.is(Op::Function) || isView(term); });
  if (roots.size() > parameters.maxPatternRoots) roots.resize(parameters.maxPatternRoots);

  std::vector<Fragment> fragments;
  const auto add = [&](Term root, Term shape, int weight, bool special) {
    const Term pattern = standardRenaming(shape)(shape);
    if (pattern.isGround() || variablesOf(pattern).size() > parameters.maxPatternVariables) return;
    if (anySubterm(pattern, [&](Term part) { return isStepBack(part, pattern); })) return;
    special = special || anySubterm(pattern, [](Term part) {
                return part.isValue() || isTheoryLiteral(part) ||
                       (part.is(Op::Closure) && !part.isGround());
              });
    const Fragment fragment{pattern, weight, special, wanted.contains(root), given.contains(root)};
    const auto known = std::ranges::find(fragments, pattern, &Fragment::pattern);
    if (known == fragments.end()) {
      fragments.push_back(fragment);
    } else {
      known->wanted = known->wanted || fragment.wanted;
      known->given = known->given || fragment.given;
    }
  };
  for (const Term root : roots) {
    for (const Cut& cut : Cutter().keeping(root, maxWeight)) {
      std::size_t count = 0;
      add(root, linearised(cut.term, count), cut.weight, false);
      add(root, cut.term, cut.weight, true);
    }
  }
  for (const Term root : roots) {
    if (const Term shape = overASum(root, roots)) add(root, shape, 2, false);
  }
  std::ranges::stable_sort(fragments, {}, &Fragment::weight);
  return fragments;
}

}  // namespace cinch
