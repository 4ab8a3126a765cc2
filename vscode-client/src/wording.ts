/** Small pieces of text and logic that the extension and its panel share. */
import type { GraphNode, Plan } from "./protocol";

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? noun : plural}`;
}

export function describeStatus({ status, dependants }: GraphNode): string {
  const word = status.replace("-", " ");
  return dependants ? `${word}, ${count(dependants, "dependant")}` : word;
}

/** A plan that was cut short can still help. One that is known not to repair cannot. */
export function canBeApplied({ repairs, changes, blockedBy }: Omit<Plan, "edit">): boolean {
  return repairs !== false && changes.length > 0 && blockedBy.length === 0;
}

export function fileName(uri: string): string {
  return decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn `[a](b)` into a link, and lists turn `$(a)` into an icon. */
export function inert(text: string): string {
  return text.replace(/(?<=[\]$])(?=\()/g, "\u2060");
}
