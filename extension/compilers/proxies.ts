import querystring from 'node:querystring';
import type { Environment } from '../model/project';
import type { ProxyLogin } from './protocol';

/** The JVM doesn't read the variables that most tools take a proxy from. */
export function proxyOptions(env: Environment): string[] {
  const options = proxiesOf(env).flatMap(({ scheme, host, port }) => [
    `-D${scheme}.proxyHost=${host}`,
    `-D${scheme}.proxyPort=${port}`,
  ]);
  if (options.length === 0) return [];
  const direct = variableOf(env, 'no_proxy')
    .replaceAll(' ', '')
    .replace(/(^|,)\./g, '$1*.')
    .replaceAll(',', '|');
  // Unless told, the JVM gives no password for a tunnel.
  const tunnels = proxyLogins(env).length > 0 ? ['-Djdk.http.auth.tunneling.disabledSchemes='] : [];
  return [...options, ...(direct === '' ? [] : [`-Dhttp.nonProxyHosts=${direct}`]), ...tunnels];
}

/** These go in a request, since every user of a machine can read a command line. */
export function proxyLogins(env: Environment): ProxyLogin[] {
  return proxiesOf(env).filter(({ user }) => user !== '');
}

function proxiesOf(env: Environment): (ProxyLogin & { scheme: string })[] {
  return ['http', 'https'].flatMap((scheme) => {
    const address = variableOf(env, `${scheme}_proxy`) || variableOf(env, 'all_proxy');
    const written = address.includes('://') ? address : `http://${address}`;
    const url = URL.canParse(written) ? new URL(written) : undefined;
    if (url?.protocol !== 'http:' && url?.protocol !== 'https:') return [];
    const [user, password] = [querystring.unescape(url.username), querystring.unescape(url.password)];
    return [{ scheme, host: url.hostname, port: Number(url.port || 80), user, password }];
  });
}

function variableOf(env: Environment, name: string): string {
  return (env[name] || env[name.toUpperCase()] || '').trim();
}
