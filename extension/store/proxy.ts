import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import querystring from 'node:querystring';
import type { Environment } from '../model/project';

/** The proxy that the usual variables name for a URL, as it was written. It may hold a password. */
export function proxyFor(url: URL, env: Environment): string | undefined {
  const variable = (name: string) => (env[name] || env[name.toUpperCase()] || '').trim();
  const address = variable(`${url.protocol.slice(0, -1)}_proxy`) || variable('all_proxy');
  const exceptions = variable('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/);
  // To a proxy, the loopback address would be another machine than the one that the user means.
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (address === '' || isLoopback || exceptions.some((exception) => covers(exception, url))) return undefined;
  return address.includes('://') ? address : `http://${address}`;
}

/**
 * The connections to one server. A proxy is handed the requests themselves only if they are plain HTTP and hold no
 * credentials. Any others go through a tunnel.
 */
export async function agentFor(
  url: URL,
  { proxy, hasCredentials, signal }: { proxy?: URL; hasCredentials: boolean; signal: AbortSignal },
): Promise<http.Agent> {
  const isSecure = url.protocol === 'https:';
  if (!proxy) return new (isSecure ? https : http).Agent({ keepAlive: true });
  const login = credentialsIn(proxy);
  const headers = login === '' ? {} : { 'Proxy-Authorization': `Basic ${Buffer.from(login).toString('base64')}` };
  // Without the signal, nothing would end the wait for a tunnel.
  const options = { keepAlive: true, headers, signal };
  return isSecure || hasCredentials
    ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy.origin, options)
    : new (await import('http-proxy-agent')).HttpProxyAgent(proxy.origin, options);
}

/** `user:password`, or empty. */
export function credentialsIn({ username, password }: URL): string {
  return username + password === '' ? '' : querystring.unescape(`${username}:${password}`);
}

/** An entry of `NO_PROXY` is `*`, a range of addresses, or a host with all under it and perhaps a port. */
function covers(exception: string, url: URL): boolean {
  const bare = (name: string) => name.replace(/^\[|\]$/g, '');
  const host = bare(url.hostname);
  const [, network = '', bits] = /^(.+)\/(\d+)$/.exec(exception) ?? [];
  if (bits !== undefined) return isInRange(host, network, Number(bits));
  const [, name = exception, port] = /^([^:]+|\[.+\]):(\d+)$/.exec(exception) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  return name === '*' || (name !== '' && `.${host}`.endsWith(`.${bare(name).replace(/^\*?\./, '')}`));
}

function isInRange(host: string, network: string, bits: number): boolean {
  const version = net.isIP(network);
  if (version === 0 || version !== net.isIP(host) || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const range = new net.BlockList();
  range.addSubnet(network, bits, family);
  return range.check(host, family);
}
