#include "integration/verifier/engines/conditions/proofs.h"

#include <algorithm>

#include "integration/verifier/engines/conditions/fields.h"
#include "integration/verifier/engines/conditions/runs.h"
#include "integration/verifier/engines/conditions/subgoals.h"

namespace cinch::verifier::conditions {
namespace {

using Role = Procedure::Role;

/// Obligations for one check in the first round. Each later one has four times as many.
constexpr int kAllowance = 24;
/// The lists of a model are read up to these lengths, in the first round and in later ones.
constexpr long kLongList = 5000;
constexpr long kLongestList = 2000000;
/// A long list has up to so many runs in the first round, and one more in each later one.
constexpr int kRuns = 3;
/// A contract that an induction might use as a lemma is not worth a long search.
constexpr std::int64_t kStepsForAContract = 300000;

/// An entry adds nothing to what its function knows.
bool repeats(const Obligation& obligation) {
  const Chain& chain = obligation.chain();
  return obligation.root().is(Role::Entry) && chain.size() > 1 &&
         chain[1].procedure->is(Role::Function);
}

/// The entry whose inputs are the parameters of `root`, or null.
const Procedure* entryFor(const Procedure& root, const CallSites& sites) {
  if (root.is(Role::Entry)) return &root;
  for (const Site& site : sites.callersOf(&root)) {
    if (site.procedure->is(Role::Entry)) return site.procedure;
  }
  return nullptr;
}

}  // namespace

Execution runModel(Decoder& decoder, const Procedure& entry, const std::string& method,
                   Witnesses& witnesses, const Budget& budget) {
  // A model may ask for a countdown from a billion.
  constexpr int kSteps = 3000000;
  const std::optional<Input> input = decoder.inputOf(entry);
  if (!input) return {.end = Execution::End::Rejected};
  Execution execution =
      witnesses.tryOut(*input, method, budget.grown(kSteps), decoder.surroundings());
  budget.chargeRun(execution.steps);
  return execution;
}

Proofs::Proofs(Encoding& encoding, const CallSites& sites, Witnesses& witnesses, Settings settings)
    : encoding_(encoding),
      sites_(sites),
      witnesses_(witnesses),
      induction_(encoding, sites, std::move(settings)),
      inference_(encoding, sites, induction_) {}

bool Proofs::isUnrefuted(const Place* place) const {
  const Ledger& ledger = witnesses_.ledger;
  return !ledger.has(place) || ledger[place].level != Level::Witnessed || ledger.isOpen(place);
}

std::list<Obligation>& Proofs::obligationsOf(const Place* place) {
  const auto [entry, added] = obligations_.try_emplace(place);
  for (const Site& site : added ? sites_.checksOf(place) : std::vector<Site>()) {
    entry->second.emplace_back(Chain{site});
  }
  return entry->second;
}

bool Proofs::discharge(const Place* place, const Obligation::Method& method, bool wholeCalls,
                       int allowance) {
  return std::ranges::all_of(obligationsOf(place), [&](Obligation& obligation) {
    int left = allowance;
    return obligation.discharge(method, sites_, wholeCalls, left);
  });
}

void Proofs::sweep(const Procedure& procedure, const Budget& budget) {
  Query query(encoding_, budget, Arithmetic::Default, Multiplication::Opaque);
  const Instance instance = query.enter(procedure, procedure.parameters);
  for (std::size_t i = 0; i < instance.steps.size() && !budget.spent(); ++i) {
    const Step& step = instance.steps[i];
    if (step.is(Step::Kind::Check)) {
      query.unfold(0);
      for (Obligation& obligation : obligationsOf(step.place)) {
        const Site& site = obligation.chain().front();
        if (site.procedure == &procedure && site.index == i && query.proves(step.fact())) {
          obligation.markProved();
        }
      }
    }
    query.pass(std::span(&step, 1));
  }
}

bool Proofs::sweep(Finding& finding, const Budget& budget) {
  for (const Site& site : sites_.checksOf(finding.place)) {
    if (swept_.insert(site.procedure).second) sweep(*site.procedure, budget);
  }
  finding.method = "the function alone";
  return std::ranges::all_of(obligationsOf(finding.place), &Obligation::proved);
}

void Proofs::tryModel(const Procedure& root, const z3::model& model, IndexView* view,
                      const Budget& budget) {
  const Procedure* entry = entryFor(root, sites_);
  if (entry == nullptr) return;
  // The model fixes a few positions of each list, and it is a guess what would suit the others.
  for (const std::optional<int> filler :
       {std::optional<int>(), std::optional(0), std::optional(1)}) {
    Decoder decoder(
        encoding_, model,
        view == nullptr
            ? ElementReader()
            : view->readerFor(model, filler, budget.round == 0 ? kLongList : kLongestList));
    const Execution execution =
        runModel(decoder, *entry, view == nullptr ? "a failed induction" : "a model by position",
                 witnesses_, budget);
    // With other elements, a run that took too long would do so again.
    if (execution.place != nullptr || execution.end == Execution::End::Abandoned || view == nullptr)
      return;
  }
}

bool Proofs::deduce(Obligation& obligation, const Place* place, const Budget& budget) {
  if (budget.spent() || !isUnrefuted(place)) return false;
  obligation.deduced = true;
  Query opaque(encoding_, budget, budget.arithmetic(), Multiplication::Opaque);
  if (deduce(obligation, place, opaque, budget)) return true;
  if (!opaque.view().hidesProducts() || !isUnrefuted(place)) return false;
  Query exact(encoding_, budget, budget.arithmetic());
  return deduce(obligation, place, exact, budget);
}

bool Proofs::deduce(const Obligation& obligation, const Place* place, Query& query,
                    const Budget& budget) {
  const z3::expr claim = query.follow(obligation.chain()).fact();
  for (int depth = 1; depth <= 2 + budget.round; ++depth) {
    if (!query.unfold(depth) && depth > 1) break;
    if (query.proves(claim)) return true;
    const std::optional<z3::model> model = query.model();
    if (model) tryModel(obligation.root(), *model, &query.view(), budget);
    if (!isUnrefuted(place)) return false;
    if (query.proves(claim, true)) return true;
    if (!model) return false;
    if (query.model() && !query.view().loopingLaws().empty()) {
      tryModel(obligation.root(), *query.model(), &query.view(), budget);
    }
  }
  return false;
}

bool Proofs::deduce(Finding& finding, const Budget& budget) {
  finding.method = "the function alone";
  const auto method = [&](Obligation& obligation) {
    if (obligation.chain().size() > 1 && !obligation.root().is(Role::Visit)) {
      finding.method = "its callers";
    }
    return !repeats(obligation) && deduce(obligation, finding.place, budget);
  };
  return discharge(finding.place, method, false, budget.grown(kAllowance) / 4);
}

void Proofs::seekLongLists(const Place* place, const Budget& budget) {
  const auto method = [&](Obligation& obligation) {
    const Procedure* entry = entryFor(obligation.root(), sites_);
    if (entry == nullptr || repeats(obligation)) return false;
    Exprs lists = leavesOf(obligation.root().parameters, encoding_.lists);
    std::erase_if(lists, [&](const z3::expr& term) { return !encoding_.lists.isList(term); });
    for (int count = 1; !lists.empty() && count <= kRuns + budget.round && isUnrefuted(place);
         ++count) {
      Query query(encoding_, budget, budget.arithmetic());
      const z3::expr claim = query.follow(obligation.chain()).fact();
      query.unfold(2);
      const long longest = budget.round == 0 ? kLongList : kLongestList;
      const Runs runs(encoding_.lists, lists, count, longest);
      for (const z3::expr& constraint : runs.constraints()) query.assume(constraint);
      if (query.proves(claim) || !query.model()) continue;
      const z3::model& model = *query.model();
      Decoder decoder(encoding_, model,
                      runs.readerFor(model, query.view().readerFor(model, 0, longest)));
      runModel(decoder, *entry, "a model by runs", witnesses_, budget);
    }
    return false;
  };
  discharge(place, method, false, kAllowance);
}

bool Proofs::infer(Finding& finding, const Budget& budget) {
  finding.method = "inferred invariants";
  const auto method = [&](Obligation& obligation) {
    if (!isUnrefuted(finding.place) || repeats(obligation)) return false;
    inference_.learnAbout(obligation.root(), budget);
    return deduce(obligation, finding.place, budget);
  };
  const bool proved = discharge(finding.place, method, false, budget.grown(kAllowance));
  progressSeen_[finding.place] = inference_.progress();
  return proved;
}

bool Proofs::inferAgain(Finding& finding, const Budget& budget) {
  return progressSeen_[finding.place] != inference_.progress() && infer(finding, budget);
}

/// What the tactic proves, it keeps as lemmas. So it gets the contracts of the callees first.
void Proofs::learnContracts(const Procedure& procedure, const Budget& budget) {
  for (const Step& step : procedure.body.steps) {
    if (budget.spent()) return;
    if (!step.is(Step::Kind::Call) || step.callee == &procedure ||
        !contractsLearnt_.insert(step.callee).second) {
      continue;
    }
    const Procedure& callee = *step.callee;
    learnContracts(callee, budget);
    for (std::size_t i = 0; callee.component.recursive && i < callee.body.steps.size(); ++i) {
      const Place* place = callee.body.steps[i].place;
      if (place == nullptr || place->kind != Place::Kind::Ensures) continue;
      Induction::Goal goal = induction_.goalFor({{&callee, i}}, place);
      induction_.attempt(goal, budget.part(0, kStepsForAContract));
    }
  }
}

bool Proofs::induct(Obligation& obligation, Finding& finding, const Budget& budget) {
  if (!isUnrefuted(finding.place) || repeats(obligation)) return false;
  const Procedure& root = obligation.root();
  if (!obligation.goal) obligation.goal = induction_.goalFor(obligation.chain(), finding.place);
  if (!obligation.goal->open ||
      std::exchange(obligation.goal->round, budget.round) == budget.round) {
    return false;
  }
  learnContracts(root, budget);
  // The callers get their share, unless there are none.
  const bool last = entryFor(root, sites_) != nullptr && !root.component.recursive;
  const Induction::Attempt result = induction_.attempt(
      *obligation.goal, last ? budget : budget.part(budget.round, budget.left() / 4 * 3));
  if (obligation.goal->open) inducting_.insert(finding.place);
  if (result.status == Status::Refuted) {
    tryModel(root, result.model.value(), nullptr, budget);
    return false;
  }
  const bool proved = result.status == Status::Proved;
  if (proved || !finding.stuck || obligation.chain().size() == 1) {
    finding.explanation = proved ? result.explanation : "";
    finding.stuck.reset();
    if (!proved && result.stuck)
      finding.stuck = accountOf(*result.stuck, encoding_.lists, witnesses_.spelling());
    finding.html = proved ? result.html : "";
    finding.cached = result.cached;
  }
  return proved;
}

bool Proofs::inductLocally(Finding& finding, const Budget& budget) {
  finding.method = "induction";
  return discharge(
      finding.place, [&](Obligation& obligation) { return induct(obligation, finding, budget); },
      true, 1);
}

bool Proofs::induct(Finding& finding, const Budget& budget) {
  inducting_.erase(finding.place);
  finding.method = "induction";
  const auto method = [&](Obligation& obligation) {
    if (budget.spent()) inducting_.insert(finding.place);
    // Z3 gave up at the first caller that it could not settle, and may do for the others.
    const bool further = obligation.endsInCheck() && !obligation.deduced && !repeats(obligation);
    return !budget.spent() &&
           ((further && deduce(obligation, finding.place, budget.part(0, budget.left() / 8))) ||
            induct(obligation, finding, budget));
  };
  return discharge(finding.place, method, true, budget.grown(kAllowance));
}

}  // namespace cinch::verifier::conditions
