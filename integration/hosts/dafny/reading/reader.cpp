// Types and declarations.
#include "integration/hosts/dafny/reading/reader.h"

namespace cinch::dafny {
namespace {

const std::map<std::string, Callable::Kind> kCallableKinds{
    {"function", Callable::Kind::Function}, {"constant", Callable::Kind::Constant},
    {"method", Callable::Kind::Method},     {"constructor", Callable::Kind::Constructor},
    {"lemma", Callable::Kind::Lemma},       {"special lemma", Callable::Kind::SpecialLemma}};

const std::map<std::string, Kind> kTypeKinds{
    {"BoolType", Kind::Bool}, {"IntType", Kind::Int},
    {"CharType", Kind::Char}, {"RealType", Kind::Real},
    {"bits", Kind::Bits},     {"SeqType", Kind::Seq},
    {"SetType", Kind::Set},   {"MultiSetType", Kind::Multiset},
    {"MapType", Kind::Map},   {"arrow", Kind::Arrow},
    {"data", Kind::Data},     {"tuple", Kind::Data},
    {"array", Kind::Array},   {"class", Kind::Object},
    {"trait", Kind::Object},  {"parameter", Kind::Parameter}};

Kind kindOf(const Json& node) {
  const auto found = kTypeKinds.find(node["k"]);
  return found == kTypeKinds.end() ? Kind::Unknown : found->second;
}

/// To Dafny `->` and `-->` are subset types. Whether a function is total is left to it.
bool isOwnArrow(const TypeDeclaration& declaration) {
  return declaration.basis->is(Kind::Arrow) && declaration.name.text.starts_with("_#");
}

Name nameIn(const Json& declaration) {
  return {declaration["name"], declaration["module"], declaration["owner"]};
}

}  // namespace

std::unique_ptr<Program> readProgram(const Json& exported) {
  auto program = std::make_unique<Program>();
  const Reader reader(exported, *program);
  return program;
}

Reader::Reader(const Json& exported, Program& program)
    : declarations_(exported["declarations"]),
      variableTable_(exported["variables"]),
      typeTable_(exported["types"]),
      program_(program),
      bank_(program.bank) {
  program.roots = exported["roots"];
  program.files = exported["files"];
  for (const Json& import : exported["imports"])
    program.imports.push_back({import["into"], import["name"], import["module"], import["opened"]});
  for (std::size_t id = 0; id < declarations_.size(); ++id) {
    if (kCallableKinds.contains(declarations_[id]["it"]["k"])) {
      callables_[id] = &program.callables.emplace_back();
    } else {
      typeDeclarations_[id] =
          &program.types.emplace_back(TypeDeclaration{nameIn(declarations_[id])});
    }
  }
  for (const auto& [id, callable] : callables_) readSignature(declarations_[id], *callable);
  for (const auto& [id, declaration] : typeDeclarations_) readType(id);
  for (const auto& [id, declaration] : typeDeclarations_) {
    const Json& it = declarations_[id]["it"];
    if (it.contains("constraint") && !isOwnArrow(*declaration))
      declaration->constraint = expr(it["constraint"]);
  }
  for (const auto& [id, callable] : callables_) readContract(declarations_[id]["it"], *callable);
  for (const auto& [id, callable] : callables_) readBody(declarations_[id], *callable);
}

Type Reader::type(const Json& number) {
  const Json& node = typeTable_[number.get<std::size_t>()];
  if (node["k"] == "named") return named(node["id"], types(node["of"]));
  const Kind kind = kindOf(node);
  if (kind == Kind::Unknown) return bank_.type({.text = node["name"]});
  return bank_.type({kind, types(node["of"]), nullptr, node.value("width", 0U)});
}

Types Reader::parametersOf(const Json& declaration) {
  Types parameters;
  for (const Json& id : declaration["of"]) parameters.push_back(named(id, {}));
  return parameters;
}

Type Reader::named(std::size_t id, const Types& arguments) {
  const Json& it = declarations_[id]["it"];
  TypeDeclaration& declaration = *typeDeclarations_.at(id);
  declaration.parameters = parametersOf(it);
  if (!it.contains("basis"))
    return bank_.type({kindOf(it), arguments, &declaration, it.value("dimensions", 0U)});
  declaration.basis = type(it["basis"]);
  declaration.isSubset = it["k"] != "newtype";
  const Type basis = declaration.basis;
  if (isOwnArrow(declaration)) return bank_.type(Kind::Arrow, arguments);
  const bool modelled = declaration.isSubset || basis->isOrdered();
  return bank_.type(
      {modelled ? basis->kind : Kind::Unknown, arguments, &declaration, basis->width});
}

Types Reader::types(const Json& numbers) {
  Types all;
  for (const Json& number : numbers) all.push_back(type(number));
  return all;
}

Expr Reader::variable(const Json& number) {
  const Json& node = variableTable_[number.get<std::size_t>()];
  Expr& known = variables_[number];
  return known ? known : known = bank_.variable(node["name"], type(node["type"]));
}

Exprs Reader::variables(const Json& numbers) {
  Exprs all;
  for (const Json& number : numbers) all.push_back(variable(number));
  return all;
}

void Reader::readType(std::size_t id) {
  const Json& it = declarations_[id]["it"];
  TypeDeclaration& declaration = *typeDeclarations_.at(id);
  named(id, parametersOf(it));
  const auto fieldsIn = [&](const Json& owner) {
    std::vector<Field> fields;
    for (const Json& one : owner.value("fields", Json::array()))
      fields.push_back({one["name"], type(one["type"]), one.value("mutable", false)});
    return fields;
  };
  declaration.isTuple = it["k"] == "tuple";
  declaration.isCodata = it["k"] == "codata";
  declaration.isTrait = it["k"] == "trait";
  declaration.traits = it.value("traits", "");
  declaration.fields = fieldsIn(it);
  for (const Json& one : it.value("constructors", Json::array()))
    declaration.constructors.push_back({one["name"], fieldsIn(one)});
  if (it.contains("variable")) declaration.variable = variable(it["variable"]);
  if (it["k"] == "nonnull") {
    declaration.variable = bank_.variable("x", declaration.basis);
    declaration.constraint = negation(isNull(declaration.variable));
  }
}

void Reader::readSignature(const Json& declaration, Callable& callable) {
  const Json& it = declaration["it"];
  callable.kind = kCallableKinds.at(it["k"]);
  callable.name = nameIn(declaration);
  callable.file = declaration["file"];
  callable.span = span(declaration);
  callable.typeParameters = parametersOf(it);
  callable.isOpaque = it.value("hidden", false);
  callable.isRecursive = it.value("recursive", false);
  callable.readsHeap = callable.is(Callable::Kind::Function) && !it["frame"].empty();
  if (callable.readsHeap) callable.parameters.push_back(bank_.heap);
  if (!it["receiver"].is_null())
    callable.parameters.push_back(callable.receiver = bank_.variable("this", type(it["receiver"])));
  if (it.contains("contract")) append(callable.parameters, variables(it["contract"]["parameters"]));
  if (it.contains("results")) callable.results = variables(it["results"]);
  if (callable.isFunction() && callable.results.empty())
    callable.results = {bank_.variable("", type(it["type"]))};
}

void Reader::readContract(const Json& declaration, Callable& callable) {
  current_ = &callable;
  if (callable.isFunction() && !declaration["value"].is_null())
    callable.value = expr(declaration["value"]);
  if (!declaration.contains("contract")) return;
  const Json& contract = declaration["contract"];
  callable.preconditions = clauses(contract["requires"]);
  callable.postconditions = clauses(contract["ensures"]);
  callable.decreases = exprs(contract["decreases"]);
  callable.decreasesIsInferred = contract["inferred"].get<bool>() || callable.decreases.empty();
  callable.frame = exprs(declaration["frame"]);
}

std::vector<Clause> Reader::clauses(const Json& all) {
  std::vector<Clause> read;
  for (const Json& clause : all) read.push_back({expr(clause["formula"]), span(clause)});
  return read;
}

}  // namespace cinch::dafny
