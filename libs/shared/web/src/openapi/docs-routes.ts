import { createReadStream } from 'node:fs';
import type { FastifyInstance } from 'fastify';
import { PAGE_POLICY } from '../http/security-headers';
import type { OpenApiDocument } from './openapi-document';

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>API</title>
    <link rel="icon" href="data:," />
    <link rel="stylesheet" href="/docs/swagger-ui.css" />
  </head>
  <body>
    <div id="swagger-ui"></div>
    <script src="/docs/swagger-ui-bundle.js"></script>
    <script src="/docs/start.js"></script>
  </body>
</html>`;

const START = `SwaggerUIBundle({ url: '/openapi.json', dom_id: '#swagger-ui', validatorUrl: null });`;

const SCRIPT = 'text/javascript; charset=utf-8';
const ASSETS = { 'swagger-ui.css': 'text/css; charset=utf-8', 'swagger-ui-bundle.js': SCRIPT };

/** `/openapi.json`, and Swagger UI at `/docs`. */
export function serveDocs(
  fastify: FastifyInstance,
  document: () => OpenApiDocument | Promise<OpenApiDocument>,
): void {
  fastify.get('/openapi.json', document);
  fastify.get('/docs', (_request, reply) =>
    reply
      .header('content-security-policy', PAGE_POLICY)
      .type('text/html; charset=utf-8')
      .send(PAGE),
  );
  fastify.get('/docs/start.js', (_request, reply) => reply.type(SCRIPT).send(START));
  for (const [file, type] of Object.entries(ASSETS)) {
    fastify.get(`/docs/${file}`, (_request, reply) =>
      reply.type(type).send(createReadStream(require.resolve(`swagger-ui-dist/${file}`))),
    );
  }
}
