#include "integration/server/why3/task.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "integration/server/why3/inversion.h"
#include "integration/server/why3/terms.h"

namespace cinch::clients::why3 {
namespace {

Form generic(const Forms& parameters, Form form) {
  return parameters.empty() ? form : filled("(par ?0 ?1)", {listOf(parameters), std::move(form)});
}

Form forAll(const Forms& variables, Form formula) {
  return variables.empty() ? formula
                           : filled("(forall ?0 ?1)", {listOf(variables), std::move(formula)});
}

struct Function {
  Form name;
  Forms typeVariables;
  /// With their sorts.
  Forms parameters;
  Form range;
  Form body;
};

Form declarationOf(const Function& function) {
  Forms domain;
  for (const Form& parameter : function.parameters) domain.push_back(parameter[1]);
  const Forms rank{listOf(domain), function.range};
  return function.typeVariables.empty()
             ? called("declare-fun", {function.name, rank[0], rank[1]})
             : called("declare-fun",
                      {function.name, generic(function.typeVariables, listOf(rank))});
}

Form definitionOf(const std::vector<Function>& functions) {
  Forms ranks;
  Forms bodies;
  for (const auto& [name, typeVariables, parameters, range, body] : functions) {
    ranks.push_back(generic(typeVariables, listOf({name, listOf(parameters), range})));
    bodies.push_back(body);
  }
  return called("define-funs-rec", {listOf(std::move(ranks)), listOf(std::move(bodies))});
}

Form tupleOf(std::size_t size) {
  Forms parameters;
  Forms constructor{named(fmt::format("tuple{}", size))};
  for (std::size_t i = 0; i < size; ++i) {
    parameters.push_back(named(fmt::format("T{}", i)));
    constructor.push_back(listOf({selectorOf(constructor[0], i), parameters.back()}));
  }
  return called("declare-datatype", {named(fmt::format("Tuple{}", size)),
                                     generic(parameters, listOf({listOf(constructor)}))});
}

Form countOf(const Form& parameters) {
  return {Form::Kind::Numeral, false, std::to_string(contentOf(parameters).size())};
}

/// The function that an `<eqn>` or a `<definition>` defines, on its variables.
const Form& leftSideOf(const Form& definition) {
  const Form& equation = definition[2];
  return equation[equation.size() - 2];
}

const Form& headIn(const Form& call) {
  return call.startsWith("<app>") ? call[2] : call;
}

std::set<std::string> namesIn(std::span<const Form> elements) {
  std::set<std::string> names;
  for (const Form& element : elements) names.insert(element[1].text);
  return names;
}

class Reader {
 public:
  std::string read(const Form& theory) {
    const Form& goal = theory.items.back();
    if (theory.size() < 3 || !goal.startsWith("<lemma>")) throw InputError("the task has no goal");
    for (const Form& declaration : contentOf(theory).first(theory.size() - 3))
      readDeclaration(declaration);
    commands_.push_back(called("prove", {statementOf(goal, {})}));
    std::string script;
    for (const std::size_t size : tuples_) script += tupleOf(size).str() + "\n";
    for (const Form& command : commands_) script += command.str() + "\n";
    return script;
  }

 private:
  void readDeclaration(const Form& element) {
    const std::string& tag = headOf(element);
    if (tag == "<typedecl>") {
      // Of an alias, Why3 has put in what it stands for.
      if (element.size() == 3)
        commands_.push_back(called("declare-sort", {nameOf(element), countOf(element[2])}));
    } else if (tag == "<datatypes>") {
      readDatatypes(contentOf(element));
    } else if (tag == "<param>") {
      commands_.push_back(declarationOf(rankOf(element)));
    } else if (tag == "<definition>" || tag == "<function>") {
      readDefinitions(tag == "<function>" ? contentOf(element) : std::span(&element, 1));
    } else if (tag == "<inductive>") {
      if (element[1].is("true")) return readCoinductive(contentOf(element));
      readInductive(contentOf(element));
    } else if (tag == "<axiom>") {
      commands_.push_back(called("assert", {statementOf(element, {})}));
    } else if (tag != "<realized>") {
      throw InputError(tag + " is no declaration");
    }
  }

  /// Its premises, and then one conclusion or a list of them.
  Form statementOf(const Form& element, const std::set<std::string>& declared) {
    TermWriter writer(tuples_, declared);
    Form premise = allOf(writer.write(contentOf(element[2])));
    const Form& rest = element[3];
    Form conclusion =
        rest.startsWith("<concls>") ? allOf(writer.write(contentOf(rest))) : writer.write(rest);
    return generic(
        writer.typeVariables(),
        forAll(writer.freeVariables(), implication(std::move(premise), std::move(conclusion))));
  }

  Function rankOf(const Form& element) {
    TermWriter writer(tuples_, {});
    const Form& type = element[2];
    const bool listed = type.startsWith("<pred>") || type.startsWith("<fun>");
    Forms sorts = listed ? writer.write(contentOf(type)) : Forms{writer.write(type)};
    if (type.startsWith("<pred>")) sorts.push_back(named("Bool"));
    Function function{nameOf(element), writer.typeVariables(), {}, sorts.at(sorts.size() - 1)};
    for (std::size_t i = 0; i + 1 < sorts.size(); ++i)
      function.parameters.push_back(listOf({named(fmt::format("argument{}", i)), sorts[i]}));
    return function;
  }

  void readDatatypes(std::span<const Form> datatypes) {
    Forms heads;
    Forms bodies;
    std::map<std::string, Function> projections;
    for (const Form& datatype : datatypes) {
      TermWriter writer(tuples_, {});
      const Forms parameters = writer.write(contentOf(datatype[2]));
      const Form subject = listOf({named("subject"), called(nameOf(datatype).text, parameters)});
      Forms constructors;
      for (const Form& constructor : contentOf(datatype[3])) {
        Forms parts{nameOf(constructor)};
        for (const Form& field : contentOf(constructor)) {
          const Form sort = writer.write(field[2]);
          parts.push_back(listOf({selectorOf(parts[0], parts.size() - 1), sort}));
          if (field[1].is("_")) continue;
          // A field with a name has it in each constructor.
          const Form value = listOf({parts.back()[0], subject[0]});
          const auto [entry, first] = projections.try_emplace(
              field[1].text, nameOf(field), parameters, Forms{subject}, sort, value);
          Form& body = entry->second.body;
          if (!first)
            body = filled("(ite ((_ is ?0) ?1) ?2 ?3)", {parts[0], subject[0], value, body});
        }
        constructors_.insert(parts[0].text);
        constructors.push_back(listOf(std::move(parts)));
      }
      heads.push_back(listOf({nameOf(datatype), countOf(datatype[2])}));
      bodies.push_back(generic(parameters, listOf(std::move(constructors))));
    }
    commands_.push_back(called("declare-datatypes", {listOf(heads), listOf(bodies)}));
    for (const auto& [name, projection] : projections)
      commands_.push_back(definitionOf({projection}));
  }

  void readDefinitions(std::span<const Form> equations) {
    std::set<std::string> names;
    for (const Form& equation : equations) names.insert(headIn(leftSideOf(equation))[1].text);
    std::vector<Function> functions;
    for (const Form& equation : equations) {
      Function& function = functions.emplace_back(rankOf(headIn(leftSideOf(equation))));
      TermWriter writer(tuples_, names);
      writer.write(leftSideOf(equation));
      function.parameters = writer.freeVariables();
      function.body = writer.write(equation[2].items.back());
    }
    commands_.push_back(definitionOf(functions));
  }

  void readInductive(std::span<const Form> elements) {
    const std::set<std::string> names = namesIn(elements);
    Forms declarations;
    Forms rules;
    for (const Form& element : elements) {
      const Form declaration = declarationOf(rankOf(element));
      declarations.push_back(listOf(Forms(declaration.from(1).begin(), declaration.from(1).end())));
      for (const Form& written : element.from(3)) {
        const Form rule = statementOf(written, names);
        rules.push_back(listOf({nameOf(written), rule.startsWith("par") ? rule[2] : rule}));
      }
    }
    commands_.push_back(called("define-inductive", {listOf(declarations), listOf(rules)}));
  }

  /// It has its rules, and equals their inversion. That is its definition, if no quantifier is left
  /// in it, so that tests can run it.
  void readCoinductive(std::span<const Form> elements) {
    const std::set<std::string> names = namesIn(elements);
    std::vector<Function> predicates;
    Forms axioms;
    for (const Form& element : elements) {
      Function& predicate = predicates.emplace_back(rankOf(element));
      Forms cases;
      for (const Form& written : element.from(3)) {
        const Form rule = statementOf(written, names);
        axioms.push_back(called("assert", {rule}));
        cases.push_back(inversionOf(rule.startsWith("par") ? rule[2] : rule, predicate.parameters,
                                    constructors_));
      }
      predicate.body = anyOf(std::move(cases));
    }
    if (std::ranges::none_of(predicates,
                             [](const Function& f) { return mentions(f.body, "exists"); })) {
      commands_.push_back(definitionOf(std::exchange(predicates, {})));
    }
    for (const Function& predicate : predicates) {
      commands_.push_back(declarationOf(predicate));
      Forms arguments;
      for (const Form& parameter : predicate.parameters) arguments.push_back(parameter[0]);
      // Left to itself, Z3 would refuse this trigger, which can fire without end.
      const Form inversion = filled("(! (=> ?0 ?1) :pattern (?0))",
                                    {called(predicate.name.text, arguments), predicate.body});
      axioms.push_back(called(
          "assert", {generic(predicate.typeVariables, forAll(predicate.parameters, inversion))}));
    }
    std::ranges::move(axioms, std::back_inserter(commands_));
  }

  std::set<std::size_t> tuples_;
  std::set<std::string> constructors_;
  Forms commands_;
};

}  // namespace

bool isTask(std::string_view text) {
  return text.starts_with("<theory ");
}

std::string scriptOfTask(std::string_view text) {
  try {
    return Reader().read(readMarkup(text));
  } catch (const std::out_of_range&) {
    throw InputError("an element of the task is empty");
  }
}

}  // namespace cinch::clients::why3
