#include "integration/hosts/dafny/search/search.h"

#include "integration/hosts/dafny/guessing/sources.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostMeasures = 5;
constexpr int kMostRetries = 5;
/// Of the time that is left.
constexpr double kShareOfALemma = 0.5;

/// The objects that a loop writes to, if they are the same at each turn.
std::optional<Exprs> writtenBy(const Statement& loop) {
  Exprs objects;
  bool known = !loop.loop->modifies;
  forEach(loop.body, [&](const Statement& statement) {
    if (statement.is(Statement::Kind::Store)) addNew(objects, statement.targets[0][1]);
    known = known && !statement.is(Statement::Kind::Unknown) &&
            !(statement.is(Statement::Kind::Call) && statement.formula->callee->changesHeap());
  });
  const auto isSteady = [&](Expr object) {
    return isOver(object, loop.loop->state) && !mentionsAny(object, loop.loop->targets);
  };
  return known && !objects.empty() && std::ranges::all_of(objects, isSteady)
             ? std::optional(objects)
             : std::nullopt;
}

}  // namespace

Search::Search(const Callable& member, const std::map<const Loop*, Samples>& samples,
               Library& library, verifier::Clock::time_point end, int depth)
    : member_(member),
      samples_(samples),
      library_(library),
      depth_(depth),
      conditions_(conditionsOf(member, library.program.bank)),
      model_(member, end),
      selection_(conditions_, model_) {}

void Search::guess() {
  Bank& bank = library_.program.bank;
  std::map<const Loop*, std::vector<Guess>> guesses;
  for (const LoopConditions& own : conditions_.loops) {
    model_.checkTime();
    const Loop& loop = *own.statement->loop;
    const Samples none;
    LoopView view(member_, conditions_, own, samples_.contains(&loop) ? samples_.at(&loop) : none,
                  guesses);
    const Exprs terms = guessProgress(view);
    guessCells(view);
    guessNumbers(view, terms);
    for (const auto& [formula, tier] : guesses[&loop] = view.guesses)
      selection_.add({.formula = formula, .tier = tier, .site = loop.site});
    if (const std::optional<Exprs> objects = writtenBy(*own.statement)) {
      const Expr unchanged =
          onlyChanges(*objects, own.heapBefore, bank.heap, own.heapBefore, conditions_.parts);
      selection_.add({.kind = Hint::Kind::Modifies,
                      .formula = unchanged,
                      .frame = *objects,
                      .site = loop.site});
    }
    if (!loop.decreases) continue;
    std::vector<Exprs>& measures = measures_[&loop];
    if (!loop.decreases->empty()) measures.push_back(*loop.decreases);
    for (const Expr measure : loop.decreasesIsInferred ? measuresOf(view) : Exprs()) {
      if (measures.size() < kMostMeasures) addNew(measures, {measure});
    }
  }
}

void Search::findMeasures(const Selection::Helpers& helpers) {
  for (const LoopConditions& own : conditions_.loops) {
    const Loop& loop = *own.statement->loop;
    for (const Exprs& measure :
         measures_.contains(&loop) ? measures_.at(&loop) : std::vector<Exprs>()) {
      if (!selection_.terminates(own, measure, helpers)) continue;
      if (measure != loop.decreases) chosenMeasures_[loop.site] = measure;
      measures_.erase(&loop);
      break;
    }
  }
}

Selection::Helpers Search::helpersAt(Level level) {
  Selection::Helpers helpers{
      {}, [this](const Callable& lemma) {
        return &lemma == &member_ ||
               library_.admits(lemma, verifier::after(kShareOfALemma * model_.secondsLeft()),
                               depth_);
      }};
  if (level > Level::Invariants)
    helpers.repair = [this, level](const Stuck& stuck) { return repair(stuck, level); };
  return helpers;
}

bool Search::solve(Level level) {
  level_ = level;
  const Selection::Helpers helpers = helpersAt(level);
  const bool met = selection_.solve(helpers);
  if (met || level > Level::Invariants) findMeasures(helpers);
  return met && (measures_.empty() || level > Level::Invariants);
}

bool Search::climb() {
  try {
    guess();
    // A new lemma is a claim of its own already, and has the prover's lemmas at hand.
    const std::vector levels =
        depth_ == 0 ? std::vector{Level::Invariants, Level::Steps, Level::Claims, Level::Discovery}
                    : std::vector{Level::Invariants, Level::Steps};
    if (std::ranges::none_of(levels, [&](Level level) { return solve(level); })) return false;
  } catch (const OutOfTime&) {
    late_ = true;
    return false;
  }
  try {
    selection_.prune();
  } catch (const OutOfTime&) {
    selection_.settle();
  }
  return true;
}

Proof Search::proof() const {
  Proof whole{&member_, selection_.chosen(), chosenMeasures_};
  std::erase_if(whole.hints, [&](const Hint& hint) {
    return hint.is(Hint::Kind::Call) && library_.isNew(*hint.formula->callee) &&
           hint.formula->callee != &member_ && !library_.proofs.contains(hint.formula->callee);
  });
  const auto recurses = [&](const Hint& hint) {
    return hint.is(Hint::Kind::Call) && hint.formula->callee == &member_;
  };
  if (ownMeasure_ && ownMeasure_ != member_.decreases && std::ranges::any_of(whole.hints, recurses))
    whole.measures[nullptr] = *ownMeasure_;
  return whole;
}

std::vector<std::pair<const Callable*, Expr>> Search::missingPromises() const {
  constexpr int kRuns = 60;
  Bank& bank = library_.program.bank;
  std::vector<std::pair<const Callable*, Expr>> missing;
  for (const auto& [callee, inward] :
       stuck() != nullptr ? conditions_.invocations : std::vector<Invocation>()) {
    const Expr clause = simplified(inward(stuck()->goal));
    const bool isOfItsWork = mentionsAny(clause, callee->results) ||
                             (callee->changesHeap() && mentions(clause, bank.heap));
    if (!isOfItsWork || !isOver(clause, joined(joined(callee->parameters, callee->results),
                                               {bank.heap, bank.oldHeap})))
      continue;
    Callable stronger = *callee;
    stronger.postconditions = {{clause}};
    if (!tryOut(library_.program, stronger, kRuns, library_.seed).counterexample)
      addNew(missing, {callee, clause});
  }
  return missing;
}

std::optional<Proof> Search::complete() {
  return climb() ? std::optional(proof()) : std::nullopt;
}

Proof Search::first() {
  const auto isOfStreams = [](const Clause& clause) {
    const TypeDeclaration* type =
        clause.formula.is(Op::Equal) ? clause.formula[0].type()->declaration : nullptr;
    return type != nullptr && type->isCodata;
  };
  if (climb() || !member_.is(Callable::Kind::Lemma) || member_.receiver ||
      !member_.results.empty() || std::ranges::none_of(member_.postconditions, isOfStreams))
    return proof();
  const Expr copy = call(library_.coinductive(member_), member_.typeParameters, member_.parameters,
                         library_.program.bank);
  return {&member_,
          {{.kind = Hint::Kind::Call, .formula = copy, .site = member_.body->back().site}}};
}

std::optional<Proof> Search::next(const std::vector<Hint>& rejected, bool malformed,
                                  verifier::Clock::time_point end) {
  if (++retries_ > kMostRetries) return std::nullopt;
  model_.end = end;
  try {
    // An invariant may fail only because Dafny needs more around it than the model does.
    const bool widens = !malformed && (widened_ == 0 || rejected.empty());
    for (const Hint& hint : rejected) {
      if (!widens || !hint.is(Hint::Kind::Invariant)) selection_.forbid(hint);
    }
    const Selection::Helpers helpers = helpersAt(std::clamp(level_, Level::Steps, Level::Claims));
    if (widens && widened_ == 2) return std::nullopt;
    if (widens) selection_.widen(widened_++, helpers);
    selection_.solve(helpers);
  } catch (const OutOfTime&) {
    selection_.settle();
  }
  return proof();
}

}  // namespace cinch::dafny
