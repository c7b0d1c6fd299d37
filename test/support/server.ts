import { once } from "node:events";
import { createServer } from "node:http";

export async function serve(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  return { server, port, address: `http://127.0.0.1:${port}`, close: () => server.close().closeAllConnections() };
}
