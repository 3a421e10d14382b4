// Runs on Windows' Node, and does what `windows.test.ts` asks over a socket.
import { spawnSync } from 'node:child_process';
import net from 'node:net';
import path from 'node:path';
import { createMessageConnection, SocketMessageReader, SocketMessageWriter } from 'vscode-jsonrpc/node';
import { Engine } from '../../extension/engine/engine';
import { play } from '../scenarios/runner';
import { CHECKS } from './checks';
import { INSTALLATION, SCRATCH, spelterIn } from './project';

// The first JVM makes Wine start its desktop, which would inherit that JVM's pipes and never close them.
spawnSync('javac', ['-version'], { stdio: 'ignore' });

// Scenarios are played in the temporary folder.
process.env.TEMP = SCRATCH;

const engine = new Engine({ workerFolder: path.join(INSTALLATION, 'worker') });
const socket = net.connect(Number(process.env.GUEST_PORT), '127.0.0.1');
const connection = createMessageConnection(new SocketMessageReader(socket), new SocketMessageWriter(socket));

connection.onRequest('check', ({ name, given }) => CHECKS[name].run({ ...given, engine }));
// A scenario ends by deleting its project, which fails if a jar has been left open.
connection.onRequest('play', ({ text, intoJars }) => play(text, engine, intoJars ? { adapt } : { verifyAll: true }));
connection.listen();

socket.on('close', async () => {
  await Promise.allSettled([engine.dispose(), spelterIn(SCRATCH, ['stop', '--force'])]);
  process.exit(0);
});

function adapt(project) {
  const jarOf = (module) => path.join(project.root, 'jars', `${module.name}.jar`);
  return { ...project, modules: project.modules.map((module) => ({ output: jarOf(module), ...module })) };
}
