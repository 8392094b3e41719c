addEventListener(
  'message',
  ({ source, data, ports }) =>
    source === parent &&
    new Worker(URL.createObjectURL(new Blob([data.script]))).postMessage(data.parts, [...ports]),
);
