// The machine's beeper, through Web Audio.
//
// Each edge of a T's or M's one-bit signal becomes a click, and a leaky integrator turns the clicks
// back into a square wave. So batches of edges join without a seam, and silence costs nothing.
import { recall, remember } from './memory.js';

const VOLUME = 0.12;
const LEAK = 0.995;
const LEAD_SECONDS = 0.12; // rides out the network's jitter
const LONGEST_LEAD_SECONDS = 0.6;
const LONGEST_BATCH_MICROSECONDS = 2e6;

// The P2000C's tone is a guess.
const BELL_HZ = 1000;
const BELL_SECONDS = 0.12;

class Beeper {
  muted = recall('localStorage', 'muted') === 'yes';
  /** @type {{context: AudioContext, volume: GainNode, integrator: IIRFilterNode} | null} */
  #audio = null;
  #lastEdge = { microseconds: 0, frame: -Infinity };
  #direction = 1;
  #bellEnds = 0;

  /** @param {boolean} muted */
  setMuted(muted) {
    this.muted = muted;
    remember('localStorage', 'muted', muted ? 'yes' : 'no');
    if (this.#audio) {
      this.#audio.volume.gain.value = muted ? 0 : VOLUME;
    }
  }

  ring() {
    const audio = this.#start();
    if (!audio || audio.context.currentTime < this.#bellEnds) {
      return;
    }
    const tone = new OscillatorNode(audio.context, { type: 'square', frequency: BELL_HZ });
    tone.connect(new GainNode(audio.context, { gain: 0.5 })).connect(audio.volume);
    this.#bellEnds = audio.context.currentTime + BELL_SECONDS;
    tone.start();
    tone.stop(this.#bellEnds);
  }

  /** @param {number[]} edges in microseconds that wrap at 32 bits */
  play(edges) {
    const audio = this.#start();
    if (!audio || edges.length === 0) {
      return;
    }
    const { context } = audio;
    const rate = context.sampleRate;
    const first = this.#frameFor(edges[0], context);
    const start = Math.floor(first);
    const places = edges.map((edge) => first - start + rate / 1e6 *
      Math.min(edge - edges[0] >>> 0, LONGEST_BATCH_MICROSECONDS));
    const last = Math.max(...places);
    this.#lastEdge = { microseconds: edges[edges.length - 1], frame: start + last };

    const buffer = context.createBuffer(1, Math.floor(last) + 2, rate);
    const clicks = buffer.getChannelData(0);
    for (const place of places) {
      const frame = Math.floor(place);
      clicks[frame] += this.#direction * (frame + 1 - place);
      clicks[frame + 1] += this.#direction * (place - frame);
      this.#direction = -this.#direction;
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(audio.integrator);
    source.start(start / rate);
  }

  /**
   * An edge keeps its distance from the one before, unless that is in the past or far ahead.
   * @param {number} microseconds
   * @param {AudioContext} context
   */
  #frameFor(microseconds, { sampleRate, currentTime }) {
    const gap = microseconds - this.#lastEdge.microseconds >>> 0;
    const frame = this.#lastEdge.frame + gap * sampleRate / 1e6;
    const lead = frame / sampleRate - currentTime;
    const inStep = lead > 0 && lead < LONGEST_LEAD_SECONDS;
    return inStep ? frame : (currentTime + LEAD_SECONDS) * sampleRate;
  }

  // A browser plays nothing before the user's first key or click.
  #start() {
    if (this.muted || navigator.userActivation?.hasBeenActive === false) {
      return null;
    }
    if (!this.#audio) {
      const context = new AudioContext();
      const volume = new GainNode(context, { gain: VOLUME });
      const integrator = context.createIIRFilter([1], [1, -LEAK]);
      integrator.connect(volume).connect(context.destination);
      this.#audio = { context, volume, integrator };
    }
    if (this.#audio.context.state === 'suspended') {
      this.#audio.context.resume().catch(() => {});
    }
    return this.#audio;
  }
}

export const beeper = new Beeper();
