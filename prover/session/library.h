// The theorems proved so far, as rewrite rules, as lemmas with triggers, and as induction schemes.
#pragma once

#include <deque>

#include "coverset/scheme.h"
#include "prover/kernel/kernel.h"
#include "prover/parameters/parameters.h"
#include "prover/session/trigger.h"
#include "rewrite/rewriter.h"

namespace cinch {

/// A theorem whose instances go to the solver.
struct Lemma {
  Term formula;
  std::vector<Trigger> triggers;
  /// If set, the conclusion equates this term, which must not be rewritten, with `value`.
  Term subject;
  Term value;
};

class Library {
 public:
  /// `definitions` holds the problem's own and those recovered from its assumptions.
  Library(const Definitions& definitions, const Kernel& kernel, Theories& theories,
          const Parameters& parameters)
      : definitions_(definitions), kernel_(kernel), theories_(theories), parameters_(parameters) {}

  /// Makes a theorem available to `theoremFor`, and to nothing else.
  void remember(const Theorem& theorem);
  /// Uses the normal form of a theorem as a rewrite rule if it can be oriented, and otherwise
  /// through its instances. A joint theorem counts as its claims.
  void addLemma(const Theorem& theorem);
  /// Adds an axiom that a recovered definition already implies. It is only a rewrite rule, which
  /// may apply where the definition cannot unfold yet.
  void addShortcut(const Theorem& theorem);
  /// Adds a lemma that equates a function with arithmetic or with an observer, and normalises all
  /// other lemmas again.
  void addTranslation(const Theorem& theorem);
  /// Lets the rewriter unfold a function, by an equation that holds within `domain`.
  void addEquation(const Theorem& equation, const Definition& definition,
                   const Component& component, bool structural, Term domain);
  /// Lets a function suggest induction schemes. `descents` are the formulas that justify `order`.
  void addRecursion(Recursion recursion, Terms descents);
  /// Places the functions of a component in the path ordering, above all that they call.
  void rank(const Component& component);

  /// A theorem that is remembered, the meaning of a binder, or an identity that Z3 confirms.
  std::optional<Theorem> theoremFor(Term formula);
  /// The uses in `trail` that have a theorem, as the kernel takes them.
  std::vector<Instance> instancesOf(const Trail& trail);
  bool knows(Term formula) const { return theorems_.contains(formula); }

  const Definitions& definitions() const { return definitions_; }
  const RuleSet& rules() const { return rules_; }
  const Parameters& parameters() const { return parameters_; }
  /// By the rules so far, with nothing assumed.
  Term normalForm(Term term) const;
  /// `formula` with its premises and its conclusion normalised apart, so that they stay apart.
  Clause normalClause(Term formula) const;
  const Recursion* recursionOf(const Symbol* function) const;
  /// For a goal in normal form, the most promising first.
  std::vector<Scheme> schemesFor(Term goal) const;
  /// For a joint formula: the best scheme of each claim, put together.
  Scheme jointSchemeFor(Term formula) const;
  /// Instances of the theorems which say that the calls of a scheme descend.
  Trail descentsFor(const Scheme& scheme) const;
  /// The calls in `goal` that a scheme is meant to unfold, and that wait for permission.
  Terms callsToUnfold(const Scheme& scheme, Term goal) const;
  /// The lemmas with a trigger that starts with `head`.
  std::span<const Lemma* const> lemmasAbout(const Symbol* head);
  /// All lemmas in normal form, be they rules or not, the oldest first.
  const Terms& statements() const { return statements_; }
  /// The lemmas that mention no call, and the ground ones.
  const std::vector<const Lemma*>& groundLemmas() const { return groundLemmas_; }
  /// For each lemma and equation, in the order in which they came: the calls that it is about.
  const std::vector<std::vector<Trigger>>& history() const { return history_; }
  /// Whether the rewriter turns each call of `function` into arithmetic.
  bool isArithmetic(const Symbol* function) const { return arithmetic_.contains(function); }
  /// Notes that a goal which was proved speaks of these functions together.
  void associate(const Symbols& functions);
  /// The functions that proved goals have spoken of along with one of `functions`.
  Symbols companionsOf(const Symbols& functions) const;
  /// Grows whenever `companionsOf` changes, so that caches can tell.
  std::size_t associations() const { return associations_; }
  /// The functions that the search has defined for its own use.
  const Symbols& invented() const { return invented_; }
  /// `like` is the first of the invented functions that do the same job at other sorts.
  void addInvented(const Symbol* function, const Symbol* like, int rank);
  /// Rules from a user's function to a size or an invented function. Reports apply them backwards.
  const std::vector<Rule>& aliases() const { return aliases_; }

 private:
  void restate(Term formula);
  void use(Term formula);
  void completeAssociativeCommutative(const Symbol* function);
  void addInstantiable(Lemma lemma);

  const Definitions& definitions_;
  const Kernel& kernel_;
  Theories& theories_;
  const Parameters& parameters_;
  RuleSet rules_;
  /// The normal forms of lemmas, with what they follow from. The kernel sees only those in use.
  TermMap<Trail> consequences_;
  Terms originals_, translations_, shortcuts_, statements_;
  TermMap<Theorem> theorems_;
  TermSet used_;
  std::vector<std::vector<Trigger>> history_;
  std::deque<Lemma> lemmas_;
  SymbolMap<std::vector<const Lemma*>> lemmasByHead_;
  std::vector<const Lemma*> groundLemmas_;
  SymbolMap<std::unique_ptr<Recursion>> recursions_;
  SymbolMap<Terms> descents_;
  SymbolSet arithmetic_;
  Symbols invented_;
  SymbolMap<Symbols> companions_;
  std::size_t associations_ = 0;
  std::vector<Rule> aliases_;
  SymbolSet quantifiers_;
};

}  // namespace cinch
