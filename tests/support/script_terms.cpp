#include "tests/support/script_terms.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace cinch::scripts {
namespace {

std::string filled(const std::string& form,
                   const std::function<std::string(char, std::size_t)>& part) {
  std::string text;
  for (std::size_t i = 0; i < form.size(); ++i) {
    if (form[i] == '@') {
      text += part('@', 0);
    } else if (form[i] == '$' || form[i] == '%') {
      text += part(form[i], static_cast<std::size_t>(form[i + 1] - '0'));
      ++i;
    } else {
      text += form[i];
    }
  }
  return text;
}

std::string wordFor(const Type& type) {
  std::string word = type.name;
  for (const Type& part : type.parts) word += "." + wordFor(part);
  return word;
}

}  // namespace

bool Type::isGeneric() const {
  return name == "a" || std::ranges::any_of(parts, &Type::isGeneric);
}

Type Type::at(const Type& parameter) const {
  if (name == "a") return parameter;
  Type result{name};
  for (const Type& part : parts) result.parts.push_back(part.at(parameter));
  return result;
}

bool Type::matches(const Type& other, std::optional<Type>& parameter) const {
  if (name == "a" && !parameter) parameter = other;
  if (name == "a") return parameter == other;
  return name == other.name &&
         std::ranges::equal(parts, other.parts, [&](const Type& own, const Type& part) {
           return own.matches(part, parameter);
         });
}

std::string Type::text() const {
  std::string all = name == "Bits" ? "(_ BitVec 4)" : name;
  for (const Type& part : parts) all += " " + part.text();
  return parts.empty() ? all : "(" + all + ")";
}

std::string Node::text() const {
  return filled(written, [&](char kind, std::size_t i) {
    return kind == '$' ? operands[i].text() : types[i].text();
  });
}

std::string Function::text() const {
  std::string variables;
  std::string sorts;
  std::string call = name;
  for (std::size_t i = 0; i < domain.size(); ++i) {
    variables += fmt::format("({} {})", parameters[i], domain[i].text());
    sorts += " " + domain[i].text();
    call += " " + parameters[i];
  }
  const auto ranked = [&](const std::string& rank) {
    return generic ? "(par (a) (" + rank + "))" : rank;
  };
  if (kind == Kind::Defined || kind == Kind::Recursive) {
    return fmt::format("(define-fun{} {} {} {})\n", kind == Kind::Recursive ? "-rec" : "", name,
                       ranked("(" + variables + ") " + range.text()), body.text());
  }
  std::string declaration =
      fmt::format("(declare-fun {} {})\n", name, ranked("(" + sorts + ") " + range.text()));
  if (kind == Kind::Declared) return declaration;
  const std::string claim =
      fmt::format("({} {} {})", kind == Kind::Bounded ? ">=" : "=",
                  domain.empty() ? fmt::format("(as {} {})", name, range.text()) : "(" + call + ")",
                  body.text());
  const std::string closed =
      domain.empty() ? claim : fmt::format("(forall ({}) {})", variables, claim);
  return declaration +
         (generic ? "(assert (par (a) " + closed + "))\n" : "(assert " + closed + ")\n");
}

std::string PlainWriter::sortOf(const Type& type) {
  if (type.parts.empty()) return type.text();
  if (type.name == "Array")
    return fmt::format("(Array {} {})", sortOf(type.parts[0]), sortOf(type.parts[1]));
  const std::string element = sortOf(type.parts[0]);
  std::string word = wordFor(type);
  if (!written_.insert(word).second) return word;
  const std::string mark = type.name == "Chain" ? sortOf({"Opt", {{"Unit"}}}) : "";
  const char* form = type.name == "Lst" ? "(nil.{0}) (cons.{0} (hd.{0} {1}) (tl.{0} {0}))"
                     : type.name == "Opt"
                         ? "(none.{0}) (some.{0} (val.{0} {1}))"
                         : "(end.{0}) (more.{0} (mark.{0} {2}) (item.{0} {1}) (rest.{0} {0}))";
  preamble += fmt::format("(declare-datatype {} ({}))\n", word,
                          fmt::format(fmt::runtime(form), word, element, mark));
  return word;
}

std::string PlainWriter::write(const Node& node, const Type& parameter) {
  return filled(node.plain, [&](char kind, std::size_t i) {
    if (kind == '$') return write(node.operands[i], parameter);
    const Type type = node.types[i].at(parameter);
    return kind == '@' ? instanceOf(*node.callee, type) : sortOf(type);
  });
}

std::string PlainWriter::instanceOf(const Function& function, const Type& parameter) {
  using Kind = Function::Kind;
  std::string name = function.unique + (function.generic ? "." + wordFor(parameter) : "");
  if (!written_.insert(name).second) return name;
  std::string variables;
  std::string sorts;
  std::string call = name;
  for (std::size_t i = 0; i < function.domain.size(); ++i) {
    const std::string sort = sortOf(function.domain[i].at(parameter));
    variables += fmt::format("(p{} {})", i, sort);
    sorts += " " + sort;
    call += fmt::format(" p{}", i);
  }
  const std::string range = sortOf(function.range.at(parameter));
  const std::string body = write(function.body, parameter);
  if (function.kind == Kind::Declared) {
    preamble += fmt::format("(declare-fun {} ({}) {})\n", name, sorts, range);
  } else if (function.kind == Kind::Bounded) {
    // Any function that is at least the bound is the bound and a magnitude.
    const std::string excess = function.domain.empty() ? "excess." + call : "(excess." + call + ")";
    preamble += fmt::format(
        "(declare-fun excess.{0} ({1}) Int)\n(define-fun {0} ({2}) Int (+ {3} (abs {4})))\n", name,
        sorts, variables, body, excess);
  } else {
    preamble +=
        fmt::format("(define-fun{} {} ({}) {} {})\n",
                    function.kind == Kind::Recursive ? "-rec" : "", name, variables, range, body);
  }
  return name;
}

}  // namespace cinch::scripts
