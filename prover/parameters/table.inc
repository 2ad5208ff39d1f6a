// The tuning numbers of the search: ENTRY(type, name, value, meaning).
//
//   Cost    a place in the agenda's queue, where one level of lemmas is 1. It is never negative: a
//           `...Cost` or `...Delay` is added, and a `...Discount` is subtracted
//   Steps   work as `Session::spent` counts it, about a microsecond each
//   Budget  Z3's resource units, about a thousand to a millisecond
//
// `cinch prove --tune NAME=VALUE` overrides an entry for one run.

// Techniques. Each can be switched off, and scripts/gains counts the problems that are then lost.
ENTRY(bool, generalisation, true, "the stuck goal, as general as tests allow")
ENTRY(bool, synthesis, true, "equations and bounds for the calls in a stuck goal")
ENTRY(bool, implications, true, "what a premise implies of other calls")
ENTRY(bool, extensionality, true, "containers are related if the observers agree on them")
ENTRY(bool, loopInvariants, true, "the goal at any state of its loop that meets an invariant")
ENTRY(bool, frames, true, "what a store does to a function of an array")
ENTRY(bool, partitions, true, "the answers for two parts make up that for the whole")
ENTRY(bool, heredity, true, "a premise about a whole holds of its parts")
ENTRY(bool, quotients, true, "a bound on a quotient, restated for its dividend")
ENTRY(bool, hoisting, true, "calls lifted out of quantifiers")
ENTRY(bool, summaries, true, "relations between a function's arguments and its result")
ENTRY(bool, observers, true, "invented functions, such as count and ascending")
ENTRY(bool, closedForms, true, "arithmetic fitted to each function once it is admitted")
ENTRY(bool, potentials, true, "termination measures from the problem's own functions")

// Turns of the proof search and the refuter. They start short, so that an easy goal is answered at
// once either way, and then grow.
ENTRY(Steps, firstTests, 600, "the refuter's first turn, before any proof is tried")
ENTRY(Steps, firstTurn, 20000, "the proof's first turn; each later one is half as long again")
ENTRY(Steps, shortestTurn, 2000, "the least that a turn gets, even near a limit of steps")
ENTRY(Steps, longestTurn, 400000, "the most that a turn gets")
ENTRY(Steps, proofShare, 3, "steps of the proof for each step of the refuter")
ENTRY(Steps, proofLead, 1500000, "after so many steps of the proof, the two get the same")
ENTRY(Steps, testedProofShare, 12, "proofShare for a goal that passed thorough tests")
ENTRY(Steps, testedProofLead, 12000000, "proofLead for such a goal")
ENTRY(Steps, stepsBeforeTesting, 40000, "of the proof, before those tests are run")
ENTRY(Steps, subgoalModelDivisor, 4, "models of stuck subgoals get 1/n of the refuter's turn")
ENTRY(Steps, stepsBeforeVetting, 1500000, "of the proof, before lemmas are vetted as suggestions")
ENTRY(Steps, inspectionSteps, 1000000, "for a termination proof that a caller asks for by itself")

// The refuter.
ENTRY(int, firstSymbolicRound, 3, "the turn at which the finders that use Z3 join in")
ENTRY(Steps, symbolicDelayPerTerm, 10, "their further wait for each subterm, as Z3 reads slowly")
ENTRY(Steps, confirmationSteps, 100000, "at least, for proving an assumption at a witness")
ENTRY(Size, suggestionsShown, 5, "lemmas that an unknown offers to the user")
ENTRY(Size, suggestionsVetted, 16, "lemmas that the refuter tries to break for that")
ENTRY(int, vettingTurns, 5, "for each lemma; enough for every finder to get one")
ENTRY(Steps, vettingSteps, 20000, "in each of those turns")

// Tests of conjectures.
ENTRY(int, quickTests, 40, "random inputs in a quick test")
ENTRY(int, thoroughTests, 250, "random inputs in a thorough test")
ENTRY(int, quickNarrowings, 100, "runs of narrowing, where random inputs miss the premises")
ENTRY(int, thoroughNarrowings, 600, "the same in a thorough test")

// Stages of a proof.
ENTRY(Steps, admissionSteps, 300000, "for each termination proof, before the goal gets a turn")
ENTRY(Steps, plainSteps, 4000,
      "for a first try with no lemma source, which is all that many goals need")
ENTRY(Steps, stepsBeforeObservers, 150000,
      "head start of a proof in the user's own terms, which reads better")
ENTRY(Steps, relevantPartSteps, 3000000,
      "on the relevant part of a large goal, before the whole is tried")
ENTRY(Steps, fewerPremisesSteps, 40000, "on the goal without the premises that tests call needless")
ENTRY(Size, largeGoalSize, 200, "subterms from which a goal is cut down to its relevant part")

// Termination, and what is done with a function once it is admitted.
ENTRY(Budget, definitionBudget, 1000000, "for deriving an equation or a clause from others")
ENTRY(Steps, translationSteps, 300000,
      "for proving that a function equals a closed form or an observer")
ENTRY(Steps, lowerBoundSteps, 15000, "for proving that a function is not negative")
ENTRY(Size, maxRankings, 3, "guessed measures that are tried for one recursion")
ENTRY(Budget, restatementBudget, 200000, "for restating an axiom with selectors")

// The library of lemmas.
ENTRY(Size, maxSchemes, 7, "schemes tried for one conjecture, beside integer induction")
ENTRY(Budget, identityBudget, 500000,
      "for proving the normal form of a lemma, or a law of products")

// One attempt, and its subgoals.
ENTRY(int, simplifierPasses, 6, "times that the facts of a subgoal rewrite one another")
ENTRY(Size, maxInterreduced, 100, "facts beyond which a new one does not rewrite the earlier")
ENTRY(Size, maxSplitDepth, 40, "splits on one path of an attempt")
ENTRY(Size, splitsBetweenQueries, 5,
      "forced splits after which Z3 checks the guards for a contradiction")
ENTRY(Steps, subgoalSteps, 150, "charged for a subgoal, beside the work of Z3")
ENTRY(int, groundFuel, 50000, "rewrites for a goal with no variables, which only has to be run")
ENTRY(int, fuelPerCall, 10, "further rewrites for each call in a goal")
ENTRY(Budget, kernelBudget, 3000000,
      "for the kernel's check of a subgoal that the search has closed")
ENTRY(Size, maxHypotheses, 14, "instances of the induction hypothesis in a subgoal")
ENTRY(Size, maxHypothesisCandidates, 120, "instances that are looked at to find those")
ENTRY(Size, maxHypothesisMatches, 24, "matches of one call of the goal in a subgoal")
ENTRY(Size, maxHypothesisJoins, 6, "completions of such a match by the other calls")
ENTRY(int, instantiationRounds, 3, "rounds of matching lemmas against a subgoal and its instances")
ENTRY(Size, maxInstances, 80, "instances of lemmas in one query")
ENTRY(Size, maxTriggerMatches, 30, "matches of one trigger in a round")
ENTRY(Size, maxVariableGuesses, 8, "values tried for a variable that no trigger binds")
ENTRY(Size, maxRecurrences, 10, "folded calls among which recurrences are written out")
ENTRY(Size, usualQuerySize, 400, "subterms for each multiple of the budget that a query gets")
ENTRY(Budget, quotientBudgetDivisor, 8, "a nonlinear query with a quotient gets 1/n of the budget")
ENTRY(Size, maxDivisions, 8, "divisions in a query that get the laws of quotients")
ENTRY(Size, maxMonomials, 12, "size of a polynomial that such a law may mention")
ENTRY(Size, maxOrderedProducts, 4, "compared products up to which each pair is ordered")
ENTRY(int, maxExpansions, 5, "times that a dividend is expanded by other divisions")
ENTRY(Budget, descentBudget, 1000000,
      "for showing that a hypothesis of an exported subgoal is smaller")

// The agenda: what the strategies for one conjecture cost, and how far each goes.
ENTRY(Cost, lemmaSchemeCost, 0.6, "each further scheme of a lemma")
ENTRY(Cost, goalSchemeCost, 0.3,
      "each further scheme of the goal; less, as no other lemma can replace it")
ENTRY(Cost, stepCost, 8e-6, "each step that an attempt has taken")
ENTRY(Cost, wakeCost, 0.1, "resuming an attempt at a lemma that it did not ask for")
ENTRY(Cost, unwantedCost, 6.0, "a task that no stuck branch waits for any more")
ENTRY(Cost, wideCost, 2.5, "an attempt with the wide limits")
ENTRY(int, subgoalsAtATime, 30, "subgoals that an attempt works on before it yields")
ENTRY(Size, wideSchemes, 2, "best schemes that also get an attempt with the wide limits")
ENTRY(int, usualSpeculations, 2, "speculative splits on one path of a usual attempt")
ENTRY(Budget, usualBudget, 20000, "for one query of a usual attempt")
ENTRY(int, wideSpeculations, 4, "speculative splits on one path of a wide attempt")
ENTRY(Size, wideAlternatives, 3, "subjects that a wide attempt tries for each")
ENTRY(Budget, wideBudget, 60000, "for one query of a wide attempt")
ENTRY(Budget, goalBudgetFactor, 4, "the goal itself gets this many times those budgets")

// The agenda: what a proposed lemma costs, beside what its source asks.
ENTRY(Cost, levelCost, 1.0, "being a lemma at all; this is the unit of all costs")
ENTRY(Cost, inheritedShare, 0.5,
      "share of the asking conjecture's cost; below 1, so that a simple lemma is tried at any "
      "depth")
ENTRY(Cost, sizeCost, 0.02, "each symbol")
ENTRY(Cost, callCost, 0.08, "each call")
ENTRY(Cost, premiseCost, 0.2, "each premise")
ENTRY(Cost, speculativeGoalCost, 0.8, "serving a branch below a speculative split")
ENTRY(Cost, repetitionCost, 4.0, "repeating a conjecture, or specialising one that it serves")
ENTRY(Cost, growthCost, 1.5, "each conjecture above it, after the first, that has grown into it")
ENTRY(Steps, proposalSteps, 60, "charged for simplifying a proposal")
ENTRY(Size, maxLemmaSize, 160, "symbols beyond which a proposal is dropped")

// Generalisation. Each step towards the most general form makes a lemma cheaper.
ENTRY(Cost, generalisationDelay, 0.9, "waited before the tests, and refunded to what they find")
ENTRY(Cost, unfertilisedCost, 1.0, "starting from a goal that the hypotheses could have rewritten")
ENTRY(Cost, allPremisesCost, 2.0, "repeated subterms generalised, and every premise kept")
ENTRY(Cost, ungeneralisedCost, 1.2, "premises dropped, and no subterm generalised")
ENTRY(Cost, partlyGeneralCost, 0.7, "premises dropped, and only repeated subterms generalised")
ENTRY(Cost, weakerBoundCost, 0.3, "a bound among the premises moved out or dropped")
ENTRY(Cost, restatedCost, 0.2, "a restatement of the goal")
ENTRY(Size, maxGeneralisedSize, 400, "symbols beyond which a goal is not generalised")
ENTRY(Size, maxOccurrences, 10, "occurrences of a term beyond which they are not taken apart")
ENTRY(Size, maxBoundConstants, 4, "constants that a bound may be moved out to")
ENTRY(int, maxGeneralisationTests, 2000, "candidates that are tested for one goal")
ENTRY(Cost, hoistingDiscount, 1.0, "a goal with its calls lifted out, which is not speculative")

// Synthesis and implications. To study a pattern is to search for the terms that explain its values.
ENTRY(Cost, studyDelay, 1.1,
      "waited before a study and refunded to its findings, so that these are tried before the "
      "next study begins")
ENTRY(Cost, twoSymbolsCost, 0.1, "a pattern of two function symbols, which is typical")
ENTRY(Cost, threeSymbolsCost, 0.8, "a pattern of three")
ENTRY(Cost, fourSymbolsCost, 2.2, "a pattern of four")
ENTRY(Cost, specialPatternCost, 0.4, "a pattern with a constant or a repeated variable")
ENTRY(Cost, observerDiscount, 0.5, "an observer applied to another function")
ENTRY(Cost, coveredPatternCost, 1.5, "a pattern that a conjectured equation already rewrites")
ENTRY(Cost, wideStudyCost, 2.0, "studying a pattern again, with larger terms")
ENTRY(Cost, naturalStudyCost, 0.7, "studying it again, on integers that are not negative")
ENTRY(Cost, shuffleCost, 1.0,
      "an equation that is no rewrite rule; doubled if another finding is one, and else halved")
ENTRY(Cost, conditionalCost, 1.2, "an equation with a premise")
ENTRY(Cost, boundCost, 0.5, "a bound, if the goal compares calls")
ENTRY(Cost, unaskedBoundCost, 2.0, "a bound, if it does not")
ENTRY(Cost, conditionCost, 0.8, "a necessary or a sufficient condition")
ENTRY(Cost, nextFindingCost, 0.6, "each further finding of one kind")
ENTRY(Size, maxPatterns, 60, "patterns that are studied for one stuck goal")
ENTRY(int, narrowPoolSize, 500, "terms evaluated in a first study")
ENTRY(int, widePoolSize, 4000, "terms evaluated in a wide study")
ENTRY(int, narrowProbes, 6000, "larger terms compared with the pattern in a first study")
ENTRY(int, wideProbes, 80000, "the same in a wide study")
ENTRY(int, minPatternSamples, 12, "samples in which a pattern must have a value")
ENTRY(Size, maxPatternRoots, 24, "calls of a stuck goal that patterns are cut from")
ENTRY(Size, maxPatternVariables, 6, "variables in a pattern")
ENTRY(Size, maxEqualTerms, 4, "terms equal to the pattern at which a study stops")
ENTRY(Size, maxConditions, 400, "conditions that an explanation may use")
ENTRY(Size, maxComparedTerms, 10, "terms of one sort that conditions compare")
ENTRY(Size, maxPairedConditions, 70, "conditions that are also conjoined in pairs")
ENTRY(Size, maxBranchTerms, 40, "terms tried as the value under a condition")
ENTRY(Size, maxExplanations, 6, "unit of the limits on explanations of one kind")
ENTRY(int, minConditionSamples, 6, "samples in which a condition must hold, to be no accident")
ENTRY(Size, maxFeatures, 36, "terms that a number is fitted to")
ENTRY(Size, maxIndicators, 24, "conditions that a fit may split on")
ENTRY(Size, maxSummands, 4, "summands in a fit; a longer sum is an accident")
ENTRY(Size, maxBounds, 3, "bounds on each side of a number")
ENTRY(Cost, implicationsDelay, 1.4, "waited before implications are studied")
ENTRY(Cost, implicationsDiscount, 1.3, "refunds most of that to what is found")
ENTRY(Cost, otherFunctionCost, 0.4, "relating a premise to a function other than its own")
ENTRY(Size, maxImplications, 2, "implications proposed for one premise and one call")
ENTRY(int, implicationsPoolSize, 120, "terms evaluated for those")
ENTRY(Size, closedFormPoints, 90, "inputs on which a closed form is fitted")
ENTRY(int, closedFormDegree, 4, "degree of a fitted polynomial")
ENTRY(Size, closedFormVariables, 5, "variables beyond which no closed form is sought")
ENTRY(Size, maxConjuncts, 24, "candidates for describing a predicate as a conjunction")

// Loop invariants and summaries.
ENTRY(Size, maxHintCalls, 6, "calls of the goal that give hints for an invariant")
ENTRY(Size, maxHintBounds, 5, "inputs that a hint may replace by a loop counter")
ENTRY(Cost, invariantDiscount, 1.0, "a lemma made from a loop invariant")
ENTRY(Cost, conjunctDiscount, 0.25, "each of its conjuncts; it offsets premiseCost and sizeCost")
ENTRY(Cost, sufficientDiscount, 2.0, "an invariant that Z3 has seen to imply the goal")
ENTRY(Cost, nextInvariantCost, 0.7, "each further invariant for one loop")
ENTRY(Cost, richInvariantDelay, 1.5, "waited before rates and cases are tried, and refunded")
ENTRY(Size, maxLoops, 2, "loops of one goal that get an invariant")
ENTRY(Size, maxLoopGoalSize, 100, "symbols beyond which a goal gets no invariant or summary")
ENTRY(Cost, summariesDelay, 2.0, "waited first, since most goals need only an equation")
ENTRY(Cost, summaryDiscount, 2.5, "refunds that, and more, to a summary")
ENTRY(Cost, factDiscount, 0.2, "each fact in a summary")
ENTRY(Size, maxSummaries, 3, "calls of one goal that are summarised")
ENTRY(Size, maxGuessedFacts, 6, "facts in a summary that Z3 has not checked")
ENTRY(Steps, invariantSteps, 400000, "for one guess at invariants, which cannot be paused")

// Sources that match one shape of goal.
ENTRY(Cost, extensionalityDiscount, 1.2, "each of the lemmas that together settle the goal")
ENTRY(Cost, lemmaExtensionalityCost, 2.0, "the same for a lemma, which has likelier proofs")
ENTRY(Cost, frameDiscount, 0.8, "a law about a store")
ENTRY(Cost, nextFrameCost, 0.2, "each further law about one store")
ENTRY(Steps, frameProofSteps, 30000, "for the proof that stands in for tests on an axiomatised map")
ENTRY(Cost, heredityDelay, 1.5, "waited first, since synthesis may find a stronger equivalence")
ENTRY(Cost, heredityDiscount, 3.0,
      "a law about a part; there are few, and each needs lemmas of its own")
ENTRY(Size, maxInherited, 4, "such laws for one premise")
ENTRY(Cost, partitionDiscount, 1.0, "a law about two parts and their whole")
ENTRY(Size, maxParts, 10, "calls of a goal that are tried as parts")
ENTRY(Cost, quotientDiscount, 1.0, "a bound on a dividend")
ENTRY(Size, maxQuotientLimits, 6, "numbers that are tried as the bound of a quotient")
