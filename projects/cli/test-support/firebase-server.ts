// Firebase Remote Config's REST API and Google's token endpoint, on loopback. It imports only Node,
// since e2e/peers runs firebase-admin against it.
import { createVerify, generateKeyPairSync, KeyPairKeyObjectResult, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, IncomingHttpHeaders } from 'node:http';
import { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';

export const PROJECT = 'demo-shop';
export const ACCOUNT = 'deploy@demo-shop.example';

const PAGE_SIZE = 3;
const FIELDS_OF_EXPORTS = ['etag', '$schema'];

interface Parameter {
  valueType?: string;
  defaultValue?: { value?: string };
  conditionalValues?: Record<string, unknown>;
}

export interface Template {
  conditions?: { name: string; expression: string }[];
  parameters?: Record<string, Parameter>;
  version?: Record<string, unknown>;
  [field: string]: unknown;
}

export interface Call {
  readonly method: string;
  readonly url: URL;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
  /** Whether it is a PUT that would be stored. */
  readonly isWrite: boolean;
}

export interface Reply {
  readonly status: number;
  readonly body: unknown;
  readonly etag?: string;
}

export interface FirebaseServer {
  readonly origin: string;
  /** Every version, oldest first. */
  readonly templates: Template[];
  /** Every request to the API. */
  readonly calls: Call[];
  /** The access tokens that are valid. */
  readonly tokens: Set<string>;
  /** The contents of credential files that sign in here. */
  readonly serviceAccount: Record<string, string>;
  readonly user: Record<string, string>;
  /** Stands before the API. `proceed` does the usual, and 'cut' ends the connection unanswered. */
  intercept?: (call: Call, proceed: () => Reply) => Reply | 'cut' | Promise<Reply | 'cut'>;
  /** Adds a version, as someone in the Firebase console would. */
  publish(template: Template, version?: Record<string, unknown>): void;
  stop(): Promise<void>;
}

/** An error in the shape that Google's APIs give. */
export function refusal(code: number, status: string, message: string): Reply {
  return { status: code, body: { error: { code, status, message } } };
}

let keyPair: KeyPairKeyObjectResult | undefined;

function problemOf(template: Template): string | undefined {
  const unknown = FIELDS_OF_EXPORTS.find((field) => field in template);
  if (unknown) return `Invalid JSON payload received. Unknown name "${unknown}"`;
  if (String(template.version?.['description']).length > 1024) {
    return '[VALIDATION_ERROR]: The description is too long.';
  }
  const names = template.conditions?.map(({ name }) => name) ?? [];
  const stray = Object.values(template.parameters ?? {})
    .flatMap(({ conditionalValues }) => Object.keys(conditionalValues ?? {}))
    .find((name) => !names.includes(name));
  return stray && `[VALIDATION_ERROR]: [${stray}] are not valid condition names.`;
}

function answerApi(server: FirebaseServer, { method, url, headers, body, isWrite }: Call): Reply {
  const { templates, tokens } = server;
  const etagOf = (version: number): string => `etag-123456789012-${version}`;
  const show = (version: number): Reply =>
    templates[version - 1]
      ? { status: 200, body: templates[version - 1], etag: etagOf(version) }
      : { status: 200, body: {}, etag: etagOf(0) };

  if (!tokens.has(headers.authorization?.replace('Bearer ', '') ?? '')) {
    return refusal(401, 'UNAUTHENTICATED', 'Request had invalid authentication credentials.');
  }
  switch (`${method} ${url.pathname.replace(`/v1/projects/${PROJECT}/`, '')}`) {
    case 'GET remoteConfig':
      return show(Number(url.searchParams.get('versionNumber')) || templates.length);
    case 'GET remoteConfig:listVersions': {
      const newest = Number(url.searchParams.get('pageToken')) || templates.length;
      const size = Math.min(Number(url.searchParams.get('pageSize')) || PAGE_SIZE, PAGE_SIZE);
      const rest = Math.max(newest - size, 0);
      const versions = templates.slice(rest, newest).map(({ version }) => version);
      const page = { versions: versions.reverse(), nextPageToken: rest ? `${rest}` : undefined };
      return { status: 200, body: newest ? page : {} };
    }
    case 'POST remoteConfig:rollback': {
      const rollbackSource = String(JSON.parse(body).versionNumber);
      const old = templates[Number(rollbackSource) - 1];
      if (!old) return refusal(404, 'NOT_FOUND', '[NOT_FOUND]: Template version not found');
      server.publish(old, { updateType: 'ROLLBACK', rollbackSource });
      return show(templates.length);
    }
    case 'PUT remoteConfig': {
      const template: Template = JSON.parse(body);
      const problem = problemOf(template);
      if (problem) return refusal(400, 'INVALID_ARGUMENT', problem);
      if (!['*', etagOf(templates.length)].includes(headers['if-match'] ?? '')) {
        const expected = headers['if-match']?.split('-').at(-1);
        const message = `[VERSION_MISMATCH]: Expected version ${expected}, found ${templates.length}`;
        return { ...refusal(400, 'FAILED_PRECONDITION', message), status: 412 };
      }
      const description = template.version?.['description'];
      if (!isWrite) {
        return { status: 200, body: { ...template, version: { description } }, etag: etagOf(0) };
      }
      server.publish(template, { description, updateOrigin: 'REST_API' });
      return show(templates.length);
    }
    default:
      return refusal(404, 'NOT_FOUND', 'Requested entity was not found.');
  }
}

function isGranted({ origin, user }: FirebaseServer, form: URLSearchParams): boolean {
  if (form.get('grant_type') === 'refresh_token') {
    return ['client_id', 'client_secret', 'refresh_token'].every((n) => form.get(n) === user[n]);
  }
  const [header, claims, signature] = form.get('assertion')?.split('.') ?? [];
  if (form.get('grant_type') !== 'urn:ietf:params:oauth:grant-type:jwt-bearer') return false;
  const { iss, aud, scope, exp } = JSON.parse(Buffer.from(claims, 'base64url').toString());
  return (
    createVerify('RSA-SHA256')
      .update(`${header}.${claims}`)
      .verify(keyPair!.publicKey, signature, 'base64url') &&
    iss === ACCOUNT &&
    aud === `${origin}/token` &&
    /firebase\.remoteconfig|cloud-platform/.test(scope) &&
    exp * 1000 > Date.now()
  );
}

function answerToken(server: FirebaseServer, form: URLSearchParams): Reply {
  if (!isGranted(server, form)) {
    return { status: 400, body: { error: 'invalid_grant', error_description: `Bad ${form}` } };
  }
  const token = `secret-${randomUUID()}`;
  server.tokens.add(token);
  return { status: 200, body: { access_token: token, expires_in: 3600, token_type: 'Bearer' } };
}

/** Starts a server on a free port, with the project {@link PROJECT} and no version yet. */
export async function startFirebaseServer(): Promise<FirebaseServer> {
  keyPair ??= generateKeyPairSync('rsa', { modulusLength: 2048 });
  const http = createServer().listen(0, '127.0.0.1');
  await once(http, 'listening');
  const origin = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
  const server: FirebaseServer = {
    origin,
    templates: [],
    calls: [],
    tokens: new Set(),
    serviceAccount: {
      type: 'service_account',
      client_email: ACCOUNT,
      private_key: keyPair.privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
      token_uri: `${origin}/token`,
    },
    user: {
      type: 'authorized_user',
      client_id: 'client',
      client_secret: 'secret-of-the-client',
      refresh_token: 'secret-of-the-user',
      token_uri: `${origin}/token`,
    },
    publish(template, fields) {
      const version = {
        versionNumber: `${server.templates.length + 1}`,
        updateTime: new Date().toISOString(),
        updateUser: { email: ACCOUNT },
        updateOrigin: 'CONSOLE',
        updateType: 'INCREMENTAL_UPDATE',
        ...fields,
      };
      server.templates.push({ ...template, version });
    },
    async stop() {
      if (!http.listening) return;
      http.close().closeAllConnections();
      await once(http, 'close');
    },
  };

  const answer = (call: Call): ReturnType<NonNullable<FirebaseServer['intercept']>> => {
    if (call.url.pathname === '/token') return answerToken(server, new URLSearchParams(call.body));
    server.calls.push(call);
    const proceed = (): Reply => answerApi(server, call);
    return server.intercept ? server.intercept(call, proceed) : proceed();
  };
  http.on('request', async (request, response) => {
    const { method = '', headers } = request;
    const url = new URL(request.url ?? '', origin);
    const isWrite = method === 'PUT' && url.searchParams.get('validate_only') !== 'true';
    const reply = await text(request).then(
      (body) => answer({ method, url, headers, body, isWrite }),
      () => 'cut' as const,
    );
    if (reply === 'cut') return void response.destroy();
    const json = typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body);
    const isZipped = headers['accept-encoding']?.includes('gzip');
    response.writeHead(reply.status, {
      'content-type': 'application/json; charset=UTF-8',
      ...(isZipped && { 'content-encoding': 'gzip', ...(reply.etag && { etag: reply.etag }) }),
    });
    response.end(isZipped ? gzipSync(json) : json);
  });
  return server;
}
