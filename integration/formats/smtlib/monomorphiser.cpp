#include "integration/formats/smtlib/monomorphiser.h"

#include <algorithm>
#include <set>

#include "integration/formats/smtlib/specialiser.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

/// An instance can bring in functions at larger sorts, without end. They may outgrow the sorts of
/// the problem by so many levels.
constexpr std::size_t kFurtherDepth = 2;
constexpr std::size_t kMaxInstancesOfOne = 64;
/// Instances that only a counterexample needs would slow a proof down, so there may be few.
constexpr std::size_t kMaxInstancesForAModel = 200;

bool hasParameter(Sort sort) {
  return sort->kind == SortKind::Parameter || std::ranges::any_of(sort->arguments, hasParameter);
}

/// False only if no sort is an instance of both.
bool mayOverlap(Sort a, Sort b) {
  return a->kind == SortKind::Parameter || b->kind == SortKind::Parameter ||
         (a->name == b->name && std::ranges::equal(a->arguments, b->arguments, mayOverlap));
}

bool matches(const FunctionInstance& pattern, const FunctionInstance& instance,
             SortArguments& sorts) {
  return std::ranges::equal(pattern.arguments, instance.arguments, [&](Sort general, Sort sort) {
    return Signature::unify(general, sort, sorts);
  });
}

/// Whether the two meet at sorts to which matching one against the other does not lead.
bool cross(const FunctionInstance& a, const FunctionInstance& b) {
  SortArguments forth;
  SortArguments back;
  return a.source == b.source && !matches(a, b, forth) && !matches(b, a, back) &&
         std::ranges::equal(a.arguments, b.arguments, mayOverlap);
}

/// A polymorphic assertion, with its constants as functions.
struct Schema {
  const Assertion* assertion;
  Term body;
  /// The polymorphic functions whose instances call for its own.
  std::vector<const FunctionInstance*> calls;
  /// Whether it constrains a polymorphic function that has no definition. If not, it is true or
  /// false whatever a model chooses for those, and its proof at the parameters settles that.
  bool open = false;
  std::set<SortArguments> made;
};

class Monomorphiser {
 public:
  Monomorphiser(Declarations& declarations, const Terms& formulas)
      : declarations_(declarations), signature_(declarations.signature()) {
    const Terms own = declarations.constants()(formulas);
    use(own);
    sorts_ = sortsWithin(own);
    allowFor(own);
  }

  Schema schemaOf(const Assertion& assertion) {
    Schema schema{&assertion, declarations_.constants()(assertion.body)};
    const Symbols own = functionsOf(schema.body);
    for (const Symbol* function : declarations_.definitions().reachableFrom(own)) {
      const FunctionInstance* instance = signature_.instanceOf(function);
      if (instance->arguments.empty()) continue;
      const bool declared = declarations_.definitions().find(function) == nullptr;
      schema.open = schema.open || declared;
      if (declared || holds(own, function)) schema.calls.push_back(instance);
    }
    return schema;
  }

  /// The assertion itself. It does not bring its functions into use.
  void addGeneric(Schema& schema, std::vector<Statement>& statements) {
    const SortArguments own = signature_.rigid(schema.assertion->parameters);
    schema.made.insert(own);
    add(schema, own, statements);
  }

  /// Until none is new. With `partly`, a parameter that no function in use fixes stays as it is.
  void saturate(std::vector<Schema>& schemas, bool partly, std::size_t limit,
                std::vector<Statement>& statements) {
    const std::size_t first = statements.size();
    for (std::size_t before = 0; std::exchange(before, statements.size()) != statements.size();) {
      for (Schema& schema : schemas) {
        if (schema.open || !partly) addNewInstances(schema, partly, statements);
        if (statements.size() - first <= limit) continue;
        complete_ = false;
        return;
      }
    }
  }

  void addNewInstances(Schema& schema, bool partly, std::vector<Statement>& statements) {
    for (const SortArguments& choice : choicesFor(schema, partly)) {
      const auto tooDeep = [&](const auto& entry) {
        return deeperThan(entry.second, depth_ + kFurtherDepth);
      };
      if (std::ranges::any_of(choice, tooDeep)) {
        giveUpOn(schema);
      } else if (schema.made.insert(choice).second && add(schema, choice, statements)) {
        use({statements.back().body});
      }
    }
  }

  void use(const Terms& formulas) {
    for (const Symbol* function :
         declarations_.definitions().reachableFrom(functionsOf(formulas))) {
      const FunctionInstance* instance = signature_.instanceOf(function);
      if (!instance->arguments.empty()) addNew(used_[instance->source], instance);
    }
  }

  bool complete() const { return complete_; }

 private:
  void allowFor(const Terms& formulas) {
    for (const Sort sort : sortsWithin(declarations_.definitions().withEquations(formulas))) {
      while (deeperThan(sort, depth_)) ++depth_;
    }
  }

  void giveUpOn(const Schema& schema) { complete_ = complete_ && !schema.open; }

  void offer(const Schema& schema, const SortArguments& choice,
             std::vector<SortArguments>& choices) {
    if (choices.size() < kMaxInstancesOfOne) {
      addNew(choices, choice);
    } else if (!holds(choices, choice)) {
      giveUpOn(schema);
    }
  }

  std::vector<SortArguments> choicesFor(const Schema& schema, bool partly) {
    std::vector<SortArguments> choices{{}};
    SortArguments fixable;
    for (const FunctionInstance* call : schema.calls) {
      matches(*call, *call, fixable);
      const std::size_t known = choices.size();
      for (const FunctionInstance* instance : used_[call->source]) {
        for (std::size_t i = 0; i < known; ++i) {
          SortArguments choice = choices[i];
          if (matches(*call, *instance, choice)) offer(schema, choice, choices);
        }
      }
    }
    if (!partly) {
      std::erase_if(choices,
                    [&](const SortArguments& choice) { return choice.size() < fixable.size(); });
    }
    const SortArguments own = signature_.rigid(schema.assertion->parameters);
    for (const auto& [name, parameter] : own) {
      // No function says where such a parameter matters, so it gets each sort of the goal.
      const std::size_t known = partly || fixable.contains(name) ? 0 : choices.size();
      for (std::size_t i = 0; i < known * sorts_.size() && choices.size() < kMaxInstancesOfOne;
           ++i) {
        SortArguments choice = choices[i / sorts_.size()];
        choice[name] = sorts_[i % sorts_.size()];
        choices.push_back(std::move(choice));
      }
    }
    for (SortArguments& choice : choices) choice.insert(own.begin(), own.end());
    return choices;
  }

  /// Returns false if the instance cannot be stated.
  bool add(const Schema& schema, const SortArguments& sorts, std::vector<Statement>& statements) {
    Statement instance{schema.assertion->universal, {}, {}, schema.assertion->name};
    try {
      Specialiser specialised(signature_, sorts);
      instance.variables = specialised(schema.assertion->variables);
      instance.body = specialised(schema.body);
      for (const Terms& trigger : schema.assertion->triggers)
        instance.triggers.push_back(specialised(declarations_.constants()(trigger)));
      declarations_.defineInstances();
    } catch (const PolymorphicRecursion&) {
      complete_ =
          complete_ && !schema.open && sorts != signature_.rigid(schema.assertion->parameters);
      return false;
    }
    const bool generic =
        std::ranges::any_of(sorts, [](const auto& entry) { return hasParameter(entry.second); });
    const bool existential = !instance.universal && !instance.variables.empty();
    if (generic && existential) {
      // One value at one sort does not show that there is a value at every sort.
      const Term closed = signature_.bank().bind(Op::Forall, instance.variables, instance.body);
      if (!schema.assertion->negated)
        statements.push_back({false, {}, closed, instance.name, true});
    }
    instance.generic = generic && !existential;
    statements.push_back(std::move(instance));
    return true;
  }

  Declarations& declarations_;
  Signature& signature_;
  std::map<const FunctionTemplate*, std::vector<const FunctionInstance*>> used_;
  std::vector<Sort> sorts_;
  std::size_t depth_ = 1;
  bool complete_ = true;
};

bool anyCross(const std::vector<Schema>& schemas) {
  std::vector<const FunctionInstance*> declared;
  for (const Schema& schema : schemas) {
    for (const FunctionInstance* call : schema.calls) {
      if (call->source->kind == FunctionTemplate::Kind::Declared) addNew(declared, call);
    }
  }
  return std::ranges::any_of(declared, [&](const FunctionInstance* a) {
    return std::ranges::any_of(declared, [&](const FunctionInstance* b) { return cross(*a, *b); });
  });
}

}  // namespace

Instances instancesFor(const Terms& formulas, const std::vector<const Assertion*>& axioms,
                       const std::vector<const Assertion*>& lemmas, Declarations& declarations) {
  Instances instances;
  if (axioms.empty() && lemmas.empty()) return instances;
  Monomorphiser monomorphiser(declarations, formulas);
  std::vector<Schema> schemas;
  for (const Assertion* axiom : axioms) {
    monomorphiser.addGeneric(schemas.emplace_back(monomorphiser.schemaOf(*axiom)),
                             instances.assumptions);
  }
  monomorphiser.saturate(schemas, false, kMaxInstancesOfOne * schemas.size(),
                         instances.assumptions);

  Monomorphiser forModels = monomorphiser;
  std::vector<Statement> all = instances.assumptions;
  for (const Schema& schema : schemas) {
    if (schema.open) forModels.use({schema.body});
  }
  if (forModels.complete()) forModels.saturate(schemas, true, kMaxInstancesForAModel, all);
  instances.complete = forModels.complete() && !anyCross(schemas);
  if (instances.complete) instances.assumptions = std::move(all);

  std::vector<Statement> denials;
  for (const Assertion* lemma : lemmas) {
    if (!lemma->body || lemma->universal) continue;
    Schema schema = monomorphiser.schemaOf(*lemma);
    monomorphiser.addNewInstances(schema, false, denials);
  }
  for (const Statement& denial : denials) instances.hints.push_back(denial.body);
  return instances;
}

}  // namespace cinch
