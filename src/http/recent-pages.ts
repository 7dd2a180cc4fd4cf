/** @deprecated It does nothing. */
export class RecentPages {
  constructor(readonly state: unknown) {}
}
