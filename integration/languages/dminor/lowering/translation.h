// One question about a Dminor module, as a program of the lambda core.
//
// Each function is checked by itself, for all arguments of its types. So a call needs only the
// *value* of its callee, which checks nothing and gives some value where it would go wrong. That
// makes it total, as induction likes it. The result is then assumed to be of its type: a run in
// which it is not has ended already.
#pragma once

#include "integration/languages/dminor/lowering/representation.h"
#include "integration/languages/dminor/running/places.h"

namespace cinch::dminor {

/// What is known of a module.
struct Analysis {
  explicit Analysis(Module text) : module(std::move(text)), places(module), shapes(module) {}

  Module module;
  Places places;
  Shapes shapes;
};

/// The accumulations whose steps are known to commute.
using Commuting = std::set<const Node*>;

class Translation {
 public:
  /// Can a place of `function` fail? Unless `withBodies`, a call is known by its type alone.
  Translation(const Analysis& analysis, const Commuting& commuting, std::size_t function,
              bool withBodies);
  /// Can two steps of `accumulation` give different results in their two orders? That fails at
  /// `place`. With `errors`: can they go wrong in one order alone?
  Translation(const Analysis& analysis, const Commuting& commuting, const Node& accumulation,
              const Place& place, bool errors);

  /// The arguments of the function that an input stands for, if any.
  std::optional<Values> argumentsOf(const verifier::Input& input) const;

  verifier::Program program;
  /// The places that it does not rule out by shapes alone.
  std::set<const Place*> doubtful;
  /// Whether the bodies of functions would make any difference.
  bool hasCalls = false;

 private:
  /// What becomes of an error: a failure at its place, a test that goes wrong, or any value.
  enum class Mode : std::uint8_t { Checked, Testing, Value };
  /// What is in scope. A type names only what is free in it.
  struct Context {
    Mode mode;
    std::map<std::size_t, Core> variables;
  };
  using Rest = std::function<Core(const Cores&)>;

  // translation.cpp
  Core evaluate(const Node& node, Context& context);
  /// Evaluates the parts of `node` from left to right.
  Core withParts(const Node& node, Context& context, const Rest& rest, Cores done = {});
  Core error(const Node& node, Place::Kind kind, Type type, const Context& context);
  /// Where any value will do for an error, the sort is not even tested.
  Core expect(Sort sort, const Shape& shape, Core value, const Context& context, const Rest& then,
              const std::function<Core()>& otherwise);
  /// The payload of operand `position`, which must be of that sort.
  Core operand(const Node& node, std::size_t position, Core value, Sort sort,
               const Context& context);
  Core binary(const Node& node, Context& context);
  Core arithmetic(const Node& node, const Core& a, const Core& b, const Context& context);
  Core field(const Node& node, Context& context);
  Core call(const Node& node, const Cores& arguments, const Context& context);
  Core resultInAStep(const Node& call, Cores arguments, const Context& parameters);
  Core valueOfCall(std::size_t function, Cores arguments);
  Type typeOf(const Node& expression) { return data_.typeOf(shapes_.of(expression)); }
  Core scalar(const Node& node, Sort sort, Core payload);

  // types.cpp
  /// It may go wrong.
  Core test(const Node& type, const Shape& shape, const Core& value, const Context& context);
  Core testForm(const Node& type, const Shape& shape, const Core& value, Context& context);
  Core testAll(const Node& type, const Shape& element, const Core& list, const Context& context);
  bool mayGoWrong(const Node& type) const;
  /// Whether its test is sure to fail on a field that is not there.
  bool rejectsAbsence(const Node& type, const Shape& shape, int depth = 0) const;
  /// The same node for all closed types that are written alike.
  const Node* representativeOf(const Node& type);
  Core meets(const Node& refinement, const Shape& shape, const Core& value, Context context);
  Core holds(const Node& type, const Shape& shape, const Core& value, const Context& context);
  /// `rest`, if `value` is of `type`; and else an error at the place of `node`.
  Core checked(const Node& node, Place::Kind kind, const Node& type, const Shape& shape,
               const Core& value, const Context& context, Core rest);
  /// `value`, in the runs in which it is of `type`.
  Core assumed(const Node& type, const Shape& shape, const Core& value, const Context& context);
  Core rebuilt(const Node& type, const Shape& shape, const Core& value, const Context& context,
               int depth);
  Core rebuiltAll(const Node& type, const Shape& element, const Core& list, const Context& context,
                  int depth);
  /// Calls a function of `own` and of the variables that are free in `node`, apart from `bound`.
  Core callOver(const Node& node, const std::set<std::size_t>& bound, const Code::Key& key,
                Cores own, Type result, const Context& context,
                const std::function<Core(const Cores&, Context)>& body,
                std::vector<std::string> names = {});

  // accumulations.cpp
  Core accumulate(const Node& node, Context& context);
  Core step(const Node& node, const Core& item, const Core& total, Context context);
  Core fold(const Node& node, Core items, const Core& start, const Context& context);
  bool isFallible(const Node& node, Context context);
  Core checkSteps(const Node& node, const Core& items, const Core& start, const Context& context);
  Core checkAny(const Node& node, const Core& items, const Core* start, const Context& context);
  Core checkStep(const Node& node, const Core& item, Core total, Context context);
  Core checkEach(const Node& node, Core items, const Core* start, const Context& context);

  const Module& module_;
  const Places& places_;
  const Shapes& shapes_;
  const Commuting& commuting_;
  Code code_;
  Representation data_;
  const Function* function_ = nullptr;
  bool withBodies_ = true;
  std::set<const Node*> ownCalls_;
  /// How many errors have been written so far.
  std::size_t errors_ = 0;
  std::map<std::pair<const Node*, Mode>, bool> fallible_;

  std::map<std::string, const Node*> spellings_;
};

}  // namespace cinch::dminor
