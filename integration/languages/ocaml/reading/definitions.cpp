// The part of `Reader` for `let`.
#include <ranges>

#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {
namespace {

constexpr std::string_view kPropertyPrefix = "prop_";

void addVariables(const Json& pattern, std::vector<const Json*>& variables) {
  if (pattern[0] == "variable") variables.push_back(&pattern);
  for (const Json& part : pattern[3]) addVariables(part, variables);
}

/// Whether it may be evaluated once for each of its types, for it has no effect.
bool isValue(const Expr& expression) {
  using enum Expr::Form;
  switch (expression.form) {
    case Constant:
    case Function: return true;
    case Variable: return expression.binder->arity > 0 || !expression.binder->external;
    case Array: return expression.parts.empty();
    case Record:
      if (touchesMutable(expression.type, {})) return false;
      break;
    case Field:
      if (touchesMutable(expression[0].type, {expression.name})) return false;
      break;
    case Let:
      if (!std::ranges::all_of(*expression.block, &Definition::isValue)) return false;
      break;
    case If:
    case Tuple:
    case Constructor: break;
    default: return false;
  }
  return std::ranges::all_of(expression.parts, isValue);
}

bool mayFail(const Pattern& pattern) {
  using enum Pattern::Form;
  const bool tests = !pattern.is(Any) && !pattern.is(Variable) && !pattern.is(Tuple) &&
                     !(pattern.is(Record) && !touchesMutable(pattern.type, pattern.labels));
  return tests || std::ranges::any_of(pattern.parts, mayFail);
}

bool namesOneOf(const Expr& expression, const std::vector<Case>& bindings) {
  bool found = expression.binder != nullptr &&
               std::ranges::count(bindings, expression.binder,
                                  [](const Case& binding) { return binding.pattern.binder; }) > 0;
  forEachPart(expression, [&](const Expr& part) { found = found || namesOneOf(part, bindings); });
  return found;
}

}  // namespace

void Reader::postponeLet(const Json& item, const Setting& setting) {
  const bool recursive = item[1];
  const std::span<const Json> all = item[2].get_ref<const Json::array_t&>();
  Slot* group = nullptr;
  for (const Json& binding : all) {
    if (group == nullptr || !recursive) {
      group = &slots_.emplace_back();
      group->fill = [this, recursive, setting,
                     own = recursive ? all : std::span(&binding, 1)](Slot& /*slot*/) {
        Module names;
        Setting inner = setting;
        inner.module = &names;
        const Definition::Reach outer = reach_;
        readLet(recursive, own, inner);
        reach_ = outer;
      };
    }
    std::vector<const Json*> variables;
    addVariables(binding[0], variables);
    for (const Json* variable : variables) {
      const std::size_t ident = (*variable)[5];
      define(Space::Value, ident, (*variable)[4], setting).fill =
          [this, group, ident, scope = setting.scope](Slot& slot) {
            filled(*group);
            if (scope->slots.at(ident) != &slot) slot.same = scope->slots.at(ident);
          };
    }
  }
}

void Reader::readLet(bool recursive, std::span<const Json> bindings, const Setting& setting) {
  if (recursive) return readRecursion(bindings, setting);
  for (const Json& binding : bindings) {
    const Binder* precondition = readPrecondition(binding, setting);
    const Definition::Reach outer = std::exchange(reach_, {});
    Expr value = read(binding[1], setting);
    Matching matching;
    Pattern pattern = readPattern(binding[0], matching, setting);
    for (const auto& [ident, binder] : matching.variables) binder->precondition = precondition;
    reach_.places = reach_.places || mayFail(pattern);
    addDefinition(listOf(Case{std::move(pattern), std::nullopt, std::move(value)}), setting);
    for (auto& [subject, part] : matching.tests)
      addDefinition(listOf(Case{std::move(part), std::nullopt, std::move(subject)}), setting);
    publish(binding, matching, setting);
    reach_ |= outer;
  }
}

/// A value that is defined by itself may be any, and the outside gets what is written for it.
void Reader::readRecursion(std::span<const Json> bindings, const Setting& setting) {
  std::vector<const Binder*> preconditions;
  for (const Json& binding : bindings) preconditions.push_back(readPrecondition(binding, setting));
  const Definition::Reach outer = std::exchange(reach_, {});
  std::vector<Case> all;
  for (const Json& binding : bindings) {
    Matching matching;
    all.push_back({readPattern(binding[0], matching, setting)});
    matching.variables.begin()->second->precondition = preconditions[all.size() - 1];
    publish(binding, matching, setting);
  }
  for (std::size_t i = 0; i < all.size(); ++i) all[i].body = read(bindings[i][1], setting);
  std::vector<bool> isCyclic;
  for (const Case& binding : all)
    isCyclic.push_back(!binding.body.is(Expr::Form::Function) && namesOneOf(binding.body, all));
  std::vector<Case> functions;
  Expr written{Expr::Form::Exposure};
  for (std::size_t i = 0; i < all.size(); ++i) {
    Case& binding = all[i];
    if (binding.body.is(Expr::Form::Function)) {
      functions.push_back(std::move(binding));
      continue;
    }
    Expr any{Expr::Form::Unknown, binding.body.offset, binding.body.type, {}, "a cyclic value"};
    if (isCyclic[i]) written.parts.push_back(std::exchange(binding.body, std::move(any)));
    addDefinition(listOf(std::move(binding)), setting);
  }
  if (!functions.empty()) addDefinition(std::move(functions), setting, true);
  if (!written.parts.empty()) addEffect(std::move(written), setting);
  reach_ |= outer;
}

const Binder* Reader::readPrecondition(const Json& binding, const Setting& setting) {
  const Json& condition = binding[3];
  if (condition.is_null()) return nullptr;
  Expr whole{Expr::Form::Function, setting.offsetOf(binding[0][2]),
             readType(condition[1][1], *setting.scope)};
  for (const Json& parameter : condition[0] | std::views::reverse) {
    whole.type = &types_.emplace_back(
        Ty{Ty::Form::Arrow, {readType(parameter[1], *setting.scope), whole.type}});
  }
  Binder& test = newBinder("requires", whole.offset, whole.type, setting);
  test.arity = condition[0].size();
  const Definition::Reach outer = std::exchange(reach_, {});
  addDefinition(listOf(Case{patternOf(test), std::nullopt,
                            readFunction(condition[0], condition[1], true, whole, setting)}),
                setting);
  if (reach_.writes)
    throw InputError("a precondition may not write to anything, or call what has no model",
                     test.offset);
  reach_ |= outer;
  return &test;
}

void Reader::publish(const Json& binding, const Matching& matching, const Setting& setting) {
  for (const auto& [ident, binder] : matching.variables) {
    binder->end = setting.offsetOf(binding[2]);
    define(Space::Value, ident, binder->name, setting).value = binder;
    if (setting.isOwn() && !setting.repeats && binder->name.starts_with(kPropertyPrefix) &&
        binding[0][0] == "variable")
      properties_.push_back({setting.path + binder->name, binder, &binding[0][1], setting.scope});
  }
}

Definition& Reader::addDefinition(std::vector<Case> bindings, const Setting& setting,
                                  bool recursive) {
  Definition& made = definitions_.emplace_back(
      Definition{std::move(bindings), recursive, setting.origin(), setting.module != nullptr});
  made.reach = reach_;
  for (const auto& [pattern, guard, value] : made.bindings) {
    relate(value.type, pattern.type);
    // The library makes a function by a partial application only where that has no effect.
    const bool harmless = !made.isOwn() && made.isMember && arrowsIn(pattern.type) > 0;
    made.isValue = made.isValue && (harmless || (isValue(value) && !mayFail(pattern)));
    for (Binder* binder : bindersOf(pattern)) {
      made.binders.push_back(binder);
      binder->definition = &made;
      for (Ty* part : partsOf(binder->type)) {
        if (part->isGeneric && std::ranges::count(made.generics, part) == 0)
          made.generics.push_back(part);
      }
    }
  }
  setting.block->push_back(&made);
  return made;
}

void Reader::addEffect(Expr effect, const Setting& setting) {
  addDefinition(listOf(Case{{.offset = effect.offset}, std::nullopt, std::move(effect)}), setting);
}

Binder& Reader::newBinder(std::string name, std::size_t offset, Ty* type, const Setting& setting) {
  return binders_.emplace_back(Binder{std::move(name), offset, type, setting.origin()});
}

}  // namespace cinch::ocaml
