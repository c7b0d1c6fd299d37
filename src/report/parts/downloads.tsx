import type { JSX } from "preact";
import { useAssets } from "./assets.js";

interface DownloadsProps {
  of: string;
  /** This maps each link's label to its file's name. */
  files: Record<string, string>;
  /** This is set for files that the page's script makes, and links to, once their chart is shown. */
  areMadeInBrowser?: boolean;
}

export function Downloads({ of, files, areMadeInBrowser }: DownloadsProps): JSX.Element {
  const { folder } = useAssets();
  return (
    <span class="files">
      {Object.entries(files).map(([label, name]) => (
        <a
          key={name}
          href={areMadeInBrowser ? undefined : `${encodeURIComponent(folder)}/${name}`}
          download={name}
          title={`${label}: ${of}`}
        >
          {label}
        </a>
      ))}
    </span>
  );
}
