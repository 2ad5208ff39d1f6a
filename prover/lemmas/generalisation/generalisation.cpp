// Proposes the stuck goal itself, made as general as tests allow: subterms become variables,
// occurrences are taken apart, and premises are dropped or weakened.
#include <algorithm>

#include "prover/lemmas/generalisation/restatements.h"
#include "prover/lemmas/generalisation/sources.h"

namespace cinch {
namespace {

constexpr unsigned kAllOccurrences = ~0U;

/// A formula, and the instance of it that implies the stuck goal.
struct Candidate {
  Clause clause;
  Substitution instance;
  /// Facts about the terms that were generalised, which the instance relies on.
  Terms needs;
  /// Whether the solver has to see that the instance is enough.
  bool conditional = false;
};

Clause mapClause(const Clause& clause, const std::function<Term(Term)>& change) {
  Clause result;
  for (const Term premise : clause.premises) result.premises.push_back(change(premise));
  result.conclusion = change(clause.conclusion);
  return result;
}

bool isFarBound(Term premise) {
  constexpr long kFar = 16;
  const Term atom = atomOf(premise);
  return atom.is(Op::AtMost) && atom[1].is(Op::Numeral) && abs(atom[1].number()) > kFar;
}

/// The numerals of a comparison or a multiple are part of its form, and not values to generalise.
bool isFixed(Term parent, std::size_t position) {
  return parent[position].is(Op::Numeral) && !isCall(parent) && !parent.is(Op::Constructor);
}

/// Replaces the occurrences of `from` that `chosen` has bits for, counting from the left.
Term replaceSome(Term term, Term from, Term to, unsigned chosen, unsigned& count) {
  if (term == from) return (chosen >> std::min(count++, 31U) & 1) != 0 ? to : term;
  std::size_t position = 0;
  return mapArguments(term, [&](Term part) {
    return isFixed(term, position++) ? part : replaceSome(part, from, to, chosen, count);
  });
}

/// The numerals at which a recursion starts to count up to some other integer.
Terms startsIn(Term formula, const Library& library) {
  Terms starts;
  for (const Term call : subtermsWhere(formula, isCall)) {
    const Recursion* recursion = library.recursionOf(call.symbol());
    if (recursion == nullptr || variablesOf(recursion->order.measure).size() < 2) continue;
    for (const std::size_t i : startPositionsOf(call, *recursion)) addNew(starts, call[i]);
  }
  return starts;
}

class Generaliser {
 public:
  Generaliser(Session& session, const Clause& clause, Term root, Tester::Depth depth)
      : current{clause, {}},
        session_(session),
        root_(root),
        depth_(depth),
        testable_(test(clause) == Tester::Result::Passed) {}

  /// Whether tests can run the goal.
  bool isTestable() const { return testable_; }

  /// `f(a, c) = f(b, c)` follows from `a = b`.
  void cancelContext() {
    for (bool again = true; again;) {
      again = false;
      const Term conclusion = current.clause.conclusion;
      if (!conclusion.is(Op::Equal) || conclusion[0].symbol() != conclusion[1].symbol() ||
          !isCall(conclusion[0])) {
        return;
      }
      Terms equations;
      for (std::size_t i = 0; i < conclusion[0].arity(); ++i) {
        if (conclusion[0][i] != conclusion[1][i]) {
          equations.push_back(equal(conclusion[0][i], conclusion[1][i]));
        }
      }
      if (equations.size() == 1) {
        again = accept({{current.clause.premises, equations[0]}, current.instance, current.needs});
      }
    }
  }

  /// Outer terms first. With `repeated`, only those that occur more than once.
  void generaliseSubterms(bool repeated) {
    TermSet tried;
    while (const Term term = nextSubterm(repeated, tried)) {
      tried.insert(term);
      accept(abstracted(term, kAllOccurrences), repeated || term.is(Op::Skolem));
    }
  }

  /// Generalises the repeated calls that the goal needs to know something about, and keeps that
  /// as a premise (Boyer and Moore's generalisation lemmas). Returns whether there was one.
  bool generaliseWithFacts() {
    TermSet tried;
    while (const Term term = nextSubterm(true, tried)) {
      tried.insert(term);
      if (!term.is(Op::Function) || !term.sort()->isContainer()) continue;
      for (const Term fact : factsAbout(term)) {
        Candidate candidate = abstracted(term, kAllOccurrences);
        const Term general = replace(fact, term, std::prev(candidate.instance.end())->first);
        if (fact.is(Op::Equal)) {
          candidate.clause = mapClause(candidate.clause, [&](Term formula) {
            return replace(formula, general[1], general[0]);
          });
        } else {
          candidate.clause.premises.push_back(general);
        }
        candidate.needs.push_back(current.instance(fact));
        if (accept(candidate)) break;
      }
    }
    return !current.needs.empty();
  }

  void dropPremises() {
    for (std::size_t i = current.clause.premises.size(); i-- > 0;) {
      Candidate weaker = current;
      const Term premise = weaker.clause.premises[i];
      eraseAt(weaker.clause.premises, i);
      const Term rest = weaker.clause.formula();
      const bool unrelated =
          std::ranges::none_of(variablesOf(premise), [&](Term v) { return occursIn(v, rest); });
      accept(weaker, unrelated);
    }
  }

  /// Gives one or two occurrences of a variable or a constant a variable of their own.
  void generaliseApart() {
    const auto leaf = [](Term term) {
      return term.is(Op::Variable) || isTheoryLiteral(term) ||
             (term.isValue() && !term.sort()->isBool());
    };
    for (const Term term : subtermsWhere(current.clause.formula(), leaf)) {
      while (separate(term)) session_.deadline.check();
    }
  }

  /// Lets an integer argument be any larger or any smaller number, as fuel or a capacity may.
  /// Returns whether there was one.
  bool loosenArguments() {
    for (const Term call : subtermsWhere(current.clause.conclusion, isCall)) {
      for (const Term argument :
           call.is(Op::Function) ? call.arguments() : std::span<const Term>()) {
        if (!argument.sort()->isInt() || (!argument.hasCalls() && !argument.is(Op::Size))) continue;
        for (const bool larger : {true, false}) {
          Candidate candidate = abstracted(argument, kAllOccurrences);
          const Term spare = std::prev(candidate.instance.end())->first;
          if (passes(candidate, false)) break;
          candidate.clause.premises.push_back(larger ? atMost(argument, spare)
                                                     : atMost(spare, argument));
          if (accept(candidate)) return true;
        }
      }
    }
    return false;
  }

  /// Lets a range that starts at a number start anywhere, with the lower bounds that go with it.
  ///   `0 <= i => sum(a, 0, i + 1) = ...`   becomes   `x <= i => sum(a, x, i + 1) = ...`
  bool moveStart() {
    for (const Term start : startsIn(current.clause.conclusion, session_.library)) {
      Candidate candidate = abstracted(start, kAllOccurrences);
      const Term moved = std::prev(candidate.instance.end())->first;
      for (Term& premise : candidate.clause.premises) {
        const Term atom = atomOf(premise);
        if (premise.is(Op::Not) && atom.is(Op::AtMost) && atom[1].is(Op::Numeral))
          premise = lessThan(moved + atom[1] - start, atom[0]);
      }
      candidate.conditional = true;
      if (accept(candidate, true)) return true;
    }
    return false;
  }

  /// Where tests can say nothing: the formula without each of its comparisons in turn.
  std::vector<Candidate> withoutBounds() {
    std::vector<Candidate> weaker;
    for (std::size_t i = 0; !testable_ && i < current.clause.premises.size(); ++i) {
      Candidate candidate = current;
      eraseAt(candidate.clause.premises, i);
      if (atomOf(current.clause.premises[i]).is(Op::AtMost) && passes(candidate, true)) {
        weaker.push_back(candidate);
      }
    }
    return weaker;
  }

  /// The current formula with a bound on an integer moved out to each constant in sight.
  std::vector<Candidate> weakerBounds() {
    Terms anchors{session_.bank.numeral(0), session_.bank.numeral(1)};
    for (const Term call : subtermsWhere(current.clause.formula(), isCall)) {
      for (const Term argument : call.arguments()) {
        if (argument.is(Op::Numeral) && anchors.size() < session_.parameters.maxBoundConstants) {
          anchors.insert(anchors.begin(), argument);
        }
      }
    }
    std::vector<Candidate> weaker;
    for (std::size_t i = 0; i < current.clause.premises.size(); ++i) {
      const Term premise = current.clause.premises[i];
      const Term atom = atomOf(premise);
      if (!atom.is(Op::AtMost) || !atom[0].is(Op::Variable) || !atom[1].is(Op::Numeral)) continue;
      for (const Term anchor : anchors) {
        const bool lower = premise.is(Op::Not);
        if (lower ? anchor.number() > atom[1].number() : anchor.number() <= atom[1].number()) {
          continue;
        }
        Candidate candidate = current;
        candidate.clause.premises[i] = lower ? atMost(anchor, atom[0]) : atMost(atom[0], anchor);
        if (passes(candidate, true)) weaker.push_back(candidate);
      }
    }
    return weaker;
  }

  Candidate current;

 private:
  Tester::Result test(const Clause& clause) {
    session_.deadline.check();
    if (++tests_ > session_.parameters.maxGeneralisationTests) return Tester::Result::Failed;
    const Tester::Result quick = session_.tester.test(clause.formula(), Tester::Depth::Quick);
    return quick == Tester::Result::Passed ? session_.tester.test(clause.formula(), depth_) : quick;
  }

  /// Where tests can say nothing, only a step that is `plausible` in itself is taken.
  bool passes(const Candidate& candidate, bool plausible) {
    const Tester::Result result = test(candidate.clause);
    return result == Tester::Result::Passed ||
           (result == Tester::Result::Unclear && !testable_ && plausible);
  }

  bool accept(const Candidate& candidate, bool plausible = false) {
    const bool passed = passes(candidate, plausible);
    if (passed) current = candidate;
    return passed;
  }

  /// What always holds of `call`: that it keeps a size which the goal mentions, or a predicate.
  Terms factsAbout(Term call) {
    Terms facts;
    const Term formula = current.clause.formula();
    for (const Term variable : variablesOf(call)) {
      if (variable.sort()->recursive && occursIn(magnitude(variable), formula)) {
        facts.push_back(equal(magnitude(call), magnitude(variable)));
      }
    }
    Symbols predicates = session_.definitions.reachableFrom(functionsOf(root_));
    append(predicates, session_.library.invented());
    for (const Symbol* predicate : predicates) {
      const bool fits =
          predicate->range->isBool() && predicate->domain == std::vector<Sort>{call.sort()};
      if (fits) facts.push_back(session_.bank.make(predicate, {call}));
    }
    std::erase_if(facts, [&](Term fact) { return test({{}, fact}) != Tester::Result::Passed; });
    return facts;
  }

  unsigned countOf(Term term) const {
    unsigned count = 0;
    mapClause(current.clause,
              [&](Term formula) { return replaceSome(formula, term, term, 0, count); });
    return count;
  }

  Candidate abstracted(Term term, unsigned occurrences) const {
    const Term variable = session_.bank.scratchVariable(term.sort(), current.instance.size());
    unsigned count = 0;
    Candidate result{mapClause(current.clause,
                               [&](Term formula) {
                                 return replaceSome(formula, term, variable, occurrences, count);
                               }),
                     current.instance, current.needs, current.conditional};
    result.instance.bind(variable, current.instance(term));
    return result;
  }

  Term nextSubterm(bool repeated, const TermSet& tried) const {
    Term best;
    visit(current.clause.formula(), [&](Term term) {
      const bool compound = isCall(term) || term.isAny(Op::Skolem, Op::Selector, Op::Closure) ||
                            (term.is(Op::Constructor) && !term.isValue()) ||
                            (term.is(Op::Ite) && !term.sort()->isBool());
      const bool literal =
          term == atomOf(current.clause.conclusion) || (term.sort()->isBool() && !repeated);
      // A variable that only a premise has would make the hypothesis hard to match.
      const bool wanted = repeated || occursIn(term, current.clause.conclusion);
      if (compound && wanted && !literal && !tried.contains(term) &&
          (!best || term.size() > best.size()) &&
          (!repeated || term.is(Op::Skolem) || (countOf(term) > 1 && !term.is(Op::Closure)))) {
        best = term;
      }
      for (const Term argument : isCall(term) ? term.arguments() : std::span<const Term>()) {
        const bool computed = argument.isAny(Op::Add, Op::Size, Op::Theory) && argument.arity() > 0;
        if (!best && computed && !tried.contains(argument)) {
          best = argument;
        }
      }
      return true;
    });
    return best;
  }

  /// The new variable of `candidate` may need the bounds that the premises put on the `old` one.
  bool acceptApart(Candidate candidate, Term old) {
    if (candidate.clause.premises == current.clause.premises && old.is(Op::Variable)) {
      const Substitution renaming{{old, std::prev(candidate.instance.end())->first}};
      for (const Term premise : current.clause.premises) {
        const Term atom = atomOf(premise);
        if (atom.is(Op::AtMost) && atom[0] == old && atom[1].isValue())
          candidate.clause.premises.push_back(renaming(premise));
      }
    }
    return accept(candidate);
  }

  bool separate(Term term) {
    const unsigned count = countOf(term);
    const unsigned kept = term.is(Op::Variable) ? 1 : 0;
    if (count > session_.parameters.maxOccurrences) return false;
    if (kept == 0 && count > 2 && accept(abstracted(term, kAllOccurrences))) return true;
    for (unsigned i = 0; i < count && count >= 2 + kept; ++i) {
      for (unsigned j = 0; j < i; ++j) {
        if (acceptApart(abstracted(term, 1U << i | 1U << j), term)) return true;
      }
    }
    for (unsigned i = 0; i < count && count >= 1 + kept; ++i) {
      const Candidate candidate = abstracted(term, 1U << i);
      if (candidate.clause.premises == current.clause.premises && accept(candidate)) return true;
    }
    return false;
  }

  Session& session_;
  Term root_;
  Tester::Depth depth_;
  int tests_ = 0;
  bool testable_;
};

class Generalisation {
 public:
  explicit Generalisation(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root) {
    Proposals proposals;
    for (std::size_t i = goal.forms.size(); i-- > 0;) {
      const double cost =
          i == 0 && goal.forms.size() > 1 ? session_.parameters.unfertilisedCost : 0;
      proposals.push_back({{},
                           cost + session_.parameters.generalisationDelay,
                           {},
                           [this, form = goal.forms[i], root] { return cached(form, root); }});
    }
    const StuckGoal::Form& first = goal.forms.front();
    if (std::ranges::any_of(first.hypotheses, [](Term formula) { return formula.is(Op::Or); })) {
      const Parameters& parameters = session_.parameters;
      proposals.push_back(
          {.cost = parameters.hypothesisPremiseCost + parameters.generalisationDelay,
           .later = [this, first, root] { return forPremises(first, root); }});
    }
    return proposals;
  }

 private:
  /// The hypothesis that a goal needs may have a premise that is true and not yet shown, such as an
  /// invariant at the next state. That is a goal of its own, in which the claim plays no part.
  Proposals forPremises(const StuckGoal::Form& form, Term root) {
    const Terms& facts = form.clause.premises;
    const Terms calls = subtermsWhere(form.clause.conclusion, isCall);
    const auto follows = [&](Term premise) {
      return session_.tester.passes(implies(facts, premise));
    };
    Terms missing;
    for (const Term hypothesis : form.hypotheses) {
      const Clause clause = clauseOf(hypothesis);
      if (missing.size() >= session_.parameters.maxHypothesisPremises ||
          !anySubterm(clause.conclusion, [&](Term term) { return holds(calls, term); }) ||
          !std::ranges::all_of(clause.premises, follows)) {
        continue;
      }
      for (const Term premise : clause.premises) {
        if (premise.hasCalls()) addNew(missing, premise);
      }
    }
    Proposals proposals;
    for (const Term premise : missing) append(proposals, cached({{facts, premise}, {}}, root));
    for (Proposal& proposal : proposals) proposal.conditional = true;
    return proposals;
  }

  Proposals cached(const StuckGoal::Form& form, Term root) {
    const std::size_t invented = session_.library.invented().size();
    if (std::exchange(invented_, invented) != invented) known_.clear();
    Terms key{root, form.clause.formula()};
    append(key, form.hypotheses);
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    return known_.emplace(key, generalise(form, root, Tester::Depth::Quick)).first->second;
  }

  Proposals generalise(const StuckGoal::Form& form, Term root, Tester::Depth depth) {
    Clause clause = form.clause;
    if (clause.formula().size() > session_.parameters.maxGeneralisedSize) return {};
    // A hypothesis is worth keeping if it says something about a call in the goal.
    TermIndex calls;
    calls.add(Terms{clause.formula()});
    for (const Term hypothesis : form.hypotheses) {
      const auto shared = [&](Term term) { return isCall(term) && calls.contains(term); };
      if (hypothesis.size() < session_.parameters.maxGeneralisedSize / 4 &&
          anySubterm(hypothesis, shared)) {
        clause.premises.push_back(hypothesis);
      }
    }
    Proposals proposals;
    const double refund = session_.parameters.generalisationDelay;
    const auto offer = [&](const Candidate& candidate, double cost, double discount = 0) {
      const Proposal proposal{.formula = candidate.clause.formula(),
                              .cost = cost,
                              .closes = candidate.instance,
                              .conditional = candidate.conditional || !candidate.needs.empty(),
                              .discount = refund + discount};
      const auto known = std::ranges::find(proposals, proposal.formula, &Proposal::formula);
      if (known == proposals.end()) {
        proposals.push_back(proposal);
      } else if (proposal.netCost() < known->netCost()) {
        known->cost = proposal.cost;
        known->discount = proposal.discount;
      }
    };
    Generaliser plain(session_, clause, root, depth);
    plain.cancelContext();
    // Where tests seldom meet the premises, or cannot run, the steps below may well go too far.
    if (!plain.isTestable() || std::ranges::any_of(clause.premises, isFarBound)) {
      for (const Candidate& weaker : plain.weakerBounds())
        offer(weaker, 0, session_.parameters.cautiousDiscount);
    }
    for (const Candidate& bare : plain.withoutBounds()) offer(bare, 0);
    Generaliser general = plain;
    general.generaliseSubterms(true);
    offer(general.current, session_.parameters.allPremisesCost);
    if (Generaliser informed = general; informed.generaliseWithFacts()) {
      informed.dropPremises();
      offer(informed.current, 0);
      for (const Term fact : informed.current.needs)
        proposals.push_back({.formula = fact, .discount = refund});
    }
    general.dropPremises();
    offer(general.current, session_.parameters.partlyGeneralCost);
    general.generaliseSubterms(false);
    general.generaliseApart();
    general.dropPremises();
    // One step that quick tests let through in error spoils all that follow it.
    if (depth == Tester::Depth::Quick &&
        session_.tester.fails(general.current.clause.formula(), Tester::Depth::Thorough) &&
        !session_.tester.fails(clause.formula(), Tester::Depth::Thorough)) {
      return generalise(form, root, Tester::Depth::Thorough);
    }
    offer(general.current, 0);
    if (Generaliser moved = general; moved.moveStart()) offer(moved.current, 0);
    if (Generaliser loose = general; loose.loosenArguments()) offer(loose.current, 0);
    for (const Candidate& weaker : general.weakerBounds())
      offer(weaker, session_.parameters.weakerBoundCost);
    for (const Candidate& bare : general.withoutBounds())
      offer(bare, session_.parameters.weakerBoundCost);
    for (const Restatement& restated : restatementsOf(clause, session_)) {
      Generaliser other(session_, restated.clause, root, depth);
      other.current.instance = restated.instance;
      other.current.conditional = true;
      other.dropPremises();
      other.generaliseSubterms(true);
      offer(other.current, session_.parameters.restatedCost);
      other.generaliseApart();
      other.dropPremises();
      offer(other.current, session_.parameters.restatedCost);
    }
    plain.dropPremises();
    offer(plain.current, session_.parameters.ungeneralisedCost);
    return proposals;
  }

  Session& session_;
  /// By the clause, the hypotheses and the root: several attempts get stuck at the same goal.
  std::map<Terms, Proposals> known_;
  /// How many functions had been invented when that was filled. A new one makes it stale.
  std::size_t invented_ = 0;
};

}  // namespace

Proposer generalisationSource(Session& session) {
  return std::bind_front(&Generalisation::propose, std::make_shared<Generalisation>(session));
}

}  // namespace cinch
