#include "integration/verifier/encoding/encoder.h"

namespace cinch::verifier {

Encoding::Encoding(z3::context& own, const Program& source, Fractions fractions)
    : context(own),
      program(source),
      numbers(own, fractions),
      sorts(own, source, numbers),
      lists(sorts, definitions) {
  Encoder encoder(*this);
  for (const Function* entry : program.entryPoints) encoder.addEntry(*entry);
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

z3::func_decl Encoding::chooserOf(const Function& entry, Type source, std::size_t parameter) {
  if (!source->is(Kind::Function)) {
    return context.function((nameOf(source) + "::havoc#" + std::to_string(source->id)).c_str(),
                            context.int_sort(), sorts.of(source));
  }
  // The first argument keeps a function of no others from being a variable.
  z3::sort_vector domain(context);
  if (source->parts.size() == 1) domain.push_back(context.int_sort());
  for (const Type type : std::span(source->parts).first(source->parts.size() - 1)) {
    domain.push_back(sorts.of(type));
  }
  return context.function((entry.name + ":" + entry.parameters[parameter].name).c_str(), domain,
                          sorts.of(source->result()));
}

}  // namespace cinch::verifier
