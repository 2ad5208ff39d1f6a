#include "prover/horn/reduction.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>

#include "prover/horn/slicing.h"
#include "prover/invariants/dataflow.h"
#include "prover/invariants/shapes.h"
#include "prover/smt/solver.h"

namespace cinch {
namespace {

/// How many more clauses one inlining may make than it removes.
constexpr std::size_t kMostGrowth = 12;
constexpr std::size_t kMostCallsInAClause = 8;
/// A rule with more subterms is not copied, or a chain would grow with its square.
constexpr std::size_t kLargestCopy = 64;
/// Each use of a clause in a derivation is written out as so many original ones, at most.
constexpr std::size_t kLongestOrigin = 50000;
/// Z3 fails on many products at once where an invariant between them is easy.
constexpr std::size_t kMostProducts = 1;
/// A chain is joined in pieces that grow with each pass, for each join rewrites the whole piece.
constexpr std::size_t kFirstPiece = 256;
constexpr std::size_t kPieceGrowth = 4;
/// In a ring of predicates, each inlining adds a clause and lengthens all those before it.
constexpr std::size_t kMostLongResolvents = 8;
constexpr std::size_t kMostFlags = 3;

struct Traced {
  HornClause clause;
  Derivation origin;
  /// In original clauses.
  std::size_t length = 1;

  Traced under(const Substitution& change) const {
    Traced result{clause.mapped(std::cref(change)), origin, length};
    for (Inference& step : result.origin) {
      Substitution values;
      for (const auto& [variable, value] : step.values) values.bind(variable, change(value));
      step.values = std::move(values);
    }
    return result;
  }
};

std::size_t countCalls(const HornClause& clause, const Symbol* predicate) {
  return static_cast<std::size_t>(std::ranges::count(clause.calls, predicate, &Term::symbol));
}

/// The most subterms of one kind in any of them.
std::size_t mostIn(const std::vector<Traced>& clauses, bool (*counts)(Term)) {
  std::size_t most = 0;
  for (const Traced& traced : clauses) {
    most = std::max(most, subtermsWhere(traced.clause.formula(), counts).size());
  }
  return most;
}

std::size_t largestOf(const std::vector<Traced>& clauses) {
  return mostIn(clauses, [](Term /*term*/) { return true; });
}

std::size_t productsIn(const std::vector<Traced>& clauses) {
  return mostIn(clauses, isProduct);
}

/// When `body` holds with `call` at the parameters of `predicate`, said with no other variable.
/// Null unless the arguments settle them all, but for a few truth values.
Term projection(const Terms& body, Term call, const Predicate& predicate, std::size_t flags = 0) {
  Dataflow flow;
  for (std::size_t i = 0; i < call.arity(); ++i) {
    flow.know(predicate.parameters[i]);
    flow.require(equal(call[i], predicate.parameters[i]));
  }
  for (const Term fact : body) flow.require(fact);
  Substitution values;
  Terms conditions;
  compose(flow.settle(), values, conditions);
  if (flow.pending().empty()) return tidied(conjunction(call.bank(), conditions));
  for (const Term variable : flags < kMostFlags ? variablesOf(flow.pending()) : Terms()) {
    if (!variable.sort()->isBool() || flow.knows(variable)) continue;
    Terms cases;
    for (const Term literal : {variable, negation(variable)}) {
      Terms longer = body;
      longer.push_back(literal);
      if (!cases.emplace_back(projection(longer, call, predicate, flags + 1))) return {};
    }
    return disjunction(call.bank(), cases);
  }
  return {};
}

class Reducer {
 public:
  Reducer(const HornSystem& system, const Interpretation& known, const Deadline& deadline)
      : deadline_(deadline) {
    result_.originals = system.clauses.size();
    if (known.empty() && hasCells(system)) spared_ = loopHeadsOf(system);
    for (const Group& group : groupsOf(system)) {
      for (const Predicate* predicate : group) {
        if (!known.contains(predicate->symbol)) result_.system.predicates.push_back(*predicate);
      }
    }
    std::vector<Traced> simpler;
    for (std::size_t number = 0; number < system.clauses.size(); ++number) {
      const HornClause& clause = system.clauses[number];
      const Terms variables = variablesOf(clause.formula());
      if (known.contains(clause.head.symbol())) continue;
      add({interpreted(clause, known, system), {{number, {variables, variables}}}}, simpler);
    }
    keep(std::move(simpler));
  }

  ReducedSystem run() {
    for (bool progress = true; std::exchange(progress, false);) {
      slice();
      std::erase_if(result_.system.predicates, [&](const Predicate& predicate) {
        deadline_.check();
        const bool gone = !spared_.contains(predicate.symbol) && eliminate(predicate);
        progress = progress || gone;
        return gone;
      });
      if (std::exchange(postponed_, false)) {
        largestJoined_ *= kPieceGrowth;
        progress = true;
      }
    }
    for (auto& [serial, traced] : clauses_) {
      result_.system.clauses.push_back(std::move(traced.clause));
      result_.origins.push_back(std::move(traced.origin.front()));
    }
    markIdleParameters(result_.system);
    return std::move(result_);
  }

 private:
  void add(const Traced& traced, std::vector<Traced>& clauses) const {
    const Simplified simpler = simplified(traced.clause, deadline_);
    if (simpler.isVacuous() || holds(simpler.clause.calls, simpler.clause.head)) return;
    clauses.push_back({simpler.clause, traced.under(simpler.values).origin, traced.length});
  }

  void keep(std::vector<Traced> clauses) {
    for (Traced& traced : clauses) {
      mentions_[traced.clause.head.symbol()].insert(serial_);
      for (const Term call : traced.clause.calls) mentions_[call.symbol()].insert(serial_);
      if (traced.origin.size() > 1) {
        const Terms variables = variablesOf(traced.clause.formula());
        const Inference whole{result_.originals + result_.resolvents.size(),
                              {variables, variables}};
        result_.resolvents.push_back(std::exchange(traced.origin, {whole}));
      }
      clauses_.emplace(serial_++, std::move(traced));
    }
  }

  /// Takes away its clauses.
  void retire(const Symbol* symbol, Term meaning) {
    result_.gone.emplace_back(symbol, meaning);
    for (const std::size_t serial : std::exchange(mentions_[symbol], {})) {
      const auto node = clauses_.extract(serial);
      const HornClause& clause = node.mapped().clause;
      mentions_[clause.head.symbol()].erase(serial);
      for (const Term call : clause.calls) mentions_[call.symbol()].erase(serial);
    }
  }

  void slice() {
    for (const bool derivable : {true, false}) {
      std::vector<const HornClause*> clauses;
      for (const auto& [serial, traced] : clauses_) clauses.push_back(&traced.clause);
      const SymbolSet kept = derivable ? derivablePredicates(clauses) : queriedPredicates(clauses);
      std::erase_if(result_.system.predicates, [&](const Predicate& predicate) {
        if (kept.contains(predicate.symbol)) return false;
        retire(predicate.symbol, predicate.symbol->bank->truth(!derivable));
        return true;
      });
    }
  }

  bool eliminate(const Predicate& predicate) {
    std::vector<Traced> rules;
    std::vector<Traced> users;
    for (const std::size_t serial : mentions_[predicate.symbol]) {
      const Traced& traced = clauses_.at(serial);
      if (traced.clause.head.symbol() == predicate.symbol) rules.push_back(traced);
      if (countCalls(traced.clause, predicate.symbol) > 0) users.push_back(traced);
    }
    std::size_t made = 0;
    for (const Traced& user : users) {
      std::size_t cases = 1;
      for (std::size_t i = countCalls(user.clause, predicate.symbol); i > 0; --i) {
        cases = std::min(cases * rules.size(), clauses_.size() + kMostGrowth + 1);
      }
      made += cases;
      if (user.clause.head.symbol() == predicate.symbol) return false;
    }
    if (made > rules.size() + users.size() + kMostGrowth) return false;
    const auto isLong = [](const Traced& traced) { return traced.length > kMostLongResolvents; };
    if (static_cast<std::size_t>(std::ranges::count_if(rules, isLong) +
                                 std::ranges::count_if(users, isLong)) > kMostLongResolvents)
      return false;
    const std::size_t largestRule = largestOf(rules);
    if (users.size() > 1 && largestRule > kLargestCopy) return false;
    if (std::max(largestRule, largestOf(users)) > largestJoined_) {
      postponed_ = true;
      return false;
    }
    Term meaning = strongestMeaning(predicate, rules);
    if (!meaning) meaning = weakestMeaning(predicate, users);
    if (!meaning) return false;
    std::vector<Traced> resolvents;
    for (const Traced& user : users) resolve(user, predicate.symbol, rules, resolvents);
    const std::size_t mostProducts =
        std::max({kMostProducts, productsIn(rules), productsIn(users)});
    if (productsIn(resolvents) > mostProducts ||
        std::ranges::any_of(resolvents, [](const Traced& traced) {
          return traced.clause.calls.size() > kMostCallsInAClause || traced.length > kLongestOrigin;
        })) {
      return false;
    }
    retire(predicate.symbol, meaning);
    keep(std::move(resolvents));
    return true;
  }

  /// What its clauses derive, or null.
  static Term strongestMeaning(const Predicate& predicate, const std::vector<Traced>& rules) {
    Terms cases;
    for (const auto& [clause, origin, length] : rules) {
      Terms body = clause.constraints;
      append(body, clause.calls);
      if (!cases.emplace_back(projection(body, clause.head, predicate))) return {};
    }
    return disjunction(*predicate.symbol->bank, cases);
  }

  /// All that does no harm where it is called, or null.
  static Term weakestMeaning(const Predicate& predicate, const std::vector<Traced>& users) {
    Terms harms;
    for (const auto& [clause, origin, length] : users) {
      if (countCalls(clause, predicate.symbol) > 1) return {};
      const Term call = *std::ranges::find(clause.calls, predicate.symbol, &Term::symbol);
      Terms body = clause.constraints;
      std::ranges::remove_copy(clause.calls, std::back_inserter(body), call);
      body.push_back(negation(clause.head));
      if (!harms.emplace_back(projection(body, call, predicate))) return {};
    }
    return negation(disjunction(*predicate.symbol->bank, harms));
  }

  /// Adds `user` with the body of a rule for each call of `symbol`, in all combinations.
  void resolve(const Traced& user, const Symbol* symbol, const std::vector<Traced>& rules,
               std::vector<Traced>& resolvents) const {
    const auto found = std::ranges::find(user.clause.calls, symbol, &Term::symbol);
    if (found == user.clause.calls.end()) return add(user, resolvents);
    const Term call = *found;
    for (const Traced& rule : rules) {
      Terms terms{rule.clause.formula()};
      for (const Inference& step : rule.origin) {
        for (const auto& binding : step.values) terms.push_back(binding.second);
      }
      Substitution apart;
      for (const Term variable : variablesOf(terms)) {
        apart.bind(variable, call.bank().newVariable(variable.symbol()->name, variable.sort()));
      }
      Traced joint = rule.under(apart);
      for (std::size_t i = 0; i < call.arity(); ++i) {
        joint.clause.constraints.push_back(equal(joint.clause.head[i], call[i]));
      }
      joint.clause.head = user.clause.head;
      std::ranges::remove_copy(user.clause.calls, std::back_inserter(joint.clause.calls), call);
      append(joint.clause.constraints, user.clause.constraints);
      append(joint.origin, user.origin);
      joint.length += user.length;
      resolve(joint, symbol, rules, resolvents);
    }
  }

  const Deadline& deadline_;
  /// Not to be inlined. An outer loop over an array would get the quantifiers of the inner one in
  /// several cases, where it has a short invariant of its own.
  SymbolSet spared_;
  /// By the order in which they were made.
  std::map<std::size_t, Traced> clauses_;
  std::size_t serial_ = 0;
  SymbolMap<std::set<std::size_t>> mentions_;
  std::size_t largestJoined_ = kFirstPiece;
  /// Whether that has held up an inlining in this pass.
  bool postponed_ = false;
  ReducedSystem result_;
};

}  // namespace

Term interpreted(Term formula, const Interpretation& meanings, const HornSystem& system) {
  TermMap<Term> replacements;
  visit(formula, [&](Term term) {
    const auto meaning = meanings.find(term.symbol());
    if (meaning == meanings.end()) return term.hasCalls();
    replacements[term] = system.predicateOf(term).at(term)(meaning->second);
    return false;
  });
  return replace(formula, replacements);
}

HornClause interpreted(const HornClause& clause, const Interpretation& meanings,
                       const HornSystem& system) {
  HornClause result{{}, {}, clause.head};
  for (const Term call : clause.calls) {
    (meanings.contains(call.symbol()) ? result.constraints : result.calls)
        .push_back(interpreted(call, meanings, system));
  }
  append(result.constraints, clause.constraints);
  if (meanings.contains(clause.head.symbol())) {
    result.constraints.push_back(negation(interpreted(clause.head, meanings, system)));
    result.head = clause.head.bank().truth(false);
  }
  return result;
}

Derivation ReducedSystem::restore(const Derivation& derivation) const {
  Derivation waiting;
  const auto await = [&](const Inference& part, const Substitution& values) {
    Substitution& own = waiting.emplace_back(Inference{part.clause, {}}).values;
    for (const auto& [variable, value] : part.values) own.bind(variable, values(value));
  };
  for (const Inference& use : derivation) await(origins[use.clause], use.values);
  Derivation backwards;
  while (!waiting.empty()) {
    Inference use = std::move(waiting.back());
    waiting.pop_back();
    if (use.clause < originals) {
      backwards.push_back(std::move(use));
      continue;
    }
    for (const Inference& part : resolvents[use.clause - originals]) await(part, use.values);
  }
  return {backwards.rbegin(), backwards.rend()};
}

std::size_t ReducedSystem::sourceOf(std::size_t clause) const {
  std::size_t number = origins[clause].clause;
  while (number >= originals) number = resolvents[number - originals].back().clause;
  return number;
}

Interpretation ReducedSystem::restore(Interpretation model, const HornSystem& original) const {
  for (const auto& [symbol, meaning] : gone | std::views::reverse) {
    const Term whole = tidied(interpreted(meaning, model, original));
    model[symbol] = whole;
  }
  return model;
}

ReducedSystem reductionOf(const HornSystem& system, const Interpretation& known,
                          const Deadline& deadline) {
  return Reducer(system, known, deadline).run();
}

}  // namespace cinch
