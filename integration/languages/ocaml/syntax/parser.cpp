#include "integration/languages/ocaml/syntax/parser.h"

#include "integration/languages/ocaml/syntax/grammar.h"

namespace cinch::ocaml {

std::vector<Item> parseItems(std::string_view text, std::size_t base, std::size_t maxNesting) {
  return Grammar(tokensOf(text, base, false), maxNesting).program();
}

Call parseCall(std::string_view text, std::size_t base, std::size_t maxNesting) {
  return Grammar(tokensOf(text, base, true), maxNesting).call();
}

std::vector<Item> Grammar::program() {
  std::vector<Item> all = items();
  if (!sees(Token::Kind::End)) unexpected("a definition");
  return all;
}

Call Grammar::call() {
  Call call{sequence()};
  if (const Token& opening = peek(); accept("[@inputs"))
    call.inputs = expressionsUpTo("]", opening);
  accept(";;");
  if (!sees(Token::Kind::End)) unexpected("the end of the call");
  return call;
}

/// An expression may stand first, or after `;;`.
std::vector<Item> Grammar::items() {
  std::vector<Item> all;
  Depth depth(*this);
  for (bool first = true;; first = false, depth.deepen()) {
    while (accept(";;")) first = true;
    if (sees(Token::Kind::End) || sees("end")) return all;
    const std::size_t start = at_;
    if (sees("let") && !sees("open", 1) && !sees("module", 1) && !sees("exception", 1)) {
      ++at_;
      all.push_back({.bindings = bindings()});
      if (!first || !sees("in")) continue;
      all.pop_back();
      at_ = start;
    }
    if (!first || !seesExpression()) {
      all.push_back(item());
      continue;
    }
    Case effect{{Pattern::Form::Any, here()}, std::nullopt, sequence()};
    all.push_back({.bindings = {false, listOf(Definition{listOf(std::move(effect))})}});
  }
}

Item Grammar::item() {
  Item item;
  if (accept("type")) {
    item = {.form = Item::Form::Types, .recursive = !accept("nonrec")};
    do {
      item.types.push_back(typeDefinition());
    } while (accept("and"));
  } else if (accept("exception")) {
    item = {Item::Form::Exception, constructorDeclaration()};
    if (sees("=")) refuse("a second name for an exception");
  } else if (accept("external")) {
    item = {Item::Form::External, {valueName()}};
    expect(":");
    item.member.types.push_back(type());
    expect("=");
    if (!peek().literal || peek().literal->kind != verifier::Kind::String) unexpected("a string");
    item.other.last = peek().literal->value.text;
    while (peek().literal && peek().literal->kind == verifier::Kind::String) ++at_;
  } else if (seesAny({"open", "include"})) {
    item.form = tokens_[at_++].text == "open" ? Item::Form::Open : Item::Form::Include;
    accept("!");
    item.other = qualified(Token::Kind::Upper, "a module");
    if (sees("(")) refuse("functors");
  } else if (accept("module")) {
    return moduleItem();
  } else {
    unexpected("a definition");
  }
  return item;
}

Item Grammar::moduleItem() {
  if (seesAny({"type", "rec"})) refuse(sees("type") ? "signatures" : "recursive modules");
  Item module{Item::Form::Module, {name(Token::Kind::Upper, "the name of a module")}};
  if (seesAny({"(", ":"})) refuse(sees("(") ? "functors" : "signatures");
  expect("=");
  if (const Token& opening = peek(); accept("struct")) {
    module.items = items();
    close("end", opening);
    return module;
  }
  module.form = Item::Form::Alias;
  module.other = qualified(Token::Kind::Upper, "'struct' or a module");
  if (sees("(")) refuse("functors");
  return module;
}

TypeDefinition Grammar::typeDefinition() {
  TypeDefinition definition;
  const Token& opening = peek();
  const bool several = accept("(");
  for (bool more = several || !sees(Token::Kind::Lower); more; more = several && accept(",")) {
    if (!accept("+")) accept("-");
    if (sees("_")) refuse("GADTs");
    definition.parameters.push_back(name(Token::Kind::TypeVariable, "the name of a type"));
  }
  if (several) close(")", opening);
  definition.name = name(Token::Kind::Lower, "the name of a type");
  if (!accept("=")) return definition;
  if (sees("..")) refuse("extensible variants");
  if (const Token& brace = peek(); accept("{")) {
    definition.isRecord = true;
    while (definition.members.empty() || (accept(";") && !sees("}"))) {
      const bool isMutable = accept("mutable");
      Name label = name(Token::Kind::Lower, "a field");
      expect(":");
      definition.members.push_back({std::move(label), listOf(type()), isMutable});
    }
    close("}", brace);
  } else if (accept("|") || (sees(Token::Kind::Upper) && !sees(".", 1)) ||
             (sees("[") && sees("]", 1))) {
    do {
      definition.members.push_back(constructorDeclaration());
    } while (accept("|"));
  } else {
    definition.alias = type();
    if (sees("=")) refuse("a type that repeats the definition of another");
  }
  return definition;
}

MemberSyntax Grammar::constructorDeclaration() {
  MemberSyntax constructor{{"", {}, here()}};
  if (accept("[")) {
    constructor.name.last = "[]";
    expect("]");
  } else if (accept("(")) {
    constructor.name.last = "::";
    expect("::");
    expect(")");
  } else {
    constructor.name = name(Token::Kind::Upper, "a constructor");
  }
  if (sees(":")) refuse("GADTs");
  if (!accept("of")) return constructor;
  if (sees("{")) refuse("inline records");
  constructor.types = factors();
  return constructor;
}

}  // namespace cinch::ocaml
