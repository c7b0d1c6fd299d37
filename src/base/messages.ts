/** A message that does not stop the work. A note says what was assumed, and a warning what may spoil the result. */
export interface Message {
  level: "note" | "warning";
  text: string;
  /** A page may be sent to anyone. If the text quotes a cell, or names a row or a path, the page says this instead. */
  forPage?: string;
}

export function note(text: string, forPage?: string): Message {
  return { level: "note", text, forPage };
}

export function warning(text: string, forPage?: string): Message {
  return { level: "warning", text, forPage };
}

export function formatMessage({ level, text }: Message): string {
  return level === "warning" ? `Warning: ${text}` : text;
}

export function formatForPage({ level, text, forPage = text }: Message): string {
  return formatMessage({ level, text: forPage });
}

export function formatWarnings(messages: readonly Message[]): string[] {
  return messages.filter(({ level }) => level === "warning").map(formatMessage);
}
