// The part of `Reader` for expressions.
#include <ranges>

#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {
namespace {

using Form = Expr::Form;
using verifier::Kind;

/// Of a node that needs no more than its parts and some details.
std::optional<Form> plainFormOf(const std::string& name) {
  static const std::map<std::string, Form> kForms{{"constant", Form::Constant},
                                                  {"match", Form::Match},
                                                  {"try", Form::Match},
                                                  {"tuple", Form::Tuple},
                                                  {"record", Form::Record},
                                                  {"constructor", Form::Constructor},
                                                  {"field", Form::Field},
                                                  {"set", Form::SetField},
                                                  {"array", Form::Array},
                                                  {"if", Form::If},
                                                  {"while", Form::While},
                                                  {"sequence", Form::Sequence},
                                                  {"for", Form::For},
                                                  {"assert", Form::Assert},
                                                  {"unreachable", Form::Unreachable}};
  const auto found = kForms.find(name);
  return found == kForms.end() ? std::nullopt : std::optional(found->second);
}

/// A locally abstract type is one variable inside a function, and another in the function's type.
Ty* afterParameter(const Pattern& parameter, Ty* function) {
  const bool shown = function->is(Ty::Form::Arrow);
  relate(parameter.type, shown ? function->parts[0] : function);
  return shown ? function->parts[1] : function;
}

bool raisesOnPurpose(const Binder& binder) {
  return binder.primitive == "%raise" || binder.is("failwith") || binder.is("invalid_arg");
}

}  // namespace

Expr Reader::read(const Json& node, const Setting& around) {
  const Setting setting{.scope = around.scope, .offsets = around.offsets, .repeats = true};
  const auto& form = node[0].get_ref<const std::string&>();
  Expr made{Form::Unknown, setting.offsetOf(node[2]), readType(node[1], *setting.scope)};
  if (const std::optional<Form> plain = plainFormOf(form)) {
    made.form = *plain;
    for (const Json& part : node[3]) made.parts.push_back(read(part, setting));
    readDetails(made, node, setting);
    return made;
  }
  if (form == "variable") {
    Slot& slot = slotOf(Space::Value, node[5], *setting.scope);
    if (slot.name.empty()) slot.name = node[4];
    made = use(valueIn(slot), made.offset, made.type);
    made.name = node[4];
    made.showsExternal = node[6];
    reach_.raises = reach_.raises || (setting.isOwn() && raisesOnPurpose(*made.binder));
    return made;
  }
  if (form == "apply") return readApplication(node, std::move(made), setting);
  if (form == "function")
    return readFunction(node[4], node[5], node.size() == 6 || node[6], made, setting);
  if (form == "local" || form == "pack") return readLocal(node, std::move(made), setting);
  if (form == "letop") return readLetOperator(node, std::move(made), setting);
  if (form == "format") return readFormat(node[4][1], std::move(made), setting);
  if (form == "lazy") {
    Expr work = thunkOf(node[3][0], setting);
    Ty* delay = &types_.emplace_back(Ty{Ty::Form::Arrow, {work.type, made.type}});
    return applicationOf(preludeValue({"Lazy", "from_fun"}, made.offset, delay), std::move(work));
  }
  for (const Json& part : node[3]) made.parts.push_back(thunkOf(part, setting));
  made.name = node[4];
  made.isTotal = !node[5];
  reach_ |= {true, true, true};
  return made;
}

void Reader::readDetails(Expr& made, const Json& node, const Setting& setting) {
  switch (made.form) {
    case Form::Constant: made.literal = literalOf(node[4]); break;
    case Form::Match:
      made.cases = readCases(node[4], setting);
      made.handlers = readCases(node[5], setting);
      made.isTotal = node[6];
      reach_.places = reach_.places || !made.isTotal;
      break;
    case Form::Record: made.labels = node[4].get<std::vector<std::string>>(); break;
    case Form::SetField: reach_.writes = true; [[fallthrough]];
    case Form::Field: made.name = node[4]; break;
    case Form::For: {
      Binder& counter = newBinder(node[5], made.offset, made[0].type, setting);
      define(Space::Value, node[6], counter.name, setting).value = &counter;
      made.name = node[4];
      made.cases.push_back({patternOf(counter), std::nullopt, read(node[7], setting)});
      break;
    }
    case Form::Assert:
      // The standard library is taken to be right about itself.
      made.isTotal = !setting.isOwn();
      break;
    case Form::Constructor: readConstructor(made, node, setting); break;
    default: break;
  }
}

void Reader::readConstructor(Expr& made, const Json& node, const Setting& setting) {
  made.name = node[4];
  const Declaration* declaration = headOf(made.type)->declaration;
  if (declaration == predefined_.at("bool"))
    made = constantOf(Kind::Bool, {.number = made.name == "true" ? 1 : 0}, made.offset);
  if (made.name == "()" && declaration == nullptr) made.form = Form::Tuple;
  if (node.size() <= 5) return;
  const Slot* extension = extensionOf(node, made.type, *setting.scope);
  if (extension == nullptr) {
    made.form = Form::Exposure;
    return;
  }
  made.extension = extension->position;
  if (const Binder* token = extension->token)
    made.parts.push_back(variableOf(*token, made.offset, token->type));
}

Expr Reader::use(const Binder& binder, std::size_t offset, Ty* type) {
  relate(binder.type, type);
  if (binder.type == nullptr && binder.external) inspect(type);
  for (const Binder* meaning : binder.meanings) use(*meaning, offset, type);
  if (binder.precondition != nullptr) use(*binder.precondition, offset, type);
  if (binder.definition != nullptr) reach_ |= binder.definition->reach;
  const std::string& primitive = binder.primitive;
  reach_ |= {primitive == "%raise" || primitive.ends_with("checked"),
             primitive == "%write" || (binder.external && binder.origin != Origin::Prelude), false,
             primitive.starts_with("%pure")};
  return variableOf(binder, offset, type);
}

/// Where arguments are left out, the others are evaluated at once:
///
///     f a _ c        match f a with g -> match c with z -> fun y -> g y z
Expr Reader::readApplication(const Json& node, Expr made, const Setting& setting) {
  const Json& parts = node[3];
  const auto first =
      static_cast<std::size_t>(std::find(parts.begin(), parts.end(), nullptr) - parts.begin());
  const bool waits = first < parts.size() &&
                     std::all_of(
                         node[4].begin(), node[4].begin() + static_cast<std::ptrdiff_t>(first - 1),
                         [](bool optional) { return optional; });
  made.form = Form::Apply;
  while (made.parts.size() < (waits ? 1 : first))
    made.parts.push_back(read(parts[made.parts.size()], setting));
  if (first == parts.size()) return made;
  Ty* const type = std::exchange(made.type, nullptr);
  const std::size_t offset = made.offset;
  std::vector<Binder*> given{&newBinder("f", offset, nullptr, setting)};
  std::vector<Argument> rest;
  std::size_t next = made.parts.size();
  std::vector<Expr> values = listOf(waits ? std::move(made.parts[0]) : std::move(made));
  for (; next < parts.size(); ++next) {
    rest.push_back(
        {&newBinder("x", offset, nullptr, setting), node[4][next - 1], !parts[next].is_null()});
    if (!rest.back().isGiven) continue;
    given.push_back(rest.back().binder);
    values.push_back(read(parts[next], setting));
  }
  Expr whole = awaiting(applicationOf(variableOf(*given[0], offset)), true, rest, setting);
  for (std::size_t i = given.size(); i-- > 0;) {
    whole.type = type;
    whole = matchOf(std::move(values[i]), patternOf(*given[i]), std::move(whole));
  }
  whole.type = type;
  return whole;
}

/// At a gap, the function gets the arguments so far, unless all of those are optional.
Expr Reader::awaiting(Expr call, bool onlyOptional, std::span<const Argument> rest,
                      const Setting& setting) {
  if (rest.empty()) return call;
  const auto& [binder, isOptional, isGiven] = rest[0];
  if (!isGiven && !onlyOptional) {
    Binder& result = newBinder("f", call.offset, nullptr, setting);
    Expr later = awaiting(applicationOf(variableOf(result, call.offset)), true, rest, setting);
    return matchOf(std::move(call), patternOf(result), std::move(later));
  }
  call.parts.push_back(variableOf(*binder, call.offset));
  Expr later = awaiting(std::move(call), onlyOptional && isOptional, rest.subspan(1), setting);
  return isGiven ? std::move(later) : functionOf(patternOf(*binder), std::move(later));
}

/// A default, and a pattern that can fail or that reads memory, wait for the last argument.
Expr Reader::readFunction(const Json& parameters, const Json& tail, bool isTotal, const Expr& whole,
                          const Setting& setting) {
  std::vector<Pattern> patterns;
  std::vector<Expr> waiting;
  for (const Json& parameter : parameters) {
    Matching matching;
    std::optional<Expr> fallback;
    if (!parameter[2].is_null()) fallback = read(parameter[2], setting);
    Pattern pattern = readPattern(parameter[0], matching, setting);
    if (!fallback && parameter[4]) {
      patterns.push_back(std::move(pattern));
      continue;
    }
    const std::size_t offset = pattern.offset;
    const std::string name = pattern.binder != nullptr ? pattern.binder->name : "arg";
    Binder& given = newBinder(name, offset, readType(parameter[1], *setting.scope), setting);
    patterns.push_back(patternOf(given));
    Expr value = variableOf(given, offset, given.type);
    if (fallback) {
      Binder& some = newBinder(name, offset, pattern.type, setting);
      value = matchOf(std::move(value),
                      {Pattern::Form::Constructor, offset, given.type, {patternOf(some)}, "Some"},
                      variableOf(some, offset, some.type));
      value.type = pattern.type;
      value.cases.push_back({{}, std::nullopt, std::move(*fallback)});
    }
    Expr& match =
        waiting.emplace_back(Expr{Form::Match, offset, nullptr, listOf(std::move(value))});
    match.isTotal = parameter[3];
    match.cases.push_back(
        caseOf(std::move(pattern), std::move(matching.tests), std::nullopt, {Form::Unreachable}));
  }
  const bool hasCases = !tail[0].is_string();
  Expr body = hasCases ? Expr{Form::Function, whole.offset} : read(tail, setting);
  if (hasCases) {
    body.cases = readCases(tail, setting);
    body.isTotal = isTotal;
  }
  reach_.places = reach_.places || !isTotal || !waiting.empty();
  Ty* rest = whole.type;
  for (const Pattern& pattern : patterns) rest = afterParameter(pattern, rest);
  if (hasCases) afterParameter(body.cases[0].pattern, rest);
  if (hasCases && !waiting.empty()) {
    Binder& last = newBinder("arg", whole.offset, body.cases[0].pattern.type, setting);
    patterns.push_back(patternOf(last));
    body.form = Form::Match;
    body.parts.push_back(variableOf(last, whole.offset, last.type));
  }
  for (Expr& match : waiting | std::views::reverse) {
    Expr* hole = &match;
    while (hole->is(Form::Match)) hole = &hole->cases[0].body;
    *hole = std::move(body);
    body = std::move(match);
  }
  for (Pattern& pattern : patterns | std::views::reverse)
    body = functionOf(std::move(pattern), std::move(body));
  body.offset = whole.offset;
  body.type = whole.type;
  return body;
}

///     let* p = a and* q = b in body
///     ( let* ) (match a with x -> ( and* ) x b) (fun (p, q) -> body)
Expr Reader::readLetOperator(const Json& node, Expr made, const Setting& setting) {
  Expr value = read(node[3][0], setting);
  for (std::size_t i = 1; i < node[3].size(); ++i) {
    Binder& first = newBinder("x", made.offset, nullptr, setting);
    Expr pair = applicationOf(read(node[4][i], setting), variableOf(first, made.offset),
                              read(node[3][i], setting));
    value = matchOf(std::move(value), patternOf(first), std::move(pair));
  }
  Expr rest{Form::Function, made.offset};
  rest.cases = readCases(node[5], setting);
  rest.isTotal = node[6];
  made.form = Form::Apply;
  made.parts = listOf(read(node[4][0], setting), std::move(value), std::move(rest));
  return made;
}

/// A package is known only to the outside, which may call all that is in it.
Expr Reader::readLocal(const Json& node, Expr made, const Setting& setting) {
  Setting inner = setting;
  made.form = Form::Let;
  made.block = inner.block = &blocks_.emplace_back();
  if (node[0] == "local") {
    readItems(node[4], inner);
    made.parts.push_back(read(node[5], setting));
  } else {
    Expr package{Form::Exposure, made.offset, made.type};
    addExposed(readModule(node[4], inner), inner, package.parts);
    made.parts.push_back(std::move(package));
  }
  return made.block->empty() ? std::move(made.parts[0]) : std::move(made);
}

Expr Reader::thunkOf(const Json& node, const Setting& setting) {
  Expr thunk = functionOf({}, read(node, setting));
  thunk.offset = setting.offsetOf(node[2]);
  thunk.type = &types_.emplace_back(
      Ty{Ty::Form::Arrow, {predefined_.at("unit")->alias, readType(node[1], *setting.scope)}});
  return thunk;
}

}  // namespace cinch::ocaml
