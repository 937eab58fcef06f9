#include "umpc/io/csv_writer.hpp"

#include <algorithm>
#include <cmath>

#include "umpc/io/number.hpp"
#include "umpc/io/text.hpp"

namespace umpc {
namespace {

bool could_run(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  return trimmed(text).find_first_of("=+-@") == 0 && !parse_decimal(text);
}

}  // namespace

CsvWriter& CsvWriter::cell(std::string_view text) {
  if (in_row_) text_ += ',';
  in_row_ = true;
  if (text.empty()) return *this;
  // Some spreadsheets split at semicolons and tabs, which could uncover a formula.
  const auto splits = [](char letter) {
    return letter == ',' || letter == ';' || letter == '\t' || letter == '"' || letter == '\n' ||
           letter == '\r';
  };
  const bool quoted = std::ranges::any_of(text, splits) || trimmed(text) != text;
  if (quoted) text_ += '"';
  if (could_run(text)) text_ += '\'';
  for (const char letter : text) {
    if (letter == '"') text_ += letter;
    text_ += letter;
  }
  if (quoted) text_ += '"';
  return *this;
}

CsvWriter& CsvWriter::cell(double number) {
  return cell(std::isnan(number) ? "" : format_number(number));
}

void CsvWriter::end_row() {
  text_ += '\n';
  in_row_ = false;
}

}  // namespace umpc
