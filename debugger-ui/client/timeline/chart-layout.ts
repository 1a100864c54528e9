import type { Chart, Phase } from '../../protocol/index.ts';

export interface Box {
  readonly name: Phase;
  readonly final: boolean;
  /** Of its centre. */
  readonly x: number;
  readonly y: number;
}

export interface Arrow {
  readonly from: Phase;
  readonly to: Phase;
  readonly events: readonly string[];
  readonly path: string;
  /** Nearly every state can fail, stop or be taken again. Such arrows are drawn only when taken. */
  readonly exceptional: boolean;
}

export const BOX = { width: 70, height: 20 };
const PITCH = 86;
const [TOP_ROW, BOTTOM_ROW] = [19, 47];
export const CHART_HEIGHT = 58;

/** The longest way through the chart that visits no state twice. */
function mainLine(chart: Chart, sofar: readonly Phase[]): readonly Phase[] {
  const last = sofar[sofar.length - 1];
  if (chart.states.some(({ name, final }) => name === last && final)) return sofar;
  const next = new Set(chart.transitions.filter(({ from }) => from === last).map(({ to }) => to));
  return [...next]
    .filter((state) => !sofar.includes(state))
    .map((state) => mainLine(chart, [...sofar, state]))
    .reduce((longest, line) => (line.length > longest.length ? line : longest), []);
}

function pathBetween(from: Box, to: Box): string {
  const [half, rise, way] = [BOX.width / 2, BOX.height / 2, Math.sign(to.x - from.x)];
  if (from === to) return `M${from.x - 8} ${from.y - rise}c0-9 16-9 16 0`;
  if (from.y < to.y) {
    if (way === 0) return `M${from.x} ${from.y + rise}V${to.y - rise}`;
    return `M${from.x} ${from.y + rise}V${to.y - 6}q0 6 ${6 * way} 6H${to.x - way * half}`;
  }
  if (from.y > to.y)
    return `M${from.x + way * half} ${from.y}H${to.x - 6 * way}q${6 * way} 0 ${6 * way}-6V${to.y + rise}`;
  if (Math.abs(to.x - from.x) <= PITCH) return `M${from.x + way * half} ${from.y}H${to.x - way * half}`;
  return `M${from.x} ${from.y - rise}V1H${to.x}V${to.y - rise}`;
}

/** The main line runs left to right. A state off it hangs under the first state that leads to it. */
export function layOut(chart: Chart): { boxes: Box[]; arrows: Arrow[]; width: number } {
  const line = mainLine(chart, [chart.initial]);
  const boxes = chart.states.map(({ name, final }): Box => {
    const sources = chart.transitions.filter(({ to }) => to === name).map(({ from }) => from);
    const onLine = line.includes(name);
    const column = onLine ? line.indexOf(name) : line.findIndex((state) => sources.includes(state));
    return {
      name,
      final,
      x: 1 + BOX.width / 2 + Math.max(0, column) * PITCH,
      y: onLine ? TOP_ROW : BOTTOM_ROW,
    };
  });
  const arrows = boxes.flatMap((from) =>
    boxes.flatMap((to) => {
      const events = chart.transitions
        .filter((transition) => transition.from === from.name && transition.to === to.name)
        .map(({ event, guard }) => (guard ? `${event} [${guard}]` : event));
      const isRetake = events.every((event) => event.endsWith('[retake]'));
      const exceptional = from === to || isRetake || (to.final && line.at(-2) !== from.name);
      return events.length > 0
        ? { from: from.name, to: to.name, events, exceptional, path: pathBetween(from, to) }
        : [];
    }),
  );
  return { boxes, arrows, width: 2 + BOX.width + (line.length - 1) * PITCH };
}
