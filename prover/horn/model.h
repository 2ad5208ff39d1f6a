// A model of a goal's assertions, given as definitions of what they leave open. It is one if the
// assertions are a theorem under those definitions, with nothing assumed. For Horn clauses the
// verdict `refuted` relies on this file.
#pragma once

#include "prover/goal/goal.h"
#include "prover/search/proof_search.h"

namespace cinch {

class Modelling;

struct HornModel {
  /// Of the declared functions. They may call the `auxiliary` ones.
  std::vector<Definition> predicates;
  /// For the variables of the goal.
  Substitution values;
  Theorem theorem;
  /// The functions that the model or its proof defines for itself.
  Definitions auxiliary;
  /// The theorem points into its definitions.
  std::shared_ptr<const Modelling> home;
};

/// It has to be held by a shared pointer.
class Modelling : public std::enable_shared_from_this<Modelling> {
 public:
  /// It has the definitions and the limits of `outer`, and none of its assumptions.
  Modelling(const Goal& goal, Knowledge& outer);

  Knowledge& knowledge() { return knowledge_; }
  Session& session() { return knowledge_.session; }
  /// For a search to add functions of its own to. The problem's must stay as they are.
  Definitions& definitions() { return definitions_; }

  /// Each throws `Rejected` if its subject has a meaning already, or cannot have this one.
  void interpret(Definition definition);
  void assign(Term variable, Term value);
  /// All the assertions, with the variables of the goal at their values.
  Term claim() const;
  /// Nothing unless `theorem`, which is of this session's kernel, is the claim.
  std::optional<HornModel> accept(const Theorem& theorem);

 private:
  bool isConsistent();

  const Goal& goal_;
  const Definitions& problem_;
  Definitions definitions_;
  Knowledge knowledge_;
  std::vector<Definition> predicates_;
  Substitution values_;
};

}  // namespace cinch
