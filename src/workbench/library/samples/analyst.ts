import { SCENARIO_PROMPTS } from '../../../simulator/demo-prompts';
import listTables from './list-tables.ts?raw';
import queryTable from './query-table.ts?raw';
import sales from './sales.csv?raw';
import { parametersSchema, stringParameter, type SampleScenario } from './sample';
import saveReport from './save-report.ts?raw';

const DATA_TOOL = { tags: ['data'], limits: { timeMs: 60_000, memoryMiB: 256 } };

export const ANALYST: SampleScenario = {
  scenario: {
    name: 'analyst',
    description:
      'An analyst for a CSV file, and a writer for the report. Upload your own in the Files tab, or use the made-up sales.csv.',
    agents: ['Analyst', 'Writer'],
    start_agent: 'Analyst',
    handoffs: [
      {
        from: 'Analyst',
        to: 'Writer',
        tool: 'handoff_writer',
        type: 'discrete',
        handoff_condition: 'When the user wants a report, and you have the figures for it.',
      },
      {
        from: 'Writer',
        to: 'Analyst',
        tool: 'handoff_analyst',
        type: 'discrete',
        handoff_condition: 'When the user asks for figures that are not in the conversation.',
      },
    ],
    suggestions: [SCENARIO_PROMPTS.bestRegion, SCENARIO_PROMPTS.report],
    sample_files: { 'sales.csv': sales },
  },
  agents: [
    {
      name: 'Analyst',
      description: "Answers questions about the chat's CSV files.",
      prompt:
        'You are a data analyst.\nFirst find the files and their columns with list_tables.\nGet every figure with query_table. Never work one out yourself.',
      greeting: 'What would you like to know about your data?',
      tool_tags: ['data'],
      policies: ['analyst-budget'],
      options: { temperature: 0.2 },
    },
    {
      name: 'Writer',
      description: 'Writes a report from the figures in the conversation.',
      prompt:
        'You write short reports in Markdown, from the figures in this conversation and no others.\nSave the report with save_report, and then say where it is.',
      tools: ['save_report'],
      policies: ['analyst-budget'],
    },
  ],
  tools: [
    {
      name: 'list_tables',
      description: "List the chat's CSV files, each with its columns and one row.",
      parameters: parametersSchema({}),
      source: listTables,
      ...DATA_TOOL,
    },
    {
      name: 'query_table',
      description: 'Count the rows of a CSV file, or sum up a column, in all or by group.',
      parameters: parametersSchema(
        {
          file: stringParameter("The file's name"),
          measure: {
            type: 'string',
            enum: ['count', 'sum', 'mean', 'min', 'max'],
            description: 'Use sum for a total, and to find the group with the most',
          },
          column: stringParameter('A column of numbers. Not needed to count'),
          group_by: stringParameter(
            'A column to give a figure for each value of. Needed to compare',
          ),
          where: {
            type: 'object',
            description: 'Only rows with these values, such as {"region": "North"}',
          },
        },
        ['file', 'measure'],
      ),
      source: queryTable,
      ...DATA_TOOL,
    },
    {
      name: 'save_report',
      description: "Save a report as report.md in the chat's files.",
      parameters: parametersSchema({
        title: stringParameter('Its title'),
        markdown: stringParameter('Its text'),
      }),
      source: saveReport,
      tags: ['reports'],
      writes: true,
    },
  ],
  policies: [
    {
      id: 'analyst-budget',
      applies_to: ['tool_call'],
      condition: { field: 'metadata.calls_in_turn', greater_than: 11 },
      action: 'deny',
      reason: 'That is twelve calls. Answer with the figures that you have.',
    },
  ],
};
