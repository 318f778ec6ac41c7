# The App with a Redis queue. Put APP_ID, PRIVATE_KEY and WEBHOOK_SECRET in .env: see docs/hosting.md.
services:
  app:
    build: .
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
      REDIS_URL: redis://redis:6379
    ports:
      # For the reverse proxy that ends TLS.
      - 127.0.0.1:3000:3000
    depends_on:
      redis:
        condition: service_healthy
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped
    # The default of 10 s is shorter than the drain.
    stop_grace_period: 30s

  redis:
    image: redis:7-bookworm
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes:
      - queue:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
    restart: unless-stopped

volumes:
  queue:
