import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { useStore } from '../state/store.ts';
import { theme } from '../state/theme.ts';
import { useSize } from '../state/use-size.ts';

export type PlotSpec = [options: Omit<uPlot.Options, 'width' | 'height'>, data: uPlot.AlignedData];

/**
 * Keeps a plot in the element that is given the returned ref. It is made anew when `inputs`, its size or
 * the theme change, and only repainted when `overlay` does.
 */
export function useUplot(
  spec: () => PlotSpec,
  inputs: readonly unknown[],
  overlay: readonly unknown[],
): RefObject<HTMLDivElement | null> {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const { width, height } = useSize(holder);

  useLayoutEffect(() => plot.current?.redraw(false), overlay);
  useLayoutEffect(() => {
    if (width === 0 || !holder.current) return;
    const [options, data] = spec();
    const made = new uPlot({ legend: { show: false }, ...options, width, height }, data, holder.current);
    plot.current = made;
    return () => {
      plot.current = undefined;
      made.destroy();
    };
  }, [width, height, useStore(theme), ...inputs]);
  return holder;
}
