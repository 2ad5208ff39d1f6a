// Certificates as text. docs/certificates.md gives the format.
#pragma once

#include "integration/formats/smtlib/sexpr.h"
#include "prover/prover.h"

namespace cinch {

/// Each version only adds to the one before, so all are read alike.
inline constexpr std::size_t kCertificateVersion = 3;

/// The first line of a certificate file.
std::string certificateHeader();

/// The entry for a goal that was proved or refuted. A file is the header and any number of these.
std::string certificateEntry(const Goal& goal, const Outcome& outcome);

/// The entries of a file. Throws `InputError` if it is no certificate of a known version.
std::vector<SExpr> parseCertificate(std::string_view text);

/// Whether `entry` is about a goal of this name.
bool isEntryFor(const SExpr& entry, const std::string& goal);

/// Replays an entry against `goal`, with no search. Names in it may also refer to what `context`
/// mentions. Throws `InputError`, which points at the first step that fails.
Outcome checkEntry(const SExpr& entry, const Goal& goal, const Terms& context, Prover& prover);

/// The lemmas of an entry that can still be stated, whether or not they still hold.
Terms lemmasOfEntry(const SExpr& entry, const Goal& goal, const Terms& context,
                    const Definitions& definitions);

}  // namespace cinch
