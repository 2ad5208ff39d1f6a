#include "integration/verifier/engines/procedures/evaluator.h"

namespace cinch::verifier::conditions {
namespace {

constexpr int kMostCalls = 3000;

class Evaluator {
 public:
  Evaluator(const z3::model& model, const Definitions& definitions)
      : model_(model), definitions_(definitions) {}

  z3::expr valueOf(const z3::expr& term) {
    if (const auto known = values_.find(term.id()); known != values_.end()) {
      return known->second.second;
    }
    z3::expr value = compute(term);
    values_.emplace(term.id(), std::pair(term, value));
    return value;
  }

  bool exhausted() const { return calls_ > kMostCalls; }

 private:
  z3::expr compute(const z3::expr& term) {
    if (term.is_ite()) return valueOf(term.arg(valueOf(term.arg(0)).is_true() ? 1 : 2));
    Exprs arguments;
    for (const z3::expr& argument : argumentsOf(term)) {
      const z3::expr& value = arguments.emplace_back(valueOf(argument));
      if ((term.is_and() && value.is_false()) || (term.is_or() && value.is_true())) return value;
    }
    const z3::expr applied = arguments.empty() ? term : call(term.decl(), arguments);
    const Definition* definition = definitions_.find(applied);
    if (definition != nullptr && ++calls_ <= kMostCalls) return valueOf(definition->at(applied));
    return applies(applied, Z3_OP_DT_CONSTRUCTOR) ? applied : model_.eval(applied, true);
  }

  const z3::model& model_;
  const Definitions& definitions_;
  /// With the term, which keeps its number from being used again.
  std::unordered_map<unsigned, std::pair<z3::expr, z3::expr>> values_;
  int calls_ = 0;
};

}  // namespace

std::optional<z3::expr> evaluate(const z3::expr& term, const z3::model& model,
                                 const Definitions& definitions) {
  Evaluator evaluator(model, definitions);
  z3::expr value = evaluator.valueOf(term);
  return evaluator.exhausted() ? std::nullopt : std::optional(value);
}

}  // namespace cinch::verifier::conditions
