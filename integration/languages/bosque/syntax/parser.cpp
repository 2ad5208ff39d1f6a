// The grammar of declarations.
#include "integration/languages/bosque/syntax/parser.h"

#include "integration/formats/text/source.h"
#include "integration/languages/bosque/syntax/grammar.h"

namespace cinch::bosque {
namespace {

bool acceptClause(Grammar& grammar, std::string_view keyword, std::vector<Clause>& clauses) {
  const std::size_t offset = grammar.peek().offset;
  if (!grammar.accept(keyword)) return false;
  clauses.push_back({offset, grammar.expression()});
  grammar.accept(";");
  return true;
}

FunctionSyntax function(Grammar& grammar) {
  const bool entryPoint = grammar.accept("entrypoint");
  grammar.expect("function");
  const Token& name = grammar.name("the name of the function");
  FunctionSyntax syntax{.name = name.text, .offset = name.offset, .entryPoint = entryPoint};
  grammar.expect("(");
  syntax.parameters = grammar.sequence(")", [&] { return grammar.typedName(true); });
  if (!grammar.accept(":")) grammar.fail("':' and the type of the result");
  syntax.result = grammar.type();
  while (acceptClause(grammar, "requires", syntax.preconditions) ||
         acceptClause(grammar, "ensures", syntax.postconditions)) {
  }
  syntax.body = grammar.block();
  return syntax;
}

FunctionSyntax constant(Grammar& grammar) {
  Syntax typed = grammar.typedName(false);
  grammar.expect("=");
  return {.name = typed.text,
          .offset = typed.offset,
          .constant = true,
          .result = std::move(typed.parts.front()),
          .body = grammar.expression()};
}

TypeSyntax type(Grammar& grammar, TypeSyntax::Kind kind) {
  const Token& name = grammar.name("the name of the type");
  TypeSyntax syntax{kind, name.text, name.offset};
  if (kind == TypeSyntax::Kind::Alias) {
    grammar.expect("=");
    syntax.bases.push_back(grammar.type());
    return syntax;
  }
  for (bool more = grammar.accept("provides"); more;
       more = grammar.accept(",") || grammar.accept("&")) {
    const Token& base = grammar.name("the name of a concept");
    syntax.bases.push_back({Form::TypeName, base.offset, base.text});
  }
  grammar.expect("{");
  while (!grammar.accept("}")) {
    if (acceptClause(grammar, "invariant", syntax.invariants)) continue;
    if (!grammar.accept("field")) grammar.fail("'field', 'invariant' or '}'");
    syntax.fields.push_back(grammar.typedName(true));
    grammar.accept(";");
  }
  return syntax;
}

}  // namespace

ProgramSyntax parseProgram(std::string_view text, std::size_t maxDepth) {
  Grammar grammar(text, maxDepth);
  ProgramSyntax program;
  for (; !grammar.atEnd(); grammar.accept(";")) {
    if (grammar.peek().is("function") || grammar.peek().is("entrypoint")) {
      program.functions.push_back(function(grammar));
    } else if (grammar.accept("const")) {
      program.functions.push_back(constant(grammar));
    } else if (grammar.accept("entity")) {
      program.types.push_back(type(grammar, TypeSyntax::Kind::Entity));
    } else if (grammar.accept("concept")) {
      program.types.push_back(type(grammar, TypeSyntax::Kind::Concept));
    } else if (grammar.accept("typedef")) {
      program.types.push_back(type(grammar, TypeSyntax::Kind::Alias));
    } else {
      grammar.fail("'function', 'entrypoint', 'const', 'entity', 'concept' or 'typedef'");
    }
  }
  return program;
}

InvocationSyntax parseInvocation(std::string_view text, std::size_t maxDepth) {
  Grammar grammar(text, maxDepth);
  InvocationSyntax invocation{grammar.postfix()};
  if (!invocation.call.is(Form::Call)) throw InputError("expected a call, such as f(1, 2)", 0);
  for (bool more = grammar.accept("with"); more; more = grammar.accept(",")) {
    Syntax& choice = invocation.choices.emplace_back();
    choice.parts.push_back(grammar.postfix());
    grammar.expect("=");
    choice.parts.push_back(grammar.expression());
  }
  if (!grammar.atEnd()) grammar.fail("the end of the call");
  return invocation;
}

}  // namespace cinch::bosque
