#include "integration/languages/ocaml/notation.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <ranges>

#include "integration/formats/text/source.h"
#include "integration/languages/ocaml/typing/types.h"

namespace cinch::ocaml {
namespace {

using verifier::Datum;
using verifier::Kind;

std::string quotedText(const std::string& text, char quote) {
  std::string spelled(1, quote);
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == quote || c == '\\' || c == '\n') {
      spelled += {'\\', c == '\n' ? 'n' : c};
    } else {
      spelled += code < ' ' || code > '~' ? fmt::format("\\{:03}", code) : std::string(1, c);
    }
  }
  return spelled + quote;
}

std::string spellFloat(double real) {
  if (std::isnan(real)) return "nan";
  if (std::isinf(real)) return real > 0 ? "infinity" : "neg_infinity";
  const std::string text = fmt::format("{}", real);
  return text.find_first_of(".e") == std::string::npos ? text + "." : text;
}

std::string spell(const Datum& value, bool argument);

std::string spellAll(const std::vector<Datum>& values, const char* separator) {
  std::vector<std::string> texts;
  for (const Datum& value : values) texts.push_back(spell(value, false));
  return fmt::format("{}", fmt::join(texts, separator));
}

std::string spellData(const Datum& value, bool argument) {
  const auto& [name, fields, labels, invariant, excluded] = value.constructor();
  std::vector<std::string> items;
  if (name == "::" && fields.size() == 2 && fields[1] == value.type) {
    const Datum* rest = &value;
    for (; rest->parts.size() == 2; rest = &rest->parts[1])
      items.push_back(spell(rest->parts[0], false));
    if (rest->type == nullptr) items.emplace_back("...");
    return fmt::format("[{}]", fmt::join(items, "; "));
  }
  for (std::size_t i = 0; i < labels.size(); ++i)
    items.push_back(labels[i] + " = " + spell(value.parts[i], false));
  if (!labels.empty()) return fmt::format("{{{}}}", fmt::join(items, "; "));
  const std::string tuple = "(" + spellAll(value.parts, ", ") + ")";
  if (name.empty() || fields.empty()) return name.empty() ? tuple : name;
  const std::string applied =
      name + " " + (fields.size() == 1 ? spell(value.parts[0], true) : tuple);
  return argument ? "(" + applied + ")" : applied;
}

/// A container of the library is made by its functions. Its first field has its items.
std::string spellMade(const Datum& value) {
  const std::string& maker = value.type->maker;
  if (maker == kAbstract)
    return fmt::format(fmt::runtime(value.number < 0 ? "({} ({}))" : "({} {})"), maker,
                       value.number.get_str());
  if (value.parts.empty()) return "s" + value.constructor().name.substr(1);
  const bool keyed = maker == "Hashtbl";
  std::vector<std::string> steps;
  for (const Datum* rest = &value.parts[0]; !rest->parts.empty(); rest = &rest->parts.back()) {
    const Datum& item = rest->parts[0];
    if (rest->parts.size() < 2) continue;
    steps.push_back(keyed && item.type != nullptr
                        ? fmt::format("Hashtbl.add it {} {}; ", spell(item.parts[0], true),
                                      spell(item.parts[1], true))
                        : fmt::format("{}.push {} it; ", maker, spell(item, true)));
  }
  if (maker != "Queue") std::ranges::reverse(steps);
  const std::string empty = maker + (keyed ? ".create 1" : ".create ()");
  return steps.empty() ? "(" + empty + ")"
                       : fmt::format("(let it = {} in {}it)", empty, fmt::join(steps, ""));
}

std::string spell(const Datum& value, bool argument) {
  if (value.type == nullptr) return "...";
  if (value.raised) return "raise " + spellData(value, true);
  if (!value.type->maker.empty()) return spellMade(value);
  const auto signedText = [&](const std::string& text) {
    return argument && text[0] == '-' ? "(" + text + ")" : text;
  };
  switch (value.type->kind) {
    case Kind::Int: return signedText(value.number.get_str());
    case Kind::Float: return signedText(spellFloat(value.real));
    case Kind::Bool: return value.number != 0 ? "true" : "false";
    case Kind::Char: return quotedText({static_cast<char>(value.number.get_ui())}, '\'');
    case Kind::String: return quotedText(value.text, '"');
    case Kind::Cell: return spell(value.parts[0], argument);
    case Kind::Array: return "[|" + spellAll(value.parts, "; ") + "|]";
    case Kind::Function:
      return value.parts.empty() ? "<fun>" : "(fun _ -> " + spell(value.parts[0], false) + ")";
    default: return spellData(value, argument);
  }
}

/// The position of its constructor, and its fields in order. None of these if it does not fit.
std::optional<std::pair<std::size_t, std::vector<const Expr*>>> fieldsIn(const Expr& literal,
                                                                         verifier::Type type) {
  for (std::size_t i = 0; i < type->constructors.size(); ++i) {
    const auto& [name, fields, labels, invariant, excluded] = type->constructors[i];
    const auto form = !name.empty()    ? Expr::Form::Constructor
                      : labels.empty() ? Expr::Form::Tuple
                                       : Expr::Form::Record;
    if (!literal.is(form) || literal.name.last != name) continue;
    const bool spread = !name.empty() && fields.size() > 1 && literal.parts.size() == 1 &&
                        literal[0].is(Expr::Form::Tuple);
    std::vector<const Expr*> parts;
    for (const Expr& part : spread ? literal[0].parts : literal.parts) parts.push_back(&part);
    if (parts.size() != fields.size()) return std::nullopt;
    for (std::size_t k = 0; k < labels.size(); ++k) {
      const auto given = std::ranges::find(literal.labels, labels[k], &Name::last);
      if (given == literal.labels.end()) return std::nullopt;
      parts[k] = &literal[given - literal.labels.begin()];
    }
    return std::pair(i, parts);
  }
  return std::nullopt;
}

}  // namespace

std::string notationOf(const Name& value) {
  const bool word =
      std::isalpha(static_cast<unsigned char>(value.last[0])) != 0 || value.last[0] == '_';
  return word ? value.text() : Name{"( " + value.last + " )", value.modules}.text();
}

std::string notationOf(const Datum& value) {
  return value.raised ? spellData(value, false) : spell(value, false);
}

std::string notationOf(const verifier::Input& input, const Harness& harness) {
  std::vector<std::string> calls;
  if (harness.choice == nullptr && !harness.entries.empty()) {
    calls.push_back(harness.entries[input.entry].name);
    for (const Datum& argument : input.arguments) calls[0] += " " + spell(argument, true);
  }
  std::vector<Datum> read;
  std::size_t missing = 0;
  for (const Datum& unknown : input.unknowns) {
    const bool alias = std::ranges::count(harness.aliases, unknown.type) > 0;
    if (unknown.type == harness.choice) {
      if (!calls.empty() && !calls.back().starts_with('('))
        calls.back() = "ignore (" + calls.back() + ")";
      calls.push_back(unknown.constructor().name);
      missing = harness.entries[unknown.number.get_ui()].arity;
    } else if (unknown.type == harness.raised) {
      calls.back() = "(try ignore (" + calls.back() + ") with _ -> ())";
    } else if (missing == 0) {
      read.push_back(unknown);
    } else if (!alias || unknown.number != 0) {
      calls.back() += " " + spell(unknown, true);
      --missing;
    }
  }
  const std::string text = calls.empty() ? "()" : fmt::format("{}", fmt::join(calls, "; "));
  return read.empty() ? text : text + " [@inputs " + spellAll(read, "; ") + "]";
}

Datum datumOf(const Expr& literal, verifier::Type type, verifier::Type exception) {
  const auto inner = [&](const Expr& part, verifier::Type own) {
    return datumOf(part, own, exception);
  };
  const std::string head =
      literal.is(Expr::Form::Apply) && literal.parts.size() == 2 ? literal[0].name.text() : "";
  static const std::map<std::string, double> kFloats{
      {"nan", std::nan("")}, {"infinity", HUGE_VAL}, {"neg_infinity", -HUGE_VAL}};
  Datum datum{type};
  if (head == "raise") {
    datum = inner(literal[1], exception);
    datum.raised = true;
  } else if (!head.empty() && head == type->maker) {
    datum = inner(literal[1], type);
  } else if (literal.literal && literal.literal->kind == type->kind) {
    datum = literal.literal->value;
    datum.type = type;
  } else if (type->is(Kind::Float) && literal.is(Expr::Form::Variable) &&
             kFloats.contains(literal.name.last)) {
    datum.real = kFloats.at(literal.name.last);
  } else if (type->is(Kind::Cell)) {
    datum.parts.push_back(inner(literal, type->element()));
  } else if (type->is(Kind::Function) && literal.is(Expr::Form::Function) &&
             literal.cases.size() == 1 && literal.cases[0].pattern.is(Pattern::Form::Any) &&
             !literal.cases[0].guard) {
    datum.parts.push_back(inner(literal.cases[0].body, type->result()));
  } else if (type->is(Kind::Array) && literal.is(Expr::Form::Array)) {
    for (const Expr& part : literal.parts) datum.parts.push_back(inner(part, type->element()));
  } else if (const auto fields = fieldsIn(literal, type)) {
    datum.number = fields->first;
    for (const Expr* part : fields->second)
      datum.parts.push_back(inner(*part, datum.constructor().fields[datum.parts.size()]));
  } else {
    throw InputError(
        "the program reads a value of type " + type->name + " here, written out in full",
        literal.offset);
  }
  return datum;
}

}  // namespace cinch::ocaml
