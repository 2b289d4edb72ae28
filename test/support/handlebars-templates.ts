/** Generates Handlebars templates and data that keep clear of the differences in docs/handlebars.md. */
import Handlebars from 'handlebars';
import { randomWith } from './random.js';

/** Helpers as a Handlebars project would have them. */
export const handlebarsHelpers = {
  plus: (a, b) => a + b,
  same: (a, b) => a === b,
  shout: (text, { hash }) => `${String(text).toUpperCase()}${hash.end ?? ''}`,
  year: () => 2026,
  upTo: (count) => Array.from({ length: count }, (_, index) => index + 1),
  pair: (left, right) => ({ left, right }),
  safe: (text) => new Handlebars.SafeString(`*${text}*`),
  position: ({ data }) => `${data.index}/${data.first}/${data.last}/${data.root.title}`,
  own(name) {
    return this[name];
  },
  above(a, b, options) {
    return a > b ? options.fn(this) : options.inverse(this);
  },
  wrap(options) {
    return `(${options.fn(this)})`;
  },
  times(count, options) {
    let text = '';
    for (let turn = 0; turn < count; turn++) {
      const data = Object.assign(Handlebars.createFrame(options.data), { turn });
      text += options.fn(this, { data, blockParams: [turn * 2] });
    }
    return text;
  },
  backwards(list, options) {
    if (list.length === 0) return options.inverse(this);
    return list
      .toReversed()
      .map((item) => options.fn(item))
      .join(options.hash.between ?? '');
  },
};

/** With `spans`, some content stands in `<span>`, so that block helpers meet elements. */
export function randomCase(seed, spans) {
  const { below, pick } = randomWith(seed * 7717);
  const word = () => pick(['ant', 'Bee', 'cat', 'dog&co', 'x<y', '{{no}}']);
  const several = (make, most = 3) => Array.from({ length: below(most + 1) }, make);
  const recordAt = (depth) => ({
    title: word(),
    'odd name': word(),
    count: below(4),
    price: below(400) / 4,
    paid: pick([true, false, null]),
    note: pick(['', null, word()]),
    key: pick(['a', 'b', 'A', 'none']),
    sizes: { a: word(), b: word() },
    tags: several(word),
    grid: several(() => [below(9), below(9)], 2),
    ...(depth < 2 && { owner: recordAt(depth + 1), items: several(() => recordAt(depth + 1), 2) }),
  });

  let [names, partials] = [0, ''];
  // `at` says what is in scope: the kind of `this`, the contexts around it, and the expressions that names give.
  const enter = (at, kind, more = {}) => ({ ...at, kind, outer: at, added: [], ...more });
  const isRecord = (at) => typeof at?.kind === 'number';
  const prefix = (at) =>
    pick([
      ...(isRecord(at) ? ['', '', 'this.', './'] : []),
      ...(isRecord(at.outer) ? ['../'] : []),
      '@root.',
      ...at.records,
    ]);
  const number = (at) =>
    pick([
      () => prefix(at) + pick(['count', 'price', 'tags.length', 'title.length']),
      () => String(below(5)),
      () => `(plus ${number(at)} ${number(at)})`,
      () => (at.repeats ? '@index' : '(year)'),
    ])();
  const value = (at) =>
    pick([
      () =>
        prefix(at) +
        pick(['title', 'note', 'paid', 'price', '[odd name]', 'sizes.a', 'tags.[0]', 'tags.length']),
      () => `lookup ${prefix(at)}sizes ${prefix(at)}key`,
      () => `lookup ${prefix(at)}tags ${prefix(at)}count`,
      () => `plus ${number(at)} ${number(at)}`,
      () => `shout ${prefix(at)}title${pick(['', ' end="!"'])}`,
      () => `safe ${prefix(at)}title`,
      () => pick(['year', ...at.values, ...at.added]),
      () => (at.repeats ? pick(['@index', '@first', '@last', '@key', 'position']) : 'year'),
      () =>
        isRecord(at)
          ? pick(['"odd name"', 'own "price"', 'lookup this "title"', '& title', '{title}'])
          : 'year',
      () =>
        ({ text: pick(['this', '.', 'length']), number: 'this', list: pick(['length', 'this.[0]', '[1]']) })[
          at.kind
        ] ?? 'year',
    ])();
  const test = (at) =>
    pick([
      () => prefix(at) + pick(['paid', 'note', 'count', 'tags', 'sizes', 'absent', 'tags.length']),
      () => `${prefix(at)}count includeZero=true`,
      () => `(same ${number(at)} ${number(at)})`,
    ])();
  /** A list and the kind of its items. */
  const list = (at) =>
    pick([
      [`${prefix(at)}tags`, 'text'],
      [`${prefix(at)}grid`, 'list'],
      isRecord(at) && at.kind < 2 ? ['items', at.kind + 1] : ['@root.items', 1],
    ]);
  const block = (opening, inside, at, depth) => {
    const otherwise = below(3) === 0 ? `{{else}}${content(at, depth)}` : '';
    return `{{#${opening}}}${content(inside, depth)}${otherwise}{{/${opening.split(' ')[0]}}}`;
  };
  /** Handlebars does not count a context for `../` that equals the one around it, so `../` is not used there. */
  const enterMaybeSame = (at, kind, more) =>
    enter(at, kind, { ...more, ...(!isRecord(at) && { outer: undefined }) });
  const partial = (at, depth, inner) => {
    const name = `p${names++}`;
    const hasContext = isRecord(at) && at.kind < 2 && below(2) === 0;
    const hash = isRecord(at) && below(2) === 0;
    const inside = {
      kind: hasContext ? at.kind + 1 : at.kind,
      repeats: at.repeats,
      records: [],
      values: [],
      added: hash ? ['label', 'this.label'] : hasContext ? [] : at.added,
    };
    const body = content(inside, depth) + inner;
    partials += `{{#*inline "${name}"}}${body}{{/inline}}`;
    const call = `${name}${hasContext ? ' owner' : ''}${hash ? ` label=${number(at)} title=${prefix(at)}key` : ''}`;
    return inner ? `{{#> ${call}}}${content(inside, depth)}{{/${name}}}` : `{{> ${call}}}`;
  };
  const blocks = [
    (at, depth) => block(`${pick(['if', 'unless'])} ${test(at)}`, at, at, depth),
    (at, depth) => `{{#if ${test(at)}}}a{{else if ${test(at)}}}${content(at, depth)}{{else}}c{{/if}}`,
    (at, depth) => {
      const [[path, kind], name] = [list(at), `n${names++}`];
      const named = {
        records: typeof kind === 'number' ? [...at.records, `${name}.`] : at.records,
        values: [...at.values, `${name}i`, ...(kind === 'text' ? [name] : [])],
      };
      const inside = enterMaybeSame(at, kind, {
        repeats: true,
        ...named,
        ...(path === '@root.items' && { outer: undefined }),
      });
      return block(`each ${path} as |${name} ${name}i|`, inside, at, depth);
    },
    (at, depth) => {
      const name = `n${names++}`;
      const inside = enterMaybeSame(at, 'text', { repeats: true, values: [...at.values, name, `${name}k`] });
      return block(`each ${prefix(at)}sizes as |${name} ${name}k|`, inside, at, depth);
    },
    (at, depth) =>
      block(`each (upTo ${prefix(at)}count)`, enterMaybeSame(at, 'number', { repeats: true }), at, depth),
    (at, depth) =>
      at.kind === 'list' ? block('each this', enter(at, 'number', { repeats: true }), at, depth) : '-',
    (at, depth) => {
      const [field, kind] = pick([
        ['tags', 'list'],
        ['note', 'text'],
        ['count', 'number'],
      ]);
      return block(`with ${prefix(at)}${field}`, enterMaybeSame(at, kind), at, depth);
    },
    (at) => `{{#with (pair ${number(at)} ${prefix(at)}title) as |both|}}{{left}}{{both.right}}{{/with}}`,
    (at, depth) => {
      if (!isRecord(at) || at.kind === 2) return '-';
      return block(
        pick(['with owner', 'owner', 'with (lookup this "owner")']),
        enter(at, at.kind + 1),
        at,
        depth,
      );
    },
    (at, depth) => {
      const [path, kind] = list(at);
      return block(
        path,
        enterMaybeSame(at, kind, { repeats: true, ...(path === '@root.items' && { outer: undefined }) }),
        at,
        depth,
      );
    },
    (at, depth) => block(`${prefix(at)}paid`, at, at, depth),
    (at, depth) => {
      const path = prefix(at) + pick(['paid', 'tags', 'absent']);
      return `{{^${path}}}${content(at, depth)}{{/${path}}}`;
    },
    (at, depth) => block(pick([`above ${number(at)} ${number(at)}`, 'wrap']), at, at, depth),
    (at, depth) => {
      const name = `n${names++}`;
      return block(
        `times ${prefix(at)}count as |${name}|`,
        { ...at, values: [...at.values, name, '@turn'] },
        at,
        depth,
      );
    },
    (at, depth) => {
      const [path, kind] = list(at);
      const inside = enterMaybeSame(at, kind, path === '@root.items' ? { outer: undefined } : {});
      return block(`backwards ${path}${pick(['', ' between="+"'])}`, inside, at, depth);
    },
    (at, depth) => partial(at, depth, ''),
    (at, depth) => partial(at, depth, '[{{> @partial-block}}]'),
    () =>
      pick([
        '{{! remark }}',
        '{{!-- {{x}} --}}',
        '{{{{raw}}}}{{x}}{{{{/raw}}}}',
        '\\{{x}}',
        '_ {{~year~}} _',
      ]),
  ];
  const piece = (at, depth) =>
    depth > 0 && below(2) === 0 ? pick(blocks)(at, depth - 1) : `{{${value(at)}}}`;
  function content(at, depth) {
    const text = `${[piece(at, depth), ...several(() => piece(at, depth), 2)].join(';')}.`;
    return spans && below(3) === 0 ? `<span>${text}</span>` : text;
  }
  const top = { kind: 0, repeats: false, records: [], values: [], added: [] };
  const body = pick(blocks)(top, 2) + ';' + content(top, 3);
  return { template: partials + body, data: recordAt(0) };
}
