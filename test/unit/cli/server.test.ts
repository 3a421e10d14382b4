import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressFor, ensurePrivateFolder, homeOf, thisHost } from '../../../extension/cli/server/address';
import { frame, frameReader } from '../../../extension/cli/server/frames';
import { scratchFolders } from '../../support/java-tools';

const scratch = scratchFolders();

test('frames come out as they went in, wherever the stream is cut', () => {
  const frames = fc.array(fc.tuple(fc.constantFrom('out', 'err', 'cancel'), fc.string({ unit: 'grapheme' })));
  fc.assert(
    fc.property(frames, fc.integer({ min: 1, max: 40 }), (sent, size) => {
      const bytes = Buffer.concat(sent.map(([kind, text]) => frame(kind, text)));
      const received = [];
      const read = frameReader((kind, payload) => received.push([kind, payload.toString()]));
      for (let at = 0; at < bytes.length; at += size) read(bytes.subarray(at, at + size));
      expect(received).toEqual(sent);
    }),
  );
});

test('each user and each installation has a card of its own', () => {
  const card = (installation, uid) => homeOf(installation, { platform: 'linux', env: {}, uid }).card;
  expect(card('/a/dist', 1000)).toMatch(/^\/tmp\/spelter-1000\/server-\w+\.json$/);
  expect(new Set([card('/a/dist', 1000), card('/b/dist', 1000), card('/a/dist', 1001)]).size).toBe(3);
});

test("on Windows the card is in the user's own folder, and names a pipe", () => {
  const host = { platform: 'win32', env: { LOCALAPPDATA: 'C:\\Users\\Zoë\\AppData\\Local' } } as const;
  const { folder, card } = homeOf('C:\\spelter\\dist', host);
  expect(card).toMatch(/^C:\\Users\\Zoë\\AppData\\Local\\spelter\\server-\w+\.json$/);
  expect(addressFor(folder, 'a1b2', host)).toBe('\\\\.\\pipe\\spelter-a1b2');
});

test('a socket stays within the length that systems allow', () => {
  const host = { platform: 'darwin', env: {}, uid: 501 } as const;
  expect(addressFor('/run/x', 'a1', host)).toBe('/run/x/a1.sock');
  expect(addressFor(`/${'é'.repeat(50)}`, 'a1', host)).toBe('/tmp/spelter-501/a1.sock');
});

test("a folder that is open to others, someone else's, or a link is refused", () => {
  const host = thisHost({});
  const folder = path.join(scratch(), 'server');
  ensurePrivateFolder(folder, host);
  expect(fs.statSync(folder).mode & 0o777).toBe(0o700);

  expect(() => ensurePrivateFolder(folder, { ...host, uid: host.uid + 1 })).toThrow('not a folder for you alone');
  fs.symlinkSync(folder, `${folder}-link`);
  expect(() => ensurePrivateFolder(`${folder}-link`, host)).toThrow('not a folder for you alone');
  fs.chmodSync(folder, 0o755);
  expect(() => ensurePrivateFolder(folder, host)).toThrow('not a folder for you alone');
});
