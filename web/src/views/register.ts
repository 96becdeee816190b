// The register as a diagram: a row of delays, whose taps are summed and fed back.

import { type Child, html, scrolling, svg } from "../dom";
import type { Job, Result } from "../job";
import { guessed } from "./answer";
import { capture, identified } from "./capture";
import { calls, heading, messages, remark, shortened, type View } from "./parts";

const MOST_TAPS = 48;
/** In a longer register, each run of cells with no tap is drawn as one gap. */
const MOST_CELLS = 18;
const MOST_LABEL_CHARACTERS = 22;
const MOST_FACT_CHARACTERS = 600;

const CELL = 38;
const CHARACTER = 8;
const MARGIN = 30;
const DATA_MARGIN = 92;
const SUM_Y = 22;
const LABEL_Y = 56;
const CELL_Y = 84;
const RADIUS = 9;

interface Register {
  result: Result<unknown>;
  /** The coefficient of each delay, from 1. */
  taps?: string[] | undefined;
  caption: string;
  /** Names and values to list under the diagram. */
  facts: [string, string][];
  takesData?: boolean | undefined;
}

const RECURRENCE = "Each cell is numbered by its delay. The taps, times any weights, add up to the next term.";
const UNTRUSTED = "This register gives the terms, but it is doubtful. The Answer view says why.";

async function ofRule(job: Job): Promise<Register> {
  const result = await guessed(job);
  const modulo = result.values.model === "modular" ? " The sum is taken modulo the number in the answer." : "";
  const caption = `${result.values.doubts?.length ? UNTRUSTED : ""} ${RECURRENCE}${modulo}`;
  const taps = job.hasRegister ? result.values.recurrence : undefined;
  const state = job.read.kind === "sequence" ? job.read.first.slice(0, taps?.length) : [];
  const facts: [string, string][] = [["recurrence", result.values.formula ?? ""]];
  if (state.length === taps?.length) facts.push(["state (first terms)", state.join(", ")]);
  return { result, taps, caption, facts };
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
    const powers = connection.flatMap((own, power) => (own === "0" ? [] : [["1", "x"][power] ?? `x^${power}`]));
    const facts: [string, string][] = [
      ["connection polynomial", `${powers.reverse().join(" + ")}  (${scrambler.values.connection_hex})`],
      ["state (first output)", scrambler.values.state?.join("") || "none: it follows from the data"],
    ];
    return {
      facts,
      takesData: isSelfSynchronising,
      result: scrambler,
      taps: connection.slice(1),
      caption: `Each cell is numbered by its delay. The taps are added by XOR. ${use}`,
    };
  }
  return ofRule(job);
}

function adder(x: number, y: number): SVGElement[] {
  const plus = `M${x - RADIUS} ${y} h${2 * RADIUS} M${x} ${y - RADIUS} v${2 * RADIUS}`;
  return [svg("circle", { cx: x, cy: y, r: RADIUS }), svg("path", { d: plus })];
}

function diagram(taps: string[], takesData: boolean): SVGElement {
  const isTap = (place: number): boolean => taps[place] !== "0";
  const isDrawn = (place: number): boolean =>
    taps.length <= MOST_CELLS || isTap(place) || [0, taps.length - 1].includes(place);
  const lastTap = taps.findLastIndex((tap) => tap !== "0");
  const middle = CELL_Y + CELL / 2;
  const cells: Child[] = [];
  const wires: Child[] = [];
  const start = takesData ? DATA_MARGIN : MARGIN;
  let x = start;
  let feedbackEnd = start;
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
    wires.push(...adder(centre, SUM_Y));
  }
  const arrow = "m-7 -5 l7 5 l-7 5";
  const turn = start - MARGIN + (takesData ? 0 : 4);
  const feedback = svg("path", { d: `M${feedbackEnd} ${SUM_Y} H${turn} V${middle} H${start} ${arrow}` });
  if (takesData) {
    const label = svg("text", { x: MARGIN * 0.7, y: middle - 2 * RADIUS }, "data");
    wires.push(label, svg("path", { d: `M2 ${middle} H${turn - RADIUS} ${arrow}` }), ...adder(turn, middle));
  }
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
    job.page.ask([]);
    const { result, taps, caption, facts, takesData = false } = await find(job);
    const count = taps?.filter((tap) => tap !== "0").length ?? 0;
    show(heading("The register"), ...messages(result));
    if (result.error) return;
    if (!taps) show(remark("No register was found."));
    else if (count === 0 || count > MOST_TAPS) show(remark(`It has ${count || "no"} taps, so it is not drawn.`));
    else show(scrolling("Diagram", diagram(taps, takesData)), remark(caption));
    const rows = facts.flatMap(([name, value]) => [
      html("dt", {}, name),
      html("dd", {}, html("code", {}, shortened(value, MOST_FACT_CHARACTERS))),
    ]);
    show(...(taps ? [html("dl", {}, ...rows)] : []), ...calls(result));
  },
};
