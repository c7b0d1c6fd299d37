import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

function hintFor({ scrollWidth, clientWidth, scrollHeight, clientHeight }: Element): string {
  const hidden = [
    ...(scrollHeight > clientHeight + 1 ? ["rows ↓"] : []),
    ...(scrollWidth > clientWidth + 1 ? ["columns →"] : []),
  ];
  return hidden.length > 0 ? `Scroll the table for more ${hidden.join(" and ")}` : "";
}

/** Scrolls a table, and says so when it hides something, since many browsers hide their scroll bars. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  const section = useRef<HTMLElement>(null);
  const [hint, setHint] = useState("");
  useEffect(() => {
    const element = section.current as HTMLElement;
    const observer = new ResizeObserver(() => setHint(hintFor(element)));
    for (const each of [element, ...element.children]) observer.observe(each);
    return () => observer.disconnect();
  }, []);
  return (
    <>
      <p class="x-more">{hint}</p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table */}
      <section ref={section} class="x-scroller" tabIndex={0} aria-label={label}>
        {children}
      </section>
    </>
  );
}
