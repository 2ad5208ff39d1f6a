// States the lemmas of an outline as `have`s, and before them the functions that they need.
#include <fmt/format.h>

#include "integration/formats/report/proof_outline.h"
#include "integration/hosts/lean/replay/replay.h"
#include "rewrite/formula.h"
#include "rewrite/rewriter.h"

namespace cinch::lean {
namespace {

/// With tests and selectors on constructors worked out.
Term evaluated(Term term) {
  const RuleSet none;
  Trail unused;
  return Rewriter(none, nullptr, unused).normalise(term);
}

void addSubjects(const Outline::Cases& cases, Terms& subjects) {
  if (cases.subject) subjects.push_back(cases.subject);
  for (const Outline::Cases& branch : cases.branches) addSubjects(branch, subjects);
}

/// Such as `rev_app`, after the outermost functions of a conclusion.
std::string stemFor(Term conclusion, const Notation& write, const Vocabulary& vocabulary) {
  std::vector<std::string> words;
  for (const Term call :
       subtermsWhere(conclusion, [](Term part) { return part.isAny(Op::Function, Op::Size); })) {
    const std::string& name = call.is(Op::Size) ? "size" : call.symbol()->name;
    std::string word = name.substr(name.rfind('.') + 1);
    const Constant* constant = vocabulary.constantOf(call.symbol());
    if (constant == nullptr && !write.isNamed(call.symbol())) continue;
    if (constant != nullptr && constant->kind == Constant::Kind::Method && word.size() > 1 &&
        std::isupper(word[1]) != 0)
      word = static_cast<char>(std::tolower(word[1])) + word.substr(2);
    const bool plain = std::ranges::all_of(
        word, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; });
    if (plain && !word.empty() && words.size() < 2) addNew(words, word);
  }
  if (words.size() < 2) words.emplace_back(words.empty() ? "key" : "law");
  return fmt::format("{}", fmt::join(words, "_"));
}

}  // namespace

std::optional<Script> Replay::run(Situation situation, const Outline& outline,
                                  const Definitions& invented, const PathOrder& order) {
  const GoalId whole = situation.goal;
  const Lemma& goal = outline.lemmas.back();
  const auto lemmas = std::span(outline.lemmas).first(outline.lemmas.size() - 1);
  Terms formulas;
  for (const Lemma& lemma : outline.lemmas) {
    formulas.push_back(lemma.formula);
    addSubjects(lemma.cases, formulas);
  }
  defineMethods(situation, {goal.formula});
  defineInventedIn(situation, formulas, invented);
  std::vector<std::ptrdiff_t> starts{std::ssize(situation.lines)};
  for (const Lemma& lemma : lemmas) {
    state(situation, lemma, order);
    starts.push_back(std::ssize(situation.lines));
  }
  Proof proof = situation.then(proveApart(situation.child(), goal, {}));
  // Lean's automation may know a lemma already, or not need it.
  for (std::size_t i = lemmas.size(); tidy_ && proof && i-- > 0;) {
    Script shorter = *proof;
    shorter.erase(shorter.begin() + starts[i], shorter.begin() + starts[i + 1]);
    if (starts[i] < starts[i + 1] && !mentions(shorter, stated_.at(lemmas[i].formula).name) &&
        closes(whole, shorter))
      proof = shorter;
  }
  return proof;
}

std::optional<Script> Replay::guess(Situation situation, Term formula) {
  defineMethods(situation, {formula});
  chooseClosers(situation, theory_.definitions.reachableFrom(functionsOf(formula)), {});
  Proof proof = close(situation.child(), closers_.size(), Channel::kFewHeartbeats);
  if (!proof) proof = byFunction(situation.child(), formula, {}, {});
  const Terms variables = variablesOf(formula);
  for (const Term variable : variables) {
    if (!proof && suitsStructure(situation, {}, variable))
      proof = byStructure(situation.child(), {formula}, variable, variables);
  }
  return situation.then(proof);
}

/// `grind` instantiates all that is in sight, so the lemmas that `lemma` does not use are cleared,
/// as are the `idle` hypotheses.
Replay::Proof Replay::proveApart(Situation situation, const Lemma& lemma, Script idle) {
  Terms used{lemma.formula};
  for (const Instance& use : lemma.cases.allUses()) used.push_back(use.theorem.formula());
  for (const auto& [formula, stated] : stated_) {
    (holds(used, formula) ? situation.lemmas : idle).push_back(stated.name);
  }
  if (subtermsWith(used, Op::Size).empty()) append(idle, injective_);
  const GoalId whole = situation.goal;
  if (!idle.empty()) situation.advance(channel_, fmt::format("clear {}", fmt::join(idle, " ")));
  const Proof proof = prove(situation.child(), lemma);
  const bool needless = tidy_ && proof && !situation.lines.empty() && closes(whole, *proof);
  return needless ? proof : situation.then(proof);
}

/// Shortening a text must leave time for the proofs that are still to come.
bool Replay::closes(GoalId goal, const Script& script) const {
  constexpr double kSecondsToSpare = 2;
  return channel_.secondsLeft() > kSecondsToSpare &&
         channel_.run(goal, "(\n" + textOf(script) + "\n); done", 2 * Channel::kFewHeartbeats);
}

/// `prove` gets the goal of `have head`, with its binders in sight.
bool Replay::have(Situation& situation, const std::string& head,
                  const std::function<Proof(GoalId)>& prove) {
  const std::string tactic = "refine (have " + head + " := ?_; ?_)";
  auto goals = channel_.run(situation.goal, tactic);
  if (!goals && head.find("if ") != std::string::npos && !std::exchange(classical_, true) &&
      situation.advance(channel_, "have := Classical.propDecidable")) {
    goals = channel_.run(situation.goal, tactic);
  }
  const Proof proof = goals && goals->size() == 2 ? prove(goals->front()) : std::nullopt;
  if (!proof) return false;
  append(situation.lines, headed("have " + head + " := by", *proof));
  situation.goal = goals->back();
  return true;
}

/// Lean's automation does not look into the user's instances, so what they say is stated.
void Replay::defineMethods(Situation& situation, const Terms& formulas) {
  const Vocabulary& vocabulary = theory_.vocabulary;
  const std::function<bool(Term)> isUsers = [&](Term part) {
    const Constant* constant = vocabulary.constantOf(part.symbol());
    if (constant == nullptr || !constant->library) return constant != nullptr;
    return constant->byInstance &&
           anySubterm(theory_.definitions.find(part.symbol())->body, isUsers);
  };
  for (const Symbol* function : theory_.definitions.reachableFrom(functionsOf(formulas))) {
    const Definition* definition = theory_.definitions.find(function);
    if (definition == nullptr || theory_.isValidity(function) ||
        !vocabulary.constantOf(function)->byInstance || !isUsers(definition->head()))
      continue;
    try {
      Notation write = situation.write;
      const std::string binders = write.declare(definition->parameters, definition->head());
      const std::string name =
          situation.write.newName(stemFor(definition->head(), write, vocabulary));
      if (situation.advance(channel_, fmt::format("have {} {} : {} := rfl", name, binders,
                                                  write(definition->equation()))))
        equations_[function] = {name};
    } catch (const Untranslatable&) {
      continue;
    }
  }
}

void Replay::defineInventedIn(Situation& situation, const Terms& formulas,
                              const Definitions& invented) {
  Terms shown;
  for (const Term formula : formulas)
    shown.push_back(inUserTerms(formula, situation.write.aliases()));
  visitThroughBinders(shown, [&](Term call) {
    const Definition* definition = invented.find(call.symbol());
    const bool size = call.is(Op::Size) && !situation.write.isLength(call);
    if ((definition == nullptr && !size) || !equations_.try_emplace(call.symbol()).second)
      return true;
    if (size) {
      defineInvented(situation, magnitude(call.bank().newVariable("n", call[0].sort())), {},
                     "size");
    } else {
      defineInventedIn(situation, {definition->body}, invented);
      defineInvented(situation, definition->head(), definition->body,
                     call.symbol()->name.substr(call.symbol()->name.rfind('.') + 1));
    }
    return true;
  });
}

/// A tactic cannot declare a function, so this takes a fold from the recursor, with its equations.
/// A size has no `body`.
void Replay::defineInvented(Situation& situation, Term head, Term body, const std::string& stem) {
  const Vocabulary& vocabulary = theory_.vocabulary;
  const Terms parameters(head.arguments().begin(), head.arguments().end());
  const Term subject =
      *std::ranges::find_if(parameters.rbegin(), parameters.rend() - 1,
                            [](Term parameter) { return parameter.sort()->recursive; });
  if (subject.sort()->family.size() != 1) return;
  const bool signs =
      body &&
      anySubterm(body, [](Term part) { return part.is(Op::Selector) && part.sort()->isInt(); }) &&
      stem != "count";
  const Type& result = head.sort()->isBool()   ? vocabulary.prop()
                       : !head.sort()->isInt() ? *vocabulary.usualTypeOf(head.sort())
                       : signs                 ? *vocabulary.usualTypeOf(head.sort())
                                               : vocabulary.nat();
  Notation named = situation.write;
  const std::string name = named.newName(stem);
  named.bind(head.symbol(), name, &result);
  Notation outer = named;
  std::vector<std::string> arguments, signature, equations, names, minors, proofs;
  try {
    for (const Term parameter : parameters) {
      arguments.push_back(outer.declare(parameter, body ? body : head));
      signature.push_back(outer.typeOf(parameter)->text);
    }
    const Type& type = *outer.typeOf(subject);
    for (const Symbol* constructor : subject.sort()->constructors) {
      const Term pattern = patternFor(constructor, subject);
      const Term call = Substitution{{subject, pattern}}(head);
      const Term value =
          body ? evaluated(Substitution{{subject, pattern}}(body)) : sizeFromFields(pattern);
      Notation write = named;
      const Terms variables = variablesOf(call);
      const std::string binders = write.declare(variables, call);
      equations.push_back(fmt::format("({}{}{} = ({}))", variables.empty() ? "" : "∀ " + binders,
                                      variables.empty() ? "" : ", ", write(call, &result),
                                      write(value, &result)));
      names.push_back(named.newName(name + "_" + type.constructors[constructor->index].tag));
      proofs.emplace_back("by intros; rfl");
      Notation inner = outer;
      std::string fields;
      for (const Term field : pattern.arguments()) fields += " " + inner.declare(field, call);
      for (const Term field : pattern.arguments()) {
        if (field.sort() != subject.sort()) continue;
        const std::string rest = inner.newName("rest");
        inner.bind(Substitution{{subject, field}}(head), rest, &result);
        fields += " " + rest;
      }
      minors.push_back(fmt::format("({}{})", fields.empty() ? "" : "fun" + fields + " => ",
                                   inner(value, &result)));
    }
    const std::string term = fmt::format("fun {} => {}.rec {} {}", fmt::join(arguments, " "),
                                         type.name, fmt::join(minors, " "), outer(subject));
    const Script lines{
        fmt::format("obtain ⟨{}, {}⟩ : ∃ {} : {} → {},", name, fmt::join(names, ", "), name,
                    fmt::join(signature, " → "), result.text),
        fmt::format("    {} :=", fmt::join(equations, " ∧ ")),
        fmt::format("  open Classical in ⟨{}, {}⟩", term, fmt::join(proofs, ", "))};
    if (!situation.advance(channel_, textOf(lines))) return;
    situation.lines.pop_back();
    append(situation.lines, lines);
  } catch (const Untranslatable&) {
    return;
  }
  situation.write = named;
  equations_[head.symbol()] = names;
  if (body || !subject.sort()->isPeano()) return;
  // The bridge to Z3 knows that numbers of one size are equal.
  Notation write = named;
  const Terms pair{subject, head.bank().newVariable("m", subject.sort())};
  const std::string binders = write.declare(pair, head);
  const std::string law = situation.write.newName(name + "_inj");
  const bool stated = have(situation,
                           fmt::format("{0} {1} (h : {2} {3} = {2} {4}) : {3} = {4}", law, binders,
                                       name, write(pair[0]), write(pair[1])),
                           [&](GoalId goal) {
                             const std::string proof = fmt::format(
                                 "induction {0} generalizing {1} <;> cases {1} <;> grind",
                                 write(pair[0]), write(pair[1]));
                             return channel_.run(goal, proof) ? Proof({proof}) : std::nullopt;
                           });
  if (stated) injective_.push_back(law);
}

/// A lemma that cannot be stated or proved is left out, since Lean may manage without it.
void Replay::state(Situation& situation, const Lemma& lemma, const PathOrder& order) {
  Situation inner = situation.child();
  inner.write.releaseAll();
  Script idle;
  for (const auto& fact : std::exchange(inner.facts, {})) idle.push_back(fact.second);
  try {
    const Term formula = inUserTerms(lemma.formula, situation.write.aliases());
    // Lean's own `sizeOf` falls as a size does, but is another number.
    const auto isUndefined = [&](Term size) {
      return !inner.write.isNamed(size.symbol()) && !inner.write.isLength(size);
    };
    if (std::ranges::any_of(subtermsWith(formula, Op::Size), isUndefined)) return;
    const Terms variables = variablesOf(formula);
    std::string binders = inner.write.declare(variables, formula);
    Clause clause = clauseOf(inner.write.withoutTruisms(formula));
    if (clause.conclusion.is(Op::True)) return;
    // `simp` rewrites from left to right.
    if (const auto rule = orient(clause.formula(), order);
        rule && clause.conclusion.is(Op::Equal) && rule->from == clause.conclusion[1])
      clause.conclusion =
          formula.bank().make(Op::Equal, {clause.conclusion[1], clause.conclusion[0]});
    for (const Term premise : clause.premises) {
      const std::string name = inner.facts.emplace_back(premise, inner.write.newName("h")).second;
      binders += fmt::format(" ({} : {})", name, inner.write(premise));
    }
    const std::string name =
        situation.write.newName(stemFor(clause.conclusion, inner.write, theory_.vocabulary));
    const std::string head =
        fmt::format("{} {} : {}", name, binders, inner.write(clause.conclusion));
    if (have(situation, head, [&](GoalId goal) {
          inner.goal = goal;
          return proveApart(inner, lemma, idle);
        }))
      stated_.emplace(lemma.formula, Stated{name, variables, inner.write});
  } catch (const Untranslatable&) {
    return;
  }
}

}  // namespace cinch::lean
