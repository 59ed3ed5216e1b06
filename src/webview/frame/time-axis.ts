import { axisTop } from 'd3-axis';
import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { select } from 'd3-selection';
import { element } from './dom';

/** In pixels, as are the others. */
const HEIGHT = 20;
const TICK_DISTANCE = 110;
const LABEL_WIDTH = 48;

/** The ruler above a chart. Each label stands to the right of its tick. */
export class TimeAxis {
  readonly element = element('div', { className: 'axis', ariaHidden: 'true' });
  private readonly picture = select(this.element).append('svg').attr('height', HEIGHT);

  /** Returns the times of the ticks, in seconds. */
  draw(x: ScaleLinear<number, number>): number[] {
    const [[start = 0, end = 0], [left = 0, right = 0]] = [x.domain(), x.range()];
    const [unit, factor] = end < 1 ? ['ms', 1000] : end - start > 600 ? ['min', 1 / 60] : ['s', 1];
    const scale = scaleLinear([start * factor, end * factor], [left, right]);
    const count = (right - left) / TICK_DISTANCE;
    const format = scale.tickFormat(count);
    const axis = axisTop(scale)
      .ticks(count)
      .tickSizeInner(-HEIGHT)
      .tickPadding(6 - HEIGHT)
      .tickFormat((value) => (scale(value) + LABEL_WIDTH > right ? '' : `${format(value)} ${unit}`));
    this.picture.call(axis);
    return scale.ticks(count).map((value) => value / factor);
  }
}
