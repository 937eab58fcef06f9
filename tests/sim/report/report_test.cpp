#include "umpc/sim/report/report.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "umpc/base/errors.hpp"

namespace umpc {
namespace {

using Json = nlohmann::json;
using testing::content_of;
using ::testing::HasSubstr;
using testing::run_umpc;

class Report : public ::testing::Test {
 protected:
  void fill(std::vector<std::string> command) {
    command.insert(command.end(),
                   {"quickstart", "--set", "data.synthetic.rows=6", "--out", folder_.path()});
    const testing::Finished finished = run_umpc(command);
    ASSERT_EQ(finished.status, 0) << finished.err;
  }
  void run() { fill({"run"}); }
  void sweep() { fill({"sweep", "--set", "trials=2", "--set", "sweep={seed: [1, 2]}"}); }

  [[nodiscard]] std::string read(const std::string& name) const {
    return content_of(folder_.path() / name);
  }

  /// What is said of the folder while one of its files holds this.
  std::string complaint(const std::string& name, const std::string& content) {
    const std::string original = read(name);
    folder_.write(name, content);
    std::string said;
    try {
      write_report(folder_.path());
    } catch (const InputError& error) {
      said = error.what();
    }
    folder_.write(name, original);
    return said;
  }

  std::string complaint(const std::string& name, const std::string& pointer, const Json& value) {
    Json json = Json::parse(read(name));
    json[Json::json_pointer(pointer)] = value;
    return complaint(name, json.dump());
  }

  void expect_same_page_again() {
    const std::string first = read("report.html");
    std::filesystem::remove(folder_.path() / "report.html");
    const testing::Finished finished = run_umpc({"report", folder_.path()});
    EXPECT_EQ(finished.out, (folder_.path() / "report.html\n").string());
    EXPECT_TRUE(read("report.html") == first);
  }

  void expect_cut_files_refused(const std::vector<std::string>& names) {
    const std::string page = read("report.html");
    for (const std::string& name : names) {
      const std::string whole = read(name);
      const std::size_t last_line = whole.rfind('\n', whole.size() - 2) + 1;
      for (const std::size_t length :
           {std::size_t{0}, std::size_t{9}, last_line, whole.size() - 2}) {
        EXPECT_THAT(complaint(name, whole.substr(0, length)), HasSubstr(name)) << length;
      }
    }
    EXPECT_TRUE(read("report.html") == page);
  }

  testing::ScratchDirectory folder_;
};

TEST_F(Report, IsWrittenForEveryProtocol) {
  for (const std::string name :
       {"umpc", "bell", "bell-2pc", "ghazi", "ghazi-shuffle", "ghazi-interactive"}) {
    std::filesystem::remove(folder_.path() / "report.html");
    fill({"run", "--set", "protocol={bins: 4, name: " + name + "}"});
    EXPECT_THAT(read("report.html"), HasSubstr(name));
  }
}

TEST_F(Report, TheCommandWritesThePageThatTheRunWrote) {
  run();
  expect_same_page_again();
}

TEST_F(Report, TheCommandWritesThePageThatTheSweepWrote) {
  sweep();
  expect_same_page_again();
}

TEST_F(Report, WhatIsNeitherRunNorSweepExitsWith2) {
  for (const auto& place : {folder_.path(), folder_.path() / "absent", folder_.write("file", "")}) {
    const testing::Finished finished = run_umpc({"report", place});
    EXPECT_EQ(finished.status, 2);
    EXPECT_THAT(finished.err, HasSubstr(place.string()));
    EXPECT_THAT(finished.err, HasSubstr("with --out"));
  }
  EXPECT_FALSE(std::filesystem::exists(folder_.path() / "report.html"));
}

TEST_F(Report, ANewerFormatIsRefusedWhateverElseItHolds) {
  run();
  for (const char* name : {"result.json", "network.json"}) {
    EXPECT_THAT(complaint(name, R"({"format": 2})"),
                HasSubstr("format 2, and this umpc reads up to"));
  }
}

TEST_F(Report, ARunsFileThatIsCutShortIsNamedAndTheOldPageStays) {
  run();
  expect_cut_files_refused({"result.json", "network.json", "parties.csv"});
  const std::string links = read("links.csv");
  EXPECT_THAT(complaint("links.csv", links.substr(0, links.size() - 4)), HasSubstr("cut short"));
  std::filesystem::remove(folder_.path() / "links.csv");
  EXPECT_THAT(complaint("result.json", read("result.json")),
              HasSubstr("links.csv: the file is missing"));
}

TEST_F(Report, ASweepsFileThatIsCutShortOrNewerIsNamed) {
  sweep();
  expect_cut_files_refused({"study.json", "summary.csv"});
  EXPECT_THAT(complaint("study.json", "/format", 2), HasSubstr("Use a newer umpc"));
}

TEST_F(Report, AWrongValueIsNamed) {
  run();
  EXPECT_THAT(complaint("result.json", "/phases/noise/bits", "many"),
              HasSubstr("phases.noise.bits should be a count"));
  EXPECT_THAT(complaint("result.json", "/privacy", Json::object()),
              HasSubstr("privacy.epsilon is missing"));
  EXPECT_THAT(complaint("result.json", "/critical_path/segments/0/to", 99),
              HasSubstr("lacks server 93"));
  EXPECT_THAT(complaint("result.json", "/critical_path/segments/0/phase", "lunch"),
              HasSubstr("unknown phase"));
  EXPECT_THAT(complaint("network.json", "/server_sites/0", 5), HasSubstr("site 5 is missing"));
  EXPECT_THAT(complaint("result.json", std::string(100'000, '[')), HasSubstr("nested too deeply"));
  EXPECT_THAT(complaint("result.json", "{\n\"format\": 1,\n}"),
              HasSubstr("result.json:3: this is not valid JSON"));

  std::string parties = read("parties.csv");
  parties.replace(parties.find("\n1,"), 3, "\nx,");
  EXPECT_THAT(complaint("parties.csv", parties), HasSubstr("parties.csv:3: 'party' is 'x'"));
}

TEST_F(Report, LongTextsDoNotMakeThePageLarge) {
  run();
  Json result = Json::parse(read("result.json"));
  const std::string long_text(3'000'000, 'x');
  result["scenario"]["name"] = result["version"] = result["privacy"]["shortfall"] = long_text;
  result["warnings"] = std::vector<std::string>(3000, long_text.substr(0, 2000));
  EXPECT_EQ(complaint("result.json", result.dump()), "");
  EXPECT_LT(read("report.html").size(), 1'000'000);
}

}  // namespace
}  // namespace umpc
