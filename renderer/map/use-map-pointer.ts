import { shallowRef, type Ref, type ShallowRef } from 'vue';
import { panned, zoomed, type Viewport } from './viewport';

export interface Pointed {
  /** In the window. */
  x: number;
  y: number;
  /** From the top of the canvas. */
  top: number;
  /** The addresses under this pixel. */
  from: number;
  to: number;
}

const DRAG_PIXELS = 3;

/** Hover, click, drag to pan, and Ctrl+wheel or double-click to zoom. A plain wheel scrolls the list of segments. */
export function useMapPointer(
  viewport: Ref<Viewport>,
  size: () => number,
  click: (pointed: Pointed) => unknown,
): {
  hover: ShallowRef<Pointed | undefined>;
  listeners: Record<string, (event: never) => unknown>;
  wheel(event: WheelEvent): void;
} {
  const hover = shallowRef<Pointed>();
  let grip: { x: number; viewport: Viewport; moved: boolean } | undefined;

  const boxOf = (event: MouseEvent): DOMRect => (event.currentTarget as HTMLElement).getBoundingClientRect();
  const shareOf = (event: MouseEvent): number => (event.clientX - boxOf(event).left) / boxOf(event).width;

  function pointed(event: MouseEvent): Pointed {
    const { from, to } = viewport.value;
    const [box, x] = [boxOf(event), Math.floor(event.clientX - boxOf(event).left)];
    const addressAt = (pixel: number): number => Math.max(0, Math.floor(from + (pixel / box.width) * (to - from)));
    return {
      x: event.clientX,
      y: event.clientY,
      top: event.clientY - box.top,
      from: addressAt(x),
      to: addressAt(x + 1),
    };
  }

  const listeners = {
    pointerdown(event: PointerEvent): void {
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
      grip = { x: event.clientX, viewport: viewport.value, moved: false };
    },
    pointermove(event: PointerEvent): void {
      if (grip && Math.abs(event.clientX - grip.x) > DRAG_PIXELS) grip.moved = true;
      if (grip?.moved) viewport.value = panned(grip.viewport, size(), (grip.x - event.clientX) / boxOf(event).width);
      hover.value = grip?.moved ? undefined : pointed(event);
    },
    pointerup(event: PointerEvent): unknown {
      const isClick = grip && !grip.moved;
      grip = undefined;
      return isClick && click(pointed(event));
    },
    pointerleave: (): unknown => (hover.value = undefined),
    dblclick: (event: MouseEvent): unknown => (viewport.value = zoomed(viewport.value, size(), 4, shareOf(event))),
  };

  function wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    viewport.value = zoomed(viewport.value, size(), 2 ** (-event.deltaY / 100), shareOf(event));
    hover.value = undefined;
  }
  return { hover, listeners, wheel };
}
