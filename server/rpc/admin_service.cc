#include <chrono>
#include <mutex>
#include <thread>
#include <utility>

#include "graphsieve/v1/admin_service.pb.h"
#include "server/admin.h"
#include "server/rpc/call.h"

namespace graphsieve {
namespace {

constexpr size_t kLongestProblem = 2000;

AdminWork work_of(Call& call) {
  return {call.database(), call.pool(), [&call] { return call.is_cancelled(); }};
}

template <typename Response>
Response response_with(const Totals& totals, Call& call) {
  call.record().graphs = totals.graphs;
  Response response;
  response.mutable_totals()->set_collections(totals.collections);
  response.mutable_totals()->set_graphs(totals.graphs);
  return response;
}

void answer_backup(Call& call) {
  call.request<v1::BackupRequest>();
  const Totals totals = back_up(call.database(), [&](std::string_view bytes) {
    v1::BackupResponse response;
    response.set_data(bytes.data(), bytes.size());
    call.write(response);
  });
  call.write(response_with<v1::BackupResponse>(totals, call));
}

void answer_restore(Call& call) {
  v1::RestoreRequest request;
  if (!call.read(request)) refuse("the stream ended without a backup");
  const bool overwrite = request.options().overwrite();
  const auto source = [&, is_first = true](std::string& bytes) mutable {
    if (!std::exchange(is_first, false)) {
      if (!call.read(request)) return false;
      if (request.has_options()) refuse("only the first request of a restore stream has options");
    }
    bytes = std::move(*request.mutable_data());
    return true;
  };
  const Totals totals = restore(work_of(call), source, call.limits(), overwrite);
  call.reply(response_with<v1::RestoreResponse>(totals, call));
}

void answer_check(Call& call, std::mutex& turn) {
  call.request<v1::CheckRequest>();
  // Each opens the whole database once more, so they take turns.
  std::unique_lock lock(turn, std::defer_lock);
  while (!lock.try_lock()) {
    call.check_cancelled();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  const Totals totals = check(work_of(call), [&](const std::vector<Problem>& problems) {
    v1::CheckResponse response;
    for (const Problem& problem : problems) {
      v1::CheckProblem& message = *response.add_problems();
      message.set_collection(problem.collection);
      message.set_description(shortened(problem.description, kLongestProblem));
    }
    call.write(response);
  });
  call.write(response_with<v1::CheckResponse>(totals, call));
}

void answer_rebuild_index(Call& call) {
  call.request<v1::RebuildIndexRequest>();
  call.reply(response_with<v1::RebuildIndexResponse>(rebuild_index(work_of(call)), call));
}

}  // namespace

RpcService admin_service() {
  const auto turn = std::make_shared<std::mutex>();
  return {
      "graphsieve.v1.AdminService",
      {{"Backup", Right::read, Weight::transfer, answer_backup},
       {"Restore", Right::write, Weight::transfer, answer_restore},
       {"Check", Right::read, Weight::transfer, [turn](Call& call) { answer_check(call, *turn); }},
       {"RebuildIndex", Right::write, Weight::transfer, answer_rebuild_index}}};
}

}  // namespace graphsieve
