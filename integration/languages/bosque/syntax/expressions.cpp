// The grammar of expressions.
#include <algorithm>
#include <array>

#include "integration/languages/bosque/syntax/grammar.h"

namespace cinch::bosque {
namespace {

constexpr int kImplication = 0;
constexpr int kComparison = 3;

struct Operator {
  std::string_view spelling;
  int strength;
};

constexpr std::array<Operator, 18> kOperators{{{"==>", kImplication},
                                               {"||", 1},
                                               {"&&", 2},
                                               {"==", kComparison},
                                               {"!=", kComparison},
                                               {"<", kComparison},
                                               {"<=", kComparison},
                                               {">", kComparison},
                                               {">=", kComparison},
                                               {"istype", 4},
                                               {"as", 4},
                                               {"+", 5},
                                               {"-", 5},
                                               {"++", 5},
                                               {"<~", 5},
                                               {"*", 6},
                                               {"/", 6},
                                               {"%", 6}}};

/// Below every strength, if the token is no operator.
int strengthOf(const Token& token) {
  const auto* found = std::ranges::find_if(
      kOperators, [&](const Operator& candidate) { return token.is(candidate.spelling); });
  return found == kOperators.end() ? -1 : found->strength;
}

}  // namespace

Syntax Grammar::binary(int weakest) {
  const Level level(*this);
  Syntax left = unary();
  for (int strength = strengthOf(peek()); strength >= weakest; strength = strengthOf(peek())) {
    const Token& token = take();
    if (token.kind == Token::Kind::Word) {
      left = node(token.is("as") ? Form::As : Form::IsType, token, listOf(std::move(left), type()));
      continue;
    }
    Syntax right = binary(strength == kImplication ? strength : strength + 1);
    if (strength == kComparison && strengthOf(peek()) == kComparison) {
      fail("'&&' or brackets between two comparisons");
    }
    left = node(Form::Binary, token, listOf(std::move(left), std::move(right)));
  }
  return left;
}

Syntax Grammar::unary() {
  if (!peek().is("!") && !peek().is("-")) return postfix();
  const Level level(*this);
  const Token& token = take();
  return node(Form::Unary, token, listOf(unary()));
}

Syntax Grammar::postfix() {
  Syntax value = primary();
  while (accept(".")) value = selection(std::move(value));
  return value;
}

/// What follows a dot.
Syntax Grammar::selection(Syntax value) {
  const Token& token = peek();
  if (accept("[") || accept("{")) {
    const std::string_view close = token.is("[") ? "]" : "}";
    if (peek(1).is("=") || peek(1).is(":")) {
      return node(Form::Update, token, joined(listOf(std::move(value)), fields(close, true)));
    }
    const auto label = [&] {
      return node(Form::Name, peek().kind == Token::Kind::Number ? take() : name("a field"));
    };
    return node(Form::Project, token, joined(listOf(std::move(value)), sequence(close, label)));
  }
  if (token.kind != Token::Kind::Word && token.kind != Token::Kind::Number) {
    fail("a field or a method");
  }
  take();
  Syntax argument;
  if (atTypeArguments(0, true)) {
    take();
    argument = type();
    closeAngle();
  }
  if (token.kind == Token::Kind::Number || !accept("(")) {
    return node(Form::Member, token, listOf(std::move(value)));
  }
  return node(Form::Method, token,
              joined(listOf(std::move(value), std::move(argument)),
                     sequence(")", [&] { return expression(); })));
}

std::vector<Syntax> Grammar::fields(std::string_view close, bool needLabels) {
  return sequence(close, [&] { return field([&] { return expression(); }, needLabels); });
}

Syntax Grammar::block() {
  expect("{");
  Syntax body = expression();
  accept(";");
  expect("}");
  return body;
}

Syntax Grammar::primary() {
  const Token& token = peek();
  if (token.kind == Token::Kind::Number) return node(Form::Number, take());
  if (token.kind == Token::Kind::String) return node(Form::String, take());
  if (token.is("if")) return conditional();
  if (accept("let")) return binding();
  if (token.is("switch")) return cases();
  if (atLambda()) return lambda();
  if (accept("error")) {
    if (!peek().is("(") || peek(1).kind != Token::Kind::String) return node(Form::Error, token);
    take();
    Syntax message = node(Form::String, take());
    expect(")");
    return node(Form::Error, token, listOf(std::move(message)));
  }
  if (accept("(")) {
    Syntax inner = expression();
    expect(")");
    return inner;
  }
  if (accept("[")) return node(Form::Tuple, token, sequence("]", [&] { return expression(); }));
  if (!token.is("{")) return named();
  if (!peek(1).is("}") && !peek(2).is("=") && !peek(2).is(":")) return block();
  take();
  return node(Form::Record, token, fields("}", true));
}

Syntax Grammar::named() {
  const Token& token = peek();
  if (!isName(token)) fail("an expression");
  if (token.is("havoc") && atTypeArguments(1, true)) return havoc();
  const bool generic = token.is("List")
                           ? peek(1).is("<")
                           : (token.is("Set") || token.is("Map")) && atTypeArguments(1, false);
  if (!generic && !peek(1).is("@") && !peek(1).is("::")) {
    take();
    return accept("(") ? node(Form::Call, token, fields(")", false)) : node(Form::Name, token);
  }
  std::vector<Syntax> owner = listOf(primaryType());
  if (accept("::")) {
    const Token& function = name("the name of a function");
    expect("(");
    return node(Form::Static, function,
                joined(std::move(owner), sequence(")", [&] { return expression(); })));
  }
  if (!accept("@")) fail("'@' or '::'");
  const bool round = accept("(");
  if (!round) expect("{");
  const std::string_view close = round ? ")" : "}";
  return node(Form::Construct, token, joined(std::move(owner), sequence(close, [&] {
                                               return field([&] { return entry(); }, false);
                                             })));
}

/// `havoc<T>(token)` is `T::havoc(token)`, for a type that has no name.
Syntax Grammar::havoc() {
  const Token& token = take();
  take();
  std::vector<Syntax> owner = listOf(type());
  closeAngle();
  expect("(");
  return node(Form::Static, token,
              joined(std::move(owner), sequence(")", [&] { return expression(); })));
}

/// An expression, or `key => value`, which is `[key, value]`.
Syntax Grammar::entry() {
  const Token& token = peek();
  Syntax key = expression();
  if (!accept("=>")) return key;
  return node(Form::Tuple, token, listOf(std::move(key), expression()));
}

Syntax Grammar::conditional() {
  const Level level(*this);
  const Token& token = take();
  Syntax condition = expression();
  if (!peek().is("{")) expect("then");
  Syntax positive = expression();
  if (!peek().is("elif") && !accept("else")) fail("'elif' or 'else'");
  Syntax negative = peek().is("elif") ? conditional() : expression();
  return node(Form::If, token,
              listOf(std::move(condition), std::move(positive), std::move(negative)));
}

/// What follows `let`, or one binding of several.
Syntax Grammar::binding() {
  const Token& token = peek();
  Syntax bound = token.is("[") || token.is("{") || peek(1).is("@") ? pattern() : typedName(false);
  expect("=");
  Syntax value = expression();
  Syntax body;
  if (accept(",") || (isName(peek()) && peek(1).is("="))) {
    const Level level(*this);
    body = binding();
  } else {
    // Before a keyword, the end of the value is plain without it.
    const bool plain = peek().is("let") || peek().is("if") || peek().is("switch");
    if (!plain && !accept(";")) expect("in");
    body = expression();
  }
  return node(Form::Let, token, listOf(std::move(bound), std::move(value), std::move(body)));
}

Syntax Grammar::cases() {
  const Token& token = take();
  expect("(");
  std::vector<Syntax> parts = listOf(expression());
  expect(")");
  expect("{");
  do {
    const Token& start = peek();
    if (!accept("case") && !start.is("_")) fail(parts.size() == 1 ? "'case'" : "'case' or '}'");
    Syntax matched = pattern();
    Syntax guard = accept("when") ? expression() : Syntax();
    expect("=>");
    parts.push_back(
        node(Form::Case, start, listOf(std::move(matched), std::move(guard), expression())));
    if (!accept(",")) accept(";");
  } while (!accept("}"));
  return node(Form::Switch, token, std::move(parts));
}

/// `pred` is not reserved, so it starts a lambda only before parameters and an arrow.
bool Grammar::atLambda() const {
  if (peek().is("fn")) return true;
  if (!peek().is("pred") || !peek(1).is("(")) return false;
  std::size_t ahead = 2;
  while (!peek(ahead).is(")") && !peek(ahead).is("(") && peek(ahead).kind != Token::Kind::End) {
    ++ahead;
  }
  return peek(ahead + 1).is("=>");
}

Syntax Grammar::lambda() {
  const Token& token = take();
  expect("(");
  std::vector<Syntax> parts = sequence(")", [&] { return typedName(false); });
  parts.push_back(accept(":") || accept("->") ? type() : Syntax());
  expect("=>");
  parts.push_back(expression());
  return node(Form::Lambda, token, std::move(parts));
}

}  // namespace cinch::bosque
