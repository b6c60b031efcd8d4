# Postgres, a server on http://localhost:8080 and a worker. docs/server.md says how to start them.

x-engine: &engine
  build: .
  restart: unless-stopped
  # Longer than the server's --grace.
  stop_grace_period: 40s
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    ENGINE_DB: postgres://costwright@postgres/costwright
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password, and put POSTGRES_PASSWORD in .env}
  volumes:
    - engine:/data
  read_only: true
  tmpfs:
    # A plugin runs from a private copy here.
    - /tmp:exec,mode=1777
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: costwright
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password, and put POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the image first runs a server for its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, costwright]
      interval: 2s
      retries: 30

  server:
    <<: *engine
    command: [serve, --workers, "0", --public-url, "${ENGINE_PUBLIC_URL:-http://localhost:8080}"]
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *engine
    command: [worker]

volumes:
  postgres:
  engine:
