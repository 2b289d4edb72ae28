/**
 * Compiles the elements that print nothing and apply to the whole file: `<attachment>`, `<e-invoice>`, `<action>`,
 * `<script>`, `<viewer>` and `<security>`. Each hands its result to the run's `FileSettingsCollector`.
 */

import type { Field, TemplateElement, TemplateNode, Text } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileWhole } from '../regions/index.js';
import type { Scope } from '../scope.js';
import { compileAttachment } from './attachments.js';
import { compileInvoice } from './e-invoice.js';
import { compileAction, compileViewer } from './forms/actions.js';
import { compileSecurity } from './security.js';

type Setting = (scope: Scope) => void;

export function compileFileSetting(element: TemplateElement, context: MergeContext): Setting {
  if (element.name === 'attachment' || element.name === 'e-invoice') {
    const attachmentIn = (element.name === 'attachment' ? compileAttachment : compileInvoice)(
      element,
      context,
    );
    return (scope) => scope.run.settings.attach(attachmentIn(scope));
  }
  if (element.name === 'action' || element.name === 'script') {
    const actionIn = compileAction(element, context, 'document');
    return (scope) => scope.run.settings.addAction(actionIn(scope));
  }
  if (element.name === 'viewer') {
    const viewerIn = compileViewer(element, context);
    return (scope) =>
      scope.run.settings.setViewer(viewerIn(scope), { location: element.location, record: scope.handle });
  }
  const securityIn = compileSecurity(element, context);
  return (scope) => scope.run.settings.setSecurity(securityIn(scope));
}

/** The settings that stand directly in the document, with the conditions around them. */
export function compileOuterSettings(nodes: readonly TemplateNode[], context: MergeContext): Setting[] {
  return nodes.map((node) => {
    const emit = compileWhole<Text | Field | TemplateElement, undefined>(
      [node],
      { ...context, awaitsRecords: true },
      (leaf, inner) => compileFileSetting(leaf as TemplateElement, inner),
    );
    const setting: Setting = (scope) => emit(scope, undefined);
    return (scope) => (scope.parent ? setting(scope) : scope.run.settings.applyOutside(setting, scope));
  });
}
