/** @typedef {{ x: number, y: number }} Spot */

const LEAST_DRAG = 6; // pixels; less is a click

/**
 * Where an event happened, from an element's top left corner.
 * @param {Element} element
 * @param {MouseEvent} event
 * @returns {Spot}
 */
export function spotIn(element, event) {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/**
 * A spot of an element as a point of the window.
 * @param {Element} element
 * @param {Spot} spot
 * @returns {Spot}
 */
export function inWindow(element, { x, y }) {
  const { left, top } = element.getBoundingClientRect();
  return { x: x + left, y: y + top };
}

/**
 * Tell hovering, clicking and dragging apart. `hover` gets null when the pointer leaves or begins to drag.
 * @param {HTMLElement} element
 * @param {{
 *   hover: (at: Spot | null) => void,
 *   click: (at: Spot) => void,
 *   drag: (from: Spot, to: Spot) => void,
 *   drop: (from: Spot, to: Spot) => void,
 *   cancel: () => void,
 * }} on
 */
export function watchPointer(element, on) {
  /** @type {Spot | null} */
  let from = null;
  let isDragging = false;
  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    [from, isDragging] = [spotIn(element, event), false];
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    const at = spotIn(element, event);
    isDragging = from !== null && (isDragging || Math.hypot(at.x - from.x, at.y - from.y) > LEAST_DRAG);
    on.hover(isDragging ? null : at);
    if (from && isDragging) on.drag(from, at);
  });
  element.addEventListener("pointerup", (event) => {
    if (from && isDragging) on.drop(from, spotIn(element, event));
  });
  // On the click, not before it, so that a menu that opens here is not shut by the same click.
  element.addEventListener("click", (event) => {
    if (from && !isDragging) on.click(spotIn(element, event));
    from = null;
  });
  element.addEventListener("pointercancel", () => {
    from = null;
    on.cancel();
  });
  element.addEventListener("pointerleave", () => on.hover(null));
}
