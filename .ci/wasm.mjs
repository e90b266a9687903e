// Runs a test binary for wasm32-unknown-unknown, and lends it files: see tests/robustness/src/files.rs.
// The harness has nowhere to print, so this prints the files that were read. A failed test traps.
import fs from "node:fs";
import path from "node:path";

const bytes = (at, len) => new Uint8Array(instance.exports.memory.buffer, at >>> 0, len);
const text = (at, len) => new TextDecoder().decode(bytes(at, len));
const read = new Set();

const host = {
  print: (at, len) => console.error(text(at, len)),
  load(at, len, into, capacity) {
    const name = path.resolve(text(at, len));
    if (!fs.existsSync(name)) return -1;
    const isFolder = fs.statSync(name).isDirectory();
    const content = isFolder ? Buffer.from(fs.readdirSync(name).join("\n")) : fs.readFileSync(name);
    if (content.length <= capacity) bytes(into, capacity).set(content);
    if (!isFolder) read.add(name);
    return content.length;
  },
};

const { instance } = await WebAssembly.instantiate(fs.readFileSync(process.argv[2]), { host });
Error.stackTraceLimit = 20;
instance.exports.print_panics();
process.exitCode = instance.exports.main(0, 0);
for (const name of read) console.log(name);
