// Preloaded into the programs that run on Node, so that a comparison fails before anything is sent.
function refuse() {
  process.stderr.write("a compared program tried to use the network\n");
  process.exit(70);
}
globalThis.fetch = refuse;
require("node:net").Socket.prototype.connect = refuse;
