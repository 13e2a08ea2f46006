// fitInstrument, spread over workers.
import { assemble, leftOut, withGoals } from './set.js';

/** @import { TaskOptions } from '../async.js' */
/** @import { TaskQueue } from '../task-queue.js' */
/** @import { Outcome, Task } from './set.js' */

/** Of the progress. */
const SURVEY_SHARE = 0.1;

/** @type {(queue: TaskQueue, task: Task, options: TaskOptions) => Promise<Outcome>} */
async function runOne(queue, task, options) {
  const { read, ...recording } = task.recording;
  try {
    if (typeof read === 'function') Object.assign(recording, await task.recording.read());
  } catch (error) {
    return leftOut(error);
  }
  return queue
    .run({ task: { ...task, recording } }, options)
    .catch((error) => (error.code === 'INVALID_ARGUMENT' ? leftOut(error) : Promise.reject(error)));
}

/**
 * Each worker takes the next recording when it is free, so that only those are copied at a time.
 * @param {TaskQueue[]} queues
 * @param {Task[]} tasks
 * @param {TaskOptions} settings
 */
async function runAll(queues, tasks, { signal, onProgress, onZone }) {
  const done = tasks.map(() => 0);
  /** @type {Outcome[]} */
  const outcomes = [];
  const waiting = [...tasks.keys()];

  /** @type {(i: number, fraction: number) => void} */
  function report(i, fraction) {
    if (fraction <= done[i]) return;
    done[i] = fraction;
    onProgress?.(done.reduce((sum, each) => sum + each) / tasks.length);
  }

  /** @param {TaskQueue} queue */
  async function work(queue) {
    while (waiting.length > 0) {
      const [i] = waiting.splice(0, 1);
      outcomes[i] = await runOne(queue, tasks[i], {
        signal,
        onProgress: (part) => report(i, part),
      });
      report(i, 1);
      onZone?.(i, outcomes[i].zone);
    }
  }
  await Promise.all(queues.map(work)).finally(() => waiting.splice(0));
  return outcomes;
}

/** @type {(queues: TaskQueue[], tasks: Task[], settings: TaskOptions) => Promise<ReturnType<typeof assemble>>} */
export async function fitInWorkers(queues, tasks, settings) {
  if (!tasks[0].isSurvey) return assemble(tasks, await runAll(queues, tasks, settings));
  const { signal, onProgress } = settings;
  const surveyed = await runAll(queues, tasks, {
    signal,
    onProgress: (part) => onProgress?.(SURVEY_SHARE * part),
  });
  const goals = await queues[0].run({ surveys: surveyed.map(({ survey }) => survey) }, { signal });
  return fitInWorkers(queues, withGoals(tasks, goals), {
    ...settings,
    onProgress: (part) => onProgress?.(SURVEY_SHARE + (1 - SURVEY_SHARE) * part),
  });
}
