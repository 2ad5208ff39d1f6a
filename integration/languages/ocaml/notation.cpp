#include "integration/languages/ocaml/notation.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <ranges>

namespace cinch::ocaml {
namespace {

using verifier::Datum;
using verifier::Kind;

std::string quotedText(const std::string& text, char quote) {
  return quote + escaped(text, quote) + quote;
}

std::string spellFloat(double real) {
  if (std::isnan(real)) return "nan";
  if (std::isinf(real)) return real > 0 ? "infinity" : "neg_infinity";
  const std::string text = fmt::format("{}", real);
  return text.find_first_of(".e") == std::string::npos ? text + "." : text;
}

/// The elements of a list, as far as it is there.
std::vector<const Datum*> itemsOf(const Datum& list) {
  std::vector<const Datum*> items;
  for (const Datum* rest = &list; rest->parts.size() == 2; rest = &rest->parts[1])
    items.push_back(rest->parts.data());
  return items;
}

class Speller {
 public:
  Speller(const Harness& harness, const std::vector<verifier::Choice>& choices)
      : harness_(harness), choices_(choices) {}

  std::string spell(const Datum& value, bool argument) const {
    if (value.type == nullptr) return "...";
    if (value.raised) return "raise " + spellData(value, true);
    if (harness_.recipes.contains(value.type)) return spellRecipe(value);
    if (harness_.tables.contains(value.type)) return spellTable(harness_.tables.at(value.type));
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

  std::string spellAll(const std::vector<Datum>& values, const char* separator) const {
    std::vector<std::string> texts;
    for (const Datum& value : values) texts.push_back(spell(value, false));
    return fmt::format("{}", fmt::join(texts, separator));
  }

  std::string spellData(const Datum& value, bool argument) const {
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
    if (name.empty()) return "(" + spellAll(value.parts, ", ") + ")";
    std::vector<Datum> parts = value.parts;
    if (!fields.empty() && fields.back()->maker == kTokenMaker) parts.pop_back();
    if (parts.empty()) return name;
    const std::string applied =
        (name == "::" ? "(::)" : name) + " " +
        (parts.size() == 1 ? spell(parts[0], true) : "(" + spellAll(parts, ", ") + ")");
    return argument ? "(" + applied + ")" : applied;
  }

  /// The argument at `changed` is written as `it`.
  std::string spellCall(const Harness::Entry& entry, const std::vector<Datum>& arguments,
                        std::optional<std::size_t> changed = std::nullopt) const {
    std::string call = entry.name;
    for (std::size_t i = 0; i < arguments.size(); ++i)
      call += " " + entry.labels[i] + (i == changed ? "it" : spell(arguments[i], true));
    return entry.isProperty ? "assert (" + call + ")" : call;
  }

 private:
  std::string spellRecipe(const Datum& value) const {
    const auto wayOf = [&](const Datum& recipe) -> const Harness::Way& {
      return harness_.recipes.at(recipe.type)[recipe.number.get_ui()];
    };
    std::string steps;
    const Datum* first = &value;
    while (const std::optional<std::size_t> changed = wayOf(*first).changed) {
      const std::string step =
          "ignore (" + spellCall(wayOf(*first).call, first->parts, changed) + ")";
      steps.insert(0, (wayOf(*first).mayRaise ? "(try " + step + " with _ -> ())" : step) + "; ");
      first = &first->parts[*changed];
    }
    if (!steps.empty()) return "(let it = " + spellRecipe(*first) + " in " + steps + "it)";
    const Harness::Way& way = wayOf(value);
    if (way.call.name.empty()) return value.parts.empty() ? "_" : spell(value.parts[0], true);
    const std::string call = spellCall(way.call, value.parts);
    if (way.pattern.empty()) return value.parts.empty() ? call : "(" + call + ")";
    return "(match " + call + " with " + way.pattern + " -> it | _ -> assert false)";
  }

  std::string spellTable(const Harness::Table& table) const {
    const std::string usual = spell(simplestDatum(table.result).value_or(Datum()), false);
    std::vector<std::string> names;
    while (names.size() < table.arity) names.push_back(fmt::format("x{}", names.size() + 1));
    std::string rows;
    for (const auto& [source, arguments, result] : choices_) {
      if (source != table.source || spell(result, false) == usual) continue;
      std::vector<std::string> tests;
      for (const Datum& argument : arguments)
        tests.push_back(names[tests.size()] + " = " + spell(argument, false));
      rows += fmt::format("if {} then {} else ", fmt::join(tests, " && "), spell(result, false));
    }
    if (rows.empty()) names.assign(table.arity, "_");
    return fmt::format("(fun {} -> {}{})", fmt::join(names, " "), rows, usual);
  }

  /// A value of the library is made by its functions.
  std::string spellMade(const Datum& value) const {
    static const std::map<std::string, std::string> kNames{{"Stdin", "stdin"},
                                                           {"Read", "stdin"},
                                                           {"Stdout", "stdout"},
                                                           {"Stderr", "stderr"},
                                                           {"Written", "stderr"},
                                                           {"Standard", "Format.std_formatter"},
                                                           {"Errors", "Format.err_formatter"},
                                                           {"Into", "Format.err_formatter"},
                                                           {"Foreign", "Format.err_formatter"}};
    static const std::map<std::string, char> kSuffixes{
        {"Int32", 'l'}, {"Int64", 'L'}, {"Nativeint", 'n'}};
    const std::string& maker = value.type->maker;
    if (maker == kAbstract)
      return fmt::format(fmt::runtime(value.number < 0 ? "({} ({}))" : "({} {})"), maker,
                         value.number.get_str());
    const std::string& name = value.constructor().name;
    if (kNames.contains(name)) return kNames.at(name);
    if (kSuffixes.contains(name))
      return "(" + spell(value.parts[0], false) + kSuffixes.at(name) + ")";
    if (maker == kTokenMaker) return "...";
    if (name.empty()) return value.parts[0].type == nullptr ? "..." : spellContainer(value);
    const bool known = name == "Pure" && value.parts[0].parts.size() == 1;
    return known ? "(lazy (" + spell(value.parts[0].parts[0], false) + "))" : "<lazy>";
  }

  /// Its first field has its items.
  std::string spellContainer(const Datum& value) const {
    const std::string module = value.type->maker == "Tables." ? "Hashtbl." : value.type->maker;
    const std::string& label = value.constructor().labels[0];
    const Datum& field = value.parts[0];
    const Datum& content = field.type->is(Kind::Cell) ? field.parts[0] : field;
    if (label == "text") {
      return "(let it = Buffer.create 1 in Buffer.add_string it " + spell(content, true) + "; it)";
    }
    if (label == "chars") {
      std::string text;
      for (const Datum& code : content.parts) text += static_cast<char>(code.number.get_ui());
      return "(Bytes.of_string " + quotedText(text, '"') + ")";
    }
    std::vector<const Datum*> items = itemsOf(content);
    if (module != "Queue.") std::ranges::reverse(items);
    const bool isMutable = field.type->is(Kind::Cell);
    std::string made = isMutable ? "" : module + "empty";
    for (const Datum* item : items) {
      const bool keyed = (label == "entries" || label == "bindings") && item->type != nullptr;
      const std::string added =
          keyed ? spell(item->parts[0], true) + " " + spell(item->parts[1], true)
                : spell(*item, true);
      made = !isMutable           ? fmt::format("({}add {} {})", module, added, made)
             : label == "entries" ? fmt::format("{}{}add it {}; ", made, module, added)
                                  : fmt::format("{}{}push {} it; ", made, module, added);
    }
    if (!isMutable) return made;
    const std::string empty = module + (label == "entries" ? "create 1" : "create ()");
    return made.empty() ? "(" + empty + ")" : fmt::format("(let it = {} in {}it)", empty, made);
  }

  const Harness& harness_;
  const std::vector<verifier::Choice>& choices_;
};

/// The position of its constructor, and its fields in order. None of these if it does not fit.
std::optional<std::pair<std::size_t, std::vector<const Expr*>>> fieldsIn(const Expr& literal,
                                                                         verifier::Type type) {
  for (std::size_t i = 0; i < type->constructors.size(); ++i) {
    const auto& [name, fields, labels, invariant, excluded] = type->constructors[i];
    const auto form = !name.empty()    ? Expr::Form::Constructor
                      : labels.empty() ? Expr::Form::Tuple
                                       : Expr::Form::Record;
    const bool isUnit = name.empty() && fields.empty() && literal.name == "()";
    if (!isUnit && (!literal.is(form) || literal.name != name)) continue;
    const bool spread = !name.empty() && fields.size() > 1 && literal.parts.size() == 1 &&
                        literal[0].is(Expr::Form::Tuple);
    std::vector<const Expr*> parts;
    for (const Expr& part : spread ? literal[0].parts : literal.parts) parts.push_back(&part);
    if (parts.size() != fields.size()) return std::nullopt;
    for (std::size_t k = 0; k < labels.size(); ++k) {
      const auto given = std::ranges::find(literal.labels, labels[k]);
      if (given == literal.labels.end()) return std::nullopt;
      parts[k] = &literal[given - literal.labels.begin()];
    }
    return std::pair(i, parts);
  }
  return std::nullopt;
}

}  // namespace

std::string escaped(const std::string& text, char quote) {
  constexpr std::string_view kSpecial = "\\\n\t\r\b";
  std::string spelled;
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == quote || kSpecial.find(c) != std::string_view::npos) {
      spelled += {'\\', c == quote ? c : std::string_view("\\ntrb")[kSpecial.find(c)]};
    } else {
      spelled += code < ' ' || code > '~' ? fmt::format("\\{:03}", code) : std::string(1, c);
    }
  }
  return spelled;
}

std::string notationOfName(const std::string& name) {
  static const std::set<std::string> kInfixWords{"mod", "land", "lor", "lxor",
                                                 "lsl", "lsr",  "asr", "or"};
  const auto isInWord = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '\'' || c > '~';
  };
  return std::ranges::all_of(name, isInWord) && !kInfixWords.contains(name) ? name
                                                                            : "( " + name + " )";
}

std::string notationOf(const Datum& value) {
  const Harness none;
  const std::vector<verifier::Choice> choices;
  const Speller speller(none, choices);
  return value.raised ? speller.spellData(value, false) : speller.spell(value, false);
}

std::string notationOf(const verifier::Input& input, const Harness& harness) {
  struct Step {
    const Harness::Entry* entry;
    std::vector<Datum> arguments;
    bool raises = false;
  };
  std::vector<Step> steps;
  if (harness.choice == nullptr && !harness.entries.empty())
    steps.push_back({&harness.entries[input.entry], input.arguments});
  std::vector<Datum> read;
  for (const Datum& unknown : input.unknowns) {
    const bool alias = std::ranges::count(harness.aliases, unknown.type) > 0;
    if (unknown.type == harness.choice) {
      steps.push_back({&harness.entries[unknown.number.get_ui()]});
    } else if (unknown.type == harness.raised) {
      steps.back().raises = true;
    } else if (steps.empty() ||
               steps.back().arguments.size() == steps.back().entry->labels.size()) {
      read.push_back(unknown);
    } else if (!alias || unknown.number != 0) {
      steps.back().arguments.push_back(unknown);
    }
  }
  const Speller speller(harness, input.choices);
  std::vector<std::string> calls;
  for (const auto& [entry, arguments, raises] : steps) {
    const std::string call = speller.spellCall(*entry, arguments);
    calls.push_back(raises                            ? "(try ignore (" + call + ") with _ -> ())"
                    : calls.size() + 1 < steps.size() ? "ignore (" + call + ")"
                                                      : call);
  }
  const std::string text = calls.empty() ? "()" : fmt::format("{}", fmt::join(calls, "; "));
  return read.empty() ? text : text + " [@inputs " + speller.spellAll(read, "; ") + "]";
}

Datum datumOf(const Expr& literal, verifier::Type type, verifier::Type exception) {
  const auto inner = [&](const Expr& part, verifier::Type own) {
    return datumOf(part, own, exception);
  };
  const std::string head =
      literal.is(Expr::Form::Apply) && literal.parts.size() == 2 ? literal[0].name : "";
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
  } else if (type->is(Kind::Bool) && (literal.name == "true" || literal.name == "false")) {
    datum.number = literal.name == "true" ? 1 : 0;
  } else if (type->is(Kind::Float) && literal.is(Expr::Form::Variable) &&
             kFloats.contains(literal.name)) {
    datum.real = kFloats.at(literal.name);
  } else if (type->is(Kind::Cell)) {
    datum.parts.push_back(inner(literal, type->element()));
  } else if (type->is(Kind::Function) && literal.is(Expr::Form::Function)) {
    datum.parts.push_back(inner(literal[0], type->result()));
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
