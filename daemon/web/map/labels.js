// Finds room for labels, so that none covers another or a pin.

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

export const LABEL_HEIGHT = 17;

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export class Room {
  /** @type {Box[]} */
  #taken = [];
  #size;

  /** @param {{x: number, y: number}} size of the map */
  constructor(size) {
    this.#size = size;
  }

  /** @param {Box} box */
  reserve(box) {
    this.#taken.push(box);
  }

  /**
   * @param {{x: number, y: number}} point
   * @param {number} radius
   */
  reserveAround({ x, y }, radius) {
    this.reserve({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
  }

  /**
   * Takes a free box beside a point, or gives undefined if there is none or the point is out of view.
   * @param {{x: number, y: number}} point
   * @param {number} gap from the point
   * @param {number} width
   */
  claim({ x, y }, gap, width) {
    if (!this.#holds({ x, y, width: 0, height: 0 })) {
      return undefined;
    }
    const height = LABEL_HEIGHT;
    const beside = [-0.5, -1, 0].flatMap((lift) => [
      { x: x + gap, y: y + lift * height },
      { x: x - gap - width, y: y + lift * height },
    ]);
    const corners = [...beside, { x: x - width / 2, y: y - gap - height }, { x: x - width / 2, y: y + gap }];
    const box = corners
      .map((corner) => ({ ...corner, width, height }))
      .find((option) => this.#isFree(option));
    if (box) {
      this.reserve(box);
    }
    return box;
  }

  /** @param {Box} box */
  #holds({ x, y, width, height }) {
    return x >= 0 && y >= 0 && x + width <= this.#size.x && y + height <= this.#size.y;
  }

  /** @param {Box} box */
  #isFree(box) {
    return this.#holds(box) && !this.#taken.some((other) => overlap(box, other));
  }
}
