// The part of `Lowering` for externals, and for the exceptions of the language itself.
#include <fmt/format.h>

#include <array>

#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/lowering/natives.h"
#include "integration/languages/ocaml/notation.h"

namespace cinch::ocaml {
namespace {

using PlaceKind = verifier::Place::Kind;

/// After the name of a primitive: it has a place, or its result may leave the range of `int`.
constexpr std::string_view kChecked = " checked";

constexpr std::size_t kLongestFingerprint = 1 << 16;

std::optional<verifier::Operation> operationNamed(std::string_view name) {
  using enum verifier::Operation;
  static const std::map<std::string_view, verifier::Operation> kOperations{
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
      {"%get", Get},
      {"%some_of", SomeOf},
      {"%all_of", AllOf},
      {"%map", Map},
      {"%filter", Filter},
      {"%reduce", Reduce},
      {"%print", Print},
      {"%halt", Halt},
      {"%input", Input},
      {"%expose", Expose},
      {"%apply", Apply}};
  const auto found = kOperations.find(name);
  return found == kOperations.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

Lowering::Core Lowering::primitive(const Binder& binder, const Expr& name,
                                   std::vector<Core> operands, Type type) {
  std::string_view which = binder.primitive;
  if (which.ends_with(kChecked)) which.remove_suffix(kChecked.size());
  if (std::optional<Core> made = special(which, name, operands, type)) return std::move(*made);
  Core made{Operation::Library, type};
  if (which == "%unknown" || which == "%unspecified") {
    made = which == "%unknown" ? Core{Operation::Input, type} : unspecified(type);
  } else if (which == "%and" || which == "%or") {
    operands.insert(operands.begin() + (which == "%or" ? 1 : 2),
                    constant({type, which == "%or" ? 1 : 0}));
    made = {Operation::If, type, std::move(operands)};
  } else if (which == "%nan") {
    made = constant({.type = type, .real = std::numeric_limits<double>::quiet_NaN()});
  } else if (which == "%pipe") {
    made = {Operation::Apply, type, listOf(std::move(operands[1]), std::move(operands[0]))};
  } else if (which == "%versions") {
    operands.push_back(operands[1]);
    made = {Operation::Versions, type, std::move(operands)};
  } else if (which == "%listwise") {
    made = {Operation::Versions, type, {operands[0], operands[0], operands[0], operands[1]}};
  } else if (which == "%unequal" || which == "%distinct") {
    made = {Operation::Not, type,
            listOf(compared(which == "%unequal" ? Operation::Equal : Operation::Identical,
                            std::move(operands), name))};
  } else if (which == "%equivalent" &&
             (types_.traitsOf(operands[0].type).floats || mayHoldFunction(operands[0].type))) {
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
  if (isUnbounded() || which.size() == binder.primitive.size()) return made;
  const bool wraps = options_.integers == verifier::Integers::Wrap;
  return {.operation = wraps ? Operation::Wrap : Operation::Fit,
          .type = type,
          .operands = listOf(std::move(made)),
          .place = wraps ? limitAt(name.offset)
                         : placeAt(PlaceKind::Overflow, name.offset, "int overflows")};
}

std::optional<Lowering::Core> Lowering::special(std::string_view which, const Expr& name,
                                                std::vector<Core>& operands, Type type) {
  const std::string& called = site_ ? site_->name : name.name;
  if (which.empty()) return guessed(std::move(operands), type);
  if (which == "%opaque")
    return unknown(std::move(operands), type, name.offset < kLibraryBase ? called : "");
  if (which == "%unmodelled")
    return unknown(std::move(operands), type, called, placeOfUnknown(called, name.offset));
  const Type first = operands[0].type;
  if (which == "%identity") return converted(std::move(operands[0]), type);
  if (which == "%raise") return lowerRaise(std::move(operands[0]), name, type);
  if (which == "%limit") {
    if (options_.integers != verifier::Integers::Wrap)
      return isUnbounded() ? truth(false) : std::move(operands[0]);
    return Core{.operation = Operation::Limit,
                .type = type,
                .operands = std::move(operands),
                .place = limitAt(name.offset)};
  }
  if (which == "%ordered") return truth(site_ && site_->ordered);
  if (which == "%pure") return truth(site_ && site_->pure);
  if (which == "%mutable") return truth(types_.traitsOf(first).mutables || mayHoldFunction(first));
  if (which == "%undefined") {
    verifier::Place* place =
        placeAt(PlaceKind::Index, name.offset, "an unchecked index is out of bounds");
    place->undefined = true;
    return Core{.operation = Operation::Fail, .type = type, .place = place};
  }
  if (which != "%fingerprint") return std::nullopt;
  const auto fingerprint = [first](verifier::Heap& heap, std::span<const verifier::Value> values) {
    return heap.string(notationOf(verifier::datumOf(values[0], first, kLongestFingerprint)));
  };
  return Core{.operation = Operation::Library,
              .type = type,
              .operands = std::move(operands),
              .native = fingerprint};
}

Lowering::Core Lowering::guessed(std::vector<Core> operands, Type type) {
  if (types_.traitsOf(type).isAlive()) program_.separateInputs = false;
  Core made{Operation::Outside, type};
  for (Core& operand : operands) made = exposing(std::move(operand), std::move(made));
  return made;
}

Lowering::Core Lowering::unknown(std::vector<Core> operands, Type type, const std::string& name,
                                 const verifier::Place* place) {
  Core made = guessed({}, type);
  if (place == nullptr) {
    made = let(newVariable(), unspecified(unit().type, name), std::move(made));
  } else {
    const Core raising{.operation = Operation::Raise,
                       .type = type,
                       .operands = {unspecified(program_.exception)},
                       .place = place};
    Core raises = unspecified(types_.plain(Kind::Bool), name);
    raises.place = place;
    made = {
        Operation::If, type, {raises, let(newVariable(), guessed({}, unit().type), raising), made}};
  }
  for (Core& operand : operands) made = exposing(std::move(operand), std::move(made));
  return made;
}

const verifier::Place* Lowering::placeOfUnknown(const std::string& name, std::size_t offset) {
  return placeAt(PlaceKind::Exception, offset, "an exception from " + name + " is not caught");
}

/// A library raises to its client on purpose, unless it may only pass on a failure that it has
/// caught.
Lowering::Core Lowering::lowerRaise(Core exception, const Expr& name, Type type) {
  const bool deliberate = site_ ? site_->deliberate : served_;
  const bool plain = exception.is(Operation::Construct);
  const verifier::Place* place = deliberate && plain ? nullptr : placeOfRaise(exception, name);
  const auto raising = [&](Core value, const verifier::Place* at) {
    return Core{.operation = Operation::Raise,
                .type = type,
                .operands = listOf(std::move(value)),
                .place = at};
  };
  if (!deliberate || plain) return raising(std::move(exception), place);
  const Core known = variableOf(newVariable(), exception.type);
  Core match{Operation::Match, type, {known}};
  for (std::size_t position = 0; position < exceptions_.members.size(); ++position) {
    const Member& one = exceptions_.members[position];
    if (!one.isOwn && one.name != "Foreign") continue;
    const std::vector<verifier::Pattern> fields(one.types.size());
    match.cases.push_back({{verifier::Pattern::Form::Construct, fields, position},
                           std::nullopt,
                           raising(known, nullptr)});
  }
  match.cases.push_back({{}, std::nullopt, raising(known, place)});
  return let(known.variable.index, std::move(exception), std::move(match));
}

Lowering::Core Lowering::compared(Operation operation, std::vector<Core> operands,
                                  const Expr& name) {
  const Type type = types_.plain(operation == Operation::Compare ? Kind::Int : Kind::Bool);
  const Type subject = operands[0].type;
  const Monotypes::Traits traits = types_.traitsOf(subject);
  if (operation == Operation::Identical) return {operation, type, std::move(operands)};
  if (mayHoldFunction(subject)) {
    const Core message =
        constant({.type = types_.plain(Kind::String), .text = "compare: functional value"});
    operands.push_back(
        raised("Invalid_argument", {message}, type,
               placeAt(PlaceKind::Exception, name.offset, "functions are compared")));
  }
  const bool isLaidOut = !traits.models && (!traits.extensibles || operation == Operation::Equal);
  if (isLaidOut && !traits.abstracts) return {operation, type, std::move(operands)};
  // The prelude lays out a container in its own way, so nothing is known of how two compare.
  Core any = unspecified(type);
  if (operands.size() > 2)
    any = {Operation::If, type, {unspecified(types_.plain(Kind::Bool)), operands[2], any}};
  std::array<Core, 2> values;
  for (const std::size_t i : {0, 1})
    values.at(i) = std::exchange(operands[i], variableOf(newVariable(), subject));
  const std::array numbers{operands[0].variable.index, operands[1].variable.index};
  if (isLaidOut) {
    // In a run an abstract value is a number. To expose something keeps that from making a proof.
    const Core exposure{Operation::Expose, unit().type, {unit()}};
    const Core run = let(newVariable(), exposure, {operation, type, std::move(operands)});
    any = {Operation::Versions, type, {run, any, any}};
  }
  for (const std::size_t i : {0, 1})
    any = let(numbers.at(i), std::move(values.at(i)), std::move(any));
  return any;
}

std::size_t Lowering::exceptionNamed(std::string_view name) const {
  const std::vector<verifier::Constructor>& all = program_.exception->constructors;
  return std::ranges::find(all, name, &verifier::Constructor::name) - all.begin();
}

Lowering::Core Lowering::raised(const std::string& exception, std::vector<Core> fields, Type type,
                                const verifier::Place* place) {
  const std::size_t position = exceptionNamed(exception);
  return {
      .operation = Operation::Raise,
      .type = type,
      .operands = {{Operation::Construct, program_.exception, std::move(fields), {}, {}, position}},
      .place = place};
}

Lowering::Core Lowering::raisedAt(const std::string& exception, Type type,
                                  const verifier::Place* place) {
  const Sources::Location position = sources_.locate(place->offset);
  const Types types{types_.plain(Kind::String), program_.integer, program_.integer};
  Core where{Operation::Construct,
             types_.tuple(types),
             {constant({.type = types[0], .text = position.file}),
              constant({types[1], position.line}), constant({types[2], position.column - 1})}};
  return raised(exception, {std::move(where)}, type, place);
}

const verifier::Place* Lowering::placeOfRaise(const Core& exception, const Expr& name) {
  const std::string raised = exception.is(Operation::Construct)
                                 ? exception.type->constructors[exception.constructor].name
                                 : "an exception";
  if (!site_) return placeAt(PlaceKind::Exception, name.offset, raised + " is not caught");
  if (raised == "Division_by_zero") return placeAt(PlaceKind::Division, 0, "division by zero");
  const verifier::Datum* message = exception.operands.empty() ? nullptr : exception[0].constant;
  if (message != nullptr && message->text == "index out of bounds")
    return placeAt(PlaceKind::Index, 0, message->text);
  return placeAt(PlaceKind::Exception, 0,
                 fmt::format("{} from {} is not caught", raised, site_->name));
}

}  // namespace cinch::ocaml
