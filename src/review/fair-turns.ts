// Shares a fixed number of places between owners, so that one with many tasks does not hold up the others.

interface Owner {
  running: number;
  /** Each starts a task. */
  waiting: (() => void)[];
}

export class FairTurns {
  /** Those with a task. Whoever has waited longest since its last turn comes first. */
  private readonly owners = new Map<string, Owner>();
  private free: number;

  /**
   * With `keepsLastPlace`, the last free place goes only to an owner who has none. Work that comes back in rounds then
   * does not wait for a long task of someone else each time.
   */
  constructor(
    places: number,
    private readonly options: { keepsLastPlace?: boolean } = {},
  ) {
    this.free = places;
  }

  get isIdle(): boolean {
    return this.owners.size === 0;
  }

  async run<Result>(name: string, task: () => Promise<Result>): Promise<Result> {
    const owner = this.owners.get(name) ?? { running: 0, waiting: [] };
    this.owners.set(name, owner);
    await new Promise<void>((start) => {
      owner.waiting.push(start);
      this.startWhatMay();
    });
    try {
      return await task();
    } finally {
      this.free += 1;
      owner.running -= 1;
      this.owners.delete(name);
      if (owner.running + owner.waiting.length > 0) {
        this.owners.set(name, owner);
      }
      this.startWhatMay();
    }
  }

  private startWhatMay(): void {
    for (let owner = this.next(); owner; owner = this.next()) {
      this.free -= 1;
      owner.running += 1;
      owner.waiting.shift()?.();
    }
  }

  private next(): Owner | undefined {
    const [owner] = [...this.owners.values()]
      .filter(({ waiting }) => waiting.length > 0)
      .sort((a, b) => a.running - b.running);
    const kept = this.options.keepsLastPlace && owner?.running ? 1 : 0;
    return this.free > kept ? owner : undefined;
  }
}
