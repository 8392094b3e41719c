import type { CallMode } from '../../workbench/turn/model-choice';

export const CALL_MODE_LABELS: Record<CallMode, string> = {
  auto: 'Automatic: guided if the model needs it',
  native: 'As the server delivers them',
  text: 'Also when written as text',
  guided: 'Guided, step by step',
};
