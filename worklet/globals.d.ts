// What the bundler and the AudioWorkletGlobalScope provide, which TypeScript's libraries lack.
declare const RINGDOWN_VERSION: string;
declare const currentFrame: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;
