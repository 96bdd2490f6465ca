import { PAGE } from '../../shared/units';

/** The addresses in view: from `from` up to, but not including, `to`. */
export interface Viewport {
  from: number;
  to: number;
}

function within(size: number, from: number, width: number): Viewport {
  const start = Math.round(Math.min(Math.max(from, 0), size - width));
  return { from: start, to: start + width };
}

/** Zooms about a point, given from 0 to 1 across the view. It stops at one page, and at the whole segment. */
export function zoomed({ from, to }: Viewport, size: number, factor: number, about: number): Viewport {
  const width = Math.round(Math.min(Math.max((to - from) / factor, PAGE), size));
  return within(size, from + (to - from - width) * about, width);
}

/** Moves by a share of the view's own width. */
export function panned({ from, to }: Viewport, size: number, share: number): Viewport {
  return within(size, from + (to - from) * share, to - from);
}

/** The least power of two that is at least `bytes`. */
export function roundStep(bytes: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(bytes, 1)));
}
