// The stages of a proof: admit what the goal needs, try plain induction, translate arithmetic,
// search with lemmas, and then with observers of its own invention as well.
#pragma once

#include "prover/search/agenda/agenda.h"
#include "prover/termination/admission.h"
#include "prover/theorems/trimmer.h"

namespace cinch {

/// What is learnt about a problem, and lasts from one goal to the next.
struct Knowledge {
  Knowledge(TermBank& bank, const Problem& problem, Solver& solver, const Deadline& deadline,
            Journal& journal, bool trustDefinitions, std::uint64_t seed,
            const Parameters& parameters, const Repertoire& techniques)
      : repertoire(techniques),
        session(bank, problem, solver, deadline, journal, trustDefinitions, seed, parameters),
        sources(repertoire.makeSources(session)),
        admission(session, repertoire, std::bind_front(&Knowledge::agendaFor, this),
                  problem.assumptions, trustDefinitions),
        trimmer(session.kernel, solver) {}
  /// For a problem that arises within that of `outer`. It shares no theorem, and trusts nothing.
  Knowledge(const Knowledge& outer, const Problem& problem)
      : Knowledge(outer.session.bank, problem, outer.session.solver, outer.session.deadline,
                  outer.session.journal, false, outer.session.seed, outer.session.parameters,
                  outer.repertoire) {}

  std::unique_ptr<Agenda> agendaFor(Term formula, const char* purpose, bool withLemmas) {
    return std::make_unique<Agenda>(
        session, std::span(sources).first(withLemmas ? sources.size() : 0), formula, purpose);
  }

  const Repertoire& repertoire;
  Session session;
  LemmaSources sources;
  Admission admission;
  Trimmer trimmer;
};

class ProofSearch {
 public:
  /// `hints` are lemmas to try first.
  ProofSearch(Knowledge& knowledge, Term goal, Terms hints = {})
      : knowledge_(knowledge), goal_(goal), hints_(std::move(hints)) {}

  /// Goes on for about `steps` steps.
  std::optional<Theorem> run(std::int64_t steps);
  /// Whether more steps would be of no use.
  bool exhausted() const;
  /// Where it stopped: at present, or else when it last did, or else at the goal itself.
  StuckGoal stuckGoal() const;
  /// Null until the search has begun.
  const Agenda* agenda() const { return agenda_.get(); }

 private:
  std::optional<Theorem> search(std::int64_t steps);
  void restart();

  Knowledge& knowledge_;
  Term goal_;
  /// What the search works on: the goal, or the relevant part of it.
  Term part_;
  Terms hints_;
  std::unique_ptr<Agenda> agenda_;
  /// Where an earlier agenda stopped.
  std::optional<StuckGoal> stuck_;
  /// Whether it is still at the first try, and whether observers have been invented.
  bool plain_ = true;
  bool observing_ = false;
  std::int64_t searched_ = 0;
  /// After so many steps on a part, the search turns to the whole.
  std::int64_t partLimit_ = 0;
};

}  // namespace cinch
