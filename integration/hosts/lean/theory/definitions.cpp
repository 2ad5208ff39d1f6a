// Decides how each function is to be defined. The user's go by their equation lemmas. Those of the
// library are often defined for speed, so they go by their `simp` lemmas where those say enough.
#include "integration/hosts/lean/theory/operators.h"
#include "integration/hosts/lean/theory/theory.h"
#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch::lean {
namespace {

/// How many of the library's functions may be unfolded one inside another.
constexpr std::size_t kDeepestLibraryCall = 8;
/// Polymorphic recursion would ask for definitions without end.
constexpr std::ptrdiff_t kMostDefinitions = 150;
constexpr std::size_t kMostLaws = 60;
constexpr int kMillisecondsForALaw = 100;

bool holdsNat(const Type& type, std::vector<const Type*>& seen) {
  if (type.isNat()) return true;
  if (!addNew(seen, &type)) return false;
  if (type.name == "->") return holdsNat(*type.parts[1], seen);
  return std::ranges::any_of(type.constructors, [&](const Alternative& constructor) {
    return std::ranges::any_of(constructor.binders, [&](const Binder& field) {
      return field.type != nullptr && holdsNat(*field.type, seen);
    });
  });
}

Terms parametersOf(const Symbol* function) {
  Terms parameters;
  for (const Sort sort : function->domain)
    parameters.push_back(function->bank->newVariable("x", sort));
  return parameters;
}

}  // namespace

void Theory::defineAllIn(const Terms& formulas) {
  for (const Symbol* function : functionsOf(formulas)) {
    if (undefined_.contains(function)) define(*undefined_.at(function), {});
  }
}

/// `callers` are the library's functions that have been unfolded on the way here.
void Theory::define(Constant& constant, const Symbols& callers) {
  using Kind = Constant::Kind;
  undefined_.erase(constant.symbol);
  std::vector<const char*> ways{"equation"};
  if (constant.library && constant.name != "BEq.beq") {
    ways = {"cases", "simplified"};
    if (!constant.sealed) ways.push_back("equation");
  }
  if (constant.kind == Kind::Predicate) std::erase(ways, std::string_view("equation"));
  const bool hopeless = constant.kind == Kind::Opaque || constant.kind == Kind::Constructor ||
                        constant.kind == Kind::Field || callers.size() >= kDeepestLibraryCall ||
                        std::distance(definitions.begin(), definitions.end()) >= kMostDefinitions;
  const auto works = [&](const char* way) { return defineBy(way, constant, callers); };
  if (hopeless || std::ranges::none_of(ways, works)) {
    if (hopeless || constant.kind != Kind::Predicate) return leaveOpaque(constant);
    defineByRules(constant);
  }
  const Definition* definition = definitions.find(constant.symbol);
  Symbols deeper = constant.library ? callers : Symbols();
  if (constant.library) deeper.push_back(constant.symbol);
  for (const Symbol* callee : definition != nullptr ? functionsOf(definition->body) : Symbols()) {
    if (undefined_.contains(callee)) define(*undefined_.at(callee), deeper);
  }
}

bool Theory::defineBy(const char* way, Constant& constant, const Symbols& callers) {
  const Json answer = vocabulary.ask({{"ask", way}, {"symbol", constant.number}});
  if (answer.is_null()) return false;
  Definition definition{constant.symbol};
  for (const Json& number : answer.at("parameters"))
    definition.parameters.push_back(vocabulary.variable(number));
  definition.body = tryToRead(answer.at("body"));
  if (!definition.body || definition.body.sort() != constant.symbol->range ||
      sortsOf(definition.parameters) != constant.symbol->domain ||
      !variablesWithin(definition.body, definition.head())) {
    return false;
  }
  const bool byEquation = std::string_view(way) == "equation";
  // `simp` may only put back the notation that was unfolded to get here.
  if (!byEquation && meets(functionsOf(definition.body), {callers.begin(), callers.end()}))
    return false;
  // The library's lemmas on a sealed type are in terms of its notation.
  const auto isSealed = [&](const Symbol* callee) {
    return vocabulary.constantOf(callee) != nullptr && vocabulary.constantOf(callee)->sealed;
  };
  if (byEquation && constant.kind == Constant::Kind::Method &&
      std::ranges::any_of(functionsOf(definition.body), isSealed))
    return false;
  constant.hints = answer.at("lemmas");
  if (byEquation && constant.kind == Constant::Kind::Function)
    constant.hints.push_back(constant.reference);
  // The library's lemmas on `do` blocks are in terms of `Id.run`.
  constant.suitsSimp =
      constant.name != "Id.run" &&
      (answer.at("body").at(0) == "match" || !holds(functionsOf(definition.body), constant.symbol));
  constant.byInstance = byEquation && constant.kind == Constant::Kind::Method;
  definitions.add(std::move(definition));
  return true;
}

void Theory::defineByRules(Constant& predicate) {
  const Json answer = vocabulary.ask({{"ask", "rules"}, {"symbol", predicate.number}});
  if (answer.is_null()) return;
  std::vector<InductiveRule> rules;
  std::vector<Alternative> alternatives;
  try {
    for (const Json& written : answer.at("rules")) {
      InductiveRule& rule = rules.emplace_back(written.at("name"));
      Alternative& alternative = alternatives.emplace_back(rule.name, written.at("reference"));
      rule.conclusion = read(written.at("conclusion"));
      for (const Json& number : answer.at("parameters"))
        rule.variables.push_back(vocabulary.variable(number));
      for (const Json& field : written.at("fields")) {
        Binder& binder = alternative.binders.emplace_back(field.at("name"), field.at("explicit"));
        binder.isRecursive = field.at("recursive");
        binder.isProof = field.contains("premise");
        if (binder.isProof)
          append(rule.premises, conjunctsOf(binder.term = read(field.at("premise"))));
        if (!field.contains("variable")) continue;
        binder.term = rule.variables.emplace_back(vocabulary.variable(field.at("variable")));
        binder.type = vocabulary.declaredTypeOf(binder.term);
      }
      // A number that no premise speaks of must still be a natural one.
      for (const Binder& binder : alternative.binders) {
        if (binder.type != nullptr && binder.type->isNat() &&
            !isStored(binder.term, formulaOf(rule)) &&
            !holds(rule.conclusion.arguments(), binder.term) &&
            !holds(variablesOf(rule.premises), binder.term))
          rule.premises.push_back(atMost(bank_.numeral(0), binder.term));
      }
    }
    definitions.add(defineInductively(predicate.symbol, std::move(rules)));
    predicate.rules = std::move(alternatives);
    predicate.fixedArguments = answer.at("parameters").size();
  } catch (const IllFormed&) {
    return;
  } catch (const Untranslatable&) {
    return;
  }
}

/// All that is known of it is that a `Nat` is not negative.
void Theory::leaveOpaque(const Constant& constant) {
  if (!constant.result->isNat()) return;
  const Terms parameters = parametersOf(constant.symbol);
  const Term value = bank_.make(vocabulary.newFunctionFor(constant), parameters);
  const Term zero = bank_.numeral(0);
  definitions.add({constant.symbol, parameters, ite(atMost(zero, value), value, zero)});
}

/// What `simp` makes of `outer` with a call of `inner` at `position`. Null if nothing.
Term Theory::lawOf(const Constant& outer, std::size_t position, const Constant& inner) {
  const auto [entry, fresh] = laws_.try_emplace({outer.symbol, position, inner.symbol});
  if (fresh && laws_.size() <= kMostLaws) {
    entry->second = tryToRead(vocabulary.ask(
        {{"ask", "law"}, {"symbol", outer.number}, {"inner", inner.number}, {"position", position}},
        kMillisecondsForALaw));
  }
  return entry->second;
}

Terms Theory::lawsAmong(const Symbols& functions) {
  std::vector<const Constant*> known;
  const auto add = [&](const Symbols& more) {
    for (const Symbol* function : more) {
      const Constant* constant = vocabulary.constantOf(function);
      if (constant != nullptr && constant->library && !isWrapper(function)) addNew(known, constant);
    }
  };
  // Any other would widen the search for lemmas. `map` over `++` may bring in `++` at another type.
  const auto isFamiliar = [&](const Symbol* function) {
    const Constant* constant = vocabulary.constantOf(function);
    return holds(functions, function) ||
           (constant != nullptr && constant->kind == Constant::Kind::Method &&
            std::ranges::find(known, constant->name, &Constant::name) != known.end());
  };
  add(functions);
  Terms laws;
  for (int round = 0; round < 2; ++round) {
    for (const Constant* outer : known) {
      for (std::size_t position = 0; position < outer->parameters.size(); ++position) {
        for (const Constant* inner : known) {
          const Type* type = inner->result;
          const bool fits =
              type == outer->parameters[position] && (type->isSealed() || type->sort->isDatatype());
          const Term law = fits ? lawOf(*outer, position, *inner) : Term();
          if (law && (type->isSealed() || std::ranges::all_of(functionsOf(law), isFamiliar)))
            addNew(laws, law);
        }
      }
    }
    defineAllIn(laws);
    add(functionsOf(laws));
  }
  return laws;
}

bool Theory::isWrapper(const Symbol* function) const {
  const Definition* definition = definitions.find(function);
  return definition != nullptr && function->derivation == nullptr &&
         !holds(definitions.reachableFrom(functionsOf(definition->body)), function);
}

Term Theory::validity(Term value, const Type& type) {
  if (std::vector<const Type*> seen; !holdsNat(type, seen)) return bank_.truth(true);
  if (type.isNat()) return atMost(bank_.numeral(0), value);
  if (type.name == "->") {
    const Term argument = bank_.newVariable("x", type.parts[0]->sort);
    return bank_.bind(Op::Forall, {argument},
                      validity(application(value, {argument}), *type.parts[1]));
  }
  if (!validities_.contains(&type)) {
    const Symbol* function = validities_[&type] =
        bank_.newFunction("valid", {type.sort}, bank_.boolSort());
    const Term subject = bank_.newVariable("x", type.sort);
    Term body;
    for (std::size_t i = type.constructors.size(); i-- > 0;) {
      const Symbol* constructor = type.sort->constructors[i];
      Terms parts;
      for (const Binder& field : type.constructors[i].binders) {
        if (field.type != nullptr)
          parts.push_back(
              validity(bank_.make(constructor->selectors[parts.size()], {subject}), *field.type));
      }
      const Term all = conjunction(bank_, parts);
      body = body ? ite(isBuiltBy(constructor, subject), all, body) : all;
    }
    definitions.add({function, {subject}, body});
  }
  return bank_.make(validities_.at(&type), {value});
}

bool Theory::isValidity(const Symbol* function) const {
  return std::ranges::any_of(validities_,
                             [&](const auto& entry) { return entry.second == function; });
}

}  // namespace cinch::lean
