import path from 'node:path';
import { expect, test } from 'vitest';
import { startServer } from '../../support/cache-servers';
import { commandLine } from '../../support/command-line';

const LOGIN = `Basic ${btoa('gate:p@ss')}`;
const CHALLENGE = 'Basic realm="gate"';
const POM = `<project><groupId>test</groupId><artifactId>empty</artifactId><version>1</version></project>`;
const EMPTY_JAR = Buffer.concat([Buffer.from('PK\x05\x06'), Buffer.alloc(18)]);
const spelter = commandLine();

/** A proxy that asks for a password, and then answers for the repository itself. It opens no tunnel. */
async function startGate() {
  const gate = await startServer(({ url, headers }, response) => {
    if (headers['proxy-authorization'] !== LOGIN) response.writeHead(407, { 'Proxy-Authenticate': CHALLENGE }).end();
    else if (url.endsWith('.pom')) response.end(POM);
    else if (url.endsWith('.jar')) response.end(EMPTY_JAR);
    else response.writeHead(404).end();
  });
  const tunnelLogins: string[] = [];
  gate.server.on('connect', ({ headers }, socket) => {
    const login = headers['proxy-authorization'];
    if (login) tunnelLogins.push(login);
    const answer = login ? '502 No' : `407 Who\r\nProxy-Authenticate: ${CHALLENGE}`;
    socket.on('error', () => undefined).end(`HTTP/1.1 ${answer}\r\nConnection: close\r\n\r\n`);
  });
  return { url: gate.url, tunnelLogins };
}

function buildThrough(proxy: string, scheme: string) {
  const root = spelter.project({
    'spelter.json': JSON.stringify({ modules: { main: { sources: ['src'], dependencies: ['test:empty:1'] } } }),
    'src/A.java': 'class A {}',
  });
  const env = {
    http_proxy: proxy,
    https_proxy: proxy,
    no_proxy: '',
    NO_PROXY: '',
    COURSIER_REPOSITORIES: `${scheme}://repository.localhost/maven`,
    COURSIER_CACHE: path.join(root, 'downloads'),
  };
  return spelter.run(root, ['build', '--json', '--no-server'], { env });
}

test('libraries come through a proxy that asks for a password', async () => {
  const { url } = await startGate();
  const { stdout } = await buildThrough(url.replace('//', '//gate:p%40ss@'), 'http');
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    modules: [{ classpath: [expect.anything(), expect.stringContaining('empty-1.jar')] }],
  });
});

test('a tunnel gets the password too, and no message repeats it', async () => {
  const { url, tunnelLogins } = await startGate();
  const { status, stdout, stderr } = await buildThrough(url.replace('//', '//gate:p%40ss@'), 'https');
  expect(new Set(tunnelLogins)).toEqual(new Set([LOGIN]));
  expect([status, stderr]).toEqual([2, expect.stringContaining('your proxy')]);
  expect(stdout + stderr).not.toMatch(/p(@|%40)ss/);
});
