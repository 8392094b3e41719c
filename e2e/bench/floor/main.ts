// The least that a chat page can do: append streamed text, in a new block every 1,000 characters.
const log = Object.assign(document.createElement('div'), { role: 'log', ariaBusy: 'false' });
const box = Object.assign(document.createElement('textarea'), { ariaLabel: 'Message' });
document.body.append(log, box);

const addBlock = (text) =>
  log.appendChild(document.createElement('article')).appendChild(new Text(text));
globalThis.show = (texts) => texts.forEach(addBlock);

box.onkeydown = async ({ key }) => {
  if (key !== 'Enter') return;
  log.ariaBusy = 'true';
  const host = new URLSearchParams(location.search).get('host');
  const { body } = await fetch(`${host}/api/chat`, { method: 'POST', body: '{}' });
  let block = addBlock('');
  let unfinished = '';
  for await (const piece of body.pipeThrough(new TextDecoderStream())) {
    const lines = (unfinished + piece).split('\n');
    unfinished = lines.pop();
    for (const line of lines) {
      if (block.length >= 1000) block = addBlock('');
      block.appendData(JSON.parse(line).message.content);
    }
  }
  log.ariaBusy = 'false';
};
