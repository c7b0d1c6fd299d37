import type { JSX } from "preact";
import { useAssets } from "./assets.js";

interface Props {
  of: string;
  /** Each link's label, and its file's name. */
  files: Record<string, string>;
  /** Set for files that the page's script makes, and links to, once their chart is shown. */
  areMadeInBrowser?: boolean;
}

export function Downloads({ of, files, areMadeInBrowser }: Props): JSX.Element {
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
