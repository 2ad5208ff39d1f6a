#include "integration/languages/dminor/lowering/commutation.h"

#include <algorithm>
#include <map>
#include <span>

namespace cinch::dminor {
namespace {

class Spine {
 public:
  explicit Spine(std::size_t accumulator) : accumulator_(accumulator) {}

  /// Whether `step` gives that part of the accumulator with something added.
  bool extends(const Node& step, const std::vector<std::string>& path) {
    if (isPart(step, path)) return true;
    if (step.is(Form::Conditional))
      return isApart(step[0]) && extends(step[1], path) && extends(step[2], path);
    if (step.is(Form::Let)) return isApart(step[0]) && extends(step[1], path);
    if (step.is(Form::Entity)) {
      for (std::size_t i = 0; i < step.parts.size(); ++i) {
        std::vector<std::string> inner = path;
        inner.push_back(step.labels[i]);
        if (!extends(step[i], inner)) return false;
      }
      return uses(path, {step.labels.begin(), step.labels.end()});
    }
    if (!step.is(Form::Binary)) return false;
    static const std::map<std::string, std::string> kGroups{
        {"+", "+"}, {"-", "+"}, {"*", "*"}, {"::", "++"}, {"++", "++"}, {"&&", "&&"}, {"||", "||"}};
    const auto group = kGroups.find(step.text);
    // Whether an operand is evaluated, and goes wrong, must not decide what becomes of other
    // fields.
    if (group == kGroups.end() || (!path.empty() && (step.text == "&&" || step.text == "||")))
      return false;
    const std::size_t side = isApart(step[0]) ? 1 : 0;
    return step.text != (side == 0 ? "::" : "-") && isApart(step[1 - side]) &&
           uses(path, {group->second}) && extends(step[side], path);
  }

 private:
  bool isApart(const Node& node) const { return !freeVariablesOf(node).contains(accumulator_); }

  bool isPart(const Node& node, std::span<const std::string> path) const {
    if (path.empty()) return node.is(Form::Variable) && node.index == accumulator_;
    return node.is(Form::Field) && node.text == path.back() &&
           isPart(node[0], path.first(path.size() - 1));
  }

  /// Returns whether that part is always made in this way.
  bool uses(const std::vector<std::string>& path, const std::set<std::string>& way) {
    return ways_.emplace(path, way).first->second == way;
  }

  std::size_t accumulator_;
  std::map<std::vector<std::string>, std::set<std::string>> ways_;
};

}  // namespace

bool commutesPlainly(const Node& accumulation) {
  return Spine(accumulation.index + 1).extends(accumulation[2], {});
}

bool failsPlainly(const Node& accumulation) {
  bool skips = false;
  visit(accumulation[2], [&](const Node& node) {
    skips = skips || (node.is(Form::Binary) && (node.text == "&&" || node.text == "||") &&
                      freeVariablesOf(node[0]).contains(accumulation.index + 1));
  });
  return !skips && commutesPlainly(accumulation);
}

}  // namespace cinch::dminor
