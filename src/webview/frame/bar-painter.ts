import type { ScaleLinear } from 'd3-scale';
import type { Bar } from './bars';

/** In pixels, as are the others. */
export const ROW_HEIGHT = 20;
const BAR_HEIGHT = ROW_HEIGHT - 2;
const PADDING = 4;
const NARROWEST_LABEL = 32;

export interface Scene<Item> {
  readonly rows: readonly (readonly Bar<Item>[])[];
  readonly rowLabels: readonly string[];
  readonly x: ScaleLinear<number, number>;
  readonly ticks: readonly number[];
  readonly scrollTop: number;
  readonly selected: Bar<Item> | undefined;
  /** The other bars fade. */
  readonly standsOut: (item: Item) => boolean;
}

/** Draws the bars in view, in the theme's colours as they are now. The fills are faint, so that text reads on any. */
export function paint<Item>(canvas: HTMLCanvasElement, scene: Scene<Item>): void {
  const pen = canvas.getContext('2d');
  if (!pen) return;
  const { rows, rowLabels, x, scrollTop, selected } = scene;
  const { clientWidth: width, clientHeight: height } = canvas;
  const [left = 0, right = 0] = x.range();
  const style = getComputedStyle(canvas);
  const colours = new Map<string, string>();
  const colour = (name: string): string => {
    if (!colours.has(name)) colours.set(name, style.getPropertyValue(`--vscode-${name}`));
    return colours.get(name) ?? '';
  };
  const fill = (name: string, alpha: number): CanvasRenderingContext2D =>
    Object.assign(pen, { fillStyle: colour(name), strokeStyle: colour(name), globalAlpha: alpha });
  const topOf = (row: number): number => row * ROW_HEIGHT - scrollTop + 1;
  const edgesOf = ({ start, seconds }: Bar): [number, number] => [
    Math.round(Math.max(left, x(start))),
    Math.round(Math.min(right, x(start + seconds))),
  ];

  const paintBar = (bar: Bar<Item>, from: number, length: number): void => {
    const [top, tone] = [topOf(bar.row), `charts-${bar.tone}`];
    if (bar.level !== undefined) {
      const level = Math.ceil(bar.level * BAR_HEIGHT);
      fill(tone, 0.3).fillRect(from, top + BAR_HEIGHT - level, length, level);
      return;
    }
    const strength = scene.standsOut(bar.item) ? 1 : 0.25;
    const inner = length > 2 ? length - 1 : length;
    fill(tone, (bar.isMarked && length <= 2 ? 1 : 0.35) * strength).fillRect(from, top, inner, BAR_HEIGHT);
    if (length > 2 && (bar.isMarked || colour('contrastBorder')))
      fill(tone, strength).strokeRect(from + 0.5, top + 0.5, inner - 1, BAR_HEIGHT - 1);
    if (length < NARROWEST_LABEL) return;
    const label = shortened(pen, bar.label, inner - 2 * PADDING);
    fill('editor-foreground', Math.max(strength, 0.4)).fillText(label, from + PADDING, top + BAR_HEIGHT / 2);
  };

  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: `${style.fontSize} ${style.fontFamily}`, textBaseline: 'middle' });
  for (const tick of scene.ticks) fill('foreground', 0.1).fillRect(Math.round(x(tick)), 0, 1, height);

  for (let row = Math.floor(scrollTop / ROW_HEIGHT); row < rows.length && topOf(row) < height; row++) {
    fill('descriptionForeground', 1).fillText(rowLabels[row] ?? '', PADDING, topOf(row) + BAR_HEIGHT / 2);
    // Of the many bars that share a pixel, one is drawn.
    let paintedTo = left;
    for (const bar of rows[row] ?? []) {
      const [from, to] = edgesOf(bar);
      if (from > right) break;
      if (to < left || Math.max(to, from + 1) <= paintedTo) continue;
      const start = Math.max(from, paintedTo);
      paintedTo = Math.max(to, start + 1);
      paintBar(bar, start, paintedTo - start);
    }
  }

  if (!selected) return;
  const [from, to] = edgesOf(selected);
  pen.lineWidth = 2;
  if (to >= from)
    fill('editor-foreground', 1).strokeRect(
      from,
      topOf(selected.row),
      Math.max(to - from - 1, 1),
      BAR_HEIGHT,
    );
}

function shortened(pen: CanvasRenderingContext2D, label: string, room: number): string {
  let text = label;
  for (
    let { width } = pen.measureText(text);
    width > room && text.length > 1;
    { width } = pen.measureText(text)
  )
    text = `${text.slice(0, Math.min(text.length - 2, (text.length * room) / width))}…`;
  return text;
}
