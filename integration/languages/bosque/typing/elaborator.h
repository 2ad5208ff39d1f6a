// Gives each expression its type, and writes it in the core: conversions become explicit, patterns
// become tests, and lambdas become functions. The members are defined in one file for each group.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <span>

#include "integration/formats/text/source.h"
#include "integration/languages/bosque/typing/scope.h"
#include "integration/languages/bosque/typing/type_names.h"

namespace cinch::bosque {

template <class... Arguments>
[[noreturn]] void refuse(std::size_t offset, fmt::format_string<Arguments...> format,
                         Arguments&&... arguments) {
  throw InputError(fmt::format(format, std::forward<Arguments>(arguments)...), offset);
}

template <class... Operands>
Expression apply(Operation operation, Type type, Operands... operands) {
  Expression expression{operation, type};
  (expression.operands.push_back(std::move(operands)), ...);
  return expression;
}

inline Expression constant(Value value) {
  return {.operation = Operation::Constant, .type = value.type, .constant = std::move(value)};
}

/// What the context expects.
struct Hint {
  Type type = nullptr;
  /// The value must have the type. Otherwise it only guides literals.
  bool firm = false;

  Hint soft() const { return {type}; }
};

/// Values that are computed once, in order, and then used by name.
class Temporaries {
 public:
  explicit Temporaries(std::size_t& slots) : slots_(slots) {}
  /// Returns a path or a constant that stands for `value`.
  Expression add(Expression value);
  Expression around(Expression body);

 private:
  std::size_t& slots_;
  std::vector<std::pair<std::size_t, Expression>> values_;
};

/// Each member throws `InputError`.
class Elaborator {
 public:
  Elaborator(const ProgramSyntax& syntax, Program& program);

  /// Returns a function for each declaration.
  std::vector<const Function*> defineAll();
  /// The declared function that `call` names, given the right number of arguments.
  const Function& calleeOf(const Syntax& call);
  /// A function of no arguments that computes `syntax`. With no type, it keeps its own.
  const Function& closed(const Syntax& syntax, Type type);

 private:
  using Expressions = std::vector<Expression>;
  using Arguments = std::span<const Syntax>;
  using TypeArguments = std::map<std::string, Type>;
  using Collection = TypeNames::Collection;
  using Fields = std::vector<std::pair<std::string, Expression>>;

  struct Declared {
    const FunctionSyntax* syntax;
    Function* function;
    bool begun = false;
  };

  /// The function that is being elaborated.
  struct Frame {
    std::string owner;
    Scope scope;
    std::size_t slots = 0;
    /// Set within a contract: the function that it belongs to.
    const Function* contractOf = nullptr;
    /// Whether it is of the prelude, and so sees none of the names of the program.
    bool library = false;
    /// Within a switch: whether `empty` is the pattern, and no variable.
    bool emptyIsPattern = false;
  };

  // declarations.cpp
  void declare(const FunctionSyntax& syntax);
  void define(Declared& declared);
  void defineInvariant(const TypeNames::Entity& entity);
  void defineInvariant(const Collection& collection);
  Expression conjunction(const std::vector<Clause>& clauses);
  Expression introduce(const std::string& name, Type type);
  Function& functionOf(std::string name, std::vector<Parameter> parameters, Expression body);
  const Place* placeAt(std::size_t offset, Place::Kind kind, std::string failure);
  Expression failure(std::size_t offset, Place::Kind kind, std::string text);

  // conversions.cpp
  Type primitive(Basic which) const { return basic(types_, which); }
  Expression truth(bool value) const { return constant({primitive(Basic::Bool), value}); }
  Expression check(const Syntax& syntax, Type type);
  Expression coerce(Expression expression, Type type, std::size_t offset);
  static Expression convert(Expression expression, Type type);
  Expression operand(const Syntax& syntax, Hint hint = {});
  Expression data(const Syntax& syntax, Hint hint = {});
  Expression definite(Expression expression, std::size_t offset);
  Expression downcast(Expression value, Type type, std::size_t offset, std::string text);
  Expression isType(Expression value, Type tested);
  Expression narrowed(Expression path);
  Type withoutLiterals(Type type);
  Expression choice(Expression condition, Expression positive, Expression negative);

  // expressions.cpp
  Expression infer(const Syntax& syntax, Hint hint = {});
  Expression branch(const Syntax& syntax, Hint hint, const std::optional<Narrowings>& known);
  Expression name(const Syntax& syntax, Hint hint = {});
  Expression conditional(const Syntax& syntax, Hint hint);
  Expression let(const Syntax& syntax, Hint hint);

  // patterns.cpp
  Expression cases(const Syntax& syntax, Hint hint);
  void destructure(const Syntax& pattern, const Expression& subject);
  Expression match(const Syntax& pattern, const Expression& subject);
  Expression matchName(const Syntax& pattern, const Expression& subject);
  Expression matchFields(const Syntax& pattern, const Expression& subject);
  Expression matchCons(const Syntax& pattern, const Expression& list);
  bool isCons(const Syntax& pattern);
  bool hasListPatterns(const Syntax& cases, const Syntax& arm);
  Expression both(Expression first, Expression second);

  // operators.cpp
  Expression number(const Syntax& syntax);
  Expression integer(const mpz_class& value);
  Expression unary(const Syntax& syntax, Hint hint);
  Expression binary(const Syntax& syntax, Hint hint);
  Expression logical(const Syntax& syntax);
  Expression equality(Expression left, Expression right, std::size_t offset);
  Expression ordering(const Syntax& syntax, Expression left, Expression right);
  Type commonNumber(const Expression& left, const Expression& right, const Syntax& syntax);
  Type commonOrder(const Expression& left, const Expression& right, const Syntax& syntax);
  Type arithmeticType(Type common, Hint hint);
  Expression arithmetic(const Syntax& syntax, Expression left, Expression right, Hint hint);
  Expression checked(Expression operation, std::size_t offset);
  Expression cast(Expression value, Type type, const Syntax& syntax);

  // structures.cpp
  Expression structure(const Syntax& syntax, Hint hint);
  Expression construct(const Syntax& syntax, Type type, Arguments fields);
  Expression assemble(Kind kind, Fields fields);
  Expression instantiate(Type entity, Expressions fields, std::size_t offset);
  Expression member(const Syntax& syntax);
  Expression field(Expression owner, const std::string& label, std::size_t offset);
  static Expression part(Expression owner, const std::string& label);
  Fields fieldsOf(const Expression& owner, std::size_t offset);
  Expression project(const Syntax& syntax);
  Expression update(const Syntax& syntax);
  Expression replace(const Expression& owner, const Fields& changes, std::size_t offset);
  Expression combine(Expression left, Expression right, std::size_t offset);

  // calls.cpp
  static void requireCount(const Syntax& call, Arguments arguments, std::size_t count);
  Expression call(const Syntax& syntax, Hint hint);
  std::optional<Expression> builtIn(const Syntax& call, Hint hint);
  Expression invoke(const Function& function, Expressions arguments, std::size_t offset);
  bool isFunction(const Syntax& syntax) const;
  /// Zero if it is no function.
  std::size_t arityOf(const Syntax& syntax);
  std::vector<Type> parametersOf(const Syntax& function);
  Expression closure(const Syntax& syntax, const std::vector<Type>& parameters, Hint result);
  Expression applied(const Syntax& function, Expressions arguments, Hint result);
  Expression lambda(const std::vector<Type>& parameters,
                    const std::function<Expression(Expressions)>& body);
  Expression lambdaBody(const Syntax& syntax, Expressions arguments, Hint result);

  // lists.cpp
  Expression staticCall(const Syntax& syntax);
  Expression method(const Syntax& call, Expression receiver, const Syntax& tested,
                    Arguments arguments, Hint hint);
  [[noreturn]] static void refuseMethod(const Syntax& call, Type type,
                                        const std::vector<std::string>& known);
  Expression listMethod(const Syntax& call, Expression list, Arguments arguments, Hint hint);
  Expression map(Expression list, const Syntax& function, Hint hint);
  Expression positionsOf(const Expression& list);
  Expression atPositions(const Expression& list, const Syntax& function, std::vector<Type> before,
                         Hint result);
  Expression index(const Syntax& syntax);
  Expression append(Expression list, Arguments more, Hint hint);
  Expression sum(const Syntax& call, Expression list, Hint hint);
  /// Makes the step of a reduction, for an accumulator of some type.
  using StepMaker = std::function<Expression(Hint accumulator)>;
  Expression reduce(const Syntax& call, Expression list, Arguments arguments, Hint hint,
                    const StepMaker& maker);
  Expression stepOf(const StepMaker& maker, Hint accumulator, std::size_t offset);
  Expression sizeOf(Expression list);
  Expression isEmpty(Expression list);

  // predicates.cpp
  static bool takesPredicate(const std::string& name);
  Expression predicateMethod(const Syntax& call, Expression list, const Syntax& tested,
                             Arguments arguments);
  Expression traversal(const Syntax& call, const Expression& list, const Expression& predicate);
  Expression search(const Syntax& call, Expression list, Expression predicate);

  // sequences.cpp
  std::optional<Expression> sequenceMethod(const Syntax& call, const Expression& list,
                                           Arguments arguments);
  Expression endOf(const Syntax& call, const Expression& list);
  Expression sorting(const Syntax& call, const Expression& list, Arguments arguments);
  Expression pairing(const Syntax& call, const Expression& list, Arguments arguments,
                     Temporaries& temporaries);
  Expression plainList(const Syntax& syntax);
  Expression extreme(const Syntax& call, Expression a, Expression b);
  Expression absolute(const Syntax& call, Expression number, Hint hint);
  Expression provided(Expression condition, Expression value, const Syntax& call,
                      std::string failure);

  // collections.cpp
  Expression collect(const Collection& collection, Expression list);
  static Expression wrapped(const Collection& collection, Expression list);
  Expression setMethod(const Syntax& call, const Expression& set, const Syntax& tested,
                       Arguments arguments, Hint hint);
  Expression mapMethod(const Syntax& call, const Expression& map, Arguments arguments, Hint hint);
  std::optional<Expression> keyMethod(const Syntax& call, const Expression& map,
                                      Arguments arguments);
  Expression onEntries(const Collection& map, const Syntax& function, std::vector<Type> before,
                       Hint result);

  // library.cpp
  const Function* instanceOf(const std::string& name, TypeArguments types);
  /// A call of a function of the prelude. `types` are its T and U.
  Expression supplied(const std::string& name, const std::vector<Type>& types,
                      Expressions arguments);
  Expression precedes(const Expression& a, const Expression& b);
  Expression orderOf(Type type, std::size_t offset);

  const ProgramSyntax& syntax_;
  Program& program_;
  Types& types_;
  TypeNames names_;
  std::map<std::string, Declared> declared_;
  std::map<std::pair<std::string, TypeArguments>, Function*> instances_;
  /// A lambda may be elaborated more than once, and its places stay the same.
  std::map<std::pair<std::size_t, Place::Kind>, Place*> places_;
  Frame frame_;
};

}  // namespace cinch::bosque
