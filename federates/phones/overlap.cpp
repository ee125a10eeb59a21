// A function for stop conditions: overlap(x, y, radius) is true if the circles around some three of
// the points have a point in common.
#include <algorithm>
#include <array>
#include <complex>
#include <iostream>
#include <stdexcept>
#include <vector>

#include "tactus/tactus.hpp"

namespace {

using Point = std::complex<double>;

// They have one if the smallest circle around the three points is no larger. That circle stands on
// the longest side of their triangle, unless the triangle is acute.
bool meet(Point a, Point b, Point c, double radius) {
  std::array<double, 3> squares{norm(a - b), norm(b - c), norm(c - a)};
  std::sort(squares.begin(), squares.end());
  if (squares[2] >= squares[0] + squares[1]) return squares[2] <= 4 * radius * radius;
  const double twice_area = (conj(b - a) * (c - a)).imag();
  return squares[0] * squares[1] * squares[2] <= 4 * radius * radius * twice_area * twice_area;
}

bool overlap(const std::vector<tactus::Value>& arguments) {
  if (arguments.size() != 3) throw std::invalid_argument("it takes x, y and a radius");
  const auto x = arguments[0].as<std::vector<double>>();
  const auto y = arguments[1].as<std::vector<double>>();
  const auto radius = arguments[2].as<double>();
  if (x.size() != y.size()) throw std::invalid_argument("x and y differ in length");
  for (std::size_t a = 0; a < x.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      for (std::size_t c = 0; c < b; ++c) {
        if (meet({x[a], y[a]}, {x[b], y[b]}, {x[c], y[c]}, radius)) return true;
      }
    }
  }
  return false;
}

void run() { tactus::Function::join().serve(overlap); }

}  // namespace

int main() {
  try {
    run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
