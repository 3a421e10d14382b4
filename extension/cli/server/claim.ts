import fs from 'node:fs';
import net from 'node:net';
import { codeOf } from '../../model/errors';
import { type Card, type Home, readCard } from './address';
import { frame, frameReader } from './frames';

export interface StopRequest {
  /** Cancel the builds that are running, in place of waiting for them. */
  force: boolean;
}

/**
 * Publishes a card, unless a live server of the same build has. A server of another build is told to stop. Should two
 * replace a dead one at the same moment, the later card stands, and the other server sees that and ends.
 */
export async function claim(home: Home, card: Card): Promise<boolean> {
  const draft = `${home.card}.${card.pid}`;
  fs.writeFileSync(draft, JSON.stringify(card), { mode: 0o600 });
  try {
    if (linked(draft, home.card)) return true;
    const holder = readCard(home);
    const socket = holder && (await connect(holder.address));
    if (socket && holder.build === card.build) {
      socket.destroy();
      return false;
    }
    fs.renameSync(draft, home.card);
    if (socket) socket.end(stopFrame({ force: false })).resume();
    else if (holder?.address.endsWith('.sock')) fs.rmSync(holder.address, { force: true });
    return true;
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

export function holds(home: Home, card: Card): boolean {
  return readCard(home)?.address === card.address;
}

/** Waits until the server has ended. Gives false if none was running. */
export async function stopServer(home: Home, request: StopRequest, onNote: (text: Buffer) => void): Promise<boolean> {
  const card = readCard(home);
  const socket = card && (await connect(card.address));
  if (!socket) return false;
  socket.on(
    'data',
    frameReader((_, payload) => onNote(payload)),
  );
  socket.write(stopFrame(request));
  await new Promise((resolve) => socket.on('close', resolve));
  return true;
}

function stopFrame(request: StopRequest): Buffer {
  return frame('stop', JSON.stringify(request));
}

function linked(from: string, to: string): boolean {
  try {
    fs.linkSync(from, to);
    return true;
  } catch (error) {
    // A file system without hard links takes the slower way too.
    if (codeOf(error) === undefined) throw error;
    return false;
  }
}

function connect(address: string): Promise<net.Socket | undefined> {
  return new Promise((resolve) => {
    const socket: net.Socket = net.connect(address, () => resolve(socket)).on('error', () => resolve(undefined));
  });
}
