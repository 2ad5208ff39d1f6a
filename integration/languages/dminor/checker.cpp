#include "integration/languages/dminor/checker.h"

#include <ranges>

#include "integration/languages/dminor/lowering/commutation.h"
#include "integration/languages/dminor/running/testing.h"
#include "integration/languages/dminor/syntax/parser.h"
#include "integration/verifier/checking/checker.h"
#include "integration/verifier/refinement/checker.h"

namespace cinch::dminor {
namespace {

using verifier::CheckOptions;
using verifier::Finding;
using verifier::Level;

constexpr std::size_t kFirstTests = 120;
constexpr std::size_t kTestsBeforeBodies = 300;
constexpr std::size_t kLaterTests = 1500;
constexpr std::int64_t kStepsOfFirstTests = 300000;
constexpr std::int64_t kStepsOfLaterTests = 3000000;
constexpr std::int64_t kStepsOfAWitness = 3000000;
/// Far more than those take.
constexpr double kSecondsOfLaterTests = 5;
constexpr int kOrdersOfATest = 3;
constexpr int kOrdersOfASuspect = 200;
constexpr std::size_t kNestingOfAWitness = 10000;

/// Whether the tactic proves that two steps can be swapped, as far as their results or their
/// `errors` go.
bool swaps(const Analysis& analysis, const Commuting& commuting, const Node& accumulation,
           bool errors, CheckOptions options) {
  options.seeksWitnesses = true;
  options.rounds = 1;
  options.suspects.clear();
  const Place place;
  const Translation question(analysis, commuting, accumulation, place, errors);
  const lambda::Notation anyRun{
      [](const lambda::Input& /*input*/) { return ""; },
      [&](const std::string& /*text*/, const Limits& /*limits*/) { return &place; }};
  bool proved = false;
  lambda::check(question.program, anyRun, options, {{&place}},
                {[&](std::size_t /*index*/, const Finding& finding) {
                  proved = finding.level == Level::Proved;
                }},
                {.brief = true, .firstOrder = true});
  return proved;
}

class ModuleChecker {
 public:
  ModuleChecker(const Analysis& analysis, const CheckOptions& options,
                std::vector<Finding> findings, const verifier::Observer& observer)
      : analysis_(analysis),
        module_(analysis.module),
        options_(options),
        observer_(observer),
        findings_(std::move(findings)),
        tester_(module_, analysis.places, options.seed, options.maxDepth) {
    for (std::size_t i = 0; i < findings_.size(); ++i) {
      positions_[findings_[i].place] = i;
      if (findings_[i].place->kind != Place::Kind::Order)
        byOwner_[findings_[i].place->owner].push_back(i);
    }
  }

  void run() {
    for (const std::string& text : options_.suspects) submit(text, verifier::kFromCache);
    const auto functions = std::views::iota(std::size_t{0}, module_.functions.size());
    for (const std::size_t function : functions) test(function, kFirstTests, kStepsOfFirstTests);
    const auto open = std::ranges::find(findings_, false, &Finding::final);
    if (open == findings_.end()) return;
    observer_.working(open - findings_.begin(), options_.seconds);
    commuting_ = commutingIn(analysis_, options_);
    for (const std::size_t function : functions) prove(function, false, 0);
    const auto isOpen = [&](std::size_t function) { return !openIn(function).empty(); };
    for (int round = 0; round < options_.rounds && std::ranges::any_of(functions, isOpen);
         ++round) {
      for (const std::size_t function : functions) prove(function, true, round);
    }
    settleOrders();
  }

 private:
  bool isWanted(const Place* place) const {
    return options_.seeksWitnesses && positions_.contains(place) &&
           findings_[positions_.at(place)].level != Level::Witnessed;
  }

  void update(std::size_t index, Finding finding) {
    observer_.changed(index, findings_[index] = std::move(finding));
  }

  const Place* placeOfFailure(const std::string& text) const {
    try {
      return execute(module_, analysis_.places, parseInvocation(text, module_, kNestingOfAWitness),
                     {.depth = options_.maxDepth, .end = verifier::endOfARun(kStepsOfAWitness)})
          .place;
    } catch (const InputError&) {
      return nullptr;
    }
  }

  void submit(const std::string& text, const std::string& method) {
    const Place* place = placeOfFailure(text);
    if (!isWanted(place)) return;
    const std::size_t index = positions_.at(place);
    update(index, witnessed(findings_[index], text, method));
  }

  /// A small call that fails at a wanted place, if some order of `call` does.
  std::string witnessFrom(Invocation call, int orders) {
    const Place* place =
        tester_.breaks(call, orders, [&](const Place* at) { return isWanted(at); });
    if (place == nullptr) return "";
    const std::int64_t left = std::exchange(tester_.stepsLeft, kStepsOfAWitness);
    call = tester_.shrunk(std::move(call), place);
    tester_.stepsLeft = left;
    return notationOf(call, module_);
  }

  void test(std::size_t function, std::size_t count, std::int64_t steps) {
    tester_.stepsLeft = steps;
    for (std::size_t i = 0; options_.seeksWitnesses && i < count && tester_.stepsLeft > 0; ++i) {
      const std::optional<Invocation> call = tester_.draw(function, i);
      const std::string witness = call ? witnessFrom(*call, kOrdersOfATest) : "";
      if (!witness.empty()) submit(witness, "random tests");
    }
  }

  std::vector<std::size_t> openIn(std::size_t function) {
    std::vector<std::size_t> open = byOwner_[module_.functions[function].name];
    std::erase_if(open, [&](std::size_t index) { return findings_[index].final; });
    return open;
  }

  void prove(std::size_t function, bool withBodies, int round) {
    if (openIn(function).empty()) return;
    if (withBodies && round == 0) test(function, kTestsBeforeBodies, kStepsOfFirstTests);
    const Translation translation(analysis_, commuting_, function, withBodies);
    for (const std::size_t index : openIn(function)) {
      const Place* place = findings_[index].place;
      if (!translation.doubtful.contains(place))
        update(index, {.place = place,
                       .level = Level::Proved,
                       .method = "the sorts of its values",
                       .final = true});
    }
    const std::vector<std::size_t> open = openIn(function);
    if (open.empty() || (!withBodies && !translation.hasCalls)) return;
    std::vector<Finding> own;
    for (const std::size_t index : open) own.push_back(findings_[index]);
    CheckOptions options = options_;
    options.suspects.clear();
    options.rounds = round + 1;
    options.seeksWitnesses = options.seeksWitnesses && withBodies;
    const lambda::Notation notation{
        [&](const lambda::Input& input) {
          const std::optional<Values> arguments = translation.argumentsOf(input);
          tester_.stepsLeft = kStepsOfAWitness;
          return arguments ? witnessFrom({function, *arguments}, kOrdersOfASuspect) : "";
        },
        [&](const std::string& text, const Limits& /*limits*/) { return placeOfFailure(text); }};
    lambda::check(
        translation.program, notation, options, std::move(own),
        {[&](std::size_t index, const Finding& finding) { update(open[index], finding); },
         [&](std::size_t index, double seconds) { observer_.working(open[index], seconds); }},
        {.brief = !withBodies, .firstOrder = true, .firstRound = round});
  }

  void settleOrders() {
    bool tested = false;
    for (const auto& [refinement, accumulations] : analysis_.places.refinementsWithOrders()) {
      const Place* place = analysis_.places.at(*refinement, Place::Kind::Order);
      // An error in a function has a place of its own, but one in a type is an answer of its test.
      const bool free = std::ranges::all_of(accumulations, [&](const Node* node) {
        return commuting_.contains(node) &&
               (analysis_.places.at(*node, Place::Kind::Operand) != nullptr ||
                failsPlainly(*node) || swaps(analysis_, commuting_, *node, true, options_));
      });
      for (std::size_t function = 0; !free && !tested && function < module_.functions.size();
           ++function) {
        if (!positions_.contains(place)) break;
        observer_.working(positions_.at(place), kSecondsOfLaterTests);
        test(function, kLaterTests, kStepsOfLaterTests);
      }
      tested = tested || !free;
      if (!positions_.contains(place) || findings_[positions_.at(place)].final) continue;
      Finding finding{.place = place,
                      .level = free ? Level::Proved : Level::Open,
                      .method = "steps that commute",
                      .final = true};
      if (!free)
        finding.tried = {"random orders", "a proof that the steps of each accumulate commute"};
      update(positions_.at(place), std::move(finding));
    }
  }

  const Analysis& analysis_;
  const Module& module_;
  const CheckOptions& options_;
  const verifier::Observer& observer_;
  std::vector<Finding> findings_;
  Tester tester_;
  std::map<const Place*, std::size_t> positions_;
  std::map<std::string, std::vector<std::size_t>> byOwner_;
  Commuting commuting_;
};

}  // namespace

Commuting commutingIn(const Analysis& analysis, const CheckOptions& options) {
  Commuting commuting;
  std::vector<const Node*> others;
  visit(analysis.module, [&](const Node& node, const std::string& /*owner*/) {
    if (!node.is(Form::Accumulate)) return;
    if (commutesPlainly(node)) {
      commuting.insert(&node);
    } else {
      others.push_back(&node);
    }
  });
  // The inner ones come first, for they are a part of the steps around them.
  for (const Node* accumulation : others | std::views::reverse) {
    if (swaps(analysis, commuting, *accumulation, false, options)) commuting.insert(accumulation);
  }
  return commuting;
}

void check(const Analysis& analysis, const CheckOptions& options, std::vector<Finding> findings,
           const verifier::Observer& observer) {
  ModuleChecker(analysis, options, std::move(findings), observer).run();
}

}  // namespace cinch::dminor
