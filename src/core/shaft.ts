/** What turns an encoder. It is only ever asked about the present. */
export interface Shaft {
  /** Revolutions from the index, not wrapped. */
  turns(seconds: number): number;
  /** Revolutions a second. */
  speed(seconds: number): number;
  /** The seconds for which its speed can be taken as constant; `NEVER` if it is. */
  readonly steadyFor: number;
}
