import type { JSX, RenderableProps } from "preact";
import { AssetsContext, useAssets } from "./assets.js";

export interface Menu {
  key: string;
  title: string;
  options: string[];
}

/** These menus choose among a page's views. The page's script enables them. */
export function Menus({ menus }: { menus: Menu[] }): JSX.Element {
  return (
    <div class="menus">
      {menus
        .filter(({ options }) => options.length > 1)
        .map(({ key, title, options }) => (
          <label key={key} class="control">
            {title}
            <select data-menu={key} name={key} disabled autocomplete="off">
              {options.map((option, at) => (
                <option key={at} value={at}>
                  {option}
                </option>
              ))}
            </select>
          </label>
        ))}
    </div>
  );
}

/**
 * A view is shown while each of these menus stands at this option. The view of the first options needs no JavaScript.
 */
export function MenuView({ choice, children }: RenderableProps<{ choice: Record<string, number> }>): JSX.Element {
  const assets = useAssets();
  const isHidden = Object.values(choice).some((option) => option > 0);
  return (
    <div data-view={JSON.stringify(choice)} hidden={isHidden}>
      <AssetsContext.Provider value={{ ...assets, isHidden: assets.isHidden || isHidden }}>
        {children}
      </AssetsContext.Provider>
    </div>
  );
}

export function Fold({ title, isOpen, children }: RenderableProps<{ title: string; isOpen?: boolean }>): JSX.Element {
  return (
    <details class="fold" open={isOpen}>
      <summary>
        <h2>{title}</h2>
      </summary>
      {children}
    </details>
  );
}
