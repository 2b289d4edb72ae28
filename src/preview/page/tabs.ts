/** Switches between the sidebar's tabs, by mouse or by arrow keys. */

import { byId } from './dom.js';

const tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];

export function selectTab(panel: string): void {
  for (const tab of tabs) {
    const own = tab.getAttribute('aria-controls')!;
    tab.ariaSelected = String(own === panel);
    tab.tabIndex = own === panel ? 0 : -1;
    byId(own).hidden = own !== panel;
  }
}

export function bindTabs(): void {
  tabs.forEach((tab, index) => {
    tab.onclick = () => selectTab(tab.getAttribute('aria-controls')!);
    tab.onkeydown = ({ key }) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = by && tabs.at((index + by) % tabs.length);
      if (!next) return;
      next.click();
      next.focus();
    };
  });
  selectTab('records');
}
