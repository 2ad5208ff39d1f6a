// The patterns of OCaml's grammar.
#include "integration/languages/ocaml/syntax/grammar.h"

namespace cinch::ocaml {
namespace {

/// How tightly the operators of patterns bind.
enum PatternLevel : std::uint8_t { kAlias, kAlternatives, kComponents, kListCells };

Pattern consPattern(Pattern head, Pattern tail) {
  const std::size_t offset = head.offset;
  Pattern pair{Pattern::Form::Tuple, offset, {}, listOf(std::move(head), std::move(tail))};
  return {Pattern::Form::Constructor, offset, {"::", {}, offset}, listOf(std::move(pair))};
}

Pattern annotatedPattern(Pattern pattern, TypeSyntax type) {
  return {.form = Pattern::Form::Annotated,
          .offset = pattern.offset,
          .parts = listOf(std::move(pattern)),
          .annotation = std::move(type)};
}

}  // namespace

Pattern Grammar::pattern(int level) {
  Depth depth(*this);
  const std::size_t offset = here();
  for (Pattern left = appliedPattern();; depth.deepen()) {
    if (accept("::")) {
      left = consPattern(std::move(left), pattern(kListCells));
    } else if (level <= kComponents && sees(",")) {
      left = {Pattern::Form::Tuple, offset, {}, listOf(std::move(left))};
      while (accept(",")) left.parts.push_back(pattern(kListCells));
    } else if (level <= kAlternatives && accept("|")) {
      left = {Pattern::Form::Either, offset, {}, listOf(std::move(left), pattern(kComponents))};
    } else if (level == kAlias && accept("as")) {
      left = {Pattern::Form::Variable, offset, valueName(), listOf(std::move(left))};
    } else {
      return left;
    }
  }
}

Pattern Grammar::appliedPattern() {
  const Depth depth(*this);
  const bool named = sees(Token::Kind::Upper);
  Pattern head = simplePattern();
  if (named && seesSimplePattern()) head.parts.push_back(appliedPattern());
  return head;
}

bool Grammar::seesSimplePattern() const {
  return sees(Token::Kind::Lower) || sees(Token::Kind::Upper) || sees(Token::Kind::Literal) ||
         seesAny({"_", "(", "[", "[|", "{", "true", "false"}) ||
         (sees("-") && sees(Token::Kind::Literal, 1));
}

Pattern Grammar::simplePattern() {
  const std::size_t offset = here();
  if (accept("_")) return {Pattern::Form::Any, offset};
  if (sees(Token::Kind::Lower) || seesOperatorName())
    return {Pattern::Form::Variable, offset, valueName()};
  if (sees(Token::Kind::Upper)) {
    return {Pattern::Form::Constructor, offset, qualified(Token::Kind::Upper, "a constructor")};
  }
  if (seesAny({"(", "[", "[|"})) return bracketedPattern();
  if (sees("{")) return recordPattern();
  const bool negative = sees("-") && peek(1).literal &&
                        (peek(1).literal->kind == verifier::Kind::Int ||
                         peek(1).literal->kind == verifier::Kind::Float) &&
                        accept("-");
  const std::optional<Literal> first = literal(negative);
  if (!first) unexpected("a pattern");
  Pattern constant{.form = Pattern::Form::Constant, .offset = offset, .literals = {*first}};
  if (first->kind != verifier::Kind::Char || !accept("..")) return constant;
  if (!peek().literal || peek().literal->kind != verifier::Kind::Char) unexpected("a character");
  constant.literals.push_back(literal(false).value());
  std::ranges::sort(constant.literals, {}, [](const Literal& bound) { return bound.value.number; });
  return constant;
}

Pattern Grammar::bracketedPattern() {
  Depth depth(*this);
  const Token& opening = tokens_[at_++];
  if (opening.text == "[|")
    return {Pattern::Form::Array, opening.offset, {}, patternsUpTo("|]", opening)};
  if (opening.text == "[") {
    std::vector<Pattern> items = patternsUpTo("]", opening);
    Pattern list{Pattern::Form::Constructor, opening.offset, {"[]", {}, opening.offset}};
    for (; !items.empty(); items.pop_back(), depth.deepen())
      list = consPattern(std::move(items.back()), std::move(list));
    list.offset = opening.offset;
    return list;
  }
  if (accept(")")) return {Pattern::Form::Tuple, opening.offset};
  if (seesAny({"type", "module"}))
    refuse(sees("type") ? "locally abstract types" : "first-class modules");
  Pattern inner = pattern();
  if (accept(":")) inner = annotatedPattern(std::move(inner), type());
  close(")", opening);
  return inner;
}

std::vector<Pattern> Grammar::patternsUpTo(std::string_view end, const Token& opening) {
  std::vector<Pattern> all;
  while (!sees(end) && (all.empty() || accept(";")) && !sees(end)) all.push_back(pattern());
  close(end, opening);
  return all;
}

Pattern Grammar::recordPattern() {
  const Token& opening = tokens_[at_++];
  Pattern record{Pattern::Form::Record, opening.offset};
  do {
    if (!record.parts.empty() && (accept("_") || sees("}"))) continue;
    const Name& label = record.labels.emplace_back(qualified(Token::Kind::Lower, "a field"));
    const std::optional<TypeSyntax> annotation = accept(":") ? std::optional(type()) : std::nullopt;
    Pattern field =
        accept("=")
            ? pattern()
            : Pattern{Pattern::Form::Variable, label.offset, {label.last, {}, label.offset}};
    record.parts.push_back(annotation ? annotatedPattern(std::move(field), *annotation)
                                      : std::move(field));
  } while (accept(";"));
  close("}", opening);
  return record;
}

}  // namespace cinch::ocaml
