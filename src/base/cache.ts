/**
 * A cache of bounded size, in two generations. When the young one reaches `capacity`, the old one is dropped, so the
 * entries in use survive and the total weight stays below about twice `capacity`.
 */
export class BoundedCache<K, V> {
  private young = new Map<K, V>();
  private old = new Map<K, V>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: V) => number = () => 1,
  ) {}

  get(key: K): V | undefined {
    const recent = this.young.get(key);
    if (recent !== undefined) return recent;
    const earlier = this.old.get(key);
    return earlier === undefined ? undefined : this.set(key, earlier);
  }

  set(key: K, value: V): V {
    if (this.weight >= this.capacity) {
      this.old = this.young;
      this.young = new Map();
      this.weight = 0;
    }
    this.young.set(key, value);
    this.weight += this.weigh(value);
    return value;
  }
}
