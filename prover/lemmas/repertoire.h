// All the techniques of this folder, in the form in which the search takes them.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

const Repertoire& fullRepertoire();

}  // namespace cinch
