import { element, setText } from './dom';

export interface Figure {
  readonly name: string;
  readonly value: string;
  readonly remark?: string;
}

interface Summary {
  readonly title: string;
  readonly subtitle?: string;
  readonly figures?: readonly Figure[];
  readonly notes?: readonly string[];
}

/** The top of a page of measurements: its title and buttons, the main figures, and what the reader should know. */
export class Overview {
  readonly element: HTMLElement;
  private readonly title = element('h1');
  private readonly subtitle = element('span', { className: 'subtitle' });
  private readonly figures = element('dl');
  private readonly notes = element('div', { className: 'notes', role: 'status' });

  constructor(...buttons: readonly HTMLElement[]) {
    const header = element('header', {}, this.title, this.subtitle, ...buttons);
    this.element = element('div', { className: 'overview' }, header, this.figures, this.notes);
  }

  show({ title, subtitle = '', figures = [], notes = [] }: Summary): void {
    setText(this.title, title);
    Object.assign(this.subtitle, { textContent: subtitle, title: subtitle });
    this.figures.replaceChildren(
      ...figures.map(({ name, value, remark = '' }) =>
        element(
          'div',
          {},
          element('dt', {}, name),
          element('dd', {}, value, ' ', element('small', {}, remark)),
        ),
      ),
    );
    this.notes.replaceChildren(...notes.map((note) => element('p', {}, note)));
  }
}
