// An ordinary app with tools of its own, written for OpenAI's API. It knows nothing of guided calls.
// Usage: node client.js TOOLS_FILE MODEL QUESTION, with OPENAI_BASE_URL and OPENAI_API_KEY set.
// The tools of the file run here, outside any sandbox, so name only a file that you trust.
import { readFileSync } from 'node:fs';
import OpenAI from 'openai';

const [file, model, question] = process.argv.slice(2);

const tools = JSON.parse(readFileSync(file, 'utf8')).tools.map(({ source, ...definition }) => ({
  type: 'function',
  function: {
    ...definition,
    parse: JSON.parse,
    async function(args) {
      console.error(definition.name, JSON.stringify(args));
      const module = await import(`data:text/javascript,${encodeURIComponent(source)}`);
      try {
        return await module.default(args);
      } catch (error) {
        return { error: error.message };
      }
    },
  },
}));

const messages = [{ role: 'user', content: question }];
const runner = new OpenAI().chat.completions.runTools({ model, messages, tools, temperature: 0 });
console.log(await runner.finalContent());
