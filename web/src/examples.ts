// Each example, and the view in which it makes its point.

import capture from "../../samples/capture.hex?raw";
import frames from "../../samples/frames.hex?raw";
import modbus from "../../samples/modbus.txt?raw";
import packets from "../../samples/packets.txt?raw";
import recording from "../../samples/recording.wav?url";

export interface Example {
  view: string;
  text?: string;
  settings?: Record<string, string>;
  /** A file is fetched only when it is chosen. */
  file?: { address: string; name: string };
}

export const EXAMPLES: Record<string, Example> = {
  "A formula": { view: "Answer", text: "1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786" },
  Partitions: { view: "Answer", text: "1, 1, 2, 3, 5, 7, 11, 15, 22, 30, 42, 56, 77, 101, 135, 176" },
  "Bell numbers": { view: "Answer", text: "1, 1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975, 678570, 4213597" },
  Polynomials: { view: "Answer", text: "1, x, 2x^2 - 1, 4x^3 - 3x, 8x^4 - 8x^2 + 1, 16x^5 - 20x^3 + 5x" },
  "A typo and a gap": { view: "Answer", text: "2, 1, 3, 4, 7, ?, 18, 29, 47, 67, 123, 199, 322, 521, 843" },
  "A generator's floats": { view: "Answer", text: "0.7275636800328681 0.6832234717598454 0.30871945533265976" },
  Dice: { view: "Answer", text: "1 4 1 1 6 3 4 6 2 4 2 3 5 2 3 3 6 5 1 6 6 3 3 1", settings: { range: "1..6" } },
  "A checksum": { view: "Checksum", text: modbus.trim(), settings: { packets: "true", complete: "0103000000010000" } },
  "Whitened packets": { view: "Answer", text: packets.trim(), settings: { packets: "true" } },
  "A recording": { view: "Capture", file: { address: recording, name: "recording.wav" } },
  "A noisy capture": { view: "Answer", text: capture.trim() },
  "Scrambled frames": { view: "Capture", text: frames.trim() },
  "Rueppel's bits": { view: "Profile", text: "11010001000000010000000000000001" },
};
