import type { OpenApiDocument } from '../openapi/openapi-document';
import type { Service } from './service';

/** This app's document with those of the services. One that is down keeps its last known part. */
export function mergedDocumentOf(
  own: OpenApiDocument,
  services: readonly Service[],
): () => Promise<OpenApiDocument> {
  const known = new Map<Service, OpenApiDocument>();
  const partOf = async (service: Service): Promise<OpenApiDocument | undefined> => {
    const answer = await service.ask<OpenApiDocument>('GET', '/openapi.json');
    if (answer.ok && 'openapi' in answer.value) known.set(service, answer.value);
    return known.get(service);
  };
  return async () => {
    const parts = await Promise.all(services.map(partOf));
    return parts.filter((part) => part !== undefined).reduce(merge, own);
  };
}

/** A context's components carry its name. What both have is the platform's, and stays as it is. */
function merge(whole: OpenApiDocument, part: OpenApiDocument): OpenApiDocument {
  const isNew = ({ name }: { name: string }): boolean => !whole.tags.some((it) => it.name === name);
  return {
    ...whole,
    tags: [...whole.tags, ...part.tags.filter(isNew)],
    paths: { ...part.paths, ...whole.paths },
    components: {
      ...whole.components,
      schemas: { ...part.components.schemas, ...whole.components.schemas },
    },
  };
}
