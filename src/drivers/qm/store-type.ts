import type { RecordStore, StoreOptions } from 'mvschema';

/** A store on a QM database. It has every optional method of a `RecordStore`. */
export interface QmStore
  extends
    Omit<RecordStore, 'select' | 'scan' | 'deleteVersion' | 'writeAll' | 'isLocked'>,
    Required<Pick<RecordStore, 'select' | 'scan' | 'deleteVersion' | 'writeAll' | 'isLocked'>> {
  /**
   * Calls a catalogued subroutine once, and returns every argument as the subroutine left it. The function `subroutine`
   * builds a typed call on this method.
   */
  call(name: string, args: readonly string[], options?: StoreOptions): Promise<string[]>;
  /** Ends every connection. Await the other calls first: one that still needs a connection rejects with `StoreError`. */
  close(): Promise<void>;
}
