/** Cuts a user's text to `most` characters. It drops the middle, because long ids and labels often differ only at an end. */
export function shorten(text: string, most: number): string {
  const characters = [...text];
  if (characters.length <= most) return text;
  const half = (most - 1) >> 1;
  return [...characters.slice(0, half), "…", ...characters.slice(-half)].join("");
}
