// Function definitions, and the recursive calls that they make.
#pragma once

#include "rewrite/substitution.h"

namespace cinch {

struct Definition {
  const Symbol* function = nullptr;
  Terms parameters;
  Term body;
  /// Whether it was pieced together from assumptions. Where those say nothing, the body is
  /// `head()` itself, which is not a recursive call.
  bool recovered = false;
  /// What the user says falls at each call. It is a hint, which is proved like a guessed measure.
  Terms decreases;

  Term head() const { return body.bank().make(function, parameters); }
  Term equation() const;
  bool leavesOpen(Term leaf) const { return recovered && leaf == head(); }
  bool isPartial() const { return recovered && occursIn(head(), body); }
  Substitution at(Term call) const { return {parameters, call.arguments()}; }
};

class Definitions {
 public:
  Definitions() = default;
  /// The definitions of `base`, which must outlive this, and any that are added here.
  explicit Definitions(const Definitions* base) : base_(base) {}

  /// Replaces any earlier definition of the same function.
  void add(Definition definition);
  /// Null for a function that is only declared. The result lives as long as this object.
  const Definition* find(const Symbol* function) const;
  /// `functions` and all that they call.
  Symbols reachableFrom(Symbols functions) const;

  /// `formulas`, and the equation of each defined function that they reach.
  Terms withEquations(Terms formulas) const;

  auto begin() const { return definitions_.begin(); }
  auto end() const { return definitions_.end(); }

 private:
  const Definitions* base_ = nullptr;
  std::deque<Definition> definitions_;
  SymbolMap<std::size_t> positions_;
};

/// Functions that call one another.
using Component = std::vector<const Definition*>;

/// Null if `function` is no member.
const Definition* memberOf(const Component& component, const Symbol* function);

/// Tells whether a term calls a member of a component, be it within a binder.
class RecursionTest {
 public:
  explicit RecursionTest(const Component& component) : component_(component) {}

  bool operator()(Term term);

 private:
  const Component& component_;
  TermMap<bool> known_;
};

/// The strongly connected components of the call graph below `roots`, callees first.
std::vector<Component> componentsOf(const Definitions& definitions, const Symbols& roots);

/// A call from one function of a component to another, or to itself.
struct RecursiveCall {
  const Definition* caller;
  const Definition* callee;
  Term call;
  /// What holds whenever the value of the call can matter to the value of the body.
  Terms guards;
  /// Whether its value is the value of the body.
  bool tail;
};

std::vector<RecursiveCall> recursiveCallsOf(const Component& component);

}  // namespace cinch
