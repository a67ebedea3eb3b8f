import {
  type Connection,
  createConnection,
  ErrorCodes,
  Message,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

type Stage = "new" | "running" | "shut down";

function refusalOf(method: string, stage: Stage): ResponseMessage["error"] {
  if (stage === "shut down") return { code: ErrorCodes.InvalidRequest, message: "the server has been shut down" };
  if (method === "initialize")
    return stage === "new" ? undefined : { code: ErrorCodes.InvalidRequest, message: "`initialize` was sent already" };
  return stage === "new" ? { code: ErrorCodes.ServerNotInitialized, message: "send `initialize` first" } : undefined;
}

/** A connection over standard input and output whose handlers see only what comes between `initialize` and `shutdown`. */
export function connect(): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  let stage: Stage = "new";
  const leave = (): void => process.exit(stage === "shut down" ? 0 : 1);
  process.stdin.on("close", leave);
  process.stdin.on("end", leave);
  process.stdout.on("error", leave);
  return createConnection(new StreamMessageReader(process.stdin), writer, {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isRequest(message)) {
          const error = refusalOf(message.method, stage);
          const refusal: ResponseMessage = { jsonrpc: "2.0", id: message.id, ...(error && { error }) };
          if (error) return writer.write(refusal);
          stage = message.method === "shutdown" ? "shut down" : "running";
        } else if (Message.isNotification(message) && stage !== "running" && message.method !== "exit") {
          return undefined;
        }
        return next(message);
      },
    },
  });
}
