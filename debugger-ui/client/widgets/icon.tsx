const PATHS = {
  first: 'M4 3.5v9M12 3.5 7.5 8l4.5 4.5',
  last: 'M12 3.5v9M4 3.5 8.5 8 4 12.5',
  back: 'M10 3.5 5.5 8l4.5 4.5',
  forward: 'M6 3.5 10.5 8 6 12.5',
  rewind: 'M7.5 3.5 3 8l4.5 4.5M13 3.5 8.5 8l4.5 4.5',
  advance: 'M8.5 3.5 13 8l-4.5 4.5M3 3.5 7.5 8 3 12.5',
  play: 'M4.5 3v10l8.5-5Z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  step: 'M3.5 3.5v9L10 8ZM12.5 3.5v9',
  stop: 'M4 4h8v8H4Z',
  branch: 'M4.5 2.5v11M4.5 10.5c0-4 7-1.5 7-6.5M9.5 5.5l2-2.5 2 2.5',
  pin: 'M6 2.5h4M6.5 2.5v4L4 9.5h8l-2.5-3v-4M8 9.5V14',
  dash: 'M4 8h8',
  plus: 'M8 3.5v9M3.5 8h9',
  close: 'm4 4 8 8M12 4l-8 8',
  passed: 'm3 8.5 3.5 3.5L13 4.5',
  warning: 'M8 2.5 14 13H2ZM8 6.7v2.6M8 11.2v.1',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM10.5 10.5l3 3',
  download: 'M8 2.5v8M4.5 7.5 8 11l3.5-3.5M3 13.5h10',
  bin: 'M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9',
  theme: 'M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.7 4.7 0 0 0 7 7Z',
  help: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2ZM6.3 6.5c0-2.2 3.4-2.2 3.4 0C9.7 7.7 8 7.7 8 9M8 11.2v.1',
  breakpoint: 'M8 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7Z',
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} width="14" height="14" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
