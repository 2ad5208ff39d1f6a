// The part of `Grammar` for types.
#include <fmt/format.h>

#include "integration/formats/text/source.h"
#include "integration/formats/text/spelling.h"
#include "integration/languages/dminor/syntax/grammar.h"

namespace cinch::dminor {
namespace {

const std::map<std::string, Sort>& scalarTypes() {
  static const std::map<std::string, Sort> kAll{{"Integer", Sort::Integer},
                                                {"Integer32", Sort::Integer},
                                                {"Text", Sort::Text},
                                                {"Logical", Sort::Logical}};
  return kAll;
}

}  // namespace

bool Grammar::seesTypeName(std::size_t ahead) const {
  const std::string& name = tokens_.peek(ahead).text;
  return tokens_.sees(Token::Kind::Word, ahead) &&
         (name == "Any" || scalarTypes().contains(name) || typeNames_.contains(name));
}

Node Grammar::type(bool inExpression, Stops stops) {
  return refined(combinedType(inExpression, true), "value", stops);
}

Node Grammar::refined(Node base, const std::string& variable, Stops stops) {
  const std::size_t depth = depth_;
  for (; !stops.where && tokens_.sees("where"); deepen()) {
    const Token& where = tokens_.take();
    const std::size_t bound = bind(variable);
    base = nodeOf(Form::Refinement, where, std::move(base), conditional({stops.in, true}));
    base.index = bound;
    scope_.pop_back();
  }
  depth_ = depth;
  return base;
}

Node Grammar::combinedType(bool inExpression, bool unions) {
  const std::size_t depth = depth_;
  const auto operand = [&] {
    return unions ? combinedType(inExpression, false) : simpleType(inExpression);
  };
  Node left = operand();
  for (; tokens_.sees(unions ? "|" : "&"); deepen()) {
    const Token& sign = tokens_.take();
    left = nodeOf(unions ? Form::Union : Form::Intersection, sign, std::move(left), operand());
  }
  depth_ = depth;
  return left;
}

Node Grammar::simpleType(bool inExpression) {
  const std::size_t depth = depth_;
  deepen();
  const Token& first = tokens_.peek();
  Node made;
  if (tokens_.accept("!")) {
    made = nodeOf(Form::Negation, first, simpleType(inExpression));
  } else if (tokens_.sees("{")) {
    made = bracedType();
  } else if (tokens_.accept("(")) {
    const std::string variable = tokens_.sees(":", 1) ? tokens_.word("a name").text : "value";
    tokens_.accept(":");
    made = refined(combinedType(false, true), variable, {});
    tokens_.expect(")");
  } else if (seesTypeName(0)) {
    made = nodeOf(first.text == "Any"               ? Form::Any
                  : typeNames_.contains(first.text) ? Form::Named
                                                    : Form::Scalar,
                  tokens_.take());
    if (made.is(Form::Named)) made.index = typeNames_.at(first.text);
    if (made.is(Form::Scalar)) made.value.sort = scalarTypes().at(first.text);
  } else {
    std::vector<std::string> names{"Any", "Integer", "Text", "Logical"};
    for (const auto& known : typeNames_) names.push_back(known.first);
    tokens_.word("a type");
    throw InputError(
        fmt::format("there is no type named '{}'{}", first.text, didYouMean(first.text, names)),
        first.offset);
  }
  const auto endsHere = [&] {
    return !inExpression || tokens_.seesAny({")", "}", ",", ";", "?", ":", "|", "&", "&&", "||",
                                             "where", "select", "accumulate"},
                                            1);
  };
  for (; tokens_.seesAny({"?", "*"}) && endsHere(); deepen()) {
    const Token& sign = tokens_.take();
    made = sign.text == "*"
               ? nodeOf(Form::CollectionOf, first, std::move(made))
               : nodeOf(Form::Union, first,
                        nodeOf(Form::Literals, sign, nodeOf(Form::Literal, sign)), std::move(made));
  }
  depth_ = depth;
  return made;
}

Node Grammar::bracedType() {
  const Token& opening = tokens_.take();
  Node made = nodeOf(Form::EntityOf, opening);
  if (tokens_.sees("}") || tokens_.sees(":", 1)) {
    while (!tokens_.accept("}")) {
      made.labels.push_back(label());
      tokens_.expect(":");
      made.parts.push_back(type(false, {}));
      if (!tokens_.sees("}") && !tokens_.accept(",")) tokens_.expect(";");
    }
    return made;
  }
  if (seesTypeName(0) || tokens_.seesAny({"(", "{", "!"}) || tokens_.sees("*", 1)) {
    made = type(false, {});
    if (tokens_.accept("*")) {
      made = nodeOf(Form::CollectionOf, opening, std::move(made));
    } else if (!made.is(Form::CollectionOf)) {
      tokens_.fail("'*', as in {T*} or {(T | U)*}");
    }
    tokens_.expect("}");
    return made;
  }
  made.form = Form::Literals;
  do {
    std::optional<Value> member = literal();
    if (!member) tokens_.fail("a literal; for other values, write 'Any where value == ...'");
    made.parts.push_back(
        {.form = Form::Literal, .offset = opening.offset, .value = std::move(*member)});
  } while (tokens_.accept(","));
  tokens_.expect("}");
  return made;
}

}  // namespace cinch::dminor
