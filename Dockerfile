# Any image with Node 20.19 or later and npm will do.
ARG BASE=node:22-slim

FROM ${BASE} AS build
WORKDIR /app
COPY . .
RUN npm ci --no-audit --no-fund && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM ${BASE}
COPY --from=build /app/package.json /app/LICENSE /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/fixtures /app/fixtures
RUN mkdir /data && chown 1000:1000 /data
USER 1000:1000
WORKDIR /data
EXPOSE 4010
HEALTHCHECK --interval=5s --timeout=5s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4010/_fake/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve", "--host", "0.0.0.0"]
