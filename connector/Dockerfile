# The connector's image. Its context is not this folder, but one that `node bin/build-connector.ts DIR` wrote.
# koffi needs glibc 2.32 or later, so Alpine will not do. Each container needs a writable /tmp of its own, for its health.
FROM node:24-slim
WORKDIR /app
COPY package.json package-lock.json ./
# koffi's binary for the image's processor, which the machine that runs Docker may not have. npm passes over an optional
# package that it cannot fetch, hence the check.
RUN npm ci --ignore-scripts --no-audit --no-fund && node -e "require('@koromix/koffi-linux-' + process.arch)"
COPY connector.mjs health.mjs ./
# Sets of cells are large and short-lived. With these, the memory that they took goes back to the system.
ENV NODE_OPTIONS=--max-semi-space-size=4 MALLOC_ARENA_MAX=2 MALLOC_MMAP_THRESHOLD_=131072
USER node
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["node", "/app/health.mjs"]
# Without these, V8 lets 64 MB of dead sets pile up before it collects them. NODE_OPTIONS takes neither.
CMD ["node", "--external-memory-accounted-in-global-limit", "--heap-growing-percent=30", "/app/connector.mjs"]
