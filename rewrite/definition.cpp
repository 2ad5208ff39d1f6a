#include "rewrite/definition.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// A body that shares subterms can reach a call along exponentially many paths. After this many
/// steps a subterm is searched once and with no guards, which asks more of a measure, never less.
constexpr int kGuardedSteps = 20000;

class CallFinder {
 public:
  CallFinder(const Component& component, const Definition* caller,
             std::vector<RecursiveCall>& calls)
      : component_(component), caller_(caller), calls_(calls) {}

  void search(Term term, bool tail) {
    if (!recurses_(term) || (tail && caller_->leavesOpen(term))) return;
    if (++steps_ > kGuardedSteps) return searchUnguarded(term);
    if (term.is(Op::Ite)) {
      search(term[0], false);
      searchUnder(term[0], term[1], tail);
      searchUnder(negation(term[0]), term[2], tail);
    } else if (term.isAny(Op::And, Op::Or)) {
      searchConnective(term, tail);
    } else {
      searchParts(term);
      record(term, tail);
    }
  }

 private:
  void searchUnder(Term guard, Term term, bool tail) {
    const std::size_t before = guards_.size();
    append(guards_, conjunctsOf(guard));
    search(term, tail);
    guards_.resize(before);
  }

  // An operand with no recursive call guards all the others, wherever it stands. One that has
  // such a call guards only those after it, or two calls could excuse each other.
  void searchConnective(Term term, bool tail) {
    const std::size_t before = guards_.size();
    const auto pass = [&](Term operand) {
      append(guards_, conjunctsOf(term.is(Op::And) ? operand : negation(operand)));
    };
    Terms recursive;
    for (const Term operand : term.arguments()) {
      if (recurses_(operand)) {
        recursive.push_back(operand);
      } else {
        pass(operand);
      }
    }
    for (const Term operand : recursive) {
      search(operand, tail && recursive.size() == 1);
      pass(operand);
    }
    guards_.resize(before);
  }

  void searchParts(Term term) {
    for (const Term argument : term.arguments()) search(argument, false);
    // A Skolem term, like its quantifier, depends on the body at every value of the variables.
    if (const Symbol* symbol = binderOf(term)) {
      const Term binder = term.bank().make(symbol, term.arguments());
      search(bodyAt(binder, term.bank().boundVariables(binder)), false);
    }
  }

  void searchUnguarded(Term term) {
    if (!unguarded_.insert(term).second) return;
    Terms guards = std::exchange(guards_, {});
    searchParts(term);
    record(term, false);
    guards_ = std::move(guards);
  }

  void record(Term term, bool tail) {
    const Definition* callee = memberOf(component_, term.symbol());
    if (callee == nullptr) return;
    for (RecursiveCall& earlier : calls_) {
      if (earlier.caller == caller_ && earlier.call == term && earlier.guards == guards_) {
        earlier.tail = earlier.tail && tail;
        return;
      }
    }
    calls_.push_back({caller_, callee, term, guards_, tail});
  }

  const Component& component_;
  const Definition* caller_;
  std::vector<RecursiveCall>& calls_;
  Terms guards_;
  RecursionTest recurses_{component_};
  TermSet unguarded_;
  int steps_ = 0;
};

}  // namespace

Term Definition::equation() const {
  return equal(head(), body);
}

void Definitions::add(Definition definition) {
  const auto [position, added] = positions_.try_emplace(definition.function, definitions_.size());
  if (added) definitions_.emplace_back();
  definitions_[position->second] = std::move(definition);
}

const Definition* Definitions::find(const Symbol* function) const {
  const auto found = positions_.find(function);
  if (found != positions_.end()) return &definitions_[found->second];
  return base_ == nullptr ? nullptr : base_->find(function);
}

Symbols Definitions::reachableFrom(Symbols functions) const {
  SymbolSet seen;
  std::erase_if(functions, [&](const Symbol* function) { return !seen.insert(function).second; });
  for (std::size_t i = 0; i < functions.size(); ++i) {
    const Definition* definition = find(functions[i]);
    if (definition == nullptr) continue;
    for (const Symbol* callee : functionsOf(definition->body)) {
      if (seen.insert(callee).second) functions.push_back(callee);
    }
  }
  return functions;
}

Terms Definitions::withEquations(Terms formulas) const {
  for (const Symbol* function : reachableFrom(functionsOf(formulas))) {
    if (const Definition* definition = find(function)) formulas.push_back(definition->equation());
  }
  return formulas;
}

const Definition* memberOf(const Component& component, const Symbol* function) {
  const auto found = std::ranges::find(component, function, &Definition::function);
  return found == component.end() ? nullptr : *found;
}

bool RecursionTest::operator()(Term term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  const Symbol* binder = binderOf(term);
  const bool result = memberOf(component_, term.symbol()) != nullptr ||
                      (binder != nullptr && (*this)(binder->body)) ||
                      std::ranges::any_of(term.arguments(), std::ref(*this));
  return known_[term] = result;
}

std::vector<RecursiveCall> recursiveCallsOf(const Component& component) {
  std::vector<RecursiveCall> calls;
  for (const Definition* caller : component) {
    CallFinder(component, caller, calls).search(caller->body, true);
  }
  return calls;
}

}  // namespace cinch
