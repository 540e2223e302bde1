// How calls share the server and how they end. The waits here are generous bounds on a hang;
// `./run bench --only scale` measures how soon work stops.

#include <gmock/gmock.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/support/sync_stream.h>

#include <ctime>
#include <future>
#include <thread>

#include "graphsieve/v1/graph_service.grpc.pb.h"
#include "graphsieve/v1/search_service.grpc.pb.h"
#include "grpc/health/v1/health.grpc.pb.h"
#include "tests/server/answers.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using namespace std::chrono_literals;

// Waits until the process has all but stopped computing. False if it never does.
bool becomes_idle() {
  for (int attempt = 0; attempt < 100; ++attempt) {
    const std::clock_t before = std::clock();
    std::this_thread::sleep_for(200ms);
    if (std::clock() - before < CLOCKS_PER_SEC / 100) return true;
  }
  return false;
}

class Streaming : public ::testing::Test {
 protected:
  explicit Streaming(unsigned threads = 1) : served_(threads) {
    served_.create("c");
    served_.ingest("c", {graph_of("a-b"), clique(60)});
  }

  // There are about 10^24 of these.
  static v1::MatchRequest endless(v1::Report report) {
    return request_for("c", {graph_of("a-b b-c c-d d-e e-f f-g g-h h-i i-j j-k k-l l-m m-n")},
                       report);
  }
  size_t quick_hits() const {
    return answers_to(request_for("c", {graph_of("a-b")}), served_.client).at(0).hits.size();
  }

  Served served_;
  std::shared_ptr<grpc::Channel> channel_ =
      grpc::CreateChannel(served_.server.address(), grpc::InsecureChannelCredentials());
  std::unique_ptr<v1::SearchService::Stub> search_ = v1::SearchService::NewStub(channel_);
  grpc::ClientContext context_;
};

TEST_F(Streaming, AReaderThatStallsPausesItsOwnQueryAlone) {
  const auto reader = search_->Match(&context_, endless(v1::REPORT_ALL));
  v1::MatchResponse response;
  ASSERT_TRUE(reader->Read(&response));
  EXPECT_TRUE(becomes_idle());
  EXPECT_EQ(quick_hits(), 2);
  for (int i = 0; i < 200; ++i) ASSERT_TRUE(reader->Read(&response));
}

TEST_F(Streaming, AHopelessQueryTakesTurnsAndStopsWhenCancelled) {
  const auto reader = search_->Match(&context_, endless(v1::REPORT_COUNT));
  std::this_thread::sleep_for(50ms);
  EXPECT_EQ(quick_hits(), 2);
  EXPECT_EQ(served_.ingest("c", {graph_of("a")}), 1);
  context_.TryCancel();
  EXPECT_EQ(reader->Finish().error_code(), grpc::CANCELLED);
  EXPECT_TRUE(becomes_idle());
}

TEST_F(Streaming, TheCallsDeadlineStopsTheWork) {
  context_.set_deadline(std::chrono::system_clock::now() + 100ms);
  EXPECT_EQ(search_->Match(&context_, endless(v1::REPORT_COUNT))->Finish().error_code(),
            grpc::DEADLINE_EXCEEDED);
  EXPECT_TRUE(becomes_idle());
}

TEST_F(Streaming, ATimeoutEndsOnePatternWithWhatItFound) {
  auto request = endless(v1::REPORT_COUNT);
  to_message(graph_of("a-b"), *request.add_patterns());
  request.set_timeout_seconds(0.5);
  const std::vector<Answer> answers = answers_to(request, served_.client);
  EXPECT_EQ(answers[0].summary.status(), v1::STATUS_DEADLINE);
  EXPECT_GT(answers[0].summary.mappings(), 0);
  EXPECT_EQ(answers[1].summary.status(), v1::STATUS_COMPLETE);
  EXPECT_EQ(answers[1].summary.mappings(), 2 + 60 * 59);
}

TEST_F(Streaming, AHitArrivesWhileTheSearchGoesOn) {
  served_.client.remove("c", {"1"});
  served_.ingest("c", {clique(14), clique(60)});
  auto request = endless(v1::REPORT_COUNT);
  request.mutable_patterns(0)->Clear();
  to_message(clique(14), *request.mutable_patterns(0));
  request.set_unique(true);
  v1::MatchResponse response;
  const auto reader = search_->Match(&context_, request);
  ASSERT_TRUE(reader->Read(&response));
  EXPECT_EQ(response.results(0).hits().graph_ids(), "2\n");
  EXPECT_FALSE(response.results(0).has_summary());
}

TEST_F(Streaming, AQueryKeepsItsSnapshotThroughADrop) {
  auto request = request_for("c", {clique(4), graph_of("a-b")}, v1::REPORT_ALL);
  std::vector<uint64_t> mappings;
  served_.client.match(request, [&, is_first = true](const v1::MatchResponse& response) mutable {
    if (std::exchange(is_first, false)) served_.client.drop("c");
    for (const v1::MatchResult& result : response.results()) {
      if (result.has_summary()) mappings.push_back(result.summary().mappings());
    }
    return true;
  });
  EXPECT_THAT(mappings, ::testing::ElementsAre(60 * 59 * 58 * 57, 2 + 60 * 59));
}

TEST_F(Streaming, DrainingLetsACallFinish) {
  const auto reader = search_->Match(&context_, request_for("c", {clique(4)}, v1::REPORT_ALL));
  v1::MatchResponse response;
  ASSERT_TRUE(reader->Read(&response));
  const auto drained = std::async(std::launch::async, [&] { served_.server.drain(200s); });
  bool has_summary = false;
  while (reader->Read(&response)) has_summary = response.results().rbegin()->has_summary();
  EXPECT_TRUE(reader->Finish().ok());
  EXPECT_TRUE(has_summary);
}

TEST_F(Streaming, EachBatchIsAcknowledgedBeforeTheNextIsSent) {
  const auto stub = v1::GraphService::NewStub(channel_);
  const auto stream = stub->Ingest(&context_);
  v1::IngestRequest request;
  request.mutable_options()->set_collection("c");
  request.add_records()->mutable_graph()->set_vertex_count(2);
  request.add_records()->mutable_graph()->set_vertex_count(UINT32_MAX);
  v1::IngestResponse response;
  ASSERT_TRUE(stream->Write(request) && stream->Read(&response));
  EXPECT_EQ(response.stored(), 1);
  EXPECT_EQ(response.notices(0).position(), 1);
  EXPECT_EQ(served_.client.describe("c").graphs(), 3);

  served_.client.drop("c");
  request.clear_options();
  ASSERT_TRUE(stream->Write(request) && stream->Read(&response));
  EXPECT_TRUE(response.stopped());
  stream->WritesDone();
  EXPECT_EQ(stream->Finish().error_code(), grpc::NOT_FOUND);
}

TEST_F(Streaming, HealthIsServed) {
  grpc::health::v1::HealthCheckRequest request;
  request.set_service("graphsieve.v1.SearchService");
  grpc::health::v1::HealthCheckResponse response;
  ASSERT_TRUE(
      grpc::health::v1::Health::NewStub(channel_)->Check(&context_, request, &response).ok());
  EXPECT_EQ(response.status(), grpc::health::v1::HealthCheckResponse::SERVING);
}

TEST_F(Streaming, ReflectionListsTheServices) {
  using Stream = grpc::internal::ClientReaderWriterFactory<grpc::ByteBuffer, grpc::ByteBuffer>;
  const grpc::internal::RpcMethod method(
      "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
      grpc::internal::RpcMethod::BIDI_STREAMING);
  const std::unique_ptr<grpc::ClientReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>> stream(
      Stream::Create(channel_.get(), method, &context_));
  const grpc::Slice list_services(std::string("\x3a\x01*"));
  grpc::ByteBuffer response;
  grpc::Slice bytes;
  ASSERT_TRUE(stream->Write(grpc::ByteBuffer(&list_services, 1)) && stream->Read(&response));
  ASSERT_TRUE(response.DumpToSingleSlice(&bytes).ok());
  for (const char* service :
       {"v1.CollectionService", "v1.GraphService", "v1.SearchService", "v1.Health"}) {
    EXPECT_THAT(std::string(bytes.begin(), bytes.end()), ::testing::HasSubstr(service));
  }
}

// Two threads on one large graph.
class SharedStreaming : public Streaming {
 protected:
  SharedStreaming() : Streaming(2) {
    served_.client.remove("c", {"1"});
    served_.ingest("c", {clique(300)});
  }
};

TEST_F(SharedStreaming, AReaderThatStallsPausesBothThreads) {
  const auto reader = search_->Match(&context_, endless(v1::REPORT_ALL));
  v1::MatchResponse response;
  for (int i = 0; i < 50; ++i) ASSERT_TRUE(reader->Read(&response));
  EXPECT_TRUE(becomes_idle());
  EXPECT_EQ(quick_hits(), 2);
  for (int i = 0; i < 200; ++i) ASSERT_TRUE(reader->Read(&response));
}

TEST_F(SharedStreaming, BothTakeTurnsAndStopAtTheTimeout) {
  auto request = endless(v1::REPORT_COUNT);
  request.set_timeout_seconds(1);
  auto answers =
      std::async(std::launch::async, [&] { return answers_to(request, served_.client); });
  std::this_thread::sleep_for(100ms);
  EXPECT_EQ(quick_hits(), 2);
  EXPECT_EQ(answers.get()[0].summary.status(), v1::STATUS_DEADLINE);
  EXPECT_TRUE(becomes_idle());
}

TEST_F(SharedStreaming, GiveTheMappingsOfOneInItsOrder) {
  auto request = request_for("c", {graph_of("a-b b-c c-d")}, v1::REPORT_ALL);
  request.set_limit_per_graph(500'000);
  const std::vector<GraphHit> shared = answers_to(request, served_.client).at(0).hits;
  request.set_threads(1);
  EXPECT_EQ(shared.at(0).mappings.size(), 500'000);
  EXPECT_TRUE(shared == answers_to(request, served_.client).at(0).hits);
}

}  // namespace
}  // namespace graphsieve::testing
