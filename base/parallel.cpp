#include "umpc/base/parallel.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <cstdlib>
#include <exception>
#include <string_view>
#include <system_error>
#include <thread>

#include "umpc/base/errors.hpp"

namespace umpc {
namespace {

unsigned count_threads() {
  cpu_set_t allowed;
  const unsigned cores =
      sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  const char* setting = std::getenv("UMPC_THREADS");
  if (setting == nullptr || *setting == '\0') {
    // Each thread reserves some 70 MB of address space, which no estimate of a run counts.
    rlimit cap{};
    return getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY ? 1 : cores;
  }
  const std::string_view text = setting;
  unsigned most = 0;
  const char* end = std::from_chars(text.begin(), text.end(), most).ptr;
  if (end != text.end() || most == 0) {
    throw InputError("UMPC_THREADS must be a whole number from 1; unset it to use every core");
  }
  return std::min(cores, most);
}

unsigned& thread_limit() {
  static unsigned threads = count_threads();
  return threads;
}

}  // namespace

unsigned usable_threads() { return thread_limit(); }
void keep_to_one_thread() { thread_limit() = 1; }

std::vector<Slice> slices_of(std::size_t items, std::size_t least, unsigned threads) {
  std::vector<Slice> slices(std::clamp<std::size_t>(items / least, 1, threads));
  for (std::size_t i = 0; i < slices.size(); ++i) {
    slices[i] = {items * i / slices.size(), items * (i + 1) / slices.size()};
  }
  return slices;
}

void in_parallel(std::size_t parts, const std::function<void(std::size_t)>& work,
                 unsigned threads) {
  std::vector<std::exception_ptr> errors(parts);
  std::atomic<std::size_t> next = 0;
  const auto take_parts = [&] {
    for (std::size_t part = next++; part < parts; part = next++) {
      try {
        work(part);
      } catch (...) {
        errors[part] = std::current_exception();
      }
    }
  };
  {
    // No thread outlives the call, so the process can still fork.
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min<std::size_t>(threads, parts)) {
      try {
        helpers.emplace_back(take_parts);
      } catch (const std::system_error&) {
        break;  // The system gives no more threads, so those that there are do it all.
      }
    }
    take_parts();
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace umpc
