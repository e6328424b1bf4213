// A session holds what has been compiled and evaluated, and serves one evaluation at a time. Calls that overlap, because
// one waits for an import or a native function makes another, each get their own, so none sees another's variables.

import { type Host, Session } from '../vm/session/session.ts';

const MOST_IDLE = 4;

export class Sessions {
  private readonly host: Host;
  private idle: Session[] = [];
  private readonly busy = new Set<Session>();

  constructor(host: Host) {
    this.host = host;
  }

  take(): Session {
    const session = this.idle.pop() ?? new Session(this.host);
    this.busy.add(session);
    return session;
  }

  giveBack(session: Session): void {
    if (this.busy.delete(session) && this.idle.length < MOST_IDLE) this.idle.push(session);
  }

  /** Busy ones too. */
  all(): Session[] {
    return [...this.idle, ...this.busy];
  }

  /** Keeps the idle sessions that `update` brings up to date. The busy ones are not used again. */
  revise(update: (session: Session) => boolean): void {
    this.busy.clear();
    this.idle = this.idle.filter(update);
  }
}
