#pragma once

#include <grpcframes/fix_streams.h>
#include <grpcframes/v1/transform_service.grpc.pb.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <random>
#include <thread>

#include "connection.h"

namespace grpcframes::internal {

using Clock = std::chrono::steady_clock;

/// Paces the tries to reach a server: from 0.1 s, doubling to 5 s, with jitter to spread a fleet's return.
class Outage {
 public:
  explicit Outage(const FixStreamOptions& options) : options_(options) {}

  void End() {
    if (std::exchange(tries_, 0) > 0 && options_.on_reconnected) {
      options_.on_reconnected();
    }
  }

  /// Throws the loss if the outage has lasted too long.
  std::chrono::milliseconds NextWait(const Error& loss) {
    began_at_ = tries_ == 0 ? Clock::now() : began_at_;
    const auto lasted = std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - began_at_);
    if (options_.give_up_after && lasted >= *options_.give_up_after) {
      throw Error(loss);
    }
    const int longest = std::min(100 << std::min(tries_++, 6), 5000);
    std::random_device random;
    const std::chrono::milliseconds own_wait(std::uniform_int_distribution(longest * 3 / 4, longest)(random));
    const auto wait = std::max(own_wait, loss.retry_after().value_or(own_wait));
    if (options_.on_disconnected) {
      options_.on_disconnected(loss, wait);
    }
    return wait;
  }

 private:
  const FixStreamOptions& options_;
  int tries_ = 0;
  Clock::time_point began_at_;
};

/// A two-way stream that is carried on by a new call whenever the connection is lost. One thread makes the calls and
/// reads their answers, and each call has another that sends.
template <typename Ledger>
class ResumingStream {
 public:
  using OnAnswer = std::function<void(const typename Ledger::Answer&)>;

  ResumingStream(std::shared_ptr<const Connection> connection, Ledger ledger, OnAnswer on_answer,
                 FixStreamOptions options)
      : connection_(std::move(connection)),
        stub_(connection_->channel()),
        on_answer_(std::move(on_answer)),
        options_(std::move(options)),
        ledger_(std::move(ledger)) {
    if (options_.buffer_size == 0) {
      throw std::invalid_argument("buffer_size must be at least 1.");
    }
    reader_ = std::thread([this] { Run(); });
  }

  ResumingStream(const ResumingStream&) = delete;
  ResumingStream& operator=(const ResumingStream&) = delete;

  ~ResumingStream() {
    Change([&] {
      is_cancelled_ = true;
      if (context_) {
        context_->TryCancel();
      }
    });
    if (reader_.joinable()) {
      reader_.join();
    }
  }

  template <typename Item>
  void Write(const Item& item) {
    std::unique_lock lock(mutex_);
    const auto can_go_on = [&] { return ledger_.Held() < options_.buffer_size || failure_; };
    if (!changed_.wait_for(lock, std::chrono::seconds(1), can_go_on) && options_.on_buffer_full) {
      lock.unlock();
      options_.on_buffer_full();
      lock.lock();
    }
    changed_.wait(lock, can_go_on);
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (has_input_ended_) {
      throw std::logic_error("The stream is finished.");
    }
    ledger_.Add(item);
    changed_.notify_all();
  }

  /// Returns the context of the last call, which holds its trailers.
  const grpc::ClientContext& Finish() {
    Change([&] { has_input_ended_ = true; });
    if (reader_.joinable()) {
      reader_.join();
    }
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    return *context_;
  }

 private:
  using Call = grpc::ClientReaderWriter<typename Ledger::Request, typename Ledger::Response>;

  template <typename Action>
  void Change(const Action& action) {
    const std::lock_guard lock(mutex_);
    action();
    changed_.notify_all();
  }

  void Run() {
    try {
      Outage outage(options_);
      for (auto loss = RunCall(outage); loss && !is_cancelled_; loss = RunCall(outage)) {
        Pause(outage.NextWait(*loss));
      }
    } catch (...) {
      Change([&] { failure_ = std::current_exception(); });
    }
  }

  /// gRPC reconnects promptly only while some thread is waiting for it.
  void Pause(std::chrono::milliseconds wait) {
    constexpr std::chrono::milliseconds kSlice(25);
    for (const auto end = Clock::now() + wait; Clock::now() < end && !is_cancelled_;) {
      if (connection_->channel()->WaitForConnected(std::chrono::system_clock::now() + kSlice)) {
        std::this_thread::sleep_for(kSlice);
      }
    }
  }

  /// Returns why the connection was lost, or nothing if the stream is over.
  std::optional<Error> RunCall(Outage& outage) {
    auto context = connection_->NewContext();
    typename Ledger::Request opening;
    Change([&] {
      context_ = std::move(context);
      has_call_ended_ = false;
      opening = ledger_.Rewind();
    });
    if (is_cancelled_) {
      return std::nullopt;
    }

    const auto call = Ledger::Open(stub_, *context_);
    std::thread sender([&] { Send(*call, opening); });
    std::exception_ptr fault;
    try {
      Receive(*call, outage);
    } catch (...) {
      fault = std::current_exception();
      context_->TryCancel();
    }
    Change([&] { has_call_ended_ = true; });
    sender.join();
    const auto status = call->Finish();
    if (fault) {
      std::rethrow_exception(fault);
    }
    return LossOf(status);
  }

  std::optional<Error> LossOf(const grpc::Status& status) {
    if (status.ok()) {
      const std::lock_guard lock(mutex_);
      if (has_input_ended_ && ledger_.IsAllAnswered()) {
        return std::nullopt;
      }
      return Error(grpc::StatusCode::UNAVAILABLE, "The server ended the stream.");
    }
    // A stream that is cut off shows under several codes.
    Error error(status, *context_);
    const auto says = [&](const char* text) { return status.error_message().find(text) != std::string::npos; };
    if (error.code() == grpc::StatusCode::UNAVAILABLE || error.code() == grpc::StatusCode::CANCELLED ||
        error.reason() == "SERVER_BUSY" || (error.reason().empty() && (says("RST_STREAM") || says("Stream removed")))) {
      return error;
    }
    throw Error(error);
  }

  void Receive(Call& call, Outage& outage) {
    // Headers alone prove nothing, as a proxy with no server sends them too.
    call.WaitForInitialMetadata();
    if (context_->GetServerInitialMetadata().count("grpcframes-accepted") > 0) {
      outage.End();
    }
    while (!is_cancelled_) {
      typename Ledger::Response response;
      starved_from_ = Clock::now() + std::chrono::seconds(1);
      const bool has_answer = call.Read(&response);
      starved_from_ = Clock::time_point::max();
      if (!has_answer) {
        return;
      }
      typename Ledger::Answer answer;
      Change([&] { answer = ledger_.Take(std::move(response)); });
      on_answer_(answer);
    }
  }

  void Send(Call& call, const typename Ledger::Request& opening) {
    for (std::optional request = opening; request; request = AwaitRequest()) {
      if (!call.Write(*request)) {
        return;
      }
    }
    call.WritesDone();
  }

  /// Returns nothing once the input or the call has ended.
  std::optional<typename Ledger::Request> AwaitRequest() {
    std::unique_lock lock(mutex_);
    while (!has_call_ended_ && !(has_input_ended_ && ledger_.IsAllSent())) {
      if (auto request = ledger_.NextRequest(Clock::now() > starved_from_.load())) {
        changed_.notify_all();
        return request;
      }
      changed_.wait_for(lock, std::chrono::seconds(1));
    }
    return std::nullopt;
  }

  const std::shared_ptr<const Connection> connection_;
  v1::TransformService::Stub stub_;
  const OnAnswer on_answer_;
  const FixStreamOptions options_;
  std::atomic<Clock::time_point> starved_from_{Clock::time_point::max()};
  std::atomic<bool> is_cancelled_{false};

  std::mutex mutex_;
  std::condition_variable changed_;
  Ledger ledger_;
  std::unique_ptr<grpc::ClientContext> context_;
  bool has_input_ended_ = false;
  bool has_call_ended_ = false;
  std::exception_ptr failure_;

  std::thread reader_;
};

}  // namespace grpcframes::internal
