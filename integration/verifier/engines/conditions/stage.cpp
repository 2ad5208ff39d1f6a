#include "integration/verifier/engines/conditions/stage.h"

#include <fmt/format.h>

#include <cmath>

#include "integration/verifier/engines/conditions/proofs.h"
#include "integration/verifier/engines/conditions/unroller.h"

namespace cinch::verifier::conditions {
namespace {

// The steps that each method gets for one place in the first round.
constexpr double kSweep = 3e6;
constexpr double kDeduction = 4.5e5;
constexpr double kFirstInduction = 2.5e5;
constexpr double kInduction = 6e5;
/// The first has the relaxed arithmetic, whose steps are quick.
constexpr double kFirstInference = 3.6e6;
constexpr double kInference = 1.5e6;
constexpr double kSecondInference = 4e5;
constexpr double kLongLists = 3e5;
constexpr double kUnrolling = 3e5;
constexpr double kGrowth = 3.5;

std::string describe(const Bounds& bounds) {
  const std::string depth = fmt::format(
      "executions in which recursion, lists and data together go at most {} deep", bounds.depth);
  return bounds.bits == 0 ? depth : fmt::format("{}, on integers of {} bits", depth, bounds.bits);
}

/// One way to take fractions, and what a proof in it is worth.
struct Treatment {
  enum class Worth : std::uint8_t { Proof, Approximate, OnRealsOnly };

  Fractions fractions;
  Worth worth = Worth::Proof;
  int rounds = std::numeric_limits<int>::max();
};

/// What the conservative encoding proves is exactly true, and it proves it far sooner.
std::vector<Treatment> treatmentsFor(const Program& program, std::optional<Fractions> asked) {
  using enum Treatment::Worth;
  if (std::ranges::all_of(program.types,
                          [](const TypeNode& type) { return type.rounding == Rounding::None; }))
    return {{Fractions::Conservative}};
  if (!asked)
    return {{Fractions::Conservative}, {Fractions::Approximate, OnRealsOnly}, {Fractions::Exact}};
  if (asked == Fractions::Exact) return {{Fractions::Conservative, Proof, 1}, {Fractions::Exact}};
  return {{*asked, asked == Fractions::Approximate ? Approximate : Proof}};
}

/// All that needs the program in logic.
struct Logic {
  Logic(Witnesses& witnesses, const Function& start, Fractions fractions,
        const CheckOptions& options)
      : context(options.newContext()),
        encoding(*context, witnesses.program, start, fractions),
        sites(encoding),
        proofs(encoding, sites, witnesses,
               {.seed = options.seed, .cache = options.cache, .html = options.html}) {
    for (const Place& limit : witnesses.program.limits) {
      if (!sites.checksOf(&limit).empty()) presumed.push_back(&limit);
    }
  }

  /// One for each entry point that reaches it, in the order of the program.
  std::list<Unroller>& unrollersFor(const Place* place) {
    const auto [known, added] = unrollers.try_emplace(place);
    const std::set<const Procedure*> reaching =
        added ? sites.reaching(place) : std::set<const Procedure*>();
    for (const Procedure& entry : encoding.procedures) {
      if (entry.is(Procedure::Role::Entry) && reaching.contains(&entry))
        known->second.emplace_back(encoding, entry, place, reaching);
    }
    return known->second;
  }

  std::unique_ptr<z3::context> context;
  Encoding encoding;
  CallSites sites;
  Proofs proofs;
  /// The program's limits that are not yet shown to be kept.
  PlaceList presumed;
  std::map<const Place*, std::list<Unroller>> unrollers;
};

class ConditionsStage : public Stage {
 public:
  ConditionsStage(std::shared_ptr<Witnesses> witnesses, std::shared_ptr<const Slice> slice,
                  Treatment treatment, bool alone)
      : witnesses_(std::move(witnesses)),
        ledger_(witnesses_->ledger),
        slice_(std::move(slice)),
        treatment_(treatment),
        alone_(alone) {}

  void run() override {
    const int round = ledger_.round;
    if (round >= treatment_.rounds) return;
    if (round == 0) {
      forEach(kSweep, proving(&Proofs::sweep));
      forEach(kDeduction, proving(&Proofs::deduce));
      // What is proved of one function is a lemma for the goals about whole calls. An overflow is
      // ruled out by bounds, which inference finds far sooner than an induction does.
      forEach(kFirstInduction, proving(&Proofs::inductLocally), false);
      forEach(kFirstInduction, proving(&Proofs::induct), false);
    }
    // Inference goes on where it stopped and serves all places, so later it comes first.
    forEach(round == 0 ? kFirstInference : kInference, proving(&Proofs::infer));
    forEach(kSecondInference, proving(&Proofs::inferAgain));
    if (round > 0) forEach(kInduction, proving(&Proofs::induct));
    forEach(kLongLists, [&](const Place* place, const Budget& budget) {
      logic_->proofs.seekLongLists(place, budget);
    });
    if (alone_)
      forEach(kUnrolling, [&](const Place* place, const Budget& budget) { unroll(place, budget); });
    proveLimits();
    if (undecided().empty()) logic_.reset();
  }

  void addPromising(Places& places) const override {
    if (ledger_.round + 1 >= treatment_.rounds) return;
    for (const Place* place : logic_ ? undecided() : PlaceList()) {
      if (logic_->proofs.isInducting(place) || (alone_ && !unrolled_.contains(place)))
        places.insert(place);
    }
  }

 private:
  using Method = std::function<void(const Place*, const Budget&)>;

  /// A proof on unbounded integers is of no use to a place that has one.
  PlaceList undecided() const {
    PlaceList places = ledger_.open(slice_->places);
    std::erase_if(places, [&](const Place* place) {
      return done_.contains(place) || ledger_[place].holdsOf == kUnboundedIntegers;
    });
    return places;
  }

  bool buildLogic() {
    if (logic_ || !obstacle_.empty()) return logic_ != nullptr;
    try {
      logic_ = std::make_unique<Logic>(*witnesses_, *slice_->start, treatment_.fractions,
                                       ledger_.options);
      ledger_.note(undecided(), "induction");
    } catch (const Unencodable& failure) {
      obstacle_ = failure.what();
    } catch (const std::bad_alloc&) {
      obstacle_ = "it is out of memory";
    } catch (const z3::exception& failure) {
      obstacle_ = std::string("Z3 says: ") + failure.msg();
    }
    if (!logic_)
      ledger_.note(undecided(),
                   (alone_ ? "no proof was tried, for " : "no lemmas, for ") + obstacle_);
    return logic_ != nullptr;
  }

  void forEach(double steps, const Method& method, bool withOverflows = true) {
    for (const Place* place : undecided()) {
      if (!ledger_.isOpen(place) || (!withOverflows && place->kind == Place::Kind::Overflow) ||
          !buildLogic())
        continue;
      if (ledger_.work({place}, steps * std::pow(kGrowth, ledger_.round),
                       [&](const Budget& budget) { method(place, budget); }))
        continue;
      // What was cut short may hold guesses that are not proved, so the logic is built anew.
      logic_.reset();
      done_.insert(place);
    }
  }

  Method proving(bool (Proofs::*method)(Finding&, const Budget&)) {
    return [this, method](const Place* place, const Budget& budget) {
      Finding notes = ledger_[place];
      if ((logic_->proofs.*method)(notes, budget)) return settle(std::move(notes));
      if (treatment_.worth == Treatment::Worth::OnRealsOnly) return;
      ledger_.amend(place, [&](Finding& finding) {
        if (finding.level != Level::Witnessed) finding.stuck = notes.stuck;
      });
    };
  }

  void settle(Finding proof) {
    const Place* place = proof.place;
    done_.insert(place);
    if (logic_->sites.checksOf(place).empty()) proof.method = "being out of reach";
    if (proof.method != "induction") proof = {.method = proof.method};
    proof.approximate = treatment_.worth == Treatment::Worth::Approximate;
    if (treatment_.worth == Treatment::Worth::OnRealsOnly) {
      // What is left is rounding, which seldom yields late.
      ledger_.proveIdeally(place, proof, "real numbers, which do not round", 1);
    } else if (!logic_->presumed.empty()) {
      ledger_.proveIdeally(place, ideal_[place] = proof, kUnboundedIntegers, 0);
    } else {
      ledger_.prove(place, proof);
    }
  }

  void proveLimits() {
    PlaceList places;
    for (const auto& [place, proof] : ideal_) places.push_back(place);
    const auto keeps = [&](const Place* limit) {
      bool kept = false;
      const bool ended = ledger_.work(places, kInference, [&](const Budget& budget) {
        Finding notes{limit};
        Proofs& proofs = logic_->proofs;
        kept = proofs.sweep(notes, budget) || proofs.deduce(notes, budget) ||
               proofs.infer(notes, budget);
      });
      return ended && kept;
    };
    if (!logic_ || ideal_.empty() || !std::ranges::all_of(logic_->presumed, keeps)) return;
    logic_->presumed.clear();
    for (const auto& [place, proof] : std::exchange(ideal_, {})) ledger_.prove(place, proof);
  }

  void unroll(const Place* place, const Budget& budget) {
    std::list<Unroller>& unrollers = logic_->unrollersFor(place);
    auto waiting = static_cast<int>(unrollers.size());
    for (Unroller& unroller : unrollers) {
      unroller.search(
          budget.part(budget.round, budget.left() / waiting--), [&](const z3::model& model) {
            Decoder decoder(logic_->encoding, model);
            return runModel(decoder, unroller.entry(), "unrolling", *witnesses_, budget).place ==
                   place;
          });
      if (!ledger_.isOpen(place)) return;
    }
    if (std::ranges::all_of(unrollers, &Unroller::complete))
      return settle({.place = place, .method = "unrolling"});
    if (treatment_.worth != Treatment::Worth::OnRealsOnly) noteCoverage(place, unrollers);
    if (std::ranges::all_of(unrollers, &Unroller::exhausted)) unrolled_.insert(place);
  }

  void noteCoverage(const Place* place, const std::list<Unroller>& unrollers) const {
    ledger_.note({place}, "unrolling");
    if (std::ranges::any_of(unrollers, &Unroller::misled))
      ledger_.note({place}, "a model of that, which did not fail when it was run");
    Bounds common{std::numeric_limits<std::size_t>::max(), 0};
    for (const Unroller& unroller : unrollers) {
      if (unroller.complete()) continue;
      const Bounds own = unroller.cleared().value_or(Bounds());
      common.depth = std::min(common.depth, own.depth);
      if (own.bits != 0 && (common.bits == 0 || own.bits < common.bits)) common.bits = own.bits;
    }
    const auto inhabited = [&](const Unroller& unroller) { return unroller.returnsWithin(common); };
    if (common.depth == 0 || std::ranges::none_of(unrollers, inhabited)) return;
    ledger_.cover(place, describe(common));
    ledger_.amend(place, [&](Finding& finding) {
      finding.approximate = treatment_.worth == Treatment::Worth::Approximate;
    });
  }

  std::shared_ptr<Witnesses> witnesses_;
  Ledger& ledger_;
  std::shared_ptr<const Slice> slice_;
  Treatment treatment_;
  bool alone_;
  Places done_;
  /// Those for which unrolling has nothing left to try.
  Places unrolled_;
  /// The proofs that hold if the limits are kept.
  std::map<const Place*, Finding> ideal_;
  std::unique_ptr<Logic> logic_;
  /// Why there is no logic.
  std::string obstacle_;
};

}  // namespace

void addStages(const std::shared_ptr<Witnesses>& witnesses,
               const std::shared_ptr<const Slice>& slice, bool alone, Stages& stages) {
  for (const Treatment& treatment :
       treatmentsFor(witnesses->program, witnesses->ledger.options.fractions))
    stages.push_back(std::make_unique<ConditionsStage>(witnesses, slice, treatment, alone));
}

}  // namespace cinch::verifier::conditions
