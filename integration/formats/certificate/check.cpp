// Reads a certificate and hands each of its steps to the kernel, or its witness to the replay.
// Nothing in the text is believed.
#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/certificate/certificate.h"
#include "integration/formats/certificate/term_parser.h"
#include "rewrite/predicates.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// The time limit ends a step that takes too long, so its budget can be ample.
constexpr unsigned kBudget = 1000000000;

std::vector<Terms> rootsOf(const Goal& goal, const Terms& context) {
  Terms own{goal.formula};
  append(own, goal.variables);
  append(own, goal.assumptions);
  append(own, goal.hints);
  return {own, context};
}

/// The name of a theory operator goes to Z3 as text, so it must be one literal or one operator.
TermParser::TheorySymbol theorySymbolsOf(Solver& solver) {
  return [&solver](const std::string& name, const std::vector<Sort>& domain) -> const Symbol* {
    try {
      const std::vector<SExpr> parts = parseSExprs(name);
      const auto binds = [&](const char* word) { return name.find(word) != std::string::npos; };
      const bool plain = parts.size() == 1 && parts[0].str() == name &&
                         (parts[0].kind == SExpr::Kind::String ||
                          !(binds("forall") || binds("exists") || binds("lambda")));
      return plain ? solver.theorySymbol(name, domain) : nullptr;
    } catch (const InputError&) {
      return nullptr;
    }
  };
}

bool readsRightToLeft(const SExpr& word) {
  if (!word.is("left") && !word.is("right")) word.fail("expected 'left' or 'right'");
  return word.is("right");
}

/// Hands the steps of a proof to the kernel, one by one.
class ProofChecker {
 public:
  /// With a `modelling`, whose session it is, the proof is of a model.
  ProofChecker(const Goal& goal, const Terms& context, Session& session,
               Modelling* modelling = nullptr)
      : goal_(goal),
        modelling_(modelling),
        session_(session),
        kernel_(session.kernel),
        parser_(
            rootsOf(goal, context), kernel_.definitions(),
            [&](const std::string& name, const std::vector<Sort>& domain, Sort range) {
              return kernel_.introduce(name, domain, range);
            },
            theorySymbolsOf(session.solver)) {}

  Theorem run(const SExpr& entry) {
    for (const SExpr& line : entry.from(2)) {
      session_.deadline.check();
      const std::string place =
          line.startsWith("step") ? fmt::format("step {} fails: ", steps_.size() + 1) : "";
      try {
        execute(line);
      } catch (const InputError& error) {
        throw InputError(place + error.what(), error.offset);
      } catch (const Rejected& error) {
        line.fail(place + error.what());
      } catch (const IllFormed& error) {
        line.fail(place + error.what());
      }
    }
    if (steps_.empty()) entry.fail("this proof has no step");
    return restate(steps_.back(), modelling_ != nullptr ? modelling_->claim() : goal_.formula,
                   entry.items.back(),
                   fmt::format("step {} fails: it is not the goal", steps_.size()));
  }

 private:
  void execute(const SExpr& line) {
    if (parser_.declare(line)) return;
    if (line.startsWith("define")) return kernel_.define(definitionIn(line));
    if (modelling_ != nullptr && line.startsWith("interpret"))
      return modelling_->interpret(definitionIn(line));
    if (modelling_ != nullptr && line.startsWith("assign")) {
      const Terms variables = variablesOf(goal_.formula);
      if (line[1].number() >= variables.size()) line[1].fail("the goal has no such variable");
      return modelling_->assign(variables[line[1].number()], parser_.term(line[2]));
    }
    if (!line.startsWith("step")) line.fail("expected a declaration or a step");
    if (line[1].number() != steps_.size() + 1) line[1].fail("the steps are out of order");
    steps_.push_back(apply(line[2]));
  }

  Definition definitionIn(const SExpr& line) {
    const Term head = parser_.term(line[1]);
    return {
        head.symbol(), {head.arguments().begin(), head.arguments().end()}, parser_.term(line[2])};
  }

  Theorem apply(const SExpr& rule) {
    if (rule.startsWith("assume")) return assume(rule);
    if (rule.startsWith("admit")) return admit(rule);
    if (rule.startsWith("conclude")) return conclude(parser_.term(rule[1]), rule[2]);
    if (rule.startsWith("induct")) return induct(rule);
    const Symbol* binder = parser_.symbol(rule[1]);
    if (rule.startsWith("apply") && binder->op == Op::Closure) {
      return Kernel::mean(binder, closureEquation(binder));
    }
    if (rule.startsWith("instantiate") && binder->op == Op::Forall) {
      return Kernel::mean(binder, instantiationOf(binder));
    }
    if (rule.startsWith("generalise") && binder->op == Op::Forall) {
      return Kernel::mean(binder, generalisationOf(binder));
    }
    if (rule.startsWith("rule") && rule[2].number() < binder->rules.size()) {
      return Kernel::mean(binder, formulaOf(binder->rules[rule[2].number()]));
    }
    rule.fail("there is no such rule");
  }

  const Theorem& cited(const SExpr& number) const {
    if (number.number() == 0 || number.number() > steps_.size()) {
      number.fail("it cites a step that does not come before it");
    }
    return steps_[number.number() - 1];
  }

  /// The same theorem in the problem's own variables.
  Theorem restate(const Theorem& theorem, Term formula, const SExpr& where,
                  const std::string& otherwise) {
    Substitution values;
    const auto result = match(theorem.formula(), formula, values)
                            ? kernel_.conclude(formula, {{theorem, values}}, kBudget)
                            : std::nullopt;
    session_.deadline.check();
    if (!result) where.fail(otherwise);
    return *result;
  }

  Theorem assume(const SExpr& rule) {
    if (assumptions_.empty()) {
      for (const Term assumption : goal_.assumptions) {
        assumptions_[standardRenaming(assumption)(assumption)] = assumption;
      }
    }
    const Term formula = parser_.term(rule[1]);
    const auto found = assumptions_.find(standardRenaming(formula)(formula));
    return kernel_.assume(found == assumptions_.end() ? formula : found->second);
  }

  Theorem conclude(Term formula, const SExpr& from) {
    if (!from.startsWith("from")) from.fail("expected (from ...)");
    std::vector<Instance> instances;
    for (const SExpr& instance : from.from(1)) {
      const Theorem& theorem = cited(instance[0]);
      const Terms variables = variablesOf(theorem.formula());
      if (instance.size() != variables.size() + 1) {
        instance.fail(fmt::format("the step that it cites has {} variables", variables.size()));
      }
      instances.push_back({theorem, {variables, parser_.terms(instance.from(1))}});
    }
    const auto theorem = kernel_.conclude(formula, std::move(instances), kBudget);
    session_.deadline.check();
    if (!theorem) from.fail("the formula does not follow from these instances");
    return *theorem;
  }

  Theorem admit(const SExpr& rule) {
    const Symbol* function = parser_.symbol(rule[1]);
    if (kernel_.definitions().find(function) == nullptr) {
      rule[1].fail("the problem does not define this function");
    }
    const Component component = componentsOf(kernel_.definitions(), {function}).back();
    const SExpr& why = rule[2];
    Termination termination;
    if (why.startsWith("path-order")) {
      termination = {Termination::Kind::PathOrder, why[1].number(), readsRightToLeft(why[2])};
    } else if (why.startsWith("measure")) {
      termination = readMeasure(why, component);
    } else if (why.startsWith("tail-recursion") || why.startsWith("trusted")) {
      termination.kind =
          why.startsWith("trusted") ? Termination::Kind::Trusted : Termination::Kind::TailRecursion;
    } else if (!why.startsWith("size-change")) {
      why.fail("there is no such termination argument");
    }
    const std::vector<Theorem> equations = kernel_.admit(component, termination);
    return equations[static_cast<std::size_t>(
        std::ranges::find(component, function, &Definition::function) - component.begin())];
  }

  Termination readMeasure(const SExpr& why, const Component& component) {
    Termination termination{Termination::Kind::Measure};
    Ranking* last = nullptr;
    Substitution parameters;
    for (const SExpr& row : why.from(2)) {
      if (last != nullptr && row.startsWith("promise")) {
        last->postcondition = parameters(parser_.term(row[1]));
        continue;
      }
      const Term head = parser_.term(row[0]);
      const Definition* definition = kernel_.definitions().find(head.symbol());
      if (!holds(component, definition) || !match(head, definition->head(), parameters = {})) {
        row[0].fail("this is not a member of the recursion");
      }
      last = &(termination.rankings[head.symbol()] = {parameters(parser_.term(row[1])),
                                                      parameters(parser_.terms(row.from(2)))});
    }
    const std::size_t length =
        termination.rankings.empty() ? 0 : termination.rankings.begin()->second.measure.size();
    const auto fits = [&](const auto& entry) { return entry.second.measure.size() == length; };
    if (length == 0 || termination.rankings.size() != component.size() ||
        !std::ranges::all_of(termination.rankings, fits)) {
      why.fail("each function needs a measure, all of one length");
    }
    // The calls may come in another order than when the proof was found.
    const RecursiveCalls calls = recursiveCallsOf(component);
    for (const Term obligation : obligationsOf(component, termination.rankings)) {
      const auto states = [&](const SExpr& number) {
        Substitution values;
        return match(cited(number).formula(), obligation, values);
      };
      const auto number = std::ranges::find_if(why[1].from(1), states);
      const std::size_t done = termination.descents.size();
      const std::string missing =
          done < calls.size()
              ? fmt::format("no step shows that the call {} descends", show(calls[done].call))
              : "no step shows that a promise is kept";
      if (number == why[1].from(1).end()) why[1].fail(missing);
      termination.descents.push_back(restate(cited(*number), obligation, *number, missing));
    }
    return termination;
  }

  Theorem induct(const SExpr& rule) {
    Induced step;
    const Term goal = parser_.term(rule[1]);
    if (rule[2].startsWith("path-order")) {
      step.order = {{}, parser_.term(rule[2][1]), readsRightToLeft(rule[2][2])};
    } else if (rule[2].startsWith("measure")) {
      step.order.measure = parser_.terms(rule[2].from(1));
    } else if (rule[2].startsWith("derivation") && rule[3].startsWith("split")) {
      step.order.derivation = parser_.term(rule[3][1]);
      if (!isDerivation(step.order.derivation)) rule[3][1].fail("expected a derivation");
    } else {
      rule[2].fail("expected a measure, a path order or a derivation");
    }
    Terms guards;
    step.cases = readCases(rule[3], goal, guards, step);
    return Kernel::induct(goal, step.order, step.cases, step.leaves);
  }

  CaseTree readCases(const SExpr& text, Term goal, Terms& guards, Induced& step) {
    CaseTree cases;
    if (text.startsWith("split")) {
      cases.subject = parser_.term(text[1]);
      if (text.size() - 2 != branchCount(cases.subject)) {
        text.fail("the cases do not cover the values of the subject");
      }
      for (const SExpr& branch : text.from(2)) {
        guards.push_back(outcomeOf(cases.subject, cases.branches.size()));
        cases.branches.push_back(readCases(branch, goal, guards, step));
        guards.pop_back();
      }
      return cases;
    }
    if (!text.startsWith("case") || !text[1].startsWith("hypotheses")) {
      text.fail("expected a split or a case");
    }
    for (const SExpr& hypothesis : text[1].from(1)) {
      Substitution& change = cases.calls.emplace_back();
      for (const SExpr& binding : hypothesis.list()) {
        change.bind(parser_.term(binding[0]), parser_.term(binding[1]));
      }
    }
    step.leaves.push_back(conclude(caseObligation(goal, step.order, guards, cases.calls), text[2]));
    return cases;
  }

  const Goal& goal_;
  Modelling* modelling_;
  Session& session_;
  Kernel& kernel_;
  TermParser parser_;
  TermMap<Term> assumptions_;
  std::vector<Theorem> steps_;
};

const Symbol* noFunction(const std::string& /*name*/, const std::vector<Sort>& /*domain*/,
                         Sort /*range*/) {
  throw IllFormed("no function can be introduced here");
}

Witness readWitness(const SExpr& entry, const Goal& goal, const Terms& context, Session& session) {
  TermParser parser(rootsOf(goal, context), session.definitions, noFunction,
                    theorySymbolsOf(session.solver));
  for (const SExpr& line : entry.from(2)) {
    try {
      if (parser.declare(line)) continue;
      if (!line.startsWith("witness") || line[1].size() != goal.variables.size() + 1) {
        line.fail(fmt::format("expected a witness with {} values", goal.variables.size()));
      }
      Witness witness;
      for (const SExpr& row : line[1].from(1)) {
        const Term variable = goal.variables[witness.values.size()];
        witness.values.bind(variable, parser.term(row[1]));
        if (witness.values(variable).sort() != variable.sort()) {
          row.fail("this value has the wrong sort");
        }
      }
      for (const SExpr& row : line[2].from(1)) {
        const auto& [call, value] =
            witness.choices.emplace_back(parser.term(row[0]), parser.term(row[1]));
        if (call.sort() != value.sort()) row.fail("this value has the wrong sort");
      }
      return witness;
    } catch (const IllFormed& error) {
      line.fail(error.what());
    }
  }
  entry.fail("this refutation has no witness");
}

}  // namespace

std::vector<SExpr> parseCertificate(std::string_view text) {
  std::vector<SExpr> entries = parseSExprs(text);
  if (entries.empty() || !entries[0].startsWith("cinch-certificate")) {
    throw InputError(
        "this is not a certificate: it does not begin with (cinch-certificate VERSION)",
        entries.empty() ? 0 : entries[0].offset);
  }
  if (entries[0][1].number() == 0 || entries[0][1].number() > kCertificateVersion) {
    entries[0][1].fail(
        fmt::format("this release reads certificates of versions 1 to {}", kCertificateVersion));
  }
  entries.erase(entries.begin());
  for (const SExpr& entry : entries) {
    if (!entry.startsWith("proof") && !entry.startsWith("refutation") &&
        !entry.startsWith("model")) {
      entry.fail("expected a proof, a refutation or a model");
    }
    stringOf(entry[1]);
  }
  return entries;
}

bool isEntryFor(const SExpr& entry, const std::string& goal) {
  return stringOf(entry[1]) == goal;
}

Outcome checkEntry(const SExpr& entry, const Goal& goal, const Terms& context, Prover& prover) {
  if (!goal.unsupported.empty()) entry.fail(goal.unsupported);
  Outcome outcome;
  if (entry.startsWith("proof")) {
    outcome = prover.acceptProof(
        goal, [&](Session& session) { return ProofChecker(goal, context, session).run(entry); });
  } else if (entry.startsWith("model")) {
    outcome = prover.acceptModel(goal, [&](Modelling& modelling) {
      return ProofChecker(goal, context, modelling.session(), &modelling).run(entry);
    });
  } else {
    outcome = prover.acceptWitness(
        goal, [&](Session& session) { return readWitness(entry, goal, context, session); });
  }
  if (outcome.verdict == Verdict::Unknown) {
    entry.items.back().fail("the check fails: " + outcome.reason);
  }
  return outcome;
}

Terms lemmasOfEntry(const SExpr& entry, const Goal& goal, const Terms& context,
                    const Definitions& definitions) {
  TermParser parser(rootsOf(goal, context), definitions, noFunction,
                    [](const auto&, const auto&) { return nullptr; });
  Terms lemmas;
  for (const SExpr& line : entry.from(2)) {
    // What an edit has removed cannot be read, and neither can what is built on it.
    try {
      if (parser.declare(line) || &line == &entry.items.back() || !line.startsWith("step") ||
          !line[2].startsWith("induct")) {
        continue;
      }
      if (const Term lemma = parser.term(line[2][1]); lemma.sort()->isBool()) {
        lemmas.push_back(lemma);
      }
    } catch (const std::runtime_error&) {
      continue;
    }
  }
  return lemmas;
}

}  // namespace cinch
