#include "prover/horn/functions.h"

#include <algorithm>
#include <bit>

#include "prover/horn/cases.h"
#include "prover/invariants/dataflow.h"
#include "prover/testing/simplest.h"

namespace cinch {
namespace {

/// A predicate with more arguments is tried with one result at most.
constexpr std::size_t kMostArgumentsInAnyMode = 6;
constexpr std::size_t kMostModesOfAGroup = 400;
constexpr std::size_t kLongestMode = 30;
constexpr std::size_t kClausesForALemma = 3;
/// On numbers alone a functional form seldom helps, and a test of nested loops is dear.
constexpr std::int64_t kStepsToReadNumbers = 100000;
constexpr std::int64_t kStepsToReadAClause = 100;

/// The positions of the results, as bits.
using Mode = unsigned;

bool isResult(Mode mode, std::size_t position) {
  return position < kLongestMode && (mode >> position & 1) != 0;
}

/// One result first, the last or the first argument before the others. No result comes last.
std::vector<Mode> modesOf(const Predicate& predicate) {
  const std::size_t arity = std::min(predicate.parameters.size(), kLongestMode);
  std::vector<Mode> modes;
  for (std::size_t i = 0; i < arity; ++i) modes.push_back(1U << (i + arity - 1) % arity);
  for (Mode mode = 1; arity <= kMostArgumentsInAnyMode && mode + 1 < 1U << arity; ++mode) {
    addNew(modes, mode);
  }
  modes.push_back(0);
  return modes;
}

/// One predicate in one mode.
struct FunctionalForm {
  const Predicate* predicate;
  Term domain;
  /// For each result: its parameter, and its function on the other parameters.
  std::vector<std::pair<Term, Term>> results;
  /// For each clause: when it applies, and what it gives for each result.
  std::vector<std::pair<Terms, Terms>> cases;
};

class FunctionFinder {
 public:
  FunctionFinder(const HornSystem& system, Definitions& definitions, Session& session)
      : system_(system), definitions_(definitions), session_(session), bank_(session.bank) {}

  Interpretation run() {
    for (const Group& group : groupsOf(system_)) {
      clauses_.clear();
      const auto isMember = [&](Term call) {
        return std::ranges::count(group, call.symbol(), &Predicate::symbol) > 0;
      };
      bool readable = true;
      recursive_ = false;
      for (const HornClause& clause : system_.clauses) {
        if (!isMember(clause.head)) continue;
        clauses_.push_back(&clause);
        for (const Term call : clause.calls) {
          recursive_ = recursive_ || isMember(call);
          readable = readable && (isMember(call) || meanings_.contains(call.symbol()));
        }
      }
      if (!readable || isSpent() || readAsComparison(group)) continue;
      // A clause that cannot be run may be a lemma, which follows from the others.
      for (spare_ = 0; spare_ <= clauses_.size() / kClausesForALemma && !readInBestModes(group);)
        ++spare_;
      spare_ = 0;
    }
    return std::move(meanings_);
  }

 private:
  bool isSpent() const { return !partial_ && session_.spent() > start_ + kStepsToReadNumbers; }

  /// Tries `a = b` and `a != b`. The first must hold of the clauses, and so must its converse.
  bool readAsComparison(const Group& group) {
    const auto compares = [](const Predicate* member) {
      return member->parameters.size() == 2 &&
             member->parameters[0].sort() == member->parameters[1].sort();
    };
    if (!std::ranges::all_of(group, compares)) return false;
    for (const bool same : {false, true}) {
      Interpretation guess = meanings_;
      for (const Predicate* member : group) {
        const Term equation = equal(member->parameters[0], member->parameters[1]);
        guess[member->symbol] = same ? equation : negation(equation);
      }
      const auto exact =
          keepsClauses(guess) ? attempt(group, std::vector<Mode>(group.size())) : std::nullopt;
      if (exact && std::ranges::all_of(group, [&](const Predicate* member) {
            return passes(equal(exact->at(member->symbol), guess.at(member->symbol)));
          })) {
        meanings_ = std::move(guess);
        return true;
      }
    }
    return false;
  }

  /// A total function is best, and it says whether there is one. Of partial ones, that with the
  /// most results is.
  bool readInBestModes(const Group& group) {
    std::vector<std::vector<Mode>> choices{{}};
    for (const Predicate* member : group) {
      std::vector<Mode> modes = modesOf(*member);
      // A generator puts its results at the same end each time.
      if (resultsFirst_ && modes.size() > 2) std::swap(modes[0], modes[1]);
      const auto earlier = std::exchange(choices, {});
      // The members of a large group mostly have one mode, so those choices come first.
      for (std::size_t shift = 0; shift < modes.size(); ++shift) {
        for (std::size_t i = 0; i < earlier.size() && choices.size() < kMostModesOfAGroup; ++i) {
          choices.emplace_back(earlier[i]).push_back(modes[(i + shift) % modes.size()]);
        }
      }
    }
    addNew(choices, std::vector<Mode>(group.size()));
    std::optional<Interpretation> best;
    int most = -1;
    for (const std::vector<Mode>& modes : choices) {
      if (isSpent()) break;
      int results = 0;
      for (const Mode mode : modes) results += std::popcount(mode);
      total_ = false;
      std::optional<Interpretation> guess =
          results == 0 && (best || spare_ > 0) ? std::nullopt : attempt(group, modes);
      total_ = total_ && guess;
      if (!guess || (results <= most && !total_)) continue;
      best = std::move(guess);
      most = results;
      if (!total_) continue;
      resultsFirst_ = recursive_ ? modes.front() == 1 : resultsFirst_;
      break;
    }
    const bool total = best && total_;
    if (total || (best && spare_ == 0 && (!recursive_ || partial_))) meanings_ = std::move(*best);
    return total;
  }

  std::optional<Interpretation> attempt(const Group& group, const std::vector<Mode>& modes) {
    session_.deadline.check();

    session_.steps += kStepsToReadAClause * std::ssize(clauses_);
    std::vector<FunctionalForm> forms;
    Interpretation guess = meanings_;
    for (std::size_t i = 0; i < group.size(); ++i) {
      guess[group[i]->symbol] = meaningOf(forms.emplace_back(declare(*group[i], modes[i])));
    }
    std::size_t skipped = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const HornClause* clause : clauses_) {
        if (clause->head.symbol() == group[i]->symbol &&
            !addCase(forms[i], modes[i], *clause, guess) && ++skipped > spare_) {
          return std::nullopt;
        }
      }
    }
    if (skipped < spare_) return std::nullopt;
    for (const FunctionalForm& form : forms) {
      if (!define(form, forms)) return std::nullopt;
    }
    total_ = true;
    for (FunctionalForm& form : forms) {
      // This fails to be true only where the recursion does not end.
      if (session_.tester.test(either(form.domain, negation(form.domain)), Tester::Depth::Quick) !=
          Tester::Result::Passed) {
        return std::nullopt;
      }
      if (!form.results.empty() && passes(form.domain)) form.domain = bank_.truth(true);
      total_ = total_ && form.domain.is(Op::True);
      guess[form.predicate->symbol] =
          recursive_ ? meaningOf(form) : unfolded(meaningOf(form), form);
    }
    return keepsClauses(guess) ? std::optional(guess) : std::nullopt;
  }

  bool passes(Term formula) {
    return session_.tester.test(formula, Tester::Depth::Thorough) == Tester::Result::Passed;
  }

  bool keepsClauses(const Interpretation& guess) {
    return std::ranges::all_of(clauses_, [&](const HornClause* clause) {
      const Term claim =
          conjectureOf(simplified(interpreted(*clause, guess, system_), session_.deadline).clause);
      return session_.tester.test(claim, Tester::Depth::Quick) == Tester::Result::Passed;
    });
  }

  /// An enumeration of two is a truth value in disguise, and lemma discovery knows more of those.
  /// The one that the clauses ask for more often is taken as true.
  Term asResult(Term call, Sort sort) const {
    if (call.sort() == sort) return call;
    Terms constants{bank_.make(sort->constructors[1]), bank_.make(sort->constructors[0])};
    int lead = 0;
    for (const HornClause& clause : system_.clauses) {
      for (const Term asked : clause.calls) {
        lead += static_cast<int>(holds(asked.arguments(), constants[0])) -
                static_cast<int>(holds(asked.arguments(), constants[1]));
      }
    }
    return lead >= 0 ? ite(call, constants[0], constants[1])
                     : ite(call, constants[1], constants[0]);
  }

  FunctionalForm declare(const Predicate& predicate, Mode mode) {
    Terms inputs;
    Terms outputs;
    for (std::size_t i = 0; i < predicate.parameters.size(); ++i) {
      (isResult(mode, i) ? outputs : inputs).push_back(predicate.parameters[i]);
    }
    const auto call = [&](const std::string& suffix, Sort range) {
      return bank_.make(bank_.newFunction(predicate.symbol->name + suffix, sortsOf(inputs), range),
                        inputs);
    };
    FunctionalForm form{&predicate, call(mode == 0 ? ".holds" : ".domain", bank_.boolSort())};
    for (const Term output : outputs) {
      const Symbols& constructors = output.sort()->constructors;
      const bool flag = constructors.size() == 2 && constructors[0]->domain.empty() &&
                        constructors[1]->domain.empty();
      const std::string number = outputs.size() == 1 ? "" : std::to_string(form.results.size() + 1);
      form.results.emplace_back(output,
                                call(".value" + number, flag ? bank_.boolSort() : output.sort()));
    }
    return form;
  }

  Term meaningOf(const FunctionalForm& form) const {
    Terms parts{form.domain};
    for (const auto& [output, call] : form.results) {
      parts.push_back(equal(output, asResult(call, output.sort())));
    }
    return conjunction(bank_, parts);
  }

  /// A test or a selector needs no function of its own.
  Term unfolded(Term meaning, const FunctionalForm& form) const {
    Terms calls{form.domain};
    for (const auto& result : form.results) calls.push_back(result.second);
    TermMap<Term> bodies;
    for (const Term call : calls) {
      if (call.isValue()) continue;
      const Term body = definitions_.find(call.symbol())->body;
      if (call == form.domain || !body.is(Op::Ite)) bodies[call] = body;
    }
    return tidied(replace(meaning, bodies));
  }

  bool addCase(FunctionalForm& form, Mode mode, const HornClause& clause,
               const Interpretation& guess) {
    Dataflow flow;
    for (std::size_t i = 0; i < clause.head.arity(); ++i) {
      if (isResult(mode, i)) continue;
      flow.know(form.predicate->parameters[i]);
      flow.require(equal(clause.head[i], form.predicate->parameters[i]));
    }
    Substitution values;
    Terms conditions;
    compose(flow.settle(), values, conditions);
    for (const Term constraint : clause.constraints) flow.require(constraint);
    compose(flow.settle(), values, conditions);
    for (const Term call : clause.calls) flow.require(interpreted(call, guess, system_));
    compose(flow.settle(), values, conditions);
    if (!flow.pending().empty() || !flow.knows(clause.head)) return false;
    auto& [when, results] = form.cases.emplace_back();
    for (const Term condition : conditions) append(when, conjunctsOf(tidied(condition)));
    for (std::size_t i = 0; i < clause.head.arity(); ++i) {
      if (isResult(mode, i)) results.push_back(tidied(values(clause.head[i])));
    }
    if (holds(when, bank_.truth(false))) form.cases.pop_back();
    return true;
  }

  bool define(const FunctionalForm& form, const std::vector<FunctionalForm>& group) {
    const auto add = [&](Term call, const std::vector<Alternative>& alternatives, Term otherwise) {
      definitions_.add({call.symbol(),
                        {call.arguments().begin(), call.arguments().end()},
                        joinedCases(alternatives, otherwise, session_)});
    };
    std::vector<Alternative> alternatives;
    for (const auto& entry : form.cases) alternatives.push_back({entry.first, bank_.truth(true)});
    add(form.domain, alternatives, bank_.truth(false));
    // Outside its domain, a function may give anything. So its value need not ask for a domain.
    for (const FunctionalForm& member : group) {
      if (!member.results.empty()) domains_.insert(member.domain.symbol());
    }
    for (Alternative& alternative : alternatives) {
      std::erase_if(alternative.conditions,
                    [&](Term part) { return domains_.contains(part.symbol()); });
    }
    for (std::size_t i = 0; i < form.results.size(); ++i) {
      const auto& [output, call] = form.results[i];
      const Term flag = asResult(call, output.sort());
      for (std::size_t k = 0; k < alternatives.size(); ++k) {
        const Term value = form.cases[k].second[i];
        alternatives[k].value = flag == call ? value : tidied(equal(value, flag[1]));
      }
      const Term otherwise = simplestTerm(call.sort(), session_.solver);
      if (!otherwise) return false;
      add(call, alternatives, otherwise);
    }
    return true;
  }

  const HornSystem& system_;
  Definitions& definitions_;
  Session& session_;
  TermBank& bank_;
  Interpretation meanings_;
  SymbolSet domains_;
  /// Whether a recursion is worth reading if it gives no total function. On numbers it is not.
  bool partial_ = hasRecursiveData(system_);
  std::int64_t start_ = session_.spent();
  bool resultsFirst_ = false;
  // Of the group at hand, and of the last attempt on it.
  std::vector<const HornClause*> clauses_;
  bool recursive_ = false;
  /// How many clauses are left out of the definitions.
  std::size_t spare_ = 0;
  bool total_ = false;
};

}  // namespace

Interpretation functionalMeanings(const HornSystem& system, Definitions& definitions,
                                  Session& session) {
  const Journal::Stage stage(session.journal, "form predicates");
  return FunctionFinder(system, definitions, session).run();
}

bool hasRecursiveData(const HornSystem& system) {
  return std::ranges::any_of(system.predicates, [](const Predicate& predicate) {
    return std::ranges::any_of(sortsWithin(predicate.parameters), &SortNode::recursive);
  });
}

Term conjectureOf(const HornClause& clause) {
  Terms premises = clause.constraints;
  if (premises.empty()) return clause.head;
  const auto denied = std::ranges::max_element(premises, {}, [](Term premise) {
    const bool denial = premise.is(Op::Not) && (premise.hasCalls() || !premise[0].is(Op::AtMost));
    return std::tuple(denial, premise.hasCalls(), premise.size());
  });
  const Term conclusion = negation(*denied);
  premises.erase(denied);
  return implies(premises, conclusion);
}

}  // namespace cinch
