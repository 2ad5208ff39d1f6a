#include "integration/languages/ocaml/outside/harness.h"

namespace cinch::ocaml {
namespace {

bool namesTheProgram(const Expr& part) {
  return part.binder != nullptr && part.binder->offset < kCallBase;
}

/// How many calls of entry points it makes. Nothing if it uses the program in any other way.
std::optional<std::size_t> callsIn(const Expr& call, const Harness& harness) {
  const bool applies = call.is(Expr::Form::Apply);
  const bool builds = harness.builders.contains(applies ? call[0].binder : call.binder);
  const bool enters = applies && harness.called.contains(call[0].binder);
  std::optional<std::size_t> count = enters && !builds ? 1 : 0;
  forEachPart(call, [&](const Expr& part) {
    if ((enters || builds) && namesTheProgram(part) &&
        (&part == &call[0] || arrowsIn(part.type) == 0))
      return;
    const std::optional<std::size_t> inner = callsIn(part, harness);
    count = count && inner ? std::optional(*count + *inner) : std::nullopt;
  });
  const bool strays = namesTheProgram(call) && !builds;
  return strays || (call.is(Expr::Form::Function) && count != 0) ? std::nullopt : count;
}

}  // namespace

Harness::Entry callOf(const Export& value, std::size_t arguments) {
  Harness::Entry call{value.name};
  for (const Ty* rest = headOf(value.value.type);
       rest->is(Ty::Form::Arrow) && call.labels.size() < arguments; rest = headOf(rest->parts[1])) {
    call.labels.push_back(rest->label);
  }
  call.labels.resize(arguments);
  return call;
}

bool isAllowed(const Expr& call, const Harness& harness) {
  const std::optional<std::size_t> calls = callsIn(call, harness);
  return calls && (*calls <= 1 || harness.repeats);
}

}  // namespace cinch::ocaml
