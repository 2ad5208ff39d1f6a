// The choices that shape one encoding of a program as Horn clauses.
#pragma once

#include <set>

#include "integration/verifier/engines/symbolic/symbolic.h"

namespace cinch::verifier::symbolic {

struct Approach {
  /// That of a slice. If null, the whole program is encoded.
  const Function* start = nullptr;
  /// Whether the elements of arrays and of recursive data get predicates, or only their number.
  bool elements = true;
  /// Whether an array of plain values is followed like a cell, at one position that may be any
  /// (Monniaux and Gonnord). What holds there in every case holds of all its elements.
  bool probes = false;
  /// Whether data and closures are Z3's datatypes. Then nothing is lost but what arrays hold.
  bool exact = false;
  /// Whether an exact encoding makes terms and definitions of pure functions, and no predicates.
  bool defines = false;
  /// Whether all uses of a function have one summary. Otherwise each has its own.
  bool shares = false;
  /// Whether a function with a name and no recursion is unfolded where it is called.
  bool inlines = true;
  /// Whether a summary is made for the very arguments that its recursion leaves unchanged.
  bool specialises = true;
  /// Whether a clause keeps only the facts that lie near it.
  bool forgets = false;
  /// Whether a derivation of false is to show its inputs and its place.
  bool tells = true;
  /// The program's limits that no run passes, and those that one may. Each other gets queries, and
  /// the rest of the clauses hold of the program only if those are ruled out.
  Places kept;
  Places passed;
};

/// One way in which closures of a type are made, as a constructor of a datatype.
struct ClosureForm {
  const Function* function;
  /// For each captured value: the global function that it is, or null if it is a field.
  Symbolics fixed;
  /// The other captured values, and then the arguments so far.
  Types fields;
};

/// An encoding starts from the best case: arguments do not change, cells are not written and never
/// get lost in data, and nothing raises. It notes where that proves wrong, and is then made again.
struct Lessons {
  /// A function, or the type of the closures that one summary applies.
  using Key = const void*;

  /// By position, where the function itself is the first.
  std::set<std::pair<Key, std::size_t>> varying;
  /// Cells, by where they are made.
  std::set<std::pair<Key, const Expression*>> written;
  std::set<const Expression*> escaping;
  std::set<Key> raising;
  /// How many arguments the closures of a type can take with no effect, if not all.
  std::map<Type, std::size_t> arities;
  std::map<Type, std::vector<ClosureForm>> closures;
  /// Whether the encoding at hand is void.
  bool changed = false;

  template <class Item>
  void learn(std::set<Item>& known, const std::type_identity_t<Item>& item) {
    changed = known.insert(item).second || changed;
  }
};

}  // namespace cinch::verifier::symbolic
