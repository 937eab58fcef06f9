#include "umpc/protocols/kernels/closed_forms.hpp"

#include <algorithm>
#include <array>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "umpc/base/rational.hpp"

namespace umpc {
namespace {

using Point = std::pair<double, double>;

double all_pairs(const Table& table) {
  const double n = table.records();
  return n * (n - 1) / 2;
}

template <class Item>
std::vector<Item> sorted(std::vector<Item> items) {
  std::sort(items.begin(), items.end());
  return items;
}

std::vector<Point> sorted_points(const Table& table) {
  std::vector<Point> points;
  points.reserve(table.records());
  for (RecordId record = 0; record < table.records(); ++record) {
    points.emplace_back(table.values[0][record], table.values[1][record]);
  }
  boost::sort::pdqsort_branchless(points.begin(), points.end(), [](const Point& a, const Point& b) {
    return a.first == b.first ? a.second < b.second : a.first < b.first;
  });
  return points;
}

template <class Item>
std::int64_t tied_pairs(const std::vector<Item>& ascending) {
  std::int64_t pairs = 0;
  std::int64_t earlier_equals = 0;
  for (std::size_t i = 1; i < ascending.size(); ++i) {
    earlier_equals = ascending[i] == ascending[i - 1] ? earlier_equals + 1 : 0;
    pairs += earlier_equals;
  }
  return pairs;
}

/// Merge-sorts the values, and returns how many pairs of them were strictly out of order.
std::int64_t sort_counting_inversions(std::vector<double>& values) {
  std::int64_t inversions = 0;
  std::vector<double> merged(values.size());
  for (std::size_t run = 1; run < values.size(); run *= 2) {
    for (std::size_t start = 0; start < values.size(); start += 2 * run) {
      const std::size_t middle = std::min(start + run, values.size());
      const std::size_t end = std::min(middle + run, values.size());
      std::size_t out = start;
      std::size_t left = start;
      std::size_t right = middle;
      // Arithmetic in place of a branch, which would be mispredicted half the time.
      while (left < middle && right < end) {
        const std::size_t overtakes = values[right] < values[left] ? 1 : 0;
        merged[out++] = std::min(values[left], values[right]);
        inversions += static_cast<std::int64_t>(overtakes * (middle - left));
        right += overtakes;
        left += 1 - overtakes;
      }
      while (left < middle) merged[out++] = values[left++];
      while (right < end) merged[out++] = values[right++];
    }
    values.swap(merged);
  }
  return inversions;
}

/// Beside a large common offset, a double is too far from the decimal that it was read from. There
/// the values are moved towards 0 in exact arithmetic, which keeps their differences as typed.
std::vector<double> without_offset(std::vector<double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  if (std::abs(least) <= 1e3 * (most - least)) return values;
  const Rational offset = as_typed(least);
  for (double& value : values) value = (as_typed(value) - offset).convert_to<double>();
  return values;
}

struct Moments {
  double mean = 0;
  double squares = 0;  ///< The sum of squared deviations from the mean.
  double cubes = 0;
};

/// Works on distances from the first value, so a large common offset costs no digits.
Moments moments_of(const std::vector<double>& values) {
  const double origin = values.front();
  double centre = 0;
  for (const double value : values) centre += value - origin;
  centre /= static_cast<double>(values.size());
  Moments moments{origin + centre};
  for (const double value : values) {
    const double deviation = (value - origin) - centre;
    moments.squares += deviation * deviation;
    moments.cubes += deviation * deviation * deviation;
  }
  return moments;
}

std::optional<double> ratio_of(double top, double bottom) {
  return bottom == 0 ? std::nullopt : std::optional(top / bottom);
}

double untied_share(const Table& table, std::size_t column) {
  const auto tied = static_cast<double>(tied_pairs(sorted(table.values[column])));
  return (all_pairs(table) - tied) / all_pairs(table);
}

/// Twice the mid-ranks, from 1.
std::vector<double> ranks_of(std::vector<double> values) {
  const std::vector<double> ascending = sorted(values);
  for (double& value : values) {
    const auto [first, last] = std::equal_range(ascending.begin(), ascending.end(), value);
    value = static_cast<double>((first - ascending.begin()) + (last - ascending.begin()));
  }
  return values;
}

std::optional<double> correlation_of(const std::vector<double>& x, const std::vector<double>& y) {
  const Moments of_x = moments_of(x);
  const Moments of_y = moments_of(y);
  double products = 0;
  for (std::size_t i = 0; i < x.size(); ++i) products += (x[i] - of_x.mean) * (y[i] - of_y.mean);
  if (of_x.squares == 0 || of_y.squares == 0) return std::nullopt;
  return std::clamp(products / std::sqrt(of_x.squares * of_y.squares), -1.0, 1.0);
}

/// Counts whole numbers up to `largest` in a Fenwick tree.
class RankCounts {
 public:
  explicit RankCounts(std::size_t largest) : tree_(largest + 1) {}

  void add(std::size_t rank) {
    for (; rank < tree_.size(); rank += rank & (0 - rank)) ++tree_[rank];
  }

  [[nodiscard]] std::int64_t up_to(std::size_t rank) const {
    std::int64_t count = 0;
    for (; rank > 0; rank &= rank - 1) count += tree_[rank];
    return count;
  }

 private:
  std::vector<std::int64_t> tree_;
};

}  // namespace

std::optional<double> exact_kendall(const Table& table) {
  const std::vector<Point> points = sorted_points(table);
  std::vector<double> xs;
  std::vector<double> ys;
  for (const auto& [x, y] : points) {
    xs.push_back(x);
    ys.push_back(y);
  }
  const std::int64_t discordant = sort_counting_inversions(ys);
  const std::int64_t tied = tied_pairs(xs) + tied_pairs(ys) - tied_pairs(points);
  return (all_pairs(table) - static_cast<double>(tied + 2 * discordant)) / all_pairs(table);
}

std::optional<double> exact_gini(const Table& table) {
  const std::vector<double> values = sorted(without_offset(table.values[0]));
  double total = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    total += (values[i] - values[i - 1]) * static_cast<double>(i * (values.size() - i));
  }
  return total / all_pairs(table);
}

std::optional<double> exact_duplicate(const Table& table) {
  return static_cast<double>(tied_pairs(sorted(table.values[0]))) / all_pairs(table);
}

std::optional<double> exact_rand(const Table& table) {
  const std::int64_t disagreeing = tied_pairs(sorted(table.values[0])) +
                                   tied_pairs(sorted(table.values[1])) -
                                   2 * tied_pairs(sorted_points(table));
  return (all_pairs(table) - static_cast<double>(disagreeing)) / all_pairs(table);
}

std::optional<double> exact_auc(const Table& table) {
  std::array<std::vector<double>, 2> by_label;
  for (const auto& [score, label] : sorted_points(table)) {
    by_label[label > 0 ? 1 : 0].push_back(score);
  }
  const auto& [negatives, positives] = by_label;
  if (negatives.empty() || positives.empty()) return std::nullopt;
  std::int64_t halves = 0;
  for (const double score : positives) {
    const auto [first, last] = std::equal_range(negatives.begin(), negatives.end(), score);
    halves += 2 * (first - negatives.begin()) + (last - first);
  }
  return static_cast<double>(halves) / static_cast<double>(2 * negatives.size() * positives.size());
}

std::optional<double> exact_variance(const Table& table) {
  return moments_of(without_offset(table.values[0])).squares / (table.records() - 1);
}

std::optional<double> exact_mean(const Table& table) { return moments_of(table.values[0]).mean; }

std::optional<double> exact_third_moment(const Table& table) {
  const double n = table.records();
  return n * moments_of(without_offset(table.values[0])).cubes / ((n - 1) * (n - 2));
}

std::optional<double> exact_kendall_b(const Table& table) {
  return ratio_of(*exact_kendall(table),
                  std::sqrt(untied_share(table, 0) * untied_share(table, 1)));
}

std::optional<double> exact_somers_d(const Table& table) {
  return ratio_of(*exact_kendall(table), untied_share(table, 0));
}

std::optional<double> exact_spearman(const Table& table) {
  return correlation_of(ranks_of(table.values[0]), ranks_of(table.values[1]));
}

std::optional<double> exact_pearson(const Table& table) {
  return correlation_of(without_offset(table.values[0]), without_offset(table.values[1]));
}

std::optional<double> exact_gini_coefficient(const Table& table) {
  const std::vector<double>& values = table.values[0];
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  return ratio_of(*exact_gini(table), 2 * total / table.records());
}

std::optional<double> exact_c_index(const Table& table) {
  // From the last time to the first, and at one time the censored before the events.
  const auto moment = [&](RecordId id) { return Point{-table.values[1][id], table.values[2][id]}; };
  std::vector<RecordId> order(table.records());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, moment);

  const std::vector<double> risks = ranks_of(table.values[0]);
  const auto risk = [&](RecordId id) { return static_cast<std::size_t>(risks[id]); };
  RankCounts outlived(2 * risks.size());
  std::size_t counted = 0;
  std::int64_t halves = 0;
  std::size_t comparable = 0;
  for (const RecordId id : order) {
    for (; moment(order[counted]) < moment(id); ++counted) outlived.add(risk(order[counted]));
    if (table.values[2][id] == 0) continue;
    halves += outlived.up_to(risk(id) - 1) + outlived.up_to(risk(id));
    comparable += counted;
  }
  return ratio_of(static_cast<double>(halves), 2 * static_cast<double>(comparable));
}

std::optional<double> exact_adjusted_rand(const Table& table) {
  const auto x = static_cast<double>(tied_pairs(sorted(table.values[0])));
  const auto y = static_cast<double>(tied_pairs(sorted(table.values[1])));
  const auto both = static_cast<double>(tied_pairs(sorted_points(table)));
  const double by_chance = x * (y / all_pairs(table));
  return ratio_of(both - by_chance, (x + y) / 2 - by_chance);
}

}  // namespace umpc
