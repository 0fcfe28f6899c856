// What a stream keeps so that a new call can carry on where a lost one stopped. Input is added at the end, sent from a
// cursor that each call moves back, and forgotten once it is answered. The stream's lock guards all of it.
#pragma once

#include <grpcframes/error.h>
#include <grpcframes/v1/transform_service.grpc.pb.h>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace grpcframes::internal {

/// Keeps each fix until it is answered.
class FixLedger {
 public:
  using Request = v1::StreamFixesRequest;
  using Response = v1::StreamFixesResponse;
  using Answer = std::pair<v1::Fix, v1::TransformedFix>;

  explicit FixLedger(Request opening) : opening_(std::move(opening)) {}

  static auto Open(v1::TransformService::Stub& stub, grpc::ClientContext& context) {
    return stub.StreamFixes(&context);
  }

  [[nodiscard]] std::size_t Held() const { return unanswered_.size(); }
  [[nodiscard]] bool IsAllSent() const { return sent_ == unanswered_.size(); }
  [[nodiscard]] bool IsAllAnswered() const { return unanswered_.empty(); }

  void Add(const v1::Fix& fix) { unanswered_.push_back(fix); }

  /// The first request of a new call.
  Request Rewind() {
    sent_ = 0;
    return opening_;
  }

  std::optional<Request> NextRequest(bool /*is_starved*/) {
    if (IsAllSent()) {
      return std::nullopt;
    }
    Request request;
    *request.mutable_fix() = unanswered_[sent_++];
    request.set_sequence(answered_ + sent_);
    return request;
  }

  Answer Take(Response response) {
    if (response.sequence() != ++answered_ || sent_ == 0) {
      throw Error(grpc::StatusCode::DATA_LOSS, "The server answered fix " + std::to_string(response.sequence()) +
                                                   " when fix " + std::to_string(answered_) + " was due.");
    }
    Answer answer(std::move(unanswered_.front()), std::move(*response.mutable_result()));
    unanswered_.pop_front();
    --sent_;
    return answer;
  }

 private:
  Request opening_;
  std::deque<v1::Fix> unanswered_;
  std::size_t sent_ = 0;  // of those unanswered
  std::uint64_t answered_ = 0;
};

/// Keeps the bytes from well before the last answer, and each receiver's last answer: see v1::NmeaResumption.
class NmeaLedger {
 public:
  using Request = v1::StreamNmeaRequest;
  using Response = v1::StreamNmeaResponse;
  using Answer = Response;

  static constexpr std::size_t kPieceBytes = 4096;

  explicit NmeaLedger(Request opening) : opening_(std::move(opening)) {}

  static auto Open(v1::TransformService::Stub& stub, grpc::ClientContext& context) { return stub.StreamNmea(&context); }

  [[nodiscard]] std::size_t Held() const { return (start_ + kept_.size() - furthest_) / kPieceBytes; }
  [[nodiscard]] bool IsAllSent() const { return sent_ == kept_.size(); }
  [[nodiscard]] bool IsAllAnswered() const { return IsAllSent(); }

  void Add(std::string_view bytes) { kept_.insert(kept_.end(), bytes.begin(), bytes.end()); }

  Request Rewind() {
    sent_ = 0;
    auto opening = opening_;
    if (furthest_ > 0) {
      opening.mutable_resumption()->set_offset_bytes(start_);
      for (const auto& [receiver, answer] : last_answers_) {
        *opening.mutable_resumption()->add_last_answers() = answer;
      }
    }
    return opening;
  }

  /// The reader is starved if it has long been waiting for an answer, so that what was sent early on held no fix.
  std::optional<Request> NextRequest(bool is_starved) {
    if (is_starved && sent_ >= 2 * kSilenceBytes) {
      Forget(kSilenceBytes);
    }
    if (IsAllSent() || sent_ >= 2 * kSilenceBytes) {
      return std::nullopt;
    }
    const auto from = At(sent_);
    sent_ = std::min(sent_ + kPieceBytes, kept_.size());
    furthest_ = std::max(furthest_, start_ + sent_);
    Request request;
    request.mutable_data()->assign(from, At(sent_));
    return request;
  }

  Answer Take(Response response) {
    auto& last = last_answers_[response.details().receiver()];
    *last.mutable_fix() = response.fix();
    *last.mutable_details() = response.details();
    if (last_answers_.size() > kMostReceivers) {
      last_answers_.erase(std::min_element(last_answers_.begin(), last_answers_.end(), [](auto& one, auto& other) {
        return one.second.details().offset_bytes() < other.second.details().offset_bytes();
      }));
    }
    if (const auto offset = response.details().offset_bytes(); offset > start_ + kContextBytes) {
      Forget(std::min<std::uint64_t>(offset - start_ - kContextBytes, sent_));
    }
    return response;
  }

 private:
  static constexpr std::size_t kContextBytes = 256 << 10;
  static constexpr std::size_t kMostReceivers = 256;
  // Twice this is kept of a feed that gives no fixes. It is far more than flow control lets a server leave unread.
  static constexpr std::size_t kSilenceBytes = 16 << 20;

  std::deque<char>::iterator At(std::size_t index) { return kept_.begin() + static_cast<std::ptrdiff_t>(index); }

  void Forget(std::size_t count) {
    kept_.erase(kept_.begin(), At(count));
    start_ += count;
    sent_ -= count;
  }

  Request opening_;
  std::deque<char> kept_;
  std::map<std::string, Response> last_answers_;
  std::size_t sent_ = 0;        // of the bytes kept
  std::uint64_t start_ = 0;     // the offset in the feed of the first byte kept
  std::uint64_t furthest_ = 0;  // and of the end of what any call has sent
};

}  // namespace grpcframes::internal
