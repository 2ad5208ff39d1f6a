#include "integration/languages/ocaml/outside/recipes.h"

#include <fmt/format.h>

#include <ranges>

namespace cinch::ocaml {
namespace {

using verifier::Operation;

/// The sealed types that the interface may hand out in ways that no monotype shows. Nothing if that
/// may be any.
std::optional<std::set<const Declaration*>> leakedBy(const Interface& interface) {
  std::set<const Declaration*> leaked;
  const auto leak = [&](const std::vector<Ty*>& parts) {
    for (const Ty* part : parts) {
      if (part->isSealed()) leaked.insert(part->declaration);
    }
  };
  for (Ty* type : interface.shared) leak(partsOf(type, true));
  for (const Export& value : interface.values) {
    for (Ty* part : partsOf(value.value.type, true)) {
      const Declaration* own = part->declaration;
      if (part->is(Ty::Form::Opaque) || (own != nullptr && own->isGadt())) return std::nullopt;
      if (own == nullptr || (!own->isSealed && !own->isAbstract())) continue;
      leak(partsOf(*own));
      for (Ty* argument : part->parts) leak(partsOf(argument, true));
    }
  }
  return interface.hasClasses ? std::nullopt : std::optional(leaked);
}

std::string patternFor(Type type, std::span<const std::pair<std::size_t, std::size_t>> path) {
  if (path.empty()) return "it";
  const auto [position, field] = path[0];
  const verifier::Constructor& constructor = type->constructors[position];
  std::vector<std::string> parts(constructor.fields.size(), "_");
  parts[field] = patternFor(constructor.fields[field], path.subspan(1));
  if (!constructor.labels.empty())
    return fmt::format("{{{} = {}; _}}", constructor.labels[field], parts[field]);
  if (parts.size() == 1 && (parts[0] == "it" || parts[0].starts_with('(')))
    return constructor.name + " " + parts[0];
  return fmt::format("{}{}({})", constructor.name, constructor.name.empty() ? "" : " ",
                     fmt::join(parts, ", "));
}

}  // namespace

Recipes::Recipes(Lowering& lowering, const Interface& interface, Harness& harness)
    : lowering_(lowering), types_(lowering.types()), interface_(interface), harness_(harness) {}

Types Recipes::recipesIn(Type type) {
  Types found = types_.sealed().empty() ? Types() : types_.partsBefore(type);
  std::erase_if(found, [&](Type part) { return !types_.sealed().contains(part); });
  return found;
}

bool Recipes::isMutable(Type recipe) {
  return types_.traitsOf(types_.sealed().at(recipe).real).isAlive();
}

bool Recipes::mayShare(const Types& parameters) {
  std::size_t holders = 0;
  bool callsBack = false;
  for (const Type parameter : parameters) {
    const bool isOne = types_.sealed().contains(parameter);
    if (std::ranges::any_of(recipesIn(parameter), [&](Type one) { return isMutable(one); }))
      holders += isOne ? 1 : 2;
    callsBack = callsBack || std::ranges::count(types_.partsBefore(parameter), Kind::Function,
                                                &verifier::TypeNode::kind) > 0;
  }
  return holders > (callsBack ? 0 : 1);
}

Types Recipes::inputsOf(Type function) {
  Types inputs = parametersOf(function);
  if (recipesIn(function).empty()) return inputs;
  if (recipes_.empty()) leaked_ = leakedBy(interface_);
  const bool shares = mayShare(inputs);
  for (Type& input : inputs) {
    for (const Type part : recipesIn(input)) {
      Recipe& recipe = recipeFor(part);
      if (shares && part != input && isMutable(part)) recipe.isComplete = false;
    }
    if (shares && types_.sealed().contains(input) && isMutable(input)) input = orAnyValue(input);
  }
  return inputs;
}

Recipes::Recipe& Recipes::recipeFor(Type type) {
  const auto [known, added] = recipes_.try_emplace(type, Recipe{types_.sealed().at(type)});
  if (added) findWays(known->second);
  return known->second;
}

Type Recipes::orAnyValue(Type recipe) {
  verifier::TypeNode& either = lowering_.program().types.emplace_back(
      verifier::TypeNode{Kind::Data, recipe->name, {}, {{"built", {recipe}}}});
  recipes_[&either] = {{&either, types_.sealed().at(recipe).real}, {Way()}, false};
  return &either;
}

Recipes::Builder Recipes::builderOf(const Export& value, Type variable) {
  std::vector<Ty*> generics = partsOf(value.value.type);
  std::erase_if(generics, [](const Ty* one) { return !one->isGeneric || one->is(Ty::Form::Row); });
  const std::size_t mark = types_.mark();
  types_.assign(generics, Types(generics.size(), variable));
  types_.learn(value.value.type, types_.widest(value.value.type, value.value.offset));
  const Type real = types_.of(value.value.type, value.value.offset);
  const Type seen = types_.seenAs(value.value.type, value.value.offset);
  types_.rewind(mark);
  const Types parameters = parametersOf(seen);
  return {&value, variable, real, parameters, resultAfter(seen, parameters.size())};
}

void Recipes::findWays(Recipe& recipe) {
  const auto& [own, real, view, arguments] = recipe.sealed;
  const Type variable = arguments.empty() ? types_.plain(Kind::Int) : arguments[0];
  const bool isRegular = std::ranges::count(arguments, variable) == std::ssize(arguments);
  recipe.isComplete = leaked_ && !leaked_->contains(view) && !types_.traitsOf(real).functions;
  Types shared;
  for (Ty* type : interface_.shared) shared.push_back(types_.seenAs(type, 0));
  // A client can look into a private type.
  if (isMutable(own) && (!view->isAbstract() || showsParts(shared, recipe)))
    recipe.isComplete = false;
  if (!isRegular) {
    recipe.isComplete = false;
    return;
  }
  for (const Export& value : interface_.values) {
    if (std::ranges::count(partsOf(value.value.type, true), view, &Ty::declaration) == 0) continue;
    const Builder builder = builderOf(value, variable);
    if (!keepsToItself(recipe, builder)) recipe.isComplete = false;
    Types around;
    Path path;
    addResults(recipe, builder, builder.result, around, path);
    const auto changed = std::ranges::find(builder.parameters, own);
    if (changed != builder.parameters.end() && isMutable(own) && mayWrite(builder))
      addWay(recipe, builder, {}, changed - builder.parameters.begin());
  }
}

bool Recipes::keepsToItself(const Recipe& recipe, const Builder& builder) {
  const auto& [own, real, view, arguments] = recipe.sealed;
  const auto isOtherInstance = [&, own = own, view = view](Type part) {
    return part != own && types_.sealed().at(part).view == view;
  };
  const bool isPolymorphic =
      std::ranges::any_of(partsOf(builder.value->value.type), &Ty::inspected);
  const bool writes = mayWrite(builder);
  const Types results = recipesIn(builder.result);
  if (std::ranges::any_of(results, isOtherInstance) ||
      (isPolymorphic && arguments.empty() && (writes || !results.empty())))
    return false;
  Types others;
  for (const Type parameter : builder.parameters) {
    if (leaks(parameter, recipe)) return false;
    if (parameter != own) others.push_back(parameter);
    if (writes && std::ranges::any_of(recipesIn(parameter), isOtherInstance)) return false;
  }
  if (!isMutable(own)) return true;
  // Nothing else may come to share what it holds.
  Types all = builder.parameters;
  all.push_back(builder.result);
  if (builder.result != own) others.push_back(builder.result);
  return !showsParts(others, recipe) && !((writes || !results.empty()) && mayShare(all));
}

bool Recipes::mayWrite(const Builder& builder) {
  return builder.value->value.binder->definition->reach.writes ||
         std::ranges::any_of(builder.parameters, [&](Type parameter) {
           return std::ranges::any_of(recipesIn(parameter), [&](Type part) {
             return types_.traitsOf(types_.sealed().at(part).real).functions;
           });
         });
}

bool Recipes::showsParts(const Types& types, const Recipe& recipe) {
  const Types inside = verifier::reachableFrom({recipe.sealed.real});
  return std::ranges::any_of(types, [&](Type type) {
    return std::ranges::any_of(types_.partsBefore(type), [&](Type part) {
      return part->isMutable() && std::ranges::count(inside, part) > 0;
    });
  });
}

bool Recipes::leaks(Type given, const Recipe& recipe) {
  if (types_.sealed().contains(given)) return false;
  return std::ranges::any_of(types_.partsBefore(given), [&](Type part) {
    const bool isOpen = part->isMutable() || part->is(Kind::Function);
    return isOpen && std::ranges::any_of(recipesIn(part->parts[0]), [&](Type inner) {
             return types_.sealed().at(inner).view == recipe.sealed.view;
           });
  });
}

void Recipes::addResults(Recipe& recipe, const Builder& builder, Type type, Types& around,
                         Path& path) {
  const Type own = recipe.sealed.recipe;
  if (type == own) return addWay(recipe, builder, path, std::nullopt);
  if (std::ranges::count(recipesIn(type), own) == 0) return;
  if (!type->is(Kind::Data) || !type->maker.empty() || std::ranges::count(around, type) > 0) {
    recipe.isComplete = false;
    return;
  }
  around.push_back(type);
  for (std::size_t i = 0; i < type->constructors.size(); ++i) {
    for (std::size_t k = 0; k < type->constructors[i].fields.size(); ++k) {
      path.emplace_back(i, k);
      addResults(recipe, builder, type->constructors[i].fields[k], around, path);
      path.pop_back();
    }
  }
  around.pop_back();
}

void Recipes::addWay(Recipe& recipe, const Builder& builder, Path path,
                     std::optional<std::size_t> changed) {
  const Export& value = *builder.value;
  const Binder& binder = *value.value.binder;
  if (parametersOf(builder.real).size() < builder.parameters.size()) return;
  for (const Type parameter : builder.parameters) {
    for (const Type part : recipesIn(parameter)) {
      const Types& arguments = types_.sealed().at(part).arguments;
      if (std::ranges::count(arguments, builder.variable) == std::ssize(arguments)) continue;
      // Each recipe might need another, at a larger type.
      recipe.isComplete = false;
      return;
    }
  }
  harness_.builders.insert(&binder);
  std::string name = binder.name;
  while (std::ranges::count(recipe.sealed.recipe->constructors, name,
                            &verifier::Constructor::name) > 0)
    name += "'";
  recipe.sealed.recipe->constructors.push_back({name, builder.parameters});
  recipe.ways.push_back(
      {{callOf(value, builder.parameters.size()),
        path.empty() ? "" : patternFor(builder.result, path), changed,
        changed && (binder.definition->reach.raises || mayShare(builder.parameters))},
       lowering_.exported(value.value, builder.real, true),
       std::move(path)});
  for (const Type parameter : builder.parameters) {
    for (const Type part : recipesIn(parameter)) recipeFor(part);
  }
}

void Recipes::close(bool stateful, Lowering::Conversions& conversions) {
  for (auto& [type, recipe] : recipes_) {
    // A type with no finite value would make each proof about it empty.
    if (stateful || !recipe.isComplete || !simplestDatum(type)) {
      recipe.sealed.recipe->constructors.push_back({"_"});
      recipe.ways.emplace_back();
    }
    for (const Way& way : recipe.ways) harness_.recipes[type].push_back(way.notation);
    conversions.makers[type] = [this, &own = recipe, &conversions](const Core& given) {
      return made(own, given, conversions);
    };
  }
}

Recipes::Core Recipes::made(const Recipe& recipe, const Core& given,
                            Lowering::Conversions& conversions) {
  const Type real = recipe.sealed.real;
  Core match{Operation::Match, real, {given}};
  for (const Way& way : recipe.ways) {
    const bool calls = !way.notation.call.name.empty();
    const Types wanted = calls ? parametersOf(way.function.type) : Types{real};
    verifier::Pattern pattern{verifier::Pattern::Form::Construct, {}, match.cases.size()};
    std::vector<Core> arguments;
    for (const Type field : given.type->constructors[pattern.constructor].fields) {
      const Core part = verifier::variableOf(lowering_.newVariable(), field);
      pattern.parts.push_back(verifier::bindingOf(part.variable.index));
      arguments.push_back(lowering_.converted(part, wanted[arguments.size()], conversions));
    }
    match.cases.push_back({std::move(pattern), std::nullopt,
                           calls               ? followed(way, std::move(arguments), real)
                           : arguments.empty() ? lowering_.unspecified(real)
                                               : std::move(arguments[0])});
  }
  return match;
}

Recipes::Core Recipes::followed(const Way& way, std::vector<Core> arguments, Type real) {
  const Core it = verifier::variableOf(lowering_.newVariable(), real);
  const std::optional<std::size_t> changed = way.notation.changed;
  Core before = changed ? std::exchange(arguments[*changed], it) : Core();
  const Type result = resultAfter(way.function.type, arguments.size());
  arguments.insert(arguments.begin(), way.function);
  Core call =
      arguments.size() == 1 ? way.function : Core{Operation::Apply, result, std::move(arguments)};
  if (changed) {
    call = let(lowering_.newVariable(), std::move(call), lowering_.unit());
    if (way.notation.mayRaise)
      call = {Operation::Resume, lowering_.unit().type, listOf(std::move(call), lowering_.unit())};
    return let(it.variable.index, std::move(before),
               let(lowering_.newVariable(), std::move(call), it));
  }
  if (way.path.empty()) return call;
  verifier::Pattern whole;
  verifier::Pattern* hole = &whole;
  for (Type type = result; const auto& [position, field] : way.path) {
    const Types& fields = type->constructors[position].fields;
    *hole = {verifier::Pattern::Form::Construct, std::vector<verifier::Pattern>(fields.size()),
             position};
    hole = &hole->parts[field];
    type = fields[field];
  }
  *hole = verifier::bindingOf(it.variable.index);
  Core match{Operation::Match, real, listOf(std::move(call))};
  match.cases = {{whole, std::nullopt, it}, {{}, std::nullopt, {Operation::Halt, real}}};
  return match;
}

}  // namespace cinch::ocaml
