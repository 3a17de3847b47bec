// The data that paretoshop.views makes for the components. Times are numbers on the shop's clock; all text is ready to show.

export type Span = [start: number, end: number];
/** Corners of a line that takes a value to its place on an axis. It is flat, or nearly, over folded time. */
export type Knots = [value: number, place: number][];
export type Tone = "good" | "bad" | "neutral";
export type Note = [start: number, end: number, text: string, ...more: unknown[]];
export type Fact = [title: string, text: string];

// plan_data

export interface Row {
  name: string;
  note: string;
  /** In order of start. */
  bars: number[];
  closed?: Span[];
  stops?: Note[];
  overtime?: Note[];
  /** When only some of a pool are away. */
  away?: Note[];
  /** For a person or tool: the times for which each bar holds it. */
  held?: Record<number, Span[]>;
  /** For a row that has no bars, but a level that changes over time. */
  levels?: [start: number, end: number, text: string, level: number][];
}

export interface Order extends Row {
  short: string;
  due: number | null;
  late: boolean;
  verdict: string;
  facts: Fact[];
}

/** A column each. `step`, `route`, `title` and `work` are places in `words`. */
export interface Bars {
  order: number[];
  machine: number[];
  start: number[];
  end: number[];
  step: number[];
  route: number[];
  title: number[];
  work: number[];
  pauses: Record<number, Span[]>;
  setups: Record<number, Span[]>;
  facts: Record<number, Fact[]>;
  /** The bars that go through an oven together. */
  loads: [bars: number[], text: string][];
  done: number[];
  running: number[];
  pinned: number[];
  changed: number[];
}

export interface Colouring {
  name: string;
  groups: { name: string; colour: string }[];
  by: "order" | "bar";
  of: number[];
}

export interface Clock {
  start: string;
  hour: number;
  days: [midnight: number, short: string, full: string][];
}

export interface PlanData {
  clock: Clock | null;
  unit: string;
  span: Span;
  /** The part of the span that is shown at first. */
  opening: Span;
  folds: Knots;
  now: number | null;
  machines: Row[];
  resources: Row[];
  levels: Row[];
  orders: Order[];
  bars: Bars;
  words: string[];
  colourings: Colouring[];
}

export interface Bar {
  job: string;
  step: string;
  route: string;
  machine: string;
  start: number;
  end: number;
  state: "done" | "running" | "planned";
  pinned: boolean;
}

// why_data

export interface WhyData {
  sentences: string[];
  times: { name: string; share: number; text: string; detail: string }[];
  chain: { title: string; text: string }[];
  /** The bars of the whole chain, of which `chain` may be only the end. */
  bars: number[];
  earlier: string;
}

// front_data and live_data

export interface Axis {
  knots: Knots;
  folds: Span[];
  /** From coarse to fine. */
  ticks: [value: number, text: string][][];
}

export interface Goal {
  key: string;
  name: string;
  axis: Axis;
  /** The axis when the landmarks are shown too. */
  wide: Axis | null;
}

export interface Mark {
  name: string;
  values: (number | null)[];
  texts: string[];
}

export interface Point extends Mark {
  values: number[];
  headline: string;
  /** The overtime that it buys, and the orders that this saves. */
  note: string;
  tone: Tone;
  /** The names of the late orders; null in a shop without due dates. */
  late: string[] | null;
}

export interface CurveData {
  goals: Goal[];
  points: Mark[];
}

export interface FrontData extends CurveData {
  points: Point[];
  recommended: number;
  reason: string;
  onTime: number | null;
  inForce: Mark | null;
  overlays: { name: string; points: Mark[] }[];
  landmarks: (Mark & { kind: "rule" | "bound" })[];
  shortlist: { row: number; title: string; text: string }[];
  /** The rows that "Will it hold?" sets side by side. */
  replayed: number[];
  margins: [margin: number, text: string][];
  panel: Panel;
  progress: { text: string; points: [time: number, gain: number][] } | null;
}

// Preferences. Every threshold is a value of its goal, not a distance from the best found.

export type Threshold = "enough" | "poor" | "limit" | "aim";
export type Wish = { weight: number } & Record<Threshold, number | null>;
export type Wishes = Record<string, Wish>;

export interface Panel {
  goals: { key: string; name: string; thresholds: Threshold[]; stops: [value: number, text: string][] }[];
  wishes: Wishes;
  vetoed: number[];
}

export interface Verdict {
  row: number;
  vetoed: number[];
  /** The preferences as a file for `select`. */
  file: string;
}

// answer

export interface Details {
  sentences: string[];
  tables: { title: string; header: string[]; rows: string[][]; more: string; ofOrders: boolean }[];
}

export interface Chances {
  sentences: string[];
  header: string[];
  rows: { row: number; cells: [text: string, below: string][]; verdict: string }[];
  risks: Record<number, [order: string, chance: number, text: string][]>;
  spread: string;
  spreads: [value: string, text: string][];
}

/** A row, as planned or held back with a safety margin. */
export type Option = { row: number; hold?: number | null };

export interface Questions {
  plan: [Option, PlanData];
  details: [Option, Details];
  why: [Option & { job: string }, WhyData];
  csv: [Option, { text: string }];
  rates: [{ row: number }, { rates: { row: number; text: string }[] }];
  verdict: [{ wishes: Wishes }, Verdict];
  panel: [{ wishes: Wishes }, Panel];
  firmness: [{ wishes: Wishes | null }, { sentences: string[]; shares: [row: number, share: number, text: string][] }];
  chances: [{ spread: string; row: number; rows: number[] }, Chances];
}

/** Sends a question to `paretoshop.views.answer`. */
// biome-ignore lint/suspicious/noExplicitAny: a host passes questions and answers on without looking at them
export type Ask = (question: { kind: string } & Record<string, unknown>) => Promise<any>;
export type TypedAsk = <Kind extends keyof Questions>(
  kind: Kind,
  question: Questions[Kind][0],
) => Promise<Questions[Kind][1]>;
