// The expressions of OCaml's grammar, by the precedence of their operators.
#include "integration/formats/text/source.h"
#include "integration/languages/ocaml/syntax/grammar.h"

namespace cinch::ocaml {
namespace {

using Form = Expr::Form;

enum Precedence : std::uint8_t {
  kNone,
  kAssign,
  kComma,
  kOr,
  kAnd,
  kCompare,
  kConcat,
  kCons,
  kAdd,
  kMultiply,
  kPower,
  kUnary
};

bool leansRight(int precedence) {
  return precedence != kCompare && precedence != kAdd && precedence != kMultiply;
}

Expr constructed(const char* name, std::size_t offset, std::vector<Expr> argument = {}) {
  return {Form::Constructor, offset, {name, {}, offset}, std::move(argument)};
}

Expr consOf(Expr head, Expr tail) {
  const std::size_t offset = head.offset;
  return constructed(
      "::", offset,
      listOf(expressionOf(Form::Tuple, offset, listOf(std::move(head), std::move(tail)))));
}

Expr annotated(Expr inner, TypeSyntax type) {
  return {.form = Form::Annotated,
          .offset = inner.offset,
          .parts = listOf(std::move(inner)),
          .annotation = std::move(type)};
}

/// The name says where it was written, and the application where it starts.
template <class... Operands>
Expr applied(Name name, std::size_t offset, Operands... operands) {
  return expressionOf(Form::Apply, offset,
                      listOf(variableOf(std::move(name)), std::move(operands)...));
}

}  // namespace

int precedenceOf(const Token& token) {
  const std::string& text = token.text;
  const auto among = [&](std::initializer_list<std::string_view> all) {
    return std::ranges::count(all, text) > 0;
  };
  if (token.kind != Token::Kind::Symbol || among({"|", "->", "|]", "+="})) return kNone;
  if (among({"<-", ":="})) return kAssign;
  if (among({",", "::"})) return text == "," ? kComma : kCons;
  if (among({"or", "||"})) return kOr;
  if (among({"&", "&&"})) return kAnd;
  if (text.starts_with("**") || among({"lsl", "lsr", "asr"})) return kPower;
  if (among({"mod", "land", "lor", "lxor"})) return kMultiply;
  const auto startsWithAny = [&](std::string_view firsts) {
    return firsts.find(text[0]) != std::string_view::npos;
  };
  if (startsWithAny("=<>|&$") || text == "!=") return kCompare;
  if (startsWithAny("@^")) return kConcat;
  if (startsWithAny("+-")) return kAdd;
  return startsWithAny("*/%") ? kMultiply : kNone;
}

bool isPrefixOperator(const Token& token) {
  if (token.kind != Token::Kind::Symbol || token.text == "!=") return false;
  return token.text[0] == '!' ||
         ((token.text[0] == '~' || token.text[0] == '?') && token.text.size() > 1);
}

Expr Grammar::sequence() {
  Depth depth(*this);
  Expr all = expressionOf(Form::Sequence, here(), {});
  do {
    all.parts.push_back(expression());
    depth.deepen();
  } while (accept(";") && seesExpression());
  return all.parts.size() == 1 ? std::move(all.parts[0]) : std::move(all);
}

/// With no operator that binds less tightly than `level`.
Expr Grammar::expression(int level) {
  Depth depth(*this);
  const std::size_t offset = here();
  for (Expr left = operand();; depth.deepen()) {
    const int precedence = precedenceOf(peek());
    // An assignment to a field or an element is an operand of what stands before it.
    if (precedence == kNone || (precedence < level && !sees("<-"))) return left;
    const Token& sign = tokens_[at_++];
    if (precedence == kComma) {
      left = expressionOf(Form::Tuple, offset, listOf(std::move(left), expression(kOr)));
      while (accept(",")) left.parts.push_back(expression(kOr));
    } else if (sign.text == "<-") {
      left = assignment(std::move(left), sign.offset);
    } else {
      Expr right = expression(leansRight(precedence) ? precedence : precedence + 1);
      left = precedence == kCons
                 ? consOf(std::move(left), std::move(right))
                 : applied({sign.text, {}, sign.offset}, offset, std::move(left), std::move(right));
    }
  }
}

Expr Grammar::assignment(Expr target, std::size_t offset) {
  if (target.is(Form::Field)) {
    target.form = Form::SetField;
  } else if (target.is(Form::Apply) && target.name.last == "Array") {
    target.name = {};
    target.parts[0].name.last = "set";
  } else {
    throw InputError(
        "'<-' needs a field or an element of an array on its left; for a reference, use ':='",
        offset);
  }
  target.parts.push_back(expression(kAssign));
  return target;
}

Expr Grammar::operand() {
  const Token& first = peek();
  if (sees("let")) return letExpression();
  if (sees("if")) return conditional();
  if (seesAny({"for", "while"})) return loop();
  if (accept("fun")) {
    if (!seesSimplePattern()) unexpected("a parameter");
    return abstraction("->");
  }
  if (seesAny({"function", "match", "try"})) {
    Expr owner = expressionOf(first.text == "function" ? Form::Function : Form::Match,
                              tokens_[at_++].offset);
    if (owner.is(Form::Match)) {
      owner.parts.push_back(sequence());
      close("with", first);
    }
    addCases(owner, first.text == "try");
    return owner;
  }
  if (!seesAny({"-", "-.", "+", "+."})) return application();
  ++at_;
  const std::optional<Literal>& number = peek().literal;
  if (number && first.text[0] == '-' &&
      (number->kind == verifier::Kind::Float ||
       (number->kind == verifier::Kind::Int && first.text == "-"))) {
    return {.form = Form::Constant, .offset = first.offset, .literal = literal(true)};
  }
  return applied({"~" + first.text, {}, first.offset}, first.offset, expression(kUnary));
}

Expr Grammar::letExpression() {
  const Token& opening = tokens_[at_++];
  Expr let = expressionOf(Form::Let, opening.offset);
  if (seesAny({"module", "exception"})) refuse("a local " + peek().text);
  if (accept("open")) {
    accept("!");
    let = {Form::Open, opening.offset, qualified(Token::Kind::Upper, "a module")};
  } else {
    let.bindings = bindings();
  }
  close("in", opening);
  let.parts.push_back(sequence());
  return let;
}

Expr Grammar::conditional() {
  const Token& opening = tokens_[at_++];
  Expr choice = expressionOf(Form::If, opening.offset, listOf(sequence()));
  close("then", opening);
  choice.parts.push_back(expression());
  if (accept("else")) choice.parts.push_back(expression());
  return choice;
}

Expr Grammar::loop() {
  const Token& opening = tokens_[at_++];
  Expr loop = expressionOf(opening.text == "for" ? Form::For : Form::While, opening.offset);
  Pattern counter;
  if (loop.is(Form::For)) {
    if (!sees("_") && !sees(Token::Kind::Lower)) unexpected("a name");
    counter = simplePattern();
    expect("=");
    loop.parts.push_back(sequence());
    loop.name.last = peek().text;
    if (!accept("downto")) expect("to");
  }
  loop.parts.push_back(sequence());
  close("do", opening);
  loop.cases.push_back({std::move(counter), std::nullopt, sequence()});
  close("done", opening);
  return loop;
}

Expr Grammar::application() {
  const std::size_t offset = here();
  if (accept("assert")) return expressionOf(Form::Assert, offset, listOf(simple()));
  const bool named = sees(Token::Kind::Upper);
  Expr head = simple();
  if (!seesSimple()) return head;
  if (named && head.is(Form::Constructor)) {
    head.parts.push_back(simple());
    if (seesSimple())
      throw InputError("the arguments of a constructor go in one tuple, as in C (a, b)", here());
    return head;
  }
  Expr call = expressionOf(Form::Apply, offset, listOf(std::move(head)));
  for (Depth depth(*this); seesSimple(); depth.deepen()) call.parts.push_back(simple());
  return call;
}

bool Grammar::seesSimple() const {
  return sees(Token::Kind::Lower) || sees(Token::Kind::Upper) || sees(Token::Kind::Literal) ||
         seesAny({"(", "[", "[|", "{", "begin", "true", "false"}) || isPrefixOperator(peek());
}

bool Grammar::seesExpression() const {
  return seesSimple() || seesAny({"let", "if", "for", "while", "fun", "function", "match", "try",
                                  "assert", "-", "-."});
}

/// An index is marked with the name of its module, so that an assignment can know it.
Expr Grammar::simple() {
  Depth depth(*this);
  const std::size_t offset = here();
  Expr left = atom();
  for (; sees("."); depth.deepen()) {
    const std::size_t dot = tokens_[at_++].offset;
    if (const Token& opening = peek(); accept("(") || accept("[")) {
      const char* module = opening.text == "(" ? "Array" : "String";
      left = applied({"get", {module}, dot}, offset, std::move(left), sequence());
      left.name.last = module;
      close(opening.text == "(" ? ")" : "]", opening);
    } else {
      left = {Form::Field, offset, qualified(Token::Kind::Lower, "a field"),
              listOf(std::move(left))};
    }
  }
  return left;
}

Expr Grammar::atom() {
  const Depth depth(*this);
  const Token& first = peek();
  if (isPrefixOperator(first)) {
    ++at_;
    return applied({first.text, {}, first.offset}, first.offset, atom());
  }
  if (std::optional<Literal> value = literal(false)) {
    return {.form = Form::Constant, .offset = first.offset, .literal = std::move(value)};
  }
  std::vector<std::string> modules = qualifiers();
  if (sees(Token::Kind::Upper))
    return {
        Form::Constructor, first.offset, {tokens_[at_++].text, std::move(modules), first.offset}};
  if (sees(Token::Kind::Lower) || seesOperatorName())
    return variableOf({valueName().last, std::move(modules), first.offset});
  if (!seesAny({"(", "begin", "[", "[|", "{"})) unexpected("an expression");
  Expr inner = sees("{") ? record() : seesAny({"[", "[|"}) ? bracketed() : parenthesised();
  if (modules.empty()) return inner;
  Name module{modules.back(), {modules.begin(), modules.end() - 1}, first.offset};
  return {Form::Open, first.offset, std::move(module), listOf(std::move(inner))};
}

Expr Grammar::parenthesised() {
  const Token& opening = tokens_[at_++];
  const char* end = opening.text == "(" ? ")" : "end";
  if (accept(end)) return expressionOf(Form::Tuple, opening.offset);
  if (sees("module")) refuse("first-class modules");
  Expr inner = sequence();
  if (accept(":")) inner = annotated(std::move(inner), type());
  close(end, opening);
  return inner;
}

Expr Grammar::bracketed() {
  const Token& opening = tokens_[at_++];
  if (opening.text == "[|")
    return expressionOf(Form::Array, opening.offset, expressionsUpTo("|]", opening));
  std::vector<Expr> items = expressionsUpTo("]", opening);
  Expr list = constructed("[]", opening.offset);
  for (Depth depth(*this); !items.empty(); items.pop_back(), depth.deepen())
    list = consOf(std::move(items.back()), std::move(list));
  list.offset = opening.offset;
  return list;
}

std::vector<Expr> Grammar::expressionsUpTo(std::string_view end, const Token& opening) {
  std::vector<Expr> all;
  while (!sees(end) && (all.empty() || accept(";")) && !sees(end)) all.push_back(expression());
  close(end, opening);
  return all;
}

Expr Grammar::record() {
  const Token& opening = tokens_[at_++];
  Expr record = expressionOf(Form::Record, opening.offset);
  const std::size_t start = at_;
  qualifiers();
  const bool labelled =
      sees(Token::Kind::Lower) && (sees("=", 1) || sees(";", 1) || sees("}", 1) || sees(":", 1));
  at_ = start;
  std::optional<Expr> original;
  if (!labelled) {
    original = simple();
    expect("with");
  }
  do {
    if (!record.parts.empty() && sees("}")) break;
    const Name& label = record.labels.emplace_back(qualified(Token::Kind::Lower, "a field"));
    const std::optional<TypeSyntax> annotation = accept(":") ? std::optional(type()) : std::nullopt;
    Expr value = accept("=") ? expression() : variableOf({label.last, {}, label.offset});
    record.parts.push_back(annotation ? annotated(std::move(value), *annotation)
                                      : std::move(value));
  } while (accept(";"));
  close("}", opening);
  if (original) record.parts.push_back(std::move(*original));
  return record;
}

void Grammar::addCases(Expr& owner, bool handlers) {
  accept("|");
  do {
    const bool handles = handlers || (owner.is(Form::Match) && accept("exception"));
    Case branch{pattern()};
    if (accept("when")) branch.guard = sequence();
    expect("->");
    branch.body = sequence();
    (handles ? owner.handlers : owner.cases).push_back(std::move(branch));
  } while (accept("|"));
  if (!handlers && owner.cases.empty())
    throw InputError("none of the patterns of this match is for a value", owner.offset);
}

Expr Grammar::abstraction(std::string_view separator) {
  const Depth depth(*this);
  if (seesSimplePattern()) {
    Pattern parameter = simplePattern();
    return functionOf(std::move(parameter), abstraction(separator));
  }
  std::optional<TypeSyntax> result;
  if (accept(":")) result = separator == "=" ? type() : appliedType();
  expect(separator);
  return result ? annotated(sequence(), std::move(*result)) : sequence();
}

Bindings Grammar::bindings() {
  if (precedenceOf(peek()) != kNone && !sees("-")) refuse("binding operators");
  Bindings all{accept("rec")};
  Definition functions{.recursive = true};
  do {
    Case next = binding();
    if (all.recursive && next.body.bare().is(Form::Function)) {
      functions.bindings.push_back(std::move(next));
    } else {
      all.definitions.push_back({listOf(std::move(next))});
    }
  } while (accept("and"));
  if (!functions.bindings.empty()) all.definitions.push_back(std::move(functions));
  return all;
}

Case Grammar::binding() {
  const bool named = sees(Token::Kind::Lower) || seesOperatorName();
  Pattern left = pattern();
  if ((!named || !left.is(Pattern::Form::Variable)) && seesSimplePattern()) unexpected("'='");
  return {std::move(left), std::nullopt, abstraction("=")};
}

}  // namespace cinch::ocaml
