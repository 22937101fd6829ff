import { readFileSync } from "node:fs";

function report(address, length, value) {
  const name = new TextDecoder().decode(new Uint8Array(instance.exports.memory.buffer, address, length));
  if (Number.isNaN(value)) throw new Error(name);
  console.log(name, value);
}

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host: { report } });
instance.exports.run();
