/** A message that does not stop the work. A note says what was assumed, and a warning what may spoil the result. */
export interface Message {
  level: "note" | "warning";
  text: string;
}

export function note(text: string): Message {
  return { level: "note", text };
}

export function warning(text: string): Message {
  return { level: "warning", text };
}

export function formatMessage({ level, text }: Message): string {
  return level === "warning" ? `Warning: ${text}` : text;
}

export function formatWarnings(messages: readonly Message[]): string[] {
  return messages.filter(({ level }) => level === "warning").map(formatMessage);
}
