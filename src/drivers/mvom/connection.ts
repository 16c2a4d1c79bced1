/** The part of MVOM's `Connection` that `mvomStore` uses. */
export interface MvomConnection {
  /** Runs one of MVOM's subroutines on the server, and gives its output. */
  executeDbSubroutine(subroutineId: string, input: object, setupOptions?: object): Promise<unknown>;
}
