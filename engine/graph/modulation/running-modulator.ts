import { CONTROL_FRAMES, framesToNextControl } from '../../dsp/ramp.ts';
import { Moment, hasCycles, isPlainValue, type ModulatorDefinition } from '../../modulators/definition.ts';
import { modulatorDefinition } from '../../modulators/registry.ts';
import type { Channels } from '../channels.ts';
import type { Clock, ModulatorOutput } from '../clock.ts';
import { curveOf, easingOf, type LaneCurve } from '../curves.ts';
import { isModulated } from '../lanes.ts';
import type { ModulatorPlan } from '../plan-types.ts';
import { CycleCounter } from './cycle-counter.ts';
import { Hearing } from './hearing.ts';

const paceOf = ({ params, lanes }: ModulatorPlan): string =>
  JSON.stringify(Number(params.beats) > 0 ? [params.beats] : (lanes.rate?.serial ?? { rate: params.rate }));

/**
 * One modulator while its strip runs. Its output is a function of the timeline, and for a follower of what has been
 * heard, so whatever it moves may ask at its own latency and in any order.
 */
export class RunningModulator implements ModulatorOutput {
  output = 0;
  /** The output and the cycles at the end of the latest block. */
  readonly display = new Float32Array(2);
  readonly hearing: Hearing | null;
  plan: ModulatorPlan;
  readonly #definition: ModulatorDefinition;
  readonly #clock: Clock;
  readonly #counter: CycleCounter;
  readonly #ratePlace: number;
  #moment: Moment;
  #shape: (moment: Moment) => void;
  /** The parameters that move, and their places among the figures. */
  #curves: LaneCurve[] = [];
  #places: number[] = [];
  #rate: LaneCurve | null = null;
  #rateFollowsSound = false;
  #beats = 0;
  /** After a change of pace it goes on from where it was. The next jump locks it to the timeline again. */
  #lock: 'locked' | 'changing' | 'adrift' = 'locked';
  #driftCycles = 0;
  /** The end of the latest block, and its cycles. */
  #endFrame = NaN;
  #endCycles = 0;
  #endCourseOffset = NaN;
  /** What `output` is for, since many may ask for the same. */
  #soughtFrame = NaN;
  #soughtCourseOffset = 0;

  constructor(plan: ModulatorPlan, clock: Clock) {
    const definition = modulatorDefinition(plan.type);
    this.plan = plan;
    this.hearing = definition.listen ? new Hearing(definition.listen(clock.sampleRate)) : null;
    this.#definition = definition;
    this.#clock = clock;
    this.#counter = new CycleCounter(clock.sampleRate);
    this.#ratePlace = hasCycles(definition) ? Object.keys(definition.params).indexOf('rate') : -1;
    this.#moment = new Moment(definition.params, plan.params);
    this.#shape = definition.create(plan.params);
  }

  set(plan: ModulatorPlan): void {
    const { params } = this.#definition;
    const names = Object.keys(plan.lanes);
    if (paceOf(plan) !== paceOf(this.plan) && !Number.isNaN(this.#endFrame)) {
      this.#lock = 'changing';
      this.#counter.restartAt(this.#endFrame);
    }
    this.plan = plan;
    this.#moment = new Moment(params, plan.params);
    this.#shape = this.#definition.create(plan.params);
    this.#curves = names.map((name) => curveOf(plan.lanes[name], null, this.#clock, easingOf(params[name])));
    this.#places = names.map((name) => Object.keys(params).indexOf(name));
    this.#rate = this.#curves[names.indexOf('rate')] ?? null;
    this.#rateFollowsSound =
      this.#rate !== null && isModulated(this.#rate.lane) && this.#rate.lane.followsSound;
    this.#beats = Number(plan.params.beats ?? 0);
    this.#soughtFrame = NaN;
  }

  seek(frame: number): void {
    const { courseOffset } = this.#clock;
    if (frame === this.#soughtFrame && courseOffset === this.#soughtCourseOffset) return;
    const moment = this.#moment;
    this.#takeFigures(frame);
    if (this.#ratePlace >= 0) this.#count(frame);
    this.hearing?.recall(frame + courseOffset, moment);
    this.#shape(moment);
    this.output = moment.output;
    this.#soughtFrame = frame;
    this.#soughtCourseOffset = courseOffset;
  }

  isFlat(start: number, end: number): boolean {
    if (!isPlainValue(this.#definition)) return false;
    for (let index = 0; index < this.#curves.length; index++) {
      const curve = this.#curves[index];
      if (isModulated(curve.lane) || !curve.isFlat(start, end)) return false;
    }
    return true;
  }

  /** Runs before anything asks about this block, and after all that move it. The clock has been turned to the block. */
  advance(own: Channels, timelineFrame: number, frames: number): void {
    const { courseOffset } = this.#clock;
    if (this.#lock !== 'locked') this.#keepPhase(courseOffset);
    if (this.hearing) this.#listen(this.hearing, own, timelineFrame, frames);
    // Even if nothing asks, a rate that follows a sound has to be counted while that sound is remembered.
    this.#endFrame = timelineFrame + frames;
    this.#endCourseOffset = courseOffset;
    this.#soughtFrame = NaN;
    this.seek(timelineFrame + frames);
    this.display[0] = this.output;
    if (this.#ratePlace < 0) return;
    this.#count(timelineFrame + frames);
    this.display[1] = this.#endCycles = this.#moment.cycles;
  }

  reset(): void {
    this.#relock();
    this.hearing?.reset();
    this.#soughtFrame = this.#endFrame = NaN;
  }

  #relock(): void {
    this.#lock = 'locked';
    this.#driftCycles = 0;
    this.#counter.restartAt(0);
  }

  #keepPhase(courseOffset: number): void {
    if (courseOffset !== this.#endCourseOffset) return this.#relock();
    if (this.#lock === 'adrift') return;
    this.#count(this.#endFrame);
    this.#driftCycles += this.#endCycles - this.#moment.cycles;
    this.#lock = 'adrift';
  }

  #takeFigures(frame: number): void {
    const { figures } = this.#moment;
    for (let index = 0; index < this.#curves.length; index++) {
      const curve = this.#curves[index];
      curve.seek(frame);
      figures[this.#places[index]] = curve.value;
    }
  }

  #count(frame: number): void {
    const moment = this.#moment;
    const { sampleRate, runningTempo: tempo } = this.#clock;
    if (this.#beats > 0 && !tempo.isSteady) {
      moment.cyclesPerSecond = tempo.bpmAt(frame) / 60 / this.#beats;
      moment.cycles = tempo.beatAt(frame) / this.#beats;
    } else if (this.#beats > 0) {
      moment.cyclesPerSecond = tempo.slowestBpm / 60 / this.#beats;
      moment.cycles = (frame * tempo.slowestBpm) / (60 * sampleRate) / this.#beats;
    } else if (this.#rate === null) {
      moment.cyclesPerSecond = moment.figures[this.#ratePlace];
      moment.cycles = (frame * moment.cyclesPerSecond) / sampleRate;
    } else {
      this.#counter.seek(frame, this.#rate, this.#rateFollowsSound);
      moment.cyclesPerSecond = moment.figures[this.#ratePlace];
      moment.cycles = this.#counter.cycles;
    }
    moment.cycles += this.#driftCycles;
  }

  #listen(hearing: Hearing, own: Channels, timelineFrame: number, frames: number): void {
    const key = hearing.keyOr(own, frames);
    const courseFrame = timelineFrame + this.#clock.courseOffset;
    if (this.#curves.length === 0) return hearing.hear(key, courseFrame, 0, frames, this.#moment);
    for (let start = 0; start < frames;) {
      const nextControl = start + framesToNextControl(timelineFrame + start);
      const end = Math.min(frames, nextControl);
      this.#takeFigures(timelineFrame + nextControl - CONTROL_FRAMES);
      hearing.hear(key, courseFrame, start, end, this.#moment);
      start = end;
    }
  }
}
