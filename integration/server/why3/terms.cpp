#include "integration/server/why3/terms.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ranges>

#include "rewrite/term.h"

namespace cinch::clients::why3 {
namespace {

constexpr std::array<std::pair<std::string_view, const char*>, 12> kOperators{
    {{"HOL.True", "true"},
     {"HOL.False", "false"},
     {"HOL.Not", "not"},
     {"HOL.conj", "and"},
     {"HOL.disj", "or"},
     {"HOL.implies", "=>"},
     {"HOL.eq", "="},
     {"HOL.If", "ite"},
     {"Groups.uminus_class.uminus", "-"},
     {"Groups.times_class.times", "*"},
     {"Why3_Real.why3_divide", "/"},
     {"Pure.dummy_pattern", "%_"}}};

Form variableNamed(const Form& element) {
  return named("%" + element[1].text);
}

/// Why3 writes `fun x y -> body` as the function `f` for which `forall x y. f x y = body`.
Form lambdaOf(const Form& call, const Form& property) {
  if (property.startsWith("forall")) {
    Form inner = call;
    for (const Form& variable : property[1].items) inner = called("select", {inner, variable[0]});
    Form lambda = lambdaOf(inner, property[2]);
    for (const Form& variable : property[1].items | std::views::reverse)
      lambda = filled("(_ as-array (lambda (?0) ?1))", {variable, lambda});
    return lambda;
  }
  if (!property.startsWith("=") ||
      !(same(property[1], call) || same(property[1], filled("(= ?0 true)", {call}))))
    throw InputError("a choice is no function");
  return property[2];
}

bool isVariable(const Form& pattern) {
  return pattern.text.starts_with('%');
}

}  // namespace

Form nameOf(const Form& element) {
  return named("$" + element[1].text);
}

Forms TermWriter::typeVariables() const {
  Forms variables;
  for (const std::string& name : typeVariables_) variables.push_back(named(name));
  return variables;
}

Forms TermWriter::write(std::span<const Form> elements) {
  Forms forms;
  for (const Form& element : elements) forms.push_back(write(element));
  return forms;
}

Form TermWriter::write(const Form& element) {
  if (!element.isList()) return element;
  const std::string& tag = headOf(element);
  if (tag == "<var>")
    return declared_.contains(element[1].text) ? function(element) : variable(element);
  if (tag == "<const>") return function(element);
  if (tag == "<num>") return number(element);
  if (tag == "<app>") return application(element);
  if (tag == "<case>") return match(element);
  if (tag == "<prod>") return tuple("tuple", contentOf(element));
  if (tag == "<prodt>") return tuple("Tuple", contentOf(element));
  if (tag == "<type>") return called(nameOf(element).text, write(contentOf(element)));
  if (tag == "<tvar>" || tag == "<param>")
    return named(*typeVariables_.insert("!" + element[1].text).first);
  if (tag.size() > 2 && tag.starts_with('<')) throw InputError(tag + " is no term");
  return listOf(write(element.items));
}

Form TermWriter::tuple(const char* kind, std::span<const Form> parts) {
  tuples_.insert(parts.size());
  return called(fmt::format("{}{}", kind, parts.size()), write(parts));
}

Form TermWriter::variable(const Form& element) {
  Form name = variableNamed(element);
  if (!holds(bound_, name.text) && std::ranges::find(free_, name.text, headOf) == free_.end())
    free_.push_back(listOf({name, write(element[2])}));
  return name;
}

/// Each use of a function has its sort, for its arguments may leave that open.
Form TermWriter::function(const Form& element) {
  if (element.size() == 2) {
    for (const auto& [name, plain] : kOperators) {
      if (element[1].text == name) return named(plain);
    }
    throw InputError("'" + element[1].text + "' is not known");
  }
  const Form& type = element[2];
  if (type.startsWith("<pred>")) return nameOf(element);
  return filled("(as ?0 ?1)",
                {nameOf(element), write(type.startsWith("<fun>") ? type.items.back() : type)});
}

/// Only an integer and a bit-vector have the sort that the driver gives.
Form TermWriter::number(const Form& element) {
  static const Shape kBits("(_ BitVec ?0)");
  const std::string& digits = element[1].text;
  if (element.size() == 2 || mentions(element[2], "Real.real"))
    return {Form::Kind::Decimal, false, digits + ".0"};
  if (const auto width = kBits.match(element[2]))
    return filled("(_ ?0 ?1)", {named("bv" + digits), width->at(0)});
  if (!element[2].is("Int")) throw InputError("a number is of the type " + element[2].str());
  return element[1];
}

std::pair<Form, Form> TermWriter::abstraction(const Form& element) {
  const Form name = variableNamed(element);
  bound_.push_back(name.text);
  std::pair result(listOf({name, write(element[2])}), write(element[3]));
  bound_.pop_back();
  return result;
}

Form TermWriter::application(const Form& element) {
  const std::string& head = element[2][1].text;
  if (!element.items.back().startsWith("<abs>")) return listOf(write(contentOf(element)));
  auto [variable, body] = abstraction(element.items.back());
  if (head == "Hilbert_Choice.Eps") return lambdaOf(variable[0], body);
  if (head != "HOL.Let" && head != "HOL.All" && head != "HOL.Ex")
    throw InputError("'" + head + "' is not known");
  // Why3 has taken a quantifier apart, and Z3 finds triggers only for the whole.
  if (head != "HOL.Let" && body.startsWith(head == "HOL.All" ? "forall" : "exists")) {
    Forms& variables = body.items[1].items;
    variables.insert(variables.begin(), std::move(variable));
    return std::move(body);
  }
  Form binder = head == "HOL.Let"
                    ? filled("(let ((?0 ?1)))", {variable[0], write(element[3])})
                    : filled(head == "HOL.All" ? "(forall (?0))" : "(exists (?0))", {variable});
  binder.items.push_back(std::move(body));
  return binder;
}

/// The driver has made each pattern a variable, or a constructor on variables.
Form TermWriter::pattern(const Form& element) {
  forEachPart(element, [&](const Form& part) {
    if (part.startsWith("<var>")) bound_.push_back(variableNamed(part).text);
  });
  Form written = write(element);
  Form& head = written.isList() && !written.startsWith("as") ? written.items[0] : written;
  if (head.startsWith("as")) head = Form(head[1]);
  return written;
}

Form TermWriter::match(const Form& element) {
  const Form subject = write(element[2]);
  Forms rows;
  for (const Form& row : element.from(3)) {
    const std::size_t outside = bound_.size();
    rows.push_back(listOf({pattern(row[2]), write(row[3])}));
    bound_.resize(outside);
  }
  // SMT-LIB matches on datatypes alone, and `Bool` is none.
  const auto valueOf = [&](const Form& row) {
    return isVariable(row[0]) ? filled("(let ((?0 ?1)) ?2)", {row[0], subject, row[1]}) : row[1];
  };
  const Form& first = rows.at(0)[0];
  if (isVariable(first)) return valueOf(rows[0]);
  if (!first.is("true") && !first.is("false"))
    return filled("(match ?0 ?1)", {subject, listOf(std::move(rows))});
  return filled("(ite (= ?0 ?1) ?2 ?3)", {subject, first, valueOf(rows[0]), valueOf(rows.at(1))});
}

}  // namespace cinch::clients::why3
