#include "prover/lemmas/synthesis/term_pool.h"

#include <algorithm>
#include <bit>

namespace cinch {
namespace {

constexpr std::size_t kMaxArity = 4;
/// How much heavier than the pool's terms a probed term may be.
constexpr int kProbeWeight = 2;
constexpr Rows kFirstRowSet = (Rows{1} << kFirstRows) - 1;

/// Whether a recursive call passes another integer than it was given, as an index or a count does.
bool stepsAnInteger(const Symbol* function, const Library& library) {
  const Recursion* recursion = library.recursionOf(function);
  if (recursion == nullptr) return false;
  return std::ranges::any_of(recursiveCallsOf(recursion->component), [](const RecursiveCall& call) {
    return std::ranges::any_of(call.call.arguments(),
                               [](Term argument) { return argument.is(Op::Add); });
  });
}

bool isWorthUsing(const Symbol* function, const Library& library) {
  if (function->domain.size() > kMaxArity) return false;
  const Unfolding* unfolding = library.rules().unfoldingOf(function);
  if (unfolding == nullptr) return library.definitions().find(function) == nullptr;
  if (library.isArithmetic(function)) return function->range->isPeano();
  const auto renames = [&](const Rule& alias) { return alias.from.symbol() == function; };
  if (std::ranges::any_of(library.aliases(), renames)) return false;
  const DecisionTree& tree = unfolding->tree;
  // A function that only passes its arguments on adds nothing to the one that it calls.
  if (tree.branches.empty() && (tree.term.is(Op::Function) || !tree.term.hasCalls())) {
    return tree.recursive && unfolding->parameters.size() < tree.term.arity();
  }
  return tree.recursive || function->domain.size() <= 2;
}

/// Whether `term` is an observer at a Peano constant. Many facts hold of zero only because it is
/// the least number, and none of them is useful.
bool observesAConstant(Term term, const Session& session) {
  const auto isKey = [](Term argument) { return argument.isValue() && argument.sort()->isPeano(); };
  return term.is(Op::Function) && std::ranges::any_of(term.arguments(), isKey) &&
         session.kernel.isIntroduced(term.symbol());
}

/// The operators on strings, bit-vectors and reals that `pattern` computes with, and the literals
/// of `root`. Z3 evaluates these, which is slow, so there are only a few.
Symbols theorySymbolsFor(Term pattern, Term root, const Session& session) {
  Symbols symbols;
  if (!anySubterm(pattern, [](Term part) { return part.sort()->kind == SortKind::Theory; }))
    return symbols;
  const auto add = [&](const Terms& terms) {
    for (const Term term : terms) {
      if (symbols.size() < session.parameters.maxTheorySymbols) addNew(symbols, term.symbol());
    }
  };
  add(subtermsWhere(root, isTheoryLiteral));
  add(subtermsWhere(session.definitions.withEquations({pattern}), [](Term term) {
    return term.is(Op::Theory) && term.arity() > 0 && term.arity() <= 2 && !term.sort()->isBool();
  }));
  return symbols;
}

}  // namespace

bool countsIntegers(Term pattern, const Library& library) {
  return std::ranges::any_of(functionsOf(pattern), [&](const Symbol* function) {
    return stepsAnInteger(function, library);
  });
}

Symbols vocabularyFor(Term pattern, const Symbols& nearby, Term root, bool wide,
                      const Session& session) {
  TermBank& bank = session.bank;
  const Library& library = session.library;
  Symbols functions = session.definitions.reachableFrom(functionsOf(pattern));
  for (const Symbol* function : nearby) addNew(functions, function);
  for (const Symbol* function : session.definitions.reachableFrom(functionsOf(root))) {
    if (wide || function->domain == std::vector<Sort>(2, function->range)) {
      addNew(functions, function);
    }
  }
  for (const Symbol* function : library.invented()) addNew(functions, function);
  std::erase_if(functions,
                [&](const Symbol* function) { return !isWorthUsing(function, library); });
  const PathOrder& order = library.rules().order();
  std::ranges::stable_sort(functions, {},
                           [&](const Symbol* function) { return order.rankOf(function); });

  std::vector<Sort> sorts = sortsOf(subtermsOf(pattern));
  for (const Symbol* function : functions) append(sorts, function->domain);
  Symbols vocabulary;
  for (const Sort sort : sorts) {
    for (const Symbol* constructor : sort->constructors) {
      if (constructor->domain.size() <= kMaxArity) addNew(vocabulary, constructor);
    }
  }
  for (const Sort sort : sorts) {
    const Symbol* size = sort->isContainer() ? bank.sizeFunction(sort) : nullptr;
    const auto names = [&](const Rule& alias) { return alias.to.symbol() == size; };
    // A position or a cached count is explained by a size, whether or not the problem has one.
    const bool counts = holds(sortsOf(variablesOf(pattern)), sort) &&
                        !session.kernel.isIntroduced(pattern.symbol()) &&
                        (pattern.sort()->isInt() || countsIntegers(pattern, library));
    if (size != nullptr &&
        (counts || pattern.is(Op::Size) || std::ranges::any_of(library.aliases(), names))) {
      addNew(vocabulary, size);
    }
  }
  for (const Symbol* function : functions) {
    if (function->range->constructors.size() != 1) continue;
    for (const Symbol* selector : function->range->base->selectors) addNew(vocabulary, selector);
  }
  for (const Term variable : variablesOf(pattern)) {
    const Sort sort = variable.sort();
    if (sort->kind == SortKind::Array) {
      addNew(vocabulary, bank.builtin(Op::Select, {sort, sort->arguments[0]}, sort->arguments[1]));
    }
    if (sort->kind != SortKind::Function) continue;
    std::vector<Sort> domain{sort};
    domain.insert(domain.end(), sort->arguments.begin(), sort->arguments.end() - 1);
    addNew(vocabulary, bank.builtin(Op::Apply, domain, sort->arguments.back()));
  }
  if (countsIntegers(pattern, library)) {
    const Term zero = bank.numeral(0);
    vocabulary.push_back((zero + zero).symbol());
    vocabulary.push_back(bank.make(Op::Scale, {zero, zero}).symbol());
  }
  append(vocabulary, theorySymbolsFor(pattern, root, session));
  append(vocabulary, functions);
  return vocabulary;
}

TermPool::TermPool(Session& session, Samples& samples, Term pattern, Term premise,
                   Symbols vocabulary, Limits limits)
    : session_(session),
      samples_(samples),
      pattern_(pattern),
      vocabulary_(std::move(vocabulary)),
      limits_(limits),
      variables_(variablesOf(Terms{pattern, premise})) {
  addLeaves();
  if (counts()) addPositions();
  for (int weight = 1; weight <= limits.weight; ++weight) grow(weight);
}

bool TermPool::counts() const {
  return std::ranges::find(vocabulary_, Op::Add, &Symbol::op) != vocabulary_.end();
}

const std::vector<PoolTerm>& TermPool::termsOf(Sort sort) const {
  static const std::vector<PoolTerm> kNone;
  const auto found = terms_.find(sort);
  return found == terms_.end() ? kNone : found->second;
}

void TermPool::addLeaves() {
  TermBank& bank = session_.bank;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Sort sort = variables_[i].sort();
    if (sort->isContainer()) structured_ |= 1U << i;
    add(variables_[i], 0, 1U << i);
  }
  for (const Symbol* symbol : vocabulary_) {
    if (symbol->domain.empty()) add(bank.make(symbol), 0, 0);
    if (symbol->op == Op::Add) add(bank.numeral(1), 0, 0);
    if (symbol->op == Op::Add) add(bank.numeral(0), 0, 0);
  }
  visit(pattern_, [&](Term part) {
    if (part.isAny(Op::Closure, Op::Numeral)) add(part, 0, 0);
    return true;
  });
  for (const bool value : {true, false}) add(bank.truth(value), 0, 0);
}

/// A position as it is counted from the end of a list, onwards and backwards. These weigh as one
/// symbol and do not use up the list, or `get(xs, size(xs) - 1 - i)` would be out of reach.
void TermPool::addPositions() {
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Term position = variables_[i];
    if (!position.sort()->isInt() || !holds(pattern_.arguments(), position)) continue;
    for (const Term list : variables_) {
      if (consOf(list.sort()) == nullptr || list.sort()->isPeano()) continue;
      const Term beyond = position - magnitude(list);
      add(beyond, 1, 1U << i);
      add(session_.bank.numeral(-1) - beyond, 1, 1U << i);
    }
  }
}

void TermPool::add(Term term, int weight, unsigned variables) {
  if (weight > 0 && !limits_.anyOrder &&
      !mayReplace(pattern_, term, session_.library.rules().order())) {
    return;
  }
  if (occursIn(pattern_, term) || observesAConstant(term, session_)) return;
  --limits_.terms;
  // Truth values and small numbers collide too easily in a few rows.
  const bool narrow = term.sort()->isBool() || term.sort()->isNumeric();
  const Column& column = samples_.columnOf(term, term.sort()->isBool() ? kRowCount : kFirstRows);
  if (std::popcount(column.known & kFirstRowSet) < static_cast<int>(kFirstRows / 3)) return;
  std::uint64_t key = mixHash(column.fingerprint, term.sort()->id);
  if (term.sort()->isBool()) key = mixHash(key, column.truth);
  if (!fingerprints_.insert(key).second && !(narrow && weight == 0)) return;
  addNew(sorts_, term.sort());
  terms_[term.sort()].push_back({term, weight, variables, &column});
}

Term TermPool::apply(const Symbol* function, const std::vector<const PoolTerm*>& arguments) {
  Terms terms;
  for (const PoolTerm* argument : arguments) terms.push_back(argument->term);
  // Among the operators, `Scale` stands for subtraction.
  return function->op == Op::Scale ? terms[0] - terms[1] : session_.bank.make(function, terms);
}

/// Calls `visit` on each choice of arguments that weigh `weight` together, until it returns false.
template <class Visit>
bool TermPool::forArguments(const Symbol* function, int weight, bool linear,
                            std::vector<const PoolTerm*>& chosen, Visit& visit) {
  unsigned used = 0;
  for (const PoolTerm* argument : chosen) used |= argument->variables;
  if (chosen.size() == function->domain.size()) return visit(used);
  const bool last = chosen.size() + 1 == function->domain.size();
  const std::vector<PoolTerm>& candidates = termsOf(function->domain[chosen.size()]);
  auto candidate = last ? std::ranges::lower_bound(candidates, weight, {}, &PoolTerm::weight)
                        : candidates.begin();
  for (; candidate != candidates.end() && candidate->weight <= weight; ++candidate) {
    if (linear && (candidate->variables & used & structured_) != 0) continue;
    // What goes into a container is an element as it is, not a computed number.
    const bool element = function->op == Op::Constructor && !function->range->isPeano() &&
                         candidate->term.sort()->isNumeric();
    if (element && function->range->recursive &&
        (candidate->weight > 1 ||
         (linear && !candidate->term.is(Op::Variable) && !candidate->term.hasCalls()))) {
      continue;
    }
    chosen.push_back(&*candidate);
    const bool more = forArguments(function, weight - candidate->weight, linear, chosen, visit);
    chosen.pop_back();
    if (!more) return false;
  }
  return true;
}

void TermPool::grow(int weight) {
  session_.deadline.check();
  // Each function gets an equal share of what is left, or the first would take it all.
  std::vector<std::vector<std::pair<Term, unsigned>>> made;
  for (const Symbol* function : vocabulary_) {
    if (function->domain.empty()) continue;
    auto& own = made.emplace_back();
    std::vector<const PoolTerm*> chosen;
    auto visit = [&](unsigned variables) {
      const Term term = apply(function, chosen);
      if (variables != 0 || (weight == 1 && term.sort()->isPeano())) {
        own.emplace_back(term, variables);
      }
      return static_cast<int>(own.size()) < limits_.terms;
    };
    forArguments(function, weight - 1, true, chosen, visit);
    session_.steps += static_cast<std::int64_t>(own.size()) / 2;
  }
  std::size_t share = 0;
  for (int total = 0, before = -1; total < limits_.terms && total != before; ++share) {
    before = total;
    for (const auto& own : made) total += own.size() > share ? 1 : 0;
  }
  for (const auto& own : made) {
    for (std::size_t i = 0; i < std::min(share, own.size()); ++i) {
      add(own[i].first, weight, own[i].second);
    }
  }
}

Terms TermPool::equalsOfPattern(int probes) {
  const Column& target = samples_.columnOf(pattern_);
  Terms equals;
  const auto offer = [&](Term term) {
    const Column& column = samples_.columnOf(term);
    const bool agrees = samples_.agreement(column, target) == (column.known & target.known);
    if (agrees && term != pattern_) addNew(equals, term);
  };
  for (const PoolTerm& entry : termsOf(pattern_.sort())) {
    const Rows both = entry.column->known & target.known & kFirstRowSet;
    if ((samples_.agreement(*entry.column, target) & both) == both) offer(entry.term);
  }
  // Rows where the pattern has a large value reject most candidates at once.
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < kFirstRows; ++row) {
    if ((target.known >> row & 1) != 0) rows.push_back(row);
  }
  std::ranges::stable_partition(rows,
                                [&](std::size_t row) { return target.values.at(row).isCell(); });
  std::vector<const Column*> columns;
  for (int weight = 0; equals.empty() && weight < limits_.weight + kProbeWeight; ++weight) {
    for (const Symbol* function : vocabulary_) {
      if (function->range != pattern_.sort() || function->domain.empty() ||
          function->op == Op::Scale) {
        continue;
      }
      std::vector<const PoolTerm*> chosen;
      auto visit = [&](unsigned /*variables*/) {
        columns.clear();
        for (const PoolTerm* argument : chosen) columns.push_back(argument->column);
        if (samples_.gives(function, columns, target, rows)) {
          const Term term = apply(function, chosen);
          if (!occursIn(pattern_, term) &&
              (term.size() <= pattern_.size() ||
               mayReplace(pattern_, term, session_.library.rules().order()))) {
            offer(term);
          }
        }
        return --probes > 0 && equals.size() < session_.parameters.maxEqualTerms;
      };
      if (!forArguments(function, weight, false, chosen, visit)) return equals;
    }
  }
  return equals;
}

}  // namespace cinch
