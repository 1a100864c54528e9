import type { Run } from '../protocol/index.ts';
import type { View } from './state/address.ts';

interface Tab {
  readonly view: View;
  readonly title: string;
}

const TABS: readonly Tab[] = [
  { view: 'state', title: 'State' },
  { view: 'lp', title: 'LP' },
  { view: 'step', title: 'Step' },
  { view: 'events', title: 'Events' },
  { view: 'findings', title: 'Findings' },
  { view: 'compare', title: 'Compare' },
  { view: 'audit', title: 'Audit' },
  { view: 'check', title: 'Check' },
];

export const tabsOf = ({ isLinearised }: Run): Tab[] =>
  TABS.filter(({ view }) => view !== 'step' || isLinearised);
