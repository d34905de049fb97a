import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export interface Running {
  port: number;
  url: string;
  close(): void;
}

export type Handler = (request: IncomingMessage, response: ServerResponse, body: string) => unknown;

export async function listen(server: Server, scheme = "http"): Promise<Running> {
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return {
    port,
    url: `${scheme}://127.0.0.1:${port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

export function withBody(
  handler: Handler,
): (request: IncomingMessage, response: ServerResponse) => void {
  return (request, response) => {
    const chunks: Buffer[] = [];
    request.on("data", (chunk: Buffer) => chunks.push(chunk));
    request.on("end", () => void handler(request, response, Buffer.concat(chunks).toString()));
  };
}

export function serve(handler: Handler): Promise<Running> {
  return listen(createServer(withBody(handler)));
}
