# `cbc serve` in a container. Its context is a folder with the tarball of `npm pack`, and its options are variables.
# For MMEs, load sctp on the host and run it with --network host. Give it 45 s to stop: --stop-timeout 45.
FROM node:24-slim
WORKDIR /app
COPY cap-cbc-bridge-*.tgz ./
RUN npm install --engine-strict --ignore-scripts --no-audit --no-fund ./cap-cbc-bridge-*.tgz
USER node
ENTRYPOINT ["node_modules/.bin/cbc"]
CMD ["serve"]
