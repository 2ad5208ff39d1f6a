#include "integration/languages/dminor/checker.h"

#include <ranges>

#include "integration/formats/text/source.h"
#include "integration/languages/dminor/lowering/commutation.h"
#include "integration/languages/dminor/running/testing.h"
#include "integration/languages/dminor/syntax/parser.h"
#include "integration/verifier/stages.h"

namespace cinch::dminor {
namespace {

using verifier::CheckOptions;
using verifier::Finding;
using verifier::Ledger;
using verifier::Level;
using verifier::PlaceList;
using verifier::Style;

constexpr std::size_t kFirstTests = 120;
constexpr std::size_t kTestsBeforeBodies = 300;
constexpr std::size_t kLaterTests = 1500;
constexpr std::int64_t kStepsOfFirstTests = 300000;
constexpr std::int64_t kStepsOfLaterTests = 3000000;
constexpr std::int64_t kStepsOfAWitness = 3000000;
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
  const verifier::Notation anyRun{
      [](const verifier::Input& /*input*/) { return ""; },
      [&](const std::string& /*text*/, const Limits& /*limits*/) { return &place; }};
  const auto stages = [&](Ledger& ledger) {
    return stagesFor(question.program, Style::FunctionsBriefly, {&place}, anyRun, ledger);
  };
  return drive(stages, options, {{&place}})[0].level == Level::Proved;
}

class ModuleStage : public verifier::Stage {
 public:
  ModuleStage(const Analysis& analysis, Ledger& ledger)
      : analysis_(analysis),
        module_(analysis.module),
        ledger_(ledger),
        options_(ledger.options),
        tester_(module_, analysis.places, options_.seed, options_.maxDepth) {
    for (const Place* place : ledger.open()) {
      if (place->kind != Place::Kind::Order) byOwner_[place->owner].push_back(place);
    }
  }

  void run() override {
    const auto functions = std::views::iota(std::size_t{0}, module_.functions.size());
    if (ledger_.round == 0) {
      for (const std::string& text : ledger_.takeSuspects()) submit(text, verifier::kFromCache);
      for (const std::size_t function : functions) test(function, kFirstTests, kStepsOfFirstTests);
      ledger_.work(
          ledger_.open(), 0,
          [&](const verifier::Budget& /*budget*/) {
            commuting_ = commutingIn(analysis_, options_);
          },
          true);
      for (const std::size_t function : functions) proveByTypes(function);
    }
    for (const std::size_t function : functions) proveWithBodies(function);
    if (ledger_.round == 0) settleOrders();
  }

  void addPromising(verifier::Places& places) const override {
    for (const auto& [function, question] : questions_) {
      for (const auto& stage : question.stages) stage->addPromising(places);
    }
  }

 private:
  /// Whether a place of one function can fail.
  struct Question {
    std::unique_ptr<Translation> translation;
    verifier::Stages stages;
  };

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
    ledger_.witness(placeOfFailure(text), text, method);
  }

  /// A small call that fails at a wanted place, if some order of `call` does.
  std::string witnessFrom(Invocation call, int orders) {
    const Place* place =
        tester_.breaks(call, orders, [&](const Place* at) { return ledger_.wants(at); });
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

  PlaceList openIn(std::size_t function) {
    return ledger_.open(byOwner_[module_.functions[function].name]);
  }

  Question questionOf(std::size_t function, bool withBodies) {
    Question question{std::make_unique<Translation>(analysis_, commuting_, function, withBodies)};
    const Translation& translation = *question.translation;
    for (const Place* place : openIn(function)) {
      if (!translation.doubtful.contains(place))
        ledger_.prove(place, {.method = "the sorts of its values"});
    }
    if (openIn(function).empty() || (!withBodies && !translation.hasCalls)) return question;
    const verifier::Notation notation{
        [this, function, &translation](const verifier::Input& input) {
          const std::optional<Values> arguments = translation.argumentsOf(input);
          tester_.stepsLeft = kStepsOfAWitness;
          return arguments ? witnessFrom({function, *arguments}, kOrdersOfASuspect) : "";
        },
        [this](const std::string& text, const Limits& /*limits*/) { return placeOfFailure(text); }};
    question.stages =
        stagesFor(translation.program, withBodies ? Style::Functions : Style::FunctionsBriefly,
                  openIn(function), withBodies ? notation : verifier::Notation(), ledger_);
    return question;
  }

  void proveByTypes(std::size_t function) {
    if (openIn(function).empty()) return;
    const Question question = questionOf(function, false);
    for (const auto& stage : question.stages) stage->run();
  }

  void proveWithBodies(std::size_t function) {
    if (ledger_.round == 0 && !openIn(function).empty()) {
      test(function, kTestsBeforeBodies, kStepsOfFirstTests);
      questions_.emplace(function, questionOf(function, true));
    }
    if (!questions_.contains(function)) return;
    for (const auto& stage : questions_.at(function).stages) stage->run();
    if (openIn(function).empty()) questions_.erase(function);
  }

  void settleOrders() {
    bool tested = false;
    for (const auto& [refinement, accumulations] : analysis_.places.refinementsWithOrders()) {
      const Place* place = analysis_.places.at(*refinement, Place::Kind::Order);
      // An error in a function has a place of its own, but one in a type is an answer of its test.
      const auto commutes = [&](const Node* node) {
        return commuting_.contains(node) &&
               (analysis_.places.at(*node, Place::Kind::Operand) != nullptr ||
                failsPlainly(*node) || swaps(analysis_, commuting_, *node, true, options_));
      };
      if (!ledger_.isOpen(place)) continue;
      if (std::ranges::all_of(accumulations, commutes))
        ledger_.prove(place, {.method = "steps that commute"});
      for (std::size_t function = 0;
           !tested && ledger_.isOpen(place) && function < module_.functions.size(); ++function) {
        ledger_.work({place}, 0, [&](const verifier::Budget& /*budget*/) {
          test(function, kLaterTests, kStepsOfLaterTests);
        });
        tested = function + 1 == module_.functions.size();
      }
      ledger_.amend(place, [](Finding& finding) {
        finding.tried = {"random orders", "a proof that the steps of each accumulate commute"};
        finding.final = true;
      });
    }
  }

  const Analysis& analysis_;
  const Module& module_;
  Ledger& ledger_;
  const CheckOptions& options_;
  Tester tester_;
  std::map<std::string, PlaceList> byOwner_;
  Commuting commuting_;
  std::map<std::size_t, Question> questions_;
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

verifier::Stages stagesFor(const Analysis& analysis, Ledger& ledger) {
  return verifier::listOf<std::unique_ptr<verifier::Stage>>(
      std::make_unique<ModuleStage>(analysis, ledger));
}

}  // namespace cinch::dminor
