import { closeSync, openSync } from 'node:fs';
import { connect } from 'node:net';
import type { Call, OnInterrupt, Outcome, Streams } from '../call';
import { buildOf, ensurePrivateFolder, type Home, homeOf, readCard, thisHost } from './address';
import { frame, frameReader } from './frames';

/** No server took the call, so it can safely be run some other way. */
export class ServerUnavailable extends Error {}

const READ_BYTES = 256 << 10;
const STARTS = 3;
const START_TIMEOUT_MS = 60_000;

/** Has the user's server perform a call, and starts one first if none of this build answers. */
export async function relay(
  installation: string,
  call: Call,
  streams: Streams,
  onInterrupt: OnInterrupt,
): Promise<Outcome> {
  const host = thisHost(call.env);
  const home = homeOf(installation, host);
  const build = buildOf(installation);
  try {
    ensurePrivateFolder(home.folder, host);
  } catch (error) {
    throw new ServerUnavailable((error as Error).message);
  }
  for (let starts = 0; ; starts++) {
    const card = readCard(home);
    const outcome = card?.build === build && (await converse(card.address, home, call, streams, onInterrupt));
    if (outcome) return outcome;
    if (starts === STARTS) throw new ServerUnavailable(`it does not answer. See ${home.log}.`);
    await startServer(installation, home, build);
  }
}

/** Gives nothing if the server is gone, or was on its way out, and so never took the call. */
function converse(
  address: string,
  home: Home,
  call: Call,
  streams: Streams,
  onInterrupt: OnInterrupt,
): Promise<Outcome | undefined> {
  return new Promise((resolve, reject) => {
    let accepted = false;
    const read = frameReader((kind, payload) => {
      if (kind === 'out' || kind === 'err') streams[kind](payload);
      else if (kind === 'outcome') resolve(JSON.parse(payload.toString()) as Outcome);
      else if (kind === 'accepted') {
        accepted = true;
        onInterrupt(() => socket.write(frame('cancel')));
      }
    });
    const callback = (length: number, buffer: Uint8Array) => {
      try {
        read(Buffer.from(buffer.subarray(0, length)));
      } catch (error) {
        reject(new Error(`The output can't be written: ${(error as Error).message}`));
      }
      return true;
    };
    // Reading into a buffer spares the compilation of most of Node's streams.
    const socket = connect({ path: address, onread: { buffer: Buffer.allocUnsafeSlow(READ_BYTES), callback } });
    // Whatever the error, `close` follows it.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      if (!accepted) resolve(undefined);
      else reject(new Error(`The background server ended unexpectedly. Run the command again, or see ${home.log}.`));
    });
    socket.write(frame('call', JSON.stringify(call)));
  });
}

/** Settles once the new server has published its card, or has found another there and given way. */
async function startServer(installation: string, home: Home, build: string): Promise<void> {
  const { spawn } = await import('node:child_process');
  await new Promise<void>((resolve, reject) => {
    const log = openSync(home.log, 'a', 0o600);
    const server = spawn(process.execPath, [`${installation}/server.js`, build], {
      // Not the project's folder, which Windows could then not delete.
      cwd: home.folder,
      env: { ...process.env, SPELTER_SERVER_FOLDER: home.folder },
      stdio: ['ignore', 'pipe', log],
      detached: true,
      windowsHide: true,
    });
    closeSync(log);
    setTimeout(() => reject(new Error('it took too long')), START_TIMEOUT_MS).unref();
    server.on('error', reject).unref();
    server.stdout?.once('data', () => resolve()).once('end', () => reject(new Error('it ended at once')));
  }).catch((error: unknown) => {
    throw new ServerUnavailable(`it could not be started (${(error as Error).message}). See ${home.log}.`);
  });
}
