#pragma once

#include <functional>
#include <memory>
#include <string>

namespace graphsieve {

/// Serves /metrics and /healthz over plain HTTP, on a thread of its own, from construction on.
class Monitor {
 public:
  struct Sources {
    std::function<std::string()> metrics;
    std::function<bool()> is_serving;
  };

  /// `listen` is HOST:PORT. Port 0 picks a free one.
  Monitor(const std::string& listen, Sources sources);
  ~Monitor();

  unsigned port() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace graphsieve
