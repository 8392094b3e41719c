import { newId } from '../agent';
import type { Tool } from '../tools/tool';
import type { StoredDataset } from './archive';

const TASK_FILES = import.meta.glob<string>(
  '../../examples/tasks/*/{tasks.yaml,tools.paddock.json}',
  {
    query: '?raw',
    import: 'default',
    eager: true,
  },
);

/** The worlds of `examples/tasks/`, each as a dataset that brings its own tools. */
export function createTaskSuite(): StoredDataset[] {
  return Object.entries(TASK_FILES).flatMap(([path, text]) => {
    const [, folder] = /^(.*)\/tasks\.yaml$/.exec(path) ?? [];
    if (!folder) return [];
    const [, name = 'Example tasks'] = /^name: (.*)$/m.exec(text) ?? [];
    const { tools } = JSON.parse(TASK_FILES[`${folder}/tools.paddock.json`] ?? '') as {
      tools: Tool[];
    };
    const variants = [{ calls: 'auto' as const, options: { temperature: 0 } }];
    return { id: newId(), name, text, tools, wishes: { models: [], variants } };
  });
}
