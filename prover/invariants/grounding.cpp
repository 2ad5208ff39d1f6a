#include "prover/invariants/grounding.h"

#include <algorithm>

#include "prover/invariants/positions.h"

namespace cinch {
namespace {

constexpr int kRoundsOfInstances = 2;
/// For each variable of a quantifier that binds one, two, three or more. Twice as many for a single
/// one in a thorough try.
constexpr std::array<std::size_t, 4> kMostPositions{16, 9, 5, 3};
constexpr std::size_t kMostUnfoldings = 64;
constexpr std::size_t kMostGroundInstances = 4000;

/// An argument of a read, a call or a product. In the query it offers a value, and in the body of a
/// quantifier it asks for one.
struct Site {
  const Symbol* head;
  std::size_t position;
  /// Of a read. Otherwise null.
  Term array;
  Term argument;

  bool operator==(const Site& other) const = default;
};

std::vector<Site> sitesIn(Term term) {
  if (isCellRead(term)) return {{term.symbol(), 1, term[0], collected(term[1])}};
  std::vector<Site> sites;
  if (!term.isAny(Op::Function, Op::Apply) && !isProduct(term)) return sites;
  for (std::size_t i = 0; i < term.arity(); ++i) {
    sites.push_back({term.symbol(), term.is(Op::Multiply) ? 0 : i, {}, collected(term[i])});
  }
  return sites;
}

/// A quantifier that may be true.
struct Universal {
  Term formula;
  /// Over the variables of its symbol.
  Term body;
  /// For each of those: the sites that it alone fills, and the values that it has had.
  std::vector<std::vector<Site>> triggers;
  std::vector<Terms> values;
  bool taken = false;
};

class Grounder {
 public:
  Grounder(const Library& library, const Grounding& grounding)
      : library_(library), grounding_(grounding) {}

  GroundInstances run(const Terms& query) {
    for (const Term formula : query) scan(formula, kPositive);
    for (int round = 0; round < kRoundsOfInstances + (grounding_.thorough ? 1 : 0); ++round) {
      for (const Term call : std::exchange(recursive_, {})) unfold(call);
      const std::size_t sites = sites_.size();
      for (std::size_t i = 0, count = universals_.size(); i < count; ++i) {
        instantiate(universals_[i], sites);
      }
    }
    return std::move(result_);
  }

 private:
  /// The truth values that a formula may need to have, as bits.
  static constexpr unsigned kPositive = 1;
  static constexpr unsigned kNegative = 2;
  static constexpr unsigned kEither = 3;

  void use(Term theorem, Substitution values) {
    result_.formulas.push_back(values(theorem));
    result_.uses.push_back({theorem, std::move(values)});
  }

  void scan(Term term, unsigned signs) {
    if (term.isValue()) return;
    const unsigned before = signs_[term];
    signs &= ~before;
    if (signs == 0) return;
    signs_[term] = before | signs;
    if (term.is(Op::Forall)) return scanQuantifier(term, signs);
    if (before == 0) note(term);
    for (std::size_t i = 0; i < term.arity() && !term.is(Op::Skolem); ++i) {
      const bool same = term.isAny(Op::And, Op::Or) || (term.is(Op::Ite) && i > 0);
      const bool flips = term.is(Op::Not) && signs != kEither;
      scan(term[i], same ? signs : flips ? kEither - signs : kEither);
    }
  }

  void scanQuantifier(Term formula, unsigned signs) {
    const Symbol* binder = formula.symbol();
    if ((signs & kNegative) != 0) {
      use(generalisationOf(binder), {binder->captured, formula.arguments()});
      scan(skolemised(formula), kNegative);
    }
    if ((signs & kPositive) == 0) return;
    Universal universal{formula, bodyAt(formula, binder->bound), {}, {}};
    universal.triggers.resize(binder->bound.size());
    universal.values.resize(binder->bound.size());
    addTriggers(universal, universal.body, binder->bound);
    universals_.push_back(std::move(universal));
  }

  /// `bound` has the variables of all the quantifiers around `body`, those of `universal` first.
  static void addTriggers(Universal& universal, Term body, const Terms& bound) {
    for (const Term term : subtermsOf(body)) {
      if (term.is(Op::Forall)) {
        const Terms inner = term.bank().boundVariables(term);
        Terms all = bound;
        append(all, inner);
        addTriggers(universal, bodyAt(term, inner), all);
      }
      for (const Site& site : sitesIn(term)) {
        const auto fills = [&](Term variable) { return occursIn(variable, site.argument); };
        const auto first =
            static_cast<std::size_t>(std::ranges::find_if(bound, fills) - bound.begin());
        if (first < universal.triggers.size() && std::ranges::count_if(bound, fills) == 1) {
          addNew(universal.triggers[first], site);
        }
      }
    }
  }

  void note(Term term) {
    for (Site& site : sitesIn(term)) {
      if (site.array) site.array = originOf(site.array);
      addNew(sites_, site);
    }
    if (term.isAny(Op::Variable, Op::Skolem)) unknowns_.push_back(term);
    if (term.is(Op::Equal) && (isArray(term[0]) || term[0].sort()->isDatatype())) {
      unite(term[0], term[1]);
    }
    if (term.is(Op::Function) && grounding_.unfolds) noteCall(term);
  }

  void noteCall(Term call) {
    const Unfolding* unfolding = library_.rules().unfoldingOf(call.symbol());
    if (unfolding == nullptr || !calls_.insert(mapArguments(call, collected)).second) return;
    if (!unfolding->tree.recursive) return unfold(call);
    recursive_.push_back(call);
    if (!grounding_.laws.empty()) applyLaws(call);
  }

  void unfold(Term call) {
    const Unfolding& unfolding = *library_.rules().unfoldingOf(call.symbol());
    if (unfolding.tree.recursive && ++unfoldings_ > kMostUnfoldings) return;
    use(unfolding.formula, {unfolding.parameters, call.arguments()});
    scan(result_.formulas.back(), kPositive);
  }

  void applyLaws(Term call) {
    // A law about a store does not match a choice between arrays, but it matches each of them.
    for (const Term argument : call.arguments()) {
      if (!argument.is(Op::Ite) || !isArray(argument)) continue;
      for (const std::size_t side : {1U, 2U})
        scan(replace(call, argument, argument[side]), kEither);
      return;
    }
    for (const Term law : grounding_.laws) {
      for (const Term pattern : subtermsWith(law, Op::Function)) {
        Substitution values;
        if (!variablesWithin(law, pattern) || !match(pattern, call, values)) continue;
        use(law, values);
        scan(result_.formulas.back(), kPositive);
      }
    }
  }

  /// One term for all the arrays, and the records of arrays, that may share cells with `array`.
  Term originOf(Term array) {
    if (const auto known = origins_.find(array); known != origins_.end()) {
      return known->second == array ? array : originOf(known->second);
    }
    origins_[array] = array;
    if (array.isAny(Op::Store, Op::Select, Op::Selector)) {
      unite(array[0], array);
    } else if (array.isAny(Op::Ite, Op::Theory, Op::Constructor)) {
      for (const Term part : array.arguments()) {
        if (isArray(part) || part.sort()->isDatatype() || part.sort() == array.sort())
          unite(part, array);
      }
    }
    return originOf(array);
  }

  void unite(Term a, Term b) {
    const Term other = originOf(b);
    const Term origin = originOf(a);
    origins_[other] = origin;
  }

  /// The values for one variable that the first so many `sites` suggest, the best first.
  Terms valuesFor(const Universal& universal, std::size_t index, std::size_t sites) {
    const Terms& bound = universal.formula.symbol()->bound;
    const Term variable = bound[index];
    const std::vector<Site>& triggers = universal.triggers[index];
    const bool reads = std::ranges::any_of(triggers, [](const Site& site) { return !!site.array; });
    Terms values;
    const auto offer = [&](Term value) {
      const auto isInIt = [&](Term other) { return occursIn(other, value); };
      if (value && std::ranges::none_of(bound, isInIt)) addNew(values, value);
    };
    for (const Site& site : std::span(sites_).first(sites)) {
      for (const Site& trigger : triggers) {
        if (trigger.head == site.head && trigger.position == site.position &&
            (!reads || (trigger.array && originOf(trigger.array) == originOf(site.array)))) {
          offer(solvedFor(variable, trigger.argument, site.argument));
        }
      }
    }
    for (const Site& trigger : triggers) {
      for (const Term store : trigger.array ? subtermsWith(trigger.array, Op::Store) : Terms()) {
        if (store.sort() != trigger.array.sort()) continue;
        offer(solvedFor(variable, trigger.argument, collected(store[1])));
      }
    }
    for (const Term unknown : reads ? Terms() : unknowns_) {
      if (unknown.sort() == variable.sort()) offer(unknown);
    }
    for (const Term literal :
         grounding_.thorough ? conjunctsOf(negation(universal.body)) : Terms()) {
      if (const auto end = endIn(literal, variable)) {
        offer(end->upper ? collected(end->term + -1) : end->term);
      }
    }
    return values;
  }

  void instantiate(Universal& universal, std::size_t sites) {
    const std::size_t count = universal.values.size();
    // The reads that instances bring would multiply those of a quantifier with several variables.
    if (universal.taken && count > 1 && !grounding_.thorough) return;
    const std::size_t most = kMostPositions.at(std::min(count, kMostPositions.size()) - 1) *
                             (grounding_.thorough && count == 1 ? 2 : 1);
    // Each choice of values, and whether one of them is new.
    std::vector<std::pair<Terms, bool>> choices{{{}, false}};
    for (std::size_t i = 0; i < count; ++i) {
      Terms& values = universal.values[i];
      const std::size_t old = values.size();
      for (const Term value : valuesFor(universal, i, sites)) {
        if (values.size() < most) addNew(values, value);
      }
      for (const auto& [chosen, fresh] : std::exchange(choices, {})) {
        for (std::size_t j = 0; j < values.size() && choices.size() < kMostGroundInstances; ++j) {
          choices.emplace_back(chosen, fresh || j >= old).first.push_back(values[j]);
        }
      }
    }
    universal.taken = !choices.empty();
    const Symbol* binder = universal.formula.symbol();
    const Term meaning = instantiationOf(binder);
    for (const auto& [chosen, fresh] : choices) {
      if (!fresh || result_.uses.size() >= kMostGroundInstances) continue;
      Substitution values(binder->captured, universal.formula.arguments());
      values.complete({binder->bound, chosen});
      use(meaning, std::move(values));
      scan(bodyAt(universal.formula, chosen), kPositive);
    }
  }

  const Library& library_;
  const Grounding& grounding_;
  GroundInstances result_;
  /// How each term has been scanned.
  TermMap<unsigned> signs_;
  std::deque<Universal> universals_;
  std::vector<Site> sites_;
  Terms unknowns_;
  /// A forest of arrays, in which a root points to itself.
  TermMap<Term> origins_;
  TermSet calls_;
  /// The calls that wait for the next round to be unfolded.
  Terms recursive_;
  std::size_t unfoldings_ = 0;
};

}  // namespace

GroundInstances groundInstancesFor(const Terms& query, const Library& library,
                                   const Grounding& grounding) {
  return Grounder(library, grounding).run(query);
}

}  // namespace cinch
