import { isControl, type TemplateNode } from './syntax.js';

/** Whether a template may have `<security>`. JSX content always may, since it is known only once it is merged. */
export function mayBeEncrypted(nodes: readonly TemplateNode[]): boolean {
  return nodes.some((node) =>
    isControl(node)
      ? node.late !== undefined || mayBeEncrypted([...node.children, ...(node.otherwise ?? [])])
      : node.kind === 'element' &&
        (node.name === 'security' || (node.name === 'section' && mayBeEncrypted(node.children))),
  );
}
