// What Bazel's HTTP cache keeps under `/ac/`: an `ActionResult` of the Remote Execution API, version 2.
import protobuf from 'protobufjs';

export interface Digest {
  hash: string;
  sizeBytes: number;
}

export interface OutputFile {
  path: string;
  digest: Digest;
}

/** Only the fields in use. An absent `exit_code` is 0, which means success. */
const SCHEMA = `
  syntax = "proto3";
  message ActionResult { repeated OutputFile outputFiles = 2; }
  message OutputFile { string path = 1; Digest digest = 2; }
  message Digest { string hash = 1; int64 sizeBytes = 2; }
`;
const ActionResult = protobuf.parse(SCHEMA).root.lookupType('ActionResult');

export function encodeActionResult(outputFiles: OutputFile[]): Buffer {
  return Buffer.from(ActionResult.encode({ outputFiles }).finish());
}

/** Nothing if the bytes are no such message, or a file lacks a SHA-256 digest. */
export function decodeActionResult(bytes: Buffer): OutputFile[] | undefined {
  try {
    const message = ActionResult.toObject(ActionResult.decode(bytes), { longs: Number, defaults: true, arrays: true });
    const files = message.outputFiles as OutputFile[];
    return files.every(({ digest }) => /^[0-9a-f]{64}$/.test(digest.hash) && digest.sizeBytes >= 0) ? files : undefined;
  } catch {
    return undefined;
  }
}
