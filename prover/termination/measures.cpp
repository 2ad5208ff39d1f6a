#include "prover/termination/measures.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxMeasures = 24;

/// A term over the parameters of each member of the component, in their order.
using Candidate = Terms;

bool isMeasurable(Term parameter) {
  return parameter.sort()->isInt() || parameter.sort()->recursive;
}

/// For each comparison among the guards, the difference that it keeps from being negative.
Terms slacksOf(const Definition& definition, const RecursiveCalls& calls, bool disequalities) {
  Terms slacks;
  for (const RecursiveCall& call : calls) {
    if (call.caller != &definition) continue;
    for (const Term guard : call.guards) {
      const Term atom = atomOf(guard);
      if (!variablesWithin(atom, definition.head()) ||
          holds(functionsOf(atom), definition.function)) {
        continue;
      }
      if (!disequalities && atom.is(Op::AtMost)) {
        const std::size_t larger = guard.is(Op::Not) ? 0 : 1;
        addNew(slacks, Polynomial::difference(atom[larger], atom[1 - larger]).term());
      } else if (disequalities && guard.is(Op::Not) && atom.is(Op::Equal) &&
                 atom[0].sort()->isInt()) {
        addNew(slacks, Polynomial::difference(atom[0], atom[1]).term());
        addNew(slacks, Polynomial::difference(atom[1], atom[0]).term());
      }
    }
  }
  return slacks;
}

Terms measuresOf(const Definition& definition, const RecursiveCalls& calls, Theories* theories) {
  Terms sizes;
  Terms fields;
  for (const Term parameter : definition.parameters) {
    if (const Term extent = extentOf(parameter, theories)) sizes.push_back(extent);
    for (const Symbol* constructor : parameter.sort()->constructors) {
      for (const Term field : rebuilt(constructor, parameter).arguments()) {
        if (isMeasurable(field) && !parameter.sort()->isPeano()) fields.push_back(magnitude(field));
      }
    }
  }
  Terms measures;
  std::ranges::copy_if(sizes, std::back_inserter(measures),
                       [](Term size) { return size.is(Op::Size); });
  for (const Terms& more :
       {slacksOf(definition, calls, false), sizes, slacksOf(definition, calls, true)}) {
    for (const Term measure : more) addNew(measures, measure);
  }
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      measures.push_back(sizes[j] + sizes[i]);
      if (sizes[i].is(Op::Size) && sizes[j].is(Op::Size)) {
        append(measures, Terms{sizes[i] - sizes[j], sizes[j] - sizes[i]});
      }
    }
    if (!sizes[i].is(Op::Size)) measures.push_back(maximum(sizes[i], mpz_class(-1) * sizes[i]));
  }
  // The distance from the value at which it stops, for a recursion that comes from both sides.
  for (const Term gap : slacksOf(definition, calls, true)) {
    if (!holds(sizes, gap)) addNew(measures, maximum(gap, mpz_class(-1) * gap));
  }
  if (sizes.size() > 2) measures.push_back(sum(definition.body.bank(), sizes));
  append(measures, fields);
  return measures;
}

/// The whole domain, then one bound at a time, then all integers not negative.
Terms domainsOf(const Definition& definition, const RecursiveCalls& calls) {
  TermBank& bank = definition.body.bank();
  Terms domains{bank.truth(true)};
  Terms naturals;
  for (const Term slack : slacksOf(definition, calls, true)) {
    domains.push_back(atMost(bank.numeral(0), slack));
  }
  for (const Term parameter : definition.parameters) {
    if (parameter.sort()->isInt()) naturals.push_back(atMost(bank.numeral(0), parameter));
    if (parameter.sort()->isNumeric()) {
      domains.push_back(atMost(bank.numeral(1), magnitude(parameter)));
    }
  }
  domains.insert(domains.begin() + 1, naturals.begin(), naturals.end());
  if (naturals.size() > 1) domains.push_back(conjunction(bank, naturals));
  return domains;
}

/// A member with no base case of its own ends only if the others call it on large enough values.
/// These domains say "at least 3", "at least 2" and "at least 1" for such members.
std::vector<Candidate> domainsOfUnguardedMembers(const Component& component,
                                                 const RecursiveCalls& calls) {
  constexpr long kLargestBaseCase = 3;
  std::vector<Candidate> domains(kLargestBaseCase);
  for (const Definition* definition : component) {
    TermBank& bank = definition->body.bank();
    const auto parameter = std::ranges::find_if(definition->parameters, isMeasurable);
    const bool unguarded = parameter != definition->parameters.end() &&
                           std::ranges::any_of(calls, [&](const RecursiveCall& call) {
                             return call.caller == definition && call.guards.empty();
                           });
    long least = 0;
    for (Candidate& domain : domains) {
      domain.push_back(unguarded ? atMost(bank.numeral(++least), magnitude(*parameter))
                                 : bank.truth(true));
    }
  }
  std::ranges::reverse(domains);
  return domains;
}

/// Lines up the lists that `make` gives for the members: the first of each, then the second.
template <class Make>
std::vector<Candidate> aligned(const Component& component, const RecursiveCalls& calls,
                               Make&& make) {
  std::vector<Terms> lists;
  std::size_t longest = 0;
  for (const Definition* definition : component) {
    lists.push_back(make(*definition, calls));
    if (lists.back().empty()) return {};
    longest = std::max(longest, lists.back().size());
  }
  std::vector<Candidate> candidates(std::min(longest, kMaxMeasures));
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    for (const Terms& list : lists) candidates[i].push_back(list[std::min(i, list.size() - 1)]);
  }
  return candidates;
}

std::size_t positionIn(const Component& component, const Definition* member) {
  return static_cast<std::size_t>(std::ranges::find(component, member) - component.begin());
}

Term valueAfter(const RecursiveCall& call, const Candidate& candidate, const Component& component) {
  return call.callee->at(call.call)(candidate[positionIn(component, call.callee)]);
}

class RankingSearch {
 public:
  RankingSearch(const Component& component, const Candidate& domain, Tester& tester)
      : component_(component), domain_(domain), tester_(tester) {}

  /// Greedily adds a measure that grows at no call that is left, and falls at the most.
  std::optional<Rankings> run(RecursiveCalls left, std::span<const Candidate> candidates) {
    const auto stays = [&](const RecursiveCall& call) {
      return passes(call, after(domain_, call));
    };
    if (!std::ranges::all_of(left, stays)) return std::nullopt;
    Rankings rankings;
    for (std::size_t i = 0; i < component_.size(); ++i) {
      rankings[component_[i]->function].domain = domain_[i];
    }
    while (!left.empty()) {
      std::optional<Candidate> best = byCallOrder(left);
      RecursiveCalls fewest = best ? RecursiveCalls() : left;
      for (const Candidate& candidate : candidates) {
        if (fewest.empty()) break;
        const auto rest = remainingAfter(candidate, left);
        if (!rest || rest->size() >= fewest.size()) continue;
        best = candidate;
        fewest = *rest;
      }
      if (!best) return std::nullopt;
      for (std::size_t i = 0; i < component_.size(); ++i) {
        rankings[component_[i]->function].measure.push_back((*best)[i]);
      }
      left = std::move(fewest);
    }
    return rankings;
  }

 private:
  std::size_t indexOf(const Definition* member) const { return positionIn(component_, member); }

  Term after(const Candidate& candidate, const RecursiveCall& call) const {
    return valueAfter(call, candidate, component_);
  }

  bool passes(const RecursiveCall& call, Term claim) {
    Terms premises = conjunctsOf(domain_[indexOf(call.caller)]);
    append(premises, call.guards);
    return claim.is(Op::True) || !tester_.fails(implies(premises, claim));
  }

  std::optional<RecursiveCalls> remainingAfter(const Candidate& candidate,
                                               const RecursiveCalls& calls) {
    RecursiveCalls rest;
    for (const RecursiveCall& call : calls) {
      const Term before = candidate[indexOf(call.caller)];
      if (passes(call, falls({before}, {after(candidate, call)}))) continue;
      if (!passes(call, atMost(after(candidate, call), before))) return std::nullopt;
      rest.push_back(call);
    }
    return rest;
  }

  /// If the calls form no cycle, the length of the longest chain from each member.
  std::optional<Candidate> byCallOrder(const RecursiveCalls& calls) const {
    std::vector<long> heights(component_.size());
    for (std::size_t round = 0; round <= component_.size(); ++round) {
      bool changed = false;
      for (const RecursiveCall& call : calls) {
        const long needed = heights[indexOf(call.callee)] + 1;
        changed = changed || heights[indexOf(call.caller)] < needed;
        heights[indexOf(call.caller)] = std::max(heights[indexOf(call.caller)], needed);
      }
      if (changed) continue;
      Candidate candidate;
      for (const long height : heights) candidate.push_back(domain_[0].bank().numeral(height));
      return candidate;
    }
    return std::nullopt;
  }

  const Component& component_;
  const Candidate& domain_;
  Tester& tester_;
};

}  // namespace

Term extentOf(Term term, Theories* theories) {
  if (isMeasurable(term)) return magnitude(term);
  return theories == nullptr ? Term() : theories->extentOf(term);
}

Order structuralOrder(const Definition& definition, const RecursiveCalls& calls) {
  RecursiveCalls left = calls;
  std::erase_if(left, [&](const RecursiveCall& call) { return call.caller != &definition; });
  const auto descent = [&](const RecursiveCall& call, std::size_t i) {
    if (call.callee == &definition) return descentOf(call, i, i);
    Descent best = Descent::None;
    for (std::size_t j = 0; j < call.call.arity(); ++j) {
      best = std::max(best, descentOf(call, i, j));
    }
    return best;
  };
  Order order;
  for (std::size_t before = 0; std::exchange(before, left.size()) != left.size();) {
    std::size_t best = 0;
    std::ptrdiff_t most = 0;
    for (std::size_t i = 0; i < definition.parameters.size(); ++i) {
      if (std::ranges::any_of(
              left, [&](const auto& call) { return descent(call, i) == Descent::None; })) {
        continue;
      }
      const auto falling = std::ranges::count_if(
          left, [&](const auto& call) { return descent(call, i) == Descent::Strict; });
      if (falling <= most) continue;
      best = i;
      most = falling;
    }
    if (most == 0) break;
    order.measure.push_back(magnitude(definition.parameters[best]));
    std::erase_if(left, [&](const auto& call) { return descent(call, best) == Descent::Strict; });
  }
  const bool permutes =
      std::ranges::any_of(left, [&](const auto& call) { return call.callee == &definition; });
  if (!permutes && !order.empty()) return order;
  // The arguments change places, so it is their total that falls.
  Terms sizes;
  for (const Term parameter : definition.parameters) {
    if (parameter.sort()->recursive) sizes.push_back(magnitude(parameter));
  }
  return sizes.empty() ? Order() : Order{{sum(definition.body.bank(), sizes)}, {}};
}

std::vector<Rankings> guessRankings(const Component& component, const RecursiveCalls& calls,
                                    Tester& tester, const std::vector<Terms>& hints) {
  std::vector<Candidate> candidates =
      aligned(component, calls, [&](const Definition& definition, const RecursiveCalls&) {
        Terms given;
        for (const Term term :
             hints.empty() ? Terms() : hints[positionIn(component, &definition)]) {
          if (const Term extent = extentOf(term, tester.theories())) given.push_back(extent);
        }
        return given;
      });
  std::vector<Candidate> guessed =
      aligned(component, calls, [&](const Definition& definition, const RecursiveCalls& own) {
        return measuresOf(definition, own, tester.theories());
      });
  // A measure with no calls, such as fuel, needs no lemma, so it goes first.
  std::ranges::stable_partition(guessed, [&](const Candidate& candidate) {
    return std::ranges::none_of(calls, [&](const RecursiveCall& call) {
      return valueAfter(call, candidate, component).hasCalls();
    });
  });
  append(candidates, guessed);
  std::vector<Rankings> guesses;
  std::vector<Candidate> domains = aligned(component, calls, domainsOf);
  if (component.size() > 1) append(domains, domainsOfUnguardedMembers(component, calls));
  for (const Candidate& domain : domains) {
    if (guesses.size() == tester.parameters().maxRankings) break;
    if (auto rankings = RankingSearch(component, domain, tester).run(calls, candidates)) {
      guesses.push_back(std::move(*rankings));
      if (domain[0].is(Op::True)) break;
    }
  }
  return guesses;
}

std::optional<Rankings> baseCasesOnly(const Component& component, const RecursiveCalls& calls) {
  Rankings rankings;
  for (const Definition* definition : component) {
    TermBank& bank = definition->body.bank();
    Terms avoided;
    for (const RecursiveCall& call : calls) {
      if (call.caller != definition) continue;
      Terms guards = call.guards;
      std::erase_if(guards, [&](Term guard) {
        return guard.hasCalls() || !variablesWithin(guard, definition->head());
      });
      addNew(avoided, negation(conjunction(bank, guards)));
    }
    rankings[definition->function] = {conjunction(bank, avoided), {bank.numeral(0)}};
  }
  const bool useful = std::ranges::any_of(
      rankings, [](const auto& entry) { return !entry.second.domain.is(Op::False); });
  return useful ? std::optional(rankings) : std::nullopt;
}

}  // namespace cinch
