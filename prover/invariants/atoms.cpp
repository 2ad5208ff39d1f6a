// The guards and claims of a system's clauses, restated for its predicates.
//   `P(x + 1, y) <= P(x, y), x < y`   gives `P(a, b)` the atoms `a < b` and `a - 1 < b`.
// An atom of one predicate then passes through the clauses to the others.
#include <algorithm>

#include "prover/invariants/call_view.h"
#include "prover/invariants/vocabulary.h"
#include "prover/smt/elimination.h"
#include "prover/smt/solver.h"

namespace cinch {
namespace {

constexpr int kRoundsOfPassing = 3;
constexpr std::size_t kMostAtoms = 24;
constexpr std::uint32_t kLargestAtom = 30;

/// Such as the greatest integer of a machine. A guess that holds up to there is refuted by states
/// so large that all other guesses fall with it.
bool isHuge(Term term) {
  constexpr std::size_t kBits = 44;
  return term.is(Op::Numeral) && mpz_sizeinbase(term.number().get_mpz_t(), 2) > kBits;
}

/// The formulas in `terms` that are built by no connective and hold no conditional.
Terms atomsIn(const Terms& terms) {
  return subtermsWhere(terms, [](Term term) {
    return term.sort()->isBool() && !isPropositional(term) && !term.isGround() &&
           term.size() <= kLargestAtom && subtermsWith(term, Op::Ite).empty() &&
           subtermsWhere(term, isHuge).empty();
  });
}

/// Those of `atoms` that the arguments settle, and what the clause demands of the arguments.
Terms restated(const CallView& view, const Terms& atoms, bool withDemands) {
  Terms formulas;
  for (const Term atom : atoms) {
    if (view.knows(atom)) formulas.push_back(view(atom));
  }
  if (withDemands) append(formulas, view.demands());
  for (Term& formula : formulas) formula = workedOut(formula);
  return atomsIn(formulas);
}

struct Occurrence {
  const HornClause* clause;
  Term call;
  std::size_t predicate;
  CallView view;
};

/// Such an atom gains a quotient with each clause that it passes, and Z3 can do little with it.
bool nestsQuotients(Term atom) {
  const auto isQuotient = [](Term term) { return isProduct(term) && !term.is(Op::Multiply); };
  return std::ranges::any_of(subtermsWhere(atom, isQuotient),
                             [&](Term quotient) { return anySubterm(quotient[1], isQuotient); });
}

}  // namespace

std::vector<Terms> atomsOf(const HornSystem& system) {
  std::vector<Occurrence> occurrences;
  for (const bool heads : {false, true}) {
    for (const HornClause& clause : system.clauses) {
      for (const Term call : !heads             ? clause.calls
                             : clause.isQuery() ? Terms()
                                                : Terms{clause.head}) {
        occurrences.push_back(
            {&clause, call, system.indexOf(call), {clause, call, system.predicateOf(call)}});
      }
    }
  }
  std::vector<Terms> atoms(system.predicates.size());
  const auto add = [&](const Occurrence& to, const Terms& found, bool withDemands) {
    for (const Term atom : restated(to.view, found, withDemands)) {
      if (atoms[to.predicate].size() < kMostAtoms && !nestsQuotients(atom))
        addNew(atoms[to.predicate], atom);
    }
  };
  for (const Occurrence& occurrence : occurrences) {
    Terms found = atomsIn({occurrence.clause->formula()});
    std::erase_if(found, [&](Term atom) { return system.indexOf(atom) < atoms.size(); });
    add(occurrence, found, false);
  }
  for (const Occurrence& occurrence : occurrences) add(occurrence, {}, true);
  std::map<const HornClause*, std::vector<const Occurrence*>> byClause;
  for (const Occurrence& occurrence : occurrences)
    byClause[occurrence.clause].push_back(&occurrence);
  for (int round = 0; round < kRoundsOfPassing; ++round) {
    const std::vector<Terms> before(atoms.begin(), atoms.end());
    for (const Occurrence& to : occurrences) {
      for (const Occurrence* from : byClause[to.clause]) {
        if (from->predicate == to.predicate) continue;
        add(to, system.predicates[from->predicate].at(from->call)(before[from->predicate]), false);
      }
    }
  }
  return atoms;
}

}  // namespace cinch
