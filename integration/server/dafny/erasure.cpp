#include "integration/server/dafny/erasure.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rewrite/term.h"

namespace cinch::clients::dafny {
namespace {

constexpr std::string_view kSortOfTypes = "T@T";

constexpr std::array kWrappers{"Lit",      "LitInt",     "LitReal",     "$Box",     "$Unbox",
                               "int_2_U",  "U_2_int",    "bool_2_U",    "U_2_bool", "real_2_U",
                               "U_2_real", "char#ToInt", "char#FromInt"};

constexpr std::array<std::pair<std::string_view, std::string_view>, 21> kSynonyms{
    {{"Add", "+"},
     {"Sub", "-"},
     {"Mul", "*"},
     {"Div", "div"},
     {"Mod", "mod"},
     {"INTERNAL_add_boogie", "+"},
     {"INTERNAL_sub_boogie", "-"},
     {"INTERNAL_mul_boogie", "*"},
     {"INTERNAL_div_boogie", "div"},
     {"INTERNAL_mod_boogie", "mod"},
     {"INTERNAL_lt_boogie", "<"},
     {"INTERNAL_le_boogie", "<="},
     {"INTERNAL_gt_boogie", ">"},
     {"INTERNAL_ge_boogie", ">="},
     {"char#Plus", "+"},
     {"char#Minus", "-"},
     {"$IsBox", "$Is"},
     {"$IsAllocBox", "$IsAlloc"},
     {"Set#IsMember", "select"},
     {"MultiSet#Multiplicity", "select"},
     {"MultiSet#UpdateMultiplicity", "store"}}};

/// The names that users give have a `#` by the time that they get here.
bool isUsers(const std::string& name) {
  return name.find('#') != std::string::npos && !name.starts_with('$');
}

bool isFuel(const Form& form) {
  const std::string& name = headOf(form);
  return name == "$LZ" || name == "$LS" || name == "AsFuelBottom" || name.starts_with("$ly") ||
         (name.starts_with("$l#") && name.find("#ly#") != std::string::npos) ||
         (name.starts_with("StartFuel") && !isUsers(name));
}

std::string plainNameOf(const std::string& name) {
  for (const auto& [synonym, plain] : kSynonyms) {
    if (name == synonym) return std::string(plain);
  }
  if (name.ends_with("#Equal")) return "=";
  if (name.starts_with("MapType") && name.ends_with("Select")) return "select";
  if (name.starts_with("MapType") && name.ends_with("Store")) return "store";
  return name.starts_with("ISet#") || name.starts_with("IMap#") ? name.substr(1) : name;
}

/// The elements of all arrays make up one field, whose values are maps from positions.
Form heapAccess(const Forms& parts) {
  static const Shape kPosition("(IndexField ?0)");
  const auto position = kPosition.match(parts[2]);
  if (!position) return called(parts.size() == 3 ? "Heap#Read" : "Heap#Write", parts);
  const Form cells = filled("(Heap#Read ?0 ?1 IndexField)", parts);
  if (parts.size() == 3) return called("select", {cells, position->at(0)});
  return filled("(Heap#Write ?0 ?1 IndexField (store ?2 ?3 ?4))",
                {parts[0], parts[1], cells, position->at(0), parts[3]});
}

/// The heap of Dafny 2 has two indexes, and that of Dafny 4 is a map of maps.
Form withHeapAccess(Form call) {
  static const std::array kAccesses{Shape("(select ?0 ?1 ?2)"), Shape("(select (select ?0 ?1) ?2)"),
                                    Shape("(store ?0 ?1 ?2 ?3)"),
                                    Shape("(store ?0 ?1 (store (select ?0 ?1) ?2 ?3))")};
  for (const Shape& access : kAccesses) {
    const auto parts = access.match(call);
    if (parts && isHeap(parts->at(0))) return heapAccess(*parts);
  }
  return call;
}

Form plainCall(const std::string& name, Forms arguments) {
  const std::size_t count = arguments.size();
  if (count == 1 && holds(kWrappers, name)) return std::move(arguments[0]);
  if (count == 1 && name == "not") return negated(std::move(arguments[0]));
  if (name == "or") return anyOf(std::move(arguments));
  if (count == 2 && name == "=>")
    return implication(std::move(arguments[0]), std::move(arguments[1]));
  if (count == 2 && name == "=" && headOf(arguments[0]) == "type") return named("true");
  if (count == 2 && (name == ">" || name == ">="))
    return called(name == ">" ? "<" : "<=", {std::move(arguments[1]), std::move(arguments[0])});
  if (count == 2 && name == "Seq#FromArray") {
    return filled("(Seq#Slice (Heap#Read ?0 ?1 IndexField) 0 (_System.array.Length ?1))",
                  arguments);
  }
  Form call = called(name, std::move(arguments));
  return name == "select" || name == "store" ? withHeapAccess(std::move(call)) : call;
}

/// Boogie gives a variable the universal sort if a trigger has it in that position.
Form sortOfVariable(const Form& declaration, const Form& body) {
  constexpr std::array<std::pair<const char*, const char*>, 3> kCasts{
      {{"U_2_int", "Int"}, {"U_2_bool", "Bool"}, {"U_2_real", "Real"}}};
  if (declaration[1].text != kUniversalSort) return declaration[1];
  for (const auto& [cast, sort] : kCasts) {
    const Form use = called(cast, {declaration[0]});
    if (anyPart(body, [&](const Form& part) { return same(part, use); })) return named(sort);
  }
  return declaration[1];
}

/// Dafny keeps arithmetic out of a trigger with a variable: `forall i, t :: t == i + 1 ==> P(t)`.
bool putInTriggerVariable(Forms& variables, Form& body) {
  if (!body.startsWith("=>")) return false;
  Forms premises = conjunctsIn(body[1]);
  const Form first = premises.at(0);
  const auto variable = first.startsWith("=") && first[1].text.starts_with("_t#")
                            ? std::ranges::find(variables, first[1].text, headOf)
                            : variables.end();
  if (variable == variables.end() || mentions(first[2], first[1].text)) return false;
  variables.erase(variable);
  premises.erase(premises.begin());
  body = substituted(implication(allOf(premises), body[2]), {{first[1].text, first[2]}});
  return true;
}

}  // namespace

bool isBound(const Form& name) {
  return name.text.find('!') != std::string::npos;
}

bool isHeap(const Form& form) {
  const std::string& name = form.text;
  return headOf(form) == "Heap#Write" ||
         (name.starts_with('$') && !name.starts_with("$rhs") &&
          (name.find("Heap") != std::string::npos || name.find("heap") != std::string::npos));
}

bool isType(const Form& form) {
  constexpr std::array kBuiltIn{"TInt", "TBool", "TReal", "TChar", "TORDINAL", "TBitvector",
                                "TSet", "TISet", "TSeq",  "TMap",  "TIMap",    "TMultiSet"};
  const std::string& name = headOf(form);
  const bool parameter = !form.isList() && name.find('$') != std::string::npos &&
                         !name.starts_with('$') && !isUsers(name);
  return parameter || name.starts_with("Tclass.") || name.starts_with("#$") ||
         holds(kBuiltIn, name);
}

Form withFields(Form formula, const Renaming& fields) {
  for (Form& part : formula.items) part = withFields(std::move(part), fields);
  if (!formula.isList() || !headOf(formula).starts_with("Heap#")) return formula;
  const auto field = fields.find(formula[3].text);
  if (field == fields.end()) return formula;
  formula.items[3] = field->second;
  return heapAccess({formula.items.begin() + 1, formula.items.end()});
}

Form Eraser::erase(const Form& form) {
  if (!form.isList()) {
    const auto local = locals_.find(form.text);
    if (local == locals_.end()) return form.isSymbol() ? named(plainNameOf(form.text)) : form;
    forEachPart(local->second, [&](const Form& /*part*/) {
      if (room_-- == 0) form.fail("this formula is too large");
    });
    return local->second;
  }
  if (form.startsWith("!")) return erase(form[1]);
  if (form.startsWith("let")) return eraseLet(form);
  if (form.startsWith("forall") || form.startsWith("exists")) return eraseQuantifier(form);
  if (form.startsWith("and")) return eraseConjunction(form);
  return form.startsWith("_") ? form : eraseCall(form);
}

Form Eraser::eraseUnder(const Renaming& bound, const Form& body) {
  Renaming hidden;
  for (const auto& [name, value] : bound) {
    hidden.insert(locals_.extract(name));
    locals_[name] = value;
  }
  Form result = erase(body);
  for (const auto& entry : bound) locals_.erase(entry.first);
  locals_.merge(hidden);
  return result;
}

Form Eraser::eraseLet(const Form& let) {
  Renaming bound;
  for (const Form& binding : let[1].list()) bound[binding[0].text] = erase(binding[1]);
  return eraseUnder(bound, let[2]);
}

/// Boogie numbers a name anew each time it prints it. Here it is numbered by its depth, so two
/// copies of a formula are the same.
Form Eraser::eraseQuantifier(const Form& quantifier) {
  const std::size_t outside = depth_;
  Renaming bound;
  Forms variables;
  for (const Form& variable : quantifier[1].list()) {
    const std::string& name = variable[0].text;
    if (variable[1].text == kSortOfTypes || isFuel(variable[0])) continue;
    bound[name] = named(fmt::format("{}!{}.{}", name.substr(0, name.find("@@")), mark_, depth_++));
    variables.push_back(listOf({bound[name], sortOfVariable(variable, quantifier[2])}));
  }
  Form body = eraseUnder(bound, quantifier[2]);
  depth_ = outside;
  while (quantifier.startsWith("forall") && putInTriggerVariable(variables, body)) {
  }
  if (variables.empty()) return body;
  return listOf({quantifier[0], listOf(std::move(variables)), std::move(body)});
}

/// Boogie 2 prints an equivalence as two implications.
Form Eraser::eraseConjunction(const Form& conjunction) {
  const auto implies = [](const Form& form) { return form.startsWith("=>") && form.size() == 3; };
  Forms parts;
  if (conjunction.size() != 3 || !implies(conjunction[1]) || !implies(conjunction[2])) {
    for (const Form& part : argumentsOf(conjunction)) parts.push_back(erase(part));
    return allOf(std::move(parts));
  }
  for (const Form& half : argumentsOf(conjunction)) {
    for (const Form& side : argumentsOf(half)) parts.push_back(erase(side));
  }
  if (same(parts[0], parts[3]) && same(parts[1], parts[2]))
    return called("=", {std::move(parts[0]), std::move(parts[1])});
  return allOf({implication(parts[0], parts[1]), implication(parts[2], parts[3])});
}

Form Eraser::eraseCall(const Form& call) {
  const auto rank = ranks_.find(call[0].text);
  Forms arguments;
  for (std::size_t i = 1; i < call.size(); ++i) {
    const bool declared = rank != ranks_.end() && i <= rank->second.domain.size();
    if (declared && (rank->second.domain[i - 1].text == kSortOfTypes || isFuel(call[i]))) continue;
    arguments.push_back(erase(call[i]));
  }
  if (call[0].isSymbol()) return plainCall(plainNameOf(call[0].text), std::move(arguments));
  arguments.insert(arguments.begin(), call[0]);
  return listOf(std::move(arguments));
}

}  // namespace cinch::clients::dafny
