import { spawn } from 'node:child_process';
import { connect, type Socket } from 'node:net';

export interface TransportEvents {
  readonly onData: (chunk: Buffer) => void;
  /** May be called more than once. The first call has the reason. */
  readonly onEnd: (reason: string, cause?: Error) => void;
  /** Is called in place of `onEnd` if QM itself ends the connection, and does not say why. */
  readonly onHangUp: (reason: string, cause?: Error) => void;
}

/** A way to one QM process. It does not keep Node running, so that a script can end without closing it. */
export interface Transport {
  send(packet: Buffer): void;
  destroy(): void;
}

export type OpenTransport = (events: TransportEvents) => Transport;

const longestComplaint = 500;
/** By the exit status of a shell. */
const startFailures: Readonly<Record<number, string>> = { 126: 'EACCES', 127: 'ENOENT' };

/** Starts a QM process, which reads descriptor 3 and writes descriptor 4. */
export const byPipe =
  (command: string): OpenTransport =>
  ({ onData, onEnd, onHangUp }) => {
    // Detached, so that a Ctrl-C meant for this program does not break into a write. QM ends when its input does.
    // The shell has it ignore SIGPIPE, or a reply to a closed pipe would kill it with its locks held.
    const child = spawn('/bin/sh', ['-c', 'trap "" PIPE; exec "$0" -Q "-C4!3"', command], {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
      detached: true,
    });
    child.on('error', (error) => {
      onEnd(`it could not be started (${error.message})`, error);
    });
    if (child.pid === undefined) return { send: () => undefined, destroy: () => undefined };

    const pipes = child.stdio.slice(2) as [Socket, Socket, Socket];
    const [complaints, requests, answers] = pipes;
    let complaint = '';
    complaints.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(-longestComplaint);
    });
    answers.on('data', onData);
    child.on('close', (code, signal) => {
      const reason = startFailures[code ?? 0];
      if (reason !== undefined)
        onEnd(`it could not be started (${reason})`, Object.assign(new Error(complaint.trim()), { code: reason }));
      const how = signal ?? `exit status ${String(code)}`;
      if (complaint.trim() !== '') onEnd(`its process ended with ${how} (${complaint.trim()})`);
      else (code === 1 ? onHangUp : onEnd)(`its process ended with ${how}`);
    });
    // A broken pipe is followed by the end of the process, which says more.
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
      // Only half closed, and what still comes is read: a reply to a closed socket can kill QM with its locks held.
      destroy: () => (socket.connecting || socket.writableLength > 0 ? socket.destroy() : socket.end()),
    };
  };
