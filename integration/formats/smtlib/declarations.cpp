#include "integration/formats/smtlib/declarations.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "integration/formats/smtlib/attributes.h"
#include "integration/formats/smtlib/specialiser.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxSortArity = 64;

Names namesOf(const SExpr& list) {
  Names names;
  for (const SExpr& name : list.list()) {
    if (!addNew(names, name.symbol())) name.fail(fmt::format("'{}' is listed twice", name.text));
  }
  return names;
}

void collectSortParameters(const SExpr& expression, const Signature& signature, Names& found) {
  if (expression.isSymbol() && signature.isSortParameter(expression.text))
    addNew(found, expression.text);
  for (const SExpr& item : expression.items) collectSortParameters(item, signature, found);
}

std::vector<Sort> ownSorts(const Names& parameters, const Signature& signature) {
  std::vector<Sort> own;
  for (const std::string& name : parameters)
    own.push_back(signature.bank().sort(SortKind::Parameter, name));
  return own;
}

/// The first mention of `name` that no binder inside `expression` could account for.
const SExpr* findCall(const SExpr& expression, const std::string& name) {
  if (expression.size() > 1 && expression[0].isSymbol() && expression[0].text == name) {
    return &expression;
  }
  for (const SExpr& item : expression.items) {
    if (const SExpr* found = findCall(item, name)) return found;
  }
  return nullptr;
}

}  // namespace

bool Declarations::execute(const SExpr& written) {
  std::optional<SExpr> plain = withoutAttributes(written);
  const SExpr& command = plain ? plainCommands_.emplace_back(std::move(*plain)) : written;
  const std::string& name = command[0].symbol();
  try {
    if (name == "declare-fun" || name == "declare-const") {
      declareFunction(command);
    } else if (name == "declare-rel") {
      declareRelation(command);
    } else if (name == "declare-var") {
      command.expectSize(3, "(declare-var NAME SORT)");
      ruleVariables_[command[1].symbol()] = signature_.readSort(command[2], {});
    } else if (name == "define-fun" || name == "define-fun-rec" || name == "define-const") {
      defineFunction(command);
    } else if (name == "define-funs-rec") {
      defineFunctions(command);
    } else if (name == "define-inductive") {
      definePredicates(command);
    } else if (name == "declare-datatypes") {
      declareDatatypes(command);
    } else if (name == "declare-datatype") {
      command.expectSize(3, "(declare-datatype NAME (CONSTRUCTOR ...))");
      signature_.completeDatatypes({declareDatatype(command[1], command[2])});
    } else if (name == "declare-sort" || name == "define-sort") {
      declareSort(command);
    } else if (name == "declare-sort-parameter") {
      command.expectSize(2, "(declare-sort-parameter NAME)");
      hasSortParameters_ = true;
      if (!signature_.isSortParameter(command[1].symbol())) {
        signature_.declareSort(command[1], {SortTemplate::Kind::Parameter});
      }
    } else {
      return false;
    }
  } catch (const IllFormed& error) {
    command.fail(error.what());
  } catch (const PolymorphicRecursion& error) {
    command.fail(error.what());
  }
  return true;
}

std::pair<Names, const SExpr*> Declarations::splitParameters(const SExpr& expression) const {
  if (expression.startsWith("par")) {
    expression.expectSize(3, "(par (NAME ...) ...)");
    return {namesOf(expression[1]), &expression[2]};
  }
  Names mentioned;
  if (hasSortParameters_) collectSortParameters(expression, signature_, mentioned);
  return {mentioned, &expression};
}

// TIP writes `f (par (a) (VARIABLES SORT))`, older TIP `(par (a) (f VARIABLES SORT))`, and Why3
// `f (par (a) VARIABLES SORT)`.
Declarations::Rank Declarations::readRank(std::span<const SExpr> items, const SExpr& whole) const {
  if (items.empty()) whole.fail("expected the name of a function");
  if (items[0].startsWith("par")) {
    Rank rank = readRank(items[0][2].list(), items[0]);
    rank.parameters = namesOf(items[0][1]);
    return rank;
  }
  if (items[0].is("par")) {
    Rank rank = readRank(whole[2].list(), whole);
    rank.parameters = namesOf(whole[1]);
    return rank;
  }
  Rank rank{items.data(), {}, {}};
  std::span<const SExpr> rest = items.subspan(1);
  if (!rest.empty() && rest[0].startsWith("par")) {
    rank.parameters = namesOf(rest[0][1]);
    const bool wrapped = rest[0].size() == 3 && !whole.startsWith("declare-const");
    for (const SExpr& part : wrapped ? std::span(rest[0][2].list()) : rest[0].from(2)) {
      rank.parts.push_back(&part);
    }
    rest = rest.subspan(1);
  } else {
    for (const SExpr& part : rest.first(std::min<std::size_t>(rest.size(), 2))) {
      collectSortParameters(part, signature_, rank.parameters);
    }
  }
  for (const SExpr& part : rest) rank.parts.push_back(&part);
  return rank;
}

FunctionTemplate Declarations::templateOf(const Rank& rank, bool defined, const SExpr& whole) {
  static const SExpr kNone;
  const bool constant = whole.startsWith("declare-const") || whole.startsWith("define-const");
  std::vector<const SExpr*> parts = rank.parts;
  if (constant) parts.insert(parts.begin(), &kNone);
  if (parts.size() != (defined ? 3U : 2U)) {
    whole.fail(fmt::format("expected a name, {}a sort{}", constant ? "" : "a list of parameters, ",
                           defined ? " and a body" : ""));
  }
  FunctionTemplate function{
      defined ? FunctionTemplate::Kind::Defined : FunctionTemplate::Kind::Declared,
      rank.name->symbol(), rank.parameters};
  function.variables = parts[0];
  function.body = defined ? parts[2] : nullptr;
  const SortArguments sorts = signature_.rigid(rank.parameters);
  for (const SExpr& parameter : parts[0]->list()) {
    if (defined) parameter.expectSize(2, "a parameter: (NAME SORT)");
    function.domain.push_back(signature_.readSort(defined ? parameter[1] : parameter, sorts));
  }
  function.range = signature_.readSort(*parts[1], sorts);
  return function;
}

void Declarations::declareFunction(const SExpr& command) {
  const Rank rank = readRank(command.from(1), command);
  signature_.declareFunction(*rank.name, templateOf(rank, false, command));
}

/// What follows the sorts only tells Z3 how to store the relation.
void Declarations::declareRelation(const SExpr& command) {
  FunctionTemplate relation{.name = command[1].symbol(), .range = signature_.bank().boolSort()};
  for (const SExpr& sort : command[2].list())
    relation.domain.push_back(signature_.readSort(sort, {}));
  relations_.insert(&signature_.declareFunction(command[1], std::move(relation)));
}

bool Declarations::isRelation(const Symbol* function) const {
  const FunctionInstance* instance = signature_.instanceOf(function);
  return instance != nullptr && relations_.contains(instance->source);
}

void Declarations::defineFunction(const SExpr& command) {
  const Rank rank = readRank(command.from(1), command);
  FunctionTemplate& function = signature_.addFunction(templateOf(rank, true, command));
  const bool recursive = command.startsWith("define-fun-rec");
  function.recursive = recursive;
  if (recursive) signature_.nameFunction(*rank.name, function);
  try {
    readBody(function);
  } catch (const InputError& error) {
    const SExpr* call = recursive ? nullptr : findCall(*function.body, function.name);
    if (call == nullptr || error.offset != (*call)[0].offset) throw;
    call->fail(fmt::format("'{}' calls itself: use define-fun-rec", function.name));
  }
  if (!recursive) signature_.nameFunction(*rank.name, function);
  defineInstances();
}

void Declarations::defineFunctions(const SExpr& command) {
  command.expectSize(3, "(define-funs-rec (DECLARATION ...) (BODY ...))");
  if (command[1].list().size() != command[2].list().size()) {
    command[2].fail(
        fmt::format("expected {} bodies, not {}", command[1].size(), command[2].size()));
  }
  std::vector<FunctionTemplate*> functions;
  for (std::size_t i = 0; i < command[1].size(); ++i) {
    Rank rank = readRank(command[1][i].list(), command[1][i]);
    rank.parts.push_back(&command[2][i]);
    functions.push_back(
        &signature_.declareFunction(*rank.name, templateOf(rank, true, command[1][i])));
  }
  for (FunctionTemplate* function : functions) function->recursive = true;
  for (FunctionTemplate* function : functions) readBody(*function);
  defineInstances();
}

void Declarations::definePredicates(const SExpr& command) {
  command.expectSize(3, "(define-inductive ((NAME (SORT ...) Bool) ...) ((NAME RULE) ...))");
  std::vector<FunctionTemplate*> predicates;
  Symbols group;
  for (const SExpr& declaration : command[1].list()) {
    const Rank rank = readRank(declaration.list(), declaration);
    FunctionTemplate predicate = templateOf(rank, false, declaration);
    if (!predicate.range->isBool()) declaration.fail("the result of a predicate is Bool");
    if (!predicates.empty() && rank.parameters != predicates.front()->parameters)
      declaration.fail("predicates that are defined together have the same sort parameters");
    predicate.kind = FunctionTemplate::Kind::Defined;
    predicate.recursive = true;
    predicate.rules.emplace();
    predicates.push_back(&signature_.declareFunction(*rank.name, std::move(predicate)));
    group.push_back(
        signature_.instantiate(*predicates.back(), ownSorts(rank.parameters, signature_)));
  }
  if (predicates.empty()) command[1].fail("expected a predicate");
  const SortArguments sorts = signature_.rigid(predicates.front()->parameters);
  const std::size_t known = signature_.instances().size();
  for (const SExpr& text : command[2].list()) {
    text.expectSize(2, "a rule: (NAME FORMULA)");
    const Term formula = constants()(reader(sorts).read(text[1], signature_.bank().boolSort()));
    InductiveRule rule = ruleFrom(text[0].symbol(), formula);
    const auto member = std::ranges::find(group, rule.conclusion.symbol());
    if (member == group.end()) text[1].fail("a rule must conclude one of the new predicates");
    try {
      requireMonotone(rule, group);
    } catch (const IllFormed& error) {
      text[1].fail(error.what());
    }
    predicates[static_cast<std::size_t>(member - group.begin())]->rules->push_back(std::move(rule));
  }
  for (const FunctionInstance& instance : signature_.instances() | std::views::drop(known)) {
    if (holds(predicates, instance.source))
      command[2].fail("a predicate may stand in its own rules only at its own sorts");
  }
  defineInstances();
}

/// At the function's own sort parameters, so that an error shows even if nothing calls it.
void Declarations::readBody(FunctionTemplate& function) {
  const std::vector<Sort> own = ownSorts(function.parameters, signature_);
  try {
    const Definition definition = read({&function, own, signature_.instantiate(function, own)});
    function.formals = definition.parameters;
    function.meaning = definition.body;
    function.decreases = definition.decreases;
    return;
  } catch (const ArithmeticOnParameter&) {
    if (own.empty()) throw;
  } catch (const PolymorphicRecursion&) {
  }
  function.names = signature_.viewOf({.items = {*function.variables, *function.body}});
}

void Declarations::defineInstances() {
  while (definedInstances_ < signature_.instances().size()) {
    const FunctionInstance instance = signature_.instances()[definedInstances_++];
    if (instance.source->kind != FunctionTemplate::Kind::Defined) continue;
    try {
      define(instance);
    } catch (const PolymorphicRecursion& error) {
      undefined_[instance.symbol] = error.what();
    } catch (const ArithmeticOnParameter& error) {
      if (instance.arguments.empty()) throw;
      undefined_[instance.symbol] = fmt::format("in '{}', {}", instance.source->name, error.what());
    }
  }
}

namespace {

/// The terms of `(! BODY :decreases (TERM...))`.
std::span<const SExpr> measureIn(const SExpr& body) {
  for (std::size_t i = 2; body.startsWith("!") && i < body.size(); ++i) {
    if (body[i].text != ":decreases") continue;
    if (i + 1 == body.size() || !body[i + 1].isList())
      body[i].fail("expected a list of terms after :decreases");
    return body[i + 1].list();
  }
  return {};
}

}  // namespace

Definition Declarations::read(const FunctionInstance& instance) {
  const FunctionTemplate& source = *instance.source;
  TermReader body = reader(bindSorts(source.parameters, instance.arguments));
  const Terms parameters = body.declare(*source.variables);
  const Term value = body.read(*source.body, instance.symbol->range);
  const bool closed = std::ranges::all_of(
      variablesOf(value), [&](Term variable) { return holds(parameters, variable); });
  Definition definition{instance.symbol, parameters, closed ? value : constants()(value)};
  for (const SExpr& part : measureIn(*source.body)) {
    const Term term = definition.decreases.emplace_back(constants()(body.read(part)));
    if (!term.sort()->isInt() && !term.sort()->recursive && !signature_.solver().extentOf(term))
      part.fail(
          "a measure is an integer, a recursive datatype, a sequence, a string or a bit-vector");
  }
  return definition;
}

void Declarations::define(const FunctionInstance& instance) {
  const FunctionTemplate& source = *instance.source;
  const SortArguments sorts = bindSorts(source.parameters, instance.arguments);
  if (source.rules) {
    Specialiser specialised(signature_, sorts);
    std::vector<InductiveRule> rules;
    for (const auto& [name, variables, premises, conclusion] : *source.rules) {
      rules.push_back(
          {name, specialised(variables), specialised(premises), specialised(conclusion)});
    }
    definitions_.add(defineInductively(instance.symbol, std::move(rules)));
  } else if (source.meaning && sorts == signature_.rigid(source.parameters)) {
    definitions_.add({instance.symbol, source.formals, source.meaning, false, source.decreases});
  } else if (source.meaning) {
    Specialiser specialised(signature_, sorts);
    definitions_.add({instance.symbol, specialised(source.formals), specialised(source.meaning),
                      false, specialised(source.decreases)});
  } else if (source.names) {
    const auto restore = [](Signature* signature) { signature->lookThrough(nullptr); };
    const std::unique_ptr<Signature, decltype(restore)> looking(&signature_);
    signature_.lookThrough(&*source.names);
    definitions_.add(read(instance));
  }
}

void Declarations::defineNames(const TermReader& reader) {
  for (const auto& [name, term] : reader.named()) {
    const Term value = constants()(term);
    if (!value.isGround() || !signature_.functionsNamed(name->symbol()).empty()) continue;
    FunctionTemplate& function = signature_.declareFunction(
        *name, {FunctionTemplate::Kind::Defined, "", {}, {}, term.sort()});
    function.alias = term;
  }
}

Substitution Declarations::constants() const {
  Substitution values;
  for (const auto& [symbol, variable] : constants_) {
    values.bind(variable, signature_.bank().make(symbol));
  }
  return values;
}

SortTemplate* Declarations::declareDatatype(const SExpr& name, const SExpr& body) {
  const auto [parameters, constructors] = splitParameters(body);
  if (constructors->list().empty()) constructors->fail("a datatype needs a constructor");
  return &signature_.declareSort(
      name, {SortTemplate::Kind::Datatype, "", parameters, {}, constructors->list()});
}

void Declarations::declareDatatypes(const SExpr& command) {
  command.expectSize(3, "(declare-datatypes ((NAME ARITY) ...) ((CONSTRUCTOR ...) ...))");
  const std::vector<SExpr>& heads = command[1].list();
  const std::vector<SExpr>& bodies = command[2].list();
  std::vector<SortTemplate*> datatypes;
  if (heads.empty() || !heads[0].isList()) {
    // Before SMT-LIB 2.6, the first list held the parameters, and each body began with its name.
    for (const SExpr& body : bodies) {
      datatypes.push_back(&signature_.declareSort(
          body[0], {SortTemplate::Kind::Datatype, "", namesOf(command[1]), {}, body.from(1)}));
    }
  } else if (heads.size() != bodies.size()) {
    command[2].fail(fmt::format("expected the constructors of {} datatypes, not {}", heads.size(),
                                bodies.size()));
  } else {
    for (std::size_t i = 0; i < heads.size(); ++i) {
      heads[i].expectSize(2, "(NAME ARITY)");
      datatypes.push_back(declareDatatype(heads[i][0], bodies[i]));
      if (datatypes.back()->parameters.size() != heads[i][1].number()) {
        heads[i][1].fail(
            fmt::format("this datatype has {} parameters", datatypes.back()->parameters.size()));
      }
    }
  }
  signature_.completeDatatypes(datatypes);
}

void Declarations::declareSort(const SExpr& command) {
  SortTemplate sort;
  if (command.startsWith("define-sort")) {
    command.expectSize(4, "(define-sort NAME (PARAMETER ...) SORT)");
    sort = {SortTemplate::Kind::Alias, "", namesOf(command[2])};
    sort.alias = signature_.resolve(command[3], signature_.rigid(sort.parameters), nullptr);
  } else if (command.size() != 2) {
    command.expectSize(3, "(declare-sort NAME ARITY)");
    if (command[2].number() > kMaxSortArity) command[2].fail("this arity is too large");
    for (std::size_t i = 0; i < command[2].number(); ++i) {
      sort.parameters.push_back(std::to_string(i));
    }
  }
  signature_.declareSort(command[1], std::move(sort));
}

}  // namespace cinch
