#include "integration/verifier/engines/procedures/encoder.h"

namespace cinch::verifier::conditions {

Encoding::Encoding(z3::context& own, const Program& source, const Function& start,
                   Fractions fractions, Names names)
    : context(own),
      program(source),
      numbers(own, fractions),
      sorts(own, source, numbers, names),
      lists(sorts, definitions) {
  Encoder encoder(*this);
  for (std::size_t entry = 0; entry < program.entries.size(); ++entry)
    encoder.addEntry(start, entry);
  std::map<const Procedure*, std::size_t> positions;
  for (const Procedure& procedure : procedures) positions.emplace(&procedure, positions.size());
  Graph calls(procedures.size());
  for (const Procedure& procedure : procedures) {
    for (const Step& step : procedure.body.steps) {
      if (step.is(Step::Kind::Call) || step.is(Step::Kind::Visit) || step.is(Step::Kind::Screen)) {
        calls[positions.at(&procedure)].push_back(positions.at(step.callee));
      }
    }
  }
  const std::vector<Component> components = componentsOf(calls);
  for (Procedure& procedure : procedures) {
    procedure.component = components[positions.at(&procedure)];
  }
}

z3::expr Encoding::chosen(std::size_t source, Exprs arguments, Type type) {
  // A function of no arguments would be a variable.
  if (arguments.empty()) arguments.push_back(context.int_val(0));
  return call(declare("choice#" + std::to_string(source), arguments, sorts.of(type)), arguments);
}

}  // namespace cinch::verifier::conditions
