#include "integration/server/dafny/reading.h"

#include <algorithm>

#include "integration/server/dafny/partial_values.h"

namespace cinch::clients::dafny {
namespace {

constexpr std::string_view kPrelude =
#include <dafny_prelude.inc>
    ;

// An assertion that calls no function seldom needs induction, so a long method leaves those to Z3.
constexpr std::size_t kFewPaths = 150;
constexpr std::size_t kMostPaths = 6000;

bool callsAFunction(const Form& claim, const Program& program) {
  return anyPart(claim, [&](const Form& part) { return program.functions.contains(part.text); });
}

/// The same for formulas that differ only in the names of bound variables.
std::string outlineOf(const Form& formula) {
  Renaming numbers;
  forEachPart(formula, [&](const Form& part) {
    if (isBound(part)) numbers.try_emplace(part.text, named(std::to_string(numbers.size())));
  });
  return substituted(formula, numbers).str();
}

/// Dafny assumes a predicate together with its body, which would burden each induction hypothesis.
void dropUnfoldings(Forms& premises, const Program& program) {
  std::set<std::string> implied;
  for (const Form& premise : premises) {
    const Function::Fact* body = program.bodyOf(premise);
    if (body == nullptr) continue;
    for (const Form& part : conjunctsIn(
             substituted(body->formula, pairedUp(body->parameters, argumentsOf(premise))))) {
      if (!same(part, premise)) implied.insert(outlineOf(part));
    }
  }
  std::erase_if(premises,
                [&](const Form& premise) { return implied.contains(outlineOf(premise)); });
}

/// Premises and goals, each read once.
class Goals {
 public:
  explicit Goals(Translator& translator) : translator_(translator) {}

  std::vector<std::size_t> add(const Path& path) {
    Forms premises;
    assume(path.assumed, premises);
    const Form claim = translator_.read(path.claim, Polarity::Claimed);
    if (claim.is("false") && !path.claim.is("false")) return {};
    std::vector<std::size_t> numbers{numberOf(implication(allOf(premises), claim))};
    assume(path.asserted, premises);
    const std::size_t full = numberOf(implication(allOf(premises), claim));
    if (full != numbers[0]) numbers.push_back(full);
    return numbers;
  }

  const Forms& all() const { return goals_; }

 private:
  void assume(const Forms& formulas, Forms& premises) {
    for (const Form& formula : formulas) {
      const auto [entry, added] = premises_.try_emplace(formula.str());
      if (added) entry->second = conjunctsIn(translator_.read(formula, Polarity::Assumed));
      for (const Form& premise : entry->second) {
        if (std::ranges::none_of(premises, [&](const Form& other) { return same(premise, other); }))
          premises.push_back(premise);
      }
    }
  }

  std::size_t numberOf(Form goal) {
    const auto [entry, added] = numbers_.try_emplace(goal.str(), goals_.size());
    if (added) goals_.push_back(std::move(goal));
    return entry->second;
  }

  Translator& translator_;
  std::map<std::string, Forms> premises_;
  std::map<std::string, std::size_t> numbers_;
  Forms goals_;
};

}  // namespace

Condition::Condition(const Forms& commands) {
  if (commands.empty() || !commands.back().startsWith("assert")) return;
  const Form& denial = commands.back()[1];
  if (!denial.startsWith("not") ||
      !(mentions(denial, ":lblneg") || mentions(denial, "ControlFlow")))
    return;
  program_ = programIn(std::span(commands).first(commands.size() - 1), denial);
  Eraser eraser(program_.ranks, commands.size());
  sites_ = sitesOf(denial[1], eraser, {[](const Form& /*claim*/) { return true; }, kFewPaths});
  if (sites_.empty()) {
    sites_ =
        sitesOf(denial[1], eraser,
                {[&](const Form& claim) { return callsAFunction(claim, program_); }, kMostPaths});
  }
  std::set<std::string> seen;
  for (Site& site : sites_) {
    for (Path& path : site.paths) {
      dropUnfoldings(path.assumed, program_);
      for (const Forms& part : {path.assumed, path.asserted, Forms{path.claim}}) {
        std::ranges::copy_if(part, std::back_inserter(formulas_), [&](const Form& formula) {
          return seen.insert(formula.str()).second;
        });
      }
    }
  }
  if (reachesPartialValue(formulas_, program_)) sites_.clear();
}

void Condition::guard(const std::set<std::string>& functions) {
  lessons_.guarded.insert(functions.begin(), functions.end());
}

Reading Condition::read() {
  const Forms prelude = parseSExprs(kPrelude);
  // Each restart has learnt of one more function, and there are only so many.
  for (;;) {
    try {
      return readOnce(prelude);
    } catch (const Restart&) {
      continue;
    }
  }
}

Reading Condition::readOnce(const Forms& prelude) {
  Translator translator(program_, prelude, formulas_, lessons_);
  Goals goals(translator);
  Reading reading;
  for (const Site& site : sites_) {
    Reading::Obligation obligation{called("assert", {site.off}).str() + "\n",
                                   {},
                                   callsAFunction(site.paths[0].claim, program_)};
    for (const Path& path : site.paths) obligation.paths.push_back(goals.add(path));
    if (std::ranges::none_of(obligation.paths, &std::vector<std::size_t>::empty))
      reading.obligations.push_back(std::move(obligation));
  }
  reading.script = std::string(kPrelude) + translator.scriptFor(goals.all());
  return reading;
}

}  // namespace cinch::clients::dafny
