// Where to call a lemma. Its calls are matched with those of the situation, leniently: `a + b` fits
// any sequence that can be cut in two. Tests then say which of its calls have the value of one
// there.
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/search/steps.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostMatches = 200;
constexpr std::size_t kMostInstances = 8;
constexpr std::size_t kMostHypotheses = 12;
/// An instance that can be used in fewer of the states fits by chance.
constexpr double kLeastShare = 0.35;

using Matches = std::vector<Replacement>;

bool unify(Type pattern, Type type, const Types& parameters, Replacement& match) {
  if (holds(parameters, pattern))
    return match.types.try_emplace(pattern, type).first->second == type;
  if (pattern->kind != type->kind || pattern->declaration != type->declaration ||
      pattern->arguments.size() != type->arguments.size())
    return false;
  return std::ranges::equal(pattern->arguments, type->arguments,
                            [&](Type a, Type b) { return unify(a, b, parameters, match); });
}

bool isJoined(Expr expr) {
  return expr.isAny(Op::Add, Op::Update) && expr.type()->isCollection();
}

Expr front(Expr sequence) {
  const Expr last = simplified(sizeOf(sequence)) + -1;
  if (sequence.is(Op::Drop) && sequence[0].is(Op::Take))
    return drop(front(sequence[0]), sequence[1]);
  return take(sequence.is(Op::Take) ? sequence[0] : sequence, last);
}

Expr tail(Expr sequence) {
  return sequence.is(Op::Drop) ? drop(sequence[0], sequence[1] + 1)
                               : drop(sequence, sequence.bank().number(1));
}

class Instantiator {
 public:
  Instantiator(const Callable& lemma, Situation& situation)
      : lemma_(lemma), situation_(situation), bank_(situation.claim.bank()) {
    std::vector<Occurrence> own;
    addOccurrencesIn(allOf(bank_, formulasOf(lemma.postconditions)), {}, 0, true, own);
    for (const Expr precondition : formulasOf(lemma.preconditions))
      addOccurrencesIn(precondition, {}, 0, true, own);
    for (const Occurrence& one : own) {
      const bool telling = one.term.is(Op::Call) || one.term.is(Op::MultisetOf) ||
                           (one.term.is(Op::Size) && one.term[0].is(Op::SetOf));
      if (telling && mentionsAny(one.term, lemma.parameters)) addNew(patterns_, one.term);
    }
    const auto isPlain = [](Expr part) {
      return part.isAny(Op::Multiply, Op::Divide, Op::Modulo, Op::Index);
    };
    const auto isOfCalls = [](Expr part) { return part.is(Op::Call); };
    if (!hasPart(allOf(bank_, formulasOf(lemma.postconditions)), isOfCalls))
      append(patterns_, partsWhere(formulasOf(lemma.postconditions), [&](Expr part) {
               return isPlain(part) && isOver(part, joined(lemma.parameters, {bank_.heap}));
             }));
    for (const Occurrence& one : situation.occurrences) addNew(terms_, one.term);
    append(terms_, partsWhere({situation.claim}, [&](Expr part) {
             return isPlain(part) && isOver(part, situation.claim->free);
           }));
  }

  /// Of all the operands.
  std::vector<Replacement> byMatching(bool isHypothesis) {
    Matches complete;
    // A law of concatenation or of an update is of use only where one is met.
    Exprs starts = patterns_;
    std::erase_if(starts,
                  [](Expr pattern) { return std::ranges::none_of(pattern->operands, isJoined); });
    for (const Expr first : starts.empty() || isHypothesis ? patterns_ : starts) {
      Matches partial = everyMatch(first, {});
      for (const Expr other : patterns_) {
        Matches longer;
        for (const Replacement& match : partial) {
          const bool adds = other != first && std::ranges::any_of(other->free, [&](Expr variable) {
                              return isOpen(variable, match);
                            });
          const Matches more =
              adds && longer.size() < kMostMatches ? everyMatch(other, match) : Matches();
          append(longer, more.empty() ? Matches{match} : more);
        }
        partial = std::move(longer);
      }
      Matches own;
      for (const Replacement& match : partial) fill(match, own);
      append(complete, own);
    }
    return complete;
  }

  /// The lemma's own parameters, but for those that one recursive call changes.
  std::vector<Replacement> byRecursion() const {
    Matches all;
    for (const Expr pattern : patterns_) {
      for (Replacement match : everyMatch(pattern, {})) {
        for (const Expr parameter : lemma_.parameters) match.values.emplace(parameter, parameter);
        all.push_back(std::move(match));
      }
    }
    return all;
  }

  /// The lemma's own parameters, with up to three of them one step on.
  std::vector<Replacement> byDescent() const {
    Matches all{Replacement(lemma_.parameters, lemma_.parameters)};
    for (const Expr parameter : lemma_.parameters) {
      const Exprs steps = descentsOf(parameter);
      for (const Replacement& earlier : Matches(all)) {
        const auto changed = std::ranges::count_if(
            earlier.values, [](const auto& entry) { return entry.first != entry.second; });
        for (const Expr step : changed < 3 && all.size() < 2 * kMostMatches ? steps : Exprs())
          all.emplace_back(earlier).values[parameter] = step;
      }
    }
    return all;
  }

  /// With `solving`, a parameter that a precondition defines gets that value.
  Expr callAt(Replacement match, bool solving) const {
    for (const Expr premise :
         solving ? conjunctsOf(allOf(bank_, formulasOf(lemma_.preconditions))) : Exprs()) {
      if (premise.is(Op::Equal) && holds(lemma_.parameters, premise[0]) &&
          !mentions(premise[1], premise[0]))
        match.values[premise[0]] = match(premise[1]);
    }
    Exprs operands;
    for (const Expr parameter : lemma_.parameters)
      operands.push_back(simplified(match.values.at(parameter)));
    Types types;
    for (const Type parameter : lemma_.typeParameters) types.push_back(match(parameter));
    return call(lemma_, types, operands, bank_);
  }

  /// For how many of its calls the situation has one of the same value, less a little for the rest.
  double scoreOf(const Hint& instance, int leastDepth) {
    double score = 0;
    const Exprs guards = instance.plainGuards();
    bool reaches = false;
    for (const Expr own : instanceAt(instance.formula)(patterns_)) {
      double best = -0.2;
      for (const Occurrence& other : situation_.occurrences) {
        if (own->op != other.term->op || own->callee != other.term->callee ||
            own->typeArguments != other.term->typeArguments)
          continue;
        Exprs same;
        for (std::size_t i = 0; i < own->operands.size(); ++i) {
          if (!own[i].has(Kind::Heap) && !own[i].has(Kind::Arrow))
            same.push_back(own[i].type() == other.term[i].type()
                               ? simplified(equal(simplified(own[i]), other.term[i]))
                               : bank_.truth(false));
        }
        const Expr agreement = allOf(bank_, same);
        const bool agrees =
            agreement.isTrue() ||
            (!agreement.isFalse() &&
             situation_.holds(agreement, joined(other.guards, guards)).value_or(false));
        const double share = agrees ? situation_.shareOf(guards, other.guards) : 0;
        if (agrees)
          best = std::max(best, std::min(0.3 + share, 1.0) + (agreement.isTrue() ? 0.1 : 0) -
                                    0.3 * std::max(other.depth - leastDepth, 0));
        reaches = reaches || (share > kLeastShare && other.depth >= leastDepth);
      }
      score += holds(terms_, own) && !own.is(Op::Call) && leastDepth == 0 ? 1 : best;
      reaches = reaches || (leastDepth == 0 && holds(terms_, own));
    }
    return reaches || patterns_.empty() || !situation_.isSampled()
               ? score - 0.002 * static_cast<double>(instance.formula->size)
               : kUseless;
  }

  static constexpr double kUseless = -100;
  /// Each stands for all values of a parameter that no call determines.
  Exprs universals;

 private:
  bool isOpen(Expr variable, const Replacement& match) const {
    return holds(lemma_.parameters, variable) && !match.values.contains(variable);
  }

  Matches everyMatch(Expr pattern, const Replacement& start) const {
    Matches all;
    for (const Expr term : terms_) {
      if (term->op == pattern->op && term->callee == pattern->callee && all.size() < kMostMatches)
        append(all, matches(pattern, term, start));
    }
    return all;
  }

  /// Other ways to write `term`, which have the form of `pattern`.
  Exprs spellingsOf(Expr term, Expr pattern) const {
    if (pattern.is(Op::Take) && !term.is(Op::Take)) return {take(term, sizeOf(term))};
    if (pattern.is(Op::Drop) && !term.is(Op::Drop)) return {drop(term, bank_.number(0))};
    if (!pattern.is(Op::Add) || !term.has(Kind::Seq) ||
        hasPart(term, [](Expr part) { return part.is(Op::Call) && part.has(Kind::Seq); }))
      return {};
    const auto single = [&](Expr index) {
      return display(term.type(), {simplified(at(term, index))});
    };
    // A new law of any two sequences has been made for the terms as they stand, or for a prefix
    // that grows.
    const bool isOfAnyTwo = lemma_.file.empty() && lemma_.body && !pattern[0].is(Op::Display) &&
                            !pattern[1].is(Op::Display);
    if (term.isAny(Op::Add, Op::Display) || (isOfAnyTwo && !term.is(Op::Take))) return {};
    Exprs spellings{front(term) + single(sizeOf(term) + -1), single(bank_.number(0)) + tail(term)};
    for (const Expr cut : partsWhere(
             terms_, [&](Expr part) { return part.isAny(Op::Take, Op::Drop) && part[0] == term; }))
      addNew(spellings, take(term, cut[1]) + drop(term, cut[1]));
    return spellings;
  }

  Matches matches(Expr pattern, Expr term, Replacement match) const {
    if (!unify(pattern.type(), term.type(), lemma_.typeParameters, match)) return {};
    Exprs open = pattern->free;
    std::erase_if(open, [&](Expr variable) { return !isOpen(variable, match); });
    if (open.empty()) return {match};
    if (pattern.is(Op::Variable) ||
        (pattern.has(Kind::Int) && open.size() == 1 && Linear(pattern).factorOf(open[0]) != 0)) {
      const Expr hole = bank_.standardVariable("hole", term.type());
      const Expr solved =
          pattern.is(Op::Variable) ? hole : Linear(pattern).solvedFor(open[0], hole);
      Replacement known = match;
      known.values[hole] = term;
      if (solved) match.values[open[0]] = known(solved);
      if (solved) return {match};
    }
    Matches all;
    for (const Expr spelling : joined({term}, spellingsOf(term, pattern))) {
      if (spelling->op != pattern->op || spelling->callee != pattern->callee ||
          spelling->operands.size() != pattern->operands.size())
        continue;
      Matches partial{match};
      // The variables first, so that a sum has only one that is open.
      for (const bool plain : {true, false}) {
        for (std::size_t i = 0; i < pattern->operands.size(); ++i) {
          if (pattern[i].is(Op::Variable) != plain) continue;
          Matches longer;
          for (const Replacement& one : partial)
            append(longer, matches(pattern[i],
                                   Replacement(spelling->bound, pattern->bound)(spelling[i]), one));
          partial = std::move(longer);
        }
      }
      append(all, partial);
    }
    return all.empty() && !isJoined(pattern) && std::ranges::none_of(pattern->operands, isJoined)
               ? Matches{match}
               : all;
  }

  /// Gives the parameters that are still open some values of the situation.
  void fill(const Replacement& match, Matches& complete) {
    const auto open = std::ranges::find_if(
        lemma_.parameters, [&](Expr parameter) { return isOpen(parameter, match); });
    if (complete.size() >= kMostMatches) return;
    if (open == lemma_.parameters.end()) return complete.push_back(match);
    Exprs values = situation_.claim->free;
    for (const Expr term : terms_) append(values, joined(term->free, term->operands));
    if (match.values.size() + 1 == lemma_.parameters.size()) {
      addNew(universals, bank_.standardVariable((*open)->name, match(open->type())));
      values.insert(values.begin(), bank_.standardVariable((*open)->name, match(open->type())));
    }
    Exprs tried;
    for (const Expr value : values) {
      Replacement longer = match;
      if (tried.size() >= 4 || !unify(open->type(), value.type(), lemma_.typeParameters, longer) ||
          !addNew(tried, value))
        continue;
      longer.values[*open] = value;
      fill(longer, complete);
    }
  }

  Exprs descentsOf(Expr parameter) const {
    Exprs steps;
    if (parameter.has(Kind::Int)) steps = {parameter + -1, parameter + 1};
    // A premise may lead from each index to another.
    for (const Expr all :
         parameter.has(Kind::Int)
             ? partsWhere({withPredicatesOpened(allOf(bank_, formulasOf(lemma_.preconditions)))},
                          [](Expr part) { return part.is(Op::Forall) && part->bound.size() == 1; })
             : Exprs()) {
      for (const Expr cell : partsWhere({all[0]}, [&](Expr part) {
             return part.is(Op::Index) && part[1]->free == all->bound && part[1].has(Kind::Int) &&
                    all->bound[0].has(Kind::Int);
           })) {
        if (!cell[1].is(Op::Variable)) addNew(steps, replaced(cell[1], all->bound[0], parameter));
      }
    }
    for (const Occurrence& one : situation_.occurrences) {
      for (const Expr operand : one.depth > 0 ? one.term->operands : Exprs()) {
        if (operand.type() != parameter.type()) continue;
        if (one.depth == 1 && operand.isAny(Op::Take, Op::Drop) &&
            (operand.is(Op::Take) || operand[1].is(Op::Number)))
          addNew(steps, operand.is(Op::Take) ? front(parameter) : tail(parameter));
        if (one.depth == 1 && operand != parameter && mentions(operand, parameter))
          addNew(steps, operand);
      }
    }
    if (steps.empty() && parameter.has(Kind::Seq)) steps = {tail(parameter), front(parameter)};
    for (std::size_t i = 0;
         parameter.has(Kind::Data) && i < parameter.type()->declaration->constructors.size(); ++i) {
      for (std::size_t k = 0; k < parameter.type()->declaration->constructors[i].fields.size();
           ++k) {
        if (fieldOf(parameter, i, k).type() == parameter.type())
          addNew(steps, fieldOf(parameter, i, k));
      }
    }
    return steps;
  }

  const Callable& lemma_;
  Situation& situation_;
  Bank& bank_;
  Exprs patterns_;
  Exprs terms_;
};

}  // namespace

Steps instancesOf(const Callable& lemma, const std::optional<Exprs>& measure,
                  Situation& situation) {
  Bank& bank = situation.claim.bank();
  Instantiator instantiator(lemma, situation);
  Matches matches = instantiator.byMatching(measure.has_value());
  if (measure) append(matches, instantiator.byRecursion());
  if (measure) append(matches, instantiator.byDescent());
  std::multimap<double, Hint, std::greater<>> ranked;
  Exprs seen;
  for (const Replacement& match : matches) {
    Hint instance{Hint::Kind::Call, instantiator.callAt(match, measure.has_value())};
    for (const Expr variable : instance.formula->free) {
      if (holds(instantiator.universals, variable)) instance.bound.push_back(variable);
    }
    if (!addNew(seen, instance.formula)) continue;
    instance.descent =
        measure ? simplified(decreases(*measure, instanceAt(instance.formula)(*measure), bank))
                : bank.truth(true);
    const Expr demand = simplified(
        replaced(both(wellFormed(instance.formula), instance.descent), bank.heap, situation.heap));
    if (demand.isFalse() ||
        (situation.isSampled() && situation.holds(negation(demand), {}).value_or(false)))
      continue;
    instance.guards = conjunctsOf(demand);
    // A measure that falls only at times is the wrong one.
    const Exprs domain =
        conjunctsOf(simplified(replaced(wellFormed(instance.formula), bank.heap, situation.heap)));
    const double doubt =
        instance.descent.is(Op::Or) ? 1 - situation.shareOf({instance.descent}, domain) : 0;
    const double score = instantiator.scoreOf(instance, measure ? 1 : 0) - 2 * doubt +
                         (instance.bound.empty() ? 0 : 0.2);
    std::size_t changed = 0;
    for (std::size_t i = 0; i < lemma.parameters.size(); ++i)
      changed += instance.formula[i]->size - 1;
    // Even with no call to follow, the plainest induction is worth a try.
    const bool plain = measure && changed > 0 && changed <= 2;
    if (score > Instantiator::kUseless / 2 || plain)
      ranked.emplace(std::max(score, -1.0), instance);
  }
  Steps steps;
  for (auto& [score, instance] : ranked) {
    if (steps.size() == (measure ? kMostHypotheses : kMostInstances) ||
        (score < ranked.begin()->first - 2 && steps.size() > 3))
      break;
    instance.tier = score > ranked.begin()->first - 0.5 && steps.size() < 6 ? 0 : 1;
    instance.promise = score;
    steps.push_back(instance);
  }
  return steps;
}

}  // namespace cinch::dafny
