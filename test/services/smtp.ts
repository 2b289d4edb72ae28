import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { PASSWORD } from './servers.js';

/** `refuse` may give a status for a recipient. `accept` is told of a message before the sender is.
 * `greet` may turn the nth connection away, with a status or by hanging up. */
export async function startSmtp({
  refuse = () => undefined,
  accept = () => undefined,
  greet = () => undefined,
} = {}) {
  const [received, attempts] = [[], []];
  let connections = 0;
  const hangUpOn = (session) => () =>
    [...server.connections].find(({ id }) => id === session.id)._socket.destroy();
  const server = new SMTPServer({
    onConnect(session, done) {
      const responseCode = greet(++connections, hangUpOn(session));
      done(responseCode && Object.assign(new Error('Too busy'), { responseCode }));
    },
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      password === PASSWORD ? done(null, { user: username }) : done(new Error('Wrong password')),
    onRcptTo({ address }, _, done) {
      attempts.push(address);
      const responseCode = refuse(address);
      done(responseCode && Object.assign(new Error('Not now'), { responseCode }));
    },
    async onData(stream, session, done) {
      const recipients = session.envelope.rcptTo.map(({ address }) => address);
      // A sender that is killed leaves half a message, which no server delivers.
      const { attachments } = await simpleParser(stream).catch(() => ({}));
      if (!attachments) return;
      received.push({ recipients, attachments });
      await accept(recipients[0], hangUpOn(session));
      done();
    },
  });
  server.on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const url = `smtp://tester:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.server.address().port}`;
  return { url, received, attempts };
}
