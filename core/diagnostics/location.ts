/** A place in the sources. The path is relative to the first model directory, with forward slashes. */
export interface Location {
  readonly file: string;
  readonly line: number;
}
