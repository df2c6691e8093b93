import { Client, type ClientOptions } from '../src';

type Script = (request: Request, index: number) => Response | Promise<Response>;

/** A client whose innermost middleware answers in place of a server. */
export function scriptedApi(script: Script, options: Partial<ClientOptions> = {}) {
  const requests: Request[] = [];
  const answer = async (request: Request) => script(request, requests.push(request.clone()) - 1);
  const middleware = [...(options.middleware ?? []), answer];
  return {
    api: new Client({ baseUrl: 'http://127.0.0.1', ...options, middleware }),
    requests,
    sent: (header: string) => requests.map(({ headers }) => headers.get(header)),
  };
}

export function done(headers: Record<string, string> = {}) {
  return new Response(null, { status: 204, headers });
}

export function problem(status: number, headers: Record<string, string> = {}) {
  return Response.json({ status, code: `code-${status}`, detail: 'No.' }, { status, headers });
}

/** A response that the test gives when it chooses to. */
export function heldBack() {
  let release!: (response: Response) => void;
  const response = new Promise<Response>((resolve) => (release = resolve));
  return { response, release };
}
