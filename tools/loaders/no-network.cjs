// Preloaded into varlock, so that a comparison fails before anything is sent.
function refuse() {
  process.stderr.write("varlock tried to use the network\n");
  process.exit(70);
}
globalThis.fetch = refuse;
require("node:net").Socket.prototype.connect = refuse;
