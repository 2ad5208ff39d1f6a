// Tokens, lists, types and patterns.
#include "integration/languages/bosque/syntax/grammar.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "integration/formats/text/source.h"

namespace cinch::bosque {
namespace {

constexpr std::array<std::string_view, 15> kReserved{
    "if", "then",  "elif",   "else",     "let",      "in",      "switch", "case",
    "fn", "error", "istype", "function", "requires", "ensures", "const"};

}  // namespace

Grammar::Level::Level(Grammar& grammar) : grammar_(grammar) {
  grammar.requireDepth(grammar.depth_ + 1);
  ++grammar.depth_;
}

void Grammar::requireDepth(std::size_t depth) const {
  if (depth <= maxDepth_) return;
  throw InputError(fmt::format("this is nested more than {} deep, which is the limit", maxDepth_),
                   peek().offset);
}

Syntax Grammar::node(Form form, const Token& token, std::vector<Syntax> parts) const {
  Syntax syntax{form, token.offset, token.text, std::move(parts)};
  for (const Syntax& part : syntax.parts) syntax.depth = std::max(syntax.depth, part.depth + 1);
  requireDepth(syntax.depth);
  return syntax;
}

std::vector<Syntax> Grammar::joined(std::vector<Syntax> first, std::vector<Syntax> second) {
  std::ranges::move(second, std::back_inserter(first));
  return first;
}

void Grammar::explainFailure() const {
  static const std::map<std::string_view, std::string_view> kAdvice{
      {"return", "a body is one expression, and that is its result"},
      {"var", "write 'let name = value in ...'; nothing can be assigned to"},
      {"namespace", "a file is the whole program, so leave this line out"},
      {"import", "a file is the whole program"},
      {"enum", "write a concept, and an entity with no fields for each member"},
      {"method", "write a function outside the type"},
      {"assert", "write 'if condition then ... else error'"},
      {"while", "use reduce or recursion"},
      {"for", "use map, filter or reduce"}};
  // As a name, such a word is read before the error shows.
  for (std::size_t back = 0; back <= std::min<std::size_t>(position, 1); ++back) {
    const Token& token = all_[position - back];
    const auto found = kAdvice.find(token.text);
    if (token.kind != Token::Kind::Word || found == kAdvice.end()) continue;
    throw InputError(fmt::format("BosqueIR has no '{}': {}", token.text, found->second),
                     token.offset);
  }
}

bool Grammar::isName(const Token& token) {
  return token.kind == Token::Kind::Word && std::ranges::count(kReserved, token.text) == 0;
}

const Token& Grammar::name(std::string_view expected) {
  if (!isName(peek())) fail(expected);
  return take();
}

std::vector<Syntax> Grammar::sequence(std::string_view close, const std::function<Syntax()>& item) {
  std::vector<Syntax> items;
  while (!accept(close)) {
    items.push_back(item());
    if (!peek().is(close) && !accept(",")) fail(fmt::format("',' or '{}'", close));
  }
  return items;
}

Syntax Grammar::field(const std::function<Syntax()>& item, bool needsLabel) {
  const bool labelled = (isName(peek()) || peek().kind == Token::Kind::Number) &&
                        (peek(1).is("=") || peek(1).is(":"));
  if (needsLabel && !labelled) fail("a field, as in 'name = value'");
  if (!labelled) return item();
  const std::string label = take().text;
  take();
  Syntax value = item();
  value.label = label;
  return value;
}

Syntax Grammar::typedName(bool needed) {
  const Token& token = name("a name");
  if (needed && !peek().is(":")) fail("':' and a type");
  return node(Form::Typed, token, listOf(accept(":") ? type() : Syntax()));
}

Syntax Grammar::type() {
  const Level level(*this);
  const Token& start = peek();
  std::vector<Syntax> members = listOf(intersectionType());
  while (accept("|")) members.push_back(intersectionType());
  if (accept("?")) members.push_back({Form::TypeName, start.offset, "None"});
  if (members.size() == 1) return std::move(members.front());
  return node(Form::UnionType, start, std::move(members));
}

Syntax Grammar::intersectionType() {
  const Token& start = peek();
  std::vector<Syntax> members = listOf(primaryType());
  while (accept("&")) members.push_back(primaryType());
  if (members.size() == 1) return std::move(members.front());
  return node(Form::IntersectionType, start, std::move(members));
}

Syntax Grammar::primaryType() {
  const Token& start = peek();
  if (accept("(")) {
    Syntax inner = type();
    expect(")");
    return inner;
  }
  if (accept("[")) {
    return node(Form::TupleType, start, sequence("]", [&] { return entryType(false); }));
  }
  if (accept("{")) {
    return node(Form::RecordType, start, sequence("}", [&] { return entryType(true); }));
  }
  if ((start.is("fn") || start.is("pred")) && peek(1).is("(")) {
    position += 2;
    std::vector<Syntax> parts = sequence(")", [&] { return field([&] { return type(); }, false); });
    if (start.is("fn") && !peek().is("->")) fail("'->' and the type of the result");
    parts.push_back(accept("->") ? type() : Syntax{Form::TypeName, start.offset, "Bool"});
    return node(Form::FunctionType, start, std::move(parts));
  }
  name("a type");
  const bool generic = start.is("List") || start.is("Set") || start.is("Map");
  if (!generic || !accept("<")) return node(Form::TypeName, start);
  std::vector<Syntax> arguments = listOf(type());
  if (start.is("Map")) {
    expect(",");
    arguments.push_back(type());
  }
  closeAngle();
  return node(Form::TypeName, start, std::move(arguments));
}

Syntax Grammar::entryType(bool labelled) {
  const Token& start = labelled ? name("the name of a property") : peek();
  const bool optional = accept("?");
  if (labelled || optional) expect(":");
  Syntax entry = optional ? node(Form::OptionalEntry, start, listOf(type())) : type();
  if (labelled) entry.label = start.text;
  return entry;
}

void Grammar::closeAngle() {
  // `List<Int>= ...` ends in one token.
  if (peek().is(">=")) {
    all_[position] = {Token::Kind::Symbol, "=", peek().offset + 1};
  } else {
    expect(">");
  }
}

/// Whether the `<` at `first` opens types, as in `filter<T>()` or `Set<T>@{}`, and is no
/// comparison.
bool Grammar::atTypeArguments(std::size_t first, bool beforeCall) const {
  if (!peek(first).is("<")) return false;
  for (std::size_t ahead = first + 1, open = 1;; ++ahead) {
    const Token& token = peek(ahead);
    if (token.is("<")) ++open;
    if (token.is(">") && --open == 0) {
      const Token& next = peek(ahead + 1);
      return beforeCall ? next.is("(") : next.is("@") || next.is("::");
    }
    const bool punctuation = token.kind == Token::Kind::Symbol && token.text.size() == 1 &&
                             std::string_view("<>[]{},:|&?").find(token.text) != std::string::npos;
    if (!punctuation && !isName(token)) return false;
  }
}

Syntax Grammar::pattern() {
  const Level level(*this);
  const Token& start = peek();
  const auto parts = [&](std::string_view close, bool needLabels) {
    return sequence(close, [&] { return field([&] { return pattern(); }, needLabels); });
  };
  if (accept("[")) return node(Form::Tuple, start, sequence("]", [&] { return pattern(); }));
  if (accept("{")) return node(Form::Record, start, parts("}", true));
  if (start.is("-") || start.kind == Token::Kind::Number || start.kind == Token::Kind::String) {
    return unary();
  }
  if (peek(1).is(":")) return typedName(true);
  if (peek(1).is("<") || peek(1).is("|")) {
    return node(Form::Typed, {.text = "_", .offset = start.offset}, listOf(type()));
  }
  name("a pattern");
  if (!accept("@") && !peek().is("(")) return node(Form::Name, start);
  const bool round = accept("(");
  if (!round) expect("{");
  return node(Form::Construct, start,
              joined(listOf(node(Form::TypeName, start)), parts(round ? ")" : "}", false)));
}

}  // namespace cinch::bosque
