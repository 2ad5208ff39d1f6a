#include "tests/support/script_maker.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch::scripts {
namespace {

const Type kInt{"Int"};
const Type kBool{"Bool"};
const Type kReal{"Real"};
const Type kString{"String"};
const Type kBits{"Bits"};

Node atom(const std::string& text) {
  return {text, text};
}

}  // namespace

Type TermMaker::type(int depth) {
  const std::size_t choice = below(depth > 0 ? 14 : 10);
  if (choice < 3 && generic) return {"a"};
  if (choice < 10)
    return {std::vector{"Int", "Int", "Int", "Int", "Bool", "Real", "String", "Bits", "Unit",
                        "U"}[choice]};
  if (choice == 13)
    return {
        "Array",
        {{oneOf(std::vector{"Int", "Bool", "U", "Unit"})}, {oneOf(std::vector{"Int", "Bool"})}}};
  return {std::vector{"Lst", "Opt", "Chain"}[choice - 10], {type(depth - 1)}};
}

Node TermMaker::make(std::string written, std::string plain, const std::vector<Type>& operands,
                     int depth, std::vector<Type> types) {
  Node node{std::move(written), std::move(plain), {}, std::move(types)};
  for (const Type& operand : operands) node.operands.push_back(term(operand, depth - 1));
  return node;
}

bool TermMaker::isShadowed(const std::string& name) const {
  return std::ranges::count(locals, name, &Local::name) > 0;
}

bool TermMaker::isFree(const std::string& name) const {
  return !isShadowed(name) && std::ranges::none_of(functions, [&](const Function* function) {
    return function->name == name;
  });
}

const Function* TermMaker::resolve(const std::string& name,
                                   const std::vector<Type>& arguments) const {
  std::vector<const Function*> fits;
  for (const Function* function : functions) {
    std::optional<Type> parameter;
    const auto matches = [&](const Type& own, const Type& given) {
      return own.matches(given, parameter);
    };
    if (function->name == name && std::ranges::equal(function->domain, arguments, matches))
      fits.push_back(function);
  }
  if (std::ranges::any_of(fits, std::not_fn(&Function::generic)))
    std::erase_if(fits, std::mem_fn(&Function::generic));
  return fits.size() == 1 ? fits[0] : nullptr;
}

TermMaker::Local TermMaker::newLocal(const Type& type) {
  return {variableName(), fmt::format("v{}", ++count_), type};
}

std::optional<Node> TermMaker::variable(const Type& type) {
  std::vector<Node> visible;
  for (auto local = locals.begin(); local != locals.end(); ++local) {
    if (local->type == type &&
        std::ranges::count(local + 1, locals.end(), local->name, &Local::name) == 0)
      visible.push_back({local->name, local->unique});
  }
  return visible.empty() ? std::nullopt : std::optional(oneOf(visible));
}

std::optional<Node> TermMaker::call(const Type& wanted, int depth) {
  for (int tries = 0; tries < 4 && !functions.empty(); ++tries) {
    const Function& function = *oneOf(functions);
    std::optional<Type> fixed;
    if (!function.range.matches(wanted, fixed) || isShadowed(function.name) ||
        (function.open && !mayBeOpen))
      continue;
    const Type parameter = fixed ? *fixed : type(1);
    std::vector<Type> arguments;
    std::string operands;
    for (const Type& own : function.domain) {
      operands += fmt::format(" ${}", arguments.size());
      arguments.push_back(own.at(parameter));
    }
    if (resolve(function.name, arguments) != &function || (depth <= 0 && !arguments.empty()))
      continue;
    isOpen = isOpen || function.open;
    const std::string alone = function.generic ? "(as " + function.name + " %1)" : function.name;
    Node node =
        make(operands.empty() ? alone : "(" + function.name + operands + ")",
             operands.empty() ? "@" : "(@" + operands + ")", arguments, depth, {parameter, wanted});
    node.callee = &function;
    return node;
  }
  return std::nullopt;
}

/// Two variables at once, so that each value is read outside both.
Node TermMaker::binding(const Type& wanted, int depth) {
  const Local first = newLocal(type(1));
  Local second = newLocal(type(0));
  if (second.name == first.name) second.name = "z";
  const auto form = [](const std::string& a, const std::string& b) {
    return fmt::format("(let (({} $0) ({} $1)) $2)", a, b);
  };
  Node node = make(form(first.name, second.name), form(first.unique, second.unique),
                   {first.type, second.type}, depth);
  locals.insert(locals.end(), {first, second});
  node.operands.push_back(term(wanted, depth - 1));
  locals.resize(locals.size() - 2);
  return node;
}

Node TermMaker::cases(const Type& wanted, int depth) {
  const Type option{"Opt", {type(0)}};
  const Local value = newLocal(option.parts[0]);
  Node node = make(
      fmt::format("(match $0 ((none $1) ((some {}) $2)))", value.name),
      fmt::format(
          "(let ((subject $0)) (ite ((_ is none.%0) subject) $1 (let (({} (val.%0 subject))) $2)))",
          value.unique),
      {option, wanted}, depth, {option});
  locals.push_back(value);
  node.operands.push_back(term(wanted, depth - 1));
  locals.pop_back();
  return node;
}

Node TermMaker::recursion(const Function& function) {
  const Local list = locals.front();
  const std::string& second = function.parameters[1];
  Node node = make(fmt::format("(ite ((_ is nil) {0}) $0 (let ((z ({1} (tl {0}) {2}))) $1))",
                               list.name, function.name, second),
                   "(ite ((_ is nil.%1) p0) $0 (let ((below (@ (tl.%1 p0) p1))) $1))",
                   {function.range}, 2, {{"a"}, list.type});
  node.callee = &function;
  locals.push_back({"z", "below", function.range});
  node.operands.push_back(term(function.range, 2));
  locals.pop_back();
  return node;
}

Node TermMaker::leaf(const Type& type) {
  const std::string& name = type.name;
  if (name == "Int") return atom(oneOf(std::vector{"0", "1", "2", "7", "(- 1)", "(- 3)"}));
  if (name == "Bool") return atom(below(2) == 0 ? "true" : "false");
  if (name == "Real")
    return atom(oneOf(std::vector{"0.5", "0.50", "1.0", "(/ 1.0 3.0)", "0.3333333333", "(- 2.5)"}));
  if (name == "Bits") return atom(oneOf(std::vector{"#xA", "#xa", "#b1010", "#x0", "(_ bv15 4)"}));
  if (name == "String") {
    return atom(
        oneOf(std::vector{R"("")", R"("A")", R"("\u{41}")", R"("\u{5c}u{41}")", R"("\u{5c}")",
                          R"("u{41}")", R"("a""b")", R"("\u{e9}")", R"("\u{0}\u{1F600}")"}));
  }
  if (name == "Unit") return atom("unit");
  if (name == "Array")
    return make("((as const %0) $0)", "((as const %0) $0)", {type.parts[1]}, 0, {type});
  if (type.parts.empty()) {
    isOpen = true;
    return make("(val (as none %0))", "(val.%0 none.%0)", {}, 0, {{"Opt", {type}}});
  }
  const std::string constant = name == "Lst" ? "nil" : name == "Opt" ? "none" : "end";
  return make("(as " + constant + " %0)", constant + ".%0", {}, 0, {type});
}

Node TermMaker::truth(int depth) {
  const Type any = type(1);
  const Type list{"Lst", {type(0)}};
  switch (below(12)) {
    case 0:
      return same(oneOf(std::vector{"(and $0 $1)", "(or $0 $1)", "(=> $0 $1)", "(xor $0 $1)"}),
                  {kBool, kBool}, depth);
    case 1: return make("((_ is cons) $0)", "((_ is cons.%0) $0)", {list}, depth, {list});
    case 2:
      if (!isFree("is-cons")) break;
      return make("(is-cons $0)", "((_ is cons.%0) $0)", {list}, depth, {list});
    case 3: return same("(bvult $0 $1)", {kBits, kBits}, depth);
    case 4: return make("(< $0 $1)", "(< (to_real $0) $1)", {kInt, kReal}, depth);
    case 5: {
      if (!mayBeOpen) break;
      const Local bound = newLocal(generic && below(2) == 0
                                       ? Type{"a"}
                                       : Type{oneOf(std::vector{"Bool", "Unit", "U", "Bits"})});
      const char* quantifier = below(2) == 0 ? "forall" : "exists";
      locals.push_back(bound);
      Node node = make(fmt::format("({} (({} %0)) $0)", quantifier, bound.name),
                       fmt::format("({} (({} %0)) $0)", quantifier, bound.unique), {kBool}, depth,
                       {bound.type});
      locals.pop_back();
      isOpen = true;
      return node;
    }
    case 6:
    case 7:
    case 8: return same(below(2) == 0 ? "(= $0 $1)" : "(distinct $0 $1)", {any, any}, depth);
    default: break;
  }
  return same("(<= $0 $1)", {kInt, kInt}, depth);
}

Node TermMaker::integer(int depth) {
  const auto takesAnInteger = [](const Function* function) {
    return function->name == "abs" && function->domain.size() == 1 &&
           (function->domain[0] == kInt || function->domain[0].name == "a");
  };
  switch (below(6)) {
    case 0: return same("(str.len $0)", {kString}, depth);
    case 1:
      return same(oneOf(std::vector{"(div $0 2)", "(mod $0 (- 3))", "(* 2 $0)"}), {kInt}, depth);
    case 2:
    case 3:
      if (std::ranges::any_of(functions, takesAnInteger)) break;
      return same("(abs $0)", {kInt}, depth);
    default: break;
  }
  return same(below(2) == 0 ? "(+ $0 $1)" : "(- $0 $1)", {kInt, kInt}, depth);
}

/// By an operator or a constructor of the type itself.
Node TermMaker::own(const Type& type, int depth) {
  const std::string& name = type.name;
  if (name == "Bool") return truth(depth);
  if (name == "Int") return integer(depth);
  if (name == "Real")
    return below(2) == 0 ? same("(/ $0 2.0)", {kReal}, depth)
                         : make("(+ $0 $1)", "(+ $0 (to_real $1))", {kReal, kInt}, depth);
  if (name == "Bits")
    return same(oneOf(std::vector{"(bvadd $0 $1)", "(bvudiv $0 $1)"}), {kBits, kBits}, depth);
  if (name == "String") return same("(str.++ $0 $1)", {kString, kString}, depth);
  if (name == "Array" && type.parts[1] == kBool && type.parts[0].name != "U" && below(2) == 0) {
    return make("(union $0 $1)", "((_ map or) $0 $1)", {type, type}, depth);
  }
  if (name == "Array") return same("(store $0 $1 $2)", {type, type.parts[0], type.parts[1]}, depth);
  if (name == "Lst")
    return make("(cons $0 $1)", "(cons.%0 $0 $1)", {type.parts[0], type}, depth, {type});
  if (name == "Opt") return make("(some $0)", "(some.%0 $0)", {type.parts[0]}, depth, {type});
  if (name == "Chain")
    return make("(more $0 $1 $2)", "(more.%0 $0 $1 $2)", {{"Opt", {{"Unit"}}}, type.parts[0], type},
                depth, {type});
  return leaf(type);
}

Node TermMaker::term(const Type& type, int depth) {
  if (auto node = below(depth <= 0 ? 4 : 2) != 0 ? call(type, depth) : std::nullopt) return *node;
  if (auto node = depth <= 0 || below(4) == 0 ? variable(type) : std::nullopt) return *node;
  if (depth <= 0) return leaf(type);
  const Type chain{"Chain", {type}};
  switch (below(14)) {
    case 0: return same("(ite $0 $1 $2)", {kBool, type, type}, depth);
    case 1: return binding(type, depth);
    case 2: return cases(type, depth);
    case 3:
      if (!mayBeOpen) break;
      isOpen = true;
      return make("(item (rest $0))", "(item.%0 (rest.%0 $0))", {chain}, depth + 1, {chain});
    case 4: {
      if (type != kInt && type != kBool) break;
      const Type index{oneOf(std::vector{"Int", "U"})};
      return same("(select $0 $1)", {{"Array", {index, type}}, index}, depth);
    }
    default: break;
  }
  return own(type, depth);
}

}  // namespace cinch::scripts
