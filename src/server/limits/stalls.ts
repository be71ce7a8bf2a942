import type { Socket } from 'node:net';
import { isObject } from '../../../core/language/classes.js';

interface Progress {
  readonly mark: string;
  readonly since: number;
}

/** Cuts off the connections that stop reading, whatever they speak. */
export class StallWatch {
  private readonly open = new Map<Socket, Progress | undefined>();
  private readonly watching: NodeJS.Timeout;

  constructor(private readonly stallMs: number) {
    this.watching = setInterval(() => this.cutOffStalled(), Math.min(stallMs / 2, 1000)).unref();
  }

  watch(socket: Socket): void {
    if (this.open.has(socket) || socket.destroyed) return;
    this.open.set(socket, undefined);
    socket.once('close', () => this.open.delete(socket));
  }

  stop(): void {
    clearInterval(this.watching);
  }

  private cutOffStalled(): void {
    const now = performance.now();
    for (const [socket, before] of this.open) {
      const mark = socket.writableLength > 0 ? markOf(socket) : undefined;
      if (mark === undefined || mark !== before?.mark)
        this.open.set(socket, mark === undefined ? undefined : { mark, since: now });
      else if (now - before.since >= this.stallMs) socket.destroy();
    }
  }
}

/** It changes whenever the client takes bytes. Within one large write, only the handle's queue shows that. */
function markOf(socket: Socket): string {
  const handle: unknown = Reflect.get(socket, '_handle');
  return `${socket.bytesWritten - socket.writableLength} ${isObject(handle) ? handle.writeQueueSize : ''}`;
}
