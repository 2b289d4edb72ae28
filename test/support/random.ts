/** A seeded source of choices, so that a failure can be had again. `FANFOLD_SEED` picks other ones. */
export function randomWith(seed) {
  let state = seed + Number(process.env.FANFOLD_SEED ?? 0) * 7919;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}
