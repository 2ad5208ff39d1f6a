// Small terms over the variables of a pattern, one for each distinct column of values.
#pragma once

#include "prover/lemmas/synthesis/samples.h"

namespace cinch {

struct PoolTerm {
  Term term;
  /// How many function symbols it has.
  int weight;
  /// The pattern's variables that it mentions, as bits.
  unsigned variables;
  const Column* column;
};

class TermPool {
 public:
  struct Limits {
    int weight;
    /// How many terms may be evaluated.
    int terms;
    /// Also take terms that are not below the pattern, for a lemma that need not be a rule.
    bool anyOrder = false;
  };

  /// Holds only terms that `pattern` may be rewritten to, so that what is built from them is
  /// progress. A structured variable occurs at most once in each. The variables of `premise` may
  /// occur too.
  TermPool(Session& session, Samples& samples, Term pattern, Term premise, Symbols vocabulary,
           Limits limits);

  const Parameters& parameters() const { return session_.parameters; }
  Term pattern() const { return pattern_; }
  const Terms& variables() const { return variables_; }
  /// Whether the pattern counts with its integers, and does not only store and compare them.
  bool counts() const;
  /// The lightest first.
  const std::vector<PoolTerm>& termsOf(Sort sort) const;
  const std::vector<Sort>& sorts() const { return sorts_; }

  /// Terms that equal the pattern in the first rows: those of the pool, and then one more
  /// function on top of them, trying at most `probes`.
  Terms equalsOfPattern(int probes);

 private:
  template <class Visit>
  bool forArguments(const Symbol* function, int weight, bool linear,
                    std::vector<const PoolTerm*>& chosen, Visit& visit);
  void addLeaves();
  void addPositions();
  void grow(int weight);
  void add(Term term, int weight, unsigned variables);
  Term apply(const Symbol* function, const std::vector<const PoolTerm*>& arguments);

  Session& session_;
  Samples& samples_;
  Term pattern_;
  Symbols vocabulary_;
  Limits limits_;
  Terms variables_;
  unsigned structured_ = 0;
  std::vector<Sort> sorts_;
  tsl::robin_map<Sort, std::vector<PoolTerm>, StableHash> terms_;
  tsl::robin_set<std::uint64_t> fingerprints_;
};

/// Whether some function of `pattern` uses an integer as an index or a count.
bool countsIntegers(Term pattern, const Library& library);

/// The functions and constructors worth building terms from. A `wide` vocabulary has all that
/// `context` reaches, and a narrow one only what is close to the pattern.
Symbols vocabularyFor(Term pattern, const Symbols& nearby, Term root, bool wide,
                      const Session& session);

}  // namespace cinch
