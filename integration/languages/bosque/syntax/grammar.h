// Recursive descent over types, patterns and expressions.
#pragma once

#include <functional>
#include <utility>

#include "integration/languages/bosque/syntax/lexer.h"
#include "integration/languages/bosque/syntax/syntax.h"

namespace cinch::bosque {

class Grammar : public Tokens {
 public:
  Grammar(std::string_view text, std::size_t maxDepth)
      : Tokens(tokensOf(text)), maxDepth_(maxDepth) {}

  /// A word that is not reserved.
  const Token& name(std::string_view expected);
  /// Items with commas between them, up to and including `close`.
  std::vector<Syntax> sequence(std::string_view close, const std::function<Syntax()>& item);

  Syntax type();
  /// `name: type`, or the name alone if the type is not `needed`.
  Syntax typedName(bool needed);
  Syntax expression() { return binary(0); }
  /// `{ expression }`
  Syntax block();
  /// An expression with no operator outside brackets.
  Syntax postfix();

 private:
  /// Counts one level of recursion while it lives.
  class Level {
   public:
    explicit Level(Grammar& grammar);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --grammar_.depth_; }

   private:
    Grammar& grammar_;
  };

  /// At a word of another language, or of Bosque itself, it throws what to write instead.
  void explainFailure() const override;
  void requireDepth(std::size_t depth) const;
  Syntax node(Form form, const Token& token, std::vector<Syntax> parts = {}) const;
  /// A list in braces would copy its items.
  template <class... Parts>
  static std::vector<Syntax> listOf(Parts... parts) {
    std::vector<Syntax> list;
    (list.push_back(std::move(parts)), ...);
    return list;
  }
  static std::vector<Syntax> joined(std::vector<Syntax> first, std::vector<Syntax> second);
  static bool isName(const Token& token);
  /// `label = item`, or just the item.
  Syntax field(const std::function<Syntax()>& item, bool needsLabel);

  Syntax intersectionType();
  Syntax primaryType();
  Syntax entryType(bool labelled);
  bool atTypeArguments(std::size_t first, bool beforeCall) const;
  void closeAngle();

  Syntax pattern();
  Syntax binary(int weakest);
  Syntax unary();
  Syntax selection(Syntax value);
  Syntax primary();
  Syntax named();
  Syntax havoc();
  Syntax entry();
  std::vector<Syntax> fields(std::string_view close, bool needLabels);
  Syntax conditional();
  Syntax binding();
  Syntax cases();
  bool atLambda() const;
  Syntax lambda();

  std::size_t maxDepth_;
  std::size_t depth_ = 0;
};

}  // namespace cinch::bosque
