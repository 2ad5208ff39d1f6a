// The part of `Subtyping` that goes between values and their measures.
#include "integration/verifier/engines/refinement/subtyping.h"

namespace cinch::verifier::symbolic {

/// One for each measure.
void Subtyping::addLabels(Type type, const std::string& label, std::vector<std::string>& labels) {
  if (type->isProduct()) {
    const auto& [name, fields, names, invariant, excluded] = type->constructors[0];
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const std::string own = names.empty() ? std::to_string(i + 1) : names[i];
      addLabels(fields[i], own.empty() ? label : label + "." + own, labels);
    }
  } else if (type->is(Kind::Data) && !approach_.exact) {
    if (hasTag(type)) labels.push_back("tag " + label);
    if (hasSize(type))
      labels.push_back((type->constructors.back().name == "::" ? "len " : "size ") + label);
  } else if (type->is(Kind::Float) || type->is(Kind::String)) {
    labels.push_back(label);
    labels.push_back((type->is(Kind::Float) ? "nan " : "len ") + label);
  } else if (!templates_.measuresOf({type}).empty()) {
    labels.push_back(type->is(Kind::Array) ? "len " + label : label);
  }
}

Symbolics Subtyping::assume(const Row& row, const Exprs& context, Path& path) {
  executor_.tick();
  Exprs all = context;
  Exprs subjects;
  for (std::size_t i = 0; i < row.parts.size(); ++i) {
    const Type type = row.parts[i]->type;
    std::vector<std::string> labels;
    addLabels(type, i < row.labels.size() ? row.labels[i] : kNameless, labels);
    const Sorts sorts = templates_.measuresOf({type});
    for (std::size_t k = 0; k < sorts.size(); ++k) {
      all.push_back(vocabulary_.variable(labels[k], sorts[k]));
      if (!row.elements.empty() && row.elements[i]) subjects.push_back(all.back());
    }
  }
  if (row.predicate)
    path.facts.add({(*row.predicate)(vectorOf(vocabulary_.context(), all)), row.role, subjects});
  auto measure = all.cbegin() + std::ssize(context);
  Symbolics values;
  for (const Template* part : row.parts) values.push_back(valueFor(*part, all, measure, path));
  return values;
}

/// Takes its measures from `measure` on. In an exact encoding nothing is said of their range, for
/// that would make each function partial.
Symbolic Subtyping::valueFor(const Template& shape, const Exprs& context,
                             Exprs::const_iterator& measure, Path& path) {
  const Type type = shape.type;
  if (type->isProduct()) {
    Symbolics fields;
    for (const Template* part : shape.rows[0].parts)
      fields.push_back(valueFor(*part, context, measure, path));
    return built(type, 0, std::move(fields));
  }
  const auto first = std::exchange(measure, measure + std::ssize(templates_.measuresOf({type})));
  Node node{Node::Form::Plain, type, {first, measure}};
  if (!type->isPlain()) {
    node.form = Node::Form::Hidden;
    node.index = executor_.newIndex();
    node.refinement = &shape;
    node.context.assign(context.begin(),
                        context.begin() + static_cast<std::ptrdiff_t>(shape.context));
  }
  if (approach_.exact) {
    if (!type->is(Kind::Data)) executor_.limit(node, path);
    return share(std::move(node));
  }
  if (type->isPlain() || type->is(Kind::Array) || hasSize(type)) executor_.assumeRange(node, path);
  if (hasTag(type))
    path.assume(node.term() >= 0 && node.term() < vocabulary_.number(type->constructors.size()),
                Fact::Role::Range);
  return share(std::move(node));
}

Symbolic Subtyping::valueOf(Type type, const Exprs& measures, Path& path) {
  auto measure = measures.begin();
  return valueFor(*templates_.anything(type), {}, measure, path);
}

Exprs Subtyping::measuresOf(const Symbolics& values, const Path& path) {
  Exprs measures;
  for (const Symbolic& value : values) addMeasures(value, path, measures);
  return measures;
}

void Subtyping::addMeasures(const Symbolic& value, const Path& path, Exprs& measures) {
  executor_.tick();
  const Type type = value->type;
  if (value->is(Node::Form::Location)) {
    lessons_.learn(lessons_.escaping, value->site);
    measures = std::move(measures) + value->terms;
  } else if (type->isProduct()) {
    for (const Symbolic& field : value->parts) addMeasures(field, path, measures);
  } else if (value->is(Node::Form::Closure)) {
    if (approach_.exact) measures.push_back(termOfClosure(*value, path));
  } else if (!value->is(Node::Form::Built)) {
    measures = std::move(measures) + value->terms;
  } else if (approach_.exact) {
    const z3::func_decl constructor = templates_.datatypes.constructorOf(type, value->index).make;
    measures.push_back(
        constructor(vectorOf(vocabulary_.context(), measuresOf(value->parts, path))));
  } else {
    if (hasTag(type)) measures.push_back(vocabulary_.number(value->index));
    if (hasSize(type)) measures.push_back(sizeOf(*value, path));
  }
}

z3::expr Subtyping::sizeOf(const Node& data, const Path& path) {
  if (data.is(Node::Form::Hidden)) return data.terms.back();
  executor_.tick();
  z3::expr size = vocabulary_.number(isInner(data.type, data.index) ? 1 : 0);
  for (const Symbolic& field : data.parts) {
    if (field->type == data.type) size = sum(size, sizeOf(*field, path));
  }
  return size;
}

z3::expr Subtyping::termOfClosure(const Node& closure, const Path& path) {
  ClosureForm form{closure.function};
  Symbolics fields;
  for (const Symbolic& part : closure.parts) {
    const bool fixed = part->is(Node::Form::Closure) && part->closed && part->function->global &&
                       part->arguments.empty();
    Node plain = *part;
    plain.index = 0;
    form.fixed.push_back(fixed ? share(std::move(plain)) : nullptr);
    if (!fixed) fields.push_back(part);
  }
  fields = std::move(fields) + closure.arguments;
  for (const Symbolic& field : fields) form.fields.push_back(field->type);
  const Exprs measures = measuresOf(fields, path);
  const auto isIt = [&](const ClosureForm& other) {
    return other.function == form.function && other.fields == form.fields &&
           areSame(other.fixed, form.fixed);
  };
  const std::vector<ClosureForm>& forms = templates_.datatypes.formsOf(closure.type);
  if (const auto known = std::ranges::find_if(forms, isIt); known != forms.end()) {
    return templates_.datatypes.constructorOf(closure.type, known - forms.begin())
        .make(vectorOf(vocabulary_.context(), measures));
  }
  std::vector<ClosureForm>& learnt = lessons_.closures[closure.type];
  if (std::ranges::none_of(learnt, isIt)) learnt.push_back(form);
  lessons_.changed = true;
  return vocabulary_.variable("closure", templates_.datatypes.sortsOf(closure.type).front());
}

z3::expr Subtyping::hasConstructor(const Node& hidden, std::size_t constructor) const {
  const Type type = hidden.type;
  z3::expr test =
      hasTag(type) ? hidden.term() == vocabulary_.number(constructor) : vocabulary_.truth(true);
  if (!hasSize(type)) return test;
  const z3::expr inner = hidden.terms.back() > 0;
  return both(test, isInner(type, constructor) ? inner : !inner);
}

Outcomes Subtyping::unfold(const Node& hidden, const Path& path) {
  if (approach_.exact) return unfoldExactly(hidden, path);
  Outcomes outcomes;
  for (std::size_t i = 0; i < hidden.type->constructors.size(); ++i) {
    std::optional<Path> after = path.with(hasConstructor(hidden, i));
    if (!after) continue;
    Symbolic data =
        built(hidden.type, i, assume(hidden.refinement->rows[i], hidden.context, *after));
    if (isInner(hidden.type, i)) after->assume(hidden.terms.back() == sizeOf(*data, *after));
    outcomes.push_back({std::move(*after), std::move(data)});
  }
  return outcomes;
}

Outcomes Subtyping::unfoldExactly(const Node& hidden, const Path& path) {
  const Type type = hidden.type;
  Outcomes outcomes;
  const auto add = [&](const Types& types, const std::function<Symbolic(Symbolics)>& make) {
    Row row;
    for (const Type field : types) row.parts.push_back(templates_.anything(field));
    Path after = path;
    Symbolics fields = assume(row, {}, after);
    const z3::func_decl constructor =
        templates_.datatypes.constructorOf(type, outcomes.size()).make;
    after.facts.add(
        {hidden.term() == constructor(vectorOf(vocabulary_.context(), measuresOf(fields, after)))});
    outcomes.push_back({std::move(after), make(std::move(fields))});
  };
  for (const Constructor& constructor : type->constructors) {
    add(constructor.fields,
        [&](Symbolics fields) { return built(type, outcomes.size(), std::move(fields)); });
  }
  if (type->is(Kind::Data)) return outcomes;
  for (const ClosureForm& form : templates_.datatypes.formsOf(type)) {
    add(form.fields, [&](const Symbolics& fields) {
      Node closure{.form = Node::Form::Closure,
                   .type = type,
                   .parts = form.fixed,
                   .function = form.function};
      auto field = fields.begin();
      for (Symbolic& part : closure.parts) part = part ? part : *field++;
      closure.arguments.assign(field, fields.end());
      return share(std::move(closure));
    });
  }
  return outcomes;
}

}  // namespace cinch::verifier::symbolic
