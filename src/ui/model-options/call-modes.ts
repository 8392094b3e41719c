import type { CallMode } from '../../workbench/turn/model-choice';

export const CALL_MODE_LABELS: Record<CallMode, string> = {
  native: 'As the server delivers them',
  text: 'Also when written as text',
  guided: 'Guided by a schema',
};
