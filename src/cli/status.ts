/** 0: fine. 1: a fault was found. 2: a wrong call. */
export type Status = 0 | 1 | 2;

/** The command line is wrong. */
export class WrongCall extends Error {}

/** Something is wrong that the message explains in full. */
export class Fault extends Error {}
