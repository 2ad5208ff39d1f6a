// From what the plugin exports to a program. Nothing that Dafny resolves is refused: what has no
// model becomes an unknown type, value or statement.
#pragma once

#include <nlohmann/json.hpp>

#include "integration/hosts/dafny/program/meaning.h"

namespace cinch::dafny {

using Json = nlohmann::json;

std::unique_ptr<Program> readProgram(const Json& exported);

class Reader {
 public:
  Reader(const Json& exported, Program& program);

 private:
  // reader.cpp
  Type type(const Json& number);
  Type named(std::size_t id, const Types& arguments);
  Types types(const Json& numbers);
  Expr variable(const Json& number);
  Exprs variables(const Json& numbers);
  Types parametersOf(const Json& declaration);
  void readType(std::size_t id);
  void readSignature(const Json& declaration, Callable& callable);
  void readContract(const Json& declaration, Callable& callable);
  std::vector<Clause> clauses(const Json& all);
  static Position position(const Json& pair) { return {pair[0], pair[1]}; }
  static Span span(const Json& node) { return {position(node["from"]), position(node["to"])}; }

  // expressions.cpp
  Expr expr(const Json& node);
  Exprs exprs(const Json& nodes);
  Expr binary(const std::string& op, Expr a, Expr b);
  Expr selection(const Json& node);
  Expr field(const Json& node, Type result);
  Expr callOf(const Json& callee, const Json& operands);
  Expr member(const Json& node, Type result);
  Expr comprehension(const Json& node, Type result);
  Expr match(const Json& node);
  /// The condition under which `subject` fits. Its variables go into `bindings`.
  Expr pattern(const Json& node, Expr subject, Replacement& bindings);
  Expr unknown(const std::string& text, Type result, const Exprs& operands = {});

  // statements.cpp
  void readBody(const Json& declaration, Callable& callable);
  Statement site(Site::Kind kind, Position at, Position start);
  Statements block(const Json& all, Site::Kind end, Span whole);
  void statement(const Json& node, Statements& out);
  void assign(const Json& parts, Span where, Statements& out);
  Expr valueOf(const Json& value, Type type, Span where, Statements& out);
  void store(Expr target, Expr value, Span where, Statements& out);
  void callStatement(const Json& call, Span where, Statements& out, Expr made = {});
  Statement choice(const Json& guard, bool binds, Span where,
                   const std::function<Statements()>& body);
  Statements alternatives(const Json& cases, std::size_t first, Span where, const Statement& last);
  Statements cases(const Json& all, std::size_t first, Expr subject, Span where);
  void bind(const Replacement& bindings, Span where, Statements& out);
  void loop(const Json& node, Statements& out);
  void forallStatement(const Json& node, Statements& out);

  const Json& declarations_;
  const Json& variableTable_;
  const Json& typeTable_;
  Program& program_;
  Bank& bank_;
  std::map<std::size_t, TypeDeclaration*> typeDeclarations_;
  std::map<std::size_t, Callable*> callables_;
  std::map<std::size_t, Expr> variables_;
  const Callable* current_ = nullptr;
  Exprs scope_;
};

}  // namespace cinch::dafny
