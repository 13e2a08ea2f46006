import { evenGoals } from '../instruments/even.js';
import { assemble, runTask, tasksFor, withGoals } from '../instruments/set.js';

/** @import { FitInstrumentOptions, InstrumentFit, Recording } from '../instruments/set.js' */

/** @param {import('../instance.js').Call} call */
export const instrumentMethods = (call) => ({
  /**
   * Makes an instrument of a set of struck or plucked notes. A recording that cannot be used is
   * reported and left out.
   * @param {readonly Recording[]} recordings
   * @param {FitInstrumentOptions} [options]
   * @returns {InstrumentFit}
   */
  fitInstrument(recordings, options) {
    let tasks = tasksFor(recordings, options);
    if (tasks[0].isSurvey) {
      const surveys = tasks.map((task) => runTask(call, task).survey);
      tasks = withGoals(tasks, evenGoals(call, surveys));
    }
    return assemble(
      tasks,
      tasks.map((task) => runTask(call, task)),
    );
  },
});
