import type { JSX } from "preact";
import { useAssets } from "./assets.js";

interface DownloadsProps {
  of: string;
  /** This maps each link's label to its file's name. */
  files: Record<string, string>;
}

export function Downloads({ of, files }: DownloadsProps): JSX.Element {
  const { name: page, isHidden } = useAssets();
  return (
    <span class="files">
      {Object.entries(files).map(([label, name]) => (
        <a
          key={name}
          href={isHidden ? "#" : `${encodeURIComponent(page)}-files/${name}`}
          download={name}
          title={`${label}: ${of}`}
        >
          {label}
        </a>
      ))}
    </span>
  );
}
