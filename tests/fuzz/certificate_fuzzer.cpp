// The input is a problem and then a certificate. Any bytes check or give an `InputError`.
#include "integration/formats/certificate/certificate.h"
#include "integration/formats/smtlib/script.h"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  const std::string_view input(bytes, size);
  const std::size_t split = input.find("(cinch-certificate");
  if (split == std::string_view::npos) return -1;
  try {
    const std::vector<cinch::SExpr> entries = cinch::parseCertificate(input.substr(split));
    cinch::TermBank bank;
    cinch::Solver solver(bank);
    const cinch::Script script(input.substr(0, split), bank, solver);
    cinch::Prover prover(bank, solver, script.definitions(), {.seconds = 1});
    for (std::size_t i = 0; i < std::min(entries.size(), script.goals().size()); ++i) {
      cinch::checkEntry(entries[i], script.goals()[i], script.formulas(), prover);
    }
  } catch (const cinch::InputError&) {
    return 0;
  }
  return 0;
}
