import { IncomingMessage } from 'node:http';

const OFFERED = Symbol('offers an upgrade');

/**
 * Node hands every request that offers an upgrade to the `upgrade` listener, which cannot give it back. Java's client and
 * `curl --http2` offer HTTP/2, and expect an ordinary answer. As this class, only a WebSocket counts as an upgrade.
 */
export class UpgradingToSockets extends IncomingMessage {
  declare [OFFERED]: boolean;

  get upgrade(): boolean {
    return this[OFFERED] && (this.method === 'CONNECT' || this.headers.upgrade?.toLowerCase() === 'websocket');
  }

  set upgrade(isOffered: boolean) {
    this[OFFERED] = isOffered;
  }
}
