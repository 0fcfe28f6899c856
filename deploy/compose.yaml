# Two replicas on one PostgreSQL, behind HAProxy. docs/deployment.md says what to set up first.
name: grpcframes

x-replica: &replica
  build: ..
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  stop_grace_period: 30s
  environment:
    GRPCFRAMES_DATABASE: Host=postgres;Database=grpcframes;Username=grpcframes;Password=${POSTGRES_PASSWORD:?}
    GRPCFRAMES_API_KEYS: /run/secrets/api-keys
    GRPCFRAMES_METRICS: 0.0.0.0:9464
  secrets: [api-keys]
  depends_on:
    postgres:
      condition: service_healthy

services:
  replica-1: *replica
  replica-2: *replica

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: grpcframes
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [registry:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=grpcframes]
      interval: 3s
      retries: 20

  haproxy:
    image: haproxy:3.0
    restart: unless-stopped
    # Before publishing this beyond loopback, mount a certificate and name it in TLS_PEM.
    ports: ["127.0.0.1:50051:50051"]
    volumes: [./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro]
    depends_on: [replica-1, replica-2]

secrets:
  api-keys:
    file: ./api-keys

volumes:
  registry:
