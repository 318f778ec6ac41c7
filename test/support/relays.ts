// What may stand between the product and GitHub, on loopback: an outbound proxy, and a channel like those of smee.io.
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { json } from "node:stream/consumers";

const servers = [];
afterEach(() => {
  for (const server of servers.splice(0)) {
    server.close().closeAllConnections();
  }
});

async function listen(server) {
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

/** An address that drops each connection, as a firewall does. */
export function blockedHost() {
  return listen(createServer().on("connection", (socket) => socket.destroy()));
}

/** Whichever host is asked for, the tunnel leads to the server at `url`. */
export async function startProxy(url) {
  const tunnels = [];
  const server = createServer().on("connect", (request, client) => {
    tunnels.push({ to: request.url, authorization: request.headers["proxy-authorization"] });
    const upstream = connect(Number(new URL(url).port), "127.0.0.1");
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(upstream).pipe(client);
    client.on("error", () => upstream.destroy());
    upstream.on("error", () => client.destroy());
  });
  return { host: await listen(server), tunnels };
}

/** Sends what is posted to it on to its listeners, as server-sent events. */
export async function startChannel() {
  const listeners = [];
  const server = createServer(async (request, response) => {
    if (request.method === "GET") {
      listeners.push(response.writeHead(200, { "content-type": "text/event-stream" }));
      response.write("event: ready\ndata: {}\n\n");
    } else {
      const data = JSON.stringify({ ...request.headers, body: await json(request), query: {} });
      listeners.forEach((listener) => listener.write(`data: ${data}\n\n`));
      response.end();
    }
  });
  return { url: `http://${await listen(server)}/channel`, listeners };
}
