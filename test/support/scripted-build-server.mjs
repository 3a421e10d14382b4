// A build server that answers each method as the JSON file named by its argument says: with a `result` or an `error`,
// after `ms`. As its generator, it `copies` one file to another.
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import rpc from 'vscode-jsonrpc/node.js';

const replies = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
const connection = rpc.createMessageConnection(process.stdin, process.stdout);
connection.onRequest(async (method) => {
  const { result = null, error, ms = 0, copies } = replies[method] ?? {};
  await setTimeout(ms);
  if (copies) fs.cpSync(...copies);
  return error ? new rpc.ResponseError(error.code, error.message) : result;
});
connection.onNotification('build/exit', () => process.exit(0));
connection.listen();
