// Writes a theorem as the rules that made it, each after those that it rests on, or a witness as
// its values.
#include <fmt/format.h>

#include "integration/formats/certificate/certificate.h"
#include "integration/formats/certificate/term_writer.h"
#include "prover/theorems/derivation.h"
#include "rewrite/predicates.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// The values of an instance, one for each variable of its theorem in order of occurrence.
Terms valuesOf(const Instance& instance) {
  return instance.values(variablesOf(instance.theorem.formula()));
}

class ProofWriter {
 public:
  ProofWriter(const Theorem& root, const Definitions& introduced)
      : steps_(derivationOf(root)), introduced_(introduced), write_(functionsIn(introduced)) {
    for (const Theorem& step : steps_) {
      std::visit([&](const auto& rule) { prepare(step, rule); }, step.step().rule);
    }
    for (const Definition& definition : introduced) write_.count(definition.body);
  }

  /// What a model says of the predicates and of the variables of the goal.
  std::string interpret(const HornModel& model, const Goal& goal) {
    std::string text;
    for (const Definition& predicate : model.predicates) text += spell("interpret", predicate);
    const Terms variables = variablesOf(goal.formula);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const std::string line =
          fmt::format("  (assign {} {})\n", i, write_(model.values(variables[i])));
      text += write_.takeDeclarations() + line;
    }
    return text;
  }

  std::string run() {
    std::string text;
    for (const Definition& definition : introduced_) text += spell("define", definition);
    for (const Theorem& step : steps_) {
      if (leaves_.contains(&step.step())) continue;
      const std::string rule =
          std::visit([&](const auto& how) { return spell(step.formula(), how); }, step.step().rule);
      const std::size_t number = numbers_.emplace(&step.step(), numbers_.size() + 1).first->second;
      text += write_.takeDeclarations() + fmt::format("  (step {} {})\n", number, rule);
    }
    return text;
  }

 private:
  static SymbolSet functionsIn(const Definitions& definitions) {
    SymbolSet functions;
    for (const Definition& definition : definitions) functions.insert(definition.function);
    return functions;
  }

  std::string spell(const std::string& keyword, const Definition& definition) {
    std::string line = "  (" + keyword + " " + write_(definition.head());
    line += " " + write_(definition.body) + ")\n";
    return write_.takeDeclarations() + line;
  }

  template <class Rule>
  void prepare(const Theorem& step, const Rule& /*rule*/) {
    if constexpr (std::is_same_v<Rule, Assumed>) write_.count(step.formula());
  }

  void prepare(const Theorem& step, const Concluded& rule) {
    write_.count(step.formula());
    for (const Instance& instance : rule.instances) {
      for (const Term value : valuesOf(instance)) write_.count(value);
    }
  }

  void prepare(const Theorem& step, const Induced& rule) {
    write_.count(step.formula());
    for (const Theorem& leaf : rule.leaves) leaves_.insert(&leaf.step());
    prepare(rule.cases);
  }

  void prepare(const CaseTree& cases) {
    if (cases.subject) write_.noteSplit(cases.subject);
    for (const CaseTree& branch : cases.branches) prepare(branch);
  }

  std::string spell(Term formula, const Assumed& /*rule*/) {
    return "(assume " + write_(formula) + ")";
  }

  std::string spell(Term formula, const Meant& rule) {
    if (const auto& rules = rule.binder->rules; !rules.empty()) {
      const auto position = std::ranges::find(rules, formula, formulaOf) - rules.begin();
      return fmt::format("(rule {} {})", write_.labelOf(rule.binder), position);
    }
    const char* half = rule.binder->op == Op::Closure            ? "apply"
                       : formula == instantiationOf(rule.binder) ? "instantiate"
                                                                 : "generalise";
    return fmt::format("({} {})", half, write_.labelOf(rule.binder));
  }

  std::string spell(Term /*formula*/, const Admitted& rule) {
    const Termination& why = rule.termination;
    std::string text = "(admit " + write_.labelOf(rule.function) + " ";
    switch (why.kind) {
      case Termination::Kind::SizeChange: return text + "(size-change))";
      case Termination::Kind::PathOrder:
        return text +
               fmt::format("(path-order {} {}))", why.position, why.rightToLeft ? "right" : "left");
      case Termination::Kind::TailRecursion: return text + "(tail-recursion))";
      case Termination::Kind::Trusted: return text + "(trusted))";
      case Termination::Kind::Measure: break;
    }
    text += "(measure (descents";
    for (const Theorem& descent : why.descents) {
      text += fmt::format(" {}", numbers_.at(&descent.step()));
    }
    text += ")";
    for (const Definition* member : rule.component) {
      const Ranking& ranking = why.rankings.at(member->function);
      text += "\n    (" + write_(member->head());
      text += " " + write_(ranking.domain);
      text += write_(ranking.measure) + ")";
      if (ranking.postcondition) text += " (promise " + write_(ranking.postcondition) + ")";
    }
    return text + "))";
  }

  std::string spell(const std::vector<Instance>& instances, const std::string& indent) {
    std::string text = "(from";
    for (const Instance& instance : instances) {
      text += fmt::format("\n{}({}{})", indent, numbers_.at(&instance.theorem.step()),
                          write_(valuesOf(instance)));
    }
    return text + ")";
  }

  std::string spell(Term formula, const Concluded& rule) {
    const std::string text = "(conclude " + write_(formula) + " ";
    return text + spell(rule.instances, "    ") + ")";
  }

  std::string spell(Term formula, const Induced& rule) {
    std::string text = "(induct " + write_(formula) + "\n    ";
    if (rule.order.derivation) {
      text += "(derivation)";
    } else if (rule.order.path) {
      text += fmt::format("(path-order {} {})", write_(rule.order.path),
                          rule.order.rightToLeft ? "right" : "left");
    } else {
      text += "(measure" + write_(rule.order.measure) + ")";
    }
    std::span<const Theorem> leaves = rule.leaves;
    return text + spell(rule.cases, leaves, "    ") + ")";
  }

  std::string spell(const CaseTree& cases, std::span<const Theorem>& leaves,
                    const std::string& indent) {
    std::string text = "\n" + indent;
    if (cases.subject) {
      text += "(split " + write_(cases.subject);
      for (std::size_t i = 0; i < cases.branches.size(); ++i) {
        text += spell(cases.branches[i], leaves, indent + "  ");
      }
      return text + ")";
    }
    text += "(case (hypotheses";
    for (const Substitution& change : cases.calls) {
      text += " (";
      for (const auto& [variable, value] : change) {
        text += (text.back() == '(' ? "(" : " (") + write_(Terms{variable, value}).substr(1) + ")";
      }
      text += ")";
    }
    const Theorem& leaf = leaves.front();
    leaves = leaves.subspan(1);
    return text + ") " + spell(std::get<Concluded>(leaf.step().rule).instances, indent + "  ") +
           ")";
  }

  std::vector<Theorem> steps_;
  const Definitions& introduced_;
  TermWriter write_;
  std::set<const Step*> leaves_;
  std::map<const Step*, std::size_t> numbers_;
};

std::string spellWitness(const Witness& witness) {
  TermWriter write({});
  std::string text = "  (witness (values";
  for (const auto& [variable, value] : witness.values) {
    write.count(value);
    text += fmt::format("\n    ({} {})", quoted(variable.symbol()->name), write(value));
  }
  text += ") (choices";
  for (const auto& [call, value] : witness.choices) {
    text += "\n    (" + write(Terms{call, value}).substr(1) + ")";
  }
  return write.takeDeclarations() + text + "))\n";
}

}  // namespace

std::string certificateHeader() {
  return fmt::format("(cinch-certificate {})\n", kCertificateVersion);
}

std::string certificateEntry(const Goal& goal, const Outcome& outcome) {
  if (outcome.verdict == Verdict::Unknown) return {};
  if (outcome.model) {
    ProofWriter writer(outcome.model->theorem, outcome.model->auxiliary);
    const std::string meanings = writer.interpret(*outcome.model, goal);
    return fmt::format("(model {}\n{}{})\n", spellString(goal.name), meanings, writer.run());
  }
  const bool proved = outcome.verdict == Verdict::Proved;
  return fmt::format("({} {}\n{})\n", proved ? "proof" : "refutation", spellString(goal.name),
                     proved ? ProofWriter(outcome.theorem.value(), outcome.introduced).run()
                            : spellWitness(outcome.counterexample.value().witness));
}

}  // namespace cinch
