// The parser's own parts: recursive descent, with OCaml's table of precedence for the operators.
#pragma once

#include "integration/languages/ocaml/syntax/lexer.h"

namespace cinch::ocaml {

class Grammar {
 public:
  Grammar(std::vector<Token> tokens, std::size_t maxNesting)
      : tokens_(std::move(tokens)), maxNesting_(maxNesting) {}

  // parser.cpp
  std::vector<Item> program();
  Call call();

 private:
  /// Counts levels of the tree for as long as it lives. Each link of a chain is one.
  class Depth {
   public:
    explicit Depth(Grammar& grammar) : grammar_(grammar), before_(grammar.depth_) { deepen(); }
    Depth(const Depth&) = delete;
    Depth& operator=(const Depth&) = delete;
    ~Depth() { grammar_.depth_ = before_; }
    void deepen();

   private:
    Grammar& grammar_;
    std::size_t before_;
  };

  // grammar.cpp
  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  std::size_t here() const { return peek().offset; }
  bool sees(std::string_view symbol, std::size_t ahead = 0) const;
  bool sees(Token::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool seesAny(std::initializer_list<std::string_view> symbols) const;
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  /// The end of what `opening` began.
  void close(std::string_view symbol, const Token& opening);
  [[noreturn]] void unexpected(const std::string& wanted) const;
  [[noreturn]] void refuse(const std::string& construct) const;
  Name name(Token::Kind kind, const char* wanted);
  /// The modules before a name, each with its dot.
  std::vector<std::string> qualifiers();
  Name qualified(Token::Kind kind, const char* wanted);
  bool seesOperatorName() const;
  Name valueName();
  std::optional<Literal> literal(bool negative);

  TypeSyntax type();
  std::vector<TypeSyntax> factors();
  TypeSyntax appliedType();

  // patterns.cpp
  Pattern pattern(int level = 0);
  Pattern appliedPattern();
  bool seesSimplePattern() const;
  Pattern simplePattern();
  Pattern bracketedPattern();
  std::vector<Pattern> patternsUpTo(std::string_view end, const Token& opening);
  Pattern recordPattern();

  // expressions.cpp
  Expr sequence();
  Expr expression(int level = 0);
  Expr assignment(Expr target, std::size_t offset);
  Expr operand();
  Expr letExpression();
  Expr conditional();
  Expr loop();
  Expr application();
  bool seesSimple() const;
  bool seesExpression() const;
  Expr simple();
  Expr atom();
  Expr parenthesised();
  Expr bracketed();
  Expr record();
  std::vector<Expr> expressionsUpTo(std::string_view end, const Token& opening);
  void addCases(Expr& owner, bool handlers);
  /// Parameters, perhaps the type of the result, `separator`, and the body.
  Expr abstraction(std::string_view separator);
  Bindings bindings();
  Case binding();

  // parser.cpp
  std::vector<Item> items();
  Item item();
  Item moduleItem();
  TypeDefinition typeDefinition();
  MemberSyntax constructorDeclaration();

  std::vector<Token> tokens_;
  std::size_t maxNesting_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

/// How tightly an infix operator binds, from 1. Zero for any other token.
int precedenceOf(const Token& token);
bool isPrefixOperator(const Token& token);

}  // namespace cinch::ocaml
