#include "prover/search/subgoal/splitting.h"

#include <algorithm>

#include "prover/search/subgoal/derivations.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

/// Lower goes first. The tens give the kind of the move.
enum Urgency : std::uint8_t {
  kKnownConstructor = 0,
  kBlockedByNumber,
  kBlockedByChoice,
  kChoiceOfValue,
  kInversion = 10,
  kConjunct,
  kBlockedWrapper,
  kChoiceOfNumber,
  kTestedVariable,
  kPlainAtom,
  kDisjunct,
  kWaitingCall = 20,
  kStartedOnVariable,
  kHypothesisPremise,
  kBlindInversion,
  kWrapperOnVariable,
  kInHypothesis,
  kCriticalVariable,
  kStartedOnCall,
  kIntegerGuard,
  kCallAtom,
};

/// The first thing to decide in a condition.
Term firstQuestion(Term condition) {
  while (isPropositional(condition) || condition.is(Op::Ite)) condition = condition[0];
  if (condition.is(Op::Tester)) {
    return condition[0].is(Op::Ite) ? firstQuestion(condition[0]) : condition[0];
  }
  return condition;
}

class MoveFinder {
 public:
  MoveFinder(const Terms& guards, Rewriter& rewriter, const Library& library)
      : guards_(guards), rewriter_(rewriter), library_(library) {}

  void inspectGoal(const Sequent& sequent, const TermIndex& assumed) {
    for (const Term fact : sequent.facts) {
      if (atomOf(fact).is(Op::Tester)) {
        const Term subject = atomOf(fact)[0];
        if (knownConstructor(subject, sequent.facts) != nullptr) add(kKnownConstructor, subject);
        excluded_.insert(atomOf(fact));
      }
      if (fact.is(Op::Or) || atomOf(fact).is(Op::And)) add(kDisjunct, firstQuestion(fact));
    }
    if (sequent.conclusion.is(Op::And)) add(kConjunct, atomOf(sequent.conclusion[0]));
    visit(sequent.formulas(), [&](Term term) {
      if (term.is(Op::Function)) inspectCall(term, assumed.contains(term));
      if (term.is(Op::Ite)) {
        add(term.sort()->isInt() ? kChoiceOfNumber : kChoiceOfValue, firstQuestion(term));
      }
      if (term.is(Op::Selector) || (term.is(Op::Tester) && !excluded_.contains(term))) {
        inspectSelection(term[0]);
      }
      if (term == sequent.conclusion && term.is(Op::Equal) && term[0].is(Op::Constructor) &&
          term[1].is(Op::Variable)) {
        add(kStartedOnVariable, term[1]);
      }
      const bool binary = isPropositional(term) && !term.is(Op::Not);
      for (const Term operand : binary ? term.arguments() : std::span<const Term>()) {
        const Term atom = atomOf(operand);
        if (!isPropositional(atom))
          add(atom.hasCalls() ? kCallAtom : kPlainAtom, firstQuestion(atom));
      }
      return !term.isValue();
    });
  }

  /// Inverts first the atom that leaves the fewest rules.
  void inspectDerivations(Terms atoms) {
    std::erase_if(atoms, std::not_fn(isInductive));
    for (const Term guard : atoms.empty() ? Terms() : guards_) {
      if (guard.is(Op::And) && isInductive(guard[0]))
        std::erase(atoms, rewriter_.normaliseArguments(guard[0]));
    }
    std::ranges::stable_sort(atoms, {}, [](Term atom) { return rulesThatFit(atom).size(); });
    for (const Term atom : atoms)
      add(inversionEnds(atom) ? kInversion : kBlindInversion, derivationFor(atom));
  }

  void inspectHypotheses(const Terms& hypotheses) {
    for (const Term hypothesis : hypotheses) {
      if (hypothesis.is(Op::Or)) add(kHypothesisPremise, firstQuestion(hypothesis));
    }
    visit(hypotheses, [&](Term term) {
      if (term.is(Op::Ite) && !term.sort()->isInt()) add(kInHypothesis, firstQuestion(term));
      const auto blocker = term.is(Op::Function) ? rewriter_.blockerOf(term) : std::nullopt;
      if (blocker && blocker->started && blocker->subject &&
          (blocker->subject.is(Op::Variable) || !blocker->subject.sort()->recursive)) {
        add(kInHypothesis, questionIn(blocker->subject), term);
      }
      return term.hasCalls();
    });
  }

  std::vector<Move> moves() {
    std::ranges::stable_sort(found_, {}, &Found::first);
    std::vector<Move> result;
    for (const auto& entry : found_) {
      const Move& move = entry.second;
      const auto same = [&](const Move& other) {
        return move.subject && other.subject == move.subject;
      };
      if (std::ranges::none_of(result, same)) result.push_back(move);
    }
    return result;
  }

 private:
  using Found = std::pair<Urgency, Move>;

  static Term questionIn(Term subject) {
    return subject.sort()->isBool() || subject.is(Op::Ite) ? firstQuestion(subject) : subject;
  }

  void add(Urgency urgency, Term subject, Term call = {}) {
    const auto splits = [&](Term guard) {
      return atomOf(guard) == subject || (guard.is(Op::Equal) && guard[0] == subject);
    };
    if (subject && (subject.isValue() || std::ranges::any_of(guards_, splits))) return;
    found_.push_back({urgency, {static_cast<Move::Kind>(urgency / 10), subject, call}});
  }

  void inspectSelection(Term subject) {
    const bool record = subject.sort()->constructors.size() == 1;
    if (subject.is(Op::Variable)) {
      add(record ? kKnownConstructor : kTestedVariable, subject);
    } else if (!record && !subject.is(Op::Skolem)) {
      add(subject.sort()->recursive ? kStartedOnCall : kTestedVariable, questionIn(subject));
    }
  }

  /// The variable that keeps `term` from showing its constructor (Zeno's critical term).
  Term criticalVariable(Term term) {
    while (term && !term.is(Op::Variable)) {
      const auto blocker = term.is(Op::Function) ? rewriter_.blockerOf(term) : std::nullopt;
      term = blocker ? blocker->subject : Term();
    }
    return term;
  }

  void inspectCall(Term call, bool assumed) {
    const auto blocker = rewriter_.blockerOf(call);
    if (!blocker) return;
    const Term subject = blocker->subject;
    const bool recursive = library_.rules().unfoldingOf(call.symbol())->tree.recursive;
    if (!subject) {
      add(assumed ? kCallAtom : kWaitingCall, {}, call);
    } else if (subject.sort()->isBool()) {
      const bool finite = blocker->started || !recursive;
      add(finite               ? kBlockedByChoice
          : blocker->permitted ? kBlockedWrapper
          : assumed            ? kCallAtom
                               : kIntegerGuard,
          questionIn(subject), call);
    } else if (subject.is(Op::Ite) || !subject.sort()->recursive) {
      add(kBlockedByChoice, questionIn(subject));
    } else if (!recursive && subject.sort()->constructors.size() > 2) {
      // Split on the one test, not on all constructors: such a function mostly ignores the rest.
      add(kBlockedWrapper, blocker->atom);
    } else if (!recursive && !subject.is(Op::Variable)) {
      add(library_.isArithmetic(subject.symbol()) ? kBlockedByNumber : kBlockedWrapper, subject);
    } else if (subject.is(Op::Variable)) {
      if (blocker->started || !recursive) {
        // A function that rebuilds its argument, like a tree rotation, blocks the calls around it.
        const bool rebuilds = !recursive && call.sort() == subject.sort() && blocker->started;
        add(recursive  ? kStartedOnVariable
            : rebuilds ? kBlockedWrapper
                       : kWrapperOnVariable,
            subject);
      }
    } else if (blocker->started) {
      // A function that asks about the result of its own recursion unfolds once that is decided.
      if (subject.symbol() == call.symbol())
        add(kBlockedWrapper, subject.sort()->constructors.size() > 2 ? blocker->atom : subject);
      if (const Term variable = criticalVariable(subject)) add(kCriticalVariable, variable);
      add(kStartedOnCall, subject);
    }
  }

  const Terms& guards_;
  Rewriter& rewriter_;
  const Library& library_;
  std::vector<Found> found_;
  /// The constructor tests that the facts settle.
  TermSet excluded_;
};

}  // namespace

std::vector<Move> movesFor(const Sequent& sequent, const Terms& hypotheses, const Terms& guards,
                           Rewriter& rewriter, const Library& library) {
  MoveFinder finder(guards, rewriter, library);
  TermIndex assumed;
  assumed.add(hypotheses);
  finder.inspectGoal(sequent, assumed);
  finder.inspectHypotheses(hypotheses);
  Terms known = sequent.facts;
  append(known, hypotheses);
  finder.inspectDerivations(std::move(known));
  return finder.moves();
}

}  // namespace cinch
