// The part of `Reader` for patterns.
#include <ranges>

#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {
namespace {

using verifier::Kind;

Pattern truthOf(bool value, std::size_t offset) {
  return {.form = Pattern::Form::Constant,
          .offset = offset,
          .literals = {{Kind::Bool, {.number = value ? 1 : 0}}}};
}

bool testsAnything(const Json& pattern) {
  return (pattern[0] != "any" && pattern[0] != "variable" && pattern[0] != "tuple") ||
         std::ranges::any_of(pattern[3], testsAnything);
}

bool forces(const Json& pattern) {
  return pattern[0] == "lazy" || std::ranges::any_of(pattern[3], forces);
}

/// Whether the compiler chooses between forcing one part first, and testing another.
bool hasARace(const Json& pattern) {
  return forces(pattern) && (std::ranges::count_if(pattern[3], testsAnything) > 1 ||
                             std::ranges::any_of(pattern[3], hasARace));
}

/// The compiler writes a range of characters out, and here it becomes one again.
void addAlternative(Pattern next, std::vector<Pattern>& all) {
  if (next.is(Pattern::Form::Either)) {
    for (Pattern& part : next.parts) addAlternative(std::move(part), all);
    return;
  }
  const auto isRange = [](const Pattern& one) {
    return one.is(Pattern::Form::Constant) && one.literals[0].kind == Kind::Char;
  };
  if (all.empty() || !isRange(all.back()) || !isRange(next) ||
      all.back().literals.back().value.number + 1 != next.literals[0].value.number) {
    all.push_back(std::move(next));
    return;
  }
  all.back().literals = {all.back().literals[0], next.literals.back()};
}

}  // namespace

Literal literalOf(const Json& constant) {
  const Json& kind = constant[0];
  const Json& content = constant[1];
  if (kind == "string") return {Kind::String, {.text = content}};
  if (kind == "float")
    return {Kind::Float, {.real = std::strtod(content.get<std::string>().c_str(), nullptr)}};
  if (kind == "boxed") return {Kind::Data, {.number = mpz_class(content.get<std::string>())}};
  return {kind == "char" ? Kind::Char : Kind::Int, {.number = content.get<long>()}};
}

Pattern Reader::readPattern(const Json& node, Matching& matching, const Setting& setting) {
  using enum Pattern::Form;
  static const std::map<std::string, Pattern::Form, std::less<>> kForms{
      {"any", Any},     {"variable", Variable},       {"constant", Constant},
      {"tuple", Tuple}, {"constructor", Constructor}, {"record", Record},
      {"array", Array}, {"either", Either},           {"lazy", Unknown}};
  Pattern made{kForms.at(node[0]), setting.offsetOf(node[2]), readType(node[1], *setting.scope)};
  const bool outer =
      std::exchange(matching.inAlternative, matching.inAlternative || made.is(Either));
  const std::size_t earlierTests = matching.tests.size();
  for (const Json& part : node[3]) {
    Pattern inner = readPattern(part, matching, setting);
    made.is(Either) ? addAlternative(std::move(inner), made.parts)
                    : made.parts.push_back(std::move(inner));
  }
  matching.inAlternative = outer;
  switch (made.form) {
    case Variable: {
      Binder*& binder = matching.variables[node[5]];
      if (binder == nullptr) binder = &newBinder(node[4], made.offset, made.type, setting);
      setting.scope->slots[node[5]] = &slots_.emplace_back(Slot{.value = made.binder = binder});
      break;
    }
    case Constant:
      made.literals = {literalOf(node[4])};
      if (made.literals[0].kind == Kind::Data) made.form = Unknown;
      break;
    case Record: made.labels = node[4].get<std::vector<std::string>>(); break;
    case Unknown: {
      if (outer) break;
      Binder& whole = newBinder("lazy", made.offset, made.type, setting);
      Ty* force = &types_.emplace_back(Ty{Ty::Form::Arrow, {made.type, made.parts[0].type}});
      Expr forcer = preludeValue({"Lazy", "force"}, made.offset, force);
      forcer.name = "a lazy value";
      matching.tests.insert(
          matching.tests.begin() + static_cast<std::ptrdiff_t>(earlierTests),
          {applicationOf(std::move(forcer), variableOf(whole, made.offset, made.type)),
           std::move(made.parts[0])});
      return patternOf(whole);
    }
    case Constructor: readConstructor(made, node, matching, setting); break;
    default: break;
  }
  return made;
}

void Reader::readConstructor(Pattern& made, const Json& node, Matching& matching,
                             const Setting& setting) {
  made.name = node[4];
  const Declaration* declaration = headOf(made.type)->declaration;
  if (declaration == predefined_.at("bool")) {
    made.form = Pattern::Form::Constant;
    made.literals = truthOf(made.name == "true", 0).literals;
  } else if (declaration != nullptr && declaration->isGadt()) {
    hasGadts_ = true;
    inspect(made.type);
  }
  if (made.name == "()" && declaration == nullptr)
    made = {Pattern::Form::Tuple, made.offset, made.type};
  if (node.size() <= 5) return;
  const Slot* extension = extensionOf(node, made.type, *setting.scope);
  if (extension == nullptr || (extension->token != nullptr && matching.inAlternative)) {
    made.form = Pattern::Form::Unknown;
    return;
  }
  made.extension = extension->position;
  if (extension->token == nullptr) return;
  Ty* type = extension->token->type;
  Binder& token = newBinder("token", made.offset, type, setting);
  made.parts.push_back(patternOf(token));
  matching.tests.push_back({applicationOf(preludeValue({"Unchecked", "is_token"}, made.offset),
                                          variableOf(token, made.offset, type),
                                          variableOf(*extension->token, made.offset, type)),
                            truthOf(true, made.offset)});
}

std::vector<Case> Reader::readCases(const Json& cases, const Setting& setting) {
  std::vector<Case> all;
  bool hasWritten = false;
  for (const Json& one : cases) {
    Matching matching{.inAlternative = hasARace(one[0])};
    Pattern pattern = readPattern(one[0], matching, setting);
    // Whether it sees what an earlier guard has written depends on how the match is compiled.
    if (hasWritten && readsMemory(pattern))
      pattern = {Pattern::Form::Unknown, pattern.offset, pattern.type, listOf(std::move(pattern))};
    const Definition::Reach outer = std::exchange(reach_, {});
    std::optional<Expr> guard;
    if (!one[1].is_null()) guard = read(one[1], setting);
    hasWritten = hasWritten || reach_.writes;
    reach_ |= outer;
    all.push_back(caseOf(std::move(pattern), std::move(matching.tests), std::move(guard),
                         read(one[2], setting)));
  }
  return all;
}

///     | lazy p when g -> body
///     | x when (match force x with p -> g | _ -> false) -> (match force x with p -> body)
Case Reader::caseOf(Pattern pattern, std::vector<Test> tests, std::optional<Expr> guard,
                    Expr body) {
  const auto truth = [&](bool value) {
    return constantOf(Kind::Bool, {.number = value ? 1 : 0}, pattern.offset);
  };
  for (auto& [subject, part] : tests | std::views::reverse) {
    if (!bindersOf(part).empty()) body = matchOf(subject, part, std::move(body));
    guard = matchOf(std::move(subject), std::move(part), std::move(guard).value_or(truth(true)));
    guard->cases.push_back({{}, std::nullopt, truth(false)});
  }
  return {std::move(pattern), std::move(guard), std::move(body)};
}

}  // namespace cinch::ocaml
