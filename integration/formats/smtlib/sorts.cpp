// The sorts of a signature: from text to patterns, and from patterns to instances.
#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/smtlib/signature.h"
#include "prover/smt/sequences.h"

namespace cinch {
namespace {

constexpr std::size_t kIrregularDepth = 5;
constexpr std::size_t kIrregularInstances = 200;
constexpr std::size_t kMaxBitWidth = 1 << 16;

/// Whether `sort` applies one of `group` to something built from a parameter.
bool isIrregular(const SortPattern& sort, const std::vector<SortTemplate*>& group, bool inside) {
  return std::ranges::any_of(sort.parts, [&](const SortPattern& part) {
    return (inside && part.parameter) ||
           isIrregular(part, group, inside || holds(group, sort.source));
  });
}

const SExpr& nameOf(const SExpr& constructor) {
  return constructor.isList() ? constructor[0] : constructor;
}

}  // namespace

bool deeperThan(Sort sort, std::size_t depth) {
  return depth == 0 || std::ranges::any_of(sort->arguments,
                                           [&](Sort part) { return deeperThan(part, depth - 1); });
}

SortPattern Signature::resolve(const SExpr& sort, const SortArguments& parameters,
                               const SortTemplate* owner) {
  if (!sort.isList()) {
    if (parameters.contains(sort.symbol())) return {.parameter = sort.text};
    return resolveName(sort, sort.text, {}, owner);
  }
  if (sort.startsWith("_")) {
    if (!sort[1].is("BitVec")) return resolveName(sort, "", {}, owner);
    sort.expectSize(3, "(_ BitVec WIDTH)");
    const std::size_t width = sort[2].number();
    if (width == 0 || width > kMaxBitWidth) {
      sort[2].fail(fmt::format("a width is from 1 to {}", kMaxBitWidth));
    }
    return {bank_.sort(SortKind::Theory, fmt::format("(_ BitVec {})", width))};
  }
  std::vector<SortPattern> parts;
  for (const SExpr& part : sort.from(1)) parts.push_back(resolve(part, parameters, owner));
  return resolveName(sort, sort[0].symbol(), std::move(parts), owner);
}

SortPattern Signature::resolveName(const SExpr& sort, const std::string& name,
                                   std::vector<SortPattern> parts, const SortTemplate* owner) {
  if (name == "List" && parts.size() == 1) declareZ3List();
  if (SortTemplate* source = sortNamed(name)) {
    // Before SMT-LIB 2.6, a field could leave out the parameters of its own datatype.
    if (parts.empty() && owner != nullptr &&
        owner->parameters.size() == source->parameters.size()) {
      for (const std::string& parameter : owner->parameters)
        parts.push_back({.parameter = parameter});
    }
    if (parts.size() != source->parameters.size()) {
      sort.fail(fmt::format("the sort '{}' takes {} arguments, not {}", name,
                            source->parameters.size(), parts.size()));
    }
    return {.source = source, .parts = std::move(parts)};
  }
  if (parts.empty() && name == "Int") return {bank_.intSort()};
  if (parts.empty() && name == "Bool") return {bank_.boolSort()};
  if (parts.empty() && (name == "Real" || name == "String"))
    return {bank_.sort(SortKind::Theory, name)};
  if (parts.size() == 1 && name == "Set") return {.parts = {parts[0], {bank_.boolSort()}}};
  if (parts.size() >= 2 && name == "Array") {
    // Z3's array with several indexes is an array of arrays.
    SortPattern array = parts.back();
    for (std::size_t i = parts.size() - 1; i-- > 0;) array = {.parts = {parts[i], array}};
    return array;
  }
  if (parts.size() >= 2 && (name == "=>" || name == "->")) {
    return {.kind = SortKind::Function, .parts = std::move(parts)};
  }
  if (parts.size() == 1 && name == "Seq" && parts[0].fixed == nullptr)
    return {.kind = SortKind::Theory, .parts = std::move(parts)};
  try {
    // Z3 gets the text, and would take a user's name in it for one of its own.
    if (std::ranges::all_of(parts, &SortPattern::fixed)) return {solver_.theorySort(sort.str())};
  } catch (const IllFormed&) {
  }
  sort.fail(fmt::format("unknown sort '{}'", sort.str()));
}

void Signature::declareZ3List() {
  static const std::vector<SExpr> kText =
      parseSExprs("List (nil) (insert (head T) (tail (List T)))");
  if (sorts_.contains("List") || view_ != nullptr) return;
  completeDatatypes({&declareSort(
      kText[0], {SortTemplate::Kind::Datatype, "", {"T"}, {}, std::span(kText).subspan(1)})});
}

Sort Signature::build(const SortPattern& pattern, const SortArguments& arguments) {
  if (pattern.fixed != nullptr) return pattern.fixed;
  if (pattern.parameter) return arguments.at(*pattern.parameter);
  std::vector<Sort> parts;
  for (const SortPattern& part : pattern.parts) parts.push_back(build(part, arguments));
  if (pattern.source != nullptr) return instantiate(*pattern.source, parts);
  if (pattern.kind == SortKind::Theory) return sequenceSort(parts[0]);
  return bank_.sort(pattern.kind, pattern.kind == SortKind::Array ? "Array" : "=>", parts);
}

Sort Signature::instantiate(SortTemplate& sort, const std::vector<Sort>& arguments) {
  if (const auto found = sort.instances.find(arguments); found != sort.instances.end()) {
    return found->second;
  }
  if (sort.kind == SortTemplate::Kind::Parameter) return bank_.sort(SortKind::Parameter, sort.name);
  if (sort.kind == SortTemplate::Kind::Alias) {
    const Sort meant = build(sort.alias, bindSorts(sort.parameters, arguments));
    return sort.instances[arguments] = meant;
  }
  // A declared sort gets a node of its own, for its name may be declared again after a `pop`.
  SortNode* node = bank_.newDatatype(sort.name, arguments);
  sort.instances[arguments] = node;
  sources_[node] = &sort;
  const bool cut =
      sort.irregular &&
      (sort.instances.size() > kIrregularInstances ||
       std::ranges::any_of(arguments, [](Sort part) { return deeperThan(part, kIrregularDepth); }));
  if (cut) cutSorts_.push_back(node);
  if (cut || sort.kind == SortTemplate::Kind::Declared) {
    node->kind = SortKind::Declared;
    return node;
  }
  const bool outermost = unsealed_.empty();
  unsealed_.push_back(node);
  try {
    addConstructors(sort, node);
    if (outermost) sealDatatypes(std::exchange(unsealed_, {}));
  } catch (...) {
    unsealed_.clear();
    throw;
  }
  return node;
}

void Signature::addConstructors(const SortTemplate& source, SortNode* datatype) {
  const SortArguments arguments = bindSorts(source.parameters, datatype->arguments);
  for (std::size_t i = 0; i < source.constructors.size(); ++i) {
    const SExpr& constructor = source.constructors[i];
    std::vector<Field> fields;
    for (const SortPattern& sort : source.fields[i]) {
      fields.push_back({constructor[fields.size() + 1][0].symbol(), build(sort, arguments)});
    }
    bank_.addConstructor(datatype, nameOf(constructor).symbol(), fields);
  }
}

void Signature::completeDatatypes(const std::vector<SortTemplate*>& datatypes) {
  bool irregular = false;
  for (SortTemplate* datatype : datatypes) {
    for (const SExpr& constructor : datatype->constructors) {
      std::vector<SortPattern>& sorts = datatype->fields.emplace_back();
      for (const SExpr& field : constructor.from(1)) {
        field.expectSize(2, "a field: (SELECTOR SORT)");
        sorts.push_back(resolve(field[1], rigid(datatype->parameters), datatype));
        irregular = irregular || isIrregular(sorts.back(), datatypes, false);
      }
    }
  }
  for (SortTemplate* datatype : datatypes) datatype->irregular = irregular;
  for (SortTemplate* datatype : datatypes) declareParts(*datatype);
}

void Signature::declareParts(SortTemplate& datatype) {
  using Kind = FunctionTemplate::Kind;
  std::vector<Sort> parameters;
  for (const std::string& name : datatype.parameters) {
    parameters.push_back(bank_.sort(SortKind::Parameter, name));
  }
  instantiate(datatype, parameters);
  for (std::size_t index = 0; index < datatype.constructors.size(); ++index) {
    const SExpr& written = datatype.constructors[index];
    const auto declare = [&](const SExpr& name, Kind kind, std::size_t field) {
      FunctionTemplate part{kind, "", datatype.parameters};
      if (kind == Kind::Tester) part.name = "is-" + name.symbol();
      part.datatype = &datatype;
      part.constructor = index;
      part.field = field;
      const Symbol* symbol = instantiate(part, parameters);
      part.domain = symbol->domain;
      part.range = symbol->range;
      part.instances.clear();
      declareFunction(name, std::move(part));
    };
    declare(nameOf(written), Kind::Constructor, 0);
    declare(nameOf(written), Kind::Tester, 0);
    for (std::size_t field = 1; field < written.size(); ++field) {
      declare(written[field][0], Kind::Selector, field - 1);
    }
  }
}

bool Signature::unify(Sort pattern, Sort sort, SortArguments& arguments) {
  if (pattern->kind == SortKind::Parameter) {
    return arguments.try_emplace(pattern->name, sort).first->second == sort;
  }
  if (pattern->arguments.empty()) return pattern == sort;
  // A datatype that is cut short is a declared sort.
  const auto kindOf = [](Sort own) {
    return own->kind == SortKind::Declared ? SortKind::Datatype : own->kind;
  };
  return kindOf(pattern) == kindOf(sort) && (pattern->name == sort->name || isSequence(pattern)) &&
         std::ranges::equal(pattern->arguments, sort->arguments,
                            [&](Sort a, Sort b) { return unify(a, b, arguments); });
}

Sort Signature::instantiate(Sort pattern, const SortArguments& arguments) {
  if (pattern->kind == SortKind::Parameter) {
    const auto bound = arguments.find(pattern->name);
    return bound == arguments.end() ? nullptr : bound->second;
  }
  if (pattern->arguments.empty()) return pattern;
  std::vector<Sort> parts;
  for (const Sort part : pattern->arguments) {
    parts.push_back(instantiate(part, arguments));
    if (parts.back() == nullptr) return nullptr;
  }
  return withArguments(pattern, parts);
}

Sort Signature::withArguments(Sort sort, const std::vector<Sort>& arguments) {
  if (isSequence(sort)) return sequenceSort(arguments[0]);
  const auto source = sources_.find(sort);
  return source != sources_.end() ? instantiate(*source->second, arguments)
                                  : bank_.sort(sort->kind, sort->name, arguments);
}

}  // namespace cinch
