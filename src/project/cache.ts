/** Work that a later build can reuse. */
export class BuildCache {}
