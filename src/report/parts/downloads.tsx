import type { JSX } from "preact";
import { useAssets } from "./assets.js";

/** Links to take-away files, given as label and file name. */
export function Downloads({ of, files }: { of: string; files: Record<string, string> }): JSX.Element {
  const { folder, isHidden } = useAssets();
  return (
    <span class="files">
      {Object.entries(files).map(([label, name]) => (
        <a
          key={name}
          href={isHidden ? "#" : `${encodeURIComponent(folder)}/${name}`}
          download={name}
          aria-label={`${label}: ${of}`}
        >
          {label}
        </a>
      ))}
    </span>
  );
}
