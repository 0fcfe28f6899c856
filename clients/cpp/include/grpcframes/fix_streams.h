// Fix streams that outlive their connection: each fix is answered once, in order, across any number of restarts.
//
// One thread at a time may use a stream. Answers come through its callback, on a thread of the stream's own, and the
// callback must not use the stream. Write and Finish throw whatever ended it: an Error, or what a callback threw.
// Destroying a stream before Finish cancels it, and abandons what is unanswered.
#pragma once

#include <grpcframes/error.h>
#include <grpcframes/v1/transform_service.pb.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace grpcframes {

namespace internal {

class Connection;
class FixLedger;
class NmeaLedger;
template <typename Ledger>
class ResumingStream;

/// Writes a line to standard error.
void LogLoss(const Error& cause, std::chrono::milliseconds wait);

}  // namespace internal

/// How a resuming fix stream behaves. The callbacks may run on any thread, and may be empty.
struct FixStreamOptions {
  /// Moves every fix from the antenna to the vessel's reference point.
  std::optional<v1::LeverArm> lever_arm;
  /// The most fixes held unanswered, or 4 KB pieces of NMEA held unsent. Beyond it Write waits: nothing is dropped.
  std::size_t buffer_size = 10'000;
  /// How long the server may stay out of reach before the stream fails. If empty, it is tried for ever.
  std::optional<std::chrono::milliseconds> give_up_after;
  /// Called when the server is lost or cannot be reached, with the cause and the wait before the next try.
  std::function<void(const Error&, std::chrono::milliseconds)> on_disconnected = internal::LogLoss;
  /// Called when the server takes the stream again after a loss.
  std::function<void()> on_reconnected;
  /// Called when the buffer has been full for a second.
  std::function<void()> on_buffer_full;
};

/// Typed fixes in, and each with its answer out.
class FixStream {
 public:
  using OnAnswer = std::function<void(const v1::Fix&, const v1::TransformedFix&)>;

  FixStream(FixStream&&) noexcept;
  FixStream& operator=(FixStream&&) noexcept;
  ~FixStream();

  /// Returns at once, unless the buffer is full.
  void Write(const v1::Fix& fix);

  /// Ends the input, and waits for every answer.
  void Finish();

 private:
  friend class Client;
  FixStream(std::shared_ptr<const internal::Connection> connection, const v1::TransformSettings& settings,
            OnAnswer on_answer, const FixStreamOptions& options);

  std::unique_ptr<internal::ResumingStream<internal::FixLedger>> stream_;
};

/// The bytes of NMEA 0183 in, cut anywhere, and each measured fix out.
class NmeaStream {
 public:
  using OnAnswer = std::function<void(const v1::StreamNmeaResponse&)>;

  NmeaStream(NmeaStream&&) noexcept;
  NmeaStream& operator=(NmeaStream&&) noexcept;
  ~NmeaStream();

  /// Returns at once, unless the buffer is full.
  void Write(std::string_view bytes);

  /// Ends the input, and waits for every answer. Returns what gave no fix, by cause, as the last call counted it.
  std::map<std::string, std::uint64_t> Finish();

 private:
  friend class Client;
  NmeaStream(std::shared_ptr<const internal::Connection> connection, const v1::TransformSettings& settings,
             OnAnswer on_answer, const v1::NmeaSettings& nmea_settings, const FixStreamOptions& options);

  std::unique_ptr<internal::ResumingStream<internal::NmeaLedger>> stream_;
};

}  // namespace grpcframes
