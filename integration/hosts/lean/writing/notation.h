// The prover's terms in Lean's notation. Each member throws `Untranslatable` for one that has none.
#pragma once

#include <set>

#include "integration/hosts/lean/theory/theory.h"
#include "rewrite/rule_set.h"

namespace cinch::lean {

/// What people call variables of `type`, the most usual first.
std::vector<std::string> usualNamesFor(const Type& type);

/// A copy is a scope of its own: what is declared in it does not show in the original.
class Notation {
 public:
  explicit Notation(const Theory& theory) : theory_(&theory) {}

  /// Has a variable, a Skolem term or an invented function written by a name that Lean has already.
  void bind(const Symbol* symbol, const std::string& name, const Type* type);
  void bind(Term term, const std::string& name, const Type* type);
  /// Keeps `name` from anything new.
  void reserve(const std::string& name) { taken_.insert(name); }
  /// Lets something new have the name of `variable`, which a split has replaced.
  void release(Term variable) { taken_.erase(names_.at(variable).text); }
  /// The same for all the variables, in a lemma that speaks of none of them.
  void releaseAll();
  /// `stem`, or else that with the first number that makes it new.
  std::string newName(const std::string& stem);
  /// The first of `stems` that is free, or else the first with a number.
  std::string newName(const std::vector<std::string>& stems);
  /// Gives `variable` a new name, and the type that its places in `uses` ask for.
  std::string declare(Term variable, Term uses);
  /// The same for several, as in `(x y : Nat) (xs : List Nat)`.
  std::string declare(const Terms& variables, Term uses);
  /// Has the user's functions written in place of the sizes and observers that they equal.
  void setAliases(std::vector<Rule> aliases) { aliases_ = std::move(aliases); }
  const std::vector<Rule>& aliases() const { return aliases_; }

  bool isNamed(Term term) const { return names_.contains(term); }
  bool isNamed(const Symbol* function) const { return functions_.contains(function); }
  /// Whether the prover's `size` is the length of a list.
  bool isLength(Term size) const {
    return typeOf(size[0])->name == "List" && size[0].sort()->family.size() == 1;
  }
  /// Null where it is not known.
  const Type* typeOf(Term term) const;
  /// Whether `term` is a `Nat`, if its differences are taken to stop at zero.
  bool isNatural(Term term) const;
  /// `formula` without what its types say already, such as that a `Nat` is not negative.
  Term withoutTruisms(Term formula) const;

  std::string operator()(Term term, const Type* type = nullptr) const;
  /// In parentheses, unless it needs none as an argument.
  std::string argument(Term term, const Type* type = nullptr) const;

 private:
  /// How tightly a text binds, as Lean counts it.
  enum Level : std::uint8_t {
    kBinder = 0,
    kIff = 20,
    kArrow = 25,
    kOr = 30,
    kAnd = 35,
    kNot = 40,
    kRelation = 50,
    kInfix = 60,
    kSum = 65,
    kProduct = 70,
    kCall = 100,
    kAtom = 200,
  };
  struct Text {
    std::string text;
    int level;

    std::string at(int least) const { return level >= least ? text : "(" + text + ")"; }
  };
  struct Name {
    std::string text;
    const Type* type;
  };

  const Type* typeAskedFor(Term variable, Term term, const Type* expected) const;
  bool isNonnegative(Term term) const;
  bool isBoolean(Term term) const;

  Text write(Term term, const Type* type, bool ascribe = false) const;
  Text proposition(Term formula) const;
  Text negated(Term atom) const;
  Text disjunction(Term formula) const;
  Text quantified(Term quantifier, bool exists) const;
  Text relation(Term atom, bool positive) const;
  Text tested(Term tester, bool positive) const;
  Text boolean(Term formula) const;
  Text number(Term term, const Type* type) const;
  std::string fieldByMatch(Term field) const;
  Text own(Term term, const Type* type, bool ascribe) const;
  Text call(Term term, const Constant& constant, bool ascribe) const;
  Text element(Term term) const;
  Text joined(std::span<const Term> terms, const char* separator, int level,
              const Type* type) const;

  const Theory* theory_;
  std::vector<Rule> aliases_;
  TermMap<Name> names_;
  SymbolMap<Name> functions_;
  std::set<std::string> taken_;
};

}  // namespace cinch::lean
