import { setMaxListeners } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { codeOf } from '../model/errors';
import { WaitBudget } from './wait-budget';
import { agentFor } from './proxy';

/** What a server did wrong, worded to follow "The remote cache at …". It never quotes the server or the credentials. */
export class ServerTrouble extends Error {
  constructor(
    readonly kind: 'unreachable' | 'slow' | 'refused' | 'damaged',
    message: string,
    /** Set if the same request may succeed later, to how long the server asks to be left alone. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

export function damage(): ServerTrouble {
  return new ServerTrouble('damaged', 'served damaged data. A build that may write to it will replace that entry');
}

interface Exchange {
  method: 'GET' | 'HEAD' | 'PUT';
  resource: string;
  body?: Buffer;
  mostBytes?: number;
}

const CHUNK_BYTES = 64 << 10;
/** As many as Bazel makes. The pause doubles each time. */
const RETRIES = 5;
const FIRST_PAUSE_MS = 25;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const PASSING_ERRORS = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN'];
const CREDENTIALS = 'Check the credentials';
const PROXY_CURE = 'Check the proxy, or name the host in NO_PROXY';
const CURES: Record<number, string> = {
  401: CREDENTIALS,
  403: CREDENTIALS,
  404: 'Check the address, and that the server takes PUT',
  405: 'Check the address, and that the server takes PUT',
  407: PROXY_CURE,
  413: 'Raise its limit on the size of an upload',
  507: 'It is full',
};

/** One build's requests to one server. No redirect is followed, so the credentials go nowhere else. */
export class CacheServer {
  private agent?: Promise<http.Agent>;
  private hasAnswered = false;
  private readonly givenUp = new AbortController();
  private readonly waitBudget = new WaitBudget(() => this.givenUp.abort());

  /** `credentials` are `user:password`, or a token. */
  constructor(
    private readonly url: URL,
    private readonly credentials: string,
    private readonly proxy?: URL,
  ) {
    setMaxListeners(0, this.givenUp.signal);
  }

  /** Nothing if the server doesn't have it. An answer of more than `mostBytes` is damaged. */
  get(resource: string, mostBytes: number): Promise<Buffer | undefined> {
    return this.exchange({ method: 'GET', resource, mostBytes });
  }

  async has(resource: string): Promise<boolean> {
    return (await this.exchange({ method: 'HEAD', resource })) !== undefined;
  }

  async put(resource: string, body: Buffer): Promise<void> {
    await this.exchange({ method: 'PUT', resource, body });
  }

  /** Ends what is under way, too. */
  close(): void {
    this.givenUp.abort();
    void this.agent?.then((agent) => agent.destroy());
  }

  private async exchange(exchange: Exchange): Promise<Buffer | undefined> {
    try {
      this.givenUp.signal.throwIfAborted();
      return await this.waitBudget.during(() => this.withRetries(exchange));
    } catch (error) {
      if (error instanceof ServerTrouble) throw error;
      if (this.givenUp.signal.aborted) throw new ServerTrouble('slow', 'is too slow. Check the server and the network');
      throw this.unreachable(codeOf(error) ?? 'no answer');
    }
  }

  /** The pauses count against the budget like any other wait. */
  private async withRetries(exchange: Exchange): Promise<Buffer | undefined> {
    for (let retries = 0; ; retries++) {
      try {
        return await this.read(await this.send(exchange), exchange);
      } catch (error) {
        const asked = this.pauseAfter(error);
        if (asked === undefined || retries === RETRIES) throw error;
        await sleep(Math.max(asked, FIRST_PAUSE_MS << retries), undefined, { signal: this.givenUp.signal });
      }
    }
  }

  /** Nothing for a failure that will not pass. A server that refuses to connect may be restarting, if it was just there. */
  private pauseAfter(error: unknown): number | undefined {
    if (error instanceof ServerTrouble) return error.retryAfterMs;
    const code = codeOf(error) ?? '';
    return PASSING_ERRORS.includes(code) || (code === 'ECONNREFUSED' && this.hasAnswered) ? 0 : undefined;
  }

  private unreachable(cause: string): ServerTrouble {
    const [way, cure] = this.proxy
      ? [` through the proxy at ${this.proxy.host}`, PROXY_CURE]
      : ['', 'Check the address and the server'];
    return new ServerTrouble('unreachable', `could not be reached${way} (${cause}). ${cure}`);
  }

  private async send(exchange: Exchange): Promise<http.IncomingMessage> {
    const { url, proxy, credentials } = this;
    const { signal } = this.givenUp;
    const agent = await (this.agent ??= agentFor(url, { proxy, hasCredentials: credentials !== '', signal }));
    const { method, resource, body } = exchange;
    const { origin, pathname, search, hostname } = url;
    const address = `${origin}${pathname.replace(/\/*$/, '/')}${resource}${search}`;
    const headers = {
      ...(credentials !== '' && { authorization: authorizationOf(credentials) }),
      ...(body && { 'content-type': 'application/octet-stream', 'content-length': body.length }),
    };
    // In a tunnel to a numeric address, Node would hold the certificate against the proxy's name.
    const checkServerIdentity = (_: string, certificate: tls.PeerCertificate) =>
      tls.checkServerIdentity(hostname.replace(/^\[|\]$/g, ''), certificate);
    const options = { method, headers, agent, signal, checkServerIdentity };
    return new Promise((resolve, reject) => {
      const request = (url.protocol === 'https:' ? https : http).request(address, options);
      request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) reject(this.unreachable(`status ${statusCode}`));
      });
      request.on('response', (response) => {
        this.hasAnswered = true;
        resolve(response);
      });
      request.on('error', reject);
      if (body) Readable.from(this.chunksOf(body)).pipe(request);
      else request.end();
    });
  }

  private async read(response: http.IncomingMessage, { method, mostBytes = 0 }: Exchange): Promise<Buffer | undefined> {
    const status = response.statusCode ?? 0;
    if (method === 'GET' && status === 200) {
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > mostBytes) throw damage();
        this.waitBudget.moved(chunk.length);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    }
    response.on('error', () => undefined).resume();
    if (method !== 'PUT' && (status === 404 || status === 204)) return undefined;
    if (status >= 200 && status < 300) return Buffer.alloc(0);
    // Not every server that takes uploads knows HEAD. The upload will tell whether there is trouble.
    if (method === 'HEAD') return undefined;
    const cure = status < 400 ? 'Set the address that it redirects to' : (CURES[status] ?? 'Check the server');
    const what = method === 'PUT' ? 'an upload' : 'a download';
    const seconds = Math.min(60, Number(response.headers['retry-after']) || 0);
    const retryAfterMs = PASSING_STATUSES.includes(status) ? seconds * 1000 : undefined;
    throw new ServerTrouble('refused', `answered ${what} with status ${status}. ${cure}`, retryAfterMs);
  }

  private *chunksOf(body: Buffer): Iterable<Buffer> {
    for (let at = 0; at < body.length; at += CHUNK_BYTES) {
      const chunk = body.subarray(at, at + CHUNK_BYTES);
      yield chunk;
      this.waitBudget.moved(chunk.length);
    }
  }
}

function authorizationOf(credentials: string): string {
  return credentials.includes(':') ? `Basic ${Buffer.from(credentials).toString('base64')}` : `Bearer ${credentials}`;
}
