// The register as a diagram: a row of delays, whose taps are summed and fed back.

import { type Child, scrolling, svg } from "../dom";
import type { Job, Result } from "../job";
import { guessed } from "./answer";
import { capture, identified } from "./capture";
import { calls, heading, messages, remark, shortened, type View } from "./parts";

const MOST_TAPS = 48;
/** In a longer register, each run of cells with no tap is drawn as one gap. */
const MOST_CELLS = 18;
const MOST_LABEL_CHARACTERS = 22;

const CELL = 38;
const CHARACTER = 8;
const MARGIN = 30;
const SUM_Y = 22;
const LABEL_Y = 56;
const CELL_Y = 84;
const RADIUS = 9;

interface Register {
  result: Result<unknown>;
  /** The coefficient of each delay, from 1. */
  taps?: string[] | undefined;
  caption: string;
}

const RECURRENCE = "Each cell is numbered by its delay. The taps, times any weights, add up to the next term.";
const UNTRUSTED = "This register gives the terms, but it is doubtful. The Answer view says why.";

async function ofRule(job: Job): Promise<Register> {
  const result = await guessed(job);
  const modulo = result.values.model === "modular" ? " The sum is taken modulo the number in the answer." : "";
  const caption = `${result.values.doubts?.length ? UNTRUSTED : ""} ${RECURRENCE}${modulo}`;
  return { result, taps: job.hasRegister ? result.values.recurrence : undefined, caption };
}

async function find(job: Job): Promise<Register> {
  if (!capture.applies(job)) return ofRule(job);
  const scrambler = await identified(job);
  const { connection_polynomial: connection, self_synchronising: isSelfSynchronising, interleave } = scrambler.values;
  if (connection) {
    const output =
      interleave === 1
        ? "Their sum is the next bit of the key."
        : `Their sum is the next bit of one stream, and the key is ${interleave} such streams, interleaved.`;
    const use = isSelfSynchronising ? "The data is added to their sum before it is fed back." : output;
    return {
      result: scrambler,
      taps: connection.slice(1),
      caption: `Each cell is numbered by its delay. The taps are added by XOR. ${use}`,
    };
  }
  return ofRule(job);
}

function diagram(taps: string[]): SVGElement {
  const isTap = (place: number): boolean => taps[place] !== "0";
  const isDrawn = (place: number): boolean =>
    taps.length <= MOST_CELLS || isTap(place) || [0, taps.length - 1].includes(place);
  const lastTap = taps.findLastIndex((tap) => tap !== "0");
  const middle = CELL_Y + CELL / 2;
  const cells: Child[] = [];
  const wires: Child[] = [];
  let x = MARGIN;
  let feedbackEnd = MARGIN;
  for (const [place, tap] of taps.entries()) {
    if (!isDrawn(place)) {
      if (!isDrawn(place - 1)) continue;
      cells.push(svg("text", { x: x + CELL / 2, y: middle }, "\u22ef"));
      x += CELL;
      continue;
    }
    const label = isTap(place) && tap !== "1" ? `\u00d7${shortened(tap, MOST_LABEL_CHARACTERS)}` : "";
    const delay = String(place + 1);
    const width = Math.max(CELL, CHARACTER * (Math.max(label.length, delay.length) + 1));
    const centre = x + width / 2;
    cells.push(svg("rect", { x, y: CELL_Y, width, height: CELL }), svg("text", { x: centre, y: middle }, delay));
    x += width;
    if (!isTap(place)) continue;
    feedbackEnd = centre;
    const gap = label ? `V${LABEL_Y + RADIUS} m0 ${-2 * RADIUS}` : "";
    wires.push(
      svg("path", { d: `M${centre} ${CELL_Y} ${gap} V${SUM_Y}` }),
      svg("text", { x: centre, y: LABEL_Y }, label),
    );
    if (place === lastTap) continue;
    const plus = `M${centre - RADIUS} ${SUM_Y} h${2 * RADIUS} M${centre} ${SUM_Y - RADIUS} v${2 * RADIUS}`;
    wires.push(svg("circle", { cx: centre, cy: SUM_Y, r: RADIUS }), svg("path", { d: plus }));
  }
  const arrow = "m-7 -5 l7 5 l-7 5";
  const feedback = svg("path", { d: `M${feedbackEnd} ${SUM_Y} H4 V${middle} H${MARGIN} ${arrow}` });
  const output = svg("path", { d: `M${x} ${middle} h${MARGIN} ${arrow}` });
  const delays = taps.flatMap((_, place) => (isTap(place) ? [place + 1] : []));
  const description = `A register of length ${taps.length}, with taps at ${delays.join(", ")}`;
  const width = x + MARGIN + 4;
  const size = { width, viewBox: `0 0 ${width} ${CELL_Y + CELL + 4}` };
  const loop = svg("g", { class: "feedback" }, feedback, ...wires);
  const drawing = svg(
    "svg",
    { class: "register", role: "img", "aria-label": description, ...size },
    loop,
    ...cells,
    output,
  );
  // On a narrow page it shrinks by up to half, and then scrolls.
  drawing.style.minWidth = `${width / 2}px`;
  return drawing;
}

export const register: View = {
  applies: (job) => !job.source.settings.shape && job.hasRegister,
  async show(job, show) {
    const { result, taps, caption } = await find(job);
    const count = taps?.filter((tap) => tap !== "0").length ?? 0;
    show(heading("The register"), ...messages(result));
    if (result.error) return;
    if (!taps) show(remark("No register was found."));
    else if (count === 0 || count > MOST_TAPS) show(remark(`It has ${count || "no"} taps, so it is not drawn.`));
    else show(scrolling("Diagram", diagram(taps)), remark(caption));
    show(...calls(result));
  },
};
