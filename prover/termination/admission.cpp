#include "prover/termination/admission.h"

#include <algorithm>

#include "prover/termination/measures.h"
#include "prover/termination/opaque_data.h"
#include "prover/termination/postconditions.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

using Kind = TerminationStatus::Kind;

Termination terminationBy(Termination::Kind kind) {
  Termination termination;
  termination.kind = kind;
  return termination;
}

/// The call to blame when `caller` is not shown to terminate: one for which no measure is found
/// even in isolation, or else the first that is not structurally smaller.
Term doubtfulCall(const Component& component, const RecursiveCalls& calls, const Definition* caller,
                  Tester& tester) {
  Term first;
  Term unclear;
  for (const RecursiveCall& call : calls) {
    if (call.caller != caller) continue;
    if (!first) first = call.call;
    if (terminatesBySizeChange({call})) continue;
    if (!unclear) unclear = call.call;
    const auto total = [&](const Rankings& guess) {
      return guess.at(caller->function).domain.is(Op::True);
    };
    if (calls.size() > 1 &&
        std::ranges::none_of(guessRankings(component, {call}, tester, {}), total)) {
      return call.call;
    }
  }
  return unclear ? unclear : first;
}

/// Whether any recursive call is made inside the domains.
bool recursesWithin(const Rankings& rankings, const RecursiveCalls& calls, Solver& solver) {
  return std::ranges::any_of(calls, [&](const RecursiveCall& call) {
    Terms query = call.guards;
    query.push_back(rankings.at(call.caller->function).domain);
    return query.back().is(Op::True) || !solver.unsatisfiable(query, {});
  });
}

/// One function of an admitted component, with its theorems for the library.
struct Member {
  TerminationStatus status;
  std::optional<Theorem> equation;
  std::vector<Theorem> postconditions;
};

TerminationStatus statusFor(const Definition& definition, const RecursiveCalls& calls,
                            const Termination& termination, Kind kind) {
  TerminationStatus status{kind, {}, definition.body.bank().truth(kind <= Kind::Measure), {}};
  if (kind == Kind::Structural) status.order = structuralOrder(definition, calls);
  if (kind == Kind::PathOrder) {
    status.order = {{}, definition.parameters[termination.position], termination.rightToLeft};
  }
  if (termination.kind == Termination::Kind::Measure) {
    const Ranking& ranking = termination.rankings.at(definition.function);
    status.domain = ranking.domain;
    if (kind == Kind::Measure) status.order.measure = ranking.measure;
  }
  return status;
}

/// The kernel states an equation and its postcondition as one theorem.
void separatePostcondition(Member& member, const Definition& definition, const Ranking& ranking,
                           Session& session) {
  if (!ranking.postcondition) return;
  const Theorem whole = member.equation.value();
  const auto part = [&](Term claim) {
    return session.kernel.conclude(implies(ranking.domain, claim), {{whole, {}}},
                                   session.parameters.definitionBudget);
  };
  member.equation = part(definition.equation());
  for (const Term claim : conjunctsOf(ranking.postcondition)) {
    if (const auto lemma = part(claim)) member.postconditions.push_back(*lemma);
  }
}

/// The formulas which say that the measure falls at each call of `definition`, if it has one.
Terms descentsOf(const Definition& definition, const RecursiveCalls& calls,
                 const Termination& termination) {
  Terms descents;
  if (termination.kind != Termination::Kind::Measure) return descents;
  for (std::size_t call = 0; call < calls.size(); ++call) {
    if (calls[call].caller == &definition) descents.push_back(termination.descents[call].formula());
  }
  return descents;
}

}  // namespace

/// A component whose measures are guessed and not yet proved.
struct Admission::Pending {
  Component component;
  RecursiveCalls calls;
  std::vector<Rankings> guesses;
  /// The obligations of the first guess that are proved so far.
  std::vector<Theorem> descents;
  std::unique_ptr<ResumableProof> search;
};

Admission::Admission(Session& session, const AdmissionTechniques& techniques, StartProof startProof,
                     const Terms& assumptions, bool trust)
    : session_(session),
      techniques_(techniques),
      startProof_(std::move(startProof)),
      trust_(trust),
      assumptions_(session, assumptions) {}

Admission::~Admission() = default;

void Admission::admit(const Symbols& functions, std::int64_t steps) {
  const Journal::Stage stage(session_.journal, "admitting definitions");
  // An interrupted call may have left entries behind.
  beingAdmitted_.clear();
  for (const Component& component :
       componentsOf(session_.definitions, assumptions_.relevantTo(functions))) {
    if (!statuses_.contains(component.front()->function)) admit(component, steps);
  }
  assumptions_.addReady(statuses_);
}

void Admission::admit(const Component& component, std::int64_t steps) {
  session_.deadline.check();
  session_.library.rank(component);
  for (const Definition* definition : component) session_.tester.addLandmarks(definition->body);
  if (isInductive(component.front()->head())) return admitRules(component);
  const RecursiveCalls calls = recursiveCallsOf(component);
  if (admitSyntactically(component, calls)) return;
  const std::vector<Terms> hints = admitHints(component, steps);
  assumptions_.addReady(statuses_);
  translateArithmetic();
  auto pending =
      std::make_unique<Pending>(Pending{component, calls, guess(component, calls, hints), {}, {}});
  // If recovered equations terminate only where they do not recurse, keep them as lemmas.
  std::erase_if(pending->guesses, [&](const Rankings& guess) {
    return component.front()->recovered && !recursesWithin(guess, calls, session_.solver);
  });
  if (proveMeasure(*pending, steps)) return;
  // Giving up on termination is final, so a timeout must not be the cause.
  session_.deadline.check();
  try {
    admitWithoutTermination(*pending);
  } catch (const Interrupted&) {
    for (const Definition* definition : component) statuses_.erase(definition->function);
    throw;
  }
  if (!pending->guesses.empty()) pending_.push_back(std::move(pending));
}

/// Guesses measures: linear ones, then those that axioms give, and failing those, potentials.
std::vector<Rankings> Admission::guess(const Component& component, const RecursiveCalls& calls,
                                       std::vector<Terms> hints) {
  std::vector<Rankings> guesses = guessRankings(component, calls, session_.tester, hints);
  if (!assumptions_.measures().empty()) {
    // Tests cannot run an axiomatised measure, so both kinds of guess are kept.
    std::vector<Terms> given;
    for (const Definition* definition : component)
      given.push_back(instancesOfMeasures(*definition, calls, assumptions_.measures()));
    if (!given[0].empty()) append(guesses, guessRankings(component, calls, session_.tester, given));
  }
  // Axioms that leave cases open are seldom a program, and the search for a potential is slow.
  const bool partial = std::ranges::any_of(component, &Definition::isPartial);
  if (guesses.empty() && !partial) {
    hints.clear();
    for (const Definition* definition : component) {
      hints.push_back(techniques_.measuresFor(*definition, admitted_, session_));
    }
    guesses = guessRankings(component, calls, session_.tester, hints);
  }
  for (Rankings& rankings : guesses) {
    Terms measures;
    for (const auto& entry : rankings) append(measures, entry.second.measure);
    if (partial) continue;
    const bool nested = needsPostconditions(rankings, calls);
    if (nested) admitInvented(techniques_.inventFunctions(component.front()->head(), session_));
    Symbols invented = session_.definitions.reachableFrom(functionsOf(measures));
    // A measure may also call a function that is only declared.
    std::erase_if(invented, [&](const Symbol* function) {
      return statuses_.contains(function) || session_.definitions.find(function) == nullptr;
    });
    admitInvented(invented);
    for (const Definition* definition : nested ? component : Component()) {
      Ranking& ranking = rankings[definition->function];
      ranking.postcondition = guessPostcondition(*definition, ranking.domain,
                                                 session_.library.invented(), session_.tester);
    }
  }
  return guesses;
}

/// Admits the functions in the measures that the user gives, and returns these, member by member.
/// They are of no use if they lead back to a function that is still being admitted.
std::vector<Terms> Admission::admitHints(const Component& component, std::int64_t steps) {
  Terms hints;
  std::vector<Terms> byMember;
  for (const Definition* definition : component)
    append(hints, byMember.emplace_back(definition->decreases));
  const std::vector<Component> needed = componentsOf(session_.definitions, functionsOf(hints));
  const auto isOpen = [&](const Component& other) {
    return holds(beingAdmitted_, other.front()) || holds(component, other.front());
  };
  if (std::ranges::any_of(needed, isOpen)) return {};
  const std::size_t before = beingAdmitted_.size();
  append(beingAdmitted_, component);
  for (const Component& other : needed) {
    if (!statuses_.contains(other.front()->function)) admit(other, steps);
  }
  beingAdmitted_.resize(before);
  return byMember;
}

void Admission::admitRules(const Component& component) {
  for (const Definition* definition : component) {
    const Symbol* predicate = definition->function;
    statuses_[predicate] = {.kind = Kind::Inductive, .domain = session_.bank.truth(true)};
    for (const InductiveRule& rule : predicate->rules)
      session_.library.remember(Kernel::mean(predicate, formulaOf(rule)));
  }
}

bool Admission::admitSyntactically(const Component& component, const RecursiveCalls& calls) {
  if (terminatesBySizeChange(calls)) {
    accept(component, terminationBy(Termination::Kind::SizeChange),
           calls.empty() ? Kind::NotRecursive : Kind::Structural);
    return true;
  }
  Termination path = terminationBy(Termination::Kind::PathOrder);
  for (; path.position < component.front()->parameters.size(); ++path.position) {
    for (const bool rightToLeft : {false, true}) {
      path.rightToLeft = rightToLeft;
      if (!terminatesByPathOrder(calls, path.position, rightToLeft)) continue;
      accept(component, path, Kind::PathOrder);
      return true;
    }
  }
  return false;
}

bool Admission::proveMeasure(Pending& pending, std::int64_t steps) {
  const std::int64_t until = session_.spent() + steps;
  while (!pending.guesses.empty()) {
    const Terms obligations = obligationsOf(pending.component, pending.guesses.front());
    if (pending.descents.size() == obligations.size()) break;
    if (!pending.search) {
      pending.search = startProof_(obligations[pending.descents.size()], "termination", true);
    }
    const std::optional<Theorem> descent = pending.search->run(until);
    // An interrupted Z3 fails at everything, which says nothing against the guess.
    session_.deadline.check();
    if (descent) {
      session_.library.remember(*descent);
      pending.descents.push_back(*descent);
    } else if (pending.search->exhausted()) {
      pending.guesses.erase(pending.guesses.begin());
      pending.descents.clear();
    } else {
      return false;
    }
    pending.search.reset();
  }
  if (pending.guesses.empty()) return false;
  Termination termination = terminationBy(Termination::Kind::Measure);
  termination.rankings = pending.guesses.front();
  termination.descents = pending.descents;
  accept(pending.component, termination, Kind::Measure);
  return true;
}

bool Admission::resume(Pending& pending, std::int64_t steps) {
  try {
    return proveMeasure(pending, steps);
  } catch (const Interrupted&) {
    // The search has lost the task that was interrupted, so it must start again.
    if (session_.deadline.expired()) pending.search.reset();
    throw;
  }
}

bool Admission::resume(std::int64_t steps) {
  bool succeeded = false;
  for (std::size_t i = 0; i < pending_.size();) {
    const bool shown = resume(*pending_[i], steps);
    succeeded = succeeded || shown;
    if (shown || pending_[i]->guesses.empty()) {
      eraseAt(pending_, i);
    } else {
      ++i;
    }
  }
  return succeeded;
}

void Admission::admitWithoutTermination(const Pending& pending) {
  const Component& component = pending.component;
  const bool recovered = std::ranges::any_of(component, &Definition::recovered);
  if (!recovered && std::ranges::all_of(pending.calls, &RecursiveCall::tail)) {
    return accept(component, terminationBy(Termination::Kind::TailRecursion), Kind::TailRecursive);
  }
  if (!recovered && trust_) {
    return accept(component, terminationBy(Termination::Kind::Trusted), Kind::Trusted);
  }
  for (const Definition* definition : component) {
    statuses_[definition->function] = {
        Kind::NotShown,
        {},
        session_.bank.truth(false),
        doubtfulCall(component, pending.calls, definition, session_.tester)};
  }
  const auto rankings = recovered ? std::nullopt : baseCasesOnly(component, pending.calls);
  if (!rankings) return;
  Termination termination = terminationBy(Termination::Kind::Measure);
  termination.rankings = *rankings;
  for (const Term obligation : obligationsOf(component, *rankings)) {
    const auto descent =
        session_.kernel.conclude(obligation, {}, session_.parameters.definitionBudget);
    session_.deadline.check();
    if (!descent) return;
    termination.descents.push_back(*descent);
  }
  accept(component, termination, Kind::NotShown);
}

/// The kernel admits what the problem defines. What was recovered follows from the assumptions.
std::vector<Theorem> Admission::equationsOf(const Component& component,
                                            const Termination& termination) {
  if (std::ranges::none_of(component, &Definition::recovered)) {
    return session_.kernel.admit(component, termination);
  }
  std::vector<Theorem> equations;
  for (const Definition* definition : component) {
    std::vector<Instance> instances;
    if (!definition->recovered) {
      // It recurses only through functions that, to the kernel, are merely declared.
      for (const Component& own :
           componentsOf(session_.kernel.definitions(), {definition->function})) {
        if (!holds(own, definition) || !terminatesBySizeChange(recursiveCallsOf(own))) continue;
        for (const Theorem& equation : session_.kernel.admit(own, {})) {
          instances.push_back({equation, {}});
        }
      }
    } else {
      for (const Use& source : assumptions_.sourcesOf(definition->function)) {
        instances.push_back({session_.library.theoremFor(source.formula).value(), source.values});
      }
    }
    const auto equation = session_.kernel.conclude(definition->equation(), instances,
                                                   session_.parameters.definitionBudget);
    session_.deadline.check();
    if (!equation) return {};
    equations.push_back(*equation);
  }
  return equations;
}

/// Adds a component to the library. All that can be interrupted comes first, so it is added whole
/// or not at all.
void Admission::accept(const Component& component, const Termination& termination, Kind kind) {
  const RecursiveCalls calls = recursiveCallsOf(component);
  const bool structural = kind <= Kind::PathOrder;
  const bool measured = termination.kind == Termination::Kind::Measure;
  // Tail recursion gives the equations everywhere, even if the measure holds only in a domain.
  const bool everywhere =
      !measured || (std::ranges::all_of(calls, &RecursiveCall::tail) && kind == Kind::Measure &&
                    !termination.rankings.begin()->second.domain.is(Op::True));
  const std::vector<Theorem> equations = equationsOf(
      component,
      measured && everywhere ? terminationBy(Termination::Kind::TailRecursion) : termination);
  CINCH_ASSERT(equations.empty() || equations.size() == component.size());
  std::vector<Member> members;
  for (std::size_t i = 0; i < component.size(); ++i) {
    const Definition& definition = *component[i];
    Member& member = members.emplace_back(Member{statusFor(definition, calls, termination, kind)});
    if (!member.status.domain.is(Op::True)) {
      member.status.doubtfulCall = doubtfulCall(component, calls, &definition, session_.tester);
    }
    if (equations.empty()) continue;
    member.equation = equations[i];
    if (!everywhere)
      separatePostcondition(member, definition, termination.rankings.at(definition.function),
                            session_);
  }
  session_.deadline.check();
  for (std::size_t i = 0; i < component.size(); ++i) {
    const Definition& definition = *component[i];
    const auto& [status, equation, postconditions] = members[i];
    statuses_[definition.function] = status;
    if (!equation) continue;
    session_.library.addEquation(*equation, definition, component, structural,
                                 everywhere ? session_.bank.truth(true) : status.domain);
    for (const Theorem& postcondition : postconditions) session_.library.addLemma(postcondition);
    if (status.order.empty()) continue;
    untranslated_.push_back(definition.function);
    admitted_.push_back(definition.function);
    session_.library.addRecursion(
        {&definition, component, decisionTreeOf(definition, component, structural, status.domain),
         status.order},
        descentsOf(definition, calls, termination));
  }
}

const TerminationStatus* Admission::terminationOf(const Symbol* function) const {
  const auto found = statuses_.find(function);
  return found == statuses_.end() ? nullptr : &found->second;
}

}  // namespace cinch
