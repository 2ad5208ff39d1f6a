#include "prover/refute/confirmation.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::int64_t kSearchFuel = 2000000;
constexpr std::int64_t kReplayFuel = 5000000;
constexpr std::size_t kMaxModels = 8;
/// Proof searches that one model keeps, beside one for each assumption.
constexpr std::size_t kMaxSearches = 16;
constexpr std::size_t kMostElements = 12;

/// That the elements of declared sorts in `terms` differ, as they do in a witness. To a proof they
/// are only constants.
Terms differencesIn(const Terms& terms) {
  Terms elements;
  visitThroughBinders(terms, [&](Term term) {
    if (term.is(Op::Element) && term.sort()->kind != SortKind::Function) addNew(elements, term);
    return elements.size() < kMostElements;
  });
  Terms differences;
  for (std::size_t i = 0; i < std::min(elements.size(), kMostElements); ++i) {
    for (const Term other : std::span(elements).first(i)) {
      if (other.sort() == elements[i].sort())
        differences.push_back(negation(equal(other, elements[i])));
    }
  }
  return differences;
}

/// `body` with `table` in each case that the recovered definition leaves open.
Term closeOpenCases(const Definition& definition, Term body, Term table) {
  if (definition.leavesOpen(body)) return table;
  if (!body.is(Op::Ite)) return body;
  return ite(body[0], closeOpenCases(definition, body[1], table),
             closeOpenCases(definition, body[2], table));
}

}  // namespace

struct Confirmation::Model {
  explicit Model(const Definitions& base) : definitions(&base) {}

  Definitions definitions;
  /// The bodies that it gives to the declared functions.
  Terms tables;
  std::unique_ptr<Knowledge> knowledge;
  TermSet proved;
  TermMap<std::unique_ptr<ProofSearch>> searches;
};

Confirmation::Confirmation(Knowledge& knowledge, const Goal& goal)
    : knowledge_(knowledge),
      goal_(goal),
      replay_(knowledge.session.definitions, knowledge.session.solver, knowledge.session.deadline) {
  replay_.forbid(goal.placeholders, goal.placeholderSorts);
  Terms formulas = goal.assumptions;
  formulas.push_back(goal.formula);
  functions_ = knowledge.session.definitions.reachableFrom(functionsOf(formulas));
}

Confirmation::~Confirmation() = default;

bool Confirmation::falsifies(const Witness& witness) {
  knowledge_.session.deadline.check();
  if (!isClosed(witness)) return false;
  const std::int64_t before = replay_.spent();
  replay_.load(witness, {});
  const Term value = replay_.evaluate(goal_.formula, kSearchFuel);
  knowledge_.session.steps += 5 + (replay_.spent() - before) / kCallsInAStep;
  return value && value.is(Op::False);
}

bool Confirmation::plausible(const Witness& witness) {
  if (!falsifies(witness)) return false;
  const std::int64_t before = replay_.spent();
  const bool result = std::ranges::all_of(
      goal_.assumptions, [&](Term formula) { return replay_.survivesSampling(formula); });
  knowledge_.session.steps += (replay_.spent() - before) / kCallsInAStep;
  return result;
}

Confirmation::Model* Confirmation::modelOf(const Witness& witness) {
  Session& session = knowledge_.session;
  std::vector<Definition> completed;
  Terms key;
  for (const Symbol* function : functions_) {
    const Definition* known = session.definitions.find(function);
    if (known != nullptr && !known->recovered) continue;
    Definition definition{function, known != nullptr ? known->parameters : Terms()};
    for (std::size_t i = definition.parameters.size(); i < function->domain.size(); ++i) {
      definition.parameters.push_back(session.bank.standardVariable(function->domain[i], i));
    }
    const Term table = tableOf(function, definition.parameters, witness, session.solver);
    if (!table) return nullptr;
    definition.body = known != nullptr ? closeOpenCases(*known, known->body, table) : table;
    key.push_back(definition.body);
    completed.push_back(std::move(definition));
  }
  if (models_.size() >= kMaxModels && !models_.contains(key)) models_.clear();
  std::unique_ptr<Model>& model = models_[key];
  if (!model) {
    auto fresh = std::make_unique<Model>(session.kernel.definitions());
    fresh->tables = key;
    for (Definition& definition : completed) fresh->definitions.add(std::move(definition));
    fresh->knowledge = std::make_unique<Knowledge>(knowledge_, Problem{fresh->definitions, {}});
    model = std::move(fresh);
  }
  return model.get();
}

bool Confirmation::proves(Model* model, Term formula, std::int64_t steps) {
  if (model == nullptr) return false;
  if (model->proved.contains(formula)) return true;
  Session& inner = model->knowledge->session;
  if (model->searches.size() > goal_.assumptions.size() + kMaxSearches) model->searches.clear();
  Terms terms{formula};
  append(terms, model->tables);
  // A polymorphic axiom has to hold also at a sort with one element.
  const Term claim =
      holds(goal_.generic, formula) ? formula : implies(differencesIn(terms), formula);
  std::unique_ptr<ProofSearch>& search = model->searches[formula];
  if (!search) search = std::make_unique<ProofSearch>(*model->knowledge, claim);
  const std::int64_t before = inner.steps;
  const std::optional<Theorem> theorem = search->run(steps);
  knowledge_.session.steps += inner.steps - before;
  if (!theorem || theorem->formula() != claim) return false;
  inner.library.addLemma(*theorem);
  model->proved.insert(formula);
  search.reset();
  return true;
}

bool Confirmation::confirm(const Witness& witness, std::int64_t steps) {
  const Journal::Stage stage(knowledge_.session.journal, "confirming a witness");
  if (goal_.incomplete || !isClosed(witness)) return false;
  const auto provable = [&](Term formula) { return proves(modelOf(witness), formula, steps); };
  replay_.load(witness, provable);
  const auto evaluatesTo = [&](Term formula, Op truth) {
    const Term value = replay_.evaluate(formula, kReplayFuel);
    return value && value.is(truth);
  };
  return evaluatesTo(goal_.formula, Op::False) &&
         std::ranges::all_of(goal_.assumptions, [&](Term formula) {
           return formula.isGround() && !holds(goal_.generic, formula)
                      ? evaluatesTo(formula, Op::True)
                      : provable(formula);
         });
}

}  // namespace cinch
