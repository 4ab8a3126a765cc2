import { setTimeout as pause } from "node:timers/promises";

/** Far longer than anything takes, so that a loaded machine is slow but does not fail. */
export const PATIENCE = 60_000;

/** Repeats the steps until their assertions hold. Past the deadline, the last failure is thrown. */
export async function eventually<T>(steps: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await steps();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(100);
    }
  }
}
