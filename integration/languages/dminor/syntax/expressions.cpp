// The part of `Grammar` for expressions. A query is written out as an `accumulate`.
#include <fmt/format.h>

#include <ranges>

#include "integration/formats/text/source.h"
#include "integration/languages/dminor/syntax/grammar.h"

namespace cinch::dminor {
namespace {

constexpr int kTestLevel = 4;
constexpr int kConsLevel = 5;

/// How tightly an operator binds, from 1. Zero for any other token.
int levelOf(const Token& token) {
  static const std::map<std::string_view, int> kLevels{
      {"||", 1},          {"&&", 2},          {"==", 3},          {"!=", 3},
      {"<", kTestLevel},  {"<=", kTestLevel}, {">", kTestLevel},  {">=", kTestLevel},
      {"in", kTestLevel}, {"::", kConsLevel}, {"++", kConsLevel}, {"+", 6},
      {"-", 6},           {"*", 7},           {"/", 7},           {"%", 7}};
  const auto found = token.kind == Token::Kind::Symbol ? kLevels.find(token.text) : kLevels.end();
  return found == kLevels.end() ? 0 : found->second;
}

Node variableNode(std::size_t variable, std::size_t offset) {
  return {.form = Form::Variable, .offset = offset, .index = variable};
}

}  // namespace

Node Grammar::expression(Stops stops) {
  Node value = conditional(stops);
  if (!tokens_.sees(":")) return value;
  const Token& colon = tokens_.take();
  return nodeOf(Form::Ascription, colon, std::move(value), type(false, stops));
}

Node Grammar::conditional(Stops stops) {
  deepen();
  Node made = binary(1, stops);
  if (const Token& mark = tokens_.peek(); tokens_.accept("?")) {
    Node positive = conditional({});
    tokens_.expect(":");
    made =
        nodeOf(Form::Conditional, mark, std::move(made), std::move(positive), conditional(stops));
  }
  --depth_;
  return made;
}

/// After `let x = e`, an `in` is a test only if what follows it must be a type.
bool Grammar::seesTest(Stops stops) const {
  std::size_t ahead = 1;
  while (tokens_.seesAny({"(", "{", "!"}, ahead)) ++ahead;
  return !stops.in || (seesTypeName(ahead) && !tokens_.sees("(", ahead + 1)) ||
         (ahead > 1 && tokens_.sees(":", ahead + 1) && tokens_.sees("{", ahead - 1));
}

Node Grammar::binary(int level, Stops stops) {
  const std::size_t depth = depth_;
  Node left = unary(stops);
  for (int own = 0; (own = levelOf(tokens_.peek())) >= level && !tokens_.sees("}", 1);) {
    if (tokens_.sees("in") && !seesTest(stops)) break;
    deepen();
    const Token& sign = tokens_.take();
    left = sign.text == "in" ? nodeOf(Form::Test, sign, std::move(left), type(true, stops))
                             : nodeOf(Form::Binary, sign, std::move(left),
                                      binary(own == kConsLevel ? own : own + 1, stops));
  }
  depth_ = depth;
  return left;
}

Node Grammar::unary(Stops stops) {
  const std::size_t depth = depth_;
  deepen();
  Node made;
  if (tokens_.sees("!") || (tokens_.sees("-") && !tokens_.sees(Token::Kind::Number, 1))) {
    const Token& sign = tokens_.take();
    made = nodeOf(Form::Unary, sign, unary(stops));
  } else {
    made = primary(stops);
  }
  for (; tokens_.accept("."); deepen()) {
    const Token& name = tokens_.word("a field");
    made = nodeOf(name.text == "Count" ? Form::Count : Form::Field, name, std::move(made));
    if (made.is(Form::Count) && tokens_.accept("(")) tokens_.expect(")");
  }
  depth_ = depth;
  return made;
}

std::optional<Value> Grammar::literal() {
  const bool negative = tokens_.sees(Token::Kind::Number, 1) && tokens_.accept("-");
  if (tokens_.sees(Token::Kind::Number))
    return Value{Sort::Integer, (negative ? -1 : 1) * mpz_class(tokens_.take().text, 10)};
  if (tokens_.sees(Token::Kind::String)) return Value{Sort::Text, 0, tokens_.take().text};
  if (tokens_.seesAny({"true", "false"})) return logical(tokens_.take().text == "true");
  return tokens_.accept("null") ? std::optional(Value()) : std::nullopt;
}

Node Grammar::primary(Stops stops) {
  const Token& first = tokens_.peek();
  if (std::optional<Value> value = literal())
    return {.form = Form::Literal, .offset = first.offset, .value = std::move(*value)};
  if (tokens_.sees("{")) return braced();
  if (tokens_.sees("let")) return let(stops);
  if (tokens_.sees("from")) return query(stops);
  if (tokens_.accept("(")) {
    Node inner = expression({});
    tokens_.expect(")");
    return inner;
  }
  tokens_.word("an expression");
  if (tokens_.accept("(")) {
    Node call = nodeOf(Form::Call, first);
    while (!tokens_.accept(")")) {
      if (!call.parts.empty() && !tokens_.accept(",")) tokens_.fail("',' or ')'");
      call.parts.push_back(expression({}));
    }
    return call;
  }
  for (const std::size_t variable : scope_ | std::views::reverse) {
    if (module_.variables[variable] == first.text) return variableNode(variable, first.offset);
  }
  throw InputError(fmt::format(fmt::runtime(typeNames_.contains(first.text)
                                                ? "'{}' is a type, but a value is needed here"
                                                : "there is no variable named '{}'"),
                               first.text),
                   first.offset);
}

std::string Grammar::label() {
  if (tokens_.sees("Count"))
    throw InputError("no field can be named Count, for '.Count' is the size of a collection",
                     tokens_.peek().offset);
  return tokens_.word("a field").text;
}

Node Grammar::braced() {
  Node made = nodeOf(Form::Collection, tokens_.take());
  // In `{{=>}}`, the arrow belongs to the inner braces.
  const bool labelled = !tokens_.sees("{") && tokens_.seesAny({"=>", "="}, 1);
  if (tokens_.accept("=>") || labelled) made.form = Form::Entity;
  const std::size_t depth = depth_;
  for (; !tokens_.accept("}"); deepen()) {
    if (const std::size_t offset = tokens_.peek().offset; made.is(Form::Entity)) {
      const std::string name = label();
      if (std::ranges::count(made.labels, name) > 0)
        throw InputError(fmt::format("there is already a field '{}'", name), offset);
      made.labels.push_back(name);
      if (!tokens_.accept("=")) tokens_.expect("=>");
    }
    made.parts.push_back(expression({}));
    if (!tokens_.sees("}") && !tokens_.accept(",") && !tokens_.accept(";"))
      tokens_.fail("',' or '}'");
  }
  depth_ = depth;
  return made;
}

Node Grammar::let(Stops stops) {
  Node made = nodeOf(Form::Let, tokens_.take());
  const std::string name = tokens_.word("a name").text;
  tokens_.expect("=");
  made.parts.push_back(expression({.in = true}));
  tokens_.expect("in");
  made.index = bind(name);
  made.parts.push_back(conditional(stops));
  scope_.pop_back();
  return made;
}

Node Grammar::query(Stops stops) {
  Node made = nodeOf(Form::Accumulate, tokens_.take());
  const std::string element = tokens_.word("a name").text;
  tokens_.expect("in");
  made.parts.push_back(expression({.where = true}));
  made.index = bind(element);
  bind("result");
  scope_.pop_back();
  // The start of an `accumulate` cannot see the element, and a `let` in a query can.
  std::size_t ahead = 0;
  for (int open = 0; tokens_.sees("let") && !tokens_.sees(Token::Kind::End, ahead); ++ahead) {
    if (open == 0 && tokens_.seesAny({"accumulate", "select"}, ahead)) break;
    open += tokens_.sees("from", ahead)                        ? 1
            : tokens_.seesAny({"accumulate", "select"}, ahead) ? -1
                                                               : 0;
  }
  if (ahead > 0 && tokens_.sees("accumulate", ahead)) {
    scope_.pop_back();
    tokens_.take();
    module_.variables[made.index + 1] = tokens_.word("a name").text;
    // The start and each step are to be of the accumulator's type.
    const Token& colon = tokens_.peek();
    const std::optional<Node> declared =
        tokens_.accept(":") ? std::optional(type(false, {})) : std::nullopt;
    const auto ascribed = [&](const Token& at, Node value) {
      return declared ? nodeOf(Form::Ascription, at, std::move(value), *declared)
                      : std::move(value);
    };
    tokens_.expect("=");
    made.parts.push_back(ascribed(colon, expression({})));
    const Token& word = tokens_.peek();
    tokens_.expect("accumulate");
    scope_.insert(scope_.end(), {made.index, made.index + 1});
    made.parts.push_back(ascribed(word, conditional(stops)));
    scope_.pop_back();
  } else {
    made.implicit = true;
    made.parts.push_back({Form::Collection, made.offset});
    made.parts.push_back(clauses(made.index + 1, stops));
  }
  scope_.pop_back();
  return made;
}

Node Grammar::clauses(std::size_t accumulator, Stops stops) {
  deepen();
  const Token& word = tokens_.peek();
  Node rest = variableNode(accumulator, word.offset);
  Node made;
  if (tokens_.accept("where")) {
    Node condition = conditional({.where = true});
    made = nodeOf(Form::Conditional, word, std::move(condition), clauses(accumulator, stops),
                  std::move(rest));
  } else if (tokens_.accept("let")) {
    const std::string name = tokens_.word("a name").text;
    tokens_.expect("=");
    made = nodeOf(Form::Let, word, expression({.where = true}));
    made.index = bind(name);
    made.parts.push_back(clauses(accumulator, stops));
    scope_.pop_back();
  } else {
    const bool nested = tokens_.sees("from");
    if (!nested && !tokens_.accept("select"))
      tokens_.fail("'where', 'select', or 'let ... accumulate'");
    made = nodeOf(Form::Binary, word, nested ? query(stops) : conditional(stops), std::move(rest));
    made.text = nested ? "++" : "::";
    made.implicit = !nested || made[0].implicit;
  }
  --depth_;
  return made;
}

}  // namespace cinch::dminor
