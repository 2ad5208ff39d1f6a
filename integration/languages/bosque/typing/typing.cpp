#include "integration/languages/bosque/typing/typing.h"

#include <algorithm>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

TypedProgram::TypedProgram(ProgramSyntax syntax)
    : syntax_(std::move(syntax)), elaborator_(std::make_unique<Elaborator>(syntax_, program_)) {
  const std::vector<const Function*> declared = elaborator_->defineAll();
  const std::vector<const Function*> uncalled = link(program_, declared);
  const bool marked = std::ranges::any_of(syntax_.functions, &FunctionSyntax::entryPoint);
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const FunctionSyntax& function = syntax_.functions[i];
    if (marked ? function.entryPoint
               : !function.constant && std::ranges::count(uncalled, declared[i]) > 0) {
      program_.entryPoints.push_back(declared[i]);
    }
  }
  if (program_.entryPoints.empty()) throw InputError("it has no function to start from");
}

TypedProgram::~TypedProgram() = default;

Invocation TypedProgram::add(const InvocationSyntax& syntax) {
  Invocation invocation{&elaborator_->calleeOf(syntax.call)};
  for (const Syntax& choice : syntax.choices) {
    const Expression& havoc = elaborator_->closed(choice[0], nullptr).body;
    if (!havoc.is(Operation::Havoc)) {
      throw InputError("expected a havoc, such as List<Int>::havoc(0)", choice[0].offset);
    }
    invocation.havocs.push_back({&elaborator_->closed(choice[0][1], havoc[0].type),
                                 &elaborator_->closed(choice[1], havoc.type)});
  }
  for (const Parameter& parameter : invocation.callee->parameters)
    invocation.arguments.push_back(
        &elaborator_->closed(syntax.call[invocation.arguments.size()], parameter.type));
  return invocation;
}

}  // namespace cinch::bosque
