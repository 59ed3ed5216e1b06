// A canvas knows nothing of style sheets, so the theme's colours are read here and handed to Cytoscape.
import type { StylesheetJson } from 'cytoscape';

export const FONT_SIZE = 13;

/** Each has a colour in the page's style sheet, and an entry in the legend. */
export const nodeKinds = ['executable', 'library', 'interface', 'utility', 'imported'] as const;

export function graphStyle(): StylesheetJson {
  const computed = getComputedStyle(document.body);
  const colour = (name: string): string => computed.getPropertyValue(`--${name}`).trim();
  const text = { 'font-family': computed.fontFamily, 'font-size': FONT_SIZE, color: colour('text') };
  const edgeIn = (name: string): object => ({
    'line-color': colour(name),
    'target-arrow-color': colour(name),
  });
  return [
    {
      selector: 'node',
      style: {
        ...text,
        label: 'data(label)',
        shape: 'round-rectangle',
        'text-valign': 'center',
        'text-wrap': 'wrap',
        'line-height': 1.25,
        'background-color': colour('quiet'),
        'background-opacity': 0.16,
        'border-color': colour('quiet'),
        'border-width': 1.25,
        'overlay-opacity': 0,
      },
    },
    { selector: 'node[width]', style: { width: 'data(width)', height: 'data(height)' } },
    ...nodeKinds.map((kind) => ({
      selector: `node.${kind}`,
      style: { 'background-color': colour(kind), 'border-color': colour(kind) },
    })),
    { selector: 'node.executable', style: { shape: 'rectangle' } },
    { selector: 'node.utility', style: { shape: 'cut-rectangle' } },
    { selector: 'node.interface', style: { 'border-style': 'dashed' } },
    { selector: 'node.imported', style: { 'border-style': 'dotted', 'font-style': 'italic' } },
    { selector: 'node.group', style: { 'border-style': 'double', 'border-width': 4 } },
    {
      selector: 'node.frame',
      style: {
        color: colour('text'),
        'font-weight': 'bold',
        'text-valign': 'top',
        'text-margin-y': -3,
        'background-opacity': 0.07,
        'border-opacity': 0.45,
        'border-width': 1,
        padding: '14px',
        events: 'no',
      },
    },
    {
      selector: 'edge',
      style: {
        ...edgeIn('quiet'),
        width: 1,
        'curve-style': 'bezier',
        'target-arrow-shape': 'triangle',
        'overlay-opacity': 0,
      },
    },
    {
      selector: 'edge[controlPointWeights]',
      style: {
        'curve-style': 'unbundled-bezier',
        'control-point-weights': 'data(controlPointWeights)',
        'control-point-distances': 'data(controlPointDistances)',
      },
    },
    { selector: 'edge.forward', style: { 'source-endpoint': '50% 0', 'target-endpoint': '-50% 0' } },
    // Cytoscape's types lack this value.
    { selector: 'edge.bent', style: { 'edge-distances': 'endpoints' as never } },
    { selector: 'edge.public, edge.objects', style: { width: 1.75 } },
    { selector: 'edge.interface', style: { 'line-style': 'dashed' } },
    { selector: 'edge.order', style: { 'line-style': 'dotted' } },
    { selector: 'edge.uncertain', style: { ...text, label: '?' } },
    { selector: 'edge.near, edge.hovered', style: { ...edgeIn('accent'), 'z-index': 1 } },
    { selector: '.far', style: { opacity: 0.55 } },
    {
      selector: 'node.chosen',
      style: {
        'outline-color': colour('accent'),
        'outline-width': 2,
        'outline-offset': 3,
        'background-opacity': 0.3,
      },
    },
  ];
}

/** VS Code writes the colours of a new theme into the root element's style. */
export function onDidChangeTheme(listener: () => void): void {
  new MutationObserver(listener).observe(document.documentElement, { attributeFilter: ['style'] });
}
