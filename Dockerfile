# Debian, not Alpine: tree-sitter's prebuilt binaries need glibc. The full image has a compiler, for a
# platform that they do not cover.
FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/data data
COPY --from=build /app/docs/rules docs/rules
COPY --from=build /app/package.json /app/app.yml ./
USER node
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
# Node itself, not npm, so that SIGTERM reaches it and the queue drains.
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
