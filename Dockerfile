ARG NODE_VERSION=24

FROM node:${NODE_VERSION}-slim AS manifest
WORKDIR /app
COPY package.json package-lock.json ./

FROM manifest AS dependencies
RUN npm ci --omit=dev --ignore-scripts

FROM manifest AS build
RUN npm ci --ignore-scripts
COPY . .
RUN npx nx run-many --target=build

FROM manifest AS runtime
ENV NODE_ENV=production PORT=3000
COPY --from=dependencies /app/node_modules node_modules
USER node
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health/ready`).then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["node", "--enable-source-maps", "dist/main.js"]

# One target for each app. The last one is the default.
FROM runtime AS startup
ENV OTEL_SERVICE_NAME=startup
COPY --from=build /app/dist/apps/startup dist
