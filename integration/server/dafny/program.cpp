#include "integration/server/dafny/program.h"

#include <algorithm>
#include <utility>

#include "integration/server/dafny/datatypes.h"
#include "integration/server/dafny/partial_values.h"

namespace cinch::clients::dafny {
namespace {

/// Dafny numbers the cycles of the call graph, callees first. A condition says in which it is.
std::optional<std::size_t> heightIn(const Form& condition) {
  static const Shape kHeight("(= ?0 $FunctionContextHeight)");
  std::optional<std::size_t> lowest;
  forEachPart(condition, [&](const Form& part) {
    if (const auto height = kHeight.match(part))
      lowest = std::min(height->at(0).number(), lowest.value_or(height->at(0).number()));
  });
  return lowest;
}

class Reader {
 public:
  Reader(Program& program, std::optional<std::size_t> height)
      : program_(program), height_(height) {}

  void read(const Form& written, std::size_t mark) {
    static const Shape kFromHeight("(=> (<= ?0 $FunctionContextHeight) ?1)");
    // These repeat a definition for arguments that are literals.
    if (mentions(written, ":weight")) return;
    const Form erased = Eraser(program_.ranks, mark).erase(written);
    const auto guarded = kFromHeight.match(erased);
    const Axiom axiom(guarded ? guarded->at(1) : erased);
    datatypes_.read(axiom);
    notePartialValues(axiom.body, program_);
    if (readSubset(axiom) || readAbstraction(axiom) || !height_) return;
    const auto height = guarded ? std::optional(guarded->at(0).number()) : std::nullopt;
    if (height <= height_) readFunction(axiom, height == height_, mentions(written, "$LS"));
  }

  void finish() { datatypes_.addTo(program_); }

 private:
  /// `$Is(x, T(parameters)) <==> constraint`
  bool readSubset(const Axiom& axiom) {
    static const Shape kSubset("(= ($Is ?0 ?1) ?2)");
    const auto parts = kSubset.match(axiom.body);
    if (!parts || !headOf(parts->at(1)).starts_with("Tclass.")) return false;
    const auto variable = axiom.declared(std::span(*parts).first(1));
    const auto parameters = axiom.declared(argumentsOf(parts->at(1)));
    if (variable && parameters)
      program_.subsets[headOf(parts->at(1))] = {*parameters, variable->at(0), parts->at(2)};
    return true;
  }

  /// `lambda#3(captured)[heap, x] == body`, or `Apply1(types, heap, f#Handle(captured), x) == body`
  bool readAbstraction(const Axiom& axiom) {
    if (!axiom.body.startsWith("=")) return false;
    std::span<const Form> parts = argumentsOf(axiom.body[1]);
    const bool applies = headOf(axiom.body[1]).starts_with("Apply");
    while (applies && !parts.empty() && (isType(parts[0]) || isHeap(parts[0])))
      parts = parts.subspan(1);
    if (parts.empty() ||
        !(applies ? headOf(parts[0]).ends_with("#Handle")
                  : axiom.body[1].startsWith("select") && headOf(parts[0]).starts_with("lambda#")))
      return false;
    const auto captured = axiom.declared(argumentsOf(parts[0]));
    const auto bound = axiom.declared(parts.subspan(1));
    if (captured && bound)
      program_.abstractions.try_emplace(headOf(parts[0]), *captured, *bound, axiom.body[2]);
    return true;
  }

  /// `f#canCall(x) || (f is lower && precondition) ==> formula`. Of a function from another module
  /// that has no precondition, just the formula is left.
  void readFunction(const Axiom& axiom, bool beingChecked, bool fuelled) {
    static const Shape kGuarded("(=> ?0 ?1)");
    constexpr std::string_view kCanCall = "#canCall";
    const auto parts = kGuarded.match(axiom.body);
    Form call;
    Forms precondition;
    if (parts) {
      const Form& guard = parts->at(0);
      if (!guard.startsWith("or") || !headOf(guard[1]).ends_with(kCanCall)) return;
      const std::string& permit = headOf(guard[1]);
      call = called(permit.substr(0, permit.size() - kCanCall.size()),
                    {argumentsOf(guard[1]).begin(), argumentsOf(guard[1]).end()});
      precondition = conjunctsIn(anyOf({guard.items.begin() + 2, guard.items.end()}));
      std::erase_if(precondition,
                    [](const Form& part) { return mentions(part, "$FunctionContextHeight"); });
    } else if (const std::optional<Form> defined = callDefinedBy(axiom.body)) {
      call = *defined;
    } else {
      return;
    }
    if (const auto parameters = axiom.declared(argumentsOf(call))) {
      addFact(call, {*parameters, allOf(precondition), parts ? parts->at(1) : axiom.body},
              beingChecked, fuelled);
    }
  }

  /// Other axioms with no guard say that fuel does not matter, or tie a function to its handle.
  std::optional<Form> callDefinedBy(const Form& formula) const {
    const Forms parts = conjunctsIn(formula);
    if (parts.empty() || !parts.back().startsWith("=")) return std::nullopt;
    const Form& call = parts.back()[1];
    const Form& value = parts.back()[2];
    const std::string& name = headOf(call);
    const bool function =
        program_.ranks.contains(name + "#requires") || program_.ranks.contains(name + "#canCall");
    if (!function || same(call, value) || mentions(value, name + "#Handle")) return std::nullopt;
    return call;
  }

  /// A postcondition may be an equation too. A recursive definition is the one that burns fuel.
  void addFact(const Form& call, Function::Fact fact, bool beingChecked, bool fuelled) {
    Function& function = program_.functions[headOf(call)];
    function.beingChecked = function.beingChecked || beingChecked;
    if (function.beingChecked) function.body.reset();
    if (fact.formula.is("true")) return;
    const Form last = conjunctsIn(fact.formula).back();
    const bool defines = last.startsWith("=") && same(last[1], call) &&
                         (fuelled || (!function.body && !mentions(last[2], headOf(call))));
    if (!defines) return function.promises.push_back(std::move(fact));
    if (function.beingChecked) return;
    if (auto earlier =
            std::exchange(function.body, {{fact.parameters, fact.precondition, last[2]}})) {
      Forms names;
      for (const Form& parameter : earlier->parameters) names.push_back(parameter[0]);
      earlier->formula = called("=", {called(headOf(call), names), earlier->formula});
      function.promises.push_back(std::move(*earlier));
    }
  }

  Program& program_;
  std::optional<std::size_t> height_;
  DatatypeReader datatypes_;
};

}  // namespace

const Function::Fact* Program::bodyOf(const Form& call) const {
  const auto function = functions.find(headOf(call));
  if (function == functions.end() || !function->second.body) return nullptr;
  const Function::Fact& body = *function->second.body;
  return body.parameters.size() == argumentsOf(call).size() ? &body : nullptr;
}

Program programIn(std::span<const Form> commands, const Form& condition) {
  Program program;
  for (const Form& command : commands) {
    if (command.startsWith("declare-fun"))
      program.ranks[command[1].symbol()] = {command[2].list(), command[3]};
  }
  Reader reader(program, heightIn(condition));
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (commands[i].startsWith("assert")) reader.read(commands[i][1], i);
  }
  reader.finish();
  return program;
}

}  // namespace cinch::clients::dafny
