import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

/** Stands on loopback before a server of the test's own. While it hangs, connections stay open and new ones are taken, but no byte passes. */
export async function proxyTo(target: string) {
  const sockets = new Set<Socket>();
  let isHanging = false;
  let trigger: string | undefined;
  const hang = () => {
    isHanging = true;
    for (const socket of sockets) socket.pause();
  };
  const forward = (from: Socket, to: Socket) => {
    sockets.add(from);
    from.setNoDelay().on('error', () => {});
    from.on('close', () => sockets.delete(from) && to.end());
    from.on('data', (bytes) => {
      to.write(bytes);
      if (trigger !== undefined && bytes.includes(trigger)) hang();
    });
    if (isHanging) from.pause();
  };
  const server = createServer((client) => {
    const upstream = connect(Number(new URL(target).port), '127.0.0.1');
    forward(client, upstream);
    forward(upstream, client);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: Object.assign(new URL(target), { port: server.address().port }).href,
    hang,
    /** Passes on the bytes that hold this text, and then hangs. */
    hangAfter(text: string) {
      trigger = text;
    },
    resume() {
      [isHanging, trigger] = [false, undefined];
      for (const socket of sockets) socket.resume();
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
