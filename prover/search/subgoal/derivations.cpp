#include "prover/search/subgoal/derivations.h"

#include <ranges>

#include "prover/testing/simplest.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

bool clash(Term a, Term b) {
  if (a.symbol() != b.symbol())
    return (a.is(Op::Constructor) || a.isValue()) && (b.is(Op::Constructor) || b.isValue());
  if (!a.is(Op::Constructor) && !isInductive(a)) return false;
  return !std::ranges::equal(a.arguments(), b.arguments(), std::not_fn(clash));
}

class DerivationFinder {
 public:
  DerivationFinder(const Terms& query, Rewriter& rewriter, Session& session)
      : rewriter_(rewriter), session_(session) {
    index_.add(query);
    for (const Term formula : query) collect(formula, true, {});
  }

  Trail run() {
    for (const Target& target : targets_) {
      steps_ = session_.parameters.derivationSteps;
      complete_ = false;
      for (int limit = 1; !complete_ && steps_ > 0; limit += 1 + limit / 3 * limit) {
        uses_ = target.opened;
        cut_ = false;
        solve({{target.atom, 0}}, limit, false);
        if (!cut_) break;
      }
      session_.steps += session_.parameters.derivationSteps - steps_;
    }
    return found_;
  }

 private:
  struct Target {
    Term atom;
    /// The quantifiers around it, with unknowns for their variables.
    Trail opened;
  };
  struct Subgoal {
    Term atom;
    int depth;
    /// Whether it has let the other subgoals go first, so that they may bind its unknowns.
    bool waited = false;
  };
  using Subgoals = std::vector<Subgoal>;

  void collect(Term formula, bool affirmed, const Trail& opened) {
    if (!formula.hasCalls() || (opened.empty() && !seen_[affirmed].insert(formula).second)) return;
    if (formula.is(Op::Not)) return collect(formula[0], !affirmed, opened);
    if (formula.is(Op::Forall)) {
      if (!affirmed || !mentionsInductive(formula)) return;
      const Symbol* quantifier = formula.symbol();
      const Terms unknowns = unknownsFor(quantifier->bound);
      Trail deeper = opened;
      deeper.push_back({instantiationOf(quantifier), {quantifier->captured, formula.arguments()}});
      deeper.back().values.complete({quantifier->bound, unknowns});
      return collect(bodyAt(formula, unknowns), true, deeper);
    }
    if (isPropositional(formula) || formula.is(Op::Ite)) {
      for (const Term part : formula.arguments()) {
        collect(part, affirmed, opened);
        if (!formula.isAny(Op::And, Op::Or)) collect(part, !affirmed, opened);
      }
    } else if (affirmed && opened.empty()) {
      known_.push_back(formula);
    } else if (!affirmed && isInductive(formula)) {
      targets_.push_back({formula, opened});
    }
  }

  Terms unknownsFor(const Terms& variables) {
    Terms unknowns;
    for (const Term variable : variables) {
      unknowns.push_back(session_.bank.scratchVariable(variable.sort(), nextUnknown_++));
      unknowns_.insert(unknowns.back());
    }
    return unknowns;
  }

  bool isOpen(Term term) const {
    return anySubterm(term, [&](Term part) { return unknowns_.contains(part); });
  }

  Term resolved(Term term) const {
    for (Term before; std::exchange(before, term) != term;) term = values_(term);
    return term;
  }

  /// Where `pattern` computes a value, Z3 is left to see that the two agree. With `eager` it is
  /// first matched as it stands.
  bool unify(Term pattern, Term term, bool lenient, bool eager) {
    const bool computes = lenient && !pattern.isAny(Op::Variable, Op::Constructor);
    pattern = resolved(pattern);
    term = resolved(term);
    if (pattern == term) return true;
    if (unknowns_.contains(term) && !unknowns_.contains(pattern)) std::swap(pattern, term);
    if (unknowns_.contains(pattern)) {
      if (occursIn(pattern, term)) return false;
      values_.bind(pattern, term);
      return true;
    }
    if (clash(pattern, term)) return false;
    if (computes && !eager) return true;
    if (pattern.symbol() == term.symbol() && pattern.arity() == term.arity())
      return unifyArguments(pattern, term, lenient, eager);
    if (!computes || pattern.hasCalls() || isOpen(term))
      return lenient && !isOpen(pattern) && (pattern.hasCalls() || term.hasCalls());
    Substitution solution;
    for (const Term variable : variablesOf(pattern)) {
      if (!unknowns_.contains(variable)) solution.bind(variable, variable);
    }
    if (!matchArithmetic(pattern, term, solution)) return false;
    for (const auto& [variable, value] : solution) {
      if (variable != value) values_.bind(variable, value);
    }
    return true;
  }

  bool unifyArguments(Term pattern, Term term, bool lenient, bool eager) {
    return std::ranges::equal(pattern.arguments(), term.arguments(),
                              [&](Term a, Term b) { return unify(a, b, lenient, eager); });
  }

  /// Goes through all ways to settle `subgoals`, last first, with at most `rules` rules. With
  /// `gap`, a premise has been passed over, in the hope that a lemma gives it.
  void solve(Subgoals subgoals, int rules, bool gap) {
    if (--steps_ < 0) return;
    if (subgoals.empty()) return record(gap);
    auto [atom, depth, waited] = subgoals.back();
    subgoals.pop_back();
    atom = resolved(atom);
    const bool open = isOpen(atom);
    const Term value = open || depth == 0 ? atom : rewriter_.normalise(atom);
    if (value.is(Op::False)) return;
    if (value.is(Op::True) || (!open && !isInductive(value))) return solve(subgoals, rules, gap);
    if (depth > 0 && holds(known_, value)) return solve(subgoals, rules, gap);
    const std::size_t bound = values_.size();
    for (const Term known : open ? known_ : Terms()) {
      if (known.symbol() == atom.symbol() && unifyArguments(atom, known, false, true))
        solve(subgoals, rules, gap);
      values_.truncate(bound);
    }
    if (!isInductive(value)) return solve(subgoals, rules, gap);
    if (!open && depth == 1) solve(subgoals, rules, true);
    if (open && depth == 1 && !waited && !subgoals.empty()) {
      Subgoals later = subgoals;
      later.insert(later.begin(), {atom, depth, true});
      solve(std::move(later), rules, gap);
    }
    cut_ = cut_ || rules == 0;
    for (const InductiveRule* rule :
         rules > 0 ? rulesThatFit(value) : decltype(rulesThatFit(value))()) {
      const bool computes = !subtermsWhere(rule->conclusion.arguments(), [](Term part) {
                               return !part.isAny(Op::Variable, Op::Constructor);
                             }).empty();
      apply(*rule, {value, depth}, subgoals, rules - 1, gap, true);
      if (computes) apply(*rule, {value, depth}, subgoals, rules - 1, gap, false);
    }
  }

  void apply(const InductiveRule& rule, const Subgoal& subgoal, Subgoals rest, int rules, bool gap,
             bool eager) {
    const std::size_t bound = values_.size();
    const std::size_t unknowns = nextUnknown_;
    const Substitution fresh(rule.variables, unknownsFor(rule.variables));
    if (unifyArguments(fresh(rule.conclusion), subgoal.atom, true, eager)) {
      for (const Term premise : rule.premises | std::views::reverse)
        rest.push_back({fresh(premise), subgoal.depth + 1});
      uses_.push_back({formulaOf(rule), fresh});
      solve(std::move(rest), rules, gap);
      uses_.pop_back();
    }
    values_.truncate(bound);
    nextUnknown_ = unknowns;
  }

  /// Any value will do for an unknown that nothing has bound.
  Term fillerFor(Sort sort) const {
    const auto variable = std::ranges::find(index_.variables(), sort, &Term::sort);
    return variable != index_.variables().end() ? *variable : simplestTerm(sort, session_.solver);
  }

  void record(bool gap) {
    for (const Use& use : uses_) {
      Use closed{use.formula, {}};
      for (const auto& [variable, value] : use.values) {
        Substitution fillers;
        for (const Term part : variablesOf(resolved(value))) {
          if (!unknowns_.contains(part)) continue;
          const Term filler = fillerFor(part.sort());
          if (!filler) return;
          fillers.bind(part, filler);
        }
        closed.values.bind(variable, fillers(resolved(value)));
      }
      if (found_.size() < session_.parameters.maxDerivationInstances &&
          recorded_.insert(closed.instance()).second) {
        found_.push_back(std::move(closed));
      }
    }
    // Several short derivations may be needed, since the atoms that they rest on are only possible.
    complete_ = complete_ || (!gap && std::ssize(uses_) > session_.parameters.shortDerivation);
  }

  Rewriter& rewriter_;
  Session& session_;
  TermIndex index_;
  std::array<TermSet, 2> seen_;
  Terms known_;
  std::vector<Target> targets_;
  TermSet unknowns_;
  std::size_t nextUnknown_ = 0;
  Trail found_;
  TermSet recorded_;
  // The search for one target.
  Substitution values_;
  Trail uses_;
  int steps_ = 0;
  bool cut_ = false;
  bool complete_ = false;
};

}  // namespace

std::vector<const InductiveRule*> rulesThatFit(Term atom) {
  std::vector<const InductiveRule*> rules;
  for (const InductiveRule& rule : atom.symbol()->rules) {
    if (!clash(rule.conclusion, atom)) rules.push_back(&rule);
  }
  return rules;
}

bool inversionEnds(Term atom) {
  const auto shrinksAt = [&](std::size_t position) {
    return std::ranges::all_of(rulesThatFit(atom), [&](const InductiveRule* rule) {
      const Term pattern = rule->conclusion[position];
      return std::ranges::all_of(rule->premises, [&](Term premise) {
        return premise.symbol() != atom.symbol() ||
               (atom[position].is(Op::Constructor) && pattern != premise[position] &&
                !pattern.hasCalls() && occursIn(premise[position], pattern));
      });
    });
  };
  return std::ranges::any_of(std::views::iota(std::size_t{0}, atom.arity()), shrinksAt);
}

Trail derivationsFor(const Terms& query, Rewriter& rewriter, Session& session) {
  if (!session.bank.hasRules()) return {};
  return DerivationFinder(query, rewriter, session).run();
}

}  // namespace cinch
