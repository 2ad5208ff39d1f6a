#include "integration/hosts/dafny/search/situation.h"

#include "integration/hosts/dafny/program/simplify.h"

namespace cinch::dafny {
namespace {

constexpr std::size_t kMostOccurrences = 70;
constexpr std::size_t kMostStates = 60;
constexpr std::size_t kFewVariables = 6;
constexpr std::size_t kFewStates = 12;
constexpr std::int64_t kDearestState = 700;
constexpr int kMostTries = 150;
constexpr std::int64_t kMostWork = 600000;
constexpr std::size_t kLargestOccurrence = 80;

bool isRecursive(Expr part) {
  return part.is(Op::Call) && part->callee->isRecursive;
}

}  // namespace

Situation::Situation(const Exprs& facts, Expr goal, std::uint64_t ownSeed)
    : seed(ownSeed), claim(goal) {
  Bank& bank = goal.bank();
  heap = bank.oldHeap;
  for (const Expr variable : goal->free) {
    if (variable.has(Kind::Heap)) heap = variable;
  }
  for (;;) {
    claim = opened(claim.is(Op::Equal) && claim[0].has(Kind::Bool) &&
                           (claim[0].is(Op::Number) || claim[1].is(Op::Number))
                       ? simplified(claim)
                       : claim);
    if (claim.is(Op::Implies)) {
      append(premises, conjunctsOf(claim[0]));
      claim = claim[1];
    } else if (claim.is(Op::Not) && opened(claim[0]) != claim[0]) {
      claim = negation(opened(claim[0]));
    } else if (claim.is(Op::Forall) || (claim.is(Op::Not) && claim[0].is(Op::Exists))) {
      const Expr quantifier = claim.is(Op::Forall) ? claim : claim[0];
      Exprs own;
      for (const Expr variable : quantifier->bound)
        own.push_back(bank.variable(variable->name, variable->declared));
      const Expr body = Replacement(quantifier->bound, own)(quantifier[0]);
      append(bound, own);
      claim = claim.is(Op::Forall) ? body : implies(body, bank.truth(false));
    } else {
      break;
    }
  }
  addOccurrencesIn(implies(premises, claim), {}, 0, true, occurrences);
  // The contents of an array, as the stores have made them.
  Replacement stored;
  for (const Expr fact : facts) {
    if (fact.is(Op::Same) && fact[0].is(Op::Read) && fact[1].is(Op::Update))
      stored.values[fact[0]] = stored(fact[1]);
  }
  for (const Expr call : partsWhere(
           {claim}, [&](Expr part) { return isRecursive(part) && isOver(part, claim->free); }))
    addOccurrencesIn(stored(call), {}, 0, true, occurrences);
  for (const Expr fact : facts) {
    if (fact->size < kLargestOccurrence) append(given, conjunctsOf(simplified(fact)));
    if (mentionsAny(fact, goal->free)) addOccurrencesIn(fact, {}, 0, false, occurrences);
  }
  for (std::size_t next = 0; next < occurrences.size(); ++next) {
    const Occurrence one = occurrences[next];
    // What an operand unfolds to may show the lemma that is needed.
    for (const Expr operand : one.depth == 0 && one.inGoal ? one.term->operands : Exprs()) {
      if (!isRecursive(operand) || !operand->callee->value ||
          !(operand.type()->isCollection() || operand.has(Kind::Data)))
        continue;
      for (const Occurrence& branch : branchesOf(simplified(unfolded(operand)), one.guards))
        addOccurrencesIn(replaced(one.term, operand, branch.term), branch.guards, 1, true,
                         occurrences);
    }
    if (isRecursive(one.term) && one.term->callee->value && one.depth < (one.inGoal ? 2 : 1))
      addOccurrencesIn(unfolded(one.term), one.guards, one.depth + 1, one.inGoal, occurrences);
  }
  for (const Occurrence& one : occurrences) {
    const Expr body = one.depth == 0 && isRecursive(one.term) && one.term->callee->value
                          ? unfolded(one.term)
                          : Expr();
    if (!body || !body.is(Op::Ite)) continue;
    addNew(cases, simplified(body[0]));
    addNew(cases, negation(simplified(body[0])));
  }
  sample(joined(facts, premises));
}

std::vector<Occurrence> branchesOf(Expr expr, const Exprs& guards) {
  if (!expr.is(Op::Ite)) return {{expr, guards}};
  std::vector<Occurrence> branches = branchesOf(expr[1], joined(guards, conjunctsOf(expr[0])));
  append(branches, branchesOf(expr[2], joined(guards, conjunctsOf(negation(expr[0])))));
  return branches;
}

std::vector<Occurrence> occurrencesIn(const Hint& instance) {
  std::vector<Occurrence> calls;
  const Exprs guards = instance.plainGuards();
  addOccurrencesIn(both(preconditionOf(instance.formula), postconditionOf(instance.formula)),
                   guards, 1, false, calls);
  std::erase_if(calls,
                [&](const Occurrence& one) { return mentionsAny(one.term, instance.bound); });
  return calls;
}

void Situation::admit(const Hint& instance) {
  for (const Occurrence& one : occurrencesIn(instance)) {
    if (occurrences.size() < 2 * kMostOccurrences &&
        std::ranges::count(occurrences, one.term, &Occurrence::term) == 0)
      occurrences.push_back(one);
  }
}

void addOccurrencesIn(Expr expr, const Exprs& guards, int depth, bool inGoal,
                      std::vector<Occurrence>& found) {
  if (found.size() >= kMostOccurrences || expr->size > 20 * kLargestOccurrence) return;
  const auto isOfNote = [](Expr part) {
    return part.isAny(Op::Call, Op::MultisetOf, Op::Construct) ||
           (part.isAny(Op::Size, Op::In) && !part->operands.back().has(Kind::Seq));
  };
  if (!expr->bound.empty()) {
    for (const Expr part : partsWhere(
             expr->operands, [&](Expr one) { return isOfNote(one) && isOver(one, expr->free); }))
      addOccurrencesIn(part, guards, depth, inGoal, found);
    return;
  }
  if (isOfNote(expr) && expr->size <= kLargestOccurrence) {
    const Expr term = with(expr, [&] {
      Exprs operands;
      for (const Expr operand : expr->operands) operands.push_back(simplified(operand));
      return operands;
    }());
    const auto covers = [&](const Occurrence& other) {
      return other.term == term && std::ranges::all_of(other.guards, [&](Expr guard) {
               return cinch::holds(guards, guard);
             });
    };
    if (std::ranges::any_of(found, covers)) return;
    found.push_back({term, guards, depth, inGoal});
    if (expr.is(Op::Call) && expr->callee->value && !isRecursive(expr))
      addOccurrencesIn(unfolded(expr), guards, depth, inGoal, found);
  }
  Exprs inner = guards;
  const auto assume = [&](Expr formula) {
    for (const Expr part : conjunctsOf(simplified(formula))) {
      if (!hasPart(part, [](Expr one) { return !one->bound.empty() || isRecursive(one); }))
        addNew(inner, part);
    }
  };
  for (std::size_t i = 0;
       i < expr->operands.size() && !cinch::holds(inner, expr.bank().truth(false)); ++i) {
    addOccurrencesIn(expr[i], inner, depth, inGoal, found);
    if (expr.is(Op::Ite) && i == 1) inner = guards;
    if (expr.is(Op::Or) || (expr.is(Op::Ite) && i == 1))
      assume(negation(expr[expr.is(Op::Or) ? i : 0]));
    if (expr.is(Op::And) || (i == 0 && expr.isAny(Op::Ite, Op::Implies))) assume(expr[i]);
    if (expr.is(Op::Ite) && i == 0 && simplified(expr[0]).isFalse())
      return addOccurrencesIn(expr[2], guards, depth, inGoal, found);
  }
}

/// Only the plain facts about the variables at hand are met, so a state may not be reachable.
void Situation::sample(const Exprs& facts) {
  Bank& bank = claim.bank();
  Exprs all = claim->free;
  for (const Occurrence& one : occurrences) {
    for (const Expr variable : one.term->free) addNew(all, variable);
  }
  for (const Expr formula : joined(premises, cases)) {
    for (const Expr variable : formula->free) addNew(all, variable);
  }
  for (const Expr fact : facts) {
    for (const Expr variable : mentionsAny(fact, claim->free) ? fact->free : Exprs()) {
      if (all.size() < kFewVariables && !variable.has(Kind::Heap)) addNew(all, variable);
    }
  }
  Replacement oneHeap;
  for (const Expr variable : all) {
    if (variable.has(Kind::Heap)) oneHeap.values[variable] = bank.heap;
  }
  Exprs plain = all;
  std::erase_if(plain, [](Expr variable) { return variable.has(Kind::Heap); });
  Exprs conditions;
  for (const Expr fact : facts) {
    for (const Expr part : conjunctsOf(withPredicatesOpened(fact))) {
      const auto isOdd = [](Expr one) {
        return one.isAny(Op::Same, Op::Later, Op::Allocated, Op::Unknown, Op::Read) ||
               (one.is(Op::Call) && !one->callee->value);
      };
      const bool defines =
          part.is(Op::Equal) && (part[0].is(Op::Variable) || part[1].is(Op::Variable));
      if (isOver(part, all) && !hasPart(part, isOdd) &&
          (defines || !hasPart(part, isRecursive) || cinch::holds(premises, part)))
        addNew(conditions, part);
    }
  }
  std::ranges::stable_sort(conditions, {},
                           [](Expr condition) { return wellFormed(condition).isTrue() ? 0 : 1; });
  variables_ = all;
  Inputs inputs(evaluator_, joined(conditions, {claim}), seed);
  for (int tries = 0;
       states_.size() < kMostStates && tries < kMostTries && evaluator_.spent < kMostWork;
       ++tries) {
    const std::optional<Values> input = inputs.next(plain, conditions);
    if (!input || !inputs.install(plain, *input)) continue;
    Values& state = states_.emplace_back();
    for (const Expr variable : all) state.push_back(evaluator_[oneHeap(variable)]);
    // Each state is tried on thousands of terms.
    load(states_.size() - 1);
    const std::int64_t before = evaluator_.spent;
    evaluator_.valueOf(claim);
    if (evaluator_.spent - before > kDearestState && states_.size() > kFewStates)
      states_.pop_back();
  }
}

void Situation::load(std::size_t state) {
  for (std::size_t i = 0; i < variables_.size(); ++i) evaluator_[variables_[i]] = states_[state][i];
}

const std::vector<std::optional<Value>>& Situation::columnOf(Expr expr) {
  const auto [entry, added] = columns_.try_emplace(expr, states_.size());
  for (std::size_t i = 0; added && i < states_.size() && isOver(expr, variables_); ++i) {
    load(i);
    entry->second[i] = evaluator_.valueOf(expr);
  }
  return entry->second;
}

/// Most formulas are conjunctions of equations between terms that have been seen before.
const std::vector<Situation::Truth>& Situation::truthsOf(Expr formula) {
  const auto [entry, added] = truths_.try_emplace(formula, states_.size(), Truth::True);
  std::vector<Truth>& truths = entry->second;
  for (std::size_t i = 0; added && i < truths.size(); ++i) {
    for (const Expr part : formula.is(Op::And) ? formula->operands : Exprs()) {
      if (truths[i] == Truth::True) truths[i] = truthsOf(part)[i];
    }
    if (formula.is(Op::And)) continue;
    const std::optional<Value> a = columnOf(formula.is(Op::Equal) ? formula[0] : formula)[i];
    const std::optional<Value> b = formula.is(Op::Equal) ? columnOf(formula[1])[i] : Value(1);
    truths[i] = !a || !b ? Truth::Undefined : a == b ? Truth::True : Truth::False;
  }
  return truths;
}

Values Situation::valuesOf(Expr expr) {
  Values values;
  for (const std::optional<Value>& value : columnOf(expr)) {
    if (value) values.push_back(*value);
  }
  return values;
}

std::optional<bool> Situation::holds(Expr formula, const Exprs& guards) {
  std::vector<Truth> truths = truthsOf(formula);
  for (const Expr guard : guards) {
    const std::vector<Truth>& admitted = truthsOf(guard);
    for (std::size_t i = 0; i < truths.size(); ++i) {
      if (admitted[i] != Truth::True) truths[i] = Truth::Undefined;
    }
  }
  if (cinch::holds(truths, Truth::False)) return false;
  return std::ranges::count(truths, Truth::True) >= 2 ? std::optional(true) : std::nullopt;
}

double Situation::shareOf(const Exprs& part, const Exprs& whole) {
  const auto count = [&](const Exprs& guards) {
    return static_cast<double>(
        std::ranges::count(truthsOf(allOf(claim.bank(), guards)), Truth::True));
  };
  return isSampled() ? count(joined(whole, part)) / std::max(count(whole), 1.0) : 1;
}

std::optional<Exprs> Situation::caseFor(Expr formula, const Exprs& guards) {
  if (holds(formula, guards).value_or(!isSampled())) return Exprs();
  std::optional<Exprs> widest;
  for (const Expr extra : cases) {
    if (holds(formula, joined(guards, {extra})).value_or(false) &&
        (!widest || shareOf({extra}, guards) > shareOf(*widest, guards)))
      widest = {extra};
  }
  return widest;
}

std::vector<Feature> Situation::tableOf(const Exprs& numbers) {
  std::vector<Feature> table;
  for (const Expr number : numbers) table.push_back({number, {}});
  std::size_t rows = 0;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    load(i);
    for (Feature& column : table) {
      const std::optional<Value> value = evaluator_.valueOf(column.term);
      if (value && value->isSmall()) column.values.push_back(value->small());
      if (table[0].values.size() == rows) break;
    }
    rows = table[0].values.size();
  }
  std::erase_if(table, [&](const Feature& column) { return column.values.size() != rows; });
  return table;
}

}  // namespace cinch::dafny
