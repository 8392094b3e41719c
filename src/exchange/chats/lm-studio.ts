import type { JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import {
  asId,
  asObject,
  asObjects,
  documentPart,
  firstText,
  parseTime,
  textPart,
  thinkingPart,
  unknownPart,
} from './values';

/** These steps only show progress or figures. */
const STATUS_STEPS = /^(status|toolStatus|debugInfoBlock|requestConfirmToolCall)$/;

/** A `.conversation.json` file. Each message has versions, and the chat goes on from the selected one. */
export const lmStudio: ForeignFormat = {
  name: 'lm-studio',
  matches: ({ messages }) => asObjects(messages).some(({ versions }) => Array.isArray(versions)),
  read(record) {
    const messages: ForeignMessage[] = [];
    let parent: string | null = null;
    for (const [position, message] of asObjects(record.messages).entries()) {
      const versions = asObjects(message.versions).map((version, index): ForeignMessage => ({
        id: `${position}-${index}`,
        parent,
        role: firstText(version.role),
        parts: version.steps ? asObjects(version.steps).flatMap(readStep) : readBlock(version),
        model: firstText(asObject(version.senderInfo).senderName),
      }));
      messages.push(...versions);
      const { currentlySelected: selected } = message;
      parent = (versions[typeof selected === 'number' ? selected : 0] ?? versions[0])?.id ?? parent;
    }
    const prompt = asObjects(asObject(record.perChatPredictionConfig).fields).find(
      ({ key }) => key === 'llm.prediction.systemPrompt',
    );
    return {
      title: firstText(record.name),
      createdAt: parseTime(record.createdAt),
      system: firstText(prompt?.value, record.systemPrompt),
      active: parent ?? undefined,
      messages,
    };
  },
};

function readStep(step: JsonObject): MessagePart[] {
  if (step.type === 'contentBlock') return readBlock(step);
  return STATUS_STEPS.test(firstText(step.type)) ? [] : [unknownPart(step.type)];
}

function readBlock({ content, style }: JsonObject): MessagePart[] {
  const isThinking = asObject(style).type === 'thinking';
  return asObjects(content).map((part) => {
    const [id, name] = [asId(part.callId), firstText(part.name)];
    switch (part.type) {
      case 'text':
        return isThinking ? thinkingPart(part.text) : textPart(part.text);
      case 'toolCallRequest':
        return { kind: 'call', id, name, input: part.parameters };
      case 'toolCallResult':
        return { kind: 'result', id, name, text: firstText(part.content) };
      case 'file':
        return documentPart(firstText(name, part.fileIdentifier), '');
      default:
        return unknownPart(part.type);
    }
  });
}
