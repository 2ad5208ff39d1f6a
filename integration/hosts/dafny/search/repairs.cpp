// What the search does about one claim that is stuck: it thinks of lemmas, and offers steps.
#include "integration/hosts/dafny/discovery/discovery.h"
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/search/conjectures.h"
#include "integration/hosts/dafny/search/search.h"

namespace cinch::dafny {
namespace {

/// Of the time that is left.
constexpr double kShareOfTheProver = 0.25;

/// Dafny's own comes first.
std::vector<Exprs> measuresFor(const Callable& lemma, const Situation& situation) {
  std::vector<Exprs> measures{lemma.decreases};
  if (!lemma.decreasesIsInferred) return measures;
  for (const Occurrence& one : situation.occurrences) {
    if (one.depth > 0 || !one.term.is(Op::Call) || !one.term->callee->isRecursive) continue;
    Exprs own;
    for (const Expr part : instanceAt(one.term)(one.term->callee->decreases)) {
      if (isOver(part, lemma.parameters) && !part->free.empty() && !part.type()->isReference())
        own.push_back(
            simplified(part.has(Kind::Seq) && !part.is(Op::Variable) ? sizeOf(part) : part));
    }
    if (!own.empty()) addNew(measures, own);
  }
  for (const Expr parameter : lemma.parameters) {
    if (parameter.type()->isCollection() || parameter.has(Kind::Int) || parameter.has(Kind::Data))
      addNew(measures, {parameter.has(Kind::Seq) ? sizeOf(parameter) : parameter});
  }
  return measures;
}

/// Each recursive call needs a hypothesis, so the best few count.
double promiseOf(const Steps& hypotheses) {
  double sum = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(hypotheses.size(), 3); ++i)
    sum += std::max(hypotheses[i].promise, 0.0) / static_cast<double>(1 + 2 * i);
  return sum;
}

void addNewCall(Steps& calls, const Hint& call) {
  if (std::ranges::count(calls, call.formula, &Hint::formula) == 0) calls.push_back(call);
}

}  // namespace

void Search::conjectureFor(const Stuck& stuck, Situation& situation, Level level) {
  const auto propose = [&](Expr formula) {
    model_.checkTime();
    return library_.conjecture(formula, member_, model_) != nullptr;
  };
  const Exprs claims = claimsOf(stuck, situation);
  if (level == Level::Claims) {
    for (const Expr summary : summariesIn(situation)) propose(summary);
    // A lemma has been tried by induction already.
    const bool isPlain = member_.is(Callable::Kind::Lemma) && conditions_.loops.empty() &&
                         member_.postconditions.size() == 1 && member_.decreasesIsInferred;
    for (const Expr claim : claims.empty() ? claims : Exprs{claims.back()}) {
      if (!isPlain || claim->free != stuck.goal->free ||
          (claim.is(Op::Implies) ? claim[1] : claim) != simplified(stuck.goal))
        propose(claim);
    }
  } else if (!claims.empty()) {
    const Discovery found =
        discover(implies(simplified(wellFormed(claims[0])), claims[0]), library_.program,
                 member_.name, kShareOfTheProver * model_.secondsLeft(), library_.seed);
    if (claims.size() > 1) propose(claims[0]);
    for (Callable* function : found.functions) library_.adopt(*function);
    for (const Expr lemma : found.lemmas) {
      if (!propose(withoutEquations(computed(lemma)))) propose(lemma);
    }
  }
}

/// The first claim that has any settles the measure.
Steps Search::hypothesesFor(Situation& situation) {
  if (!member_.is(Callable::Kind::Lemma) || !member_.results.empty()) return {};
  if (ownMeasure_) return instancesOf(member_, ownMeasure_, situation);
  Steps best;
  for (const Exprs& measure : measuresFor(member_, situation)) {
    const Steps own = instancesOf(member_, measure, situation);
    const auto isCall = [](Expr part) { return part.is(Op::Call); };
    if (own.empty() || (!best.empty() &&
                        (promiseOf(own) <= promiseOf(best) + 0.05 || hasPart(measure[0], isCall))))
      continue;
    best = own;
    ownMeasure_ = measure;
  }
  return best;
}

/// The terms that one call brings may ask for another, so there are two rounds.
Steps Search::callsFor(Situation& situation) {
  Steps calls = hypothesesFor(situation);
  for (std::size_t round = 0, next = 0; round < 2; ++round) {
    const std::size_t known = situation.occurrences.size();
    for (; next < calls.size(); ++next) {
      if (calls[next].tier <= static_cast<int>(round)) situation.admit(calls[next]);
    }
    const bool hasGrown = situation.occurrences.size() > known;
    if (round > 0 && !hasGrown) break;
    for (Hint& nested : round == 0 && hasGrown ? hypothesesFor(situation) : Steps()) {
      nested.tier = std::max(nested.tier, 1);
      addNewCall(calls, nested);
    }
    for (const Callable* lemma : library_.lemmasFor(member_)) {
      model_.checkTime();
      const bool isUnproved = library_.isNew(*lemma) && !library_.proofs.contains(lemma);
      for (Hint& instance : instancesOf(*lemma, std::nullopt, situation)) {
        instance.tier = round > 0 ? 2 : instance.tier + (isUnproved ? 1 : 0);
        addNewCall(calls, instance);
      }
    }
  }
  for (const Hint& call : calls) situation.admit(call);
  return calls;
}

bool Search::repair(const Stuck& stuck, Level level) {
  if (stuck.sites.empty() || !repaired_.emplace(stuck.goal, level).second) return false;
  Situation situation(stuck.facts, stuck.goal, library_.seed);
  if (level > Level::Steps) conjectureFor(stuck, situation, level);
  Steps steps = callsFor(situation);
  append(steps, equationsIn(situation, steps));
  append(steps,
         witnessesIn(situation, (*stuck.sites.back().state)(stuck.sites.back().site->scope)));
  append(steps, revelationsIn(situation));
  append(steps, endsIn(situation));
  append(steps, productsIn(situation));
  // A step of a lemma belongs in the case that its author has begun.
  std::vector<Fact> sites = stuck.sites;
  while (member_.is(Callable::Kind::Lemma) && sites.size() > 1 &&
         sites.back().site->kind == Site::Kind::BlockEnd &&
         sites[sites.size() - 2].site->kind != Site::Kind::BeforeStatement)
    sites.pop_back();
  bool added = false;
  for (const Hint& step : steps) {
    const std::optional<Hint> hint = placed(step, situation, sites);
    added = (hint && selection_.add(*hint)) || added;
  }
  return added || level > Level::Steps;
}

}  // namespace cinch::dafny
