import { Subject } from 'rxjs';
import { Database } from './database.js';
import { ApiContext } from './model/api-context.js';
import type { Ticket } from './model/members/ticket.js';
import type { User } from './model/user.js';

/** What all requests share, and the way from a token to one request's context. */
export class App {
  private readonly changes = new Subject<Ticket>();

  private constructor(readonly db: Database) {}

  static async start(): Promise<App> {
    return new App(await Database.open());
  }

  async contextFor(token: string | undefined): Promise<ApiContext> {
    const [user] = token ? await this.db.rows<User>`select id, name from users where token = ${token}` : [];
    return new ApiContext(this.db, this.changes, user);
  }

  stop(): Promise<void> {
    return this.db.close();
  }
}
