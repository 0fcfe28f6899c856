FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/GrpcFrames.Cli --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN mkdir /data && chown 1654:1654 /data
# The base image's own user, by number so that Kubernetes can tell that it is not root.
USER 1654:1654
# Listening here needs a credential, such as GRPCFRAMES_API_KEYS, or else GRPCFRAMES_ALLOW_ANONYMOUS=true.
ENV GRPCFRAMES_LISTEN=0.0.0.0:50051
ENV GRPCFRAMES_DATA=/data
VOLUME /data
EXPOSE 50051
HEALTHCHECK --interval=30s --timeout=10s --start-period=10s CMD ["/app/grpcframes", "health"]
ENTRYPOINT ["/app/grpcframes"]
CMD ["serve"]
