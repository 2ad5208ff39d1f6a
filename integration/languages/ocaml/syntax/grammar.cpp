// Tokens, names, messages and types.
#include "integration/languages/ocaml/syntax/grammar.h"

#include <fmt/format.h>

#include <map>

#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

/// The construct that `token` belongs to, if Cinch does not read that.
const char* foreignConstructOf(const Token& token) {
  static const std::map<std::string_view, const char*> kForeign{
      {"~", "labelled arguments"},
      {"?", "optional arguments"},
      {"`", "polymorphic variants"},
      {"#", "objects or directives"},
      {"object", "objects"},
      {"new", "objects"},
      {"class", "classes"},
      {"functor", "functors"},
      {"sig", "signatures"},
      {"val", "signatures or first-class modules"},
      {"lazy", "lazy values"},
      {":>", "coercions"},
      {"[%", "extension nodes"},
      {"private", "private types"},
      {"constraint", "constraints on types"},
      {"+=", "extensible variants"}};
  const auto found = token.kind == Token::Kind::Symbol ? kForeign.find(token.text) : kForeign.end();
  return found == kForeign.end() ? nullptr : found->second;
}

}  // namespace

void Grammar::Depth::deepen() {
  if (++grammar_.depth_ <= grammar_.maxNesting_) return;
  throw InputError(fmt::format("the program nests more than {} deep here", grammar_.maxNesting_),
                   grammar_.here());
}

bool Grammar::sees(std::string_view symbol, std::size_t ahead) const {
  return sees(Token::Kind::Symbol, ahead) && peek(ahead).text == symbol;
}

bool Grammar::seesAny(std::initializer_list<std::string_view> symbols) const {
  return sees(Token::Kind::Symbol) && std::ranges::count(symbols, peek().text) > 0;
}

bool Grammar::accept(std::string_view symbol) {
  if (!sees(symbol)) return false;
  ++at_;
  return true;
}

void Grammar::expect(std::string_view symbol) {
  if (!accept(symbol)) unexpected(fmt::format("'{}'", symbol));
}

void Grammar::close(std::string_view symbol, const Token& opening) {
  if (sees(Token::Kind::End)) {
    throw InputError(fmt::format("syntax error: this '{}' has no '{}'", opening.text, symbol),
                     opening.offset);
  }
  if (!accept(symbol)) unexpected(fmt::format("'{}', for an earlier '{}',", symbol, opening.text));
}

void Grammar::unexpected(const std::string& wanted) const {
  if (const char* construct = foreignConstructOf(peek())) refuse(construct);
  constexpr std::size_t kLongestShown = 30;
  const std::string found =
      sees(Token::Kind::End) ? "the end" : "'" + peek().text.substr(0, kLongestShown) + "'";
  throw InputError(fmt::format("syntax error: expected {} but found {}", wanted, found), here());
}

void Grammar::refuse(const std::string& construct) const {
  throw InputError("Cinch does not read " + construct, here());
}

Name Grammar::name(Token::Kind kind, const char* wanted) {
  if (!sees(kind)) unexpected(wanted);
  const Token& token = tokens_[at_++];
  return {token.text, {}, token.offset};
}

std::vector<std::string> Grammar::qualifiers() {
  std::vector<std::string> modules;
  for (; sees(Token::Kind::Upper) && sees(".", 1); at_ += 2) modules.push_back(peek().text);
  return modules;
}

Name Grammar::qualified(Token::Kind kind, const char* wanted) {
  const std::size_t offset = here();
  std::vector<std::string> modules = qualifiers();
  return {name(kind, wanted).last, std::move(modules), offset};
}

bool Grammar::seesOperatorName() const {
  return sees("(") && sees(")", 2) && !sees("::", 1) && !sees(",", 1) && !sees("<-", 1) &&
         (precedenceOf(peek(1)) > 0 || isPrefixOperator(peek(1)));
}

Name Grammar::valueName() {
  if (!seesOperatorName()) return name(Token::Kind::Lower, "a name");
  at_ += 3;
  return {tokens_[at_ - 2].text, {}, tokens_[at_ - 3].offset};
}

std::optional<Literal> Grammar::literal(bool negative) {
  if (seesAny({"true", "false"}))
    return Literal{verifier::Kind::Bool, {.number = tokens_[at_++].text == "true" ? 1 : 0}};
  std::optional<Literal> value = peek().literal;
  if (!value) return std::nullopt;
  constexpr int kMagnitudeBits = 62;
  if (value->value.number >= (mpz_class(1) << kMagnitudeBits) + (negative ? 1 : 0)) {
    throw InputError("this integer is outside the range of type int", here());
  }
  ++at_;
  if (negative) value->value = {.number = -value->value.number, .real = -value->value.real};
  return value;
}

TypeSyntax Grammar::type() {
  const Depth depth(*this);
  if (sees(Token::Kind::Lower) && sees(":", 1)) refuse("labelled arguments");
  if (sees("type") ||
      (sees(Token::Kind::TypeVariable) && (sees(".", 1) || sees(Token::Kind::TypeVariable, 1)))) {
    refuse("explicitly polymorphic types");
  }
  std::vector<TypeSyntax> parts = factors();
  TypeSyntax left = parts.size() == 1 ? std::move(parts[0])
                                      : TypeSyntax{TypeSyntax::Form::Tuple, {}, std::move(parts)};
  if (!accept("->")) return left;
  return {TypeSyntax::Form::Arrow, {}, listOf(std::move(left), type())};
}

std::vector<TypeSyntax> Grammar::factors() {
  std::vector<TypeSyntax> parts;
  do {
    parts.push_back(appliedType());
  } while (accept("*"));
  return parts;
}

TypeSyntax Grammar::appliedType() {
  Depth depth(*this);
  std::vector<TypeSyntax> arguments;
  const auto seesName = [&] {
    return sees(Token::Kind::Lower) || (sees(Token::Kind::Upper) && sees(".", 1));
  };
  if (const Token& opening = peek(); accept("(")) {
    do {
      arguments.push_back(type());
    } while (accept(","));
    close(")", opening);
  } else if (sees(Token::Kind::TypeVariable)) {
    arguments.push_back({TypeSyntax::Form::Variable, name(Token::Kind::TypeVariable, "")});
  } else if (accept("_")) {
    arguments.emplace_back();
  } else if (seesAny({"[", "<"})) {
    refuse(sees("[") ? "polymorphic variants" : "objects");
  }
  for (; arguments.size() != 1 || seesName(); depth.deepen()) {
    arguments = listOf(TypeSyntax{TypeSyntax::Form::Named, qualified(Token::Kind::Lower, "a type"),
                                  std::move(arguments)});
  }
  return std::move(arguments[0]);
}

}  // namespace cinch::ocaml
