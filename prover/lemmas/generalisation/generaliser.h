// Makes a formula as general as tests allow, one step at a time: subterms become variables,
// occurrences are taken apart, and premises are dropped or weakened.
#pragma once

#include "prover/lemmas/generalisation/restatements.h"

namespace cinch {

class Generaliser {
 public:
  /// A formula, and the instance of it that implies the stuck goal.
  struct Candidate {
    Clause clause;
    Substitution instance;
    /// Facts about the terms that were generalised, which the instance relies on.
    Terms needs;
    /// Whether the solver has to see that the instance is enough.
    bool conditional = false;
  };

  Generaliser(Session& session, const Clause& clause, Term root, Tester::Depth depth)
      : current{clause, {}},
        session_(session),
        root_(root),
        depth_(depth),
        testable_(test(clause) == Tester::Result::Passed) {}

  /// Whether tests can run the goal.
  bool isTestable() const { return testable_; }

  /// `f(a, c) = f(b, c)` follows from `a = b`.
  void cancelContext();
  /// Where a premise is never true, its denial is all that the case needs. Returns whether one is.
  bool denyPremise();
  /// Outer terms first. With `repeated`, only those that occur more than once.
  void generaliseSubterms(bool repeated);
  /// Generalises the repeated calls that the goal needs to know something about, and keeps that
  /// as a premise (Boyer and Moore's generalisation lemmas). Returns whether there was one.
  bool generaliseWithFacts();
  void dropPremises();
  /// Gives one or two occurrences of a variable or a constant a variable of their own.
  void generaliseApart();
  /// Lets an integer argument be any larger or any smaller number, as fuel or a capacity may.
  /// Returns whether there was one.
  bool loosenArguments();
  /// Lets a range that starts at a number start anywhere, with the lower bounds that go with it.
  ///   `0 <= i => sum(a, 0, i + 1) = ...`   becomes   `x <= i => sum(a, x, i + 1) = ...`
  bool moveStart();
  /// Where tests can say nothing: the formula without each of its comparisons in turn.
  std::vector<Candidate> withoutBounds();
  /// The current formula with a bound on an integer moved out to each constant in sight.
  std::vector<Candidate> weakerBounds();

  Candidate current;

 private:
  Tester::Result test(const Clause& clause);
  /// Where tests can say nothing, only a step that is `plausible` in itself is taken.
  bool passes(const Candidate& candidate, bool plausible);
  bool accept(const Candidate& candidate, bool plausible = false);
  /// What always holds of `call`: that it keeps a size which the goal mentions, or a predicate.
  Terms factsAbout(Term call);
  unsigned countOf(Term term) const;
  Candidate abstracted(Term term, unsigned occurrences) const;
  Term nextSubterm(bool repeated, const TermSet& tried) const;
  /// The new variable of `candidate` may need the bounds that the premises put on the `old` one.
  bool acceptApart(Candidate candidate, Term old);
  bool separate(Term term);

  Session& session_;
  Term root_;
  Tester::Depth depth_;
  int tests_ = 0;
  bool testable_;
};

}  // namespace cinch
