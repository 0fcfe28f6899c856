using System.Security.Authentication;
using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>Gives every call its token and deadline, and repeats the calls that are safe to repeat.</summary>
internal sealed class CallPolicy : CallInvoker
{
    private readonly CallInvoker _channel;
    private readonly Func<string>? _token;
    private readonly TimeSpan? _timeout;
    private readonly int _retries;

    public CallPolicy(CallInvoker channel, GrpcFramesClientOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.Retries);
        (_channel, _token, _retries) = (channel, options.TokenProvider, options.Retries);
        _timeout = options.Timeout == Timeout.InfiniteTimeSpan || options.Timeout == TimeSpan.MaxValue ? null : options.Timeout;
        if (options.Token is not null)
        {
            var token = Checked(options.Token);
            _token = _token is null ? () => token : throw new ArgumentException("Give a token or a token provider, not both.");
        }
    }

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        using var call = AsyncUnaryCall(method, host, options, request);
        return call.GetAwaiter().GetResult();
    }

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        options = Timed(options);
        var call = _channel.AsyncUnaryCall(method, host, Signed(options), request);
        if (_retries == 0)
        {
            return call;
        }

        var isDisposed = false;
        var response = RepeatAsync();
        return new(response, HeadersAsync(), () => call.GetStatus(), () => call.GetTrailers(), () =>
        {
            isDisposed = true;
            call.Dispose();
        });

        async Task<TResponse> RepeatAsync()
        {
            for (var retry = 0; ; retry++)
            {
                try
                {
                    return await call.ConfigureAwait(false);
                }
                catch (RpcException failure) when (WaitBefore(retry, method.Name, failure) is { } wait && !(DateTime.UtcNow + wait >= options.Deadline))
                {
                    // If the wait is cancelled, the next try reports that as any call does.
                    await Task.Delay(wait, options.CancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    if (isDisposed)
                    {
                        throw;
                    }
                }

                call.Dispose();
                call = _channel.AsyncUnaryCall(method, host, Signed(options), request);
            }
        }

        async Task<Metadata> HeadersAsync()
        {
            await Task.WhenAny(response).ConfigureAwait(false);
            var headers = call.ResponseHeadersAsync;
            await ((Task)headers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return headers.IsCompletedSuccessfully ? headers.Result : [];
        }
    }

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        _channel.AsyncClientStreamingCall(method, host, Signed(Timed(options)));

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        _channel.AsyncServerStreamingCall(method, host, Signed(options), request);

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        _channel.AsyncDuplexStreamingCall(method, host, Signed(options));

    /// <summary>A broken connection shows under several codes, but with the transport's own exception. A bad certificate stays bad.</summary>
    private static bool MayPass(Status status) =>
        status.DebugException?.InnerException is not AuthenticationException
        && (status.StatusCode == StatusCode.Unavailable || status.DebugException is IOException or HttpRequestException);

    /// <summary>A token read from a file often ends in a line break. The message never shows the token.</summary>
    private static string Checked(string token) => token.Trim() is { Length: > 0 } trimmed && !trimmed.AsSpan().ContainsAnyExceptInRange('!', '~')
        ? trimmed
        : throw new ArgumentException("A token must be printable ASCII with no spaces, and cannot be empty.");

    /// <returns>Null if the call is not to be made again.</returns>
    private TimeSpan? WaitBefore(int retry, string methodName, RpcException failure)
    {
        if (retry >= _retries)
        {
            return null;
        }

        // A busy server has done nothing, whereas a deletion whose answer was lost may have been done.
        var mayRepeat = MayPass(failure.Status) && !methodName.StartsWith("Delete", StringComparison.Ordinal);
        return failure.GetRetryAfter() ?? (mayRepeat ? TimeSpan.FromSeconds(Math.Min(0.1 * Math.Pow(2, retry), 5)) : null);
    }

    private CallOptions Timed(CallOptions options) => options.Deadline is null && _timeout is { } timeout ? options.WithDeadline(DateTime.UtcNow + timeout) : options;

    private CallOptions Signed(CallOptions options) => _token is null || options.Headers?.Get("authorization") is not null
        ? options
        : options.WithHeaders([.. options.Headers ?? [], new("authorization", "Bearer " + Checked(_token()))]);
}
