FROM node:24-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
COPY scripts/install.mjs scripts/run.mjs scripts/
RUN node scripts/install.mjs
COPY . .
# Packing builds, and picks the files that Sepal needs to run.
RUN mkdir /package \
  && tar -xzf "$(npm pack --silent)" -C /package --strip-components=1 \
  && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
# Projects are built from Git.
RUN apt-get update && apt-get install -y --no-install-recommends git ca-certificates && rm -rf /var/lib/apt/lists/*
ENV NODE_ENV=production SEPAL_HOST=0.0.0.0 SEPAL_DATA_DIR=/data
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /package .
RUN ln -s /app/bin/sepal.js /usr/local/bin/sepal && install -d -o node -g node -m 700 /data
USER node
VOLUME /data
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.SEPAL_PORT || 8080}/health`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["sepal"]
CMD ["start"]
