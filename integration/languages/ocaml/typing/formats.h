// `Printf` with a literal format, written out as an ordinary function.
//   `printf "%d!"`   becomes   `fun x -> print_string (format_int "%d" x ^ "!")`
#pragma once

#include "integration/languages/ocaml/typing/types.h"

namespace cinch::ocaml {

bool isFormatter(const Binder& binder);

/// Throws `InputError` at a conversion that it does not know.
Expr formatted(const Binder& formatter, const Expr& format);

}  // namespace cinch::ocaml
