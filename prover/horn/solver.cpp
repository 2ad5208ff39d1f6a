#include "prover/horn/solver.h"

#include <algorithm>

#include "prover/horn/frame_laws.h"
#include "prover/horn/functions.h"
#include "prover/horn/unfolding.h"
#include "prover/invariants/guess.h"
#include "prover/invariants/progress.h"
#include "prover/invariants/search.h"
#include "prover/invariants/wording.h"
#include "prover/session/allowance.h"

namespace cinch {
namespace {

constexpr std::int64_t kFirstHornTurn = 12000;
constexpr std::int64_t kLongestHornTurn = 500000;
/// Each search for a derivation gets one step for so many of the search for a model.
constexpr std::int64_t kModelShare = 4;
/// Where functions have taken the place of predicates, the plain view gets one step for so many.
constexpr std::int64_t kFunctionalShare = 6;
constexpr std::int64_t kStepsForTermination = 100000;
constexpr int kRoundOfFunctions = 4;
constexpr int kShortWalks = 60;
constexpr int kShortWalk = 12;
constexpr int kLongWalk = 3000;

/// Has each predicate see its data through the functions of one argument that give a number or a
/// truth value.
void addMeasures(HornSystem& system, const Symbols& functions) {
  for (Predicate& predicate : system.predicates) {
    for (const Term parameter : predicate.parameters) {
      for (const Symbol* function : parameter.sort()->recursive ? functions : Symbols()) {
        if (function->domain == std::vector<Sort>{parameter.sort()} &&
            (function->range->isNumeric() || function->range->isBool())) {
          predicate.hints.push_back(parameter.bank().make(function, {parameter}));
        }
      }
    }
  }
}

}  // namespace

/// One reduction of the system, and the searches on it.
struct HornSolver::View {
  ReducedSystem reduced;
  /// The meanings that it takes for granted.
  Interpretation known;
  std::int64_t divisor = 1;
  bool forModels = true;
  bool forUnfolding = false;

  std::optional<Runs> runs;
  std::optional<DerivationSearch> unfolding;
  /// For each query that calls no predicate, by its number.
  std::vector<std::pair<std::size_t, Falsification>> falsifications;
  std::optional<InvariantSearch> invariants;
  std::optional<ModelProof> proof;
  Grounding grounding;
  /// Whether the clauses call functions that the problem defines.
  bool callsFunctions = false;
  bool guessed = false;
  Allowance unfoldingSteps;
};

HornSolver::HornSolver(Knowledge& knowledge, const Goal& goal, Clauses clauses, Setup setup)
    : knowledge_(knowledge),
      goal_(goal),
      clauses_(std::move(clauses)),
      setup_(std::move(setup)),
      modelling_(std::make_shared<Modelling>(goal, knowledge)),
      start_(session().spent()) {}

HornSolver::~HornSolver() = default;

void HornSolver::run() {
  const Deadline& deadline = session().deadline;
  jumps_ = jumpsIn(clauses_.system);
  views_.push_back(std::make_unique<View>(reductionOf(clauses_.system, {}, deadline)));
  views_.back()->forUnfolding = jumps_.empty();
  if (setup_.seeksModels) prepareInstances(*views_.back());
  if (!jumps_.empty()) {
    HornSystem faster = clauses_.system;
    for (const Jump& jump : jumps_) faster.clauses.push_back(jump.clause);
    views_.push_back(std::make_unique<View>(reductionOf(faster, {}, deadline)));
    views_.back()->forModels = false;
    views_.back()->forUnfolding = true;
  }
  std::int64_t turn = kFirstHornTurn;
  bool read = false;
  for (int round = 0; spent() < setup_.steps; ++round) {
    if (!read && areFunctionsDue(round)) {
      read = true;
      readFunctions();
    }
    bool active = !read;
    for (const std::unique_ptr<View>& view : views_) {
      active = takeTurn(*view, turn / view->divisor) || active;
      if (decided() || spent() >= setup_.steps) return;
    }
    if (!active) return;
    turn = std::min(turn * 3 / 2, kLongestHornTurn);
  }
}

/// Lets the invariants of `view` speak of cells, and of the functions that the clauses call.
void HornSolver::prepareInstances(View& view) {
  HornSystem& system = view.reduced.system;
  Terms formulas;
  for (const HornClause& clause : clauses_.system.clauses) formulas.push_back(clause.formula());
  for (const Predicate& predicate : system.predicates) append(formulas, predicate.hints);
  Symbols called;
  for (const Symbol* function : functionsOf(formulas)) {
    if (session().definitions.find(function) != nullptr) called.push_back(function);
  }
  const bool cells = hasCells(clauses_.system);
  view.grounding.unfolds = cells || !called.empty();
  for (Predicate& predicate : system.predicates) {
    for (const Term parameter : cells ? predicate.parameters : Terms()) {
      if (const Term length = session().solver.extentOf(parameter))
        predicate.hints.push_back(length);
    }
  }
  if (called.empty()) return;
  modelling_->knowledge().admission.admit(called, kStepsForTermination);
  addProgressHints(system, session());
  view.callsFunctions = true;
  view.grounding.laws = frameLawsFor(system, modelling_->knowledge());
}

/// On numbers alone, an invariant is most often the quicker answer. So the plainest ones come
/// first, however long a large system takes over them.
bool HornSolver::areFunctionsDue(int round) const {
  const std::optional<InvariantSearch>& search = views_.front()->invariants;
  return hasRecursiveData(clauses_.system) ||
         (round >= kRoundOfFunctions && (!search || search->hasClimbed()));
}

/// A generator may spread one function over a predicate for each of its blocks. So where not all
/// can be read as they stand, they are read after inlining.
void HornSolver::readFunctions() {
  const HornSystem& system = clauses_.system;
  const ReducedSystem& plain = views_.front()->reduced;
  if (hasRecursiveData(system)) {
    functions_ = functionalMeanings(system, modelling_->definitions(), session());
    if (!functions_.empty() && addView(functions_)) return;
  }
  if (plain.system.predicates.empty()) return;
  const Interpretation meanings =
      functionalMeanings(plain.system, modelling_->definitions(), session());
  if (meanings.size() == plain.system.predicates.size()) addView(plain.restore(meanings, system));
}

/// Returns whether it leaves no predicate.
bool HornSolver::addView(const Interpretation& known) {
  const HornSystem& system = clauses_.system;
  Terms meanings;
  for (const Predicate& predicate : system.predicates) {
    if (known.contains(predicate.symbol)) meanings.push_back(known.at(predicate.symbol));
  }
  auto view = std::make_unique<View>(reductionOf(system, known, session().deadline), known);
  HornSystem& left = view->reduced.system;
  for (std::size_t number = 0; number < left.clauses.size(); ++number) {
    const HornClause& clause = left.clauses[number];
    if (clause.isQuery() && clause.calls.empty()) {
      view->falsifications.emplace_back(
          number, setup_.falsify(modelling_->knowledge(), conjectureOf(clause)));
    }
  }
  if (!left.predicates.empty()) {
    modelling_->knowledge().admission.admit(functionsOf(meanings), kStepsForTermination);
    modelling_->knowledge().admission.translateArithmetic();
    addMeasures(left, functionsOf(meanings));
  }
  const bool whole = left.predicates.empty();
  for (const std::unique_ptr<View>& other : views_) {
    if (whole && hasRecursiveData(system)) other->divisor = kFunctionalShare;
  }
  views_.insert(views_.begin(), std::move(view));
  return whole;
}

/// Returns whether it has more to try.
bool HornSolver::takeTurn(View& view, std::int64_t steps) {
  if (view.forModels && !view.runs && !view.reduced.system.predicates.empty()) {
    view.runs.emplace(session(), view.reduced.system);
    view.runs->walk(kShortWalks, kShortWalk, session().spent() + steps / kModelShare);
    view.runs->spread();
  }
  const bool refuting = setup_.seeksDerivations && seekDerivation(view, steps / kModelShare);
  return (!decided() && setup_.seeksModels && view.forModels && seekModel(view, steps)) || refuting;
}

bool HornSolver::seekDerivation(View& view, std::int64_t steps) {
  const auto until = [&](std::int64_t more) { return session().spent() + more; };
  if (view.runs) {
    const Journal::Stage stage(session().journal, "running clauses");
    view.runs->walk(static_cast<int>(steps), kShortWalk, until(steps / 4));
    view.runs->walk(static_cast<int>(steps), kLongWalk, until(steps / 2));
    refute(view, view.runs->takeRefutation());
  }
  for (const auto& [query, falsification] : view.falsifications) {
    const auto values =
        decided() ? std::nullopt : falsification(steps / std::ssize(view.falsifications));
    if (values) refute(view, Derivation{{query, *values}});
  }
  if (view.forUnfolding && !decided()) {
    if (!view.unfolding) view.unfolding.emplace(session(), view.reduced.system);
    view.unfoldingSteps.spend(steps, session(),
                              [&](std::int64_t end) { refute(view, view.unfolding->run(end)); });
  }
  return view.runs || !view.falsifications.empty() ||
         (view.unfolding && !view.unfolding->exhausted());
}

void HornSolver::refute(const View& view, const std::optional<Derivation>& derivation) {
  if (!derivation || decided()) return;
  result_.refutation = refutationBy(view.reduced.restore(*derivation),
                                    {goal_, clauses_, jumps_, functions_, session(), knowledge_});
}

bool HornSolver::seekModel(View& view, std::int64_t steps) {
  const HornSystem& system = view.reduced.system;
  if (system.predicates.empty() && !view.proof) propose(view, {});
  if (view.runs && !view.invariants) {
    view.invariants.emplace(session(), system, *view.runs, view.grounding);
  }
  const bool searching = view.invariants && !view.invariants->exhausted();
  if (const auto found =
          searching ? view.invariants->run(session().spent() + steps) : std::nullopt) {
    propose(view, view.grounding.unfolds ? reworded(*found, system) : *found);
  } else if (view.invariants &&
             (!view.known.empty() || (view.callsFunctions && (!searching || !hasCells(system)))) &&
             view.invariants->openQuery() != nullptr && !std::exchange(view.guessed, true)) {
    // Induction may find the lemmas for want of which Z3 dropped a true guess.
    const auto any = [](Term /*formula*/, const Terms& /*plain*/) { return true; };
    const Richness richness{.products = view.callsFunctions, .sums = false};
    propose(view,
            guessInvariants(session(), system, *view.runs, richness, any, view.grounding).lean);
  }
  if (!view.proof || view.proof->failed()) return searching;
  result_.model = view.proof->run(steps);
  return true;
}

void HornSolver::propose(View& view, const Invariants& invariants) {
  Interpretation model = view.known;
  for (std::size_t i = 0; i < invariants.size(); ++i) {
    model[view.reduced.system.predicates[i].symbol] = conjunction(session().bank, invariants[i]);
  }
  view.proof.emplace(*modelling_, clauses_, view.reduced.restore(std::move(model), clauses_.system),
                     view.grounding);
}

HornResult HornSolver::result() const {
  HornResult result = result_;
  for (const std::unique_ptr<View>& view : views_) {
    if (decided() || result.open) break;
    if (view->proof) {
      result.open = view->proof->openAssertion();
      result.stuck = view->proof->stuckGoal();
    } else if (const HornClause* query =
                   view->invariants ? view->invariants->openQuery() : nullptr) {
      const auto number = static_cast<std::size_t>(query - view->reduced.system.clauses.data());
      result.open =
          clauses_.sources[clauses_.origins[view->reduced.sourceOf(number)].first].formula;
    }
  }
  return result;
}

}  // namespace cinch
