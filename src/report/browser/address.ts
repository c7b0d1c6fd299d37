// Keeps the choices of a page's menus in its address, so that a reload or a shared link shows the same view.

/** Sets the menu from the address, and from then on the address from the menu. */
export function keepInAddress(menu: HTMLSelectElement): void {
  const chosen = new URLSearchParams(location.search).get(menu.name);
  menu.selectedIndex = Math.max(
    0,
    Array.from(menu.options).findIndex(({ text }) => text === chosen),
  );
  menu.addEventListener("input", () => {
    const address = new URL(location.href);
    if (menu.selectedIndex === 0) address.searchParams.delete(menu.name);
    else address.searchParams.set(menu.name, menu.selectedOptions[0].text);
    history.replaceState(history.state, "", address);
  });
}

/** Opens the folds that were open before a reload. */
export function keepFoldsOpen(): void {
  const folds = Array.from(document.querySelectorAll<HTMLDetailsElement>("details:not(td *)"));
  for (const [at, isOpen] of (history.state?.folds ?? []).entries()) folds[at]?.toggleAttribute("open", isOpen);
  document.addEventListener("toggle", () => history.replaceState({ folds: folds.map(({ open }) => open) }, ""), true);
}
