import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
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

/** A server that lasts for one test, and notes each request. */
export async function startServer(answer: http.RequestListener) {
  const requests: http.IncomingMessage[] = [];
  const server = http.createServer((request, response) => {
    requests.push(request);
    answer(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

export async function freePort() {
  const server = http.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
