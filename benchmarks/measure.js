import { GCProfiler, getHeapStatistics } from 'node:v8';

export const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];

/** Holds each result, so that no work can be optimised away. */
export const sink = [undefined];

function timeOf(task, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) sink[0] = task(call);
  return ((performance.now() - start) * 1000) / calls;
}

/** The median microseconds a call of each task. They take turns, so that a slow spell of the machine slows them alike. */
export function microseconds(tasks, rounds = 21) {
  const calls = tasks.map((task) => {
    // A first call may compile something, and would make the task look slow.
    timeOf(task, 4);
    let count = 4;
    while (timeOf(task, count) * count < 20_000) count *= 2;
    return count;
  });
  const samples = tasks.map(() => []);
  for (let round = 0; round < rounds; round++)
    tasks.forEach((task, index) => samples[index].push(timeOf(task, calls[index])));
  return samples.map(median);
}

/** The bytes that a call allocates, counting what the collector frees on the way. */
export function bytesAllocated(task, calls = 200) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  timeOf(task, calls);
  const after = getHeapStatistics().used_heap_size;
  const freed = profiler
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) => sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      0,
    );
  return (after - before + freed) / calls;
}

/** A ratio beside its target. */
export const against = (ratio, most) => `${ratio.toFixed(2)}× ${ratio <= most ? '≤' : 'MISSES'} ${most}×`;
