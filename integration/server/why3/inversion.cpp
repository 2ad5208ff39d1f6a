#include "integration/server/why3/inversion.h"

#include <fmt/format.h>

#include <map>

namespace cinch::clients::why3 {
namespace {

class Inverter {
 public:
  Inverter(const Forms& parameters, const std::set<std::string>& constructors)
      : parameters_(parameters), constructors_(constructors) {}

  /// It goes down to the conclusion first, so each quantifier knows on the way back which of its
  /// variables have values.
  Form invert(const Form& rule) {
    if (rule.startsWith("!")) return invert(rule[1]);
    if (rule.startsWith("=>")) return allOf({invert(rule[2]), rule[1]});
    if (rule.startsWith("let")) return listOf({rule[0], rule[1], invert(rule[2])});
    if (rule.startsWith("forall")) return quantified(rule[1].items, rule[2]);
    Forms conditions;
    for (std::size_t i = 0; i < parameters_.size(); ++i)
      match(rule[i + 1], parameters_[i][0], conditions);
    return allOf(std::move(conditions));
  }

 private:
  Form quantified(const Forms& variables, const Form& rule) {
    for (const Form& variable : variables) values_[variable[0].text].reset();
    Form body = invert(rule);
    Forms bindings;
    Forms open;
    for (const Form& variable : variables) {
      const std::optional<Form>& value = values_.at(variable[0].text);
      (value ? bindings : open).push_back(value ? listOf({variable[0], *value}) : variable);
    }
    if (!bindings.empty()) body = filled("(let ?0 ?1)", {listOf(bindings), body});
    return open.empty() ? body : filled("(exists ?0 ?1)", {listOf(open), body});
  }

  void match(const Form& pattern, const Form& subject, Forms& conditions) {
    const Form& head = pattern.isList() && !pattern.startsWith("as") ? pattern[0] : pattern;
    const Form& constructor = head.startsWith("as") ? head[1] : head;
    if (const auto variable = values_.find(pattern.text);
        variable != values_.end() && !variable->second) {
      variable->second = subject;
    } else if (constructors_.contains(constructor.text)) {
      conditions.push_back(filled("((_ is ?0) ?1)", {constructor, subject}));
      for (std::size_t i = 1; &head != &pattern && i < pattern.size(); ++i)
        match(pattern[i], listOf({selectorOf(constructor, i - 1), subject}), conditions);
    } else {
      conditions.push_back(called("=", {subject, pattern}));
    }
  }

  const Forms& parameters_;
  const std::set<std::string>& constructors_;
  std::map<std::string, std::optional<Form>> values_;
};

}  // namespace

Form selectorOf(const Form& constructor, std::size_t position) {
  return named(fmt::format("{}.{}", constructor.text, position));
}

Form inversionOf(const Form& rule, const Forms& parameters,
                 const std::set<std::string>& constructors) {
  return Inverter(parameters, constructors).invert(rule);
}

}  // namespace cinch::clients::why3
