// Steps that might get a claim through. Their terms are those of the situation; `placed` says them
// in the variables of a site.
#pragma once

#include "integration/hosts/dafny/search/situation.h"

namespace cinch::dafny {

using Steps = std::vector<Hint>;

/// Calls of a lemma at the terms of the situation. With a `measure` it is the lemma being proved,
/// and the calls are its induction hypotheses.
Steps instancesOf(const Callable& lemma, const std::optional<Exprs>& measure, Situation& situation);

/// Assertions that two collections are equal, which Dafny never tries by itself. They join the
/// calls of the situation with one another, and with those that the `instances` speak of.
Steps equationsIn(Situation& situation, const Steps& instances);

/// Assertions that give an existential claim its witness, and `reveal` statements.
Steps witnessesIn(Situation& situation, const Exprs& values);
Steps revelationsIn(const Situation& situation);
/// The products that calls unfold to. Z3 may not find its way in them unless they are spelt out.
Steps productsIn(const Situation& situation);
/// What a fact about a range says of its ends, which nothing may have triggered.
Steps endsIn(const Situation& situation);

/// At the last of the sites that can name all its terms. Nothing if none can.
std::optional<Hint> placed(Hint step, Situation& situation, const std::vector<Fact>& sites);

}  // namespace cinch::dafny
