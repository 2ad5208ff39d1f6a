#include "integration/hosts/dafny/search/library.h"

#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/running/trial.h"
#include "integration/hosts/dafny/search/search.h"

namespace cinch::dafny {
namespace {

constexpr int kRunsForAConjecture = 60;
constexpr int kDeepestLemma = 4;

void addParameters(Type type, Types& parameters) {
  if (type->is(Kind::Parameter)) addNew(parameters, type);
  for (const Type argument : type->arguments) addParameters(argument, parameters);
}

std::vector<const Callable*> calleesOf(const Callable& callable, const Proof* proof) {
  Exprs sources = joined(formulasOf(callable.preconditions), formulasOf(callable.postconditions));
  if (callable.value) sources.push_back(callable.value);
  forEach(callable.body ? *callable.body : Statements(), [&](const Statement& statement) {
    append(sources, statement.values);
    if (statement.formula) sources.push_back(statement.formula);
  });
  for (const Hint& hint : proof != nullptr ? proof->hints : std::vector<Hint>())
    append(sources, joined(hint.guards, {hint.formula}));
  std::vector<const Callable*> callees;
  for (const Expr call : partsWhere(sources, [](Expr part) { return part.is(Op::Call); }))
    addNew(callees, call->callee);
  return callees;
}

/// With variables that depend only on the order of their first use.
Expr standardised(Expr formula) {
  Replacement renaming;
  for (const Expr variable : partsWhere({formula}, [&](Expr part) {
         return holds(formula->free, part) && !part.has(Kind::Heap);
       }))
    renaming.values[variable] = formula.bank().standardVariable(
        "#" + std::to_string(renaming.values.size()), variable.type());
  return renaming(formula);
}

}  // namespace

bool Library::reaches(const Callable& from, const Callable& to,
                      std::set<const Callable*>& seen) const {
  if (&from == &to || !seen.insert(&from).second) return &from == &to;
  const auto leadsOn = [&](const Callable* callee) { return reaches(*callee, to, seen); };
  return std::ranges::any_of(calleesOf(from, proofs.contains(&from) ? &proofs.at(&from) : nullptr),
                             leadsOn);
}

std::vector<const Callable*> Library::lemmasFor(const Callable& member) const {
  std::vector<const Callable*> lemmas = trusted_;
  for (const Callable* lemma : conjectures_) {
    const Status status = statuses_.at(lemma);
    if ((status == Status::Open || status == Status::Proved) &&
        lemma->name.module == member.name.module)
      lemmas.push_back(lemma);
  }
  std::erase_if(lemmas, [&](const Callable* lemma) {
    const auto leadsTo = [&](const Import& import) {
      return import.into == member.name.module &&
             (lemma->name.module + ".").starts_with(import.module + ".");
    };
    const auto leadsBackTo = [&](const Callable* caller) {
      std::set<const Callable*> seen;
      return caller != nullptr && reaches(*lemma, *caller, seen);
    };
    const bool inSight =
        lemma->name.module == member.name.module || std::ranges::any_of(program.imports, leadsTo);
    return !inSight || !lemma->results.empty() || lemma->postconditions.empty() ||
           leadsBackTo(&member) || leadsBackTo(purpose);
  });
  return lemmas;
}

const Callable* Library::conjecture(Expr formula, const Callable& member, Model& model) {
  Bank& bank = program.bank;
  const auto [known, added] = byFormula_.try_emplace({standardised(formula), member.name.module});
  if (!added || !hasTriggers(formula)) return known->second;
  Callable lemma{.kind = Callable::Kind::Lemma,
                 .name = {"", member.name.module, member.name.owner}};
  Replacement renaming;
  // Dafny's own measure starts with the first parameter.
  Exprs variables = partsWhere({formula}, [&](Expr part) { return holds(formula->free, part); });
  std::ranges::stable_partition(variables, [](Expr variable) {
    return variable.type()->isCollection() || variable.has(Kind::Data);
  });
  for (const Expr variable : variables) {
    if (variable.has(Kind::Heap)) continue;
    const std::string stem =
        variable->name.empty() || variable->name == "this" ? "x" : variable->name;
    std::string name = stem;
    const auto isTaken = [&] {
      return std::ranges::any_of(lemma.parameters, [&](Expr other) { return other->name == name; });
    };
    for (const char* other : variable.has(Kind::Seq)   ? std::vector{"t", "u", "v"}
                             : variable.has(Kind::Int) ? std::vector{"m", "k", "j"}
                                                       : std::vector{"y", "z", "w"}) {
      if (isTaken()) name = other;
    }
    for (int number = 2; isTaken(); ++number) name = stem + std::to_string(number);
    lemma.parameters.push_back(
        renaming.values[variable] = bank.variable(
            name, variable.type()->isReference() ? variable->declared : variable.type()));
    addParameters(variable.type(), lemma.typeParameters);
  }
  Exprs wanted;
  const auto asImplication = [](Expr claim) {
    const bool denies = claim.is(Op::Or) && claim->operands.size() == 2 && claim[0].is(Op::Not);
    return denies ? implies(claim[0][0], claim[1]) : claim;
  };
  Expr claim = asImplication(renaming(formula));
  for (; claim.is(Op::Implies); claim = asImplication(claim[1])) {
    for (const Expr premise : conjunctsOf(claim[0]))
      append(wanted, joined(conjunctsOf(simplified(wellFormed(premise))), {premise}));
  }
  append(wanted, conjunctsOf(simplified(wellFormed(claim))));
  std::ranges::stable_partition(wanted, [](Expr premise) { return wellFormed(premise).isTrue(); });
  Exprs premises;
  for (const Expr premise : wanted) {
    if (hasTriggers(premise)) addNew(premises, premise);
  }
  for (std::size_t i = premises.size(); i-- > 0;) {
    Query query(model);
    for (const Expr parameter : lemma.parameters)
      query.assume(inhabits(parameter, parameter->declared));
    for (std::size_t other = 0; other < premises.size(); ++other) {
      if (other < i || (other > i && wellFormed(premises[other]).isTrue()))
        query.assume(premises[other]);
    }
    if (query.prove(premises[i], {}, Query::kGlance)) eraseAt(premises, i);
  }
  for (const Expr premise : premises) lemma.preconditions.push_back({premise});
  for (const Expr part : conjunctsOf(claim)) lemma.postconditions.push_back({part});
  lemma.decreases = lemma.parameters;
  const Site* end =
      &program.sites.emplace_back(Site{.kind = Site::Kind::BlockEnd, .scope = lemma.parameters});
  lemma.body = Statements{{.kind = Statement::Kind::Mark, .site = end}};
  if (tryOut(program, lemma, kRunsForAConjecture, seed).counterexample) return nullptr;
  known->second = conjectures_.emplace_back(&program.callables.emplace_back(std::move(lemma)));
  statuses_[known->second] = Status::Open;
  return known->second;
}

const Callable& Library::coinductive(const Callable& lemma) {
  Callable& copy = program.callables.emplace_back(lemma);
  copy.kind = Callable::Kind::SpecialLemma;
  copy.file.clear();
  copy.body.reset();
  copy.name.text = freeName({lemma.name.text, "by", "coinduction"});
  statuses_[&copy] = Status::Proved;
  proofs[&copy] = {&copy};
  return copy;
}

void Library::adopt(Callable& function) {
  function.name.text = freeName({function.name.text});
  for (const Expr parameter : function.parameters)
    addParameters(parameter.type(), function.typeParameters);
  statuses_[&function] = Status::Proved;
}

bool Library::admits(const Callable& lemma, verifier::Clock::time_point end, int depth) {
  if (!isNew(lemma)) return true;
  if (statuses_.at(&lemma) != Status::Open || depth >= kDeepestLemma)
    return statuses_.at(&lemma) == Status::Proved && isSound(lemma);
  // It failed among the same lemmas before.
  if (failedAmong_[&lemma] == conjectures_.size()) return false;
  statuses_[&lemma] = Status::Busy;
  std::optional<Proof> proof = Search(lemma, {}, *this, end, depth + 1).complete();
  statuses_[&lemma] = proof ? Status::Proved : Status::Open;
  failedAmong_[&lemma] = conjectures_.size();
  if (!proof) return false;
  proofs[&lemma] = std::move(*proof);
  std::ranges::find_if(program.callables, [&](const Callable& one) {
    return &one == &lemma;
  })->name.text = nameFor(lemma);
  return true;
}

bool Library::reject(const Callable& lemma, verifier::Clock::time_point end) {
  std::optional<Proof> fuller;
  if (lemma.body && widened_.insert(&lemma).second) {
    statuses_[&lemma] = Status::Busy;
    Search search(lemma, {}, *this, end, 1);
    fuller = search.complete();
    while (fuller && fuller->hints.size() <= proofs.at(&lemma).hints.size())
      fuller = search.next({}, false, end);
  }
  const bool mended = fuller.has_value();
  statuses_[&lemma] = mended ? Status::Proved : Status::Failed;
  if (fuller) proofs[&lemma] = std::move(*fuller);
  return mended;
}

bool Library::isSound(const Callable& lemma) const {
  if (!isNew(lemma) || !proofs.contains(&lemma)) return true;
  const auto failed = [&](const Callable* one) { return statuses_.at(one) == Status::Failed; };
  return !failed(&lemma) && std::ranges::none_of(newcomersIn(proofs.at(&lemma)), failed);
}

std::vector<const Callable*> Library::newcomersIn(const Proof& proof) const {
  std::vector<const Callable*> found;
  std::set<const Callable*> seen;
  const std::function<void(const Callable&, const Proof*)> add = [&](const Callable& caller,
                                                                     const Proof* own) {
    for (const Callable* callee : calleesOf(caller, own)) {
      if (!isNew(*callee) || !seen.insert(callee).second) continue;
      add(*callee, proofs.contains(callee) ? &proofs.at(callee) : nullptr);
      found.push_back(callee);
    }
  };
  add(*proof.member, &proof);
  return found;
}

/// In the style of the user's own names.
std::string Library::freeName(const std::vector<std::string>& words) const {
  int snakes = 0;
  for (const Callable& one : program.callables) {
    if (!one.file.empty())
      snakes += one.name.text.find('_') != std::string::npos                      ? 1
                : std::isupper(static_cast<unsigned char>(one.name.text[0])) != 0 ? -1
                                                                                  : 0;
  }
  std::string stem;
  for (std::string word : words) {
    std::erase_if(
        word, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '_'; });
    if (word.empty()) continue;
    if (snakes <= 0) word[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(word[0])));
    stem += (snakes > 0 && !stem.empty() ? "_" : "") + word;
  }
  std::string name = stem;
  const auto isTaken = [&] {
    return std::ranges::any_of(program.callables,
                               [&](const Callable& one) {
                                 return one.name.text == name && (isNew(one) || !one.file.empty());
                               }) ||
           std::ranges::any_of(program.types,
                               [&](const TypeDeclaration& one) { return one.name.text == name; });
  };
  for (int number = 2; isTaken(); ++number) name = stem + std::to_string(number);
  return name;
}

/// Its first functions, and what is done to their operands: `SumOfAppend`.
std::string Library::nameFor(const Callable& lemma) const {
  static const std::map<Op, const char*> kOnCollections{{Op::Add, "append"},
                                                        {Op::Take, "prefix"},
                                                        {Op::Drop, "suffix"},
                                                        {Op::Update, "update"},
                                                        {Op::Subtract, "removal"}};
  const Expr claim = lemma.postconditions[0].formula;
  Exprs calls = partsWhere({claim}, [](Expr part) { return part.is(Op::Call); });
  std::ranges::stable_sort(calls, std::greater<>(), [&](Expr call) {
    return std::pair(claim.is(Op::Equal) && call == claim[0], call->size);
  });
  std::vector<std::string> words{calls.empty() ? "size" : calls[0]->callee->name.text};
  for (const Expr operand : calls.empty() ? Exprs() : calls[0]->operands) {
    if (words.size() > 1) break;
    if (operand.is(Op::Call)) words = {words[0], "of", operand->callee->name.text};
    if (operand.type()->isCollection() && kOnCollections.contains(operand->op))
      words = {words[0], "of", kOnCollections.at(operand->op)};
    if (operand.is(Op::Construct))
      words = {words[0], "of", operand.type()->declaration->constructors[operand->index].name};
    if (operand.has(Kind::Int) && operand.isAny(Op::Add, Op::Multiply))
      words = {words[0], "of",
               operand.is(Op::Multiply)    ? "product"
               : operand[1].is(Op::Number) ? "next"
                                           : "sum"};
  }
  for (const Expr call : calls) {
    if (words.size() == 1 && call->callee != calls[0]->callee)
      words = {words[0], claim.is(Op::Equal) ? "by" : "and", call->callee->name.text};
  }
  if (claim.isAny(Op::Less, Op::AtMost)) words.emplace_back("bound");
  if (words.size() == 1) words.emplace_back(claim.is(Op::Equal) ? "value" : "holds");
  return freeName(words);
}

}  // namespace cinch::dafny
