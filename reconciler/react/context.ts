import { createContext, useContext } from 'react';
import { FanfoldError } from '../../src/base/diagnostics.js';
import type { Tools } from '../data/tools.js';

/** The record in scope, and the formats in force. */
export const ToolsContext = createContext<Tools | undefined>(undefined);

export function useTools(): Tools {
  const tools = useContext(ToolsContext);
  if (tools) return tools;
  throw new FanfoldError('usage', 'The hooks of Fanfold work only in a template that Fanfold renders.');
}
