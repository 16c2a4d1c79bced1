import { spawn } from 'node:child_process';
import { connect, type Socket } from 'node:net';

interface TransportEvents {
  readonly onData: (chunk: Buffer) => void;
  /**
   * Is called when the connection ends or fails. It may be called more than once, and the first call has the real
   * reason.
   */
  readonly onEnd: (reason: string, cause?: Error) => void;
  /** Is called in place of `onEnd` if QM itself ends the connection, and does not say why. */
  readonly onHangUp: (reason: string, cause?: Error) => void;
}

/** A pipe or a socket to one QM process. It does not keep Node running, so that a script can end without closing it. */
interface Transport {
  send(packet: Buffer): void;
  destroy(): void;
}

export type OpenTransport = (events: TransportEvents) => Transport;

const mostStderrKept = 500;
/** The shell's exit statuses for a command that could not be started, with the error code that each stands for. */
const startFailures: Readonly<Record<number, string>> = { 126: 'EACCES', 127: 'ENOENT' };

/**
 * Connects by starting a QM process, which reads requests from file descriptor 3 and writes answers to descriptor 4.
 */
export const byPipe =
  (command: string): OpenTransport =>
  ({ onData, onEnd, onHangUp }) => {
    // The process is detached, so that a Ctrl-C meant for this program does not interrupt a write. QM still ends when
    // its input is closed. The shell makes QM ignore SIGPIPE, or a reply to a closed pipe would kill QM with its locks
    // held.
    const child = spawn('/bin/sh', ['-c', 'trap "" PIPE; exec "$0" -Q "-C4!3"', command], {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
      detached: true,
    });
    child.on('error', (error) => {
      onEnd(`it could not be started (${error.message})`, error);
    });
    if (child.pid === undefined) return { send: () => undefined, destroy: () => undefined };

    const pipes = child.stdio.slice(2) as [Socket, Socket, Socket];
    const [stderr, requests, answers] = pipes;
    let stderrText = '';
    stderr.setEncoding('utf8').on('data', (text: string) => {
      stderrText = (stderrText + text).slice(-mostStderrKept);
    });
    answers.on('data', onData);
    child.on('close', (code, signal) => {
      const reason = startFailures[code ?? 0];
      if (reason !== undefined)
        onEnd(`it could not be started (${reason})`, Object.assign(new Error(stderrText.trim()), { code: reason }));
      const how = signal ?? `exit status ${String(code)}`;
      if (stderrText.trim() !== '') onEnd(`its process ended with ${how} (${stderrText.trim()})`);
      else (code === 1 ? onHangUp : onEnd)(`its process ended with ${how}`);
    });
    // Errors of the pipes are ignored: the process's 'close' event follows, and gives a better reason.
    for (const pipe of pipes) pipe.on('error', () => undefined).unref();
    child.unref();
    return {
      send: (packet) => requests.write(packet),
      destroy() {
        for (const pipe of pipes) pipe.destroy();
        // On SIGTERM QM gives up its locks. After SIGKILL they would stay until its next cleanup.
        child.kill('SIGTERM');
      },
    };
  };

export const byTcp =
  (host: string, port: number): OpenTransport =>
  ({ onData, onEnd, onHangUp }) => {
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 });
    socket.on('data', onData).unref();
    socket.on('error', (error: NodeJS.ErrnoException) => {
      (error.code === 'ECONNRESET' ? onHangUp : onEnd)(`the connection failed (${error.code ?? error.message})`, error);
    });
    socket.on('close', () => {
      onHangUp('the connection was dropped');
    });
    return {
      send: (packet) => socket.write(packet),
      // If possible, only the sending side is closed, and late answers are still read: a reply to a fully closed socket
      // can kill QM with its locks held.
      destroy: () => (socket.connecting || socket.writableLength > 0 ? socket.destroy() : socket.end()),
    };
  };
