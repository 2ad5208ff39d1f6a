// The parser's own parts. Variables are resolved as they are read.
#pragma once

#include <map>
#include <optional>

#include "integration/languages/dminor/syntax/lexer.h"
#include "integration/languages/dminor/syntax/syntax.h"

namespace cinch::dminor {

class Grammar {
 public:
  Grammar(std::string_view text, std::size_t maxNesting)
      : tokens_(tokensOf(text)), maxNesting_(maxNesting) {}

  // parser.cpp
  Module module();
  Invocation invocation(const Module& module);

 private:
  /// What a word would mean to the construct around an expression, which therefore leaves it.
  struct Stops {
    bool in = false;
    bool where = false;
  };

  // parser.cpp
  void findTypeNames();
  void declaration();
  void resolveCalls(Node& node, const std::map<std::string, std::size_t>& functions) const;
  /// Counts a level of the tree, or a link of a chain. The caller puts `depth_` back.
  void deepen();
  std::size_t bind(const std::string& name);
  template <class... Parts>
  static Node nodeOf(Form form, const Token& token, Parts... parts) {
    Node node{form, token.offset, token.text};
    (node.parts.push_back(std::move(parts)), ...);
    return node;
  }

  // types.cpp
  /// In an expression, `?` and `*` may also be operators.
  Node type(bool inExpression, Stops stops);
  Node refined(Node base, const std::string& variable, Stops stops);
  Node combinedType(bool inExpression, bool unions);
  Node simpleType(bool inExpression);
  Node bracedType();
  bool seesTypeName(std::size_t ahead) const;

  // expressions.cpp
  Node expression(Stops stops);
  Node conditional(Stops stops);
  Node binary(int level, Stops stops);
  bool seesTest(Stops stops) const;
  Node unary(Stops stops);
  Node primary(Stops stops);
  std::optional<Value> literal();
  Node braced();
  Node let(Stops stops);
  Node query(Stops stops);
  /// The step of a query, from its next clause on.
  Node clauses(std::size_t accumulator, Stops stops);
  std::string label();

  Tokens tokens_;
  std::size_t maxNesting_;
  std::size_t depth_ = 0;
  Module module_;
  std::map<std::string, std::size_t> typeNames_;
  std::vector<std::size_t> scope_;
};

}  // namespace cinch::dminor
