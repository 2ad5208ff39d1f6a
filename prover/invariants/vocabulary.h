// What an invariant may speak of. It comes from the problem: the numbers among a predicate's
// arguments, the asker's hints, and the guards and claims of the clauses, carried from each
// predicate to its neighbours.
#pragma once

#include "prover/invariants/residues.h"
#include "prover/invariants/system.h"
#include "rewrite/definition.h"

namespace cinch {

/// Which facts about the cells of arrays there are. Each level has those before it too.
enum class CellRichness : std::uint8_t {
  None,
  /// What the claims, the stores and the tests suggest.
  Suggested,
  /// Comparisons of a cell with each value of the state, and with a later cell.
  Compared,
  /// Any of these under a guard or a test of the clauses.
  ByCases,
};

/// How much a vocabulary holds. A richer one costs more at each check.
struct Richness {
  /// How many conditions may guard a fact.
  int conditions = 0;
  /// Products of two numbers, for equations.
  bool products = false;
  /// Bounds on the sum of two numbers as well as on their difference, and on sums of three.
  bool sums = true;
  bool triples = false;
  /// That a number gains at most so much for each turn of a loop or each element of a container.
  bool rates = false;
  /// Whether to take the hints that call functions.
  bool calls = true;
  CellRichness cells = CellRichness::None;
};

struct Vocabulary {
  /// A linear combination of numbers, each by its position.
  using Form = std::vector<std::pair<std::size_t, std::int64_t>>;
  /// The atoms, by position, that are true or false in a part of the states.
  using Region = std::vector<std::pair<std::size_t, bool>>;

  /// Integer terms, the first of which is 1. An equation explains one by those before it.
  Terms numbers;
  Terms atoms;
  /// What may be bounded. Only the first `prominent` may have a bound that is far from zero.
  std::vector<Form> forms;
  std::size_t prominent = 0;
  /// The constants of the problem, their neighbours and their negations, in ascending order.
  Numbers thresholds;
  /// The first is the whole, and each comes after those that contain it.
  std::vector<Region> regions{{}};

  /// The numbers, and then the atoms.
  Terms terms() const;
  Term termOf(const Form& form) const;
  Terms conditionsOf(const Region& region) const;
};

/// The constants of the clauses, and of the functions that they call, that may bound the gain of
/// one turn.
Numbers ratesOf(const HornSystem& system, const Definitions& definitions);

/// One for each predicate.
std::vector<Vocabulary> vocabulariesOf(const HornSystem& system, const Definitions& definitions,
                                       const Richness& richness);

/// For each predicate, the guards and claims restated over its parameters, its own first.
std::vector<Terms> atomsOf(const HornSystem& system);

}  // namespace cinch
