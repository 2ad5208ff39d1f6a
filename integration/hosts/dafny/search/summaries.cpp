// Contracts for functions that were written without one: the bounds or the closed form of a number
// or a size, and the cells or the members of a collection.
#include "integration/hosts/dafny/guessing/equation.h"
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/search/conjectures.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostFunctions = 4;
constexpr std::size_t kMostBoundsEachWay = 2;
constexpr std::size_t kLargestBound = 8;

Expr withVariables(Expr call) {
  Exprs operands;
  for (const Expr parameter : call->callee->parameters)
    operands.push_back(
        parameter.has(Kind::Heap)
            ? call.bank().heap
            : call.bank().variable(parameter->name, instanceAt(call)(parameter->declared)));
  return with(call, operands);
}

Exprs numbersAmong(const Exprs& operands) {
  Exprs numbers;
  for (const Expr operand : operands) {
    if (operand.type() == operand.bank().integer) addNew(numbers, operand);
    if (operand.type()->isCollection()) addNew(numbers, simplified(sizeOf(operand)));
    for (std::size_t i = 0; operand.has(Kind::Array) && i < operand.type()->width; ++i)
      addNew(numbers, lengthOf(operand, i));
  }
  return numbers;
}

/// One call of each function that the situation speaks of, if it recurses or quantifies.
Exprs functionsIn(const Situation& situation) {
  Exprs sources;
  for (const Occurrence& one : situation.occurrences) {
    sources.push_back(one.term);
    if (one.term.is(Op::Call) && one.term->callee->value) sources.push_back(unfolded(one.term));
  }
  std::set<const Callable*> seen;
  return partsWhere(sources, [&](Expr part) {
    return part.is(Op::Call) && (part->callee->isRecursive || !opened(part)->bound.empty()) &&
           seen.insert(part->callee).second;
  });
}

class Summariser {
 public:
  Summariser(Expr call, Situation& outer)
      : call_(withVariables(call)),
        bank_(call.bank()),
        functions_(functionsIn(outer)),
        invariants_(invariantsOf(call_, outer)),
        samples_(invariants_, implies(preconditionOf(call_), same(call_, call_)), outer.seed) {}

  Exprs summaries() {
    if (!samples_.isSampled()) return {};
    const Exprs measure = numbersAmong({call_});
    const Expr equation = measure.empty() ? Expr() : closedForm(measure[0]);
    if (!measure.empty() && !equation) addBounds(measure[0]);
    if (equation && !(call_.has(Kind::Seq) && addCells(equation))) add(equation);
    if (call_.type()->isCollection()) addMembers();
    if (call_.has(Kind::Seq)) addFirst();
    append(found_, lawsOf(call_, functions_, samples_.seed));
    for (const Expr other :
         call_.has(Kind::Bool) ? Exprs() : callsAt(joined({call_}, call_->operands))) {
      if (other.has(Kind::Bool) && holds(other->operands, call_)) addProperty(other);
    }
    return found_;
  }

 private:
  bool add(Expr claim) {
    const Expr lemma = samples_.holds(claim, {}).value_or(false)
                           ? underFewest(invariants_, claim, samples_.seed)
                           : Expr();
    if (lemma) found_.push_back(lemma);
    return static_cast<bool>(lemma);
  }

  Exprs terms() const {
    Exprs all = numbersAmong(call_->operands);
    Exprs sources = instanceAt(call_)(call_->callee->decreases);
    for (const Occurrence& branch : branchesOf(unfolded(call_))) sources.push_back(branch.term);
    for (const Expr term : numbersAmong(sources)) {
      if (term->size <= kLargestBound &&
          !hasPart(term, [](Expr part) { return part.is(Op::Display); }) &&
          (term.is(Op::Index) || wellFormed(term).isTrue()) &&
          !hasPart(term, [](Expr part) { return part.is(Op::Call); }))
        addNew(all, simplified(term));
    }
    return all;
  }

  Expr closedForm(Expr measure) {
    Exprs columns = terms();
    std::erase_if(columns, [](Expr term) { return term.is(Op::Number); });
    for (const Expr other : callsAt(call_->operands)) {
      if (other.type() == bank_.integer) columns.push_back(other);
    }
    const Exprs plain = numbersAmong(call_->operands);
    for (std::size_t i = 0; i < plain.size(); ++i) {
      for (std::size_t k = 0; k <= i; ++k) columns.push_back(plain[k] * plain[i]);
    }
    const std::vector<Feature> table = samples_.tableOf(joined({measure}, columns));
    return equationFor(table[0], table);
  }

  /// Only those that are often reached.
  void addBounds(Expr measure) {
    const Exprs plain = joined({bank_.number(0)}, terms());
    Exprs bounds = plain;
    for (const Expr term : plain) {
      append(bounds, Exprs{term + 1, term + -1});
      for (const Expr other : numbersAmong(call_->operands))
        addNew(bounds, simplified(term - other));
    }
    for (const bool upper : {false, true}) {
      std::multimap<double, Expr, std::greater<>> ranked;
      for (const Expr bound : bounds) {
        const Expr claim = upper ? atMost(measure, bound) : atMost(bound, measure);
        const double reached = samples_.shareOf({equal(measure, bound)}, {});
        const bool known =
            !upper && simplified(bound) == bank_.number(0) &&
            (measure != call_ || call_->callee->results[0]->declared != bank_.integer);
        const bool idle = upper
                              ? bound.is(Op::Number) && bound->number > 1
                              : bound != bank_.number(0) &&
                                    samples_.holds(atMost(bank_.number(0), measure), {}) == true &&
                                    samples_.holds(atMost(bank_.number(0), bound), {}) != true;
        if (!known && !idle && (reached > 0 || bound->size == 1) &&
            samples_.holds(claim, {}).value_or(false))
          ranked.emplace(bound == bank_.number(0) ? 2 : reached, simplified(claim));
      }
      Exprs kept;
      for (const auto& [reached, claim] : ranked) {
        if (kept.size() < kMostBoundsEachWay && addNew(kept, claim)) add(claim);
      }
    }
  }

  /// Each step adds one cell, which it computes from a counter or from an end of a sequence.
  bool addCells(Expr length) {
    const Expr k = bank_.variable("k", bank_.integer);
    for (const Expr step : partsWhere({unfolded(call_)}, [](Expr part) {
           return part.is(Op::Add) && part.has(Kind::Seq);
         })) {
      const std::size_t side = step[0].is(Op::Call) ? 1 : 0;
      const Expr rest = step[1 - side];
      if (!step[side].is(Op::Display) || step[side]->operands.size() != 1 ||
          rest->callee != call_->callee)
        continue;
      const Expr cell = step[side][0];
      for (const int way : {0, 1, 2}) {
        Replacement later;
        for (std::size_t i = 0; i < rest->operands.size(); ++i) {
          const Expr own = call_[i];
          if (const long stride = offsetBetween(rest[i], own).value_or(0); stride != 0)
            later.values[own] = way == 0 ? (stride > 0 ? own + k : own - k) : k + (way - 1);
          for (const Expr end : partsWhere({cell}, [&](Expr part) {
                 return part.is(Op::Index) && part[0] == own && rest[i] != own &&
                        own.has(Kind::Seq);
               }))
            later.values[end] = at(own, way == 0 ? k : sizeOf(own) + -1 - k);
        }
        if (add(both(length, forall({k}, implies(between(bank_.number(0), k, sizeOf(call_)),
                                                 equal(at(call_, k), simplified(later(cell))))))))
          return true;
      }
    }
    return false;
  }

  /// Of the other functions, at distinct ones of these values.
  Exprs callsAt(const Exprs& values) const {
    Exprs calls;
    const std::function<void(Expr, const Exprs&)> fill = [&](Expr model, const Exprs& operands) {
      if (operands.size() == model->operands.size()) return calls.push_back(with(model, operands));
      for (const Expr value : values) {
        if (value.type() == model[operands.size()].type() && !holds(operands, value))
          fill(model, joined(operands, {value}));
      }
    };
    for (const Expr model : functions_) {
      if (model->callee != call_->callee && model->operands.size() <= 3) fill(model, {});
    }
    return calls;
  }

  /// It may hold of the result, or if it did of an operand.
  void addProperty(Expr claim) {
    for (const Expr operand : add(claim) ? Exprs() : call_->operands) {
      if (operand.type() == call_.type() && !holds(claim->operands, operand))
        add(implies(replaced(claim, call_, operand), claim));
    }
  }

  /// It may start as one of its operands does.
  void addFirst() {
    const auto isFilled = [&](Expr whole) { return less(bank_.number(0), sizeOf(whole)); };
    const Expr first = at(call_, bank_.number(0));
    Exprs ways;
    for (const Expr operand : call_->operands) {
      if (operand.type() == call_.type())
        ways.push_back(both(isFilled(operand), equal(first, at(operand, bank_.number(0)))));
      if (operand.type() == first.type()) ways.push_back(equal(first, operand));
    }
    if (ways.size() > 1) add(implies(isFilled(call_), anyOf(bank_, ways)));
  }

  /// A predicate with numbers for operands may keep the members between those.
  void addLimits(Expr x) {
    for (const Expr model :
         x.has(Kind::Int) && call_->operands.size() == 1 ? functions_ : Exprs()) {
      if (!model.has(Kind::Bool) || model->operands.empty() || model[0].type() != call_[0].type())
        continue;
      const Expr general = withVariables(model);
      const Expr premise = replaced(general, general[0], call_[0]);
      Exprs limits;
      for (const Expr limit : premise->operands) {
        if (limit.type() != x.type()) continue;
        for (const Expr bound :
             {less(limit, x), atMost(limit, x), less(x, limit), atMost(x, limit)}) {
          if (!underFewest({premise}, forall({x}, implies(isIn(x, call_), bound)), samples_.seed))
            continue;
          limits.push_back(bound);
          break;
        }
      }
      if (!limits.empty())
        found_.push_back(
            implies(premise, forall({x}, implies(isIn(x, call_), allOf(bank_, limits)))));
    }
  }

  void addMembers() {
    const Expr x = bank_.variable("x", call_.type()->element());
    addLimits(x);
    for (const Expr operand : call_.has(Kind::Map) ? Exprs() : call_->operands) {
      if (!operand.type()->isCollection() || operand.type()->element() != x.type()) continue;
      const Expr kept = isIn(x, call_);
      const Expr given = isIn(x, operand);
      Exprs claims{equal(kept, given)};
      for (const Expr one : call_->operands) {
        if (one.type() == x.type())
          append(claims, Exprs{equal(kept, both(given, negation(equal(x, one)))),
                               equal(kept, anyOf(bank_, {given, equal(x, one)}))});
      }
      for (const Expr claim : joined(claims, {implies(kept, given), implies(given, kept)})) {
        if (add(forall({x}, claim))) break;
      }
    }
  }

  Expr call_;
  Bank& bank_;
  Exprs functions_;
  Exprs invariants_;
  Situation samples_;
  Exprs found_;
};

}  // namespace

std::vector<Occurrence> recursionsOf(Expr call) {
  std::vector<Occurrence> found;
  if (call->callee->value) addOccurrencesIn(unfolded(call), {}, 0, true, found);
  std::erase_if(found, [&](const Occurrence& one) { return one.term->callee != call->callee; });
  return found;
}

Exprs invariantsOf(Expr general, Situation& situation) {
  Exprs moving;
  for (const Occurrence& next : recursionsOf(general)) {
    for (std::size_t i = 0; i < general->operands.size(); ++i) {
      if (next.term[i] != general[i] && general[i].type() == general.bank().integer)
        addNew(moving, general[i]);
    }
  }
  const auto isKept = [&](Expr formula) {
    bool tested = false;
    for (const Occurrence& one : situation.occurrences) {
      if (one.term->callee != general->callee || one.term->typeArguments != general->typeArguments)
        continue;
      const std::optional<bool> truth =
          situation.holds(Replacement(general->operands, one.term->operands)(formula), one.guards);
      if (truth == false) return false;
      tested = tested || truth.has_value();
    }
    return tested;
  };
  Exprs invariants;
  for (const Expr own : moving) {
    for (const Expr other : joined({zeroLike(own)}, numbersAmong(general->operands))) {
      for (const auto& [low, high] : {std::pair(own, other), std::pair(other, own)}) {
        const Exprs bounds{less(low, high), atMost(low, high), simplified(atMost(low, high + 1))};
        const auto strongest = std::ranges::find_if(bounds, isKept);
        if (own != other && strongest != bounds.end()) addNew(invariants, *strongest);
      }
    }
  }
  return invariants;
}

Exprs summariesIn(Situation& situation) {
  Exprs summaries;
  std::set<const Callable*> seen;
  for (const Occurrence& one : std::vector(situation.occurrences)) {
    const Callable* function = one.term.is(Op::Call) ? one.term->callee : nullptr;
    if (function != nullptr && function->isRecursive && function->value &&
        seen.size() < kMostFunctions && seen.insert(function).second)
      append(summaries, Summariser(one.term, situation).summaries());
  }
  return summaries;
}

}  // namespace cinch::dafny
