#pragma once
#include <cstdlib>
inline double K(const char* name, double value) {
  const char* text = std::getenv(name);
  return text ? std::atof(text) : value;
}
