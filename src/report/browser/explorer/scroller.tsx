import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

/** Scrolls sideways, and says so when it hides something, since many browsers hide their scroll bars. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  const section = useRef<HTMLElement>(null);
  const [isClipped, setClipped] = useState(false);
  useEffect(() => {
    const element = section.current as HTMLElement;
    const observer = new ResizeObserver(() => setClipped(element.scrollWidth > element.clientWidth + 1));
    for (const each of [element, ...element.children]) observer.observe(each);
    return () => observer.disconnect();
  }, []);
  return (
    <>
      <p class="x-more">{isClipped ? "Scroll sideways for more columns →" : ""}</p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table */}
      <section ref={section} class="x-scroller" tabIndex={0} aria-label={label}>
        {children}
      </section>
    </>
  );
}
