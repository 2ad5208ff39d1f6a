// The program `cinch-z3`, which takes the command line of Z3.
#include "integration/cli/z3_command_line.h"

int main(int count, char** words) {
  cinch::standInForZ3({"cinch-z3", "Z3 with induction.", CINCH_VERSION},
                      {words, static_cast<std::size_t>(count)});
}
