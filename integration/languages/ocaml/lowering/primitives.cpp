// The part of `Lowering` for externals, and for the exceptions of the language itself.
#include <fmt/format.h>

#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/lowering/natives.h"

namespace cinch::ocaml {
namespace {

using PlaceKind = lambda::Place::Kind;

/// After the name of a primitive, it makes the result subject to `--overflow`.
constexpr std::string_view kChecked = " checked";

std::optional<lambda::Operation> operationNamed(std::string_view name) {
  using enum lambda::Operation;
  static const std::map<std::string_view, lambda::Operation> kOperations{
      {"%add", Add},
      {"%subtract", Subtract},
      {"%multiply", Multiply},
      {"%divide", Divide},
      {"%remainder", Remainder},
      {"%bit_and", BitAnd},
      {"%bit_or", BitOr},
      {"%bit_xor", BitXor},
      {"%shift_left", ShiftLeft},
      {"%shift_right", ShiftRight},
      {"%equal", Equal},
      {"%less", Less},
      {"%at_most", AtMost},
      {"%greater", Greater},
      {"%at_least", AtLeast},
      {"%compare", Compare},
      {"%identical", Identical},
      {"%not", Not},
      {"%recast", Recast},
      {"%fill", Fill},
      {"%length", Length},
      {"%read", Read},
      {"%write", Write},
      {"%concat", Concat},
      {"%print", Print},
      {"%halt", Halt},
      {"%between", Input},
      {"%apply", Apply}};
  const auto found = kOperations.find(name);
  return found == kOperations.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

Lowering::Core Lowering::primitive(const Expr& name, std::vector<Core> operands, Type type) {
  std::string_view which = name.binder->primitive;
  if (which.ends_with(kChecked)) which.remove_suffix(kChecked.size());
  Core made{Operation::Library, type};
  if (which.empty() || which == "%unknown") {
    if (involves(type, {Kind::Function}))
      throw InputError("an external cannot give a function", name.offset);
    made.operation = Operation::Input;
    for (Core& operand : operands)
      made = let(++variableCount_, std::move(operand), std::move(made));
  } else if (which == "%and" || which == "%or") {
    operands.insert(operands.begin() + (which == "%or" ? 1 : 2),
                    constant({type, which == "%or" ? 1 : 0}));
    made = {Operation::If, type, std::move(operands)};
  } else if (which == "%nan") {
    made = constant({.type = type, .real = std::numeric_limits<double>::quiet_NaN()});
  } else if (which == "%pipe") {
    made = {Operation::Apply, type, listOf(std::move(operands[1]), std::move(operands[0]))};
  } else if (which == "%raise") {
    made = {.operation = Operation::Raise, .type = type, .place = placeOfRaise(operands[0], name)};
    made.operands = std::move(operands);
  } else if (which == "%unequal" || which == "%distinct") {
    made = {Operation::Not, type,
            listOf(compared(which == "%unequal" ? Operation::Equal : Operation::Identical,
                            std::move(operands), name))};
  } else if (which == "%equivalent" && involves(operands[0].type, {Kind::Float, Kind::Function})) {
    made = {Operation::Equal, type,
            listOf(compared(Operation::Compare, std::move(operands), name),
                   constant({program_.integer}))};
  } else if (const auto operation =
                 which == "%equivalent" ? Operation::Equal : operationNamed(which)) {
    made = isComparison(*operation) ? compared(*operation, std::move(operands), name)
                                    : Core{*operation, type, std::move(operands)};
  } else {
    made.operands = std::move(operands);
    made.native = nativeNamed(std::string(which));
  }
  if (!program_.range || which.size() == name.binder->primitive.size()) return made;
  return {.operation = Operation::Fit,
          .type = type,
          .operands = listOf(std::move(made)),
          .place = placeAt(PlaceKind::Overflow, name.offset, "int overflows")};
}

Lowering::Core Lowering::compared(Operation operation, std::vector<Core> operands,
                                  const Expr& name) {
  const Type type = types_.plain(operation == Operation::Compare ? Kind::Int : Kind::Bool);
  if (operation != Operation::Identical && involves(operands[0].type, {Kind::Function})) {
    const Core message =
        constant({.type = types_.plain(Kind::String), .text = "compare: functional value"});
    operands.push_back(
        raised("Invalid_argument", {message}, type,
               placeAt(PlaceKind::Exception, name.offset, "functions are compared")));
  }
  return {operation, type, std::move(operands)};
}

/// The prelude's own exception of that name.
Lowering::Core Lowering::raised(const std::string& exception, std::vector<Core> fields, Type type,
                                const lambda::Place* place) {
  const std::vector<lambda::Constructor>& all = program_.exception->constructors;
  const std::size_t position =
      std::ranges::find(all, exception, &lambda::Constructor::name) - all.begin();
  return {
      .operation = Operation::Raise,
      .type = type,
      .operands = {{Operation::Construct, program_.exception, std::move(fields), {}, {}, position}},
      .place = place};
}

Lowering::Core Lowering::raisedAt(const std::string& exception, Type type,
                                  const lambda::Place* place) {
  const Position position = source_.positionOf(std::min(place->offset, source_.text().size()));
  const Types types{types_.plain(Kind::String), program_.integer, program_.integer};
  Core where{Operation::Construct,
             types_.tuple(types),
             {constant({.type = types[0], .text = source_.name()}),
              constant({types[1], position.line}), constant({types[2], position.column - 1})}};
  return raised(exception, {std::move(where)}, type, place);
}

const lambda::Place* Lowering::placeOfRaise(const Core& exception, const Expr& name) {
  const std::string raised = exception.is(Operation::Construct)
                                 ? exception.type->constructors[exception.constructor].name
                                 : "an exception";
  if (!site_) return placeAt(PlaceKind::Exception, name.offset, raised + " is not caught");
  if (raised == "Division_by_zero") return placeAt(PlaceKind::Division, 0, "division by zero");
  const lambda::Datum* message = exception.operands.empty() ? nullptr : exception[0].constant;
  if (message != nullptr && message->text == "index out of bounds")
    return placeAt(PlaceKind::Index, 0, message->text);
  return placeAt(PlaceKind::Exception, 0,
                 fmt::format("{} from {} is not caught", raised, site_->name));
}

}  // namespace cinch::ocaml
