import type { FromThread, Port, ToThread } from './messages.js';

export const parent: Port<FromThread, ToThread> = {
  send: (message) => postMessage(message),
  listen: (receive) => addEventListener('message', ({ data }) => receive(data)),
};
