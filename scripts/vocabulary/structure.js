/** The names of the elements of `table` that may stand in one with this spec. Text may stand wherever blocks may. */
export function childrenOf({ holds }, table) {
  const slots = holds.includes('block') ? [...holds, 'inline'] : holds;
  return Object.keys(table).filter((name) => table[name].standsIn.some((slot) => slots.includes(slot)));
}

export const standsAnywhere = ({ standsIn }) => standsIn.includes('anything');

/**
 * An element's attributes, sorted into the groups of styles that it takes whole, whether it takes the formats,
 * and the rest.
 */
export function sortAttributes(spec, { attributesOf, styleGroupsOf, STYLE_ATTRIBUTES, FORMAT_ATTRIBUTES }) {
  const all = attributesOf(spec);
  const inGroup = (group) => Object.entries(STYLE_ATTRIBUTES).filter(([, style]) => style.group === group);
  const groups = styleGroupsOf(spec).filter((group) =>
    inGroup(group).every(([name, style]) => all.get(name) === style),
  );
  const formats = all.has('locale') && all.get('locale') === FORMAT_ATTRIBUTES.locale;
  const own = [...all].filter(
    ([name, attribute]) => !groups.includes(attribute.group) && attribute !== FORMAT_ATTRIBUTES[name],
  );
  return { groups, formats, own };
}

export function styleGroups({ STYLE_ATTRIBUTES }) {
  const styles = Object.entries(STYLE_ATTRIBUTES);
  const names = new Set(styles.map(([, { group }]) => group));
  return [...names].map((name) => [name, styles.filter(([, { group }]) => group === name)]);
}
