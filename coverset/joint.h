// Claims that need one another, as those about mutually recursive functions do, are proved in one
// induction. A *joint* formula chooses among them by a number, and so does its measure:
//
//     ite(t = 0, p(x), q(y))    by induction on    ite(t = 0, size(x), size(y))
//
// So a case of one claim may assume any claim at a smaller value, by the usual rule of induction.
#pragma once

#include "coverset/scheme.h"

namespace cinch {

struct Claim {
  Term formula;
  /// The instance of the joint formula that is this claim.
  Substitution choice;
};

/// One formula that says all of `claims`. Those that differ only in names count once.
Term joined(const Terms& claims);

/// The claims of a joint formula. Any other formula is its own one claim.
std::vector<Claim> claimsOf(Term formula);

inline bool isJoint(Term formula) {
  return claimsOf(formula).size() > 1;
}

/// The scheme that goes by `schemes[i]` for the claim `claims[i]`. Their orders are measures.
Scheme jointScheme(const std::vector<Claim>& claims, const std::vector<Scheme>& schemes);

}  // namespace cinch
