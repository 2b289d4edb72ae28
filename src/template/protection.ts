import { isControl, type TemplateNode } from './syntax.js';

/** Whether a template may have `<security>`. JSX content always may, since it is known only once it is merged. */
export function mayProtect(nodes: readonly TemplateNode[]): boolean {
  return nodes.some((node) =>
    isControl(node)
      ? node.late !== undefined || mayProtect([...node.children, ...(node.otherwise ?? [])])
      : node.kind === 'element' &&
        (node.name === 'security' || (node.name === 'section' && mayProtect(node.children))),
  );
}
