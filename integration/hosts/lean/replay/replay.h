// Has Lean follow an outline. The outline says where to split, which induction to use and which
// lemmas to state. At each point Lean's own automation is tried first, which keeps the text short;
// only where that fails does the text go down to the next split, and at last to single instances.
#pragma once

#include "integration/hosts/lean/replay/situation.h"
#include "integration/hosts/outline.h"

namespace cinch::lean {

class Replay {
 public:
  /// `facts` has the text that cites each assumption.
  /// With `tidy`, it spends time on a shorter text.
  Replay(const Channel& channel, const Theory& theory, const TermMap<std::string>& facts, bool tidy)
      : channel_(channel), theory_(theory), facts_(facts), tidy_(tidy) {}

  /// `invented` defines the functions that the proof has made up. `order` orients equations.
  std::optional<Script> run(Situation situation, const Outline& outline,
                            const Definitions& invented, const PathOrder& order);
  /// With no outline: by Lean's automation, at once or after each plain induction on `formula`.
  std::optional<Script> guess(Situation situation, Term formula);

 private:
  using Cases = Outline::Cases;
  using Lemma = Outline::Lemma;
  using Proof = std::optional<Script>;

  /// A lemma that Lean has accepted.
  struct Stated {
    std::string name;
    Terms variables;
    /// Its own names and types for them.
    Notation write;
  };
  /// A goal that a split is to leave.
  struct Child {
    Branch branch;
    Situation situation;
    Cases cases;
  };

  // lemmas.cpp
  void defineMethods(Situation& situation, const Terms& formulas);
  void defineInvented(Situation& situation, Term head, Term body, const std::string& stem);
  void defineInventedIn(Situation& situation, const Terms& formulas, const Definitions& invented);
  void state(Situation& situation, const Lemma& lemma, const PathOrder& order);
  Proof proveApart(Situation situation, const Lemma& lemma, Script idle);
  bool closes(GoalId goal, const Script& script) const;
  bool have(Situation& situation, const std::string& head,
            const std::function<Proof(GoalId)>& prove);

  // induction.cpp
  Proof prove(const Situation& situation, const Lemma& lemma);
  Proof byStructure(const Situation& situation, const Lemma& lemma, Term variable,
                    const Terms& changed);
  Proof byFunction(const Situation& situation, Term formula, const Terms& measured,
                   const Terms& changed);
  Proof byMeasure(Situation situation, const Lemma& lemma);

  // splits.cpp
  Proof follow(const Situation& situation, const Cases& cases);
  Proof splitCondition(const Situation& situation, const Cases& cases);
  Proof splitValue(const Situation& situation, const Cases& cases, Term subject,
                   const Terms* general);
  Proof splitDerivation(Situation situation, const Cases& cases, const Terms* general);
  Proof descend(const Situation& situation, const std::string& tactic, std::vector<Child> children);

  // leaves.cpp
  void chooseClosers(const Situation& situation, const Symbols& functions,
                     const std::vector<Instance>& uses);
  Proof close(const Situation& situation, std::size_t closers, int heartbeats);
  Proof closeLeaf(const Situation& situation, const Cases& leaf);
  Proof byWitness(const Situation& situation, const Cases& leaf);
  std::optional<Proof> byNamingAWitness(const Situation& situation, const Cases& cases,
                                        const Terms& terms);
  Proof byInstances(const Situation& situation, const Cases& leaf);
  void dropIdleLines(GoalId goal, Script& script, std::size_t begin, std::size_t end) const;
  Script instancesFor(const Situation& situation, const Cases& leaf) const;
  std::string instanceOf(const Situation& situation, const Instance& use) const;

  const Channel& channel_;
  const Theory& theory_;
  const TermMap<std::string>& facts_;
  bool tidy_;
  std::map<Term, Stated> stated_;
  /// For each size that has been defined on numbers: the lemma that it is injective.
  std::vector<std::string> injective_;
  bool classical_ = false;
  /// The equations that the script has stated for methods and invented functions.
  SymbolMap<std::vector<std::string>> equations_;
  /// The tactics that may close a goal of the lemma at hand, the one that last did first.
  std::vector<std::string> closers_;
  /// The functions that they unfold.
  Symbols functions_;
  /// Whether each case names its own rules. A few serve all cases, which can then be written as
  /// one.
  bool manyRules_ = false;
  std::map<std::string, bool> suitsGrind_;
};

/// Whether Lean's `induction variable` has each hypothesis that `lemma` uses.
bool suitsStructure(const Situation& situation, const Outline::Lemma& lemma, Term variable);

/// ` generalizing x y`, or nothing. Those of `variables` that `fixed` has are left out.
std::string generalizing(const Situation& situation, const Terms& variables, const Terms& fixed,
                         Hypothesis& hypothesis);

}  // namespace cinch::lean
