import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net, { type AddressInfo } from 'node:net';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';

/** Debian's nginx with WebDAV. Under `/private/` it wants the user `team` with this password. */
export async function startNginx(folder: string, password = 'unused') {
  const port = await freePort();
  for (const name of ['data', 'tmp']) fs.mkdirSync(path.join(folder, name));
  fs.writeFileSync(path.join(folder, 'users'), `team:{PLAIN}${password}\n`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path tmp;`);
  fs.writeFileSync(
    path.join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
     http { access_log off; client_max_body_size 0; ${temporary.join(' ')}
       server { listen 127.0.0.1:${port}; root data; dav_methods PUT; create_full_put_path on;
         location /private/ { auth_basic cache; auth_basic_user_file users; } } }`,
  );
  const env = { PATH: [process.env.PATH, '/usr/sbin'].join(path.delimiter) };
  const nginx = spawn('nginx', ['-p', `${folder}/`, '-c', 'nginx.conf', '-e', 'stderr'], { env, stdio: 'ignore' });
  const ended = once(nginx, 'close');
  const url = `http://127.0.0.1:${port}`;
  await vi
    .waitFor(() => fetch(url, { method: 'HEAD' }), { timeout: 30_000 })
    .catch((error) => {
      nginx.kill();
      throw error;
    });
  return { url, data: path.join(folder, 'data'), stop: () => (nginx.kill(), ended) };
}

/** A server that lasts for one test, and notes each request. With a key and a certificate it speaks HTTPS. */
export async function startServer(answer: http.RequestListener, identity?: https.ServerOptions) {
  const requests: http.IncomingMessage[] = [];
  const server = identity ? https.createServer(identity) : http.createServer();
  server.on('request', (request, response) => {
    requests.push(request);
    answer(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address() as AddressInfo;
  return { url: `${identity ? 'https' : 'http'}://127.0.0.1:${port}`, requests, server };
}

/** A proxy that leads every request and tunnel to one local server, or else does as it is told with a tunnel. */
export async function startProxy(target: string | ((socket: net.Socket) => void)) {
  const place = () => ({ host: '127.0.0.1', port: Number(new URL(String(target)).port) });
  const proxy = await startServer((request, response) => {
    const { method, headers, url } = request;
    const onward = http.request({ ...place(), method, headers, path: new URL(url).pathname }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on('error', () => response.destroy()));
  });
  const tunnels: net.Socket[] = [];
  onTestFinished(() => tunnels.forEach((socket) => socket.destroy()));
  proxy.server.on('connect', (request, socket: net.Socket) => {
    proxy.requests.push(request);
    tunnels.push(socket.on('error', () => undefined));
    if (typeof target === 'function') return target(socket);
    const onward = net.connect(place()).on('error', () => socket.destroy());
    tunnels.push(onward);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
  return proxy;
}

export async function freePort() {
  const server = http.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
